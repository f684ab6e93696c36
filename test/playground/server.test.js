import { existsSync, mkdirSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { expect, test } from "vitest";
import { workspace } from "../support/command.js";

const FILES = {
  "main.rules": 'import "./part.rules"\nprogram unfinished {\n  split\n}',
  "part.rules": "// part",
  "secret.rules": "// secret",
};

test("the server gives its assets and the files that it was given, and nothing else", async () => {
  const { start, dipus } = workspace(FILES);
  const [, port, secret] = await start("view", "examples/elbow.mesh", "main.rules").until(
    /http:\/\/127.0.0.1:(\d+)\/(\w{24})\//,
  );
  // Unlike fetch, this sends the path as it is written.
  const get = (path, options) =>
    new Promise((resolve, reject) => {
      const read = async (response) => resolve([response.statusCode, `${Buffer.concat(await response.toArray())}`]);
      request({ host: "127.0.0.1", port, path, ...options }, read)
        .on("error", reject)
        .end();
    });
  expect(await get(`/${secret}/`)).toEqual([200, expect.stringContaining("<title>Dipus</title>")]);
  const given = {
    files: ["main.rules", "part.rules", "examples/elbow.mesh"],
    mesh: "examples/elbow.mesh",
    rules: "main.rules",
  };
  expect(JSON.parse((await get(`/${secret}/given.json`))[1])).toEqual(given);
  expect(await get(`/${secret}/given/1`)).toEqual([200, "// part"]);
  const others = [
    "secret.rules",
    "given/3",
    "given/../secret.rules",
    "../secret.rules",
    "examples/..%2fpackage.json",
    "../cli/main.js",
    "__proto__",
  ];
  for (const path of [...others.map((other) => `/${secret}/${other}`), "/", "/given/0", "/wrong/given/0"])
    expect((await get(path))[0], path).toBe(404);
  expect((await get(`/${secret}/given/0`, { headers: { host: "other.invalid" } }))[0]).toBe(403);
  expect((await get(`/${secret}/given/0`, { method: "PUT" }))[0]).toBe(405);
  expect(dipus(`view --port ${port}`)).toMatchObject({
    status: 1,
    stderr: `error: cannot listen on port ${port}: it is in use\n`,
  });
});

test("a site takes the place of an earlier one, and of nothing else", () => {
  const { dipus, folder, read, write } = workspace(FILES);
  expect([dipus("view main.rules --site out/site").status, `${read("out/site/given/1")}`]).toEqual([0, "// part"]);
  expect([dipus("view --site out/site").status, existsSync(join(folder, "out/site/given/1"))]).toEqual([0, false]);
  mkdirSync(join(folder, "mine"));
  write("mine/index.html", "mine");
  expect([dipus("view --site mine").status, `${read("mine/index.html")}`]).toEqual([1, "mine"]);
  expect(["missing.vtu", "main.rules part.rules", "refin"].map((line) => dipus(`view ${line}`).status)).toEqual([
    1, 2, 1,
  ]);
});

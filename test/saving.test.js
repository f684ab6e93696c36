// Ctrl-C, a full disk and an unwritable folder. A preloaded module makes each happen at a chosen write.
import { existsSync, mkdirSync, readdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { workspace } from "./support/command.js";

const ELBOW = "examples/elbow.mesh";

/** Runs `mishap` just after the nth call of a function of node:fs. */
const preload = (name, nth, mishap) => `import fs from "node:fs";
  import { syncBuiltinESMExports } from "node:module";
  const real = fs.${name};
  let calls = 0;
  fs.${name} = (...args) => {
    const result = real(...args);
    if (++calls === ${nth}) { ${mishap} }
    return result;
  };
  syncBuiltinESMExports();`;
const failure = (code) => `throw Object.assign(new Error("${code}"), { code: "${code}" });`;
const CTRL_C = 'process.kill(process.pid, "SIGINT"); for (const end = Date.now() + 60_000; Date.now() < end; );';

function runWith(module, line, files = {}) {
  const place = workspace({ "mishap.mjs": module, ...files });
  const before = place.list();
  const { status, signal, stderr } = place.node(
    "--import",
    "./mishap.mjs",
    "node_modules/dipus/dist/cli/main.js",
    ...line.split(" "),
  );
  return {
    ...place,
    outcome: [status ?? signal, stderr],
    added: place.list().filter((name) => !before.includes(name)),
  };
}

test.each([
  ["Ctrl-C while it reads", preload("statSync", 2, CTRL_C), "SIGINT", "interrupted; no file was changed\n"],
  ["Ctrl-C while it writes", preload("writeFileSync", 1, CTRL_C), "SIGINT", "interrupted; no file was changed\n"],
  [
    "a full disk",
    preload("writeFileSync", 1, failure("ENOSPC")),
    1,
    "error: cannot write out.msh: the disk is full; no file was changed\n",
  ],
  [
    "an unwritable folder",
    preload("accessSync", 1, failure("EACCES")),
    1,
    "error: cannot write out.msh: permission is denied; no file was changed\n",
  ],
])("%s leaves the earlier output and nothing else, and says so", (_, module, ...expected) => {
  const { outcome, added, read } = runWith(module, `run refine ${ELBOW} -o out.msh`, { "out.msh": "kept" });
  expect([outcome, added, read("out.msh").toString()]).toEqual([expected, [], "kept"]);
});

test.each([CTRL_C, failure("ENOSPC")])(
  "a case that is stopped at its fourth file leaves no folder, mishap %#",
  (mishap) => {
    const { outcome, added } = runWith(preload("closeSync", 5, mishap), `convert ${ELBOW} duct/duct.foam`);
    expect([outcome[1], added]).toEqual([expect.stringContaining("no file was changed"), []]);
  },
);

test("Ctrl-C among the renames still puts all of a case in place", () => {
  const { outcome, folder, dipus } = runWith(preload("renameSync", 2, CTRL_C), `convert ${ELBOW} duct/duct.foam`);
  expect(outcome).toEqual(["SIGINT", "interrupted; the output had been written whole\n"]);
  expect([readdirSync(join(folder, "duct/constant/polyMesh")).length, dipus("check duct/duct.foam").status]).toEqual([
    8, 0,
  ]);
});

test("a case keeps the files of its own, and can be read without its .foam", () => {
  const { dipus, folder, write } = workspace();
  mkdirSync(join(folder, "duct/constant/polyMesh"), { recursive: true });
  write("duct/constant/polyMesh/blockMeshDict", "mine");
  expect(dipus(`convert ${ELBOW} duct/duct.foam --encoding binary`).status).toBe(0);
  expect(JSON.parse(dipus("info duct/other.foam --json").stdout)).toMatchObject({
    volumes: 144,
    groups: { defaultFaces: 312 },
  });
  expect(existsSync(join(folder, "duct/constant/polyMesh/blockMeshDict"))).toBe(true);
});

test("what is not a plain file is neither replaced nor read", () => {
  const { dipus, folder } = workspace();
  mkdirSync(join(folder, "folder"));
  symlinkSync("folder", join(folder, "a.vtu"));
  expect(dipus(`convert ${ELBOW} a.vtu`)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("it is a folder"),
  });
  expect(dipus("info a.vtu")).toMatchObject({ status: 1, stderr: expect.stringContaining("it is a folder") });
});

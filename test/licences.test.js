import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "./support/command.js";

const textOf = (path) => readFileSync(join(ROOT, path), "utf8");
const BUNDLES = { command: "dist/cli/licences.txt", playground: "dist/playground/licences.txt" };
const HEADING = /^---- (\S+) \S+ \((.*)\)$/gm;

/** Each package that npm installs for a user, with its licence. */
function installed() {
  return Object.entries(JSON.parse(textOf("package-lock.json")).packages)
    .filter(([path, { dev }]) => path !== "" && !dev)
    .map(([path, { license }]) => [path.replace(/.*node_modules\//, ""), license]);
}

test("the page of licences lists exactly what is installed and bundled", () => {
  const places = new Map();
  const add = (place, [name, licence]) => {
    const key = `\`${name}\` | ${licence}`;
    places.set(key, new Set(places.get(key)).add(place));
  };
  for (const entry of installed()) add("installed", entry);
  for (const [place, file] of Object.entries(BUNDLES))
    for (const [, ...entry] of textOf(file).matchAll(HEADING)) add(place, entry);
  const rows = Array.from(places, ([key, own]) => `| ${key} | ${[...own].join(", ")} |`);
  const [, table] = textOf("docs/licences.md").split("## All packages");
  expect(table.match(/^\| `.*/gm).sort()).toEqual(rows.sort());
});

test.each(Object.values(BUNDLES))("%s has the terms of each package that it names", (file) => {
  const sections = textOf(file).split(/^(?=---- \S+ \S+ \()/m);
  expect(sections.length).toBeGreaterThan(5);
  expect(sections.filter((section) => section.replace(HEADING, "").trim() === "")).toEqual([]);
});

test("the package ships the list and the terms", () => {
  expect(JSON.parse(textOf("package.json")).files).toEqual(expect.arrayContaining(["dist", "docs"]));
});

import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import * as dipus from "../src/api/index.js";
import { ROOT, workspace } from "./support/command.js";

test("the library exports what it means to keep for good, and no more", () => {
  const promised =
    "DipusError RuleError Rules cells emptyMap findFault fromArrays isomorphic orbit readMesh setArrays setValueAt sew summarize toArrays unsew valueAt writeMesh";
  expect(Object.keys(dipus).sort()).toEqual(promised.split(" "));
});

test("the reference page names every export", () => {
  const [page, index] = ["docs/api.md", "src/api/index.ts"].map((path) => readFileSync(`${ROOT}/${path}`, "utf8"));
  const types = Array.from(
    index.matchAll(/^export (?:type )?\{(.*)\}/gm),
    ([, names]) => names.match(/\b[A-Z]\w+/g) ?? [],
  ).flat();
  expect(types).toContain("Verification");
  expect([...Object.keys(dipus), ...types].filter((name) => !page.includes(`\`${name}`))).toEqual([]);
});

test("a clone is independent of its original", () => {
  const map = dipus.emptyMap();
  dipus.Rules.library("box").run(map);
  const copy = map.clone();
  dipus.Rules.library("refine").run(copy);
  expect([map.dartCount, copy.dartCount, dipus.findFault(map), dipus.findFault(copy)]).toEqual([
    48,
    384,
    undefined,
    undefined,
  ]);
});

test("the types compile for a user, and hide the map's storage", () => {
  const user = `import { cells, emptyMap, type GMap, Rules } from "dipus";
    const map: GMap = emptyMap();
    export const faces: Int32Array = cells(map, "face");
    export const notes: string[] = Rules.library("box").run(map, { parameters: { size: [1, 2, 3] } }).notes;
    // @ts-expect-error
    map.links;
    import { fromArrays, toArrays } from "dipus";
    export const quads: Uint32Array | undefined = toArrays(fromArrays(toArrays(map))).cells.quad;
    import { type Face, sphere } from "dipus/brep";
    const face: Face = sphere([0, 0, 0], 1).faces[0];
    export const u: number = face.nearest([1, 2, 3]).u;
    // @ts-expect-error
    face.trims;`;
  const options = "--noEmit --strict --module nodenext user.mts".split(" ");
  expect(workspace({ "user.mts": user }).node(`${ROOT}/node_modules/typescript/bin/tsc`, ...options)).toMatchObject({
    status: 0,
    stdout: "",
  });
});

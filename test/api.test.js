import { expect, test } from "vitest";
import * as dipus from "../src/index.js";

test("the library exports what it means to keep for good, and no more", () => {
  const promised =
    "DipusError RuleError Rules cells emptyMap findFault isomorphic orbit readMesh sew summarize unsew valueAt writeMesh";
  expect(Object.keys(dipus).sort()).toEqual(promised.split(" "));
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

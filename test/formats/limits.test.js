// Each file is small, and would be gigabytes if it were taken at its word. `npm run bench -- limits` times such refusals.
import { expect, test } from "vitest";
import { readMesh } from "../../src/api/index.js";
import { EXCESSES } from "../../bench/excesses.js";
import { box, execute, thrown } from "../support/dipus.js";

test.each(Object.entries(EXCESSES))("%s is refused", (_, make) => {
  const [name, files, message] = make();
  const read = (path) => (path in files ? Buffer.from(files[path]) : undefined);
  const error = thrown(() => readMesh(read(name), name, { readFile: read }));
  expect([error.name, error.message]).toEqual(["DipusError", expect.stringContaining(message)]);
});

test("a lattice of more darts than the limit is refused", () => {
  const file = Buffer.from("# vtk DataFile Version 3.0\n\nASCII\nDATASET STRUCTURED_POINTS DIMENSIONS 200 200 200");
  expect(thrown(() => readMesh(file, "a.vtk", { dartLimit: 1e8 })).message).toContain("darts, and the limit is");
});

test("a mesh has 65,536 groups at most", () => {
  const map = box();
  map.groups = [{ id: 2 ** 16 - 1, name: "last", dimension: 3 }];
  expect(thrown(() => execute(map, 'group volumes as "more"')).message).toContain("65,536 groups at most");
});

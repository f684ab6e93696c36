import fc from "fast-check";
import { expect, test } from "vitest";
import { cylinder, triangulate } from "../../src/api/brep.js";
import { summarize } from "../../src/api/index.js";
import { expectNear, O, real, SOLIDS } from "../support/breps.js";
import {
  boundaryArea,
  box,
  contents,
  counts,
  evaluate,
  execute,
  expectValid,
  grid,
  library,
  run,
  thrown,
  worst,
} from "../support/dipus.js";

const side = fc.integer({ min: 1, max: 6 });

/** A block with a notch at one corner, stretched and sheared. */
const blocks = fc
  .tuple(side, side, side, side, side, real(0.6, 1.6), real(-0.3, 0.3))
  .map(([nx, ny, nz, x, y, stretch, shear]) => {
    const map = box(nx, ny, nz);
    execute(
      map,
      `remove volumes c where center(c).x > ${x} and center(c).y > ${y} and center(c).z > 1
    set v.position = (${stretch} * v.position.x + ${shear} * v.position.z, v.position.y, v.position.z) for vertices v`,
    );
    return map;
  });

test("the skin of a mapped solid closes exactly, on the cells that it had", () => {
  const property = fc.property(blocks, (map) => {
    const [before, { volume }] = [counts(map), summarize(map)];
    execute(map, "skin volumes\nclassify by angle 30\nplaster");
    expect([counts(expectValid(map)), worst(map) > 0.9]).toEqual([before, true]);
    expectNear(summarize(map).volume, volume);
  });
  fc.assert(property);
});

test("a cylinder whose ends are paved alike closes", () => {
  const map = run("plaster", triangulate(cylinder(O, [0, 0, 2], 1)), { size: 0.3 });
  expect([Object.keys(summarize(map).cells), worst(map) > 0.7]).toEqual([["hexahedron"], true]);
  expectNear(summarize(map).volume, 2 * Math.PI, 0.15);
});

test("layers take a row from each wall, or keep a thickness round the edges", () => {
  const layered = (options) => {
    const map = box(6, 5, 7);
    const { report } = execute(
      map,
      `skin volumes\ngroup faces f where center(f).z == 0 as "floor"\nplaster with ${options}`,
    );
    expect(evaluate('sum(area(f) for f in faces where f in group("floor"))', map)).toBe(30);
    return [summarize(map).volumes, report.frontFaces, summarize(map).volume];
  };
  expectNear(layered("layers = 2"), [210 - 6, 22, 210 - 6]);
  expectNear(layered("layers = 9"), [210, 0, 210]);
  expectNear(layered("layers = 2, thickness = 0.1"), [428, 214, 210 - 5.6 * 4.6 * 6.6]);
});

test("layers in a ball leave a smaller ball", () => {
  const map = triangulate(SOLIDS.sphere.make());
  library("plaster").run(map, { parameters: { size: 0.4, layers: 2, thickness: 0.2 } });
  expectNear(boundaryArea(map) / (4 * Math.PI * (4 + 1.6 ** 2)), 1, 0.03);
  expect(worst(map)).toBeGreaterThan(0.6);
});

test("where it cannot close, or has no room, it says where and changes nothing", () => {
  const map = run("pave", triangulate(SOLIDS["quarter of a cone"].make()), { size: 0.6 });
  const before = contents(map);
  expect(thrown(() => execute(map, "plaster")).message).toMatch(
    /cannot close: \d+ faces about [\d.]+% of the volume do not match, the first at \(/,
  );
  expect(() => execute(map, "plaster with layers = 3, thickness = 1")).toThrow(/there is no room for layer 1 at \(/);
  expect(contents(map)).toEqual(before);
  expect(() => execute(box(4, 4, 1), "skin volumes\nplaster with layers = 2, thickness = 0.3")).toThrow(
    "no room for layer 2",
  );
});

test("it needs a closed surface of quads", () => {
  expect(() => execute(grid(2, 2), "plaster")).toThrow("this is open at");
  expect(() => execute(triangulate(SOLIDS.box.make()), "plaster")).toThrow("pave it first");
});

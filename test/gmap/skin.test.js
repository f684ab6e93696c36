import fc from "fast-check";
import { expect, test } from "vitest";
import { summarize } from "../../src/api/index.js";
import { box, contents, counts, evaluate, execute, grid, thrown, written } from "../support/dipus.js";
import { solids, wildMaps, withMasses } from "../support/maps.js";

const picked = (seed) => `sin(${seed} + 37 * center(c).x + 19 * center(c).y + 7 * center(c).z) > -0.3`;

test("the skin of any volumes is closed, faces outwards and encloses them", () => {
  const property = fc.property(solids(), fc.nat(99), (recipe, seed) => {
    const map = withMasses(recipe.build());
    const volume = evaluate(`sum(volume(c) for c in volumes where ${picked(seed)})`, map);
    execute(map, `skin volumes c where ${picked(seed)}`);
    expect(summarize(map)).toMatchObject({ dimension: 2, boundary: 0, orientable: true });
    expect(evaluate("sum(volume(c) for c in components)", map)).toBeCloseTo(volume, 9);
  });
  fc.assert(property);
});

test("the skin of a map that no file could hold is valid", () => {
  const property = fc.property(wildMaps, fc.nat(99), (recipe, seed) => {
    const map = withMasses(recipe.build());
    fc.pre(map.dimension === 3);
    execute(map, `skin volumes c where ${picked(seed)}`);
    expect(map.dimension).toBe(2);
  });
  fc.assert(property);
});

test("faces keep their attributes, and those of volumes are not written", () => {
  const map = box(2, 1, 1);
  const statements = `set f.x = center(f).x for faces f; set c.n = 7 for volumes c
    skin volumes c where center(c).x < 1; report kept = all(f.x == center(f).x for f in faces)`;
  expect(execute(map, statements, "attribute x: real on face; attribute n: int on volume").report).toEqual({
    kept: true,
  });
  expect([counts(map), written(map).cellData.map(({ name }) => name)]).toEqual([[8, 12, 6, 0], ["x"]]);
});

test("a skin that fails changes nothing", () => {
  const [map, attribute] = [box(2, 1, 1), "attribute side: real on <0,2>"];
  execute(map, "set d.side = center(d<0,1,2>).x for darts d", attribute);
  const before = contents(map);
  expect(thrown(() => execute(map, "skin volumes", attribute)).message).toContain("different values of side");
  expect(contents(map)).toEqual(before);
  expect(thrown(() => execute(grid(), "skin volumes")).message).toContain("skin needs volumes");
});

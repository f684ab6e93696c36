import fc from "fast-check";
import { expect, test } from "vitest";
import { NOT_FACE_CORNER, REVERSED } from "../../src/gmap/gmap.js";
import { dartFault, hasSoundDarts } from "../../src/gmap/invariants.js";
import { findFault } from "../../src/api/index.js";
import { anyMaps, surfaceOf } from "../support/maps.js";
import { runs } from "../support/seed.js";

// Darts 0 to 5 and 6 to 11. The shared edge has darts 2, 3, 6 and 7.
const twoTriangles = () =>
  surfaceOf(
    [
      [0, 0, 0],
      [1, 0, 0],
      [0, 1, 0],
      [1, 1, 0],
    ],
    [
      [0, 1, 2],
      [2, 1, 3],
    ],
  );

test.each([
  ["a link that does not lead back", "involution", 1, (map) => (map.links[4 * 1 + 2] = 8)],
  ["a link out of the map", "involution", 4, (map) => (map.links[4 * 4 + 2] = 99)],
  ["a 3-link on a surface", "involution", 0, (map) => map.link(3, 0, 9)],
  ["half an edge sewn", "cycle", 0, (map) => map.link(2, 0, 9)],
  ["a vertex with two positions", "attribute", 0, (map) => (map.vertices.slotOf[5] = 3)],
  ["two vertices with one position", "attribute", 9, (map) => map.vertices.slotOf.fill(0, 9, 11)],
  ["a position that is not a number", "attribute", 9, (map) => map.position.store(9, [NaN, 0, 0])],
  ["half a corner", "corner", 3, (map) => (map.flags[4] |= NOT_FACE_CORNER)],
  ["a dart turned round", "orientation", 0, (map) => (map.flags[0] ^= REVERSED)],
])("the checker names the dart at %s", (_, kind, dart, damage) => {
  const map = twoTriangles();
  expect(findFault(map)).toBeUndefined();
  damage(map);
  expect(findFault(map)).toMatchObject({ kind, dart, message: expect.stringContaining(`dart ${dart}`) });
});

test("the quick pass over the darts refuses exactly the maps in which the slow ones name a fault", () => {
  const damages = fc.array(fc.tuple(fc.constantFrom("flag", "link", "join"), fc.nat(), fc.nat(), fc.nat(3)), {
    maxLength: 2,
  });
  const property = fc.property(anyMaps, damages, (recipe, all) => {
    const map = recipe.build();
    fc.pre(map.size > 0);
    for (const [kind, one, other, label] of all) {
      const dart = one % map.size;
      if (kind === "flag") map.flags[dart] ^= 1 << (other % 5);
      else if (kind === "link") map.links[4 * dart + label] = (other % (map.size + 4)) - 2 - dart;
      else {
        const partner = other % map.size;
        for (const own of [dart, partner].flatMap((end) => map.alpha(label, end)))
          if (own >= 0 && own < map.size) map.link(label, own, own);
        map.link(label, dart, partner);
      }
    }
    expect(hasSoundDarts(map)).toBe(dartFault(map) === undefined);
  });
  fc.assert(property, runs(5));
});

import fc from "fast-check";
import { expect, test } from "vitest";
import { cells } from "../../src/gmap/cells.js";
import { COMPONENT, NOT_FACE_CORNER, POLYGON, VOLUME } from "../../src/gmap/gmap.js";
import { orbitOf } from "../../src/gmap/orbits.js";
import { Lexicon } from "../../src/gmap/words/lexicon.js";
import { Replay } from "../../src/gmap/words/replay.js";
import { mapSignature, Speller, UNCOLOURED } from "../../src/gmap/words/signature.js";
import { isomorphic } from "../../src/api/index.js";
import { box, execute, expectValid, grid } from "../support/dipus.js";
import { anyMaps, buildSurface, dice, renumbered, SURFACE_KINDS, surfaceOf, wildMaps } from "../support/maps.js";
import { runs } from "../support/seed.js";

const CORNERS = { flags: NOT_FACE_CORNER, attributes: [] };

test("renumbering the darts leaves a signature as it is, flags and attributes included", () => {
  const property = fc.property(anyMaps, dice, (recipe, { roll }) => {
    const map = recipe.build();
    execute(map, "split edges e where center(e).x < 0.6 into 2");
    const copy = expectValid(renumbered(map, roll));
    expect(isomorphic(copy, map)).toBe(true);
    expect(mapSignature(copy, CORNERS)).toBe(mapSignature(map, CORNERS));
    const byPosition = (of) => mapSignature(of, { flags: 0, attributes: [of.position] });
    expect(byPosition(copy)).toBe(byPosition(map));
  });
  fc.assert(property);
});

test("a signature is the least word of any root, though symmetries spare it most of them", () => {
  const property = fc.property(fc.oneof(anyMaps, wildMaps), fc.constantFrom(POLYGON, VOLUME), (recipe, orbit) => {
    const map = recipe.build();
    const speller = new Speller(map, orbit, CORNERS);
    const lesser = (a, b) => (a.map((number, k) => number - b[k]).find(Boolean) > 0 ? b : a);
    for (const dart of cells(map, orbit).subarray(0, 3)) {
      const words = Array.from(orbitOf(map, dart, orbit), (root) => speller.wordOf(root));
      expect(speller.signature(dart)).toBe(words.reduce(lesser).join());
    }
  });
  fc.assert(property);
});

test("the steps to some darts of a word reach those that a replay lists", () => {
  const property = fc.property(anyMaps, dice, (recipe, { roll }) => {
    const map = recipe.build();
    const speller = new Speller(map, VOLUME, UNCOLOURED);
    const [root] = cells(map, VOLUME);
    speller.spell(root);
    const replay = new Replay(speller);
    const darts = [...replay.follow(map, root)];
    const wanted = [...darts.keys()].filter(() => roll() < 0.3);
    const [steps, reached] = [replay.stepsTo([-1, ...wanted]), [root]];
    for (let k = 0; k < steps.length; k += 2)
      reached[steps[k]] = map.alpha(steps[k + 1] & 3, reached[steps[k + 1] >> 2]);
    expect(wanted.map((number) => reached[number])).toEqual(wanted.map((number) => darts[number]));
  });
  fc.assert(property);
});

test("surfaces with the same cells but another gluing have other signatures", () => {
  const signatures = Object.keys(SURFACE_KINDS).map((kind) =>
    mapSignature(buildSurface({ kind, nx: 3, ny: 3, triangles: 0 }, () => 0.5)),
  );
  expect(new Set(signatures).size).toBe(5);
});

test("boxes are isomorphic when their sides are, in any order", () => {
  expect(isomorphic(box(1, 2, 3), box(3, 1, 2))).toBe(true);
  expect(isomorphic(box(1, 2, 3), box(1, 1, 6))).toBe(false);
});

test("corner flags tell a quad with a split edge from a pentagon", () => {
  const quad = grid();
  execute(quad, "split edges e where center(e).y == 0 into 2");
  const pentagon = surfaceOf(Array(5).fill([0, 0, 0]), [[0, 1, 2, 3, 4]]);
  expect(mapSignature(quad)).toBe(mapSignature(pentagon));
  expect(mapSignature(quad, CORNERS)).not.toBe(mapSignature(pentagon, CORNERS));
});

test("a replay matches exactly the roots that spell its word", () => {
  const property = fc.property(wildMaps, fc.nat(COMPONENT), fc.nat(), (recipe, orbit, pick) => {
    const speller = new Speller(recipe.build(), orbit, UNCOLOURED);
    const word = (root) => (speller.spell(root), speller.word.view().join());
    const wanted = word(pick % speller.map.size);
    const replay = new Replay(speller);
    for (let root = 0; root < speller.map.size; root++)
      expect(replay.matches(speller.map, root)).toBe(word(root) === wanted);
  });
  fc.assert(property, runs(7.5));
});

test("a hexagon's word does not match a triangle, although it winds round it twice", () => {
  const map = surfaceOf(Array(9).fill([0, 0, 0]), [
    [0, 1, 2, 3, 4, 5],
    [6, 7, 8],
  ]);
  const speller = new Speller(map, POLYGON, UNCOLOURED);
  speller.spell(0);
  expect([5, 12].map((root) => new Replay(speller).matches(map, root))).toEqual([true, false]);
});

test("a lexicon finds exactly the words that it has been given, and lists their darts", () => {
  const recipes = fc.array(anyMaps, { minLength: 1, maxLength: 3 });
  const property = fc.property(recipes, fc.constantFrom(POLYGON, VOLUME), dice, (all, orbit, { roll }) => {
    const [lexicon, known] = [new Lexicon(), new Set()];
    for (const map of all.map((recipe) => recipe.build())) {
      execute(map, "split edges e where center(e).x < 0.6 into 2");
      const speller = new Speller(map, orbit, CORNERS);
      for (let round = 0; round < 30 && map.size > 0; round++) {
        const root = Math.floor(roll() * map.size + round) % map.size;
        const word = speller.wordOf(root).join();
        expect(lexicon.find(map, root)).toBe(known.has(word) ? word : undefined);
        if (!known.has(word)) lexicon.add(speller, word);
        known.add(word);
        expect(lexicon.find(map, root)).toBe(word);
        expect(lexicon.darts.slice(0, speller.darts.length)).toEqual(speller.darts.view());
      }
    }
  });
  fc.assert(property);
});

test("a lexicon does not take a triangle for the hexagon that covers it twice", () => {
  const ring = (sides) => Array.from({ length: sides }, (_, k) => k);
  const polygon = (sides) =>
    surfaceOf(
      ring(sides).map((k) => [Math.cos(k), Math.sin(k), 0]),
      [ring(sides)],
    );
  const [lexicon, speller] = [new Lexicon(), new Speller(polygon(6), POLYGON, UNCOLOURED)];
  speller.spell(0);
  lexicon.add(speller, "hexagon");
  expect([6, 3].map((sides) => lexicon.find(polygon(sides), 1))).toEqual(["hexagon", undefined]);
});

import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { cells, summarize, writeMesh } from "../../src/api/index.js";
import { libraryNames } from "../../src/language/modules.js";
import { colouringsOf } from "../../src/viewing/colouring.js";
import { ALARM, LINK_COLOURS, RAMP } from "../../src/viewing/palette.js";
import { Scenery } from "../../src/viewing/scenery.js";
import { ROOT, workspace } from "../support/command.js";
import { box, execute, expectValid, grid } from "../support/dipus.js";
import { anyMaps, withMasses } from "../support/maps.js";
import { pixelsOf } from "../support/pixels.js";
import { share } from "../support/seed.js";

const sceneOf = (map, staging = {}) => new Scenery(map).scene(staging);
const coloursOf = ({ colours }, place = 0) => [...colours].filter((_, k) => k % 3 === place);

/** A red square in front of a blue one that is three times as wide, and tilted so that its centre is the nearer. */
function overlapping() {
  const map = grid(3, 1);
  const statements = `remove faces f where center(f).x == 1.5
    set f.colour = if center(f).x < 1 then (1, 0, 0) else (0, 0, 1) for faces f
    set v.position = if v.position.x < 1.5 then v.position + (0, 0, 1) else (3 * v.position.x - 6, v.position.y, 2.7 * v.position.x - 5.4) for vertices v`;
  execute(map, statements, "attribute colour: vec on face");
  return map;
}

test("a PNG has the face in front at each pixel, and is clear around the mesh", () => {
  const from = (z) =>
    pixelsOf(writeMesh(overlapping(), "a.png", { picture: { colour: "colour", eye: [0, 0, z], pixels: 308 } }));
  const strongest = (pixel) => pixel.indexOf(Math.max(...pixel.slice(0, 3)));
  const [above, below] = [from(1), from(-1)];
  expect([above.width, above.height, above.at(0, 0)[3], above.at(0.5, 0.5)[3]]).toEqual([308, 108, 0, 255]);
  expect([above.at(0.15, 0.5), above.at(0.8, 0.5), below.at(0.85, 0.5)].map(strongest)).toEqual([0, 2, 2]);
});

test("an SVG paints a face after those that it hides, and leaves out those that do not show", () => {
  const fillsOf = (map, picture) =>
    [...new TextDecoder().decode(writeMesh(map, "a.svg", { picture })).matchAll(/fill="#(\w+)"/g)].map(
      ([, fill]) => fill,
    );
  expect(fillsOf(overlapping(), { colour: "colour", eye: [0, 0, 1] })).toEqual([
    expect.stringMatching(/^0000/),
    expect.stringMatching(/0000$/),
  ]);
  expect(fillsOf(box(2, 3, 4), { eye: [1, -1.3, 0.7] })).toHaveLength(6 + 8 + 12);
});

test("a cut shows the faces of the cells that it keeps", () => {
  const faces = (share) => sceneOf(box(4, 2, 2), { cut: { along: [1, 0, 0], share } }).darts.length;
  expect([0, 0.5, 1].map(faces)).toEqual([16, 24, 40]);
});

test("colours follow quality, sheets, groups and attributes", () => {
  const map = box(2, 1, 1);
  execute(
    map,
    'group faces f where normal(f).z > 0.5 as "top"\nset c.quality = center(c).x for volumes c',
    "attribute quality: real on volume",
  );
  expect(colouringsOf(map)).toEqual(["plain", "quality", "type", "group", "sheet", "attribute quality"]);
  const bySheet = sceneOf(map, { colour: "sheet" });
  expect(new Set([...coloursOf(bySheet, 1), ...coloursOf(bySheet, 2)]).size).toBe(4);
  const byGroup = sceneOf(map, { colour: "group" });
  expect(coloursOf(byGroup).filter((colour) => colour === byGroup.legend.entries[0][1])).toHaveLength(2);
  const byValue = sceneOf(map, { colour: "attribute quality" });
  expect([byValue.legend.range, new Set(coloursOf(byValue))]).toEqual([[0.5, 1.5], new Set([RAMP[0], RAMP.at(-1)])]);
  execute(map, "set v.position = (0.5, 0.5, 0.5) for vertices v where v.position == (2, 1, 1)");
  expect(new Set(coloursOf(sceneOf(map, { colour: "quality" })))).toEqual(new Set([ALARM, RAMP.at(-1)]));
});

test("any map can be drawn in any of its colourings, with a dot for each dart and a line for each link, and stays as it is", () => {
  const property = fc.property(anyMaps, (recipe) => {
    const map = withMasses(recipe.build());
    const [before, darts, { dots, lines }] = [summarize(map), [...cells(map, "dart")], sceneOf(map, { darts: true })];
    expect([...dots.darts].sort((a, b) => a - b)).toEqual(darts);
    for (const [label, colour] of LINK_COLOURS.entries())
      expect((lines.find((own) => own.colour === colour)?.points.length ?? 0) / 6).toBe(
        darts.filter((dart) => map.alpha(label, dart) > dart).length,
      );
    for (const colour of darts.length > 0 ? colouringsOf(map).slice(0, 8) : [])
      expect(new TextDecoder().decode(writeMesh(map, "a.svg", { picture: { colour, pixels: 40 } }))).not.toMatch(
        /NaN|Infinity/,
      );
    expect(summarize(expectValid(map))).toEqual(before);
  });
  fc.assert(property, share(0.5));
});

test("the command draws, says what the colours mean, and refuses what does not fit", () => {
  const { dipus, read, list } = workspace();
  expect(
    dipus("convert examples/elbow.mesh a.png --colour quality --cut 0,1,0,0.3 --eye 0,-1,0 --pixels 200").stdout,
  ).toMatch(/^Colours by scaled Jacobian: 0/);
  expect(pixelsOf(read("a.png"))).toMatchObject({ width: 200 });
  const refusals = [
    "b.png --colour qualty",
    "b.png --eye 0,0,0",
    "b.svg --pixels 99999",
    "b.png --cut 1,0",
    "b.vtu --darts",
    "b.png --encoding text",
  ];
  expect(refusals.map((line) => dipus(`run box -o ${line}`).status)).toEqual(refusals.map(() => 2));
  expect(list().filter((name) => name.startsWith("b."))).toEqual([]);
});

test("the gallery has a picture of every library file that has something to show", () => {
  const names = JSON.parse(readFileSync(join(ROOT, "examples/gallery.json"), "utf8")).map(({ rules }) => rules);
  expect([...names, "features", "sheets", "thin"].sort()).toEqual(libraryNames().sort());
  expect(names.filter((name) => !existsSync(join(ROOT, `docs/pictures/${name}.png`)))).toEqual([]);
});

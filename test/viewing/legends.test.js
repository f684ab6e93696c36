import { expect, test } from "vitest";
import { fromArrays, writeMesh } from "../../src/api/index.js";
import { colouringsOf } from "../../src/viewing/colouring.js";
import { panelOf } from "../../src/viewing/legend-panel.js";
import { strokesOf } from "../../src/viewing/lettering.js";
import { channelsOf, INK, RAMP } from "../../src/viewing/palette.js";
import { Scenery } from "../../src/viewing/scenery.js";
import { workspace } from "../support/command.js";
import { execute, grid, save } from "../support/dipus.js";
import { pixelsOf } from "../support/pixels.js";

const TRIANGLES = { points: [0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0], cells: { triangle: [0, 1, 2, 0, 2, 3] } };
const svgOf = (map, picture) => new TextDecoder().decode(writeMesh(map, "a.svg", { picture }));
const labelsOf = (svg) => Array.from(svg.toString().matchAll(/<text [^>]*>(.*)<\/text>/g), ([, text]) => text);

test("every array of a file is a colouring, by its own name or by its name in rules", () => {
  const pointData = { "T [K]": [1, 2, 3, 4], both: [0, 0, 0, 9], type: [5, 5, 5, 6] };
  const cellData = { both: [7, 8], U: [3, 4, 0, 0, 0, 1], uv: [6, 8, 0, 2] };
  const map = save(fromArrays({ ...TRIANGLES, pointData, cellData, groups: { mask: { cells: [1] } } }), "a.vtu").back();
  const offered = {
    "T [K]": [1, 4],
    "point both": [0, 9],
    "cell both": [7, 8],
    "attribute type": [5, 6],
    U: [1, 5],
    uv: [2, 10],
    uv_0: [0, 6],
    uv_1: [2, 8],
  };
  const ranges = { ...offered, T_K: [1, 4], both: [0, 9], U_1: [0, 4], mask: [0, 1] };
  const sceneBy = (colour) => new Scenery(map).scene({ colour });
  expect(Object.keys(ranges).map((name) => sceneBy(name).legend.range)).toEqual(Object.values(ranges));
  expect(colouringsOf(map)).toEqual(expect.arrayContaining(Object.keys(offered)));
  expect([...sceneBy("cell both").colours].filter((_, k) => k % 3 === 0)).toEqual([RAMP[0], RAMP.at(-1)]);
});

test("the command colours by an array of its input, with a legend unless it is told not to", () => {
  const file = writeMesh(fromArrays({ ...TRIANGLES, cellData: { error: [0, 2e-5] } }), "a.vtu");
  const { dipus, read } = workspace({ "a.vtu": file });
  expect(dipus("convert a.vtu a.svg --colour error").stdout).toMatch(/^Colours by error: 0 /);
  expect(labelsOf(read("a.svg"))).toEqual(["error", "2e-5", "1.5e-5", "1e-5", "5e-6", "0"]);
  dipus("convert a.vtu b.svg --colour error --no-legend");
  expect(labelsOf(read("b.svg"))).toEqual([]);
  expect(dipus("convert a.vtu b.vtu --no-legend").status).toBe(2);
});

test("a PNG has its legend beside the mesh, within the size that was asked for", () => {
  const map = fromArrays({ ...TRIANGLES, cellData: { error: [0, 1] } });
  const { width, height, at } = pixelsOf(writeMesh(map, "a.png", { picture: { colour: "error", pixels: 300 } }));
  const panel = panelOf({ title: "error", range: [0, 1], entries: [] }, 300);
  const inPanel = (x, y) => at((width - panel.width + x + 0.5) / width, (y + 0.5) / height).slice(0, 3);
  const [top, bottom] = [panel.boxes[1], panel.boxes.at(-1)];
  expect([width, inPanel(top.x, top.y), inPanel(bottom.x, bottom.y)]).toEqual([
    300,
    channelsOf(RAMP.at(-1)),
    channelsOf(RAMP[0]),
  ]);
  const [title] = panel.labels;
  expect(Array.from({ length: panel.width }, (_, x) => inPanel(x, title.y))).toContainEqual(channelsOf(INK));
});

test("a name stays text in an SVG", () => {
  const name = '</text><a b="&">\uffff温度';
  const svg = svgOf(fromArrays({ ...TRIANGLES, cellData: { [name]: [1, 1] } }), { colour: name });
  expect(labelsOf(svg)).toEqual(['&#60;/text&#62;&#60;a b="&#38;"&#62; 温度', "1"]);
});

test("a legend fits its picture, however many and long its names are", () => {
  const entries = Array.from({ length: 24 }, (_, k) => [`${"long ".repeat(50)}${k}`, 0]);
  for (const pixels of [200, 333, 1000, 4000]) {
    const { width, height, labels } = panelOf({ title: "t", range: [1, 1.0001], entries, unlisted: 6 }, pixels);
    expect([width <= 0.4 * pixels + 1, height <= pixels]).toEqual([true, true]);
    expect(new Set(labels.map(({ text }) => text)).size).toBe(labels.length);
    expect(labels.at(-1).text).toBe(`and ${30 - (labels.length - 7)} more`);
  }
  expect(panelOf({ title: "t", entries }, 199)).toBeUndefined();
});

test("a legend says what grey means", () => {
  const map = grid(2, 1);
  execute(map, 'group faces f where center(f).x < 1 as "left"');
  expect(labelsOf(svgOf(map, { colour: "group" }))).toEqual(["group", "left", "in no group"]);
});

test("the font has every character of ASCII, and draws a letter without its accent", () => {
  const glyphOf = (character) => JSON.stringify([...strokesOf(character)]);
  const ascii = Array.from({ length: 95 }, (_, k) => String.fromCharCode(32 + k));
  expect(new Set([...ascii, "温"].map(glyphOf)).size).toBe(96);
  expect(glyphOf("é")).toBe(glyphOf("e"));
});

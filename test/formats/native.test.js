import { readFileSync } from "node:fs";
import crc from "crc-32";
import fc from "fast-check";
import { expect, test } from "vitest";
import { compact } from "../../src/gmap/compaction.js";
import { cells, summarize, valueAt, writeMesh } from "../../src/api/index.js";
import { withVarious } from "../support/carried.js";
import {
  box,
  contents,
  evaluate,
  execute,
  expectValid,
  points,
  read,
  run,
  save,
  thrown,
  written,
} from "../support/dipus.js";
import { binary, join, sealed, VERSION_1 } from "../support/files.js";
import { anyMaps, dice, freeDarts } from "../support/maps.js";
import { runs } from "../support/seed.js";

const again = (map) => save(map, "a.gmap", { allowInverted: true }).back();

test("any map comes back dart for dart, with its corners, attributes, groups and classification", () => {
  const declared = `attribute note: string on <0,2> = "none" merge first; attribute mass: real on component merge sum split share
    attribute on: bool on dart; attribute way: vec on edge merge mean`;
  const statements = `split edges e where center(e).x < 0.6 into 2
    set d.note = "é" for darts d where d.position.y < 0.5; set d.on = d.position.x < 1 for darts d
    set c.mass = 3 for components c; set e.way = center(e) for edges e; set e.intervals = 4 for edges e where center(e).z > 0.2
    remove components c where center(c).x > 2.2 and center(c).y < 1`;
  const property = fc.property(anyMaps, dice, fc.boolean(), (recipe, { roll, restart }, classified) => {
    restart();
    const map = recipe.build();
    execute(map, statements, declared);
    if (map.dartCount === 0) return;
    withVarious(map, roll);
    if (classified) execute(map, "classify by angle 40, groups");
    const back = again(map);
    compact(map);
    const whole = (each) => [
      contents(each),
      each.flags.subarray(0, each.size),
      each.attributes.map(({ spec }) => spec),
      each.groups,
    ];
    expect(whole(back)).toEqual(whole(map));
    const probe = [roll(), roll(), roll()];
    const entities = ({ model }) =>
      model?.map(({ name, dimension, bounds, project }) => [name, dimension, bounds, project(probe)]);
    expect(entities(back)).toEqual(entities(map));
    expect(writeMesh(back, "a.gmap", { allowInverted: true })).toEqual(
      writeMesh(map, "a.gmap", { allowInverted: true }),
    );
  });
  fc.assert(property, runs(3 / 4));
});

test("the file is as docs/gmap.md has it", () => {
  const map = freeDarts(2, 2);
  map.link(0, 0, 1);
  map.position.store(1, [1, 2, 3]);
  const header =
    '{"dimension":2,"darts":2,"oriented":true,"layers":[{"orbit":14,"attributes":["position"]}],"strings":[],"groups":[],"sets":[]}';
  const body = join([0, 1, 0, 0, 4, 0, 0], [2, 2], binary("Float64", [0, 0, 0, 1, 2, 3], "LE"));
  const start = join([0x89], "GMAP\r\n\x1a", binary("UInt32", [2, header.length], "LE"), header, body);
  expect(Buffer.from(writeMesh(map, "a.gmap"))).toEqual(join(start, binary("Int32", [crc.buf(start)], "LE")));
});

// The fixture stands for what users have stored, and is never made again. It has a unit cube under a roof, with a
// vertex in one edge, and a tetrahedron that touches it at the origin.
test("a file of version 1 opens whole", () => {
  const map = expectValid(read("a.gmap", VERSION_1));
  expect(summarize(map)).toMatchObject({
    darts: 76,
    cells: { polyhedron: 1, tetrahedron: 1 },
    groups: { body: 1, top: 1, vertex_2: 1 },
  });
  const { points, pointData, cellData, groups } = written(map);
  expect([points.length / 3, pointData[0].name, cellData[0], groups.map(({ number }) => number)]).toEqual([
    12,
    "heat",
    { name: "u [m/s]", width: 3, integer: false, values: Float64Array.of(1, 2, 3, 4, 5, 6.5) },
    [9, 4, 2],
  ]);
  const distinct = (name) => [...new Set(Array.from(cells(map, "dart"), (dart) => valueAt(map, dart, name)))].sort();
  expect(["heat", "note", "mass", "flag"].map(distinct)).toEqual([
    [10, 10.25, 10.5, 9.5],
    ['lid "é"', "none"],
    [6],
    [false, true],
  ]);
  expect(evaluate("(max(count(corners(c)) for c in volumes), max(e.intervals for e in edges))", map)).toEqual([
    8, 3, 0,
  ]);
  // A new vertex lands on the roof, which falls from 1.25 by a half, and the two parts of the tetrahedron each have a share of its mass.
  execute(
    map,
    'split edges e where e in group("top") into 2; apply insertFace at vertices v where v.position.z < 0',
    'import "edits"',
  );
  const figures = "(max(v.position.z for v in vertices), count(volumes), sum(c.mass for c in volumes))";
  expect(evaluate(figures, map, "attribute mass: real on volume")).toEqual(
    [1.2, 3, 12].map((x) => expect.closeTo(x, 6)),
  );
});

const fixture = (name) => expectValid(read("a.gmap", readFileSync(new URL(`../fixtures/${name}`, import.meta.url))));

test("files of version 2 open whole: a job, and curved cells with a periodic pair", () => {
  const job = save(fixture("version-2-job.gmap"), "a.inp", { deck: true }).text();
  for (const part of [
    "TYPE=B31\n40, 12, 11",
    "TYPE=S4\n30, 21, 24, 25, 22",
    "26, 13, 23, 16",
    "9, S6",
    "9,P2,3.5",
    "50, 26, 90",
  ])
    expect(job).toContain(part);
  const curved = run("refine", fixture("version-2-curved.gmap"));
  expect(summarize(curved).bounds[0]).toEqual([0, -0.125, 0]);
  expect(save(curved, "a.msh", { mshVersion: "2.2" }).text()).toMatch(/\$Periodic\n1\n.*\nAffine 1 0 0 2 .*\n3\n/);
});

test("any changed byte, and any length cut off, is noticed", () => {
  for (let at = 0; at < VERSION_1.length; at++) {
    const changed = Uint8Array.from(VERSION_1);
    changed[at] ^= 1 << (at % 8);
    for (const content of [changed, VERSION_1.subarray(0, at)])
      expect(thrown(() => read("a.gmap", content)).message).toMatch(
        /^a.gmap: error: .*(damaged|cut short|empty|does not start)/,
      );
  }
});

test("a later version is refused with the remedy, and a map that is not valid with its dart", () => {
  expect(thrown(() => read("a.gmap", sealed(Uint8Array.from(VERSION_1).fill(3, 8, 9)))).message).toContain(
    "has version 3, and this release reads versions 1 to 2; upgrade",
  );
  const map = freeDarts(2, 3);
  map.link(0, 0, 1);
  map.link(2, 1, 2);
  map.vertices.slotOf[2] = 1;
  expect(thrown(() => again(map)).message).toContain("links 0 and 2 do not commute");
});

test("an implicit shape is stored as facets that lie on it, with a warning", () => {
  const map = box(1, 1, 1);
  execute(
    map,
    "set v.position = v.position - (0.5, 0.5, 0.5) for vertices v; classify by angle 180; classify faces on implicit(length(p) - 1 for p)",
  );
  const { back, warnings } = save(map, "a.gmap");
  const fine = run("refine", back(), { levels: 2 });
  const radii = points(fine)
    .map((point) => Math.hypot(...point))
    .filter((radius) => radius > 0.9);
  expect([radii.length, Math.min(...radii) > 0.998, warnings]).toEqual([
    98,
    true,
    [expect.stringContaining("1 entity is stored as facets")],
  ]);
});

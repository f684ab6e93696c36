// The ways to colour the faces of a map.
import { DipusError } from "../base/errors.js";
import { IntList } from "../base/lists.js";
import { EMPTY } from "../base/sets.js";
import { alternatives, quoted } from "../base/words.js";
import { groupNames, groupSetsOf } from "../gmap/attributes/groups.js";
import { cells } from "../gmap/cells.js";
import { Cube } from "../gmap/cubes.js";
import { cellOrbit, type GMap } from "../gmap/gmap.js";
import { qualityAt, standardCell } from "../gmap/indexed/standard-cells.js";
import { numberedSlices, SHEET } from "../gmap/sheets.js";
import { shownGroups } from "../mesh/indexed-mesh.js";
import { CELL_NAMES, CellType } from "../mesh/reference-cells.js";
import { type Field, fieldsOf, otherField } from "./fields.js";
import { ALARM, BLANK, category, colourOf, PLAIN, ramp } from "./palette.js";
import type { Colour, Legend } from "./scene.js";

/** A face is given as its darts, one for each edge. The legend grows as colours are used. */
export interface Colouring {
  legend?: Legend;
  face(ring: Int32Array): Colour;
  /** Of the ribbon across a dart's edge. */
  ribbon?(dart: number): Colour;
  /** Of the edge itself, if it has one. */
  edge?(dart: number): Colour | undefined;
}

const MOST_ENTRIES = 24;

/** Gives each name a colour, and notes it in a legend. */
function categories(legend: Legend): (name: string, number?: number) => Colour {
  const known = new Map<string, Colour>();
  return (name, number = known.size) => {
    if (!known.has(name)) {
      known.set(name, category(number));
      if (known.size <= MOST_ENTRIES) legend.entries.push([name, category(number)]);
      else legend.unlisted = known.size - MOST_ENTRIES;
    }
    return known.get(name)!;
  };
}

/** The colour of a face that has no value. The legend notes what it means. */
function blankIn(legend: Legend, meaning: string): Colour {
  legend.blank = meaning;
  return BLANK;
}

function byQuality(map: GMap): Colouring {
  const legend: Legend = { title: "scaled Jacobian", range: [0, 1], entries: [["flat or inverted", ALARM]] };
  return {
    legend,
    face([dart]) {
      const quality = qualityAt(map, dart, map.dimension)?.scaledJacobian;
      return quality === undefined ? blankIn(legend, "not measured") : quality > 0 ? ramp(quality) : ALARM;
    },
  };
}

function byType(map: GMap): Colouring {
  const legend = { title: "type", entries: [] };
  const nodes = new IntList();
  const named = categories(legend);
  const other = map.dimension === 2 ? CellType.polygon : CellType.polyhedron;
  const numbers = [1, 0, 1, 3, 2, 0, 4, 4];
  return {
    legend,
    face([dart]) {
      const type = standardCell(map, dart, map.dimension, nodes) ?? other;
      return named(CELL_NAMES[type], numbers[type]);
    },
  };
}

/** A face's own groups come before those of its volume. */
function byGroup(map: GMap): Colouring {
  const legend = { title: "group", entries: [] };
  const named = categories(legend);
  const sets = [0, 1, 2, 3].map((dimension) => groupSetsOf(map, dimension));
  const colourIn = (dart: number, dimension: number): Colour | undefined => {
    const names = groupNames(map, (sets[dimension]?.get(dart) ?? EMPTY) as number);
    return names.length === 0 ? undefined : named(names.join(", "));
  };
  return {
    legend,
    face: ([dart]) => colourIn(dart, 2) ?? colourIn(dart, 3) ?? blankIn(legend, "in no group"),
    edge: (dart) => colourIn(dart, 1),
  };
}

function bySheet(map: GMap): Colouring {
  const { numbers } = numberedSlices(map, SHEET);
  return { face: () => 0xf4f6f8, ribbon: (dart) => category(numbers[dart]) };
}

function meanOver(ring: Int32Array, read: (dart: number) => number): number {
  return ring.reduce((sum, dart) => sum + read(dart) / ring.length, 0);
}

/** The least and the greatest of the finite values, if there are any. */
function rangeOf(map: GMap, orbit: number, read: (dart: number) => number): [number, number] | undefined {
  let low = Infinity;
  let high = -Infinity;
  for (const dart of cells(map, orbit)) {
    const value = read(dart);
    if (!Number.isFinite(value)) continue;
    low = Math.min(low, value);
    high = Math.max(high, value);
  }
  return low <= high ? [low, high] : undefined;
}

/** Red, green and blue go up to 1, unless some are past 2, which shows that they are bytes. */
function byOwnColours(map: GMap, { orbit, read }: Field): Colouring {
  const channels = (dart: number): number[] => read(dart) as number[];
  const [, greatest] = rangeOf(map, orbit, (dart) => Math.max(...channels(dart))) ?? [0, 0];
  const factor = greatest > 2 ? 1 : 255;
  return { face: (ring) => colourOf([0, 1, 2].map((c) => factor * meanOver(ring, (dart) => channels(dart)[c] ?? 0))) };
}

function byField(map: GMap, field: Field, title: string): Colouring {
  const legend: Legend = { title, entries: [] };
  if (field.kind === "vector" && /^colou?r$/i.test(title)) return byOwnColours(map, field);
  if (field.kind === "string") {
    const named = categories(legend);
    return { legend, face: ([dart]) => named(field.read(dart) as string) };
  }
  const read = (dart: number): number =>
    field.kind === "vector" ? Math.hypot(...(field.read(dart) as number[])) : Number(field.read(dart));
  if (field.kind === "vector") legend.title = `length of ${title}`;
  legend.range = rangeOf(map, field.orbit, read);
  const [low, high] = legend.range ?? [0, 0];
  return {
    legend,
    face(ring) {
      const value = meanOver(ring, read);
      if (!Number.isFinite(value)) return blankIn(legend, "not finite");
      return ramp(low < high ? (value - low) / (high - low) : 0);
    },
  };
}

const WAYS = new Map<string, (map: GMap) => Colouring>([
  ["plain", () => ({ face: () => PLAIN })],
  ["quality", byQuality],
  ["type", byType],
  ["group", byGroup],
  ["sheet", bySheet],
]);

/** Those that show something of this map. */
export function colouringsOf(map: GMap): string[] {
  const cube = Cube.of(map.dimension);
  const isUseless = (name: string): boolean =>
    (name === "group" && shownGroups(map).length === 0) ||
    (name === "sheet" && !cells(map, cellOrbit(map.dimension)).every((cell) => cube.dartsAt(map, cell)));
  return [...[...WAYS.keys()].filter((name) => !isUseless(name)), ...fieldsOf(map, [...WAYS.keys()]).keys()];
}

export function colouringOf(map: GMap, name: string): Colouring {
  const way = WAYS.get(name);
  if (way) return way(map);
  const field = fieldsOf(map, [...WAYS.keys()]).get(name) ?? otherField(map, name);
  if (field) return byField(map, field, name);
  throw new DipusError(
    "usage",
    `the mesh has nothing named ${quoted(name)} to colour by; ${alternatives(name, colouringsOf(map))}`,
  );
}

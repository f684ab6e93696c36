// The ways to colour the faces of a map.
import { DipusError } from "../base/errors.js";
import { IntList } from "../base/lists.js";
import { EMPTY } from "../base/sets.js";
import { alternatives, quoted } from "../base/words.js";
import { norm, type Vec } from "../geometry/vector.js";
import type { Attribute } from "../gmap/attributes/attributes.js";
import { groupNames, groupSetsOf } from "../gmap/attributes/groups.js";
import { cells } from "../gmap/cells.js";
import { Cube } from "../gmap/cubes.js";
import { cellOrbit, type GMap } from "../gmap/gmap.js";
import { qualityAt, standardCell } from "../gmap/indexed/standard-cells.js";
import { allSlices, numberDarts, SHEET } from "../gmap/sheets.js";
import { shownGroups } from "../mesh/indexed-mesh.js";
import { CELL_NAMES, CellType } from "../mesh/reference-cells.js";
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
function categories({ entries }: Legend): (name: string, number?: number) => Colour {
  const known = new Map<string, Colour>();
  return (name, number = known.size) => {
    if (!known.has(name) && known.set(name, category(number)).size <= MOST_ENTRIES)
      entries.push([name, category(number)]);
    return known.get(name)!;
  };
}

function byQuality(map: GMap): Colouring {
  return {
    legend: { title: "scaled Jacobian", range: [0, 1], entries: [["flat or inverted", ALARM]] },
    face([dart]) {
      const quality = qualityAt(map, dart, map.dimension)?.scaledJacobian;
      return quality === undefined ? BLANK : quality > 0 ? ramp(quality) : ALARM;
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
    face: ([dart]) => colourIn(dart, 2) ?? colourIn(dart, 3) ?? BLANK,
    edge: (dart) => colourIn(dart, 1),
  };
}

function bySheet(map: GMap): Colouring {
  const numbers = numberDarts(map, SHEET, allSlices(map, SHEET));
  return { face: () => 0xf4f6f8, ribbon: (dart) => category(numbers[dart]) };
}

function byAttribute(map: GMap, attribute: Attribute, title: string): Colouring {
  const { type, orbit } = attribute.spec;
  const legend = { title, entries: [] } as Legend;
  const meanOver = (ring: Int32Array, read: (dart: number) => number): number =>
    ring.reduce((sum, dart) => sum + read(dart), 0) / ring.length;
  if (type === "vec" && /^colou?r$/i.test(title))
    return {
      face: (ring) => colourOf([0, 1, 2].map((c) => 255 * meanOver(ring, (dart) => (attribute.get(dart) as Vec)[c]))),
    };
  if (type === "string") {
    const named = categories(legend);
    return { legend, face: ([dart]) => named(attribute.get(dart) as string) };
  }
  const read = (dart: number): number =>
    type === "vec" ? norm(attribute.get(dart) as Vec) : Number(attribute.get(dart));
  let low = Infinity;
  let high = -Infinity;
  for (const value of Array.from(cells(map, orbit), read).filter(Number.isFinite))
    [low, high] = [Math.min(low, value), Math.max(high, value)];
  return {
    legend: { ...legend, title: type === "vec" ? `length of ${title}` : title, range: [low, high] },
    face: (ring) => (Number.isFinite(meanOver(ring, read)) ? ramp((meanOver(ring, read) - low) / (high - low)) : BLANK),
  };
}

const WAYS = new Map<string, (map: GMap) => Colouring>([
  ["plain", () => ({ face: () => PLAIN })],
  ["quality", byQuality],
  ["type", byType],
  ["group", byGroup],
  ["sheet", bySheet],
]);

/** By the name to ask for. One that is also that of a way is known as `attribute NAME`. */
function attributesOf(map: GMap): Map<string, Attribute> {
  const shown = map.attributes.filter(
    (attribute) => attribute !== map.position && !attribute.spec.name.startsWith("("),
  );
  return new Map(
    shown.map((attribute) => {
      const { name: own, array, temporary } = attribute.spec;
      const name = temporary ? own.split(" ")[0] : array && array.component === undefined ? array.name : own;
      return [WAYS.has(name) ? `attribute ${name}` : name, attribute];
    }),
  );
}

/** Those that show something of this map. */
export function colouringsOf(map: GMap): string[] {
  const cube = Cube.of(map.dimension);
  const isUseless = (name: string): boolean =>
    (name === "group" && shownGroups(map).length === 0) ||
    (name === "sheet" && !cells(map, cellOrbit(map.dimension)).every((cell) => cube.dartsAt(map, cell)));
  return [...[...WAYS.keys()].filter((name) => !isUseless(name)), ...attributesOf(map).keys()];
}

export function colouringOf(map: GMap, name: string): Colouring {
  const attribute = attributesOf(map).get(name);
  const colouring = attribute ? byAttribute(map, attribute, name) : WAYS.get(name)?.(map);
  if (colouring) return colouring;
  throw new DipusError(
    "usage",
    `the mesh has nothing named ${quoted(name)} to colour by; ${alternatives(name, colouringsOf(map))}`,
  );
}

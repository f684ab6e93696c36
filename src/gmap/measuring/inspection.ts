// What `info` adds to a summary: the sheets of a mesh of cubes, and the quality of any mesh.
import { range } from "../../base/lists.js";
import { type Measure, MEASURES } from "../../mesh/quality/verdict.js";
import { attach } from "../attributes/attach.js";
import { baseComplexOf, singularityAt } from "../base-complex.js";
import { cells } from "../cells.js";
import { along, Cube } from "../cubes.js";
import { cellOrbit, type GMap } from "../gmap.js";
import { qualityAt } from "../indexed/standard-cells.js";
import { orient } from "../orientation.js";
import { allSlices, CHORD, kindOf, numberedSlices, SHEET } from "../sheets.js";

export interface Range {
  min: number;
  mean: number;
  max: number;
}

export interface Inspection {
  /** These are absent unless all cells are quads, or all are hexahedra. */
  sheets?: number;
  /** A sheet that is not regular may be of several kinds. */
  sheetKinds?: Record<"regular" | "boundary" | "selfIntersecting" | "selfTouching", number>;
  chords?: number;
  /** Edges (on a surface, vertices) with other than four cells about them inside the mesh, or two on its boundary. */
  singular?: { inner: number; boundary: number };
  /** Those of the base complex. */
  blocks?: number;
  /** Over the standard cells that have each measure. */
  quality?: Partial<Record<Measure, Range>>;
}

function structureOf(map: GMap): Inspection {
  const { slices: sheets, numbers } = numberedSlices(map, SHEET);
  const sheetKinds = { regular: 0, boundary: 0, selfIntersecting: 0, selfTouching: 0 };
  for (const [number, slices] of sheets.entries()) {
    const kinds = Object.entries(kindOf(map, slices, (dart) => numbers[dart] === number)).filter(([, is]) => is);
    for (const [kind] of kinds.length > 0 ? kinds : [["regular"]]) sheetKinds[kind as keyof typeof sheetKinds]++;
  }
  const top = map.dimension;
  const singular = { inner: 0, boundary: 0 };
  for (const ridge of cells(map, cellOrbit(top - 2))) {
    const place = singularityAt(map, ridge);
    if (place) singular[place]++;
  }
  return {
    sheets: sheets.length,
    sheetKinds,
    ...(top === 3 && { chords: allSlices(map, CHORD).length }),
    singular,
    blocks: baseComplexOf(map).blocks,
  };
}

function rangesOf(map: GMap, highest: Int32Array): Inspection {
  const tallies = MEASURES.map(() => ({ min: Infinity, sum: 0, max: -Infinity, count: 0 }));
  for (const cell of highest) {
    const quality = qualityAt(map, cell, map.dimension);
    if (!quality) continue;
    for (const [k, tally] of tallies.entries()) {
      const value = quality[MEASURES[k]];
      if (Number.isNaN(value)) continue;
      tally.min = Math.min(tally.min, value);
      tally.max = Math.max(tally.max, value);
      tally.sum += value;
      tally.count++;
    }
  }
  const ranges = tallies.flatMap(({ min, sum, max, count }, k) =>
    count > 0 ? [[MEASURES[k], { min, mean: sum / count, max }]] : [],
  );
  return ranges.length > 0 ? { quality: Object.fromEntries(ranges) } : {};
}

/** Gives each cube the numbers of its sheets, in rising order, as the attributes sheet1, sheet2 and sheet3. */
export function labelSheets(map: GMap): void {
  const { numbers } = numberedSlices(map, SHEET);
  const orbit = cellOrbit(map.dimension);
  const labels = range(map.dimension).map((axis) =>
    attach(map, {
      name: `sheet${axis + 1}`,
      type: "int",
      orbit,
      initial: [0],
      merge: "first",
      split: "copy",
      temporary: false,
    }),
  );
  for (const cell of cells(map, orbit)) {
    const own = labels.map((_, axis) => numbers[along(map, cell, axis)]).sort((a, b) => a - b);
    labels.forEach((label, k) => label.store(cell, own, k));
  }
}

export function inspect(map: GMap): Inspection {
  orient(map);
  const highest = cells(map, cellOrbit(map.dimension));
  const cube = Cube.of(map.dimension);
  const structured = highest.length > 0 && highest.every((cell) => cube.dartsAt(map, cell));
  return { ...(structured && structureOf(map)), ...rangesOf(map, highest) };
}

// Filters the cells of one mesh, as HexaLab does (Bracci, Tarini, Pietroni, Livesu and Cignoni, 2019).
// Whatever takes a pass over the darts is found once, so that a filter can be dragged.
import { obtain, once } from "../../base/lookup.js";
import { counted, grouped, listed, pointText } from "../../base/words.js";
import { distance, type Vec } from "../../geometry/vector.js";
import { type GMap, highestOrbit } from "../../gmap/gmap.js";
import { orbitOf } from "../../gmap/orbits.js";
import { allSlices, kindOf, numberedSlices, SHEET } from "../../gmap/sheets.js";
import type { Measure } from "../../mesh/quality/verdict.js";
import type { Scenery, Staging } from "../../viewing/scenery.js";
import { type Buffers, buffersOf } from "./buffers.js";
import { modelEdgesOf, neighboursOf, type Overlay, singularitiesOf } from "./overlays.js";
import { depthsOf } from "./peeling.js";
import { type Histogram, type Interval, QualityTable } from "./quality.js";

/** A number that is too great for the mesh stands for the greatest. */
export interface Filters extends Interval {
  measure: Measure;
  /** How many layers are taken off. */
  peel: number;
  /** Only the cells of this sheet, counting from 0. */
  sheet?: number;
  /** Only the cell with so many before it, from the worst on. The cut and the other filters then rest. */
  rank?: number;
  singular: boolean;
  /** Whether the surface of the whole mesh is hinted at while a filter hides cells. */
  outline: boolean;
}

export interface Findings {
  histogram: Histogram;
  /** How many layers can be peeled with some cell left. */
  deepest: number;
  /** None unless all cells are quads, or all are hexahedra. */
  sheets: number;
  sheetText?: string;
  /** In words: how many cells the cut and the filters leave. */
  shown: string;
  /** The cell that was asked for by its rank, and a ball about it in the scene. */
  ranked?: { rank: number; value: number; place: string; centre: Vec; radius: number };
}

export interface Inspected extends Buffers {
  findings?: Findings;
  overlays?: Overlay[];
  /** Triangles. */
  outline?: Float32Array;
}

const SHEET_KINDS = {
  boundary: "lies on the boundary",
  selfIntersecting: "crosses itself",
  selfTouching: "touches itself",
};

export class Inspector {
  private readonly quality = once(
    (measure: Measure) => new QualityTable(this.scenery.map, this.scenery.roots.view(), measure),
  );
  private readonly layers = once(() => depthsOf(this.scenery));
  private readonly sheets = once(() => (this.hasSheets ? allSlices(this.scenery.map, SHEET) : []));
  private readonly sheetNumbers = once(() => numberedSlices(this.scenery.map, SHEET).numbers);
  private readonly singularities = once(() => (this.hasSheets ? singularitiesOf(this.scenery) : []));
  private readonly outline = once(() => buffersOf(this.scenery.scene({})).triangles);
  private readonly modelEdges = new WeakMap<GMap, Overlay>();

  constructor(
    private readonly scenery: Scenery,
    private readonly hasSheets: boolean,
  ) {}

  /** The number of the sheet across a dart's edge. The mesh must have sheets. */
  sheetOf(dart: number): number {
    return this.sheetNumbers()[dart];
  }

  private slicesOf({ sheet }: Filters): Int32Array | undefined {
    return sheet === undefined ? undefined : (this.sheets()[sheet] ?? this.sheets().at(-1));
  }

  private rankedCell({ measure, rank }: Filters): number | undefined {
    if (rank === undefined) return undefined;
    const { ranking } = this.quality(measure);
    return ranking[rank] ?? ranking.at(-1);
  }

  /** By cell: whether it passes every filter. */
  private passing(filters: Filters): boolean[] {
    const { measure, from, below } = filters;
    const { values } = this.quality(measure);
    const ranked = this.rankedCell(filters);
    if (ranked !== undefined) return Array.from(values, (_, cell) => cell === ranked);
    const { depths, deepest } = this.layers();
    const peel = Math.min(filters.peel, deepest);
    const slices = this.slicesOf(filters);
    const inSheet = slices && new Set(slices.map((dart) => this.scenery.cellOf[dart]));
    return Array.from(
      values,
      (value, cell) =>
        (from === undefined || value >= from) &&
        (below === undefined || value < below) &&
        depths[cell] >= peel &&
        (!inSheet || inSheet.has(cell)),
    );
  }

  /** The same staging, with the cells that pass and the colours of the chosen measure. */
  staged(staging: Staging, filters: Filters): Staging {
    const isByQuality = staging.colour === "quality";
    return {
      ...staging,
      cut: this.rankedCell(filters) === undefined ? staging.cut : undefined,
      passing: this.passing(filters),
      colouring: isByQuality ? this.quality(filters.measure).colouring(this.scenery.cellOf) : undefined,
    };
  }

  private sheetText(slices: Int32Array): string {
    const { map, cellOf } = this.scenery;
    const kind = kindOf(map, slices, (dart) => this.sheetOf(dart) === this.sheetOf(slices[0]));
    const traits = Object.entries(SHEET_KINDS).flatMap(([name, text]) => (kind[name as keyof typeof kind] ? text : []));
    const size = new Set(slices.map((dart) => cellOf[dart])).size;
    return `It has ${counted(size, "cell")}, and ${listed(traits, "and") || "is regular"}.`;
  }

  private describeRanked(cell: number, { measure, rank }: Filters): Findings["ranked"] {
    const { scenery } = this;
    const { map, centres, roots } = scenery;
    const { values, ranking } = this.quality(measure);
    const reach = orbitOf(map, roots.items[cell], highestOrbit(map)).reduce(
      (most, dart) => Math.max(most, distance(map.point(dart), centres[cell])),
      0,
    );
    return {
      rank: Math.min(rank!, ranking.length - 1),
      value: values[cell],
      place: pointText(centres[cell].map((x) => +x.toPrecision(4))),
      centre: scenery.inScene(centres[cell]),
      radius: reach / scenery.radius,
    };
  }

  /** `model` is the triangles of a B-rep whose edges are wanted. */
  draw(given: Staging, filters: Filters, model?: GMap): Inspected {
    const { scenery } = this;
    const staging = this.staged(given, filters);
    const cell = this.rankedCell(filters);
    const slices = this.slicesOf(filters);
    const kept = scenery.keptBy(staging);
    return {
      ...buffersOf(scenery.scene(staging)),
      overlays: [
        ...(filters.singular ? this.singularities() : []),
        ...(model ? [obtain(this.modelEdges, model, () => modelEdgesOf(scenery, model))] : []),
        ...(cell === undefined ? [] : [neighboursOf(scenery, scenery.roots.items[cell])]),
      ],
      outline: filters.outline && staging.passing!.includes(false) ? this.outline() : undefined,
      findings: {
        histogram: this.quality(filters.measure).histogram,
        deepest: this.layers().deepest,
        sheets: this.sheets().length,
        sheetText: slices && this.sheetText(slices),
        shown: `${grouped(kept.filter(Boolean).length)} of ${counted(kept.length, "cell")}`,
        ranked: cell === undefined ? undefined : this.describeRanked(cell, filters),
      },
    };
  }
}

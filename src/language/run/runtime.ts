import { DipusError, type Warn } from "../../base/errors.js";
import { IntList } from "../../base/lists.js";
import { obtain } from "../../base/lookup.js";
import { type Attribute, type AttributeSpec, widthOf } from "../../gmap/attributes/attributes.js";
import { declare } from "../../gmap/attributes/data.js";
import { CellNumbers } from "../../gmap/attributes/numbers.js";
import { cells, countCells } from "../../gmap/cells.js";
import { compact } from "../../gmap/compaction.js";
import { type GMap, VOLUME } from "../../gmap/gmap.js";
import { LinkCondition } from "../../gmap/link-condition.js";
import { Measurer } from "../../gmap/measuring/measurer.js";
import { type Orbit, orbitOf } from "../../gmap/orbits.js";
import { cellsAt, regionOf, widened } from "../../gmap/regions.js";
import { CHORD, isOrbit, SHEET } from "../../gmap/sheets.js";
import { Trial } from "../../gmap/trial.js";
import type { Census } from "../../rewrite/local/census.js";
import { Queries } from "./queries.js";
import { Shapes } from "./shapes.js";

/** What compiled expressions see of a run. */
export class Runtime {
  map!: GMap;
  measurer!: Measurer;
  queries!: Queries;
  linkCondition!: LinkCondition;
  /** Set while a statement keeps count of the cells. */
  census: Census | undefined;
  /** While a sheet rule runs: its rewrite, and then each trial that is under way within that. */
  trials: Trial[] = [];
  /** The numbers of all variables, by slot. */
  readonly variables: Float64Array;
  /** Where an expression leaves its value. */
  readonly result = new Float64Array(widthOf("mat"));
  /** The cells of the loops under way, innermost last. */
  readonly stack = new IntList();
  readonly functions: (() => Float64Array)[] = [];
  readonly shapes = new Shapes();
  readonly numbers = new CellNumbers();
  /** The map's columns, in the order of `used`. */
  columns: Attribute[] = [];
  readonly used: AttributeSpec[] = [];
  /** How many cells the last editing statement changed. */
  changed = 0;
  /** How many rewrites the last sheet rule has tried in vain. */
  undone = 0;
  /** Goes up with each edit, and each new map. */
  edits = 0;
  /** How many statements are editing the map. Meanwhile the lists of cells may be out of date. */
  editing = 0;
  private readonly lists = new Map<Orbit, Int32Array>();

  constructor(slots: number) {
    this.variables = new Float64Array(slots);
  }

  /** Notes that the run needs an attribute, and returns its index in `columns`. */
  need(attribute: AttributeSpec): number {
    return this.used.includes(attribute) ? this.used.indexOf(attribute) : this.used.push(attribute) - 1;
  }

  /** Turns to a map, which gets the attributes that the compiled code needs. */
  use(map: GMap, warn: Warn = () => {}): void {
    this.map = map;
    this.measurer = new Measurer(map);
    this.linkCondition = new LinkCondition(map, this.measurer);
    this.columns = this.used.map((attribute) => declare(map, attribute, warn));
    // A stored map may bring an attribute with other rules for new cells. The first declaration of it has the say.
    for (const [k, column] of [...this.columns.entries()].reverse()) {
      const { initial, split } = this.used[k];
      if (column.spec.split !== split || column.spec.initial.join() !== initial.join())
        column.spec = { ...column.spec, initial, split };
    }
    this.numbers.use(map);
    this.stack.length = this.changed = 0;
    this.queries = new Queries(map, () => this.trials.length > 0);
    this.meshChanged();
  }

  /** After an edit that `keptLinks`, the lists of cells still hold. */
  meshChanged(keptLinks = false): void {
    this.cellsChanged(keptLinks);
    this.queries.forgetGroups();
    this.linkCondition.forget();
  }

  /** For an edit that leaves the list of groups as it is. */
  cellsChanged(keptLinks = false): void {
    if (!keptLinks && this.lists.size > 0) this.lists.clear();
    this.edits++;
    this.shapes.meshChanged();
    this.queries.forgetSheets();
  }

  /** Compacts the map if a good part of it is gone, which keeps that cost in proportion to the removals. */
  tidy(): void {
    if (this.map.removed <= this.map.size / 4) return;
    compact(this.map);
    this.meshChanged();
  }

  /** Stops the run from within an expression. */
  stop(cause: string): never {
    throw new DipusError("rules", cause);
  }

  /** A surface has no volumes and no chords. */
  has(orbit: Orbit): boolean {
    return this.map.dimension === 3 || (typeof orbit === "number" ? orbit !== VOLUME : !isOrbit(orbit, CHORD));
  }

  cells(orbit: Orbit): Int32Array {
    if (typeof orbit !== "number") return this.queries.all(isOrbit(orbit, CHORD) ? CHORD : SHEET);
    return this.has(orbit) ? cells(this.map, orbit) : new Int32Array(0);
  }

  /** The cells that have a vertex of a region: of a cell of type `from`, or without one of what the sheet rule has touched. */
  cellsNear(orbit: Orbit, rings: number, cell?: number, from?: Orbit): readonly number[] {
    const { map } = this;
    if (!(rings >= 0)) this.stop(`near takes a number of rings from 0, but has ${rings}`);
    const darts =
      cell === undefined
        ? this.trials.flatMap(({ touched }) => regionOf(map, touched.view()))
        : orbitOf(map, cell, from!);
    return this.has(orbit) ? cellsAt(map, widened(map, regionOf(map, darts), rings), orbit) : [];
  }

  /** The same at the start of a statement, where an earlier one may have listed them. The list must not be changed. */
  selectable(orbit: Orbit): Int32Array {
    return obtain(this.lists, orbit, () => this.cells(orbit));
  }

  /** The same for an expression, which may be evaluated during an edit. */
  listed(orbit: Orbit): Int32Array {
    return this.editing > 0 || typeof orbit !== "number" ? this.cells(orbit) : this.selectable(orbit);
  }

  count(orbit: Orbit): number {
    if (typeof orbit !== "number") return this.cells(orbit).length;
    return this.has(orbit) ? (this.census?.count(orbit) ?? countCells(this.map, orbit)) : 0;
  }
}

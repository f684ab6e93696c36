import { IntList } from "../../base/lists.js";
import { attach } from "../../gmap/attach.js";
import type { Attribute, AttributeSpec } from "../../gmap/attributes.js";
import { type GMap, VOLUME } from "../../gmap/gmap.js";
import { cells, countCells } from "../../gmap/cells.js";
import { Measurer } from "../../gmap/measurer.js";
import { Shapes } from "./shapes.js";

/** What compiled expressions see of a run. */
export class Runtime {
  map!: GMap;
  measurer!: Measurer;
  /** The numbers of all variables, by slot. */
  readonly variables: Float64Array;
  /** Where an expression leaves its value. */
  readonly result = new Float64Array(3);
  /** The cells of the loops under way, innermost last. */
  readonly stack = new IntList();
  readonly functions: ((...numbers: number[]) => Float64Array)[] = [];
  readonly shapes = new Shapes();
  /** The map's columns, in the order of `used`. */
  columns: Attribute[] = [];
  readonly used: AttributeSpec[] = [];
  /** How many cells the last editing statement changed. */
  changed = 0;

  constructor(slots: number) {
    this.variables = new Float64Array(slots);
  }

  /** Notes that the run needs an attribute, and returns its index in `columns`. */
  need(attribute: AttributeSpec): number {
    return this.used.includes(attribute) ? this.used.indexOf(attribute) : this.used.push(attribute) - 1;
  }

  /** Turns to a map, which gets the attributes that the compiled code needs. */
  use(map: GMap): void {
    this.map = map;
    this.measurer = new Measurer(map);
    this.columns = this.used.map((attribute) => attach(map, attribute));
    this.stack.length = this.changed = 0;
    this.shapes.meshChanged();
  }

  /** A surface has no volumes. */
  has(orbit: number): boolean {
    return orbit !== VOLUME || this.map.dimension === 3;
  }

  cells(orbit: number): Int32Array {
    return this.has(orbit) ? cells(this.map, orbit) : new Int32Array(0);
  }

  count(orbit: number): number {
    return this.has(orbit) ? countCells(this.map, orbit) : 0;
  }
}

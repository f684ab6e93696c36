// The cells of a case's map, and which of them it shares with the rest of the mesh.
import { obtain } from "../../../base/lookup.js";
import { cellOrbit, type GMap, VOLUME } from "../../../gmap/gmap.js";
import { forEachOrbit } from "../../../gmap/orbits.js";

interface Cells {
  /** The darts of each, lowest first. */
  all: Int32Array[];
  /** By dart: the place of its cell in `all`. */
  places: Int32Array;
}

const KNOWN = new WeakMap<GMap, Surroundings>();

export class Surroundings {
  readonly dimension: 2 | 3;
  /** The type of the cells that lie between two highest ones. */
  readonly facet: number;
  private readonly byOrbit = new Map<number, Cells>();

  private constructor(readonly map: GMap) {
    this.dimension = map.dimension;
    this.facet = cellOrbit(map.dimension - 1);
  }

  /** The map's links may not change afterwards. */
  static of(map: GMap): Surroundings {
    return obtain(KNOWN, map, () => new Surroundings(map));
  }

  private cellsOf(orbit: number): Cells {
    return obtain(this.byOrbit, orbit, () => {
      const cells: Cells = { all: [], places: new Int32Array(this.map.size) };
      forEachOrbit(this.map, orbit, (darts) => {
        for (const dart of darts.view()) cells.places[dart] = cells.all.length;
        cells.all.push(darts.view().slice());
      });
      return cells;
    });
  }

  /** The lowest dart of each cell that holds an attribute on that orbit type. */
  holders(orbit: number): number[] {
    return this.cellsOf(orbit).all.map(([lowest]) => lowest);
  }

  /** The same for a selection, which finds no volumes on a surface. */
  cells(orbit: number): number[] {
    return this.has(orbit) ? this.holders(orbit) : [];
  }

  has(orbit: number): boolean {
    return this.dimension === 3 || orbit !== VOLUME;
  }

  darts(dart: number, orbit: number): Int32Array {
    const { all, places } = this.cellsOf(orbit);
    return all[places[dart]];
  }

  lowest(dart: number, orbit: number): number {
    return this.darts(dart, orbit)[0];
  }

  /** One of a cell's darts in each cell of type `kind` that it touches. */
  incident(dart: number, orbit: number, kind: number): number[] {
    const { places } = this.cellsOf(kind);
    const met = new Set<number>();
    return [...this.darts(dart, orbit)].filter((each) => !met.has(places[each]) && met.add(places[each]));
  }

  /** Whether the case ends at a dart. A neighbour may lie beyond it, or nothing. */
  isOuter(dart: number): boolean {
    return this.map.alpha(this.dimension, dart) === dart;
  }

  /** Whether a neighbour may have some of a cell's darts. */
  isShared(dart: number, orbit: number): boolean {
    return ((orbit >> this.dimension) & 1) === 1 && this.darts(dart, orbit).some((each) => this.isOuter(each));
  }

  /** Whether all the labels of one orbit type are in another, but for 3 on a surface, which leads nowhere. */
  isWithin(labels: number, orbit: number): boolean {
    return (labels & ~orbit & ((2 << this.dimension) - 1)) === 0;
  }
}

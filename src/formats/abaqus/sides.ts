// Finds the elements that have some edges or faces as their sides.
import { nodesOf } from "../../mesh/point-lists.js";
import { WoundLists } from "../../mesh/windings.js";
import { SIDES } from "./elements.js";
import type { Listing } from "./listing.js";

export interface Side {
  /** The element's row among those of the next dimension. */
  row: number;
  /** From 0. */
  side: number;
}

export class SideFinder {
  /** By the dimension of the lower cells, and then by their row: the side that is wound as it is, and one that is wound against it. */
  private readonly found: (Side | undefined)[][][] = [];

  constructor(private readonly listing: Listing) {}

  private search(dimension: number): (Side | undefined)[][] {
    const { mesh, elements } = this.listing;
    const wound = new WoundLists(mesh.lower[dimension]);
    const found = Array.from({ length: mesh.lower[dimension].offsets.length - 1 }, (): (Side | undefined)[] => []);
    const isNear = new Uint8Array(mesh.points.length / 3);
    for (const point of mesh.lower[dimension].nodes) isNear[point] = 1;
    const higher = elements[dimension + 1];
    const points = new Int32Array(4);
    higher.types.forEach((type, row) => {
      const corners = nodesOf(higher, row);
      SIDES[type?.shape ?? -1]?.forEach((nodes, side) => {
        let count = 0;
        for (const node of nodes) {
          if (!isNear[(points[count] = corners[node])]) return;
          if (points.indexOf(corners[node]) === count) count++;
        }
        for (const way of count > dimension ? [0, 1] : []) {
          const lower = wound.find(points, count, way === 1);
          if (lower >= 0) found[lower][way] ??= { row, side };
        }
      });
    });
    return found;
  }

  /**
   * The side that a lower cell looks out of. On the boundary that is the only one, whichever way it is wound. A load belongs on
   * the solid, so a cohesive cell's side serves only where there is no other; in a group that `isSided` it then has none.
   */
  at(dimension: number, row: number, isSided: boolean): Side | undefined {
    const { mesh } = this.listing;
    const [own, other] = (this.found[dimension] ??= this.search(dimension))[row];
    const isFlat = (side?: Side): boolean =>
      !!side && dimension + 1 === mesh.dimension && !!mesh.cohesive?.has(side.row);
    if (isFlat(own) && other && !isFlat(other)) return isSided ? undefined : other;
    return own ?? other;
  }
}

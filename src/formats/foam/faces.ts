// A mesh as OpenFOAM sees it: faces, each with the cell that it points out of and the one that it points into.
// A *side* is twice the number of a face, plus 1 if it is seen from its neighbour, as the far side of a baffle is.
import { IntList } from "../../base/lists.js";
import { pointText } from "../../base/words.js";
import { vecAt } from "../../geometry/vector.js";
import type { GroupLabel, IndexedMesh } from "../../mesh/indexed-mesh.js";
import { nodesOf, type PointLists, PointSets } from "../../mesh/point-lists.js";
import { woundAlike } from "../../mesh/windings.js";
import { forEachFacet } from "../writing/facets.js";
import type { Target } from "../writing/target.js";

export interface LaidPatch extends Pick<GroupLabel, "name" | "patch" | "settings"> {
  sides: Int32Array;
}

export class FoamFaces {
  readonly lists: PointLists;
  /** By face. One on the boundary has the neighbour -1. */
  readonly owners: Int32Array;
  readonly neighbours: Int32Array;
  private readonly known = new PointSets();

  constructor(
    private readonly mesh: IndexedMesh,
    target: Target,
  ) {
    const owners = new IntList();
    const neighbours = new IntList();
    forEachFacet(mesh, ({ items, length }, cell) => {
      const face = this.known.add(items, length);
      if (face === owners.length) {
        owners.push(cell);
        neighbours.push(-1);
      } else if (neighbours.items[face] < 0 && owners.items[face] !== cell) neighbours.items[face] = cell;
      else
        target.fail(
          `a face must have one cell on each side at most, unlike that at ${pointText(vecAt(mesh.points, items[0]))}`,
        );
    });
    this.owners = owners.view();
    this.neighbours = neighbours.view();
    this.lists = this.known.lists;
  }

  /** The side that is wound as some points are, or -1. On the boundary it may be the one that has no cell. */
  sideWith(points: Int32Array): number {
    const face = this.known.find(points);
    return face < 0 ? -1 : 2 * face + Number(!woundAlike(nodesOf(this.lists, face), points));
  }

  /** That of one of the mesh's lower cells. */
  sideOfRow(row: number): number {
    return this.sideWith(nodesOf(this.mesh.lower[2], row));
  }

  /** The side itself if it has a cell, and otherwise the other. */
  outer(side: number): number {
    return this.neighbours[side >> 1] < 0 ? side & ~1 : side;
  }

  cellOf(side: number): number {
    return (side & 1 ? this.neighbours : this.owners)[side >> 1];
  }

  pointsOf(side: number): Int32Array {
    const points = nodesOf(this.lists, side >> 1);
    return side & 1 ? points.toReversed() : points;
  }
}

// The nodes of second-order cells that are not corners. Each is known by the corners that it lies between: the two of an
// edge, the four of a quad or the eight of a hexahedron. So it does not matter in which order a format lists them.
import { IntList } from "../../base/lists.js";
import { nodesOf, PointSets } from "../point-lists.js";

/** For each node of a cell after its corners: the corners that it lies between. */
export type NodeOrder = readonly (readonly number[])[];

/** From text such as "01 12 20". */
export function nodeOrder(text: string): NodeOrder {
  return text.split(" ").map((corners) => [...corners].map(Number));
}

export class MidNodes {
  private readonly spans = new PointSets();
  private readonly pointList = new IntList();
  private readonly corners = new Int32Array(8);
  /** Whether quads and hexahedra have nodes at their centres too. */
  isComplete = false;

  get length(): number {
    return this.pointList.length;
  }

  /** The point of each node, in the order that they were added in. */
  get points(): Int32Array {
    return this.pointList.view();
  }

  cornersOf(node: number): Int32Array {
    return nodesOf(this.spans.lists, node);
  }

  /** The place in `points` of the node between the first `count` of some points, or -1. */
  placeOf(corners: ArrayLike<number>, count = corners.length): number {
    return this.spans.find(corners, count);
  }

  /** Returns the point of that node, which is another if it had one already. */
  add(corners: ArrayLike<number>, count: number, point: number): number {
    const node = this.spans.add(corners, count);
    if (node === this.pointList.length) this.pointList.push(point);
    this.isComplete ||= count > 2;
    return this.pointList.items[node];
  }

  /** Puts the distinct points among some of a cell's `nodes` in `corners`, and returns how many they are. */
  private gather(nodes: ArrayLike<number>, between: readonly number[]): number {
    const { corners } = this;
    let count = 0;
    for (let k = 0; k < between.length; k++) {
      corners[count] = nodes[between[k]];
      if (corners.indexOf(corners[count]) === count) count++;
    }
    return count;
  }

  /** The point of the node between some of a cell's corners, or -1. An edge that is closed up has its one corner there. */
  between(nodes: ArrayLike<number>, between: readonly number[]): number {
    const count = this.gather(nodes, between);
    const node = count === 1 ? -1 : this.spans.find(this.corners, count);
    return count === 1 ? this.corners[0] : node < 0 ? -1 : this.pointList.items[node];
  }

  /**
   * Adds those of a cell, whose `nodes` are its `corners` and then the others in some order. Returns how many it could not
   * keep, since another cell has a different node there, or since the cell repeats corners.
   */
  addAll(nodes: ArrayLike<number>, corners: number, order: NodeOrder): number {
    let lost = 0;
    for (let k = 0; k < order.length; k++) {
      const point = nodes[corners + k];
      const count = this.gather(nodes, order[k]);
      const kept = count === order[k].length ? this.add(this.corners, count, point) : this.corners[0];
      lost += Number(kept !== point);
    }
    return lost;
  }
}

import type { Vec } from "./vector.js";

const LEAF_SIZE = 4;
/** Below this depth nodes are halved by count, so that no input makes the tree deep. */
const SPATIAL_DEPTH = 48;

/**
 * A bounding-volume tree over numbered items. A box is six numbers: its lowest corner, then its highest. Nodes are
 * stored depth first, so a node's first child follows it, and skipping to `after` leaves out all that is under it.
 */
export class BoxTree {
  private readonly boxes: Float64Array;
  private readonly after: Int32Array;
  /** A leaf holds `items` from its `first` up to that of the next node. */
  private readonly first: Int32Array;
  private readonly items: Int32Array;
  private nodes = 0;

  constructor(private readonly itemBoxes: Float64Array) {
    const count = itemBoxes.length / 6;
    this.items = new Int32Array(count).map((_, item) => item);
    this.boxes = new Float64Array(12 * count);
    this.after = new Int32Array(2 * count);
    this.first = new Int32Array(2 * count + 1);
    if (count > 0) this.build(0, count, 0);
    this.first[this.nodes] = count;
  }

  private build(from: number, to: number, depth: number): void {
    const { boxes, items, itemBoxes } = this;
    const node = this.nodes++;
    this.first[node] = from;
    let axis = 0;
    let width = 0;
    let middle = 0;
    for (let c = 0; c < 3; c++) {
      let low = Infinity;
      let high = -Infinity;
      let lowCentre = Infinity;
      let highCentre = -Infinity;
      for (let k = from; k < to; k++) {
        const at = 6 * items[k] + c;
        low = Math.min(low, itemBoxes[at]);
        high = Math.max(high, itemBoxes[at + 3]);
        lowCentre = Math.min(lowCentre, itemBoxes[at] + itemBoxes[at + 3]);
        highCentre = Math.max(highCentre, itemBoxes[at] + itemBoxes[at + 3]);
      }
      boxes[6 * node + c] = low;
      boxes[6 * node + c + 3] = high;
      if (highCentre - lowCentre > width)
        [axis, width, middle] = [c, highCentre - lowCentre, (lowCentre + highCentre) / 2];
    }
    if (to - from > LEAF_SIZE) {
      let cut = from;
      for (let k = from; k < to; k++) {
        const item = items[k];
        if (itemBoxes[6 * item + axis] + itemBoxes[6 * item + axis + 3] >= middle) continue;
        items[k] = items[cut];
        items[cut++] = item;
      }
      if (cut === from || cut === to || depth > SPATIAL_DEPTH) cut = (from + to) >> 1;
      this.build(from, cut, depth + 1);
      this.build(cut, to, depth + 1);
    }
    this.after[node] = this.nodes;
  }

  /** Whether `test` holds for some item whose box touches the one given. It stops at the first. */
  some(low: Vec, high: Vec, test: (item: number) => boolean): boolean {
    return this.search((boxes, at) => touches(boxes, at, low, high), test);
  }

  /** Visits the items whose boxes a ray passes within a margin of. */
  along(origin: Vec, direction: Vec, margin: number, visit: (item: number) => void): void {
    const passes = (boxes: Float64Array, at: number): boolean => {
      let enters = 0;
      let leaves = Infinity;
      for (let c = 0; c < 3; c++) {
        const low = boxes[at + c] - margin - origin[c];
        const high = boxes[at + c + 3] + margin - origin[c];
        if (direction[c] === 0 && (low > 0 || high < 0)) return false;
        if (direction[c] === 0) continue;
        enters = Math.max(enters, Math.min(low / direction[c], high / direction[c]));
        leaves = Math.min(leaves, Math.max(low / direction[c], high / direction[c]));
      }
      return enters <= leaves;
    };
    this.search(passes, (item) => {
      visit(item);
      return false;
    });
  }

  private search(reaches: (boxes: Float64Array, at: number) => boolean, test: (item: number) => boolean): boolean {
    const { boxes, after, first, items, itemBoxes } = this;
    for (let node = 0; node < this.nodes;) {
      if (!reaches(boxes, 6 * node)) {
        node = after[node];
        continue;
      }
      // Only a leaf has items between its first and the next node's.
      for (let k = first[node++]; k < first[node]; k++) {
        if (reaches(itemBoxes, 6 * items[k]) && test(items[k])) return true;
      }
    }
    return false;
  }

  /** The item at the least squared distance from a point, as `measure` gives it; -1 if there is none. */
  nearest(point: Vec, measure: (item: number) => number): number {
    const { boxes, after, first, items, itemBoxes } = this;
    let best = -1;
    let least = Infinity;
    const visit = (node: number): void => {
      for (let k = first[node]; k < first[node + 1]; k++) {
        const squared = squaredGap(itemBoxes, 6 * items[k], point) < least ? measure(items[k]) : Infinity;
        if (squared < least) [best, least] = [items[k], squared];
      }
      if (after[node] === node + 1) return;
      const left = node + 1;
      const right = after[node + 1];
      const toLeft = squaredGap(boxes, 6 * left, point);
      const toRight = squaredGap(boxes, 6 * right, point);
      if (Math.min(toLeft, toRight) < least) visit(toLeft <= toRight ? left : right);
      if (Math.max(toLeft, toRight) < least) visit(toLeft <= toRight ? right : left);
    };
    if (this.nodes > 0) visit(0);
    return best;
  }
}

function touches(boxes: Float64Array, at: number, low: Vec, high: Vec): boolean {
  for (let c = 0; c < 3; c++) if (boxes[at + c] > high[c] || boxes[at + c + 3] < low[c]) return false;
  return true;
}

function squaredGap(boxes: Float64Array, at: number, point: Vec): number {
  let sum = 0;
  for (let c = 0; c < 3; c++) sum += Math.max(boxes[at + c] - point[c], point[c] - boxes[at + c + 3], 0) ** 2;
  return sum;
}

import type { IntList } from "../base/lists.js";
import { partitionBelow } from "./halving.js";
import type { Vec } from "./vector.js";

/** So few boxes are tested faster one by one than through another level. */
const LEAF_SIZE = 4;
/** Below this depth nodes are halved by count, so that no input makes the tree deep. */
const SPATIAL_DEPTH = 48;
const MOST_DEPTH = SPATIAL_DEPTH + 34;

/**
 * A bounding-volume tree over numbered items. A box is six numbers: its lowest corner, then its highest. Nodes are
 * stored depth first, so a node's first child follows it, and skipping to `after` leaves out all that is under it.
 */
export class BoxTree {
  private readonly boxes: Float64Array;
  private readonly after: Int32Array;
  /** A leaf holds `items` from its `first` up to that of the next node. */
  readonly first: Int32Array;
  readonly items: Int32Array;
  private nodes = 0;
  /** For `nextLeaf`: the point, and the nodes that are yet to be visited with their squared distances from it. */
  private readonly point = new Float64Array(3);
  private readonly waiting = new Int32Array(MOST_DEPTH);
  private readonly gaps = new Float64Array(MOST_DEPTH);
  private depth = 0;
  /** For `nextItem`: what is left of the last leaf. */
  private item = 0;
  private leafEnd = 0;
  private readonly bound = new Float64Array(4);

  constructor(private itemBoxes: Float64Array) {
    const count = itemBoxes.length / 6;
    this.items = new Int32Array(count);
    this.boxes = new Float64Array(12 * count);
    this.after = new Int32Array(2 * count);
    this.first = new Int32Array(2 * count + 1);
    // Twice the centres of the boxes. They are kept in the order of the items, so that they are read in order.
    const centres = new Float64Array(3 * count);
    for (let item = 0; item < count; item++) {
      this.items[item] = item;
      for (let c = 0; c < 3; c++) centres[3 * item + c] = itemBoxes[6 * item + c] + itemBoxes[6 * item + c + 3];
    }
    if (count > 0) this.build(centres, 0, count, 0);
    this.first[this.nodes] = count;
  }

  private build(centres: Float64Array, from: number, to: number, depth: number): void {
    const { boxes, items, itemBoxes } = this;
    const node = this.nodes++;
    this.first[node] = from;
    boxes.fill(Infinity, 6 * node, 6 * node + 3).fill(-Infinity, 6 * node + 3, 6 * node + 6);
    if (to - from > LEAF_SIZE) {
      let cut = this.divide(centres, from, to);
      if (cut === from || cut === to || depth > SPATIAL_DEPTH) cut = (from + to) >> 1;
      this.build(centres, from, cut, depth + 1);
      this.build(centres, cut, to, depth + 1);
      widen(boxes, 6 * node, boxes, 6 * (node + 1));
      widen(boxes, 6 * node, boxes, 6 * this.after[node + 1]);
    } else for (let k = from; k < to; k++) widen(boxes, 6 * node, itemBoxes, 6 * items[k]);
    this.after[node] = this.nodes;
  }

  /** Puts the items first whose centres lie in the lower half of their widest spread, and returns where the others start. */
  private divide(centres: Float64Array, from: number, to: number): number {
    let axis = 0;
    let width = 0;
    let middle = 0;
    for (let c = 0; c < 3; c++) {
      findSpread(centres, 3 * from + c, 3 * to, SPREAD);
      if (!(SPREAD[1] - SPREAD[0] > width)) continue;
      axis = c;
      width = SPREAD[1] - SPREAD[0];
      middle = (SPREAD[0] + SPREAD[1]) / 2;
    }
    return partitionBelow(centres, this.items, from, to, axis, middle);
  }

  /** Whether `test` holds for some item whose box touches the one given. It stops at the first. */
  some(low: Vec, high: Vec, test: (item: number) => boolean): boolean {
    const { boxes, after, first, items, itemBoxes, nodes } = this;
    const x0 = low[0],
      y0 = low[1],
      z0 = low[2],
      x1 = high[0],
      y1 = high[1],
      z1 = high[2];
    for (let node = 0; node < nodes;) {
      let at = 6 * node;
      if (
        boxes[at + 1] > y1 ||
        boxes[at + 4] < y0 ||
        boxes[at + 2] > z1 ||
        boxes[at + 5] < z0 ||
        boxes[at] > x1 ||
        boxes[at + 3] < x0
      ) {
        node = after[node];
        continue;
      }
      for (let k = first[node++]; k < first[node]; k++) {
        at = 6 * items[k];
        if (itemBoxes[at + 1] > y1 || itemBoxes[at + 4] < y0 || itemBoxes[at + 2] > z1 || itemBoxes[at + 5] < z0)
          continue;
        if (!(itemBoxes[at] > x1 || itemBoxes[at + 3] < x0) && test(items[k])) return true;
      }
    }
    return false;
  }

  /** Fills `found` with the items whose boxes touch the one given. */
  touching(low: Vec, high: Vec, found: IntList): IntList {
    touched = found.emptied();
    this.some(low, high, addTouched);
    return found;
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

  /** Frees the items' own boxes, which take more room than the tree. Only `nextLeaf` may be used afterwards. */
  leavesOnly(): this {
    this.itemBoxes = new Float64Array(0);
    return this;
  }

  /** Begins a search for the leaves near a point. The tree has one such search at a time. */
  startNear(point: Vec): void {
    for (let c = 0; c < 3; c++) this.point[c] = point[c];
    this.waiting[0] = this.gaps[0] = 0;
    this.depth = Math.min(1, this.nodes);
    this.item = this.leafEnd = 0;
  }

  /** The next leaf, the nearer child first, whose squared distance is less than `bound[3]`; or -1. */
  nextLeaf(bound: Float64Array): number {
    const { boxes, after, waiting, gaps, point } = this;
    const least = bound[3];
    let { depth } = this;
    while (depth > 0) {
      if (!(gaps[--depth] < least)) continue;
      for (let node = waiting[depth]; node >= 0;) {
        const left = node + 1;
        if (after[node] === left) {
          this.depth = depth;
          return node;
        }
        const right = after[left];
        const toLeft = squaredGap(boxes, 6 * left, point)[0];
        const toRight = squaredGap(boxes, 6 * right, point)[0];
        const isLeft = toLeft <= toRight;
        waiting[depth] = isLeft ? right : left;
        gaps[depth++] = isLeft ? toRight : toLeft;
        node = (isLeft ? toLeft : toRight) < least ? (isLeft ? left : right) : -1;
      }
    }
    this.depth = 0;
    return -1;
  }

  /** The next item, leaf by leaf as those come, whose box's squared distance is less than `bound[3]`; or -1. */
  nextItem(bound: Float64Array): number {
    const { first, items, itemBoxes, point } = this;
    for (;;) {
      while (this.item < this.leafEnd) {
        const at = 6 * items[this.item++];
        if (squaredGap(itemBoxes, at, point)[0] < bound[3]) return items[this.item - 1];
      }
      const leaf = this.nextLeaf(bound);
      if (leaf < 0) return -1;
      this.item = first[leaf];
      this.leafEnd = first[leaf + 1];
    }
  }

  /** The item at the least squared distance from a point, as `measure` gives it; -1 if there is none. That may not search this tree. */
  nearest(point: Vec, measure: (item: number) => number): number {
    const { bound } = this;
    let best = -1;
    bound[3] = Infinity;
    this.startNear(point);
    for (let item = this.nextItem(bound); item >= 0; item = this.nextItem(bound)) {
      const squared = measure(item);
      if (!(squared < bound[3])) continue;
      best = item;
      bound[3] = squared;
    }
    return best;
  }
}

/** The list that `touching` is filling. A closure over it would have to be allocated. */
let touched: IntList;

function addTouched(item: number): boolean {
  touched.push(item);
  return false;
}

const SPREAD = new Float64Array(2);

/** Puts the least and the greatest of every third number in `spread`. */
function findSpread(numbers: Float64Array, from: number, to: number, spread: Float64Array): void {
  spread[0] = Infinity;
  spread[1] = -Infinity;
  for (let at = from; at < to; at += 3) {
    if (numbers[at] < spread[0]) spread[0] = numbers[at];
    if (numbers[at] > spread[1]) spread[1] = numbers[at];
  }
}

function widen(boxes: Float64Array, at: number, others: Float64Array, from: number): void {
  for (let c = 0; c < 3; c++) {
    boxes[at + c] = Math.min(boxes[at + c], others[from + c]);
    boxes[at + c + 3] = Math.max(boxes[at + c + 3], others[from + c + 3]);
  }
}

const GAP = new Float64Array(1);

/**
 * The square of how far a point lies outside a box. It is in an array, since V8 allocates for a real that a call returns. Sums of
 * absolute values need no branch, which could not be foreseen.
 */
function squaredGap(boxes: Float64Array, at: number, point: Float64Array): Float64Array {
  const belowX = boxes[at] - point[0];
  const belowY = boxes[at + 1] - point[1];
  const belowZ = boxes[at + 2] - point[2];
  const aboveX = point[0] - boxes[at + 3];
  const aboveY = point[1] - boxes[at + 4];
  const aboveZ = point[2] - boxes[at + 5];
  const x = (belowX + Math.abs(belowX) + (aboveX + Math.abs(aboveX))) / 2;
  const y = (belowY + Math.abs(belowY) + (aboveY + Math.abs(aboveY))) / 2;
  const z = (belowZ + Math.abs(belowZ) + (aboveZ + Math.abs(aboveZ))) / 2;
  GAP[0] = x * x + y * y + z * z;
  return GAP;
}

import { IntList, range } from "../base/lists.js";
import type { IndexedMesh } from "./indexed-mesh.js";
import { CellType } from "./reference-cells.js";

/** The cells of an indexed mesh in the making. */
export class CellList {
  private readonly types = new IntList();
  private readonly ends = new IntList();
  private readonly nodes = new IntList();

  constructor(readonly dimension: 2 | 3) {
    this.ends.push(0);
  }

  get length(): number {
    return this.types.length;
  }

  /** Makes room for so many more cells, of so many nodes each. */
  reserve(cells: number, nodes: number): void {
    for (const list of [this.types, this.ends]) list.reserve(Math.ceil(cells));
    this.nodes.reserve(Math.ceil(cells) * nodes);
  }

  /** Keeps its nodes in this array from now on, while they fit. */
  moveNodesTo(items: Int32Array): void {
    const { length } = this.nodes;
    if (items.length < length) return;
    items.set(this.nodes.view());
    this.nodes.items = items;
  }

  add(type: number, nodes: ArrayLike<number>, count = nodes.length): void {
    this.nodes.reserve(count);
    const { items, length } = this.nodes;
    for (let k = 0; k < count; k++) items[length + k] = nodes[k];
    this.nodes.length += count;
    this.types.push(type);
    this.ends.push(this.nodes.length);
  }

  /** Adds cells of `count` nodes each. */
  addAll(type: number, count: number, nodes: Int32Array): void {
    const { ends } = this;
    for (let end = this.nodes.length + count, last = this.nodes.length + nodes.length; end <= last; end += count)
      ends.push(end);
    this.types.pushCopies(type, nodes.length / count);
    this.nodes.pushArray(nodes);
  }

  nodesOf(cell: number): Int32Array {
    return this.nodes.items.subarray(this.ends.items[cell], this.ends.items[cell + 1]);
  }

  typeOf(cell: number): number {
    return this.types.items[cell];
  }

  replacePoints(others: Int32Array): void {
    for (let cell = 0; cell < this.length; cell++) {
      const nodes = this.nodesOf(cell);
      // Each face of a polyhedron starts with its size.
      let face = this.typeOf(cell) === CellType.polyhedron ? 0 : -1;
      for (let k = 0; k < nodes.length; k++) {
        if (k === face) face += nodes[k] + 1;
        else nodes[k] = others[nodes[k]];
      }
    }
  }

  toMesh(points: Float64Array): IndexedMesh {
    const types = new Uint8Array(this.types.view());
    const offsets = this.ends.view();
    const nodes = this.nodes.view();
    const lower = range(this.dimension).map(() => ({ offsets: new Int32Array(1), nodes: new Int32Array(0) }));
    const carried = { pointData: [], cellData: [], groups: [], lower };
    return { dimension: this.dimension, points, types, offsets, nodes, ...carried };
  }
}

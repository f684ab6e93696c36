import { IntList } from "../../base/lists.js";
import { COMPONENT, type GMap, SEEN } from "../../gmap/gmap.js";
import { along, OUTSIDE, positionOf, reach, type Scheme } from "./scheme.js";

/** The darts of a hook's orbit, grouped by the links at some of its positions. */
export interface Partition {
  /** The first x of each group, and the group of each x. */
  firsts: IntList;
  groupOf: IntList;
}

/** Finds a scheme's left side in a map, and holds the last match. */
export class Match {
  /** How many darts the hook's orbit has. They are numbered x from 0, which is the dart that it was matched at. */
  size = 0;
  /** Dart (node, x) is at `node * size + x`. */
  readonly darts = new IntList();
  /** The neighbour of x by the link at position p is at `x * orbit.length + p`. */
  readonly steps = new IntList();
  private readonly arcs: { node: number; from: number; label: number }[];
  private readonly matched: number[];
  private readonly partitions: Partition[] = [];
  private partitioned = 0;
  private readonly pending = new IntList();

  constructor(
    readonly map: GMap,
    readonly scheme: Scheme,
  ) {
    this.arcs = scheme.hooks.flatMap((hook) => reach(scheme.left, hook, COMPONENT).slice(1));
    this.matched = [...scheme.left.keys()].filter((node) => scheme.left[node]);
  }

  dart(node: number, x: number): number {
    return this.darts.items[node * this.size + x];
  }

  /** Whether the left side is found with its hooks at these darts: all its links are there, on distinct darts. */
  at(hookDarts: ArrayLike<number>): boolean {
    const { map, scheme } = this;
    this.numberOrbit(hookDarts[0]);
    const { size } = this;
    const darts = this.darts.items;
    for (let h = 1; h < scheme.hooks.length; h++) this.copyOrbit(scheme.hooks[h], hookDarts[h]);
    for (const { node, from, label } of this.arcs) {
      for (let x = 0; x < size; x++) darts[node * size + x] = map.alpha(label, darts[from * size + x]);
    }
    return this.linksHold() && this.distinct();
  }

  private numberOrbit(root: number): void {
    const { map, pending, steps } = this;
    const { orbit, hooks, names } = this.scheme;
    const numbers = map.scratch();
    this.partitioned = pending.length = steps.length = 0;
    if (hooks.length > 0) {
      pending.push(root);
      numbers[root] = 1;
    }
    for (let x = 0; x < pending.length; x++) {
      for (let p = 0; p < orbit.length; p++) {
        const other = map.alpha(orbit[p], pending.items[x]);
        if (numbers[other] === 0) {
          pending.push(other);
          numbers[other] = pending.length;
        }
        steps.push(numbers[other] - 1);
      }
    }
    const size = (this.size = Math.max(1, pending.length));
    const darts = this.darts.reset(size * names.length);
    for (let x = 0; x < pending.length; x++) {
      darts[hooks[0] * size + x] = pending.items[x];
      numbers[pending.items[x]] = 0;
    }
  }

  /** Lays a further hook's orbit out like the first's. `linksHold` then tells whether it really is alike. */
  private copyOrbit(hook: number, root: number): void {
    const { map, size } = this;
    const arity = this.scheme.orbit.length;
    const wiring = this.scheme.left[hook]!;
    const darts = this.darts.items;
    darts[hook * size] = root;
    for (let x = 0, reached = 1; x < size; x++) {
      for (let p = 0; p < arity; p++) {
        if (this.steps.items[x * arity + p] !== reached) continue;
        darts[hook * size + reached++] = map.alpha(wiring.indexOf(along(p)), darts[hook * size + x]);
      }
    }
  }

  /** The dart that a link of a node's wiring leads to from (node, x). */
  follow(node: number, link: number, x: number): number {
    return link >= 0
      ? this.dart(link, x)
      : this.dart(node, this.steps.items[x * this.scheme.orbit.length + positionOf(link)]);
  }

  private linksHold(): boolean {
    const { map, size } = this;
    for (const node of this.matched) {
      for (let label = 0; label < 4; label++) {
        const link = this.scheme.left[node]![label];
        if (link === OUTSIDE) continue;
        for (let x = 0; x < size; x++)
          if (map.alpha(label, this.dart(node, x)) !== this.follow(node, link, x)) return false;
      }
    }
    return true;
  }

  private distinct(): boolean {
    const { flags } = this.map;
    let seen = 0;
    if (this.matched.length < 2) return true;
    for (const node of this.matched) {
      for (let x = 0; x < this.size; x++) {
        seen |= flags[this.dart(node, x)];
        flags[this.dart(node, x)] |= SEEN;
      }
    }
    for (const node of this.matched) for (let x = 0; x < this.size; x++) flags[this.dart(node, x)] &= ~SEEN;
    return (seen & SEEN) === 0;
  }

  /** Groups the hook's orbit by the links at `positions`, a set of bits. */
  partition(positions: number): Partition {
    const partition = (this.partitions[positions] ??= { firsts: new IntList(), groupOf: new IntList() });
    if ((this.partitioned >> positions) & 1) return partition;
    this.partitioned |= 1 << positions;
    const { pending, size } = this;
    const arity = this.scheme.orbit.length;
    const groupOf = partition.groupOf.reset(size).fill(-1, 0, size);
    partition.firsts.length = 0;
    for (let first = 0; first < size; first++) {
      if (groupOf[first] >= 0) continue;
      const group = (groupOf[first] = partition.firsts.length);
      partition.firsts.push(first);
      pending.length = 0;
      pending.push(first);
      while (pending.length > 0) {
        const x = pending.items[--pending.length];
        for (let p = 0; p < arity; p++) {
          const y = this.steps.items[x * arity + p];
          if (!((positions >> p) & 1) || groupOf[y] >= 0) continue;
          groupOf[y] = group;
          pending.push(y);
        }
      }
    }
    return partition;
  }
}

import { IntList, range } from "../../base/lists.js";
import type { Layer } from "../../gmap/attributes/attributes.js";
import { cells } from "../../gmap/cells.js";
import { COMPONENT, type GMap, SEEN } from "../../gmap/gmap.js";
import { follow, type Word } from "../../gmap/orbits.js";
import { type Numbering, OrbitGroups } from "./orbit-groups.js";
import { FOUND, type OrbitShape, type OrbitShapes, OTHER_SHAPE, shapesOf } from "./orbit-shapes.js";
import {
  FIRST_WORD,
  hookEntries,
  outerLabel,
  OUTSIDE,
  positionOf,
  reach,
  rowsOf,
  type Scheme,
  stepsPerDart,
} from "./scheme.js";

/** An orbit of so many darts is numbered in the map's order, but for its root. A shorter one stays in the cache in any order. */
const LONG_ORBIT = 2 ** 13;

/** Finds a scheme's left side in a map, and holds the last match. */
export class Match {
  /** How many darts the hook's orbit has. They are numbered x from 0, which is the dart that it was matched at. */
  size = 0;
  /** Whether the orbit is all the map, and x the dart itself. The steps are then the map's own links, and change with it. */
  isWhole = false;
  /** Of the matched nodes: dart (node, x) is at `row * size + x`. */
  readonly darts = new IntList();
  /** The first of the darts that are created, which lie x by x. */
  base = 0;
  /** As the links of a map: the neighbour of x by the hook's link i is `x + steps[width * x + i]`. */
  steps: Int32Array = new Int32Array(0);
  /** 4, and one more for each word of the hook. */
  private readonly width: number;
  /** The list of each hook. */
  private readonly entries: Word[][];
  readonly created: number;
  private readonly rows: number[];
  private readonly ownSteps = new IntList();
  private readonly arcs: { node: number; from: number; label: number }[];
  private readonly matched: number[];
  /** By row: whether its node may be absent. */
  private readonly mayLack: boolean[];
  /** By a set of positions. */
  private readonly groupings: OrbitGroups[] = [];
  /** Counts the orbits that have been laid out. */
  private serial = 0;
  private readonly root = new Int32Array(1);
  private readonly pending = new IntList();
  private readonly shapes: OrbitShapes;
  /** That of the hook's orbit, if it is small. */
  shape: OrbitShape | undefined;
  /** The link that leads to the nodes which may be absent. */
  readonly outer: number;
  /** Whether some dart is absent. The dart that it would hang on then stands in its place. */
  lacksSome = false;

  constructor(
    readonly map: GMap,
    readonly scheme: Scheme,
  ) {
    this.arcs = scheme.hooks.flatMap((hook) => reach(scheme.left, hook, COMPONENT).slice(1));
    this.matched = [...scheme.left.keys()].filter((node) => scheme.left[node]);
    this.mayLack = this.matched.map((node) => scheme.optional.includes(node));
    this.rows = rowsOf(scheme);
    this.width = stepsPerDart(scheme);
    this.entries = scheme.hooks.map((hook) => hookEntries(scheme, hook));
    this.shapes = shapesOf(scheme);
    this.outer = outerLabel(scheme);
    this.created = scheme.names.length - this.matched.length;
  }

  dart(node: number, x: number): number {
    const row = this.rows[node];
    return row < 0 ? this.base + x * this.created + ~row : this.isWhole ? x : this.darts.items[row * this.size + x];
  }

  /** The items of `darts`, with the darts that are created after them. */
  withNewDarts(): Int32Array {
    const { darts, base } = this;
    const count = this.size * this.created;
    darts.reserve(count);
    for (let k = 0; k < count; k++) darts.items[darts.length + k] = base + k;
    return darts.items;
  }

  dartsAt(node: number, xs: Int32Array, count: number, darts: Int32Array): void {
    if (this.isWhole && this.rows[node] >= 0) darts.set(xs.subarray(0, count));
    else for (let k = 0; k < count; k++) darts[k] = this.dart(node, xs[k]);
  }

  /** Takes all the map as one match, if the left side is a hook alone whose orbits are the components. It makes room first, which may move the links. */
  atWhole(): boolean {
    const { map, scheme, matched } = this;
    const isClosed = range(map.dimension + 1).every((label) => scheme.orbit.includes(label));
    if (matched.length !== 1 || !isClosed || scheme.words || map.removed > 0) return false;
    map.reserve(map.size * this.created);
    this.isWhole = true;
    this.shape = undefined;
    this.size = map.size;
    this.steps = map.links;
    this.serial++;
    return true;
  }

  /** Puts a dart in the place of an absent one. */
  fill(node: number, x: number, dart: number): void {
    this.darts.items[this.rows[node] * this.size + x] = dart;
  }

  /** As `at`, for a scheme with one hook. An orbit of a common shape is matched by code for that shape. */
  atDart(root: number): boolean {
    const { compiled } = this.shapes;
    for (let k = 0; k < compiled.length; k++) {
      const shape = compiled[k];
      const found = shape.find!(this.map.links, this.darts.reset(shape.size * this.matched.length), root);
      if (found === OTHER_SHAPE) continue;
      this.shape = shape;
      this.size = shape.size;
      this.steps = shape.steps;
      this.isWhole = false;
      return found === FOUND && this.distinct();
    }
    this.root[0] = root;
    return this.search(this.root);
  }

  /** Whether the left side is found with its hooks at these darts: all its links are there, on distinct darts. */
  at(hookDarts: ArrayLike<number>): boolean {
    return this.scheme.hooks.length === 1 ? this.atDart(hookDarts[0]) : this.search(hookDarts);
  }

  private search(hookDarts: ArrayLike<number>): boolean {
    const { map, scheme } = this;
    this.numberOrbit(hookDarts[0]);
    this.shape = scheme.hooks.length > 0 && !scheme.words ? this.shapes.meet(this.steps, this.size) : undefined;
    const { size, rows } = this;
    const darts = this.darts.items;
    for (let h = 1; h < scheme.hooks.length; h++) this.copyOrbit(h, hookDarts[h]);
    for (let a = 0; a < this.arcs.length; a++) {
      const { node, from, label } = this.arcs[a];
      for (let x = 0; x < size; x++) darts[rows[node] * size + x] = map.alpha(label, darts[rows[from] * size + x]);
    }
    return this.linksHold() && (!scheme.words || (this.wordsHold() && this.pairsCommute())) && this.distinct();
  }

  private numberOrbit(root: number): void {
    const { pending } = this;
    const { hooks } = this.scheme;
    const numbers = this.map.scratch();
    this.isWhole = false;
    this.serial++;
    pending.length = 0;
    if (hooks.length > 0) {
      pending.push(root);
      numbers[root] = 1;
    }
    this.findSteps(numbers);
    // The new darts follow this order. In that of the map, they lie side by side where the old ones do. `copyOrbit` needs that of the walk.
    if (pending.length >= LONG_ORBIT && hooks.length === 1) {
      pending.view().subarray(1).sort();
      for (let x = 0; x < pending.length; x++) numbers[pending.items[x]] = x + 1;
      this.findSteps(numbers);
    }
    const size = (this.size = Math.max(1, pending.length));
    const darts = this.darts.reset(size * this.matched.length);
    for (let x = 0; x < pending.length; x++) {
      darts[this.rows[hooks[0]] * size + x] = pending.items[x];
      numbers[pending.items[x]] = 0;
    }
  }

  /** Takes the steps from each `pending` dart, and appends those that are new. `numbers` has 1 + the place of each. */
  private findSteps(numbers: Int32Array): void {
    const { pending, ownSteps, width } = this;
    const entries = this.entries[0];
    const { orbit } = this.scheme;
    const { links } = this.map;
    ownSteps.length = 0;
    for (let x = 0; x < pending.length; x++) {
      ownSteps.reserve(width);
      ownSteps.length += width;
      const dart = pending.items[x];
      for (let p = 0; p < orbit.length; p++) {
        const other = orbit[p] < FIRST_WORD ? dart + links[4 * dart + orbit[p]] : follow(links, dart, entries[p]);
        if (numbers[other] === 0) {
          pending.push(other);
          numbers[other] = pending.length;
        }
        ownSteps.items[width * x + orbit[p]] = numbers[other] - 1 - x;
      }
    }
    this.steps = ownSteps.items;
  }

  /** Lays a further hook's orbit out like the first's. `linksHold` then tells whether it really is alike. */
  private copyOrbit(h: number, root: number): void {
    const { map, size, steps, width } = this;
    const { orbit, hooks } = this.scheme;
    const entries = this.entries[h];
    const darts = this.darts.items;
    const start = this.rows[hooks[h]] * size;
    darts[start] = root;
    for (let x = 0, reached = 1; x < size; x++) {
      for (let p = 0; p < orbit.length; p++) {
        if (x + steps[width * x + orbit[p]] === reached)
          darts[start + reached++] = follow(map.links, darts[start + x], entries[p]);
      }
    }
  }

  private linksHold(): boolean {
    const { size, steps, rows, width } = this;
    const { links } = this.map;
    const { left, orbit, hooks } = this.scheme;
    const darts = this.darts.items;
    for (let m = 0; m < this.matched.length; m++) {
      const node = this.matched[m];
      for (let label = 0; label < 4; label++) {
        const link = left[node]![label];
        // The first hook's own links are what numbered the orbit.
        if (link === OUTSIDE || (node === hooks[0] && link < 0)) continue;
        const from = rows[node] * size;
        const to = link >= 0 ? rows[link] * size : from;
        const step = link >= 0 ? -1 : orbit[positionOf(link)];
        for (let x = 0; x < size; x++) {
          const dart = darts[from + x];
          if (dart + links[4 * dart + label] !== darts[to + x + (step < 0 ? 0 : steps[width * x + step])]) return false;
        }
      }
    }
    return true;
  }

  /** Whether each word of the other nodes leads where its position does. */
  private wordsHold(): boolean {
    const { size, steps, rows, width } = this;
    const { links } = this.map;
    const { words, orbit, hooks } = this.scheme;
    const darts = this.darts.items;
    for (const { node, position, word } of words!.left) {
      if (node === hooks[0]) continue;
      for (let x = 0, at = rows[node] * size; x < size; x++, at++)
        if (follow(links, darts[at], word) !== darts[at + steps[width * x + orbit[position]]]) return false;
    }
    return true;
  }

  private pairsCommute(): boolean {
    const { size, steps, width } = this;
    const step = (x: number, label: number): number => x + steps[width * x + label];
    for (const [i, j] of this.scheme.commuting ?? [])
      for (let x = 0; x < size; x++) if (step(step(x, i), j) !== step(step(x, j), i)) return false;
    return true;
  }

  private distinct(): boolean {
    const { map, matched, size, outer } = this;
    const { flags, links } = map;
    const { optional } = this.scheme;
    const { items, length } = this.darts;
    if (matched.length < 2) return true;
    if (optional.length > 0 && outer > map.dimension) return false;
    let seen = 0;
    this.lacksSome = false;
    for (let row = 0, at = 0; row < matched.length; row++) {
      const mayLack = this.mayLack[row];
      for (const end = at + size; at < end; at++) {
        if (mayLack && links[4 * items[at] + outer] === 0) {
          this.lacksSome = true;
          continue;
        }
        seen |= flags[items[at]];
        flags[items[at]] |= SEEN;
      }
    }
    for (let at = 0; at < length; at++) flags[items[at]] &= ~SEEN;
    return (seen & SEEN) === 0;
  }

  /** Groups the hook's orbit by the links at `positions`, a set of bits. Gives the first x of each group. */
  groups(positions: number): IntList {
    if (this.shape) return this.shape.grouping(positions).firsts;
    const groups = this.groupingOf(positions);
    if (groups.foundFor !== this.serial) {
      const layer = this.isWhole && this.layerWith(groups.labels);
      if (layer) groups.firsts.become(cells(this.map, layer.orbit));
      else groups.find(this.steps, this.size);
    }
    groups.foundFor = this.serial;
    return groups.firsts;
  }

  private layerWith(labels: readonly number[]): Layer | undefined {
    const { layers, dimension } = this.map;
    const orbit = labels.reduce((bits, label) => bits | (1 << label), 0);
    // A surface's darts are 3-free, so an orbit is the same with that link.
    return layers.find((own) => (own.orbit & ((2 << dimension) - 1)) === orbit);
  }

  /** As `groups`, and it numbers them. */
  number(positions: number, numbering: Numbering): IntList {
    if (this.shape) {
      const { firsts, groupOf } = this.shape.grouping(positions);
      const { out, start, stride, first } = numbering;
      for (let x = 0; x < groupOf.length; x++) out[start + stride * x] = first + groupOf[x];
      return firsts;
    }
    const groups = this.groupingOf(positions);
    groups.number(this.steps, this.size, numbering);
    groups.foundFor = this.serial;
    return groups.firsts;
  }

  private groupingOf(positions: number): OrbitGroups {
    return (this.groupings[positions] ??= this.newGrouping(positions));
  }

  private newGrouping(positions: number): OrbitGroups {
    return new OrbitGroups(
      this.scheme.orbit.filter((_, p) => (positions >> p) & 1),
      this.width,
    );
  }
}

// Most matches of a scheme have a hook's orbit of one of a few shapes. All that follows from a shape is worked out once:
// the code that matches there, and which of its darts lie in one cell.
import { type IntList, range } from "../../base/lists.js";
import { obtain } from "../../base/lookup.js";
import { COMPONENT } from "../../gmap/gmap.js";
import { OrbitGroups } from "./orbit-groups.js";
import { OUTSIDE, positionOf, reach, rowsOf, type Scheme } from "./scheme.js";

/** An orbit of more darts is seldom met twice. */
const LARGEST_ORBIT = 64;
/** V8 is slow to optimise the code for a match of more darts. */
const LARGEST_MATCH = 400;
/** A shape is looked for among the others one by one. */
const MOST_SHAPES = 64;
const MOST_COMPILED = 12;
/** Compiling costs about as much as so many matches without. */
const MEETINGS_TO_COMPILE = 64;

export const OTHER_SHAPE = -1;
const NOT_FOUND = 0;
export const FOUND = 1;

/** Lays out the match at a dart as `Match.darts` has it, and says what it found. If the links do not hold, only the hook's darts count. */
type Find = (links: Int32Array, darts: Int32Array, root: number) => number;

export interface Grouping {
  /** The first x of each group. */
  firsts: IntList;
  groupOf: Int32Array;
  /** The x of each group. */
  members: Int32Array[];
}

export class OrbitShape {
  readonly size: number;
  meetings = 0;
  find: Find | undefined;
  private readonly groupings: Grouping[] = [];

  /** `steps` are as a match has them, and `labels` are the hook's. */
  constructor(
    readonly steps: Int32Array,
    private readonly labels: readonly number[],
  ) {
    this.size = steps.length / 4;
  }

  has(steps: Int32Array, size: number): boolean {
    if (size !== this.size) return false;
    const { labels } = this;
    for (let at = 0; at < 4 * size; at += 4)
      for (let p = 0; p < labels.length; p++) if (steps[at + labels[p]] !== this.steps[at + labels[p]]) return false;
    return true;
  }

  /** By the links at `positions`, a set of bits. */
  grouping(positions: number): Grouping {
    return (this.groupings[positions] ??= this.group(positions));
  }

  private group(positions: number): Grouping {
    const groups = new OrbitGroups(this.labels.filter((_, p) => (positions >> p) & 1));
    const groupOf = new Int32Array(this.size);
    groups.number(this.steps, this.size, { out: groupOf, start: 0, stride: 1, first: 0 });
    const xs = Int32Array.from(range(this.size));
    const members = range(groups.firsts.length).map((group) => xs.filter((x) => groupOf[x] === group));
    return { firsts: groups.firsts, groupOf, members };
  }
}

/** Straight code for a scheme with one hook. Dart (node, x) is named `d<node>_<x>`. */
function findingCode(scheme: Scheme, { size, steps }: OrbitShape): string {
  const { left, orbit, hooks } = scheme;
  const [hook] = hooks;
  const rows = rowsOf(scheme);
  const name = (node: number, x: number): string => `d${node}_${x}`;
  const alpha = (dart: string, label: number): string => `(${dart} + links[(${dart} << 2) + ${label}] | 0)`;
  const store = (node: number): string[] =>
    range(size).map((x) => `darts[${rows[node] * size + x}] = ${name(node, x)};`);
  const lines = [`const ${name(hook, 0)} = root | 0;`];
  // An orbit with these links but fewer darts comes back to its root early.
  for (let x = 0, reached = 1; x < size; x++) {
    for (const label of orbit) {
      const y = x + steps[4 * x + label];
      const [from, to] = [alpha(name(hook, x), label), name(hook, y)];
      if (y === reached) lines.push(`const ${to} = ${from}; if (${to} === root) return ${OTHER_SHAPE};`);
      else if (y >= x) lines.push(`if (${from} !== ${to}) return ${OTHER_SHAPE};`);
      reached = Math.max(reached, y + 1);
    }
  }
  lines.push(...store(hook));
  const known = new Set([hook]);
  for (const { node, from, label } of reach(left, hook, COMPONENT)) {
    if (node !== hook)
      lines.push(...range(size).map((x) => `const ${name(node, x)} = ${alpha(name(from, x), label)};`), ...store(node));
    known.add(node);
    for (const [own, link] of left[node]!.entries()) {
      if (link === OUTSIDE || (node !== hook && own === label) || (link < 0 ? node === hook : !known.has(link)))
        continue;
      for (const x of range(size)) {
        const to = link < 0 ? name(node, x + steps[4 * x + orbit[positionOf(link)]]) : name(link, x);
        lines.push(`if (${alpha(name(node, x), own)} !== ${to}) return ${NOT_FOUND};`);
      }
    }
  }
  return [...lines, `return ${FOUND};`].join("\n");
}

/** The shapes that one scheme has met. */
export class OrbitShapes {
  /** Those that have their code. */
  readonly compiled: OrbitShape[] = [];
  private readonly all: OrbitShape[] = [];

  constructor(private readonly scheme: Scheme) {}

  /** The shape of an orbit, unless it is not worth keeping. */
  meet(steps: Int32Array, size: number): OrbitShape | undefined {
    const { scheme, all, compiled } = this;
    if (size > LARGEST_ORBIT) return undefined;
    let shape: OrbitShape | undefined;
    for (let k = 0; k < all.length && !shape; k++) if (all[k].has(steps, size)) shape = all[k];
    if (!shape && all.length === MOST_SHAPES) return undefined;
    if (!shape) all.push((shape = new OrbitShape(steps.slice(0, 4 * size), scheme.orbit)));
    const isSmall = size * scheme.names.length <= LARGEST_MATCH && scheme.hooks.length === 1;
    if (++shape.meetings === MEETINGS_TO_COMPILE && isSmall && compiled.length < MOST_COMPILED) {
      shape.find = new Function("links", "darts", "root", findingCode(scheme, shape)) as Find;
      compiled.push(shape);
    }
    return shape;
  }
}

const SHAPES = new WeakMap<Scheme, OrbitShapes>();

export function shapesOf(scheme: Scheme): OrbitShapes {
  return obtain(SHAPES, scheme, () => new OrbitShapes(scheme));
}

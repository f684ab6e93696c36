// What a scheme does to the cells of one orbit type, read off its two graphs.
import { obtain } from "../../base/lookup.js";
import { CORNER_KINDS, type CornerKind } from "../../gmap/corners.js";
import { COMPONENT, labelsOf } from "../../gmap/gmap.js";
import { OUTSIDE, positionOf, reach, type Scheme } from "./scheme.js";

/**
 * Nodes that the arcs of an orbit type hold together. Within a match, the cell of (node, x) is all these nodes at all
 * the darts that the links at `positions` lead to from x.
 */
interface Part {
  nodes: number[];
  /** Bit p is set when some node has one of the orbit's labels at position p. */
  positions: number;
}

export interface CellClass extends Part {
  /** Those of the nodes that the match has too. */
  kept: number[];
  /** Whether the cells lie wholly in the match. */
  closed: boolean;
  /** `same`: old cells that gain or lose darts. `new`: cells of new darts alone. `changed`: old cells, split or merged. */
  fate: "same" | "new" | "changed";
  /** Whether a cell may join darts of several old ones. */
  merges: boolean;
  /** For a new cell that lies within an old one which is split: a node of the old one. */
  parent?: number;
}

/** Whether the cells of a class get slots of their own, rather than those of old cells. */
export function isFresh({ fate, parent }: CellClass): boolean {
  return fate === "new" && parent === undefined;
}

export function partsOf(side: Scheme["left"], orbit: number): Part[] {
  const parts: Part[] = [];
  side.forEach((wiring, start) => {
    if (!wiring || parts.some(({ nodes }) => nodes.includes(start))) return;
    const nodes = reach(side, start, orbit).map(({ node }) => node);
    const links = nodes.flatMap((node) => labelsOf(orbit).map((label) => positionOf(side[node]![label])));
    parts.push({
      nodes,
      positions: links.reduce((bits, position) => (position < 0 ? bits : bits | (1 << position)), 0),
    });
  });
  return parts;
}

const CLASSES = new WeakMap<Scheme, CellClass[][]>();

/** The classes of the right side. */
export function cellClasses(scheme: Scheme, orbit: number): CellClass[] {
  return (obtain(CLASSES, scheme, () => [])[orbit] ??= classesOf(scheme, orbit));
}

function classesOf({ left, right }: Scheme, orbit: number): CellClass[] {
  const before = partsOf(left, orbit);
  const classes = partsOf(right, orbit).map((part): CellClass => {
    const kept = part.nodes.filter((node) => left[node]);
    const origins = before.filter(({ nodes }) => nodes.some((node) => kept.includes(node)));
    const closed = part.nodes.every((node) => labelsOf(orbit).every((label) => right[node]![label] !== OUTSIDE));
    if (origins.length === 0) return { ...part, kept, closed, fate: "new", merges: false };
    const [{ nodes, positions }] = origins;
    const merges = origins.length > 1 || (part.positions & ~positions) !== 0;
    const whole = part.positions === positions && nodes.every((node) => !right[node] || kept.includes(node));
    return { ...part, kept, closed, fate: whole && !merges ? "same" : "changed", merges };
  });
  const isSplit = ({ nodes }: Part): boolean =>
    classes.some(({ fate, merges, kept }) => fate === "changed" && !merges && nodes.includes(kept[0]));
  for (const fresh of classes.filter(({ fate }) => fate === "new")) {
    fresh.parent = before.find((old) => old.positions === fresh.positions && isSplit(old))?.nodes[0];
  }
  return classes;
}

/** Cells that reach outside the match, and whose vertices all become corners by losing `flag`. */
export interface Remade {
  cells: CellClass;
  orbit: number;
  flag: number;
}

/** `top` is the map's dimension after the rewrite. */
export function remadeCells(scheme: Scheme, top: number): Remade[] {
  return CORNER_KINDS.filter(({ dimension }) => dimension <= top).flatMap(({ corner, cell, flag }) =>
    [corner, cell].flatMap((orbit) =>
      cellClasses(scheme, orbit).flatMap((cells) =>
        cells.fate === "changed" && !cells.closed ? { cells, orbit, flag } : [],
      ),
    ),
  );
}

/** The corner flags that a scheme gives to new vertices, on the boundaries of cells that stay. */
export function addedFlags(scheme: Scheme, top: number): number {
  const adds = ({ cell, corner }: CornerKind): boolean =>
    cornersOfKept(scheme, cell, corner).some(({ fate }) => fate === "new");
  return CORNER_KINDS.reduce((bits, kind) => (kind.dimension <= top && adds(kind) ? bits | kind.flag : bits), 0);
}

/** The corners of the cells that stay, but for those that are split or merged. */
export function cornersOfKept(scheme: Scheme, cell: number, corner: number): CellClass[] {
  return cellClasses(scheme, cell)
    .filter(({ fate }) => fate === "same")
    .flatMap((whole) =>
      cellClasses(scheme, corner).filter(({ nodes, fate }) => fate !== "changed" && whole.nodes.includes(nodes[0])),
    );
}

/** Whether every component keeps its darts, and none is made, split or merged. */
export function keepsComponents(scheme: Scheme): boolean {
  const deletes = scheme.left.some((wiring, node) => wiring && !scheme.right[node]);
  return !deletes && cellClasses(scheme, COMPONENT).every(({ fate }) => fate === "same");
}

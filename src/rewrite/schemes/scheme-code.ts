// A scheme as one loop over its hook's orbit. For each x it sets the links, the flags and the slots of that copy of every node.
import { NO_SLOT } from "../../gmap/attributes/attributes.js";
import { CORNER_KINDS } from "../../gmap/corners.js";
import { COMPONENT, REVERSED } from "../../gmap/gmap.js";
import { BATCH_DARTS, inBatches, type Kernel, machine } from "../../gmap/machine.js";
import { type Generated, specialised } from "../../gmap/specialising.js";
import { type CellClass, cellClasses, cornersOfKept, isFresh } from "./cell-classes.js";
import type { Match } from "./match.js";
import { positionOf, reach, rowsOf, type Scheme, stepsPerDart } from "./scheme.js";

/** For each new node in turn, the node whose darts run the other way; -1 where there is none to go by. */
function orientationSources({ left, right, hooks }: Scheme): { node: number; from: number }[] {
  const sources: { node: number; from: number }[] = [];
  const known = new Set([...right.keys()].filter((node) => left[node] && right[node]));
  for (const start of [...known, ...right.keys()]) {
    if (!right[start]) continue;
    if (!known.has(start)) sources.push({ node: start, from: hooks[0] ?? -1 });
    known.add(start);
    for (const { node, from } of reach(right, start, COMPONENT)) {
      if (!known.has(node)) sources.push({ node, from });
      known.add(node);
    }
  }
  return sources;
}

/** Whether the rule only relabels its hook, by an odd permutation. That turns cells inside out, as taking a dual does. */
function mirrors({ names, right, orbit, words }: Scheme): boolean {
  if (names.length !== 1 || words || !right[0]) return false;
  const images = right[0].map((link, label) => orbit[positionOf(link)] ?? label);
  return images.flatMap((image, k) => images.slice(0, k).filter((earlier) => earlier > image)).length % 2 === 1;
}

/** They are hints, from which `orient` finds the side that was outside before. */
function turnLines(scheme: Scheme): string[] {
  const lines = orientationSources(scheme).map(
    ({ node, from }) => `f${node} = ${from < 0 ? 0 : `~f${from} & ${REVERSED}`};`,
  );
  return mirrors(scheme) ? [...lines, `f${scheme.hooks[0]} ^= ${REVERSED};`] : lines;
}

/** Cells that reach outside the match and are made anew are left to the caller. */
function cornerLines(scheme: Scheme, dimension: number): string[] {
  return CORNER_KINDS.filter((kind) => kind.dimension <= dimension).flatMap(({ cell, corner, flag }) => {
    // One cell of the map can meet the match in two classes, so those that are made anew have the last word.
    const anew = [corner, cell]
      .flatMap((orbit) => cellClasses(scheme, orbit))
      .filter(({ fate, closed }) => fate === "changed" && closed);
    return [
      ...cornersOfKept(scheme, cell, corner).flatMap((own) =>
        own.nodes.map((node) => `f${node} |= ${own.fate === "new" ? flag : `f${own.kept[0]} & ${flag}`};`),
      ),
      ...anew.flatMap((own) => own.kept.map((node) => `f${node} &= ${~flag};`)),
    ];
  });
}

/**
 * `layers` has the classes of each layer, and `dimension` is the map's after the rewrite. The first node of a fresh class
 * must have its slots already.
 */
export function schemeSource(
  scheme: Scheme,
  layers: readonly CellClass[][],
  dimension: number,
  isWhole: boolean,
): string {
  const { left, right, orbit } = scheme;
  const rows = rowsOf(scheme);
  const created = rows.filter((row) => row < 0).length;
  const dartOf = (node: number, x: string): string =>
    rows[node] < 0
      ? `(base + ${created} * ${x} + ${~rows[node]} | 0)`
      : isWhole
        ? x
        : `darts[${rows[node]} * size + ${x} | 0]`;
  const width = stepsPerDart(scheme);
  const firstStep = width === 4 ? "(x << 2)" : `Math.imul(x, ${width})`;
  // `steps` may be the links themselves, so those of x are all read before any is written.
  const reads = [
    ...orbit.map((label, p) => `const y${p} = x + ${isWhole ? "links" : "steps"}[${firstStep} + ${label} | 0] | 0;`),
    ...rows.map(
      (row, node) => `const d${node} = ${dartOf(node, "x")}; let f${node} = ${row < 0 ? 0 : `flags[d${node}]`};`,
    ),
  ];
  const relinks = right.flatMap((wiring, node) =>
    (wiring ?? []).flatMap((link, label) =>
      link === (left[node]?.[label] ?? node)
        ? []
        : `links[(d${node} << 2) + ${label} | 0] = ${link >= 0 ? `d${link}` : dartOf(node, `y${positionOf(link)}`)} - d${node} | 0;`,
    ),
  );
  const slots = layers.flatMap((classes, l) =>
    classes.flatMap((own) => {
      const origin = own.fate === "same" ? own.kept[0] : isFresh(own) ? own.nodes[0] : own.parent;
      const slot = origin === undefined ? NO_SLOT : `slots${l}[d${origin}]`;
      return own.nodes.flatMap((node) => (left[node] || node === origin ? [] : `slots${l}[d${node}] = ${slot};`));
    }),
  );
  const writes = right.flatMap((wiring, node) => (wiring ? `flags[d${node}] = f${node};` : []));
  const body = [...reads, ...relinks, ...turnLines(scheme), ...cornerLines(scheme, dimension), ...writes, ...slots];
  const arrays = `links, flags, ${layers.map((_, l) => `slots${l}`).join(", ")}`;
  return `return ([${arrays}]) => (from, to, size, base, darts, steps) => {\nfor (let x = from; x < to; x++) {\n${body.join("\n")}\n}\n}`;
}

interface Job {
  source: string;
  size: number;
  base: number;
  darts: Int32Array;
  steps: Int32Array;
  arrays: (Int32Array | Uint8Array)[];
}

/** Each x stands for several darts. */
const BATCH = BATCH_DARTS / 4;

/** Each x writes to its own darts alone. */
export const schemeKernel: Kernel<Job> = ({ source, size, base, darts, steps, arrays }) => {
  const run: Generated<void> = specialised(source, arrays, {}, size >= BATCH);
  return inBatches(size, BATCH, (from, to) => run(from, to, size | 0, base | 0, darts, steps));
};

/** The loop of one source. */
export class SchemeLoop {
  /** For small matches: the loop on the map's arrays, which are replaced together when it grows. */
  private bound: { links: Int32Array; run: Generated<void> } | undefined;

  constructor(private readonly source: string) {}

  /** The match's new darts must have been added. */
  run({ map, size, base, darts, steps }: Match): void {
    const { source } = this;
    if (size < BATCH && this.bound?.links === map.links) return this.bound.run(0, size, size, base, darts.items, steps);
    const arrays = [map.links, map.flags, ...map.layers.map(({ slotOf }) => slotOf)];
    this.bound = { links: map.links, run: specialised(source, arrays, {}, false) };
    machine.share(
      schemeKernel,
      { source, size, base, darts: darts.items, steps, arrays },
      Math.ceil(size / BATCH),
      arrays,
    );
  }
}

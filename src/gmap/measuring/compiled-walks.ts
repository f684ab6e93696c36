/*
 * The walk from a cell to the cells about it, compiled once for each two kinds. It takes any valid map, allocates nothing, and meets
 * the same darts as `Measurer.incidentByWalk`, in the same order. Its code holds only numbers and our own names.
 */
import type { IntList } from "../../base/lists.js";
import { CellType } from "../../mesh/reference-cells.js";
import { DART, EDGE, FACE, includesOrbit, labelsOf, SEEN, VERTEX, VOLUME } from "../gmap.js";
import { listRing, unmark } from "../orbits.js";
import { cellCode } from "./cell-code.js";
import { passesOnce } from "./surface-cells.js";
import { transversalOf } from "./transversals.js";
import { listCorners } from "./vertex-corners.js";
import type { WalkRoom } from "./walk-room.js";

/** Appends to `found` one dart of a dart's cell for each distinct cell of some kind that touches it. */
export type Walk = (room: WalkRoom, dart: number, found: IntList) => void;

/** Statements that append the orbit of a dart that is not yet `SEEN` to a list, and mark it, as `walk` does. */
function markingCode(orbit: number, start: string, list: string): string {
  const steps = labelsOf(orbit).map(
    (label) => `other = at + links[(at << 2) + ${label} | 0] | 0;
      if ((flags[other] & ${SEEN}) === 0) { flags[other] |= ${SEEN}; queue[end++] = other; }`,
  );
  return `{ let next = ${list}.length; ${list}.push(${start}); flags[${start}] |= ${SEEN};
    let queue = ${list}.items, end = ${list}.length, other = 0;
    for (; next < end; next++) {
      if (end + ${steps.length} > queue.length) { ${list}.length = end; ${list}.reserve(${steps.length}); queue = ${list}.items; }
      const at = queue[next];
      ${steps.join("\n")}
    }
    ${list}.length = end; }`;
}

/** Statements that append the orbit of `dart` to a list, in the order of `walk`, and leave no marks. */
function listingCode(orbit: number, list: string): string {
  const [i, j, third] = labelsOf(orbit);
  if (i === undefined) return `${list}.push(dart);`;
  if (j === undefined)
    return `${list}.push(dart); if (links[(dart << 2) + ${i}] !== 0) ${list}.push(dart + links[(dart << 2) + ${i}] | 0);`;
  if (third === undefined) return `listRing(map, dart, ${i}, ${j}, ${list});`;
  return `const from = ${list}.length; ${markingCode(orbit, "dart", list)}
    for (let k = from, { items, length } = ${list}; k < length; k++) flags[items[k]] &= ~${SEEN};`;
}

/** By kind: whether the cell of dart `own` is sure to come to that dart's vertex only once. */
const COMES_ONCE: Record<number, string | undefined> = {
  [EDGE]: "slots[own + links[own << 2] | 0] !== slots[own]",
  [FACE]: "passesOnce(links, slots, own)",
  [VOLUME]: "(tetrahedron(links, slots, own) || hexahedron(links, slots, own))",
};

/**
 * Statements that append the first candidate in each cell of a kind. The candidates are darts of an orbit of type `part`. If
 * those are at one vertex, a cell that comes there once need be marked only there.
 */
function distinctCode(part: number, kind: number): string {
  const comesOnce = includesOrbit(VERTEX, part) ? COMES_ONCE[kind] : undefined;
  return `const layer = map.layerOf(${kind});
    if (layer) return room.addDistinct(layer, found);
    marked.length = 0;
    for (let k = 0, { items, length } = candidates; k < length; k++) {
      const own = items[k];
      if (flags[own] & ${SEEN}) continue;
      found.push(own);
      ${comesOnce ? `if (${comesOnce}) ${markingCode(kind & VERTEX, "own", "marked")} else` : ""}
      ${markingCode(kind, "own", "marked")}
    }
    unmark(map, marked);`;
}

/** Statements that list an orbit of type `part`, and append its first dart in each cell of a kind. */
function searchCode(part: number, kind: number): string {
  if (kind === DART || part === DART) return listingCode(part, "found");
  return `candidates.length = 0; ${listingCode(part, "candidates")} ${distinctCode(part, kind)}`;
}

function compile(part: number, kind: number, body = searchCode(part, kind)): Walk {
  const isWithinVolume = part === VOLUME;
  const cells = [CellType.tetrahedron, CellType.hexahedron].map((type) =>
    isWithinVolume ? cellCode(type, kind) : kind === VOLUME ? cellCode(type) : "undefined",
  );
  const source = `"use strict"; const tetrahedron = ${cells[0]}, hexahedron = ${cells[1]};
    return function walkFrom${part}To${kind}(room, dart, found) {
      const { map, candidates, marked } = room, { links, flags } = map, slots = map.layers[0].slotOf;
      ${isWithinVolume ? "if (tetrahedron(links, slots, dart, found) || hexahedron(links, slots, dart, found)) return;" : ""}
      ${body}
    };`;
  const helpers = { listCorners, listRing, passesOnce, unmark };
  return new Function(...Object.keys(helpers), source)(...Object.values(helpers));
}

function compileShortest(orbit: number, kind: number): Walk {
  const part = transversalOf(orbit, kind);
  return orbit === VERTEX && kind === VOLUME
    ? compile(part, kind, `listCorners(room, dart); ${distinctCode(part, kind)}`)
    : compile(part, kind);
}

// By 16 times an orbit type plus a kind.
const WALKS = new Array<Walk | undefined>(256).fill(undefined);
const WHOLE_WALKS = [...WALKS];

export function compiledWalk(orbit: number, kind: number): Walk {
  return (WALKS[16 * orbit + kind] ??= compileShortest(orbit, kind));
}

/** The same cells, each by its first dart in a `walk` of the whole orbit, and in that order. Selections take them so. */
export function compiledWholeWalk(orbit: number, kind: number): Walk {
  return (WHOLE_WALKS[16 * orbit + kind] ??= compile(orbit, kind));
}

// Tests on a polyhedron that lists its faces in the first `count` of some nodes, each as its size and then its points.
import { RealList } from "../base/lists.js";
import { pairKey } from "../base/lookup.js";
import { repeats } from "./point-lists.js";

export function countFaces(nodes: ArrayLike<number>, count: number): number {
  let faces = 0;
  for (let at = 0; at < count; at += nodes[at] + 1) faces++;
  return faces;
}

/** Whether each face has three points or more, and none has a point twice. */
export function hasPlainFaces(nodes: ArrayLike<number>, count: number): boolean {
  for (let at = 0; at < count; at += nodes[at] + 1)
    if (nodes[at] < 3 || repeats(nodes, at + 1, nodes[at])) return false;
  return true;
}

/** Above the number of any point that volumes within the limit on darts can have, and low enough for exact keys. */
const BOUND = 9e7;

const KEYS = new RealList();

/** The two points of an edge that other than two faces have, if there is one. */
export function unpairedEdge(nodes: ArrayLike<number>, count: number): [number, number] | undefined {
  const sides = count - countFaces(nodes, count);
  if (KEYS.items.length < sides) KEYS.reserve(sides);
  const keys = KEYS.items.subarray(0, sides);
  for (let at = 0, side = 0; at < count; at += nodes[at] + 1) {
    const last = at + nodes[at];
    for (let k = at + 1; k <= last; k++) keys[side++] = pairKey(nodes[k], nodes[k < last ? k + 1 : at + 1], BOUND);
  }
  keys.sort();
  for (let k = 0; k < keys.length; k += 2)
    if (keys[k + 1] !== keys[k] || keys[k + 2] === keys[k]) return [Math.floor(keys[k] / BOUND), keys[k] % BOUND];
  return undefined;
}

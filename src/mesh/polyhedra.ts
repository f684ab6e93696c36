// Tests on a polyhedron that lists its faces in the first `count` of some nodes, each as its size and then its points.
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

/** The two points of an edge that other than two faces have, if there is one. */
export function unpairedEdge(nodes: ArrayLike<number>, count: number): [number, number] | undefined {
  // Points are keyed by where they first stand, which keeps the keys exact in a mesh of any size.
  const places = new Map<number, number>();
  const keys: number[] = [];
  for (let at = 0; at < count; at += nodes[at] + 1) {
    const last = at + nodes[at];
    for (let k = at + 1; k <= last; k++) if (!places.has(nodes[k])) places.set(nodes[k], k);
    for (let k = at + 1; k <= last; k++)
      keys.push(pairKey(places.get(nodes[k])!, places.get(nodes[k < last ? k + 1 : at + 1])!, count));
  }
  const sorted = Float64Array.from(keys).sort();
  for (let k = 0; k < sorted.length; k += 2) {
    const key = sorted[k];
    if (sorted[k + 1] !== key || sorted[k + 2] === key) return [nodes[Math.floor(key / count)], nodes[key % count]];
  }
  return undefined;
}

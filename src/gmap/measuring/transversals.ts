import { range } from "../../base/lists.js";

/**
 * The part of an orbit type that still meets every cell of some kind about it. It leaves out the labels that stay within such a
 * cell and commute with the rest, as 0 and 1 do on the way from a face to its volumes.
 */
export function transversalOf(orbit: number, kind: number): number {
  const droppable = range(16).filter(
    (part) => (part & orbit & kind) === part && (((part << 1) | (part >> 1)) & orbit & ~part) === 0,
  );
  return orbit & ~droppable.reduce((all, part) => all | part);
}

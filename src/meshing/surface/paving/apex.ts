/*
 * Near the apex of a narrow cone there is no room for square quads. So three kites meet at the apex, and rings of six
 * long quads follow, one for each edge of the seam, until the cone is wide enough for a front.
 */
import { range } from "../../../base/lists.js";
import { STRAIGHT } from "../../../geometry/angles.js";
import { gap, isPole } from "../../topology/parametrization.js";
import { type Corner, type Leg, Node } from "./elements.js";
import { type Pavement, worstOf } from "./pavement.js";

/** The quads in a ring about an apex. Three kites, the fewest that can meet there, have six outer edges. */
const AROUND = 6;
/**
 * A kite's tip lies this share of the next edge of the seam beyond its sides, which keeps it convex and short of the
 * next ring.
 */
const KITE_TIP = 0.5;
/**
 * No front may lie within this share of the way to the next ring. It is just under 1, so that the seam's own nodes
 * there do not count.
 */
const CLEAR = 0.99;
/** The rings end when their quads are this wide for their length. A front can then lay nearly square ones. */
const WIDE_ENOUGH = 0.8;

function isSeam(a: Corner, b: Corner): boolean {
  return a.node !== b.node && a.node.point === b.node.point;
}

/** Caps the apex at a corner, if it is one. Returns the legs that then go round what is unpaved. */
export function capApex(pavement: Pavement, apex: Corner, legs: readonly Leg[]): readonly Leg[] {
  if (!isPole(apex.position) || !isSeam(apex.next, apex.previous) || apex.angle > STRAIGHT) return legs;
  const covered = new Set([apex.node]);
  let rim: Node[] = [];
  for (
    let [from, to] = [apex.next, apex.previous];
    isSeam(from.next, to.previous);
    [from, to] = [from.next, to.previous]
  ) {
    const old = rim;
    const width = (apex.angle * gap(apex.position, from.position)) / AROUND;
    const ring = range(AROUND + 1).map((k) => {
      if (k % AROUND === 0) return (k === 0 ? from : to).node;
      const reach =
        old.length === 0 && k % 2 === 1 ? 1 + (KITE_TIP * from.length) / gap(apex.position, from.position) : 1;
      return new Node(
        pavement.parametrization.swung(apex.position, from.position, to.position, k / AROUND, reach),
        from.node.size,
      );
    });
    const quads = (
      old.length === 0
        ? range(AROUND / 2).map((k) => [apex.node, ...ring.slice(2 * k, 2 * k + 3)])
        : range(AROUND).map((k) => [old[k], ring[k], ring[k + 1], old[k + 1]])
    ).map((nodes) => ({ nodes, isFallback: false }));
    const reach = gap(apex.position, from.next.position) * CLEAR;
    const isCrowded = legs.some(
      ([node]) =>
        gap(apex.position, node.position) < reach && !covered.has(node) && !ring.includes(node) && !old.includes(node),
    );
    if (isCrowded || !(worstOf(quads) > 0)) break;
    for (const quad of quads) pavement.add(quad);
    for (const node of old) covered.add(node);
    rim = ring;
    if (old.length > 0 && width > WIDE_ENOUGH * from.length) break;
  }
  if (rim.length === 0) return legs;
  const rest = legs.filter((leg) => !leg.some((node) => covered.has(node)));
  return [...rest, ...range(AROUND).map((k): Leg => [rim[k + 1], rim[k]])];
}

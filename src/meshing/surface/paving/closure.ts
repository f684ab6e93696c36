// Closes a front of four or six edges (Castro Sobrinho, 3.9). The likeliest ways are tried, each with its nodes relaxed.
import { range } from "../../../base/lists.js";
import { RIGHT } from "../../../geometry/angles.js";
import { type Corner, LEAST_VALENCE, Node } from "./elements.js";
import type { Fronts } from "./front.js";
import { badness, type Pavement, quadsAround, worstOf } from "./pavement.js";
import { relaxClosure } from "./relaxation.js";

/** Numbers past those of the loop are new nodes. A seam makes one node of two. */
interface Way {
  quads: number[][];
  seams: number[][];
}

/** A way, turned to start at each of the first few nodes of the loop. */
function turned(length: number, starts: number, quads: string, seams = ""): Way[] {
  const read = (text: string, start: number): number[][] =>
    (text.match(/\d+/g) ?? []).map((word) => [...word].map((k) => (+k < length ? (+k + start) % length : +k)));
  return range(starts).map((start) => ({ quads: read(quads, start), seams: read(seams, start) }));
}

/** By the length of a loop: the ways to close it. Each digit is a node. */
const WAYS = new Map([
  [4, [...turned(4, 1, "0123"), ...turned(4, 2, "", "02"), ...turned(4, 1, "0154 1265 2376 3047 4567")]],
  [
    6,
    [
      ...turned(6, 3, "0123 3450"),
      ...turned(6, 2, "0126 2346 4506"),
      ...turned(6, 3, "0165 1276 2347 4567"),
      ...turned(6, 3, "", "15 24"),
      ...turned(6, 6, "1234", "15"),
    ],
  ],
]);

/** Once some way is valid, only the likeliest so many are tried, since each has to be laid and taken back. */
const MOST_TRIED = 4;
/** The search ends at a way whose worst quad is this good. */
const GOOD = 0.75;
/** A longer loop has no ways, so it need not be followed to its end. */
const LONGEST_LOOP = Math.max(...WAYS.keys());
/**
 * What each end of a seam between two nodes that can move adds to an outlook, where an irregular node adds 1. Merging
 * them strains their quads a little.
 */
const LOOSE_SEAM = 0.2;
/** The same if one of them cannot move. The other must then come the whole way. */
const PINNED_SEAM = 0.5;
/**
 * The weight in an outlook of an angle that does not suit its number of quads, at a node that can move. Relaxing mends
 * much of that.
 */
const LOOSE_ANGLE = 0.5;
/** The same at a node that cannot move, where the angle stays as it is. */
const PINNED_ANGLE = 3;

/** The corners of a loop, if it is short enough to be closed at once. */
export function shortLoop(start: Corner): Corner[] | undefined {
  const loop = [start];
  for (let at = start.next; at !== start; at = at.next) if (loop.push(at) > LONGEST_LOOP) return undefined;
  return WAYS.has(loop.length) ? loop : undefined;
}

/** A guess at how a way would turn out, from valences where nodes can move and from angles where they cannot. */
function outlook({ quads, seams }: Way, nodes: readonly Node[], angles: readonly number[]): number {
  const uses = quads.flat();
  let cost = 0;
  for (const k of new Set([...nodes.keys(), ...uses])) {
    const added = uses.filter((used) => used === k).length;
    const seam = seams.find((pair) => pair.includes(k));
    if (k >= nodes.length) cost += Math.abs(added - 4);
    else if (seam) {
      const [a, b] = seam.map((end) => nodes[end]);
      if (!(a.isLoose || b.isLoose) || a.quads.some((quad) => b.quads.includes(quad))) return Infinity;
      const valence = seam.reduce(
        (sum, end) => sum + nodes[end].quads.length + uses.filter((used) => used === end).length,
        0,
      );
      cost += seam.every((end) => nodes[end].isLoose) ? Math.abs(valence - 4) / 2 + LOOSE_SEAM : PINNED_SEAM;
    } else if (nodes[k].isLoose) {
      const valence = nodes[k].quads.length + added;
      cost += valence < LEAST_VALENCE ? Infinity : (valence - 4) ** 2 + LOOSE_ANGLE * (angles[k] / RIGHT - added) ** 2;
    } else cost += PINNED_ANGLE * (angles[k] / RIGHT - added) ** 2;
  }
  return cost;
}

/** Returns the nodes whose quads it may have changed. */
function lay(pavement: Pavement, { quads, seams }: Way, rim: readonly Node[]): Node[] {
  const { parametrization } = pavement;
  const nodes = [...rim];
  const loose = new Set(rim.filter(({ isLoose }) => isLoose));
  const centre = parametrization.among(rim.map(({ position }) => position));
  for (let k = rim.length; quads.flat().includes(k); k++) {
    const beside = quads
      .filter((quad) => quad.includes(k))
      .flatMap((quad) => [1, 3].map((step) => quad[(quad.indexOf(k) + step) % 4]));
    const position = parametrization.among(beside.map((other) => rim[other]?.position ?? centre));
    loose.add((nodes[k] = new Node(position, rim[0].size)));
  }
  for (const pair of seams) {
    const [gone, kept] = loose.has(nodes[pair[0]]) ? pair : pair.toReversed();
    if (loose.has(nodes[kept])) pavement.move(nodes[kept], parametrization.among(pair.map((k) => nodes[k].position)));
    pavement.merge(nodes[gone], nodes[kept]);
    nodes[gone] = nodes[kept];
  }
  for (const quad of quads) pavement.add({ nodes: quad.map((k) => nodes[k]), isFallback: false });
  relaxClosure(pavement, loose);
  return [...new Set(nodes)];
}

/** Adds convex quads to the pavement and retires the loop, or changes nothing. Returns which. The loop is from `shortLoop`. */
export function close(pavement: Pavement, fronts: Fronts, loop: readonly Corner[]): boolean {
  const nodes = loop.map(({ node }) => node);
  const angles = loop.map((corner) => corner.angle);
  if (new Set(nodes).size < nodes.length || !fronts.isEmpty(loop)) return false;
  const ways = WAYS.get(loop.length)!
    .map((way) => ({ way, cost: outlook(way, nodes, angles) }))
    .filter(({ cost }) => cost < Infinity)
    .sort((a, b) => a.cost - b.cost);
  let best: { way?: Way; cost: number } = { cost: Infinity };
  const isClosed = ways.some(
    ({ way }, k) =>
      (k < MOST_TRIED || !best.way) &&
      pavement.attempt(() => {
        const changed = lay(pavement, way, nodes);
        const cost = badness(changed);
        const isBest = !best.way;
        if (cost < best.cost) best = { way, cost };
        return (isBest || best.way === way) && worstOf(quadsAround(changed)) > GOOD;
      }),
  );
  const isValid = (way: Way): boolean => worstOf(quadsAround(lay(pavement, way, nodes))) > 0;
  if (!isClosed && !(best.way && pavement.attempt(() => isValid(best.way!)))) return false;
  for (const corner of loop) fronts.retire(corner);
  return true;
}

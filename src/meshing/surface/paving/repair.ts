// Takes up the quads about a poor one and paves the hole again, in several ways, keeping what is better.
import { sequence } from "../../../base/random.js";
import { advance } from "./advance.js";
import type { Leg, Node, Quad } from "./elements.js";
import { fillAnyhow } from "./fallback.js";
import { badness, nodesOfQuads, type Pavement, quadQuality, quadsAround, worstOf } from "./pavement.js";
import { relaxNodes } from "./relaxation.js";

/** A quad is poor below this quality, which is an angle of about 50 degrees. Later rounds ask for less. */
const POOR = 0.76;
/** Every other round takes up a wider hole, so each width is tried twice. */
const ROUNDS = 4;
/** Each round asks for less by this share of `POOR`, so the later ones go only to the worst quads. */
const EASING = 1 / (2 * ROUNDS);
/** A try is given up at so many times the quads that the hole had. Such a filling would be too fine for its surroundings. */
const MOST_GROWTH = 3;
/** It may take so many more, which gives a small hole room for a closure or two. */
const SPARE_QUADS = 10;
/** The fallback finishes a try only in a hole that was no better than this. It would not improve on more. */
const FALLBACK_QUALITY = 0.2;
/** A quad of the fallback counts as no better than this, so every round tries to replace it. */
const FALLBACK_RANK = 0.3;
/** The most sweeps over a hole before it is judged. It is small, so it settles soon. */
const SWEEPS = 6;
/** A try must lower the badness by this, so that the same quads laid again are no gain. */
const LEAST_GAIN = 1e-3;
/** A quad that is this near the best that its corner allows is left, since a try could gain little. */
const NEAR_LIMIT = 0.1;
/** A face with more folded quads is left as it is. It needs shorter edges, and trying each hole would take minutes. */
const MOST_FOLDED = 200;

/** The edges between some quads and the rest. */
function rimOf(quads: ReadonlySet<Quad>): Leg[] {
  const follows = (quad: Quad, from: Node, to: Node): boolean => quad.nodes[(quad.nodes.indexOf(from) + 1) % 4] === to;
  return [...quads].flatMap(({ nodes }) =>
    nodes
      .map((node, k): Leg => [node, nodes[(k + 1) % 4]])
      .filter(
        ([from, to]) =>
          to.slits?.includes(from) || !to.quads.some((other) => quads.has(other) && follows(other, to, from)),
      ),
  );
}

/** All the nodes in a hole that has been filled, from the quads at its rim inwards. */
function nodesWithin(rim: readonly Leg[], before: ReadonlySet<Quad>): Set<Node> {
  const nodes = new Set(rim.flat());
  for (const node of nodes)
    for (const quad of node.quads) if (!before.has(quad)) for (const other of quad.nodes) nodes.add(other);
  return nodes;
}

function paveAgainAbout(pavement: Pavement, poor: Quad, rings: number, random: () => number): boolean {
  let hole = new Set([poor]);
  for (let ring = 0; ring < rings; ring++) hole = quadsAround(nodesOfQuads(hole));
  const rim = rimOf(hole);
  const old = nodesOfQuads(hole);
  const before = badness(old);
  const floor = Math.min(worstOf(hole), POOR);
  const beyond = new Set([...quadsAround(old)].filter((quad) => !hole.has(quad)));
  return pavement.attempt(() => {
    for (const quad of hole) pavement.remove(quad);
    for (const node of old) node.valence = 4;
    const left = advance(pavement, rim, { most: MOST_GROWTH * hole.size + SPARE_QUADS, noise: () => random() });
    if (left.length > 0 && (floor > FALLBACK_QUALITY || !fillAnyhow(pavement, left))) return false;
    const made = nodesWithin(rim, beyond);
    relaxNodes(pavement, made, SWEEPS);
    return badness(made) < before - LEAST_GAIN && worstOf(quadsAround(made)) >= floor;
  });
}

/** A quad at a sharp corner of the outline can be no better than that. */
function isHopeless({ nodes }: Quad, own: number): boolean {
  return nodes.some((node) => node.isFixed && node.quads.length === 1 && node.limit < own + NEAR_LIMIT);
}

/** The face must be fully paved. Its outline stays, and no hole is paved again unless that lowers its badness. */
export function repair(pavement: Pavement): void {
  if ([...pavement.quads].filter((quad) => !(quadQuality(quad) > 0)).length > MOST_FOLDED) return;
  const random = sequence();
  for (let round = 0; round < ROUNDS; round++) {
    const poor = [...pavement.quads]
      .map((quad) => ({ quad, own: quad.isFallback ? Math.min(FALLBACK_RANK, quadQuality(quad)) : quadQuality(quad) }))
      .filter(({ quad, own }) => own < POOR * (1 - round * EASING) && !isHopeless(quad, own))
      .sort((a, b) => a.own - b.own);
    const tried = new Set<Node>();
    for (const { quad } of poor) {
      if (!pavement.quads.has(quad) || quad.nodes.some((node) => tried.has(node))) continue;
      for (const node of quad.nodes) tried.add(node);
      paveAgainAbout(pavement, quad, 1 + (round % 2), random);
    }
  }
}

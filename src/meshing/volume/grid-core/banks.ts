/*
 * A crease that fades out has the same virtual face on both sides. A vertex beside it could land on the wrong one, and one pillow
 * would take in both. So the quads on each side of such a chain get a *bank*: the virtual face without what lies across the chain.
 */
import { cross, distance, dot, mean, subtract, unit } from "../../../geometry/vector.js";
import type { Body } from "../body/body.js";
import type { HalfEdges } from "../body/half-edges.js";
import type { Chain } from "../body/skeleton.js";
import type { Bank, Draft } from "./draft.js";

/** In sizes: how far from the chain a bank reaches on its own side, and how far the other side is left out. */
const REACH = 8;
const ACROSS = 2;
/** A triangle is past the chain's end if the way to it has this cosine with the chain. Both banks have those. */
const PAST = 0.7;
/** How many rows of quads a bank has. */
const ROWS = 3;

function bankOf(body: Body, chain: Chain, side: 1 | -1, size: number): Bank {
  const triangles = chain.uses[0].surface.triangles.filter((triangle) => {
    const corners = body.triangle(triangle);
    const centre = mean(corners);
    const { point, tangent } = chain.footOf(centre);
    const gap = Math.min(...corners.map((corner) => distance(corner, chain.footOf(corner).point)));
    const way = unit(subtract(centre, point));
    const isAcross = side * dot(cross(body.normals[triangle], tangent), way) < 0 && Math.abs(dot(way, tangent)) < PAST;
    return gap < REACH * size && !(isAcross && gap < ACROSS * size);
  });
  return { footOf: triangles.length > 0 ? body.finderAmong(triangles) : chain.uses[0].surface.footOf };
}

/** `paths` has the half-edges that run forwards along each chain. The quads must have their chains. */
export function addBanks(
  body: Body,
  { quads }: Draft,
  halves: HalfEdges,
  paths: ReadonlyMap<Chain, number[]>,
  size: number,
): void {
  let row: number[] = [];
  const claim = (half: number, bank: Bank): void => {
    if (half < 0 || quads[half >> 2].bank) return;
    quads[half >> 2].bank = bank;
    row.push(half >> 2);
  };
  for (const [chain, forwards] of paths) {
    if (chain.uses.length !== 2 || chain.uses[0].surface !== chain.uses[1].surface) continue;
    const [left, right] = [bankOf(body, chain, 1, size), bankOf(body, chain, -1, size)];
    for (const half of forwards) {
      claim(half, left);
      claim(halves.twins[half], right);
    }
  }
  for (let count = 1; count < ROWS; count++) {
    const last = row;
    row = [];
    for (const quad of last)
      for (let k = 0; k < 4; k++) if (!quads[quad].chains[k]) claim(halves.twins[4 * quad + k], quads[quad].bank!);
  }
}

/*
 * Mapping: a four-sided face whose opposite sides have equal intervals is a regular grid, by transfinite interpolation
 * in its chart.
 */
import { range } from "../../base/lists.js";
import { RIGHT } from "../../geometry/angles.js";
import { angleBetween } from "../../geometry/vector.js";
import { MAX_QUADS, tooManyQuads } from "../intervals/sizes.js";
import { WIDEST_CORNER } from "../schemes/structured-faces.js";
import { gap, type Parametrization } from "../topology/parametrization.js";
import { type Corner, Node } from "./paving/elements.js";
import { type Pavement, worstOf } from "./paving/pavement.js";
import { relaxNodes } from "./paving/relaxation.js";

/** A grid is given up if a quad is worse than this, and than the outline's corners. Paving usually does better. */
const LEAST_QUALITY = 0.5;
/** It is also given up if an edge is this many times too long, since a grid cannot follow the size inside its face. */
const COARSEST = 2.2;
/** A fifth angle that is sharper than this is a corner too. Two quads there would be poor, so the face is no grid. */
const SHARPEST_SIDE = 1.3 * RIGHT;
/** A grid whose worst quad is this good is not relaxed, since it has next to nothing to gain. */
const SQUARE = 0.98;
/** Takes the place of `LEAST_QUALITY` in a grid with no node inside, where paving has little room to do better. */
const LEAST_IN_A_STRIP = 0.2;
/** A grid is kept if it reaches this share of what its sharpest corner allows, which paving could not beat by much. */
const NEAR_LIMIT = 0.9;

/** How far along some nodes each is, from 0 to 1. */
function sharesAlong(nodes: readonly Node[]): number[] {
  let length = 0;
  return nodes
    .map((node, k) => (length += gap(node.position, nodes[Math.max(0, k - 1)].position)))
    .map((reached) => reached / length);
}

/** The places in the only loop of its four sharpest angles, if they make it a grid. */
export function gridCorners([loop, ...holes]: readonly Corner[][]): number[] | undefined {
  if (holes.length > 0) return undefined;
  const angles = loop.map((corner) => corner.angle);
  const sharpest = range(loop.length).sort((a, b) => angles[a] - angles[b]);
  if (loop.length < 4 || angles[sharpest[3]] > WIDEST_CORNER || angles[sharpest[4]] < SHARPEST_SIDE) return undefined;
  const [a, b, c, d] = sharpest.slice(0, 4).sort((p, q) => p - q);
  return d - c === b - a && 2 * (c - a) === loop.length ? [a, b, c, d] : undefined;
}

/** The nodes by row and column. */
export function nodesIn(
  parametrization: Parametrization,
  loop: readonly Pick<Corner, "node">[],
  [a, b, c, d]: readonly number[],
): Node[][] {
  const columns = b - a;
  const rows = c - b;
  if (columns * rows > MAX_QUADS) throw tooManyQuads();
  const side = (from: number, steps: number, way: number): Node[] =>
    range(steps + 1).map((k) => loop[(from + way * k + loop.length) % loop.length].node);
  const bottom = side(a, columns, 1);
  const right = side(b, rows, 1);
  const top = side(d, columns, -1);
  const left = side(a, rows, -1);
  const [onBottom, onRight, onTop, onLeft] = [bottom, right, top, left].map(sharesAlong);
  return range(rows + 1).map((j) =>
    range(columns + 1).map((i) => {
      if (j % rows === 0) return (j === 0 ? bottom : top)[i];
      if (i % columns === 0) return (i === 0 ? left : right)[j];
      const slant = onTop[i] - onBottom[i];
      const lean = onRight[j] - onLeft[j];
      const u = (onBottom[i] + onLeft[j] * slant) / (1 - slant * lean);
      const v = onLeft[j] + u * lean;
      const blend = (axis: "x" | "y"): number =>
        (1 - v) * (bottom[i].position[axis] - (1 - u) * bottom[0].position[axis] - u * right[0].position[axis]) +
        v * (top[i].position[axis] - (1 - u) * top[0].position[axis] - u * right[rows].position[axis]) +
        (1 - u) * left[j].position[axis] +
        u * right[j].position[axis];
      return new Node(parametrization.at(blend("x"), blend("y")), bottom[i].size);
    }),
  );
}

/** Row by row, each with its first side along its row. */
export function quadsIn(grid: readonly Node[][]): Node[][] {
  return grid.slice(1).flatMap((row, j) => row.slice(1).map((node, i) => [grid[j][i], grid[j][i + 1], node, row[i]]));
}

/** Returns false, and lays nothing, if the loops make no grid, or one that is poor or too coarse inside. */
export function layGrid(pavement: Pavement, loops: readonly Corner[][]): boolean {
  const { parametrization, sizes } = pavement;
  const corners = gridCorners(loops);
  if (!corners) return false;
  const grid = nodesIn(parametrization, loops[0], corners);
  const isCoarse = ({ position }: Node, { position: other }: Node): boolean =>
    gap(position, other) > COARSEST * sizes.at(position.point) ||
    angleBetween(position.frame.normal, other.frame.normal) > COARSEST * sizes.angle;
  let isFit = true;
  for (const nodes of quadsIn(grid)) {
    isFit &&= nodes[2].isFixed || !(isCoarse(nodes[2], nodes[1]) || isCoarse(nodes[2], nodes[3]));
    pavement.add({ nodes, isFallback: false });
  }
  if (isFit && worstOf(pavement.quads) < SQUARE) relaxNodes(pavement, grid.flat());
  const least = grid.length === 2 || grid[0].length === 2 ? LEAST_IN_A_STRIP : LEAST_QUALITY;
  if (
    isFit &&
    worstOf(pavement.quads) > loops[0].reduce((floor, { node }) => Math.min(floor, NEAR_LIMIT * node.limit), least)
  )
    return true;
  for (const quad of pavement.quads) pavement.remove(quad);
  return false;
}

// A four-sided region whose opposite sides have equal counts is a regular grid, by transfinite interpolation in its chart.
import { range } from "../../base/lists.js";
import type { Corner } from "./front.js";
import { gap, type Ground, RIGHT } from "./ground.js";
import { Node, type Pavement } from "./pavement.js";

/** An angle of an outline that is wider than this is no corner of a grid. */
export const WIDEST_CORNER = 1.65 * RIGHT;

export function angleOf(ground: Ground, { site, next, previous }: Corner): number {
  return ground.angle(site, next.site, previous.site);
}

/** How far along some nodes each is, from 0 to 1. */
function sharesAlong(nodes: readonly Node[]): number[] {
  let length = 0;
  return nodes.map((node, k) => (length += gap(node.site, nodes[Math.max(0, k - 1)].site))).map((reached) => reached / length);
}

/** The nodes by row and column, if the four sharpest angles of the loop make it a grid. */
export function gridIn({ ground }: Pavement, loop: readonly Corner[]): Node[][] | undefined {
  const angles = loop.map((corner) => angleOf(ground, corner));
  const sharpest = range(loop.length).sort((a, b) => angles[a] - angles[b]);
  if (loop.length < 4 || angles[sharpest[3]] > WIDEST_CORNER || angles[sharpest[4]] < 1.3 * RIGHT) return undefined;
  const [a, b, c, d] = sharpest.slice(0, 4).sort((p, q) => p - q);
  const [columns, rows] = [b - a, c - b];
  if (d - c !== columns || 2 * (columns + rows) !== loop.length) return undefined;
  const side = (from: number, steps: number, way: number): Node[] =>
    range(steps + 1).map((k) => loop[(from + way * k + loop.length) % loop.length].node);
  const [bottom, right, top, left] = [side(a, columns, 1), side(b, rows, 1), side(d, columns, -1), side(a, rows, -1)];
  const [onBottom, onRight, onTop, onLeft] = [bottom, right, top, left].map(sharesAlong);
  return range(rows + 1).map((j) =>
    range(columns + 1).map((i) => {
      if (j % rows === 0) return (j === 0 ? bottom : top)[i];
      if (i % columns === 0) return (i === 0 ? left : right)[j];
      const [slant, lean] = [onTop[i] - onBottom[i], onRight[j] - onLeft[j]];
      const u = (onBottom[i] + onLeft[j] * slant) / (1 - slant * lean);
      const v = onLeft[j] + u * lean;
      const blend = (axis: "x" | "y"): number =>
        (1 - v) * (bottom[i].site[axis] - (1 - u) * bottom[0].site[axis] - u * right[0].site[axis]) +
        v * (top[i].site[axis] - (1 - u) * top[0].site[axis] - u * right[rows].site[axis]) +
        (1 - u) * left[j].site[axis] +
        u * right[j].site[axis];
      return new Node(ground.at(blend("x"), blend("y")), bottom[i].size);
    }),
  );
}

export function layGrid(pavement: Pavement, grid: readonly Node[][]): void {
  for (let j = 1; j < grid.length; j++) {
    for (let i = 1; i < grid[j].length; i++)
      pavement.add({ nodes: [grid[j - 1][i - 1], grid[j - 1][i], grid[j][i], grid[j][i - 1]], isFallback: false });
  }
}

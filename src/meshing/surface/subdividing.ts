// Midpoint subdivision of a face: one grid at each corner, and all of them meet in the middle.
import { range } from "../../base/lists.js";
import type { ModelFace } from "../../geometry/model-topology.js";
import type { Outline } from "../../geometry/plane/outline.js";
import type { Vec } from "../../geometry/vector.js";
import type { Sizes } from "../intervals/sizes.js";
import { Parametrization } from "../topology/parametrization.js";
import { nodesIn, quadsIn } from "./mapping.js";
import { legsOf } from "./pave-face.js";
import { Node } from "./paving/elements.js";
import { loopsOf } from "./paving/front.js";
import { nodesOfQuads, Pavement } from "./paving/pavement.js";
import { relaxNodes } from "./paving/relaxation.js";

/** A side of a face: the point that it starts at, and the intervals of the spoke that leads from it to the middle. */
export interface Spoke {
  corner: number;
  count: number;
}

/**
 * The face must have one loop, and each side as many intervals as the spokes of the two sides beside it. Those must be in the
 * order of the loop.
 */
export function subdivideFace(
  face: ModelFace,
  outline: Outline,
  spokes: readonly Spoke[],
  points: readonly Vec[],
  sizes: Sizes,
): Pavement {
  const pavement = new Pavement(new Parametrization(face, outline.nodes[0].xy), sizes);
  const { parametrization } = pavement;
  const loop = loopsOf(parametrization, legsOf(parametrization, outline, points))[0].map(({ node }) => node);
  const along = (side: number, steps: number): Node =>
    loop.at((loop.findIndex(({ point }) => point === spokes[side].corner) + steps) % loop.length)!;
  const feet = spokes.map((_, side) => along(side, spokes.at(side - 1)!.count));
  const hub = new Node(parametrization.among(feet.map(({ position }) => position)), feet[0].size);
  const lines = feet.map((foot, side) => {
    const { count } = spokes[side];
    const at = (axis: "x" | "y", k: number): number =>
      foot.position[axis] + (k / count) * (hub.position[axis] - foot.position[axis]);
    const inner = range(count - 1).map((k) => new Node(parametrization.at(at("x", k + 1), at("y", k + 1)), foot.size));
    return [foot, ...inner, hub];
  });
  for (const [side, { count: rows }] of spokes.entries()) {
    const columns = spokes.at(side - 1)!.count;
    const ring = [
      ...range(columns).map((k) => along(side, k)),
      ...lines[side].slice(0, -1),
      ...lines
        .at(side - 1)!
        .slice(1)
        .reverse(),
      ...range(rows).map((k) => along(side, k - rows)),
    ];
    const corners = [0, columns, columns + rows, 2 * columns + rows];
    const grid = nodesIn(
      parametrization,
      ring.map((node) => ({ node })),
      corners,
    );
    for (const nodes of quadsIn(grid)) pavement.add({ nodes, isFallback: false });
  }
  relaxNodes(pavement, nodesOfQuads(pavement.quads));
  return pavement;
}

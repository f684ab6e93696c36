// Makes the draft of a grid: a cell for each brick that a solid holds, and the trapezoids on the rims of its zones.
import { range } from "../../../base/lists.js";
import { append, obtain } from "../../../base/lookup.js";
import { OUTSIDE } from "../../../geometry/faceted-model.js";
import { add, scale } from "../../../geometry/vector.js";
import { CellType, REFERENCE_CELLS } from "../../../mesh/reference-cells.js";
import { proportionsOf } from "../../optimisation/distortion.js";
import { quadKey, sidesOf } from "../hex-faces.js";
import { WorkingMesh } from "../working-mesh.js";
import type { Draft, WallQuad } from "./draft.js";
import type { Grid } from "./grid-planes.js";
import type { Box, Brick } from "./zones.js";

const HEXAHEDRON = REFERENCE_CELLS[CellType.hexahedron];
/** By node of a hexahedron and by axis: 0 at its low end, and 1 at its high one. */
const ENDS = HEXAHEDRON.points.map((point) => point.map((x, axis) => Number(x > HEXAHEDRON.points[0][axis])));

/** The places of a brick's node. One on a rim is drawn into the brick, so that the sides of a trapezoid slant at about 45°. */
function placesOf({ planes }: Grid, { box, rims }: Brick, node: readonly number[]): number[] {
  const places = node.map((plane, axis) => planes[axis][plane]);
  for (const { axis, across, side, slab } of rims) {
    if (node[across] !== box[across][side]) continue;
    const [low, high] = slab;
    const level = Math.min(node[axis] - low, high - node[axis]);
    const own = planes[axis];
    const share = (1 - (own[high - level] - own[low + level]) / (own[high] - own[low])) / 2;
    places[across] += share * (planes[across][box[across][1 - side]] - places[across]);
  }
  return places;
}

/** The nodes of a brick, and of each trapezoid that it shares a side with, if it is in the lower half of the slab. */
function hexesOf({ box, rims }: Brick): number[][][] {
  const nodeOf = (ends: readonly number[]): number[] => ends.map((end, axis) => box[axis][end]);
  const trapezoids = rims.flatMap(({ axis, across, side, slab: [low, high] }) => {
    const level = box[axis][1] - low;
    if (2 * level > high - low) return [];
    const spans = [level, level - 1].map((own) => [low + own, high - own]);
    return [
      ENDS.map((ends) => nodeOf(ends.with(across, side)).with(axis, spans[Number(ends[across] === side)][ends[axis]])),
    ];
  });
  return [ENDS.map(nodeOf), ...trapezoids];
}

/** The faces between two solids, or a solid and the outside. All are square to an axis. */
function addWalls(draft: Draft, { axes }: Grid): void {
  const normals = HEXAHEDRON.faces.map((face) => {
    const axis = range(3).find((axis) => face.every((k) => ENDS[k][axis] === ENDS[face[0]][axis]))!;
    return scale(axes[axis], 2 * ENDS[face[0]][axis] - 1);
  });
  const solidsAt = new Map<number, number[]>();
  for (const { nodes, solid } of draft.cells) for (const side of sidesOf(nodes)) append(solidsAt, quadKey(side), solid);
  const chains: WallQuad["chains"] = range(4).map(() => undefined);
  for (const { nodes: hex, solid: back } of draft.cells) {
    for (const [side, nodes] of sidesOf(hex).entries()) {
      const [one, other = OUTSIDE] = solidsAt.get(quadKey(nodes))!;
      const front = Math.min(one, other);
      if (front < back) draft.quads.push({ nodes, normal: normals[side], back, front, chains } as WallQuad);
    }
  }
}

/** The grid is the fine one, which the bricks' boxes refer to. The quads have no virtual faces yet. */
export function draftOf(grid: Grid, bricks: Iterable<Brick>, solidOf: (box: Box) => number): Draft {
  const { axes, planes } = grid;
  const draft: Draft = new WorkingMesh();
  const numbers = new Map<number, number>();
  for (const brick of bricks) {
    const solid = solidOf(brick.box);
    if (solid === OUTSIDE) continue;
    const numberOf = (node: readonly number[]): number =>
      obtain(numbers, (node[2] * planes[1].length + node[1]) * planes[0].length + node[0], () =>
        draft.addPoint(
          placesOf(grid, brick, node)
            .map((place, axis) => scale(axes[axis], place))
            .reduce(add),
        ),
      );
    for (const hex of hexesOf(brick)) {
      const nodes = hex.map(numberOf);
      const lengths =
        brick.rims.length === 0
          ? brick.box.map(([low, high], axis) => planes[axis][high] - planes[axis][low])
          : proportionsOf(CellType.hexahedron, range(8), Float64Array.from(nodes.flatMap((k) => draft.points[k])));
      draft.cells.push({ nodes, solid, lengths });
    }
  }
  addWalls(draft, grid);
  return draft;
}

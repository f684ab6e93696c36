/*
 * The scaled Jacobian at the corners of a cell, which is what meshers steer by. `verdict.ts` has the figure that is
 * reported: it also looks at the centre of a hexahedron, and does not know which way a face should look.
 */
import { areaVector, dot, norm, subtract, type Vec, vecAt } from "../../geometry/vector.js";
import { facesOf, type IndexedMesh } from "../indexed-mesh.js";
import { cellVolume } from "../measures.js";
import { nodesOf } from "../point-lists.js";
import { CellType, dimensionOf, REFERENCE_CELLS } from "../reference-cells.js";

/** By cell type: what brings the corners of the regular cell to 1. */
export const CORNER_SCALES = [2 / Math.sqrt(3), 1, Math.SQRT2, Math.SQRT2, 2 / Math.sqrt(3), 1];

/** A cell whose scaled Jacobian is no more than this counts as flat, since rounding could give it either sign. */
export const FLAT = 1e-6;

const UP: Vec = [0, 0, 1];

/**
 * The minimum scaled Jacobian of a standard cell, over its corners: 1 for the regular cell, 0 where it is flat,
 * negative where it is inverted. A face has a positive Jacobian where it turns counter-clockwise about `up`. With a
 * `sign` of -1, the cell is judged as its mirror image.
 */
export function scaledJacobian(type: number, nodes: ArrayLike<number>, at: Float64Array, sign = 1, up = UP): number {
  return measureScaledJacobian(type, nodes, at, sign, up)[0];
}

/** The scaled Jacobian at each corner of a volume, in the order of its frames. */
export function cornerJacobians(type: number, nodes: ArrayLike<number>, at: Float64Array): number[] {
  return REFERENCE_CELLS[type].frames.map((frame) => measureScaledJacobian(type, nodes, at, 1, UP, [frame])[0]);
}

const LEAST = new Float64Array(1);

/** The same in an array that the next call overwrites, since V8 allocates for a real that a call returns. */
export function measureScaledJacobian(
  type: number,
  nodes: ArrayLike<number>,
  at: Float64Array,
  sign: number,
  up: Vec,
  frames = REFERENCE_CELLS[type].frames,
): Float64Array {
  let least = 1;
  for (let f = 0; f < frames.length; f++) {
    const frame = frames[f];
    const o = 3 * nodes[frame[0]];
    const u = 3 * nodes[frame[1]];
    const v = 3 * nodes[frame[2]];
    const ux = at[u] - at[o];
    const uy = at[u + 1] - at[o + 1];
    const uz = at[u + 2] - at[o + 2];
    const vx = at[v] - at[o];
    const vy = at[v + 1] - at[o + 1];
    const vz = at[v + 2] - at[o + 2];
    const lengths = Math.sqrt(ux * ux + uy * uy + uz * uz) * Math.sqrt(vx * vx + vy * vy + vz * vz) || 1;
    const nx = (uy * vz - uz * vy) / lengths;
    const ny = (uz * vx - ux * vz) / lengths;
    const nz = (ux * vy - uy * vx) / lengths;
    let corner: number;
    if (frame.length === 3) {
      corner = Math.sqrt(nx * nx + ny * ny + nz * nz) * Math.sign(nx * up[0] + ny * up[1] + nz * up[2]);
    } else {
      const w = 3 * nodes[frame[3]];
      const wx = at[w] - at[o];
      const wy = at[w + 1] - at[o + 1];
      const wz = at[w + 2] - at[o + 2];
      corner = (nx * wx + ny * wy + nz * wz) / (Math.sqrt(wx * wx + wy * wy + wz * wz) || 1);
    }
    least = Math.min(least, sign * corner * CORNER_SCALES[type]);
  }
  LEAST[0] = least;
  return LEAST;
}

/**
 * The scaled Jacobian of a mesh's cell. Polygons and polyhedra may have straight or hollow corners, so they are judged
 * by their signed size beside their width. A cohesive cell is as it should be.
 */
export function minScaledJacobian(mesh: IndexedMesh, cell: number, sign = 1, up = UP): number {
  if (mesh.cohesive?.has(cell)) return 1;
  const type = mesh.types[cell];
  const nodes = nodesOf(mesh, cell);
  if (type < CellType.polygon) return scaledJacobian(type, nodes, mesh.points, sign, up);
  const at = facesOf(type, nodes).flatMap((face) => face.map((point) => vecAt(mesh.points, point)));
  const width = at.reduce((widest, point) => Math.max(widest, norm(subtract(point, at[0]))), 0) || 1;
  const size = dimensionOf(type) === 2 ? dot(areaVector(at), up) : cellVolume(mesh, cell);
  return (sign * size) / width ** dimensionOf(type);
}

/** By cell type: the four nodes of each of its frames in turn. */
const FRAMES = REFERENCE_CELLS.map(({ frames }) => Uint8Array.from(frames.flat()));

/** The sign of `scaledJacobian`, which needs no roots. */
export function hasFoldedCorner(
  { types, offsets, nodes, points }: Pick<IndexedMesh, "points" | "types" | "offsets" | "nodes">,
  cell: number,
): boolean {
  const frames = FRAMES[types[cell]];
  const start = offsets[cell];
  for (let k = 0; k < frames.length; k += 4) {
    const o = 3 * nodes[start + frames[k]];
    const u = 3 * nodes[start + frames[k + 1]];
    const v = 3 * nodes[start + frames[k + 2]];
    const w = 3 * nodes[start + frames[k + 3]];
    const x = points[o],
      y = points[o + 1],
      z = points[o + 2];
    const ux = points[u] - x,
      uy = points[u + 1] - y,
      uz = points[u + 2] - z;
    const vx = points[v] - x,
      vy = points[v + 1] - y,
      vz = points[v + 2] - z;
    if (
      !(
        (uy * vz - uz * vy) * (points[w] - x) +
          (uz * vx - ux * vz) * (points[w + 1] - y) +
          (ux * vy - uy * vx) * (points[w + 2] - z) >
        0
      )
    )
      return true;
  }
  return false;
}

// Sizes of the cells of an indexed mesh. A face that is not flat counts as a fan about its centre,
// which makes the volume exact for trilinear cells.
import { type IntList, range } from "../base/lists.js";
import { cross, mean, norm, subtract, vecAt } from "../geometry/vector.js";
import { facesOf, type IndexedMesh } from "./indexed-mesh.js";
import { nodesOf } from "./point-lists.js";
import { CellType, REFERENCE_CELLS } from "./reference-cells.js";

/** The volume so far. V8 allocates for a real that a call returns. */
const VOLUME = new Float64Array(1);

/** By the size of a face: its corners. */
const IN_ORDER = range(32).map(range);

/** Adds the signed volume of the cone from point `apex` to the face whose points are `nodes[base + face[k]]`. */
function addCone(points: Float64Array, apex: number, nodes: ArrayLike<number>, base: number, face: number[]): void {
  const ox = points[3 * apex],
    oy = points[3 * apex + 1],
    oz = points[3 * apex + 2];
  let cx = 0,
    cy = 0,
    cz = 0,
    nx = 0,
    ny = 0,
    nz = 0;
  let p = 3 * nodes[base + face[face.length - 1]];
  let ax = points[p] - ox,
    ay = points[p + 1] - oy,
    az = points[p + 2] - oz;
  for (let k = 0; k < face.length; k++) {
    p = 3 * nodes[base + face[k]];
    const bx = points[p] - ox;
    const by = points[p + 1] - oy;
    const bz = points[p + 2] - oz;
    nx += ay * bz - az * by;
    ny += az * bx - ax * bz;
    nz += ax * by - ay * bx;
    cx += ax = bx;
    cy += ay = by;
    cz += az = bz;
  }
  VOLUME[0] += (cx * nx + cy * ny + cz * nz) / (6 * face.length);
}

function inOrder(size: number): number[] {
  return size < IN_ORDER.length ? IN_ORDER[size] : range(size);
}

/** The signed volume of the cone from point `apex` to a face, in an array that the next call overwrites. */
export function measureCone(points: Float64Array, apex: number, { items, length }: IntList): Float64Array {
  VOLUME[0] = 0;
  addCone(points, apex, items, 0, inOrder(length));
  return VOLUME;
}

/** The same as its six cones, in a fifth of the steps: Grandy, "Efficient computation of volume of hexahedral cells" (1997). */
function measureHexahedron(at: Float64Array, nodes: Int32Array, start: number): Float64Array {
  const a = 3 * nodes[start],
    b = 3 * nodes[start + 1],
    c = 3 * nodes[start + 2],
    d = 3 * nodes[start + 3];
  const e = 3 * nodes[start + 4],
    f = 3 * nodes[start + 5],
    g = 3 * nodes[start + 6],
    h = 3 * nodes[start + 7];
  // The diagonals of the three faces at the first node, and those of the three at the opposite one.
  const acx = at[c] - at[a],
    acy = at[c + 1] - at[a + 1],
    acz = at[c + 2] - at[a + 2];
  const afx = at[f] - at[a],
    afy = at[f + 1] - at[a + 1],
    afz = at[f + 2] - at[a + 2];
  const ahx = at[h] - at[a],
    ahy = at[h + 1] - at[a + 1],
    ahz = at[h + 2] - at[a + 2];
  const bgx = at[g] - at[b],
    bgy = at[g + 1] - at[b + 1],
    bgz = at[g + 2] - at[b + 2];
  const dgx = at[g] - at[d],
    dgy = at[g + 1] - at[d + 1],
    dgz = at[g + 2] - at[d + 2];
  const egx = at[g] - at[e],
    egy = at[g + 1] - at[e + 1],
    egz = at[g + 2] - at[e + 2];
  VOLUME[0] =
    ((bgx + ahx) * (dgy * acz - dgz * acy) +
      (bgy + ahy) * (dgz * acx - dgx * acz) +
      (bgz + ahz) * (dgx * acy - dgy * acx) +
      (dgx + afx) * (egy * ahz - egz * ahy) +
      (dgy + afy) * (egz * ahx - egx * ahz) +
      (dgz + afz) * (egx * ahy - egy * ahx) +
      (egx + acx) * (bgy * afz - bgz * afy) +
      (egy + acy) * (bgz * afx - bgx * afz) +
      (egz + acz) * (bgx * afy - bgy * afx)) /
    12;
  return VOLUME;
}

/** Negative for a cell that is inside out. */
export function cellVolume(mesh: IndexedMesh, cell: number): number {
  return measureVolume(mesh, cell)[0];
}

/** The same in an array that the next call overwrites. */
export function measureVolume(
  { points, types, offsets, nodes }: Pick<IndexedMesh, "points" | "types" | "offsets" | "nodes">,
  cell: number,
): Float64Array {
  const start = offsets[cell];
  VOLUME[0] = 0;
  if (types[cell] === CellType.hexahedron) return measureHexahedron(points, nodes, start);
  if (types[cell] !== CellType.polyhedron) {
    const { faces } = REFERENCE_CELLS[types[cell]];
    for (let f = 0; f < faces.length; f++) addCone(points, nodes[start], nodes, start, faces[f]);
    return VOLUME;
  }
  for (let at = start; at < offsets[cell + 1]; at += nodes[at] + 1)
    addCone(points, nodes[start + 1], nodes, at + 1, inOrder(nodes[at]));
  return VOLUME;
}

export function cellArea({ points, offsets, nodes }: IndexedMesh, cell: number): number {
  const start = offsets[cell];
  const end = offsets[cell + 1];
  const polygon = [];
  for (let at = start; at < end; at++) polygon.push(vecAt(points, nodes[at]));
  const centre = mean(polygon);
  let area = 0;
  for (let k = 0; k < polygon.length; k++) {
    area += norm(cross(subtract(polygon[k], centre), subtract(polygon[(k + 1) % polygon.length], centre)));
  }
  return area / 2;
}

export function cellCentre(mesh: IndexedMesh, cell: number): number[] {
  const distinct = new Set(facesOf(mesh.types[cell], nodesOf(mesh, cell)).flat());
  return mean([...distinct].map((point) => vecAt(mesh.points, point)));
}

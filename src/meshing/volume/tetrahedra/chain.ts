/*
 * A chain is a sum of oriented tetrahedra, which may overlap or be inverted. Its boundary is what is left of their faces
 * when opposite ones cancel. If that is a surface which does not cross itself, and all the tetrahedra are positive, then
 * they cover each point within it once and meet face to face. So a mesher that keeps the boundary need only look at signs.
 */
import type { Vec } from "../../../geometry/vector.js";

/** The face of a tetrahedron that lacks each node, counter-clockwise from inside. */
export const FACES = [
  [1, 3, 2],
  [0, 2, 3],
  [0, 3, 1],
  [0, 1, 2],
];

export function facesOf(nodes: readonly number[]): number[][] {
  return FACES.map(([a, b, c]) => [nodes[a], nodes[b], nodes[c]]);
}

/** Whether two triangles have the same nodes, and turn opposite ways. */
export function areOpposite(one: readonly number[], other: readonly number[]): boolean {
  const k = other.indexOf(one[0]);
  return k >= 0 && other[(k + 1) % 3] === one[2] && other[(k + 2) % 3] === one[1];
}

/** The signed volume over the cube of the root mean square edge: 1 for a regular tetrahedron (Parthasarathy et al., 1993). */
export function volumeLength(a: Vec, b: Vec, c: Vec, d: Vec): number {
  const ux = b[0] - a[0];
  const uy = b[1] - a[1];
  const uz = b[2] - a[2];
  const vx = c[0] - a[0];
  const vy = c[1] - a[1];
  const vz = c[2] - a[2];
  const wx = d[0] - a[0];
  const wy = d[1] - a[1];
  const wz = d[2] - a[2];
  const spokes = ux * ux + uy * uy + uz * uz + vx * vx + vy * vy + vz * vz + wx * wx + wy * wy + wz * wz;
  const square = (4 * spokes - (ux + vx + wx) ** 2 - (uy + vy + wy) ** 2 - (uz + vz + wz) ** 2) / 6;
  const determinant = (uy * vz - uz * vy) * wx + (uz * vx - ux * vz) * wy + (ux * vy - uy * vx) * wz;
  return (Math.SQRT2 * determinant) / (square * Math.sqrt(square)) || 0;
}

export class Chain {
  /** A tetrahedron is known by its list of nodes, which never changes. */
  readonly tetrahedra = new Set<number[]>();
  /** By node. */
  private readonly around: number[][][] = [];

  constructor(readonly points: Vec[]) {}

  at(node: number): readonly number[][] {
    return this.around[node] ?? [];
  }

  qualityOf(nodes: readonly number[]): number {
    const { points } = this;
    return volumeLength(points[nodes[0]], points[nodes[1]], points[nodes[2]], points[nodes[3]]);
  }

  /** A tetrahedron that has the opposite of a triangle as a face. */
  behind(face: readonly number[]): number[] | undefined {
    const [a, b, c] = face;
    return this.at(a).find((nodes) => {
      if (!nodes.includes(b) || !nodes.includes(c)) return false;
      const own = FACES[6 - nodes.indexOf(a) - nodes.indexOf(b) - nodes.indexOf(c)];
      return areOpposite(face, [nodes[own[0]], nodes[own[1]], nodes[own[2]]]);
    });
  }

  /** A tetrahedron cancels its mirror image, if that is there. */
  add(nodes: number[]): void {
    const mirrored = this.behind(nodes.slice(0, 3));
    if (mirrored?.includes(nodes[3])) return this.remove(mirrored);
    this.tetrahedra.add(nodes);
    for (const node of nodes) (this.around[node] ??= []).push(nodes);
  }

  remove(nodes: number[]): void {
    this.tetrahedra.delete(nodes);
    for (const node of nodes) this.around[node].splice(this.around[node].indexOf(nodes), 1);
  }
}

// Closed surfaces, and tetrahedral meshes, for the operations that need them.
import fc from "fast-check";
import { CellType } from "../../src/mesh/reference-cells.js";
import { mapOf, surfaceOf } from "./maps.js";

/** A torus about the z axis, of radii 2 and 1, as points and faces. */
export function torus(n = 16, m = 8) {
  const [points, faces] = [[], []];
  const number = (i, j) => (i % n) * m + (j % m);
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < m; j++) {
      const [u, v] = [(2 * Math.PI * i) / n, (2 * Math.PI * j) / m];
      points.push([(2 + Math.cos(v)) * Math.cos(u), (2 + Math.cos(v)) * Math.sin(u), Math.sin(v)]);
      faces.push([number(i, j), number(i + 1, j), number(i + 1, j + 1)]);
      faces.push([number(i, j), number(i + 1, j + 1), number(i, j + 1)]);
    }
  }
  return { points, faces };
}

/** The points where |x| + |y| + |z| = radius. */
export function octahedron(radius = 1) {
  const points = [0, 1, 2].flatMap((axis) =>
    [1, -1].map((sign) => [0, 1, 2].map((c) => (c === axis ? sign * radius : 0))),
  );
  const faces = [0, 1].flatMap((x) =>
    [2, 3].flatMap((y) => [4, 5].map((z) => ((x + y + z) % 2 ? [x, z, y] : [x, y, z]))),
  );
  return { points, faces };
}

export const mapFrom = ({ points, faces }) => surfaceOf(points, faces);

export const moved = ({ points, faces }, move) => ({ points: points.map(move), faces });

/** Sheared tori and octahedra. */
export const closedSurfaces = fc
  .record({ round: fc.boolean(), shear: fc.array(fc.integer({ min: -4, max: 4 }), { minLength: 3, maxLength: 3 }) })
  .map((choices) => ({
    ...choices,
    build() {
      const [a, b, c] = choices.shear.map((tenths) => tenths / 10);
      return mapFrom(
        moved(choices.round ? torus(8, 5) : octahedron(), ([x, y, z]) => [x + a * y, y + b * z, z + c * x]),
      );
    },
  }));

/** n³ cubes, each cut into the tetrahedra that `cut` lists by the bits of their corners, with points shifted by `shift`. */
export function tetrahedralBox(n, cut, shift = () => 0) {
  const [points, list] = [[], []];
  const number = (i, j, k) => (i * (n + 1) + j) * (n + 1) + k;
  for (let i = 0; i <= n; i++) {
    for (let j = 0; j <= n; j++) {
      for (let k = 0; k <= n; k++) {
        points.push([i, j, k].map((x) => x + shift()));
        if (Math.max(i, j, k) === n) continue;
        const corner = (bits) => number(i + (bits & 1), j + ((bits >> 1) & 1), k + (bits >> 2));
        for (const corners of cut(i, j, k)) list.push([CellType.tetrahedron, corners.map(corner)]);
      }
    }
  }
  return mapOf(3, points, list);
}

const digits = (text) => text.split(" ").map((word) => [...word].map(Number));
export const inSix = () => digits("0137 0157 0237 0267 0457 0467");
export const inFive = (i, j, k) =>
  digits("0124 3127 5147 6247 1247").map((corners) => corners.map((bits) => bits ^ ((i + j + k) & 1)));

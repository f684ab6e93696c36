// Random valid maps.
import fc from "fast-check";
import { attach } from "../../src/gmap/attributes/attach.js";
import { fromIndexed } from "../../src/gmap/indexed/from-indexed.js";
import { GMap } from "../../src/gmap/gmap.js";
import { cells } from "../../src/gmap/cells.js";
import { sew } from "../../src/gmap/sewing.js";
import { DipusError } from "../../src/api/index.js";
import { CellList } from "../../src/mesh/cell-list.js";
import { CellType, polygonType } from "../../src/mesh/reference-cells.js";

export function mapOf(dimension, points, cellsByType, warn = () => {}) {
  const list = new CellList(dimension);
  for (const [type, nodes] of cellsByType) list.add(type, nodes);
  return fromIndexed(list.toMesh(Float64Array.from(points.flat())), warn);
}

export function surfaceOf(points, faces, warn) {
  return mapOf(
    2,
    points,
    faces.map((face) => [polygonType(face.length), face]),
    warn,
  );
}

/** A stream of numbers in [0, 1) that fast-check can replay and shrink. */
export const dice = fc.array(fc.nat(9999), { minLength: 16, maxLength: 48 }).map((numbers) => {
  let at = 0;
  return {
    numbers,
    restart: () => (at = 0),
    roll: () => ((numbers[at % numbers.length] + 3571 * at++) % 10000) / 10000,
  };
});

/** Arbitraries give recipes, since a property changes its map and shrinking needs it afresh. */
export function recipe(fields, build) {
  return fc.record({ ...fields, dice }).map(({ dice, ...choices }) => ({
    ...choices,
    numbers: dice.numbers,
    build() {
      dice.restart();
      return build(choices, dice.roll);
    },
  }));
}

/** Two by two: how the ends of a grid's rows are joined, and how its columns' are. */
export const SURFACE_KINDS = {
  disc: ["open", "open"],
  cylinder: ["straight", "open"],
  moebius: ["twisted", "open"],
  torus: ["straight", "straight"],
  klein: ["twisted", "straight"],
};

export function buildSurface({ kind, nx, ny, triangles, holes }, roll) {
  if (kind === "sphere") return buildSphere(nx, triangles);
  const [rows, columns] = SURFACE_KINDS[kind];
  const number = (i, j) => {
    if (i === nx && rows !== "open") [i, j] = [0, rows === "twisted" ? ny - j : j];
    return i * (ny + 1) + (j === ny && columns !== "open" ? 0 : j);
  };
  const [points, faces] = [[], []];
  for (let i = 0; i <= nx; i++) for (let j = 0; j <= ny; j++) points.push([i + roll() / 4, j + roll() / 4, 0]);
  for (let i = 0; i < nx; i++) {
    for (let j = 0; j < ny; j++) {
      const [a, b, c, d] = [number(i, j), number(i + 1, j), number(i + 1, j + 1), number(i, j + 1)];
      if (holes && i + j > 0 && roll() < 0.2) continue;
      faces.push(
        ...(roll() < triangles
          ? [
              [a, b, c],
              [a, c, d],
            ]
          : [[a, b, c, d]]),
      );
    }
  }
  return surfaceOf(
    points,
    faces.map((face) => (roll() < 0.2 ? face.reverse() : face)),
  );
}

/** Two pyramids base to base, or a prism. */
function buildSphere(n, triangles) {
  const ring = (z) =>
    Array.from({ length: n }, (_, k) => [Math.cos((2 * Math.PI * k) / n), Math.sin((2 * Math.PI * k) / n), z]);
  const sides = ring(0).map((_, k) => [k, (k + 1) % n]);
  if (triangles === 1)
    return surfaceOf(
      [...ring(0), [0, 0, 1], [0, 0, -1]],
      sides.flatMap(([a, b]) => [
        [a, b, n],
        [b, a, n + 1],
      ]),
    );
  const faces = [
    sides.map(([a]) => n - 1 - a),
    sides.map(([a]) => n + a),
    ...sides.map(([a, b]) => [a, b, n + b, n + a]),
  ];
  return surfaceOf([...ring(0), ...ring(1)], faces);
}

/** Open, closed, mixed and non-orientable surfaces. */
export function surfaces({
  kinds = [...Object.keys(SURFACE_KINDS), "sphere"],
  triangles = [0, 0.5, 1],
  holes = [false, true],
} = {}) {
  const size = fc.integer({ min: 3, max: 4 });
  const from = (choices) => fc.constantFrom(...choices);
  return recipe(
    { kind: from(kinds), nx: size, ny: size, triangles: from(triangles), holes: from(holes) },
    buildSurface,
  );
}

/** Columns of hexahedra or of prisms. Some cells are coned into pyramids and tetrahedra, some left out, some mirrored. */
function buildSolid({ nx, ny, nz, mixed, holes }, roll) {
  const number = (i, j, k) => (i * (ny + 1) + j) * (nz + 1) + k;
  const [points, list] = [[], []];
  const shear = roll() / 2;
  for (let i = 0; i <= nx; i++)
    for (let j = 0; j <= ny; j++) for (let k = 0; k <= nz; k++) points.push([i + shear * k, j, k]);
  const add = (bottom, top) => {
    if (holes && list.length > 0 && roll() < 0.2) return;
    if (roll() < 0.3) [bottom, top] = [top, bottom];
    if (!mixed || roll() < 0.6)
      return list.push([bottom.length === 3 ? CellType.prism : CellType.hexahedron, [...bottom, ...top]]);
    const all = [...bottom, ...top];
    const apex = points.push([0, 1, 2].map((c) => all.reduce((sum, n) => sum + points[n][c], 0) / all.length)) - 1;
    const walls = bottom.map((_, k) => [bottom[k], bottom.at(k - 1), top.at(k - 1), top[k]]);
    for (const face of [bottom, top, ...walls])
      list.push([face.length === 3 ? CellType.tetrahedron : CellType.pyramid, [...face, apex]]);
  };
  for (let i = 0; i < nx; i++) {
    for (let j = 0; j < ny; j++) {
      const [a, b, c, d] = [number(i, j, 0), number(i + 1, j, 0), number(i + 1, j + 1, 0), number(i, j + 1, 0)];
      for (const base of mixed && roll() < 0.5
        ? [
            [a, b, c],
            [a, c, d],
          ]
        : [[a, b, c, d]]) {
        for (let k = 0; k < nz; k++)
          add(
            base.map((n) => n + k),
            base.map((n) => n + k + 1),
          );
      }
    }
  }
  return mapOf(3, points, list);
}

export function solids({ mixed = [false, true] } = {}) {
  const size = fc.integer({ min: 1, max: 2 });
  return recipe({ nx: size, ny: size, nz: size, mixed: fc.constantFrom(...mixed), holes: fc.boolean() }, buildSolid);
}

export function freeDarts(dimension, count, roll = () => 0) {
  const map = new GMap(dimension);
  map.addDarts(count);
  map.vertices.addSlots(count);
  for (let dart = 0; dart < count; dart++) {
    map.vertices.slotOf[dart] = dart;
    map.position.store(dart, [roll(), roll(), roll()]);
  }
  return map;
}

/** Whether `action` succeeded. It may refuse with one of our errors, and nothing else. */
export function attempt(action) {
  try {
    action();
    return true;
  } catch (error) {
    if (error instanceof DipusError) return false;
    throw error;
  }
}

/** Loose darts sewn at random: open faces, folded edges, cells sewn to themselves, all that no file could hold. */
function buildWild({ dimension, size, zeal }, roll) {
  const map = freeDarts(dimension, size, roll);
  for (let label = 0; label <= dimension; label++) {
    for (let tries = 0; tries < zeal * size; tries++) {
      const free = [...cells(map, 0)].filter((dart) => map.alpha(label, dart) === dart);
      if (free.length > 0)
        attempt(() => sew(map, label, ...[roll(), roll()].map((r) => free[Math.floor(r * free.length)])));
    }
  }
  return map;
}

export const wildMaps = recipe(
  { dimension: fc.constantFrom(2, 3), size: fc.integer({ min: 1, max: 24 }), zeal: fc.constantFrom(0.3, 1, 3) },
  buildWild,
);

export const anyMaps = fc.oneof(surfaces(), solids(), wildMaps);

/** Puts an attribute on every orbit type, with a total that splitting and merging conserve. */
export function withMasses(map) {
  for (let orbit = 0; orbit < 16; orbit++) {
    const spec = {
      name: `mass${orbit}`,
      type: "real",
      orbit,
      initial: [0],
      merge: "sum",
      split: "share",
      temporary: true,
    };
    const attribute = attach(map, spec);
    for (const cell of cells(map, orbit)) attribute.store(cell, [1 + (cell % 7)]);
  }
  return map;
}

export function masses(map) {
  return Array.from({ length: 16 }, (_, orbit) => {
    const total = cells(map, orbit).reduce((sum, cell) => sum + map.attribute(`mass${orbit}`).get(cell), 0);
    return Math.round(1e6 * total) / 1e6;
  });
}

/** The same map with its darts shuffled. */
export function renumbered(map, roll) {
  const darts = [...cells(map, 0)];
  const order = darts
    .map((dart) => [roll(), dart])
    .sort(([a], [b]) => a - b)
    .map(([, dart]) => dart);
  const numberOf = new Map(order.map((dart, number) => [dart, number]));
  const copy = new GMap(map.dimension);
  copy.addDarts(darts.length);
  copy.vertices.addSlots(map.vertices.slots);
  for (const [dart, number] of numberOf) {
    for (let label = 0; label < 4; label++) copy.link(label, number, numberOf.get(map.alpha(label, dart)));
    copy.flags[number] = map.flags[dart];
    copy.vertices.slotOf[number] = map.vertices.slotOf[dart];
    copy.position.store(number, map.point(dart));
  }
  return copy;
}

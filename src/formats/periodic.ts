// Periodic pairs. A mesh holds each as two hidden groups and the transform between them. Edits know nothing of that, so a
// writer finds the pairs of points again by their places, and so also finds whether an edit has broken them.
import type { Warn } from "../base/errors.js";
import { range } from "../base/lists.js";
import { pointText } from "../base/words.js";
import { affineFit } from "../geometry/affine-fit.js";
import { PointGrid } from "../geometry/point-grid.js";
import {
  add,
  AXES,
  boundsOf,
  distance,
  dot,
  mean,
  norm,
  scale,
  subtract,
  type Vec,
  vecAt,
} from "../geometry/vector.js";
import type { Group, IndexedMesh } from "../mesh/indexed-mesh.js";
import { nodesOf, PointSets } from "../mesh/point-lists.js";
import type { MeshBuilder } from "./reading/mesh-builder.js";

/** Three rows of four numbers. */
export type Transform = number[];

/** Points pair up within this share of the shortest edge, beyond what the file itself missed by. OpenFOAM allows 100 times as much. */
const TOLERANCE = 1e-6;
/** Files often have six digits, so pairs that are one shift apart to this share of their coordinates are taken to be so. */
const FILE_ROUNDING = 2e-5;

export function transformed(transform: Transform, point: Vec): Vec {
  return range(3).map((row) => dot(vecAt(transform.slice(4 * row), 0), point) + transform[4 * row + 3]) as Vec;
}

/** With the same linear part, and the shift that takes the middle of some points to that of others. */
function recentred(transform: Transform, from: readonly Vec[], to: readonly Vec[]): Transform {
  const miss = subtract(mean(to), transformed(transform, mean(from)));
  return transform.map((entry, at) => (at % 4 === 3 ? entry + miss[at >> 2] : entry));
}

function slackOf(transform: Transform, from: readonly Vec[], to: readonly Vec[]): number {
  return from.reduce((most, point, k) => Math.max(most, distance(transformed(transform, point), to[k])), 0);
}

const IDENTITY = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0];

export function isTranslation(transform: Transform): boolean {
  return transform.every((entry, at) => at % 4 === 3 || Math.abs(entry - IDENTITY[at]) < 1e-12);
}

/** The translation, or else the affine map, that takes some points to others. */
export function fittedTransform(from: readonly Vec[], to: readonly Vec[]): Transform {
  const shift = recentred(IDENTITY, from, to);
  const [low, high] = boundsOf([...from, ...to]);
  if (slackOf(shift, from, to) <= FILE_ROUNDING * Math.max(norm(low), norm(high))) return shift;
  // A fit is damped a little, which a second one makes up for.
  const first = affineFit(from, to);
  const second = affineFit(from.map(first), to);
  const [centre, size] = [mean(from), distance(low, high)];
  const image = (arm: Vec): Vec => second(first(add(centre, arm)));
  const columns = AXES.map((axis) => scale(subtract(image(scale(axis, size)), image([0, 0, 0])), 1 / size));
  return recentred(
    range(3).flatMap((row) => [...columns.map((column) => column[row]), 0]),
    from,
    to,
  );
}

/** Makes a period of some elements of a file. `pairs` has the point of the master for each point of the slave. */
export function addPeriod(
  mesh: MeshBuilder,
  name: string,
  { slaves, masters }: Record<"slaves" | "masters", Iterable<number>>,
  transform: Transform,
  pairs: ReadonlyMap<number, number>,
): void {
  const [to, from] = [pairs.keys(), pairs.values()].map((own) =>
    Array.from(own, (point) => vecAt(mesh.points.items, point)),
  );
  mesh.groups.add({ name, role: "slave", transform, slack: slackOf(transform, from, to) }, slaves);
  mesh.groups.add({ name, role: "master" }, masters);
}

export interface Period {
  dimension: number;
  transform: Transform;
  /** The master's point for each corner of the slave, and its row for each row. */
  points: Map<number, number>;
  rows: Map<number, number>;
}

/** The period, or else a place where it has no pair. */
function paired(mesh: IndexedMesh, slave: Group, master: Group): Period | Vec {
  const { dimension, transform: given, slack = 0 } = slave;
  const lists = mesh.lower[dimension] ?? mesh;
  const at = (point: number): Vec => vecAt(mesh.points, point);
  const [slaves, masters] = [slave, master].map(({ members }) => [
    ...new Set([...members].flatMap((row) => [...nodesOf(lists, row)])),
  ]);
  const [to, from] = [slaves.map(at), masters.map(at)];
  if (to.length === 0 || from.length === 0) return to[0] ?? from[0];
  const shortest = [...slave.members].reduce((least, row) => {
    const points = Array.from(nodesOf(lists, row), at);
    return Math.min(least, ...points.map((point, k) => distance(point, points.at(k - 1)!)));
  }, Infinity);
  const reach =
    2 * slack + TOLERANCE * shortest + 8 * Number.EPSILON * Math.max(...boundsOf([...to, ...from]).map(norm));
  const masterRows = new PointSets();
  const rowOf = new Map([...master.members].map((row) => [masterRows.add(nodesOf(lists, row)), row]));

  const pairUp = (transform: Transform): Period | Vec => {
    const grid = new PointGrid(
      from.map((point) => transformed(transform, point)),
      reach,
    );
    const points = new Map(slaves.map((point, k) => [point, masters[grid.near(to[k])[0]]]));
    const rows = new Map<number, number>();
    for (const row of slave.members) {
      const corners = Array.from(nodesOf(lists, row));
      const images = corners.map((point) => points.get(point) ?? -1);
      const image = images.includes(-1) ? undefined : rowOf.get(masterRows.find(images));
      if (image === undefined) return mean(corners.map(at));
      rows.set(row, image);
    }
    const met = new Set(rows.values());
    const spare = [...rowOf.values()].find((row) => !met.has(row));
    return spare === undefined ? { dimension, transform, points, rows } : mean(Array.from(nodesOf(lists, spare), at));
  };
  const found = pairUp(given!);
  // The whole mesh may have been shifted or scaled.
  const moved = Array.isArray(found) ? pairUp(recentred(given!, from, to)) : found;
  return Array.isArray(moved) ? found : moved;
}

/** Those that are still whole. It warns of the others. */
export function periodsOf(mesh: IndexedMesh, warn: Warn): Period[] {
  return mesh.groups.flatMap((slave) => {
    if (slave.role !== "slave") return [];
    const master = mesh.groups.find(
      ({ role, name, dimension }) => role === "master" && name === slave.name && dimension === slave.dimension,
    );
    const found = master && paired(mesh, slave, master);
    if (found && !Array.isArray(found)) return [found];
    const place = found ? `: the cell at ${pointText(found)} has no partner` : "";
    warn(`an edit has broken the periodic pair ${slave.name}, so it is not written as one${place}`);
    return [];
  });
}

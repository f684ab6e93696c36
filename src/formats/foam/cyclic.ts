// Cyclic patches. Each face of one is paired with the face at the same place in the other's list. The two start at paired
// points, and run opposite ways from there.
import { range } from "../../base/lists.js";
import { quoted } from "../../base/words.js";
import {
  add,
  areaVector,
  cross,
  dot,
  mean,
  norm,
  scale,
  subtract,
  unit,
  type Vec,
  vecAt,
} from "../../geometry/vector.js";
import type { GroupLabel } from "../../mesh/indexed-mesh.js";
import { nodesOf, type PointLists } from "../../mesh/point-lists.js";
import { addPeriod, fittedTransform, isTranslation, type Transform, transformed } from "../periodic.js";
import type { Heading } from "../reading/group-list.js";
import type { MeshBuilder } from "../reading/mesh-builder.js";

export interface Patch {
  heading: Heading;
  first: number;
  count: number;
}

/** Others, such as cyclicAMI, interpolate between their sides, and need no order. */
export function pairsFaces({ patch }: Heading): boolean {
  return patch === "cyclic" || patch === "cyclicSlip" || patch === "nonuniformTransformCyclic";
}

function settingOf({ settings }: Heading, key: string): string | undefined {
  return settings?.find(([own]) => own === key)?.[1].replaceAll('"', "");
}

/** A patch may name its neighbour, or a group of patches that has only the two of them. */
function neighbourOf({ heading }: Patch, patches: Patch[]): Patch | undefined {
  const [name, group] = ["neighbourPatch", "coupleGroup"].map((key) => settingOf(heading, key));
  return patches.find(({ heading: other }) =>
    name ? other.name === name : other !== heading && !!group && settingOf(other, "coupleGroup") === group,
  );
}

/** Makes a period of each two cyclic patches. The first is the master. */
export function addCyclicPairs(
  mesh: MeshBuilder,
  patches: Patch[],
  faces: PointLists,
  elementOf: (face: number) => number,
): void {
  const at = (point: number): Vec => vecAt(mesh.points.items, point);
  for (const slave of patches.filter(({ heading, count }) => pairsFaces(heading) && count > 0)) {
    const master = neighbourOf(slave, patches);
    if (master?.count !== slave.count || master.first >= slave.first) continue;
    const pairs = new Map<number, number>();
    const [from, to]: Vec[][] = [[], []];
    for (const k of range(slave.count)) {
      const [own, other] = [slave, master].map(({ first }) => Array.from(nodesOf(faces, first + k)));
      own.forEach((point, corner) => pairs.set(point, other.at(-corner % other.length)!));
      // A point just behind one face goes to just before the other, which settles the transform of a flat patch.
      for (const [places, ring, sign] of [
        [to, own.map(at), 1],
        [from, other.map(at), -1],
      ] as const) {
        const area = areaVector(ring);
        places.push(add(mean(ring), scale(unit(area), sign * Math.sqrt(norm(area)))));
      }
    }
    const transform = fittedTransform(
      [...from, ...Array.from(pairs.values(), at)],
      [...to, ...Array.from(pairs.keys(), at)],
    );
    const [slaves, masters] = [slave, master].map(({ first, count }) => range(count).map((k) => elementOf(first + k)));
    addPeriod(
      mesh,
      `of ${quoted(master.heading.name!)} and ${quoted(slave.heading.name!)}`,
      { slaves, masters },
      transform,
      pairs,
    );
  }
}

function vectorText(vector: Vec): string {
  return `(${vector.join(" ")})`;
}

/** The entries that say how a transform turns. OpenFOAM works out a translation by itself, and the angle of a turn. */
function rotationSettings(transform: Transform): [string, string][] {
  if (isTranslation(transform)) return [];
  const shift = transformed(transform, [0, 0, 0]);
  // The rows of the matrix less the identity are square to the axis.
  const rows = range(3).map((row) => range(3).map((c) => transform[4 * row + c] - Number(c === row)) as Vec);
  const axis = unit(rows.map((row, k) => cross(row, rows[(k + 1) % 3])).reduce((a, b) => (norm(b) > norm(a) ? b : a)));
  // The centre stays, so it is as far from the origin as from the origin's image, and likewise for that image and the next.
  const next = subtract(transformed(transform, shift), shift);
  const side = cross(axis, shift);
  const slope = dot(side, next);
  const along = Math.abs(slope) > 1e-9 * dot(shift, shift) ? (dot(next, next) + dot(shift, next)) / (2 * slope) : 0;
  return [
    ["transform", "rotational"],
    ["rotationAxis", vectorText(axis)],
    ["rotationCentre", vectorText(add(scale(shift, 0.5), scale(side, along)))],
  ];
}

/** The type and the settings of one patch of a pair. `transform` takes the master to the slave. */
export function asCyclic(
  label: Heading,
  neighbour: string,
  transform: Transform,
  isMaster: boolean,
): Pick<GroupLabel, "patch" | "settings"> {
  if (!pairsFaces(label))
    return { patch: "cyclic", settings: [["neighbourPatch", neighbour], ...rotationSettings(transform)] };
  const separation = scale(transformed(transform, [0, 0, 0]), isMaster ? 1 : -1);
  const turn = new Map(rotationSettings(transform));
  const updated = (key: string, text: string): string => {
    const given = vecAt(text.match(/[^\s()]+/g)?.map(Number) ?? [], 0);
    if (key === "neighbourPatch") return neighbour;
    // These stay as they were spelt, unless the mesh has been moved or scaled.
    if (key === "separationVector" && isTranslation(transform))
      return norm(subtract(given, separation)) > 1e-4 * norm(separation) ? vectorText(separation) : text;
    if (key === "rotationCentre" && turn.has(key))
      return norm(subtract(transformed(transform, given), given)) > 1e-4 * (norm(given) + norm(separation)) + 1e-12
        ? turn.get(key)!
        : text;
    return text;
  };
  return { patch: label.patch, settings: label.settings?.map(([key, text]) => [key, updated(key, text)]) };
}

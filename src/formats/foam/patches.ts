// Puts the faces of a mesh in OpenFOAM's order, and makes patches and face zones of its groups.
import { IntList, range } from "../../base/lists.js";
import { counted, quoted, some } from "../../base/words.js";
import { type Group, type GroupLabel, type IndexedMesh, shownGroups } from "../../mesh/indexed-mesh.js";
import { nodesOf } from "../../mesh/point-lists.js";
import { periodsOf } from "../periodic.js";
import { smallestGroups } from "../writing/membership.js";
import type { Target } from "../writing/target.js";
import { asCyclic, pairsFaces } from "./cyclic.js";
import { FoamFaces, type LaidPatch } from "./faces.js";
import { checkThin } from "./thin.js";

export interface Layout {
  /** Each side that is written: the inner faces by owner and then by neighbour, and then the sides of each patch. */
  order: Int32Array;
  inner: number;
  faces: FoamFaces;
  pointsOf(side: number): Int32Array;
  /** The faces that are in no group have one with no name. */
  patches: LaidPatch[];
  zones: (Pick<GroupLabel, "name" | "settings"> & { members: Int32Array; flips: Uint8Array })[];
}

function usualType(name: string): string {
  return /(^|[^a-z])walls?([^a-z]|$)/i.test(name.replace(/\B[A-Z][a-z]/g, " $&")) ? "wall" : "patch";
}

/** By side: its place in `groups`, whose members are sides; or -1. Inside the mesh, only what was read as a patch is one again. */
function choosePatches({ neighbours }: FoamFaces, groups: Group[]): Int32Array {
  const candidates = groups.map((group) => ({
    ...group,
    members: group.members.filter((side) => group.role !== "zone" && (neighbours[side >> 1] < 0 || group.patch)),
  }));
  const patchOf = smallestGroups(candidates, 2 * neighbours.length);
  // Both sides of a baffle are on the boundary.
  for (let side = 0; side < patchOf.length; side++)
    if (patchOf[side] < 0 && neighbours[side >> 1] >= 0) patchOf[side] = patchOf[side ^ 1];
  return patchOf;
}

/** A side keeps the place and the first point that it had in the file, so that the case's fields still fit an unchanged patch. */
function restoreOrder(
  { metadata }: IndexedMesh,
  faces: FoamFaces,
  patches: LaidPatch[],
  starts: Map<number, number>,
): void {
  const old = metadata?.patchFaces;
  if (!old) return;
  const places = new Int32Array(2 * faces.owners.length).fill(old.offsets.length);
  for (let place = 0; place < old.offsets.length - 1; place++) {
    const side = faces.sideWith(nodesOf(old, place));
    if (side < 0) continue;
    places[side] = place;
    starts.set(side, old.nodes[old.offsets[place]]);
  }
  for (const { sides } of patches) sides.sort((a, b) => places[a] - places[b] || a - b);
}

/** Makes cyclic patches of those that a period pairs whole, and plain ones of those that are no longer paired. */
function pairPatches(
  mesh: IndexedMesh,
  layout: Pick<Layout, "faces" | "patches" | "pointsOf">,
  starts: Map<number, number>,
  { warn }: Target,
  nameOf: (name: string) => string,
): void {
  const { faces, patches, pointsOf } = layout;
  const paired = new Set<LaidPatch>();
  for (const { dimension, transform, points, rows } of periodsOf(mesh, warn)) {
    const sideOf = (row: number): number => faces.outer(faces.sideOfRow(row));
    const slaveOf = new Map(dimension === 2 ? [...rows].map(([slave, master]) => [sideOf(master), sideOf(slave)]) : []);
    const slavePoints = new Map([...points].map(([slave, master]) => [master, slave]));
    let count = 0;
    for (const master of patches.filter(
      ({ name, sides }) => name && sides.length > 0 && sides.every((side) => slaveOf.has(side)),
    )) {
      const sides = master.sides.map((side) => slaveOf.get(side)!);
      const wanted = new Set(sides);
      const slave = patches.find(
        (own) => own.name && own.sides.length === wanted.size && own.sides.every((side) => wanted.has(side)),
      );
      if (!slave || slave === master || paired.has(slave) || paired.has(master)) continue;
      slave.sides = sides;
      sides.forEach((side, k) => starts.set(side, slavePoints.get(pointsOf(master.sides[k])[0])!));
      Object.assign(master, asCyclic(master, nameOf(slave.name), transform, true));
      Object.assign(slave, asCyclic(slave, nameOf(master.name), transform, false));
      paired.add(master).add(slave);
      count += sides.length;
    }
    if (count < rows.size)
      warn(
        `${counted(rows.size - count, "pair")} of periodic faces will not be cyclic, since each side needs a patch that has only its own`,
      );
  }
  const unpaired = patches.filter((patch) => pairsFaces(patch) && patch.sides.length > 0 && !paired.has(patch));
  for (const patch of unpaired) {
    warn(
      `patch ${quoted(patch.name)} was cyclic, but its faces are not paired with another's, so it is now a plain patch`,
    );
    Object.assign(patch, { patch: "patch", settings: undefined });
  }
}

/** `nameOf` gives a group's name as the file will have it. */
export function layOut(mesh: IndexedMesh, target: Target, nameOf: (name: string) => string): Layout {
  const faces = new FoamFaces(mesh, target);
  const { owners, neighbours } = faces;
  const groups = shownGroups(mesh)
    .filter(({ dimension }) => dimension === 2)
    .map((group) => ({ ...group, wound: group.members.map((row) => faces.sideOfRow(row)) }))
    .map((group) => ({ ...group, members: group.wound.map((side) => faces.outer(side)) }));
  const patchOf = choosePatches(faces, groups);

  const inner = new IntList();
  const sides = range(groups.length + 1).map(() => new IntList());
  patchOf.forEach((k, side) => {
    const isInner = neighbours[side >> 1] >= 0;
    if (side % 2 === 0 || (isInner && k >= 0)) (k < 0 && isInner ? inner : sides.at(k)!).push(side);
  });
  inner.view().sort((a, b) => owners[a >> 1] - owners[b >> 1] || neighbours[a >> 1] - neighbours[b >> 1] || a - b);
  const patches = sides.flatMap((own, k): LaidPatch[] => {
    const { name = "", patch, settings } = groups[k] ?? {};
    return own.length > 0 || patch ? [{ name, patch: patch ?? usualType(name), settings, sides: own.view() }] : [];
  });

  // The first point of each side, where that matters.
  const starts = new Map<number, number>();
  const pointsOf = (side: number): Int32Array => {
    const points = faces.pointsOf(side);
    const first = starts.has(side) ? points.indexOf(starts.get(side)!) : 0;
    return first > 0 ? points.map((_, k) => points[(first + k) % points.length]) : points;
  };
  restoreOrder(mesh, faces, patches, starts);
  pairPatches(mesh, { faces, patches, pointsOf }, starts, target, nameOf);
  checkThin(mesh, faces, patches, target);
  const order = new IntList();
  for (const own of [inner.view(), ...patches.map((patch) => patch.sides)]) order.pushAll(own);

  const numbers = new Int32Array(patchOf.length).fill(-1);
  order.view().forEach((side, number) => (numbers[side] = number));
  const spread = groups.filter(
    ({ members, role }, k) => role === "zone" || members.some((side) => patchOf[side] !== k),
  );
  const cut = spread.filter(
    (group) =>
      group.role !== "zone" && group.members.some((side) => patchOf[side] >= 0 && groups[patchOf[side]] !== group),
  );
  if (cut.length > 0)
    target.warn(
      `a face is in one patch, the smallest, so only a face zone holds all of ${some(
        "group",
        cut.map(({ name }) => name),
      )}`,
    );
  const zones = spread.map(({ name, role, settings, wound }) => {
    // A zone has each face once. It is flipped if only its other side is written.
    const flips = new Map(
      Array.from(wound.toReversed(), (side) => (numbers[side] < 0 ? [numbers[side ^ 1], 1] : [numbers[side], 0])),
    );
    if (flips.size < wound.length) target.warn(`a face zone has one side, so ${quoted(name)} loses its other`);
    const members = Int32Array.from(flips.keys()).sort();
    return {
      name,
      settings: role === "zone" ? settings : undefined,
      members,
      flips: Uint8Array.from(members, (face) => flips.get(face)!),
    };
  });
  return { order: order.view(), inner: inner.length, faces, pointsOf, patches, zones };
}

// Puts the groups and data of an indexed mesh on its map.
import type { Warn } from "../../base/errors.js";
import { IntList } from "../../base/lists.js";
import { EMPTY, union, withMember } from "../../base/sets.js";
import { counted, pointText, quoted } from "../../base/words.js";
import { type IndexedMesh, isHidden, memberCount } from "../../mesh/indexed-mesh.js";
import { cellCentre } from "../../mesh/measures.js";
import { nodesOf } from "../../mesh/point-lists.js";
import { otherWay, Way, WoundLists } from "../../mesh/windings.js";
import { attach } from "../attributes/attach.js";
import type { Attribute } from "../attributes/attributes.js";
import { addData } from "../attributes/data.js";
import { addGroups, holderOf } from "../attributes/groups.js";
import { NODE_NUMBERS } from "../attributes/node-numbers.js";
import { HALF_FACES, halvesOf, runOf, Sides } from "../attributes/sides.js";
import { cells } from "../cells.js";
import { cellOrbit, type GMap, REVERSED, VERTEX } from "../gmap.js";

/** The map is new and oriented: its cells are in the mesh's order, and `pointOf` has the point of each vertex slot. */
export function carryIn(map: GMap, mesh: IndexedMesh, pointOf: Int32Array, warn: Warn): void {
  for (const array of mesh.pointData) addData(map, VERTEX, array, pointOf);
  const cellRows = mesh.cellData.length > 0 ? Int32Array.from(mesh.types.keys()) : new Int32Array(0);
  for (const array of mesh.cellData) addData(map, cellOrbit(mesh.dimension), array, cellRows);
  const { pointNumbers } = mesh;
  if (pointNumbers) {
    const { values } = attach(map, NODE_NUMBERS);
    pointOf.forEach((point, slot) => (values[slot] = pointNumbers[point]));
  }

  const groups = addGroups(
    map,
    mesh.groups.map(({ members, ways, ...label }) => label),
  );
  for (const holder of new Set(groups.map(holderOf))) {
    const own = [...groups.keys()].filter((k) => holderOf(groups[k]) === holder);
    const { dimension } = groups[own[0]];
    const column = map.attribute(holder.name)!;
    const sets = new Int32Array(memberCount(mesh, dimension));
    for (const k of own) for (const row of mesh.groups[k].members) sets[row] = withMember(sets[row], groups[k].id);
    if (dimension === mesh.dimension) column.values.set(sets);
    else if (dimension === 0) pointOf.forEach((point, slot) => (column.values[slot] = sets[point]));
    else {
      const { isStray, isSided } = placeLower(map, mesh, dimension, sets, column, pointOf);
      if (isSided) for (const k of own) groups[k].sided = true;
      const first = own.find((k) => !isHidden(groups[k]) && mesh.groups[k].members.some((row) => isStray[row]));
      if (first === undefined) continue;
      const count = isStray.reduce((sum, stray) => sum + stray, 0);
      const strays = counted(count, dimension === 1 ? "line" : "face");
      warn(`left out ${strays} that no cell of the mesh has, the first in group ${quoted(groups[first].name)}`);
    }
  }
}

/**
 * Gives the map's edges or faces the groups of the mesh's lower cells with their points, and marks those that none has.
 * It records their sides too, unless all look out of the mesh.
 */
function placeLower(
  map: GMap,
  mesh: IndexedMesh,
  dimension: number,
  sets: Int32Array,
  column: Attribute,
  pointOf: Int32Array,
): { isStray: Uint8Array; isSided: boolean } {
  const wanted = new WoundLists();
  const wantedSets = new Int32Array(sets.length);
  const isNear = new Uint8Array(pointOf.length);
  const numbers = sets.map((set, row) => {
    if (set === EMPTY) return -1;
    const points = nodesOf(mesh.lower[dimension], row);
    const number = wanted.add(points);
    wantedSets[number] = union(wantedSets[number], set);
    for (const point of points) isNear[point] = 1;
    return number;
  });
  const isFound = new Uint8Array(sets.length);
  const kind = halvesOf(map, dimension);
  const ring = new IntList();
  const { slotOf } = map.vertices;
  const groupsRunning = (isAgainst: boolean): number => {
    const number = wanted.find(ring.items, ring.length, isAgainst);
    if (number < 0) return EMPTY;
    isFound[number] = 1;
    return wantedSets[number];
  };
  // In threes: a member, the groups that run with its dart's half, and those that run against that.
  const members = new IntList();
  let isSided = false;
  for (const cell of cells(map, cellOrbit(dimension))) {
    if (!isNear[pointOf[slotOf[cell]]] || !isNear[pointOf[slotOf[map.alpha(0, cell)]]]) continue;
    runOf(map, cell, kind, ring);
    for (let k = 0; k < ring.length; k++) ring.items[k] = pointOf[slotOf[ring.items[k]]];
    const along = groupsRunning(false);
    const against = groupsRunning(true);
    if (along === EMPTY && against === EMPTY) continue;
    column.values[column.rowOf(cell)] = union(along, against);
    members.pushAll([cell, along, against]);
    isSided ||= against !== EMPTY || map.alpha(kind.across, cell) !== cell;
  }
  const sides = new Sides(map, kind);
  for (let at = 0; isSided && at < members.length; at += 3) {
    sides.record(members.items[at], members.items[at + 1], false);
    sides.record(members.items[at], members.items[at + 2], true);
  }
  return { isStray: Uint8Array.from(numbers, (number) => Number(number >= 0 && !isFound[number])), isSided };
}

/**
 * A surface is oriented as most of its faces were wound. The groups of an element's type and of a surface's sides go by the
 * file's own winding, so they record it where it differs. Warns of the faces that no such group keeps as they were.
 */
export function carryWindings(map: GMap, mesh: IndexedMesh, warn: Warn): void {
  // A face's first dart runs as the file has it.
  const rootOf = (face: number): number => 2 * mesh.offsets[face];
  const isTurned = (face: number): boolean => (map.flags[rootOf(face)] & REVERSED) !== 0;
  const isKept = new Uint8Array(mesh.types.length);
  const sides = new Sides(map, HALF_FACES);
  mesh.groups.forEach(({ dimension, role, members, ways }, id) => {
    if (dimension !== 2 || (role !== "type" && role !== "surface")) return;
    const group = withMember(EMPTY, id);
    members.forEach((face, k) => {
      const given = ways?.[k] ?? Way.asListed;
      const way = isTurned(face) ? otherWay(given) : given;
      if (way & Way.against) sides.record(rootOf(face), group, true);
      if (way === Way.both) sides.record(rootOf(face), group, false);
      if (role === "type") isKept[face] = 1;
    });
  });
  let count = 0;
  let first = 0;
  for (let face = isKept.length - 1; face >= 0; face--) {
    if (!isTurned(face) || isKept[face]) continue;
    count++;
    first = face;
  }
  if (count > 0)
    warn(
      `turned ${counted(count, "face")} over, to agree with the rest (first at ${pointText(cellCentre(mesh, first))})`,
    );
}

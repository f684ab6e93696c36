// Puts the groups and data of an indexed mesh on its map.
import type { Warn } from "../../base/errors.js";
import { IntList } from "../../base/lists.js";
import { EMPTY, union, withMember } from "../../base/sets.js";
import { counted, quoted } from "../../base/words.js";
import { type IndexedMesh, memberCount } from "../../mesh/indexed-mesh.js";
import { nodesOf, PointSets } from "../../mesh/point-lists.js";
import type { Attribute } from "../attributes/attributes.js";
import { addData } from "../attributes/data.js";
import { addGroups, holderOf } from "../attributes/groups.js";
import { cells } from "../cells.js";
import { cellOrbit, type GMap, VERTEX } from "../gmap.js";
import { polygonRing } from "../orientation.js";

/** The map is new: its cells are in the mesh's order, and `pointOf` has the point of each vertex slot. */
export function carryIn(map: GMap, mesh: IndexedMesh, pointOf: Int32Array, warn: Warn): void {
  for (const array of mesh.pointData) addData(map, VERTEX, array, pointOf);
  const cellRows = mesh.cellData.length > 0 ? Int32Array.from(mesh.types.keys()) : new Int32Array(0);
  for (const array of mesh.cellData) addData(map, cellOrbit(mesh.dimension), array, cellRows);

  const groups = addGroups(
    map,
    mesh.groups.map(({ members, ...label }) => label),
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
      const isStray = placeLower(map, mesh, dimension, sets, column, pointOf);
      const first = own.find((k) => mesh.groups[k].members.some((row) => isStray[row]));
      if (first === undefined) continue;
      const count = isStray.reduce((sum, stray) => sum + stray, 0);
      const strays = counted(count, dimension === 1 ? "line" : "face");
      warn(`left out ${strays} that no cell of the mesh has, the first in group ${quoted(groups[first].name)}`);
    }
  }
}

/** Gives the map's edges or faces the groups of the mesh's lower cells with their points. Marks those that none has. */
function placeLower(
  map: GMap,
  mesh: IndexedMesh,
  dimension: number,
  sets: Int32Array,
  column: Attribute,
  pointOf: Int32Array,
): Uint8Array {
  const wanted = new PointSets();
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
  const isFound = new Uint8Array(wanted.length);
  const ring = new IntList();
  const { slotOf } = map.vertices;
  for (const cell of cells(map, cellOrbit(dimension))) {
    if (!isNear[pointOf[slotOf[cell]]]) continue;
    cornerDarts(map, cell, dimension, ring);
    for (let k = 0; k < ring.length; k++) ring.items[k] = pointOf[slotOf[ring.items[k]]];
    const number = wanted.find(ring.items, ring.length);
    if (number < 0) continue;
    column.values[column.rowOf(cell)] = wantedSets[number];
    isFound[number] = 1;
  }
  return Uint8Array.from(numbers, (number) => Number(number >= 0 && !isFound[number]));
}

/** Fills `ring` with a dart at each vertex of an edge, or of a closed face in the order of its orientation. */
export function cornerDarts(map: GMap, cell: number, dimension: number, ring: IntList): void {
  if (dimension === 2) polygonRing(map, cell, ring);
  else ring.reset(2).set([cell, map.alpha(0, cell)]);
}

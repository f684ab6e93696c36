// Gives an indexed mesh that was made from a map the groups and data that it can hold of that map's.
import type { Warn } from "../../base/errors.js";
import { IntList } from "../../base/lists.js";
import { append } from "../../base/lookup.js";
import { EMPTY, membersIn } from "../../base/sets.js";
import { quoted, some } from "../../base/words.js";
import type { DataArray, IndexedMesh } from "../../mesh/indexed-mesh.js";
import { PointSets } from "../../mesh/point-lists.js";
import { type Attribute, NO_SLOT } from "../attributes/attributes.js";
import { holderOf } from "../attributes/groups.js";
import { cells } from "../cells.js";
import { cellOrbit, type GMap, highestOrbit, VERTEX } from "../gmap.js";
import { cornerDarts } from "./carry-in.js";
import type { Indexing } from "./to-indexed.js";

export function withCarried(map: GMap, indexing: Indexing, warn: Warn): IndexedMesh {
  return { ...indexing.mesh, ...listData(map, indexing, warn), ...listGroups(map, indexing, warn) };
}

function listData(map: GMap, indexing: Indexing, warn: Warn): Pick<IndexedMesh, "pointData" | "cellData"> {
  const highest = highestOrbit(indexing.mesh);
  const onPoints: Attribute[] = [];
  const onCells: Attribute[] = [];
  for (const attribute of map.attributes) {
    const { name, array, orbit, temporary, type } = attribute.spec;
    const shown = array ? quoted(array.name) : name;
    if (temporary || attribute === map.position) continue;
    if (type === "string") warn(`${shown} is not written, since it holds text`);
    else if (orbit === VERTEX) onPoints.push(attribute);
    else if ((orbit & highest) === highest) onCells.push(attribute);
    else warn(`${shown} is not written, since it is on neither the vertices nor the cells`);
  }
  return {
    pointData: byArray(onPoints).map((parts) => gather(parts, indexing.slots)),
    cellData: byArray(onCells).map((parts) =>
      gather(
        parts,
        indexing.roots.map((dart) => parts[0].layer.slotOf[dart]),
      ),
    ),
  };
}

/** Brings the components of each wide array together again. */
function byArray(attributes: Attribute[]): Attribute[][] {
  const arrays = new Map<unknown, Attribute[]>();
  for (const attribute of attributes) {
    const { array, orbit } = attribute.spec;
    const key = array?.component === undefined ? attribute : `${orbit} ${array.name}`;
    append(arrays, key, attribute);
  }
  const place = ({ spec }: Attribute): number => spec.array?.component ?? 0;
  return [...arrays.values()].map((parts) => parts.sort((a, b) => place(a) - place(b)));
}

function gather(parts: Attribute[], slots: Int32Array): DataArray {
  const width = parts.reduce((sum, part) => sum + part.width, 0);
  const rows = new Float64Array(width * slots.length);
  let first = 0;
  for (const { values, width: own } of parts) {
    for (let k = 0; k < slots.length; k++)
      for (let c = 0; c < own; c++) rows[width * k + first + c] = values[own * slots[k] + c];
    first += own;
  }
  const { name, type, array } = parts[0].spec;
  const integer = (type === "int" || type === "bool" || !!array?.integer) && rows.every((x) => x === (x | 0));
  return { name: array?.name ?? name, width, integer, values: rows };
}

function listGroups(map: GMap, indexing: Indexing, warn: Warn): Pick<IndexedMesh, "groups" | "lower"> {
  const { mesh, roots, pointOf } = indexing;
  const lower = mesh.lower.map(() => new PointSets());
  const ring = new IntList();
  const rowOf = (cell: number, dimension: number): number => {
    if (dimension === 0) return pointOf[map.vertices.slotOf[cell]];
    cornerDarts(map, cell, dimension, ring);
    const points = ring.view().map((dart) => pointOf[map.vertices.slotOf[dart]]);
    return points.includes(NO_SLOT) ? NO_SLOT : lower[dimension].add(points);
  };
  const members = new Map(map.groups.map(({ id }) => [id, new IntList()]));
  const held = map.groups.filter(({ dimension }) => dimension <= mesh.dimension);
  for (const [holder, dimension] of new Map(held.map((group) => [holderOf(group), group.dimension]))) {
    const sets = map.attribute(holder.name)!;
    const isTop = dimension === mesh.dimension;
    (isTop ? roots : cells(map, cellOrbit(dimension))).forEach((cell, number) => {
      const set = sets.values[sets.rowOf(cell)];
      const row = set === EMPTY ? NO_SLOT : isTop ? number : rowOf(cell, dimension);
      if (row !== NO_SLOT) for (const id of membersIn(set)) members.get(id)!.push(row);
    });
  }
  // Cells that touch without being sewn can be several members with the same points.
  const groups = map.groups.map(({ id, ...label }) => ({
    ...label,
    members: members
      .get(id)!
      .view()
      .sort()
      .filter((row, k, rows) => row !== rows[k - 1]),
  }));
  const empty = groups.filter(({ members }) => members.length === 0).map(({ name }) => name);
  if (empty.length > 0) warn(`it lacks ${some("group", empty)}, with no cells among those written`);
  return { groups: groups.filter(({ members }) => members.length > 0), lower: lower.map(({ lists }) => lists) };
}

// The entities that a mesh is written as. Cells that are in the same groups make one.
import { IntList } from "../../base/lists.js";
import { isNewIn, obtain } from "../../base/lookup.js";
import { counted, quoted } from "../../base/words.js";
import { type Group, type IndexedMesh, isHidden } from "../../mesh/indexed-mesh.js";
import { nodesOf, type PointLists } from "../../mesh/point-lists.js";
import { Names } from "../names.js";
import type { Period } from "../periodic.js";
import { classesByGroups, setsOf } from "../writing/membership.js";
import type { Target } from "../writing/target.js";
import { codeOf, ELEMENT_TYPES } from "./elements.js";

export interface Entity {
  dimension: number;
  tag: number;
  physicals: number[];
  /** Its cells by their type. */
  blocks: { code: number; rows: Int32Array }[];
}

/** An elementary region stays one, unless the mesh has got physical groups, without which a solver would ignore its cells. */
export function physicalsOf({ groups }: IndexedMesh): Group[] {
  const shown = groups.filter((group) => !isHidden(group));
  return shown.every(({ role }) => role === "region") ? [] : shown;
}

/** Once a file has groups, Gmsh and most solvers ignore the elements that are in none. */
export function withRest(mesh: IndexedMesh, { warn }: Target): IndexedMesh {
  const { dimension } = mesh;
  const groups = physicalsOf(mesh);
  const members =
    groups.length > 0
      ? setsOf({ ...mesh, groups }, dimension)
          .map((set, cell) => (set ? -1 : cell))
          .filter((cell) => cell >= 0)
      : undefined;
  if (!members?.length) return mesh;
  const names = new Names();
  for (const name of new Set(groups.map((group) => group.name))) names.unique(name);
  const name = names.unique("ungrouped");
  warn(
    `solvers ignore cells that are in no group, so the group ${quoted(name)} is added for ${counted(members.length, "cell")}`,
  );
  return { ...mesh, groups: [...mesh.groups, { name, dimension, members }] };
}

/** The cells of a dimension. Each point is one. */
export function listsOf(mesh: IndexedMesh, dimension: number): PointLists {
  if (dimension > 0) return dimension === mesh.dimension ? mesh : mesh.lower[dimension];
  const offsets = new Int32Array(mesh.points.length / 3 + 1);
  for (let point = 0; point < offsets.length; point++) offsets[point] = point;
  return { offsets, nodes: offsets };
}

/** Sorts some rows by how many points they have. */
function bySize(offsets: Int32Array, rows: Int32Array): IntList[] {
  const lists: IntList[] = [];
  for (let k = 0; k < rows.length; k++)
    (lists[offsets[rows[k] + 1] - offsets[rows[k]]] ??= new IntList()).push(rows[k]);
  return lists;
}

/** `numbers` has the tag of each physical group. */
export function entitiesOf(
  mesh: IndexedMesh,
  dimension: number,
  { offsets }: PointLists,
  numbers: Map<Group, number>,
): Entity[] {
  const classes = classesByGroups(mesh, dimension);
  const parts =
    dimension > 0
      ? classes
      : classes.flatMap(({ groups, rows }) => Array.from(rows, (row) => ({ groups, rows: Int32Array.of(row) })));
  const regions = parts.map(({ groups }) => groups.find(({ role }) => role === "region")?.number ?? 0);
  const taken = new Set<number>();
  let last = regions.reduce((a, b) => Math.max(a, b), 0);
  return parts.map(({ groups, rows }, k) => {
    const blocks = bySize(offsets, rows).flatMap((own, size) => ({
      code: codeOf(dimension, size, mesh.midNodes),
      rows: own.view(),
    }));
    const tag = regions[k] > 0 && isNewIn(taken, regions[k]) ? regions[k] : ++last;
    return { dimension, tag, physicals: groups.flatMap((group) => numbers.get(group) ?? []), blocks };
  });
}

interface WrittenLink {
  /** The dimension, and the tags of the slave and of its master. */
  head: number[];
  transform: number[];
  /** From each point of the slave to the master's. */
  pairs: Map<number, number>;
}

/** A link for each entity of a period's slave. Its master is the entity that its first cell is paired with. */
export function linksOf(
  mesh: IndexedMesh,
  entities: Entity[],
  { dimension, transform, points, rows }: Period,
): WrittenLink[] {
  const { midNodes } = mesh;
  const lists = listsOf(mesh, dimension);
  const own = entities.filter((entity) => entity.dimension === dimension);
  const members = own.flatMap(({ tag, blocks }) =>
    blocks.flatMap(({ code, rows }) => Array.from(rows, (row) => ({ row, tag, code }))),
  );
  const tagOf = new Map(members.map(({ row, tag }) => [row, tag]));
  const links = new Map<number, WrittenLink>();
  for (const { row, tag, code } of members.filter(({ row }) => rows.has(row))) {
    const { pairs } = obtain(links, tag, () => ({
      head: [dimension, tag, tagOf.get(rows.get(row)!)!],
      transform,
      pairs: new Map(),
    }));
    const corners = Array.from(nodesOf(lists, row));
    const images = corners.map((point) => points.get(point)!);
    corners.forEach((point, k) => pairs.set(point, images[k]));
    for (const span of ELEMENT_TYPES.get(code)!.midNodes ?? [])
      pairs.set(midNodes!.between(corners, span), midNodes!.between(images, span));
  }
  return [...links.values()];
}

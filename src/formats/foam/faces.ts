// A mesh as OpenFOAM sees it: faces, each with the cell that it points out of and the one that it points into.
import { IntList, range } from "../../base/lists.js";
import { pointText, quoted, some } from "../../base/words.js";
import { vecAt } from "../../geometry/vector.js";
import type { Group, IndexedMesh } from "../../mesh/indexed-mesh.js";
import { nodesOf, type PointLists, PointSets } from "../../mesh/point-lists.js";
import { forEachFacet, turnsToAgree, woundAlike } from "../writing/facets.js";
import { groupsOf, smallestGroups } from "../writing/membership.js";
import type { Target } from "../writing/target.js";

/** Those that need no further entry, and no order among their faces. */
const PLAIN_TYPES = ["patch", "wall", "empty", "wedge", "symmetry", "symmetryPlane"];

export interface Layout {
  lists: PointLists;
  /** Each face that is written, as twice the number of its list, plus 1 if it is the far side of a baffle. */
  order: Int32Array;
  /** By list. A face on the boundary has the neighbour -1. */
  owners: Int32Array;
  neighbours: Int32Array;
  inner: number;
  patches: { name: string; type: string; first: number; count: number }[];
  zones: { name: string; faces: Int32Array; flips: Uint8Array }[];
}

function patchType({ name, patch }: Group, { warn }: Target): string {
  if (patch === undefined)
    return /(^|[^a-z])walls?([^a-z]|$)/i.test(name.replace(/\B[A-Z][a-z]/g, " $&")) ? "wall" : "patch";
  if (PLAIN_TYPES.includes(patch)) return patch;
  warn(`patch ${quoted(name)} was of type ${quoted(patch)}, whose settings are not kept, and is now a plain patch`);
  return "patch";
}

/** Inner faces come first, by owner and then by neighbour. The faces of each patch follow. */
export function layOut(mesh: IndexedMesh, target: Target): Layout {
  const known = new PointSets();
  const ownerList = new IntList();
  const neighbourList = new IntList();
  forEachFacet(mesh, ({ items, length }, cell) => {
    const face = known.add(items, length);
    if (face === ownerList.length) {
      ownerList.push(cell);
      neighbourList.push(-1);
    } else if (neighbourList.items[face] < 0 && ownerList.items[face] !== cell) neighbourList.items[face] = cell;
    else
      target.fail(
        `a face must have one cell on each side at most, unlike that at ${pointText(vecAt(mesh.points, items[0]))}`,
      );
  });
  const owners = ownerList.view();
  const neighbours = neighbourList.view();
  const { lists } = known;
  const groups = groupsOf(mesh, 2).map((group) => ({
    ...group,
    members: group.members.map((row) => known.find(nodesOf(mesh.lower[2], row))),
    rows: group.members,
  }));
  // Inside the mesh, only what was read as a patch is one again: a baffle.
  const patchOf = smallestGroups(groups, owners.length).map((k, face) =>
    neighbours[face] < 0 || groups[k]?.patch ? k : -1,
  );

  const inner = new IntList();
  const patchFaces = range(groups.length + 1).map(() => new IntList());
  patchOf.forEach((k, face) => {
    const list = k < 0 && neighbours[face] >= 0 ? inner : patchFaces.at(k)!;
    list.push(2 * face);
    if (k >= 0 && neighbours[face] >= 0) list.push(2 * face + 1);
  });
  inner.view().sort((a, b) => owners[a >> 1] - owners[b >> 1] || neighbours[a >> 1] - neighbours[b >> 1] || a - b);
  const order = new IntList();
  const patches: Layout["patches"] = [];
  order.pushAll(inner.view());
  patchFaces.forEach((faces, k) => {
    if (faces.length === 0) return;
    const [name, type] = groups[k] ? [groups[k].name, patchType(groups[k], target)] : ["", "patch"];
    patches.push({ name, type, first: order.length, count: faces.length });
    order.pushAll(faces.view());
  });

  const numbers = new Int32Array(owners.length);
  order.view().forEach((side, number) => side % 2 === 0 && (numbers[side / 2] = number));
  const spread = groups.filter(({ members }, k) => members.some((face) => patchOf[face] !== k));
  const cut = spread.filter(({ members }) =>
    members.some((face) => patchOf[face] >= 0 && groups[patchOf[face]].members !== members),
  );
  if (cut.length > 0)
    target.warn(
      `a face is in one patch, the smallest, so only a face zone holds all of ${some(
        "group",
        cut.map(({ name }) => name),
      )}`,
    );
  const zones = spread.map(({ name, members, rows }) => ({
    name,
    faces: members.map((face) => numbers[face]),
    flips: turnsToAgree(mesh.lower[2], rows).map(
      (turn, k) => turn ^ Number(!woundAlike(nodesOf(mesh.lower[2], rows[k]), nodesOf(lists, members[k]))),
    ),
  }));
  return { lists, order: order.view(), owners, neighbours, inner: inner.length, patches, zones };
}

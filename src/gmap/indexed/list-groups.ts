// The groups of a map as an indexed mesh has them, with the edges and faces that they refer to.
import type { Warn } from "../../base/errors.js";
import { IntList } from "../../base/lists.js";
import { EMPTY } from "../../base/sets.js";
import { some } from "../../base/words.js";
import { type Group, type GroupRole, type IndexedMesh, isHidden, shownGroups } from "../../mesh/indexed-mesh.js";
import { nodesOf, type PointLists } from "../../mesh/point-lists.js";
import { otherWay, spreadWays, Way, WoundLists } from "../../mesh/windings.js";
import { NO_SLOT } from "../attributes/attributes.js";
import { holderOf, sortIntoGroups } from "../attributes/groups.js";
import { EDGE_ENDS, HALF_EDGES, HALF_FACES, type Halves, halvesOf, runOf, Sides } from "../attributes/sides.js";
import { cellsHolding } from "../cells.js";
import { type GMap, type MapGroup, REVERSED } from "../gmap.js";
import type { Indexing } from "./to-indexed.js";

/** By the id of each group: its members, as rows of the highest cells or else as darts. */
function membersOf(map: GMap, { mesh, roots }: Indexing, groups: MapGroup[]): Map<number, IntList> {
  const members = new Map(groups.map(({ id }) => [id, new IntList()]));
  const held = groups.filter(({ dimension }) => dimension <= mesh.dimension);
  for (const [holder, dimension] of new Map(held.map((group) => [holderOf(group), group.dimension]))) {
    const sets = map.attribute(holder.name)!;
    const isTop = dimension === mesh.dimension;
    sortIntoGroups(sets, isTop ? roots : cellsHolding(map, sets, EMPTY), (id) => members.get(id), isTop);
  }
  return members;
}

/** Lists the edges or the faces of groups, each wound as its group's side has it. */
class LowerCells {
  readonly wound = new WoundLists();
  /** The groups whose file gave sides that the map no longer has. */
  readonly unsure: MapGroup[] = [];
  private readonly kind: Halves;
  private readonly sides: Sides;
  /** The boundary of volumes that was made a surface may still have these. */
  private readonly ends: Sides;

  constructor(
    private readonly map: GMap,
    private readonly pointOf: Int32Array,
    dimension: number,
  ) {
    this.kind = halvesOf(map, dimension);
    this.sides = new Sides(map, this.kind);
    this.ends = new Sides(map, EDGE_ENDS);
  }

  /** The points of each member that is written, as its dart's half runs. The list of darts loses the others. */
  private runsOf(darts: IntList): PointLists {
    const { map, pointOf } = this;
    const [ring, ends, nodes] = [new IntList(), new IntList(), new IntList()];
    ends.push(0);
    for (const dart of darts.view()) {
      runOf(map, dart, this.kind, ring);
      for (let k = 0; k < ring.length; k++) ring.items[k] = pointOf[map.vertices.slotOf[ring.items[k]]];
      if (ring.includes(NO_SLOT)) continue;
      for (let k = 0; k < ring.length; k++) nodes.push(ring.items[k]);
      darts.items[ends.length - 1] = dart;
      ends.push(nodes.length);
    }
    darts.length = ends.length - 1;
    return { offsets: ends.view(), nodes: nodes.view() };
  }

  private recordedWay(dart: number, { id }: MapGroup): number {
    const way = this.sides.wayAt(dart, id);
    if (way !== Way.unknown || this.kind !== HALF_EDGES) return way;
    const fromDart = this.ends.wayAt(dart, id);
    return this.map.flags[dart] & REVERSED ? otherWay(fromDart) : fromDart;
  }

  /** A group that no file gave sides runs as another does on the same cell, or else looks out of the mesh. */
  private usualWay(dart: number, points: Int32Array): number {
    if (this.wound.find(points) >= 0) return Way.asListed;
    if (this.wound.find(points, points.length, true) >= 0) return Way.against;
    return this.map.alpha(this.kind.across, dart) === dart ? Way.asListed : Way.unknown;
  }

  rowsOf(group: MapGroup, darts: IntList): IntList {
    const runs = this.runsOf(darts);
    const ways = new Uint8Array(darts.length).map((_, k) => {
      const way = this.recordedWay(darts.items[k], group);
      return way !== Way.unknown || group.sided ? way : this.usualWay(darts.items[k], nodesOf(runs, k));
    });
    if (ways.includes(Way.unknown) && spreadWays(runs, ways).length > 0 && group.sided) this.unsure.push(group);
    const rows = new IntList();
    ways.forEach((way, k) => {
      const points = nodesOf(runs, k);
      if (way & Way.asListed) rows.push(this.wound.add(points));
      if (way & Way.against) rows.push(this.wound.add(points, points.length, true));
    });
    return rows;
  }
}

/** For a group of a surface's faces, unless all its members are as listed. */
function waysOf(map: GMap, { roots }: Indexing, { id, role }: MapGroup, members: Int32Array): Pick<Group, "ways"> {
  if (role !== "type" && role !== "surface") return {};
  const sides = new Sides(map, HALF_FACES);
  const ways = Uint8Array.from(members, (face) => sides.wayAt(roots[face], id) || Way.asListed);
  return ways.every((way) => way === Way.asListed) ? {} : { ways };
}

/** Of the hidden groups, it lists those with some `roles`. Groups with no members among those written are listed too. */
export function listGroups(
  map: GMap,
  indexing: Indexing,
  warn: Warn,
  roles: readonly GroupRole[],
): Pick<IndexedMesh, "groups" | "lower"> {
  const { mesh, pointOf } = indexing;
  const wanted = map.groups.filter((group) => !isHidden(group) || roles.includes(group.role!));
  const found = membersOf(map, indexing, wanted);
  const lower = mesh.lower.map((_, dimension) => new LowerCells(map, pointOf, dimension));
  for (const group of wanted.toSorted((a, b) => Number(!!b.sided) - Number(!!a.sided))) {
    const { id, dimension } = group;
    if (dimension > 0 && dimension < mesh.dimension) found.set(id, lower[dimension].rowsOf(group, found.get(id)!));
  }
  const groups = wanted.map((group): Group => {
    const { id, ...label } = group;
    const rows = found.get(id)!.view();
    // Cells that touch without being sewn can be several members with the same points.
    const members =
      label.dimension === mesh.dimension
        ? rows
        : (label.dimension === 0 ? rows.map((dart) => pointOf[map.vertices.slotOf[dart]]) : rows)
            .sort()
            .filter((row, k, all) => row !== NO_SLOT && row !== all[k - 1]);
    return {
      ...label,
      members,
      ...(label.dimension === 2 && map.dimension === 2 && waysOf(map, indexing, group, members)),
    };
  });
  const unsure = lower.flatMap((own) => own.unsure);
  const names = [...shownGroups({ groups: unsure }), ...unsure.filter(({ role }) => role === "type")].map(
    ({ name }) => name,
  );
  if (names.length > 0)
    warn(`an edit has left part of ${some("group", names)} with no known side, so that part may face either way`);
  return { groups, lower: lower.map(({ wound }) => wound.lists) };
}

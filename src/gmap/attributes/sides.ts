/*
 * The sides of groups. An edge or a face has two *halves*, which run opposite ways, and each half says which groups run as it
 * does and which run against it. So the parts of a divided face inherit its side, and it keeps that if a cell beside it goes.
 * A group that records nothing looks out of the mesh, as most do, and costs nothing.
 */
import type { IntList } from "../../base/lists.js";
import { EMPTY, hasMember, membersIn, union, withMember } from "../../base/sets.js";
import { otherWay, Way } from "../../mesh/windings.js";
import { type GMap, POLYGON, REVERSED } from "../gmap.js";
import { polygonRing } from "../orientation.js";
import { attach } from "./attach.js";
import type { Attribute, AttributeSpec } from "./attributes.js";
import { groupHolder, groupSetsOf } from "./groups.js";

export interface Halves {
  /** What a file calls them. */
  name: string;
  /** That of the cells that they are halves of. */
  dimension: number;
  /** The label of the link from one half to the other. */
  across: number;
  /** The attributes of the groups that run with a half, and of those that run against it. */
  holders: [AttributeSpec, AttributeSpec];
}

function halves(name: string, dimension: number, orbit: number, across: number): Halves {
  return {
    name,
    dimension,
    across,
    holders: [groupHolder(`(${name} with)`, orbit), groupHolder(`(${name} against)`, orbit)],
  };
}

/** The side of a face that one volume has. A face of a surface has only one. */
export const HALF_FACES = halves("halfFaces", 2, POLYGON, 3);
/** The side of an edge that one face of a surface has. */
export const HALF_EDGES = halves("halfEdges", 1, 0b0001, 2);
/** An edge of volumes has no sides, but a beam on it has a direction. Each end runs towards the other. */
export const EDGE_ENDS = halves("edgeEnds", 1, 0b1100, 0);
export const ALL_HALVES = [HALF_FACES, HALF_EDGES, EDGE_ENDS];

/** Those of the edges or of the faces of a map. */
export function halvesOf({ dimension: top }: GMap, dimension: number): Halves {
  return dimension === 2 ? HALF_FACES : top === 2 ? HALF_EDGES : EDGE_ENDS;
}

/** Fills `ring` with a dart at each vertex of a dart's half, in the order that it runs. The map must be oriented. */
export function runOf(map: GMap, dart: number, kind: Halves, ring: IntList): void {
  if (kind === HALF_FACES) {
    polygonRing(map, dart, ring);
    return;
  }
  const start = kind === HALF_EDGES && map.flags[dart] & REVERSED ? map.alpha(0, dart) : dart;
  ring.reset(2);
  ring.items[0] = start;
  ring.items[1] = map.alpha(0, start);
}

/** What a map records of one kind of halves. */
export class Sides {
  private readonly columns: (Attribute | undefined)[];

  constructor(
    private readonly map: GMap,
    private readonly kind: Halves,
  ) {
    this.columns = kind.holders.map(({ name }) => map.attribute(name));
  }

  /** Whether the other half of a dart's cell runs the other way. It does not across the twist of a Möbius band. */
  private runsBack(dart: number, other: number): boolean {
    const { flags } = this.map;
    return this.kind === EDGE_ENDS || ((flags[dart] ^ flags[other]) & REVERSED) !== 0;
  }

  private wayOfHalf(dart: number, group: number): number {
    let way = 0;
    for (let k = 0; k < 2; k++) {
      const column = this.columns[k];
      if (column && hasMember(column.values[column.rowOf(dart)], group)) way |= 1 << k;
    }
    return way;
  }

  /** The `Way` that a group runs at a dart's cell, beside the dart's half. */
  wayAt(dart: number, group: number): number {
    const other = this.map.alpha(this.kind.across, dart);
    const theirs = other === dart ? Way.unknown : this.wayOfHalf(other, group);
    return this.wayOfHalf(dart, group) | (this.runsBack(dart, other) ? otherWay(theirs) : theirs);
  }

  /** Notes on both halves that a set of groups run with a dart's half, or against it. */
  record(dart: number, groups: number, isAgainst: boolean): void {
    if (groups === EMPTY) return;
    const other = this.map.alpha(this.kind.across, dart);
    this.addTo(dart, groups, Number(isAgainst));
    if (other !== dart) this.addTo(other, groups, Number(isAgainst !== this.runsBack(dart, other)));
  }

  private addTo(dart: number, groups: number, holder: number): void {
    const column = (this.columns[holder] ??= attach(this.map, this.kind.holders[holder]));
    column.values[column.rowOf(dart)] = union(column.values[column.rowOf(dart)], groups);
  }
}

/** Records that the groups of free facets look out of the mesh, so that they keep that side if those are sewn. */
export class OutwardSides {
  private readonly sets: Attribute | undefined;
  private readonly sides: Sides;

  /** It attaches what it will need. */
  constructor(private readonly map: GMap) {
    const kind = halvesOf(map, map.dimension - 1);
    this.sets = groupSetsOf(map, kind.dimension);
    if (this.sets) attach(map, kind.holders[0]);
    this.sides = new Sides(map, kind);
  }

  recordAt(dart: number): void {
    const { map, sets, sides } = this;
    if (!sets || map.alpha(map.dimension, dart) !== dart) return;
    const groups = sets.values[sets.rowOf(dart)];
    if (groups === EMPTY) return;
    const unknown = membersIn(groups).filter((group) => sides.wayAt(dart, group) === Way.unknown);
    sides.record(dart, unknown.reduce(withMember, EMPTY), false);
  }
}

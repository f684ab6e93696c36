import { DipusError } from "../../base/errors.js";
import { IntList } from "../../base/lists.js";
import { EMPTY, hasMember } from "../../base/sets.js";
import { intern, internedText } from "../../base/strings.js";
import type { Entity } from "../../geometry/entities/entity.js";
import { attach } from "../../gmap/attributes/attach.js";
import type { Attribute } from "../../gmap/attributes/attributes.js";
import { groupNames, groupSetsOf, groupsNamed, holderOf, NODE_SETS } from "../../gmap/attributes/groups.js";
import { arrayNamed } from "../../gmap/attributes/named-array.js";
import { cells } from "../../gmap/cells.js";
import { classificationOf, entityAt, NOT_CLASSIFIED } from "../../gmap/classification/classification.js";
import { cellOrbit, type GMap } from "../../gmap/gmap.js";
import { twinTest } from "../../gmap/indexed/pinches.js";
import { Measurer } from "../../gmap/measuring/measurer.js";
import { collect, labelBits, type Orbit } from "../../gmap/orbits.js";
import { boundsThinMesh } from "../../mesh/indexed-mesh.js";
import { entityGap } from "../../meshing/sheets/collapsing.js";
import { Qualities } from "./qualities.js";
import { SheetQueries } from "./sheet-queries.js";

function patchOf({ groups }: GMap, set: number): string {
  return groups.find(({ id, patch }) => patch && hasMember(set, id))?.patch ?? "";
}

/** Also answers expressions about groups, arrays, entities and quality. */
export class Queries extends SheetQueries {
  private readonly groups = new Map<number, { id: number; sets: Attribute }[]>();
  private readonly arrays = new Map<number, Attribute>();
  /** Of a classified map: the entity of each cell, and the dimension of each entity. */
  private entities: { classification: Attribute[]; dimensions: Uint8Array } | undefined;
  private hasTwin: ((dart: number) => boolean) | undefined;
  /** By set of groups. */
  private readonly names = new Map<number, number>();
  private readonly patchTypes = new Map<number, number>();
  /** Known until the next statement. */
  thin: boolean | undefined;
  readonly qualities: Qualities;
  /** Where a real is returned, since V8 would allocate for the number itself. */
  private readonly real = new Float64Array(1);
  private readonly darts = new IntList();

  /** `isSteady` says whether every change of the map is followed by `forgetSheets`, so that qualities may be kept until then. */
  constructor(map: GMap, isSteady?: () => boolean) {
    super(map);
    this.qualities = new Qualities(map, isSteady);
  }

  override forgetSheets(): void {
    super.forgetSheets();
    this.qualities.forget();
  }

  /** Forgets where groups and arrays are kept. */
  forgetGroups(): void {
    this.entities = this.hasTwin = this.thin = undefined;
    this.names.clear();
    this.patchTypes.clear();
    this.groups.clear();
    this.arrays.clear();
  }

  /** A cell is in a group if it is a member, or lies on one. It is in a node set if all its vertices are. */
  inGroup(dart: number, orbit: Orbit, name: number): boolean {
    const named = this.groups.get(name) ?? this.findGroups(name);
    for (let k = 0; k < named.length; k++) if (this.isIn(dart, orbit, named[k].sets, named[k].id)) return true;
    return false;
  }

  private findGroups(name: number): { id: number; sets: Attribute }[] {
    const { map } = this;
    const named = groupsNamed(map, internedText(name)).map((group) => ({
      id: group.id,
      sets: attach(map, holderOf(group)),
    }));
    this.groups.set(name, named);
    return named;
  }

  private isIn(dart: number, orbit: Orbit, sets: Attribute, id: number): boolean {
    const { values, layer, spec } = sets;
    const labels = labelBits(orbit);
    if ((labels & ~spec.orbit) === 0) return hasMember(values[layer.slotOf[dart]], id);
    const needsAll = spec.name === NODE_SETS.name;
    // The lower a cell's dimension, the greater its orbit type.
    if (!needsAll && labels <= spec.orbit) return false;
    const { items, length } = collect(this.map, dart, orbit, this.darts);
    for (let k = 0; k < length; k++) if (hasMember(values[layer.slotOf[items[k]]], id) !== needsAll) return !needsAll;
    return needsAll;
  }

  groupNames(dart: number, dimension: number): number {
    const set = this.groupSet(dart, dimension);
    if (!this.names.has(set)) this.names.set(set, intern(groupNames(this.map, set).join(", ")));
    return this.names.get(set)!;
  }

  patchType(dart: number): number {
    const set = this.groupSet(dart, 2);
    if (!this.patchTypes.has(set)) this.patchTypes.set(set, intern(patchOf(this.map, set)));
    return this.patchTypes.get(set)!;
  }

  private groupSet(dart: number, dimension: number): number {
    const sets = groupSetsOf(this.map, dimension);
    return sets ? sets.values[sets.rowOf(dart)] : EMPTY;
  }

  isThin(): boolean {
    const { map } = this;
    const ids = map.groups.filter(boundsThinMesh).map(({ id }) => id);
    const sets = groupSetsOf(map, 2);
    const isInOne = (face: number): boolean => ids.some((id) => hasMember(sets!.get(face) as number, id));
    return (this.thin ??= ids.length > 0 && map.dimension === 3 && !!sets && cells(map, cellOrbit(2)).some(isInOne));
  }

  arrayValue(dart: number, dimension: number, name: number): Float64Array {
    const key = 4 * name + dimension;
    if (!this.arrays.has(key)) this.arrays.set(key, arrayNamed(this.map, internedText(name), dimension));
    const column = this.arrays.get(key)!;
    this.real[0] = column.values[column.rowOf(dart)];
    return this.real;
  }

  entity(dart: number, dimension: number): Entity {
    if (this.map.model) return entityAt(this.map, dart, dimension);
    throw new DipusError("rules", NOT_CLASSIFIED);
  }

  entityDimension(dart: number, dimension: number): number {
    const { classification, dimensions } = this.entities ?? this.findEntities();
    if (dimension >= classification.length) return this.entity(dart, dimension).dimension;
    const { values, layer } = classification[dimension];
    return dimensions[values[layer.slotOf[dart]] | 0];
  }

  private findEntities(): NonNullable<Queries["entities"]> {
    const { map } = this;
    return (this.entities = {
      classification: classificationOf(map),
      dimensions: Uint8Array.from(map.model ?? [], ({ dimension }) => dimension),
    });
  }

  entityGap(measurer: Measurer, dart: number, dimension: number): number {
    if (!this.map.model) throw new DipusError("rules", NOT_CLASSIFIED);
    return entityGap(measurer, this.map, dart, dimension);
  }

  entityName(dart: number, dimension: number): number {
    return intern(this.entity(dart, dimension).name);
  }

  isPinched(dart: number): boolean {
    return (this.hasTwin ??= twinTest(this.map))(dart);
  }
}

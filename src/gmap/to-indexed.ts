import { DipusError, type Warn } from "../base/errors.js";
import { IntList, range } from "../base/lists.js";
import { pointText } from "../base/words.js";
import { CellList } from "../mesh/cell-list.js";
import type { DataArray, Group, IndexedMesh } from "../mesh/indexed-mesh.js";
import { CellType, polygonType } from "../mesh/reference-cells.js";
import { type Attribute, NO_SLOT } from "./attributes.js";
import { cellOrbit, type GMap, highestOrbit, REMOVED, SEEN, VERTEX, VOLUME } from "./gmap.js";
import { groupsOf, membersOf } from "./groups.js";
import { unmarkAll, walk } from "./orbits.js";
import { orient, polygonRing } from "./orientation.js";
import { pinchFinder } from "./pinches.js";
import { recogniseVolume } from "./standard-cells.js";

/** Lists cells by their vertex slots. */
class CellWriter {
  readonly cells: CellList;
  /** A dart of each cell written. */
  readonly roots = new IntList();
  private readonly nodes = new IntList();
  private readonly ring = new IntList();
  private readonly darts = new IntList();
  /** By vertex slot: the last face or standard cell that it was met in. */
  private readonly lastMet: Int32Array;
  private meeting = 0;

  constructor(
    private readonly map: GMap,
    dimension: 2 | 3,
  ) {
    this.cells = new CellList(dimension);
    this.lastMet = new Int32Array(map.vertices.slots);
  }

  /** Adds the cell of a dart, and marks its darts `SEEN`. */
  add(dart: number): void {
    this.nodes.length = this.darts.length = 0;
    const type = this.cells.dimension === 2 ? this.polygon(dart) : (this.standardVolume(dart) ?? this.polyhedron(dart));
    this.cells.add(type, this.nodes.items, this.nodes.length);
    this.roots.push(dart);
  }

  private refuse(dart: number, cause: string): never {
    throw new DipusError("topology", `no mesh file can hold the cell at ${pointText(this.map.point(dart))}: ${cause}`);
  }

  private addNode(dart: number): void {
    const slot = this.map.vertices.slotOf[dart];
    if (this.lastMet[slot] === this.meeting) this.refuse(dart, "it comes to one vertex twice");
    this.lastMet[slot] = this.meeting;
    this.nodes.push(slot);
  }

  private polygon(dart: number): CellType {
    const { map, ring } = this;
    if (!polygonRing(map, dart, ring)) this.refuse(dart, "it has an open face");
    if (ring.length < 3) this.refuse(dart, "it has a face with fewer than three edges");
    this.meeting++;
    for (let k = 0; k < ring.length; k++) {
      this.addNode(ring.items[k]);
      map.flags[ring.items[k]] |= SEEN;
      map.flags[map.alpha(0, ring.items[k])] |= SEEN;
    }
    return polygonType(ring.length);
  }

  private standardVolume(dart: number): CellType | undefined {
    const found = recogniseVolume(this.map, dart);
    if (!found) return undefined;
    const [{ darts }, { flags }] = [found.replay, this.map];
    for (let k = 0; k < darts.length; k++) flags[darts[k]] |= SEEN;
    this.meeting++;
    for (const number of found.nodeDarts) this.addNode(darts[number]);
    return found.type;
  }

  private polyhedron(root: number): CellType {
    const { map, darts, nodes } = this;
    walk(map, root, VOLUME, darts);
    for (const dart of darts.view()) map.flags[dart] &= ~SEEN;
    for (const dart of darts.view()) {
      if (map.alpha(2, dart) === dart) this.refuse(dart, "it is an open volume");
      if (map.flags[dart] & SEEN) continue;
      const sizeAt = nodes.length;
      nodes.push(0);
      this.polygon(dart);
      nodes.items[sizeAt] = nodes.length - sizeAt - 1;
    }
    return CellType.polyhedron;
  }
}

/**
 * The map's highest cells as an indexed mesh, upright, with the attributes on them and on the vertices.
 * Throws if a cell is open or folded onto itself, which only a map can hold.
 */
export function toIndexed(map: GMap, warn?: Warn): IndexedMesh {
  return writeCells(map, map.dimension, () => true, warn);
}

/** The faces of a map's volumes that have no volume behind them, wound outwards. */
export function boundaryToIndexed(map: GMap, warn?: Warn): IndexedMesh {
  return writeCells(map, 2, (dart) => map.alpha(3, dart) === dart, warn);
}

function writeCells(map: GMap, dimension: 2 | 3, wanted: (dart: number) => boolean, warn?: Warn): IndexedMesh {
  orient(map);
  const writer = new CellWriter(map, dimension);
  const { flags, size } = map;
  try {
    for (let dart = 0; dart < size; dart++)
      if ((flags[dart] & (SEEN | REMOVED)) === 0 && wanted(dart)) writer.add(dart);
  } finally {
    unmarkAll(map);
  }
  const mesh = writer.cells.toMesh(new Float64Array(0));
  const [points, pointOf] = numberPoints(map, mesh);
  mesh.groups = groupsOf(map).flatMap((group) => listGroup(map, group, mesh, writer.roots.view(), pointOf));
  const highest = highestOrbit({ dimension });
  for (const attribute of map.attributes) {
    const { name, orbit, temporary, type } = attribute.spec;
    if (attribute === map.position) mesh.points = gather(attribute, points).values;
    else if (temporary || attribute.spec.group !== undefined) continue;
    else if (type === "string") warn?.(`${name} is not written, since it holds text`);
    else if (orbit === VERTEX) mesh.pointData.push(gather(attribute, points));
    else if ((orbit & highest) !== highest)
      warn?.(`${name} is not written, since it is on neither the vertices nor the cells`);
    else
      mesh.cellData.push(
        gather(
          attribute,
          writer.roots.view().map((dart) => attribute.layer.slotOf[dart]),
        ),
      );
  }
  return mesh;
}

/** Turns the mesh's nodes from vertex slots into point numbers, in the same order. Returns the slot of each point, and the point of each slot. */
function numberPoints(map: GMap, mesh: IndexedMesh): Int32Array[] {
  const pointOf = new Int32Array(map.vertices.slots).fill(NO_SLOT);
  rewriteNodes(mesh, (slot) => (pointOf[slot] = slot));
  const [slots, firstOfPinch] = [new IntList(), pinchFinder(map)];
  for (let slot = 0; slot < pointOf.length; slot++) {
    if (pointOf[slot] === NO_SLOT) continue;
    const first = firstOfPinch(slot);
    pointOf[slot] = first === slot ? slots.length : pointOf[first];
    if (first === slot) slots.push(slot);
  }
  rewriteNodes(mesh, (slot) => pointOf[slot]);
  return [slots.view(), pointOf];
}

/** What a mesh written from the map has of one of its groups. `roots` has a dart of each of its cells. */
function listGroup(map: GMap, group: Attribute, mesh: IndexedMesh, roots: Int32Array, pointOf: Int32Array): Group[] {
  const [name, dimension, ring] = [
    group.spec.group!,
    range(4).findIndex((k) => cellOrbit(k) === group.spec.orbit),
    new IntList(),
  ];
  if (dimension > mesh.dimension) return [];
  if (dimension === mesh.dimension)
    return [
      { name, dimension, members: [...roots.keys()].filter((cell) => group.get(roots[cell])).map((cell) => [cell]) },
    ];
  const members = Array.from(membersOf(map, group), (dart) => {
    if (dimension === 2) polygonRing(map, dart, ring);
    const darts = dimension === 2 ? [...ring.view()] : [dart, map.alpha(0, dart)].slice(0, dimension + 1);
    return darts.map((each) => pointOf[map.vertices.slotOf[each]]);
  });
  return [{ name, dimension, members: members.filter((points) => !points.includes(NO_SLOT)) }];
}

function rewriteNodes({ types, offsets, nodes }: IndexedMesh, rewrite: (node: number) => number): void {
  for (let cell = 0; cell < types.length; cell++) {
    let nextSize = types[cell] === CellType.polyhedron ? offsets[cell] : -1;
    for (let at = offsets[cell]; at < offsets[cell + 1]; at++) {
      if (at === nextSize) nextSize += nodes[at] + 1;
      else nodes[at] = rewrite(nodes[at]);
    }
  }
}

function gather({ spec, width, values }: Attribute, slots: Int32Array): DataArray {
  const rows = new Float64Array(width * slots.length);
  for (let k = 0; k < slots.length; k++)
    for (let c = 0; c < width; c++) rows[width * k + c] = values[width * slots[k] + c];
  const integer = (spec.type === "int" || spec.type === "bool") && rows.every((value) => value === (value | 0));
  return { name: spec.name, width, integer, values: rows };
}

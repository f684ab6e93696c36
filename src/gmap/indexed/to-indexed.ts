import { DipusError } from "../../base/errors.js";
import { IntList } from "../../base/lists.js";
import { membersIn } from "../../base/sets.js";
import { pointText } from "../../base/words.js";
import { CellList } from "../../mesh/cell-list.js";
import { lipsOf, namesCohesive } from "../../mesh/cohesive.js";
import type { IndexedMesh, Lips } from "../../mesh/indexed-mesh.js";
import { CellType, polygonType } from "../../mesh/reference-cells.js";
import { NO_SLOT } from "../attributes/attributes.js";
import { groupSetsOf } from "../attributes/groups.js";
import { type GMap, SEEN, VOLUME } from "../gmap.js";
import { inTurn, machine, sharedInts } from "../machine.js";
import { walk } from "../orbits.js";
import { orient, polygonRing } from "../orientation.js";
import { type CommonCell, scanCells } from "../words/scan.js";
import { pinchFinder } from "./pinches.js";
import { recognisedDarts, recogniseVolume } from "./standard-cells.js";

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

  /** Adds the cell of a dart, and marks its darts `SEEN`. Returns its type, if that is one of the `common` ones. */
  add(dart: number): CellType | undefined {
    this.nodes.length = this.darts.length = 0;
    const type = this.cells.dimension === 2 ? this.polygon(dart) : (this.standardVolume(dart) ?? this.polyhedron(dart));
    this.cells.add(type, this.nodes.items, this.nodes.length);
    this.roots.push(dart);
    return type === CellType.hexahedron || type === CellType.tetrahedron ? type : undefined;
  }

  /** Hexahedra and tetrahedra look the same from every dart, so one word finds them all. */
  common(): CommonCell | undefined {
    const { map } = this;
    const root = this.roots.items[this.roots.length - 1];
    const found = this.cells.dimension === 3 ? recogniseVolume(map, root) : undefined;
    if (found?.type !== CellType.hexahedron && found?.type !== CellType.tetrahedron) return undefined;
    const { type, replay, nodeDarts } = found;
    const [own, turned] = [root, map.alpha(1, root)].map((start) => [...replay.follow(map, start)]);
    const count = nodeDarts.length;
    const take: CommonCell["take"] = (roots, slots) => {
      this.roots.pushArray(roots);
      this.cells.addAll(type, count, slots);
    };
    this.roots.reserve(Math.ceil(map.dartCount / own.length));
    // The cells are checked on all threads before they are written.
    this.cells.moveNodesTo(sharedInts(count * Math.ceil(map.dartCount / own.length)));
    this.cells.reserve(map.dartCount / own.length, 0);
    return { replay, isFace: false, picks: [nodeDarts, nodeDarts.map((number) => own.indexOf(turned[number]))], take };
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
    const darts = recognisedDarts();
    const { flags } = this.map;
    for (let k = found.replay.darts.length; k-- > 0;) flags[darts[k]] |= SEEN;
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

/** An indexed mesh without groups or data, and where its parts are in the map that it was made from. */
export interface Indexing {
  mesh: IndexedMesh;
  /** A dart of each cell. */
  roots: Int32Array;
  /** The vertex slot of each point, and the point of each slot or `NO_SLOT`. */
  slots: Int32Array;
  pointOf: Int32Array;
}

/** The map's highest cells, positively oriented. Throws if one is open or folded onto itself, which only a map can hold. */
export function toIndexed(map: GMap): IndexedMesh {
  return indexCells(map, map.dimension).mesh;
}

export function indexedIfPossible(map: GMap): IndexedMesh | undefined {
  return indexingIfPossible(map)?.mesh;
}

export function indexingIfPossible(map: GMap): Indexing | undefined {
  try {
    return indexCells(map, map.dimension);
  } catch (error) {
    if (error instanceof DipusError) return undefined;
    throw error;
  }
}

/**
 * The faces of a map of volumes are those with no volume behind them, wound outwards. A mesh that is only read, and only while the map stays
 * as it is, `mayBorrow` the map's own positions.
 */
export function indexCells(map: GMap, dimension: 2 | 3, mayBorrow = false): Indexing {
  orient(map);
  const writer = new CellWriter(map, dimension);
  const all = dimension === map.dimension;
  scanCells(
    map,
    (dart) => (all || map.alpha(3, dart) === dart ? writer.add(dart) : undefined),
    () => (all ? writer.common() : undefined),
  );
  const mesh = writer.cells.toMesh(new Float64Array(0));
  const [slots, pointOf] = numberPoints(map, mesh);
  const { values } = map.position;
  mesh.points =
    mayBorrow && slots.length === pointOf.length ? values.subarray(0, 3 * slots.length) : pointsAt(values, slots);
  const roots = writer.roots.view();
  if (all) findCohesive(map, mesh, roots);
  return { mesh, roots, slots, pointOf };
}

function pointsAt(positions: Float64Array, slots: Int32Array): Float64Array {
  const points = new Float64Array(machine.allocate(24 * slots.length));
  inTurn(slots.length, (from, to) => {
    for (let k = from; k < to; k++) for (let c = 0; c < 3; c++) points[3 * k + c] = positions[3 * slots[k] + c];
  });
  return points;
}

/** Notes in the mesh those members of the cohesive group that have no thickness. */
function findCohesive(map: GMap, mesh: IndexedMesh, roots: Int32Array): void {
  const groups = map.groups.filter(({ name, dimension }) => dimension === map.dimension && namesCohesive(name));
  if (groups.length === 0) return;
  const sets = groupSetsOf(map, map.dimension)!;
  const cohesive = new Map<number, Lips>();
  roots.forEach((root, cell) => {
    const own = membersIn(sets.values[sets.rowOf(root)]);
    const lips = groups.some(({ id }) => own.includes(id)) && lipsOf(mesh, cell);
    if (lips) cohesive.set(cell, lips);
  });
  if (cohesive.size > 0) mesh.cohesive = cohesive;
}

/** Turns the mesh's nodes from vertex slots into point numbers, in the same order. Returns the slot of each point, and the point of each slot. */
function numberPoints(map: GMap, mesh: IndexedMesh): Int32Array[] {
  const pointOf = new Int32Array(map.vertices.slots).fill(NO_SLOT);
  const { types, nodes } = mesh;
  if (types.includes(CellType.polyhedron)) rewriteNodes(mesh, (slot) => (pointOf[slot] = slot));
  else inTurn(nodes.length, (from, to) => noteUsed(pointOf, nodes, from, to));
  const slots = new IntList();
  const firstOfPinch = pinchFinder(map);
  slots.reserve(pointOf.length);
  for (let slot = 0; slot < pointOf.length; slot++) {
    if (pointOf[slot] === NO_SLOT) continue;
    const first = firstOfPinch(slot);
    pointOf[slot] = first === slot ? slots.length : pointOf[first];
    if (first === slot) slots.push(slot);
  }
  if (slots.length < pointOf.length) rewriteNodes(mesh, (slot) => pointOf[slot]);
  return [slots.view(), pointOf];
}

function noteUsed(pointOf: Int32Array, nodes: Int32Array, from: number, to: number): void {
  for (let k = from; k < to; k++) pointOf[nodes[k]] = 0;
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

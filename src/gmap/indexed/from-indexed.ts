import { DipusError, type Warn } from "../../base/errors.js";
import { IntList } from "../../base/lists.js";
import { counted, pointText } from "../../base/words.js";
import { vecAt } from "../../geometry/vector.js";
import { CellList } from "../../mesh/cell-list.js";
import { boundsThinMesh, type IndexedMesh } from "../../mesh/indexed-mesh.js";
import { cellCentre } from "../../mesh/measures.js";
import { CellType, dimensionOf, REFERENCE_CELLS } from "../../mesh/reference-cells.js";
import { GMap, MAX_DARTS, REVERSED, SEEN, VERTEX } from "../gmap.js";
import { inTurn } from "../machine.js";
import { unmarkAll, walk } from "../orbits.js";
import { orient } from "../orientation.js";
import { carryIn } from "./carry-in.js";
import { type Facets, facetsOf, sizesOf } from "./facets.js";
import { countFans } from "./fans.js";
import { addLayers } from "./layers-in.js";
import { storeMidNodes } from "./mid-nodes-in.js";
import { pinchTogether } from "./pinches.js";
import { stampCells } from "./stamping.js";
import { CROWDED, type Twins, twinsOf } from "./twins.js";

/** From a map's dimension, its number of darts and whether it is `thin` as rules mean that: how many it will come to have. */
export type Foresight = (dimension: 2 | 3, darts: number, isThin: boolean) => number;

/** More darts than this are not fetched ahead, since the program may yet refuse its mesh. */
const MOST_FORESEEN = 2 ** 26;

/**
 * The map of an indexed mesh, with cells sewn wherever exactly two share a face (an edge, on a surface).
 * Darts come in the order of the cells, and the vertex slot of a point is its number.
 */
export function fromIndexed(mesh: IndexedMesh, warn: Warn, dartLimit = MAX_DARTS): GMap {
  return new MapBuilder(dartLimit).build(mesh, warn);
}

/** The same for the mesh of a file. Other threads fetch the map's memory while that is still being read. */
export class MapBuilder {
  private readonly map: GMap;
  private darts = 0;

  constructor(
    dartLimit = MAX_DARTS,
    private readonly foresee?: Foresight,
  ) {
    this.map = Object.assign(new GMap(2), { dartLimit });
  }

  /** The file has volumes with so many more nodes. A standard one has about six darts for each. */
  expectVolumes(nodes: number): void {
    this.darts += 6 * nodes;
    if (this.darts <= Math.min(MOST_FORESEEN, this.map.dartLimit)) this.map.reserve(this.darts);
  }

  build(mesh: IndexedMesh, warn: Warn): GMap {
    return fill(this.map, mesh, warn, this.foresee);
  }
}

/** The map must be empty. */
function fill(map: GMap, mesh: IndexedMesh, warn: Warn, foresee?: Foresight): GMap {
  map.dimension = mesh.dimension;
  const points = mesh.points.length / 3;
  const { darts, count } = sizesOf(mesh);
  // Other threads fetch the map's memory while this one finds the twins.
  reserve(map, mesh, darts, foresee);
  map.vertices.addSlots(points);
  map.position.values.set(mesh.points);
  const facets = facetsOf(mesh, count);
  const twins = twinsOf(facets, points);
  const fans = countFans(facets, twins, points);
  const broken = stampCells(map, mesh, facets, twins);
  if (broken >= 0) {
    const place = pointText(cellCentre(mesh, broken));
    throw new DipusError("topology", `the faces of the polyhedron at ${place} do not make one closed surface`);
  }
  map.orientation =
    !mesh.types.includes(CellType.polyhedron) && isConsistent(map, facets, twins) ? "consistent" : "stale";
  warnOfCrowding(map, facets, twins, warn);
  const pinched = separateVertices(map, fans);
  if (pinched.length > 0) {
    const touching = new Set(pinched.filter((_, k) => k % 2 === 0));
    const place = pointText(vecAt(mesh.points, pinched[0]));
    warn(`cells touch without being sewn at ${counted(touching.size, "point")} (first at ${place})`);
    pinchTogether(map, pinched);
  }
  orient(map);
  if (mesh.groups.length + mesh.pointData.length + mesh.cellData.length > 0 || mesh.pointNumbers || mesh.midNodes) {
    const pointOf = new Int32Array(map.vertices.slots).map((_, slot) => slot);
    for (let k = 0; k < pinched.length; k += 2) pointOf[pinched[k + 1]] = pinched[k];
    addLayers(map, mesh, facets, twins);
    carryIn(map, mesh, pointOf, warn);
    if (mesh.midNodes) storeMidNodes(map, mesh, pointOf, warn);
  }
  map.metadata = mesh.metadata;
  return map;
}

/** The map of one standard cell. */
export function referenceMap(type: CellType): GMap {
  const { points } = REFERENCE_CELLS[type];
  const cell = new CellList(dimensionOf(type));
  cell.add(type, [...points.keys()]);
  return fromIndexed(cell.toMesh(Float64Array.from(points.flat())), () => {});
}

/** Makes room for the darts, and for those that the map is foreseen to get. */
function reserve(map: GMap, mesh: IndexedMesh, darts: number, foresee?: Foresight): void {
  const isThin = mesh.groups.some((group) => boundsThinMesh(group) && group.members.length > 0);
  const foreseen = foresee?.(mesh.dimension, darts, isThin) ?? 0;
  map.reserve(foreseen > darts && foreseen <= Math.min(MOST_FORESEEN, map.dartLimit) ? foreseen : darts);
}

/** Whether each facet runs against its twin, as where every cell is positively oriented or wound like its neighbours. */
function isConsistent({ flags }: GMap, { count, starts }: Facets, { twinOf, turns }: Twins): boolean {
  let against = REVERSED;
  inTurn(count, (from, to) => {
    for (let facet = from; facet < to; facet++)
      if (twinOf[facet] > facet) against &= flags[starts[facet]] ^ flags[starts[twinOf[facet] - 1] + turns[facet]];
  });
  return against !== 0;
}

function warnOfCrowding(map: GMap, { starts }: Facets, { twinOf, turns }: Twins, warn: Warn): void {
  const first = twinOf.indexOf(CROWDED);
  if (first < 0) return;
  const count = twinOf.reduce((sum, twin) => sum + Number(twin === CROWDED), 0);
  const [facet, cells] = map.dimension === 3 ? ["face", "volumes"] : ["edge", "faces"];
  const place = pointText(map.point(starts[first] + turns[first]));
  warn(`three or more ${cells} meet on ${counted(count, facet)}, and are left unsewn there (first at ${place})`);
}

/**
 * Where one point makes several vertices, gives each a slot. Only those with more than one of `fans` can. Returns pairs of the
 * point and each further slot.
 */
function separateVertices(map: GMap, fans: Int32Array): Int32Array {
  const { flags, size, vertices } = map;
  const { slotOf } = vertices;
  const [pinched, darts] = [new IntList(), new IntList()];
  if (!fans.some((count) => count > 1)) return pinched.view();
  const taken = new Uint8Array(vertices.slots);
  inTurn(size, (from, to) => {
    for (let dart = from; dart < to; dart++) {
      const point = slotOf[dart];
      if (flags[dart] & SEEN || fans[point] < 2) continue;
      walk(map, dart, VERTEX, darts.emptied());
      if (taken[point]) {
        const slot = vertices.addSlots(1);
        map.position.values.copyWithin(3 * slot, 3 * point, 3 * point + 3);
        for (let k = 0; k < darts.length; k++) slotOf[darts.items[k]] = slot;
        pinched.push(point);
        pinched.push(slot);
      }
      taken[point] = 1;
    }
  });
  unmarkAll(map);
  return pinched.view();
}

// Incidence and geometry of the cells of a map. A cell is given as one of its darts and its orbit type.
// A face that is not flat counts as a fan about its centre.
import { IntList } from "../../base/lists.js";
import { pointText } from "../../base/words.js";
import type { Vec } from "../../geometry/vector.js";
import {
  cellOrbit,
  DART,
  EDGE,
  FACE,
  type GMap,
  highestOrbit,
  POLYGON,
  REVERSED,
  SEEN,
  VERTEX,
  VOLUME,
} from "../gmap.js";
import { collect, follow, listRing, type Orbit, unmark, walk, type Word } from "../orbits.js";
import { compiledWalk } from "./compiled-walks.js";
import { aboutTriangle, aboutVertex, besideEdge, fanAbout, polygonCentre, triangleFan } from "./surface-cells.js";
import { tetrahedronVolume } from "./tetrahedra.js";
import { transversalOf } from "./transversals.js";
import { listCorners } from "./vertex-corners.js";
import { WalkRoom } from "./walk-room.js";

/**
 * Measures the cells of one map without allocating. Vectors are returned in `result`, which the next call overwrites. V8 allocates
 * for a real that a call returns, so loops ask for a size by `findLength`, `findArea` or `findVolume`, which give it in an array too.
 */
export class Measurer {
  readonly result = new Float64Array(3);
  readonly room: WalkRoom;
  private readonly size = new Float64Array(1);
  private readonly darts = new IntList();
  private readonly parts = new IntList();
  /** The last polygon's area, area vector, and centre relative to the origin given. */
  private readonly fan = new Float64Array(7);

  constructor(private readonly map: GMap) {
    this.room = new WalkRoom(map);
  }

  /** Appends to `found` one dart of the cell for each distinct cell of type `kind` that touches it. */
  incident(dart: number, orbit: Orbit, kind: Orbit, found: IntList): void {
    const { map } = this;
    if (orbit === EDGE && kind === VERTEX) {
      const end = map.alpha(0, dart);
      found.push(dart);
      if (map.vertices.slotOf[end] !== map.vertices.slotOf[dart]) found.push(end);
      return;
    }
    if (orbit === FACE && (kind === VERTEX || kind === EDGE) && aboutTriangle(map, dart, kind === EDGE, found)) return;
    if (map.dimension === 2) {
      const wantsFaces = kind === FACE || kind === POLYGON;
      if (orbit === VERTEX && (kind === EDGE || wantsFaces) && aboutVertex(map, dart, wantsFaces, found)) return;
      if (orbit === EDGE && wantsFaces && besideEdge(map, dart, found)) return;
      if (kind === DART && (orbit === VERTEX || orbit === EDGE)) {
        listRing(map, dart, orbit === EDGE ? 0 : 1, 2, found);
        return;
      }
    }
    if (typeof orbit === "number" && typeof kind === "number") compiledWalk(orbit, kind)(this.room, dart, found);
    else this.incidentByWalk(dart, orbit, kind, found);
  }

  /** Appends the far end of each edge at a vertex. */
  neighbours(dart: number, found: IntList): IntList {
    const { length } = found;
    this.incident(dart, VERTEX, EDGE, found);
    const { items } = found;
    const { links } = this.map;
    for (let k = length; k < found.length; k++) items[k] += links[4 * items[k]];
    return found;
  }

  /** As `incident`, for any orbits, words included. It defines the order that the compiled walks keep. */
  incidentByWalk(dart: number, orbit: Orbit, kind: Orbit, found: IntList): void {
    const { map, room } = this;
    const { candidates, marked } = room;
    if (orbit === VERTEX && kind === VOLUME) listCorners(room, dart);
    else
      collect(
        map,
        dart,
        typeof orbit === "number" && typeof kind === "number" ? transversalOf(orbit, kind) : orbit,
        candidates,
      );
    const layer = map.layerOf(kind);
    if (layer) return room.addDistinct(layer, found);
    const { items, length } = candidates;
    marked.length = 0;
    for (let k = 0; k < length; k++) {
      if (map.flags[items[k]] & SEEN) continue;
      found.push(items[k]);
      walk(map, items[k], kind, marked);
    }
    unmark(map, marked);
  }

  /** In the order of a walk. The next call overwrites the list. */
  private dartsOf(dart: number, orbit: Orbit): IntList {
    if (typeof orbit !== "number") return collect(this.map, dart, orbit, this.darts);
    compiledWalk(orbit, DART)(this.room, dart, this.darts.emptied());
    return this.darts;
  }

  private partsOf(dart: number, orbit: Orbit, kind: number): IntList {
    this.parts.length = 0;
    if (orbit === kind) this.parts.push(dart);
    else this.incident(dart, orbit, kind, this.parts);
    return this.parts;
  }

  contains(dart: number, orbit: Orbit, other: number): boolean {
    const { map } = this;
    if (orbit === DART) return dart === other;
    // A surface's darts are 3-free, so an orbit is the same with that link.
    const layer = map.layerOf(map.dimension === 2 && typeof orbit === "number" ? orbit | 0b1000 : orbit);
    return layer ? layer.slotOf[dart] === layer.slotOf[other] : this.dartsOf(dart, orbit).includes(other);
  }

  /** Whether some dart of the cell is free of the map's highest link. */
  onBoundary(dart: number, orbit: Orbit): boolean {
    const { links, dimension } = this.map;
    if (orbit === cellOrbit(dimension - 1)) return links[4 * dart + dimension] === 0;
    this.parts.length = 0;
    if (dimension === 2 && orbit === VERTEX && aboutVertex(this.map, dart, false, this.parts)) return false;
    const { items, length } = this.dartsOf(dart, orbit);
    for (let k = 0; k < length; k++) if (links[4 * items[k] + dimension] === 0) return true;
    return false;
  }

  /** Whether following i, j, i, j leads back from every dart of the cell. A label that no map has is free. */
  commutes(dart: number, orbit: Orbit, i: number, j: number): boolean {
    if (i >>> 2 !== 0 || j >>> 2 !== 0) return true;
    const { map } = this;
    const { items, length } = this.dartsOf(dart, orbit);
    for (let k = 0; k < length; k++)
      if (map.alpha(j, map.alpha(i, items[k])) !== map.alpha(i, map.alpha(j, items[k]))) return false;
    return true;
  }

  /** The same for two words. */
  wordsCommute(dart: number, orbit: Orbit, first: Word, second: Word): boolean {
    const round = [...first, ...second, ...first, ...second];
    const { items, length } = this.dartsOf(dart, orbit);
    for (let k = 0; k < length; k++) if (follow(this.map.links, items[k], round) !== items[k]) return false;
    return true;
  }

  /** The mean of the cell's distinct vertices. */
  center(dart: number, orbit: Orbit): Float64Array {
    const { map, result } = this;
    if ((orbit === FACE || orbit === POLYGON) && polygonCentre(map, dart, result)) return result;
    if (orbit !== EDGE) return this.centerByWalk(dart, orbit);
    const { slotOf, attributes } = map.layers[0];
    const { values } = attributes[0];
    const a = 3 * slotOf[dart];
    const b = 3 * slotOf[dart + map.links[4 * dart]];
    for (let c = 0; c < 3; c++) result[c] = (values[a + c] + values[b + c]) / 2;
    return result;
  }

  private centerByWalk(dart: number, orbit: Orbit): Float64Array {
    const { items, length } = this.partsOf(dart, orbit, VERTEX);
    const { values, layer } = this.map.position;
    for (let c = 0; c < 3; c++) {
      let sum = 0;
      for (let k = 0; k < length; k++) sum += values[3 * layer.slotOf[items[k]] + c];
      this.result[c] = sum / length;
    }
    return this.result;
  }

  /** The centre, as a vector of its own. */
  centreOf(dart: number, orbit: Orbit): Vec {
    return [...this.center(dart, orbit)] as Vec;
  }

  /** The positions of the cell's distinct vertices. */
  points(dart: number, orbit: Orbit): Vec[] {
    const { items, length } = this.partsOf(dart, orbit, VERTEX);
    const points = [];
    for (let k = 0; k < length; k++) points.push(this.map.point(items[k]));
    return points;
  }

  /** The total length of the cell's edges. */
  length(dart: number, orbit: Orbit): number {
    return this.findLength(dart, orbit)[0];
  }

  findLength(dart: number, orbit: Orbit): Float64Array {
    this.size[0] = 0;
    if (orbit === EDGE) return this.addLength(dart);
    const { items, length } = this.partsOf(dart, orbit, EDGE);
    for (let k = 0; k < length; k++) this.addLength(items[k]);
    return this.size;
  }

  private addLength(edge: number): Float64Array {
    const { map, size } = this;
    const { slotOf, attributes } = map.layers[0];
    const at = attributes[0].values;
    const a = 3 * slotOf[edge];
    const b = 3 * slotOf[edge + map.links[4 * edge]];
    size[0] += Math.sqrt((at[a] - at[b]) ** 2 + (at[a + 1] - at[b + 1]) ** 2 + (at[a + 2] - at[b + 2]) ** 2);
    return size;
  }

  /** The total area of the cell's faces. */
  area(dart: number, orbit: Orbit): number {
    return this.findArea(dart, orbit)[0];
  }

  findArea(dart: number, orbit: Orbit): Float64Array {
    const { size } = this;
    const { items, length } = this.partsOf(dart, orbit, FACE);
    size[0] = 0;
    for (let k = 0; k < length; k++) size[0] += this.polygon(items[k], dart)[0];
    return size;
  }

  /** The signed volume that the cell's faces enclose. The map must be oriented. */
  volume(dart: number, orbit: Orbit): number {
    return this.findVolume(dart, orbit)[0];
  }

  findVolume(dart: number, orbit: Orbit): Float64Array {
    const { size } = this;
    if (orbit === VOLUME && tetrahedronVolume(this.map, dart, size)) return size;
    const { items, length } = this.partsOf(dart, orbit, POLYGON);
    size[0] = 0;
    for (let k = 0; k < length; k++) this.addFlux(items[k], dart);
    size[0] /= 3;
    return size;
  }

  /** Three times the signed volume of the cone from the vertex of dart `origin` to one side of a face. */
  flux(dart: number, origin: number): number {
    this.size[0] = 0;
    return this.addFlux(dart, origin)[0];
  }

  private addFlux(dart: number, origin: number): Float64Array {
    const fan = this.polygon(dart, origin);
    this.size[0] += fan[1] * fan[4] + fan[2] * fan[5] + fan[3] * fan[6];
    return this.size;
  }

  /**
   * The unit normal of the cell's faces, weighted by area. The map must be oriented. The two sides of a face between
   * volumes cancel, so a vertex or an edge on the boundary gets the outward normal; a face gets that of the dart's side.
   */
  normal(dart: number, orbit: Orbit): Float64Array {
    const { result } = this;
    if (orbit === FACE || orbit === POLYGON) {
      const fan = this.polygon(dart, dart);
      for (let c = 0; c < 3; c++) result[c] = 0 + fan[1 + c];
    } else this.sumAreas(dart, orbit);
    // Math.hypot is slow, and is needed only where the squares leave the range of doubles.
    const squared = result[0] * result[0] + result[1] * result[1] + result[2] * result[2];
    const size =
      squared > 1e-290 && squared < 1e290 ? Math.sqrt(squared) : Math.hypot(result[0], result[1], result[2]) || 1;
    for (let c = 0; c < 3; c++) result[c] /= size;
    return result;
  }

  private sumAreas(dart: number, orbit: Orbit): void {
    const { result, map } = this;
    if (orbit === VERTEX && map.dimension === 2 && fanAbout(map, dart, result)) return;
    const { items, length } = this.partsOf(dart, orbit, POLYGON);
    result[0] = result[1] = result[2] = 0;
    for (let k = 0; k < length; k++) {
      if (length > 1 && map.alpha(3, items[k]) !== items[k]) continue;
      const fan = this.polygon(items[k], dart);
      for (let c = 0; c < 3; c++) result[c] += fan[1 + c];
    }
  }

  /** Measures one side of a face into `fan`, from the vertex of dart `origin` so that distant parts keep their digits. */
  private polygon(dart: number, origin: number): Float64Array {
    return triangleFan(this.map, dart, origin, this.fan) ? this.fan : this.polygonByWalk(dart, origin);
  }

  private polygonByWalk(dart: number, origin: number): Float64Array {
    const { fan, map } = this;
    const { items, length } = this.dartsOf(dart, POLYGON);
    const { values: at, layer } = map.position;
    const o = 3 * layer.slotOf[origin];
    fan.fill(0);
    for (let k = 0; k < length; k++) {
      const p = 3 * layer.slotOf[items[k]];
      for (let c = 0; c < 3; c++) fan[4 + c] += (at[p + c] - at[o + c]) / length;
    }
    for (let k = 0; k < length; k++) {
      if (map.flags[items[k]] & REVERSED) continue;
      const a = 3 * layer.slotOf[items[k]];
      const b = 3 * layer.slotOf[map.alpha(0, items[k])];
      const ax = at[a] - at[o] - fan[4];
      const ay = at[a + 1] - at[o + 1] - fan[5];
      const az = at[a + 2] - at[o + 2] - fan[6];
      const bx = at[b] - at[o] - fan[4];
      const by = at[b + 1] - at[o + 1] - fan[5];
      const bz = at[b + 2] - at[o + 2] - fan[6];
      const nx = (ay * bz - az * by) / 2;
      const ny = (az * bx - ax * bz) / 2;
      const nz = (ax * by - ay * bx) / 2;
      fan[0] += Math.sqrt(nx * nx + ny * ny + nz * nz);
      fan[1] += nx;
      fan[2] += ny;
      fan[3] += nz;
    }
    return fan;
  }
}

/** Where a cell is, for a message. */
export function placeOf(map: GMap, dart: number, orbit: Orbit = highestOrbit(map)): string {
  return pointText(new Measurer(map).centreOf(dart, orbit));
}

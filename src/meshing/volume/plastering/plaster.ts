/*
 * Fills a closed surface of quads from the outside in (Castro Sobrinho, 5.2 to 5.6). Each face of the front is projected
 * to a hexahedron. Walls beside it give points of that; so does a front that lies just where a point would go, which is
 * how it closes. It closes only if the quads that meet happen to match, as they do on any solid that could be mapped.
 */
import { DipusError } from "../../../base/errors.js";
import { range } from "../../../base/lists.js";
import { counted, pointText } from "../../../base/words.js";
import {
  add,
  areaVector,
  distance,
  dot,
  enclosedBy,
  mean,
  norm,
  scale,
  subtract,
  unit,
  type Vec,
} from "../../../geometry/vector.js";
import { scaledJacobian } from "../../../mesh/quality/scaled-jacobian.js";
import { CellType, REFERENCE_CELLS } from "../../../mesh/reference-cells.js";
import { WorkingMesh } from "../working-mesh.js";
import { Front, type FrontFace } from "./front.js";

/**
 * A point of the front that is within this share of a cell's edges is the one that is wanted. Under a half, that is
 * only one.
 */
const SAME = 0.4;
/** Another front that is within this share of a cell's edges may be in the way. */
const CROWDED = 0.8;
/** The front is flat at a point whose way has this cosine with the normal. There a cell copies its walls. */
const PLANAR = 1 - 1e-6;
/** No cell is laid with a lower scaled Jacobian, since the next would have to stand on it. */
const LEAST_QUALITY = 0.05;
const { faces: SIDES } = REFERENCE_CELLS[CellType.hexahedron];

class Plasterer {
  /** While a layer is laid: where each of its points is headed, and the point that it has been given. */
  private ways = new Map<number, Vec>();
  private readonly leastVolume: number;
  private readonly tops = new Map<number, number>();

  constructor(
    private readonly mesh: WorkingMesh,
    readonly front: Front,
    /** The volume that is left. */
    public room: number,
    private readonly thickness?: number,
  ) {
    this.leastVolume = thickness
      ? 0
      : [...front.faces].reduce(
          (least, { nodes }) => Math.min(least, norm(areaVector(nodes.map((node) => front.points[node])))),
          Infinity,
        ) **
          1.5 /
        50;
  }

  /** For each point of a face: the points that its walls offer above it. */
  private offers(face: FrontFace): number[][] {
    // A layer of a given thickness goes round an edge, where another would take a wall's height.
    const walls = range(4).map((k) => (this.thickness ? undefined : this.front.wallAt(face, k)));
    return range(4).map((k) => [walls[k]?.[0], walls[(k + 3) % 4]?.[1]].filter((point) => point !== undefined));
  }

  /** Where the point above a face's k-th should be, given those that are known. */
  private aim({ nodes, normal }: FrontFace, k: number, tops: readonly (Vec | undefined)[]): Vec {
    const corners = nodes.map((node) => this.front.points[node]);
    const rises = tops.map((top, j) => top && subtract(top, corners[j]));
    const [next, opposite, previous] = [1, 2, 3].map((step) => rises[(k + step) % 4]);
    const way = this.ways.get(nodes[k]);
    const known = rises.filter((rise) => rise !== undefined);
    const isFlat = !this.thickness && known.length > 0 && way && dot(unit(way), normal) > PLANAR;
    if (way && !isFlat) return add(corners[k], way);
    if (next && opposite && previous) return add(corners[k], subtract(add(next, previous), opposite));
    return add(
      corners[k],
      next ?? previous ?? known[0] ?? scale(normal, distance(corners[0], corners[2]) / Math.SQRT2),
    );
  }

  /** Returns the faces that it has added, or nothing if there is no room for a sound cell. */
  project(face: FrontFace): FrontFace[] | undefined {
    const { front } = this;
    const offers = this.offers(face);
    const { points } = front;
    if (offers.some(([a, b = a]) => a !== b)) return undefined;
    const numbers: (number | undefined)[] = offers.map(([offer], k) => offer ?? this.tops.get(face.nodes[k]));
    const places = numbers.map((point) => (point === undefined ? undefined : points[point]));
    const edges = face.nodes.map((node, k) => distance(points[node], points[face.nodes[(k + 1) % 4]]));
    for (const k of range(4).filter((k) => numbers[k] === undefined)) {
      const place = this.aim(face, k, places);
      const rise = distance(place, points[face.nodes[k]]);
      const near = front.near(place, CROWDED * Math.max(rise, ...edges)).filter((point) => !face.nodes.includes(point));
      numbers[k] = near.find((point) => distance(points[point], place) < SAME * Math.min(rise, ...edges));
      const isInTheWay = (point: number): boolean =>
        front
          .facesAt(point)
          .some(
            ({ normal }) =>
              dot(normal, face.normal) < -0.5 && dot(subtract(place, points[point]), normal) < SAME * rise,
          );
      if (numbers[k] === undefined && near.some(isInTheWay)) return undefined;
      places[k] = points[numbers[k] ?? -1] ?? place;
    }
    const corners = Float64Array.from([...face.nodes.map((node) => points[node]), ...(places as Vec[])].flat());
    if (!(scaledJacobian(CellType.hexahedron, range(8), corners) > LEAST_QUALITY)) return undefined;
    let count = points.length;
    const cell = [...face.nodes, ...numbers.map((point) => point ?? count++)];
    const sides = SIDES.map((side) => side.map((k) => cell[k])).map((nodes) => ({ nodes, met: front.sharing(nodes) }));
    // A side may only lie wholly on one face, which looks into the cell.
    const fits = (nodes: number[], other: FrontFace): boolean =>
      nodes.every((node, k) => other.nodes[(other.nodes.indexOf(nodes[0]) - k) & 3] === node);
    if (sides.some(({ nodes, met }) => met.some((other) => !fits(nodes, other)))) return undefined;
    const volume = enclosedBy(SIDES, [...face.nodes.map((node) => points[node]), ...(places as Vec[])]);
    if (volume > 1.001 * this.room || volume < this.leastVolume) return undefined;
    this.room -= volume;
    numbers.forEach((point, k) => point ?? points.push(places[k]!));
    if (this.ways.size > 0) face.nodes.forEach((node, k) => this.tops.set(node, cell[4 + k]));
    this.mesh.addHex(cell);
    for (const { met } of sides) for (const other of met) front.remove(other);
    return sides.flatMap(({ nodes, met }) => (met.length > 0 ? [] : front.add(nodes)));
  }

  /** Projects every face that the front has now. Returns one that could not be. */
  layer(): FrontFace | undefined {
    const { front } = this;
    const faces = [...this.front.faces];
    this.ways = front.ways(this.thickness);
    this.tops.clear();
    const walls = new Map(faces.map((face) => [face, this.offers(face).flat().length]));
    return faces
      .sort((a, b) => walls.get(b)! - walls.get(a)!)
      .filter((face) => face.isLive && !this.project(face))
      .find((face) => face.isLive && !this.project(face));
  }

  /** Corners are filled first, since their cells are certain. Only when there is none is a cell guessed, at a wall if possible. */
  fill(): void {
    const { front } = this;
    const isCorner = (face: FrontFace): boolean => this.offers(face).some(({ length }) => length === 2);
    const spread = (start: Iterable<FrontFace>): void => {
      const queue = new Set(start);
      for (const face of queue) {
        queue.delete(face);
        const added = (face.isLive && isCorner(face) && this.project(face)) || [];
        for (const { nodes } of added)
          for (const node of nodes) for (const other of front.facesAt(node)) queue.add(other);
      }
    };
    const first = [...front.faces];
    spread(first);
    // Only faces of the surface are guessed from. A front that these do not close would wander on in ever smaller cells.
    const walled = new Set(first.filter((face) => face.isLive && this.offers(face).flat().length > 0));
    for (const face of [...walled, ...first]) spread((face.isLive && this.project(face)) || []);
  }
}

/**
 * Adds points and hexahedra to a mesh, and returns what is left of the front, looking away from them. The `quads` must
 * be a closed surface that looks inwards. Without a number of layers it fills all, and throws where it cannot close.
 * The cells' volume is checked against that between the fronts.
 */
export function plaster(
  mesh: WorkingMesh,
  quads: readonly number[][],
  layers?: number,
  thickness?: number,
): number[][] {
  const { points } = mesh;
  const whole = -enclosedBy(quads, points);
  const plasterer = new Plasterer(mesh, new Front(points, quads), whole, thickness);
  const { front } = plasterer;
  const placeOf = ({ nodes }: Pick<FrontFace, "nodes">): string => pointText(mean(nodes.map((node) => points[node])));
  for (let layer = 1; layer <= (layers ?? 0) && front.faces.size > 0; layer++) {
    const stuck = plasterer.layer();
    if (stuck) throw new DipusError("topology", `there is no room for layer ${layer} at ${placeOf(stuck)}`);
  }
  if (layers === undefined) plasterer.fill();
  const rest = [...front.faces];
  const left = -enclosedBy(
    rest.map(({ nodes }) => nodes),
    points,
  );
  if (layers === undefined && rest.length > 0) {
    const share = `${((100 * left) / whole).toPrecision(2)}% of the volume`;
    throw new DipusError(
      "topology",
      `plastering cannot close: ${counted(rest.length, "face")} about ${share} do not match, the first at ${placeOf(rest[0])}; core = true allows pyramids and tetrahedra too`,
    );
  }
  if (left < -1e-9 * whole || Math.abs(plasterer.room - left) > 1e-6 * whole)
    throw new DipusError(
      "topology",
      `the cells of plastering overlap: their volume is more than the surface at ${placeOf({ nodes: quads[0] })} holds`,
    );
  return rest.map(({ nodes }) => nodes);
}

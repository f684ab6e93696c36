/*
 * The topology that the grid core follows. Some of a body's segments are kept. They make *chains*, which end at *corners* and
 * part the triangles into *patches*. So faces that meet smoothly are one patch, and curves that run on smoothly are one chain.
 */
import { range } from "../../../base/lists.js";
import { groupedBy, obtain } from "../../../base/lookup.js";
import type { Between } from "../../../geometry/faceted-model.js";
import type { EntitySpec } from "../../../geometry/model-topology.js";
import { NearestOnSegments } from "../../../geometry/shapes/nearest-segment.js";
import { angleBetween, distance, subtract, unit, type Vec } from "../../../geometry/vector.js";
import type { Body, Foot, Segment } from "./body.js";

/** Faces or curves that meet at a smaller angle make a cusp. */
export const CUSP = (35 / 180) * Math.PI;
/** A chain ends at a vertex of the model where it turns by more than this. Its segments alone turn by up to 15 degrees. */
const TURN = Math.PI / 9;
/** A vertex on no chain is a corner if the angles about it fall short of a full turn by this, as at the tip of a cone. */
const TIP = Math.PI / 3;
/** A leg is halved until its ends are at least this share of its length apart. A half circle has 0.64. */
const STRAIGHT = 0.7;

export interface Patch extends Between {
  triangles: number[];
  euler: number;
  footOf(point: Vec): Foot;
}

export interface ChainFoot {
  point: Vec;
  tangent: Vec;
  segment: Segment;
}

export interface Chain {
  segments: Segment[];
  /** Its points in order. A closed one ends where it starts. */
  course: Vec[];
  /** Those that meet along it, as `HalfEdges` writes them. */
  solids: string;
  /** The patches along it. One that is forward lies on its left. */
  uses: { patch: Patch; isForward: boolean }[];
  footOf(point: Vec): ChainFoot;
}

/** A part of a chain that is straight enough to have no short cut. */
export interface Leg {
  chain: Chain;
  course: Vec[];
  length: number;
  ends: [Station, Station];
  footOf(point: Vec): ChainFoot;
}

/** A leg that leaves a station, and the patch that comes after it counter-clockwise, with its angle there. */
export interface Spoke {
  leg: Leg;
  end: 0 | 1;
  way: Vec;
  patch: Patch;
  angle: number;
}

/** A corner, or another point where legs end. */
export interface Station {
  place: Vec;
  /** The model's vertex there. */
  entity?: EntitySpec;
  /** Those that meet at it, as `HalfEdges` writes them. */
  solids: string;
  isCorner: boolean;
  /** Counter-clockwise, if the triangles about it are a disc. */
  spokes: Spoke[];
  isDisc: boolean;
}

export function finderAlong(course: readonly Vec[], segments: readonly Segment[]): (point: Vec) => ChainFoot {
  const finder = new NearestOnSegments(segments.map((_, k) => course.slice(k, k + 2)));
  return (to) => {
    const point = finder.to(to);
    const k = Math.max(0, finder.segment);
    return { point, tangent: unit(subtract(course[k + 1], course[k])), segment: segments[k] };
  };
}

export class Skeleton {
  readonly patches: Patch[];
  readonly chains: Chain[] = [];
  readonly legs: Leg[] = [];
  readonly stations: Station[] = [];
  /** By the body's points. */
  private readonly stationsAt = new Map<number, Station>();
  /** By triangle: the number of its patch. */
  private readonly numbers: Int32Array;
  private readonly segmentsAt: Map<number, Segment[]>;

  /** One that `isLoose` has no chains and no corners, and one patch between any two solids. */
  constructor(
    readonly body: Body,
    kept: readonly Segment[],
    readonly isLoose = false,
  ) {
    const { halves, model } = body;
    this.numbers = new Int32Array(model.faceOf.length);
    const keys = new Set(kept.map(({ ends }) => body.keyOf(...ends)));
    const { pieceOf, eulers } = halves.piecesWithout((half) =>
      keys.has(body.keyOf(halves.nodes[half], halves.to(half))),
    );
    const keyOf = (k: number): string | number => (isLoose ? halves.solidsAt([3 * k]) : pieceOf[k]);
    this.patches = [...groupedBy(pieceOf.keys(), (k) => [keyOf(k)]).values()].map((triangles, number) => {
      const { back, front } = model.faceOf[triangles[0]];
      for (const k of triangles) this.numbers[k] = number;
      return { back, front, triangles, euler: eulers[pieceOf[triangles[0]]], footOf: body.finderAmong(triangles) };
    });
    this.segmentsAt = groupedBy(kept, ({ ends }) => ends);
    for (const point of isLoose ? [] : halves.vertices) if (this.isCorner(point)) this.stationAt(point).isCorner = true;
    const left = new Set(kept);
    for (const point of [...this.stationsAt.keys(), ...this.segmentsAt.keys()])
      for (const segment of this.segmentsAt.get(point) ?? [])
        if (left.has(segment)) this.addChain(point, segment, left);
    for (const [point, station] of this.stationsAt) this.orderSpokes(point, station);
  }

  patchOf(triangle: number): Patch {
    return this.patches[this.numbers[triangle]];
  }

  private stationAt(point: number): Station {
    const { body, stations } = this;
    return obtain(this.stationsAt, point, () => {
      const solids = body.halves.solidsAt(body.halves.leaving(point));
      const entity = body.model.featureAmong(point, point)?.entity;
      stations.push({ place: body.point(point), entity, solids, isCorner: false, spokes: [], isDisc: false });
      return stations.at(-1)!;
    });
  }

  private wayOf(from: number, to: number): Vec {
    return unit(subtract(this.body.point(to), this.body.point(from)));
  }

  /** The angle of a half-edge's triangle at its start. */
  private angleAt(half: number): number {
    const { halves } = this.body;
    const ends = [halves.to(half), halves.nodes[halves.previous(half)]];
    return angleBetween(...(ends.map((end) => this.wayOf(halves.nodes[half], end)) as [Vec, Vec])) || 0;
  }

  private isCorner(point: number): boolean {
    const { halves, model } = this.body;
    const segments = this.segmentsAt.get(point) ?? [];
    const vertex = model.featureAmong(point, point);
    if (segments.length !== 0 && segments.length !== 2) return true;
    if (!vertex) return false;
    if (vertex.isNamed) return true;
    if (segments.length === 0)
      return halves.leaving(point).reduce((sum, half) => sum + this.angleAt(half), 0) < 2 * Math.PI - TIP;
    const [before, after] = segments.map(({ ends }) => ends[0] + ends[1] - point);
    return angleBetween(this.wayOf(before, point), this.wayOf(point, after)) > TURN;
  }

  private addChain(start: number, first: Segment, left: Set<Segment>): void {
    const { halves } = this.body;
    const points = [start];
    const segments: Segment[] = [];
    for (let next: Segment | undefined = first; next && left.delete(next);) {
      const point: number = next.ends[0] + next.ends[1] - points.at(-1)!;
      segments.push(next);
      points.push(point);
      next = this.stationsAt.get(point)?.isCorner
        ? undefined
        : this.segmentsAt.get(point)!.find((own) => left.has(own));
    }
    const uses = halves
      .over(start, points[1])
      .map((half) => ({ patch: this.patchOf(halves.polygonOf(half)), isForward: halves.nodes[half] === start }));
    const course = points.map((point) => this.body.point(point));
    const solids = halves.solidsAt(halves.over(start, points[1]));
    const chain = { segments, course, solids, uses, footOf: finderAlong(course, segments) };
    this.chains.push(chain);
    const lengths = [0];
    for (const k of segments.keys()) lengths.push(lengths[k] + distance(course[k], course[k + 1]));
    const divide = (from: number, to: number, share: number): void => {
      const length = lengths[to] - lengths[from];
      if (to - from > 1 && distance(course[from], course[to]) < STRAIGHT * length) {
        const offset = (k: number): number => Math.abs(lengths[k] - lengths[from] - share * length);
        const middle = range(to - from - 1).reduce(
          (best, k) => (offset(from + 1 + k) < offset(best) ? from + 1 + k : best),
          from + 1,
        );
        divide(from, middle, 1 / 2);
        divide(middle, to, 1 / 2);
        return;
      }
      const own = course.slice(from, to + 1);
      const ends: Leg["ends"] = [this.stationAt(points[from]), this.stationAt(points[to])];
      const leg = { chain, course: own, length, ends, footOf: finderAlong(own, segments.slice(from, to)) };
      this.legs.push(leg);
      ends[0].spokes.push({
        leg,
        end: 0,
        way: this.wayOf(points[from], points[from + 1]),
        patch: uses[0].patch,
        angle: Math.PI,
      });
      ends[1].spokes.push({
        leg,
        end: 1,
        way: this.wayOf(points[to], points[to - 1]),
        patch: uses[0].patch,
        angle: Math.PI,
      });
    };
    // A closed chain starts with a third, so that a circle has three legs.
    divide(0, segments.length, start === points.at(-1) ? 1 / 3 : 1 / 2);
  }

  private orderSpokes(point: number, station: Station): void {
    const { halves } = this.body;
    const fan = halves.fanAt(point);
    if (!fan) return;
    const spokeOn = (half: number): Spoke | undefined =>
      station.spokes.find(
        ({ leg, end }) => distance(leg.course.at(end ? -2 : 1)!, this.body.point(halves.to(half))) === 0,
      );
    const first = fan.findIndex(spokeOn);
    const ordered: Spoke[] = [];
    for (const half of first < 0 ? [] : [...fan.slice(first), ...fan.slice(0, first)]) {
      const spoke = spokeOn(half);
      if (spoke) ordered.push({ ...spoke, patch: this.patchOf(halves.polygonOf(half)), angle: 0 });
      ordered.at(-1)!.angle += this.angleAt(half);
    }
    station.spokes = ordered;
    station.isDisc = true;
  }
}

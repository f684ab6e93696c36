/*
 * Where two chains touch, the virtual face between them runs out in a sliver that only flat cells could fill. Its tip is moved to where it
 * has some width. From there a *tail* runs along the middle of the sliver to the true tip, and stands for both chains.
 *
 *                  ___..--                       ___..--
 *     T=====-----''            T-------------Y<''
 *           ----------------                   ''---------
 */
import type { FacetedFeature } from "../../../geometry/faceted-model.js";
import { between, distance, scale, subtract, unit, type Vec } from "../../../geometry/vector.js";
import type { Segment } from "./body.js";
import { samplesAlong } from "./samples.js";
import {
  type Chain,
  CUSP,
  finderAlong,
  type Leg,
  type Skeleton,
  type Spoke,
  type Station,
  type VirtualFace,
} from "./skeleton.js";

/** A sliver is left out while it is narrower than this share of the size. The tail then stays within half of that of both chains. */
const WIDTH = 0.19;
/** The same where the tail runs along one of the chains. */
const ONE_SIDED = 0.11;
/** A sliver that gains `WIDTH` sooner than this share of the size has a tip that cells can fill. */
const SHORTEST = 0.45;
/** A tail takes no more than this share of a leg whose other end is a cusp too. */
const SHARED = 0.4;
/** The sliver is sampled in steps of this share of the size. */
const STEP = 0.02;
/** The angle that a new tip is taken to have. */
const BLUNT = Math.PI / 2;

/** The points in the middle between two spokes, from their station until they are a width apart. */
function middleOf({ place }: Station, [own, other]: readonly Spoke[], size: number): Vec[] {
  const course = own.end === 0 ? own.leg.course : own.leg.course.toReversed();
  const roomOn = ({ leg, end }: Spoke): number => {
    const { spokes } = leg.ends[1 - end];
    const isShared = spokes.some(
      (spoke, k) => spoke.leg === leg && Math.min(spoke.angle, spokes.at(k - 1)!.angle) < CUSP,
    );
    return isShared ? SHARED * leg.length : leg.length;
  };
  const middle = [place];
  for (const point of course.slice(1).flatMap((to, k) => samplesAlong(course[k], to, STEP * size))) {
    const beside = other.leg.footOf(point).point;
    const width = distance(point, beside);
    if (width > WIDTH * size || distance(point, place) + width > Math.min(roomOn(own), roomOn(other))) break;
    middle.push(between(point, beside, 0.5));
  }
  return middle;
}

/** A cusp: the spokes on its two sides, counter-clockwise, and what a tail in their place would have. */
interface Sliver {
  tip: Station;
  sides: [Spoke, Spoke];
  /** The virtual faces on the tail's left and on its right. */
  beside: [VirtualFace, VirtualFace];
  dihedralAngle: number;
}

/** Adds the tail, and lets the sliver's sides start at its end. Returns the tail's spoke there. */
function addTail(skeleton: Skeleton, sliver: Sliver, fork: Station, course: Vec[], feature: FacetedFeature): Spoke {
  const { tip, sides, beside, dihedralAngle } = sliver;
  const segment: Segment = {
    ...sides[0].leg.chain.segments[0],
    feature,
    dihedralAngle,
    bend: Math.abs(Math.PI - dihedralAngle),
  };
  const segments = course.slice(1).map(() => segment);
  const footOf = finderAlong(course, segments);
  const uses = beside.map((surface, k) => ({ surface, isForward: k === 0 }));
  const chain: Chain = { segments, course, solids: sides[0].leg.chain.solids, uses, footOf };
  const leg: Leg = { chain, course, length: distance(fork.place, tip.place), ends: [tip, fork], footOf };
  for (const side of sides) {
    side.leg.ends[side.end] = fork;
    side.leg.length -= leg.length;
  }
  const way = unit(subtract(fork.place, tip.place));
  tip.spokes = tip.spokes
    .filter((spoke) => spoke !== sides[0])
    .map((spoke) => (spoke === sides[1] ? { ...spoke, leg, end: 0, way } : spoke));
  skeleton.chains.push(chain);
  skeleton.legs.push(leg);
  return { leg, end: 1, way: scale(way, -1), surface: beside[1], angle: Math.PI };
}

/** If one side reaches a corner while the sliver is still thin, that side is the tail, and the other starts at the corner. */
function endAtCorner(skeleton: Skeleton, sliver: Sliver, size: number): boolean {
  const { sides } = sliver;
  const k = Number(sides[1].leg.length < sides[0].leg.length);
  const [{ leg, end }, long] = [sides[k], sides[1 - k]];
  const fork = leg.ends[1 - end];
  const slot = fork.spokes.findIndex((spoke) => spoke.leg === leg);
  // The spoke that the sliver's own virtual face follows at the corner.
  const lead = fork.spokes.at(slot + k - 1)!;
  const isThin = leg.course.every((point) => distance(point, long.leg.footOf(point).point) < ONE_SIDED * size);
  if (!(isThin && fork.isDisc && lead.angle > Math.PI + CUSP && long.leg.length > leg.length + size)) return false;
  const course = end === 0 ? leg.course : leg.course.toReversed();
  const tail = addTail(skeleton, sliver, fork, course, leg.chain.segments[0].feature);
  const onwards = { ...long, way: scale(tail.way, -1), angle: k === 0 ? Math.PI : lead.angle - Math.PI };
  if (k === 0) lead.angle -= Math.PI;
  fork.spokes.splice(slot, 1, ...(k === 0 ? [onwards, { ...tail, angle: fork.spokes[slot].angle }] : [tail, onwards]));
  skeleton.legs.splice(skeleton.legs.indexOf(leg), 1);
  skeleton.chains.splice(skeleton.chains.indexOf(leg.chain), 1);
  return true;
}

/** Blunts the virtual face that follows a spoke, if it is a sliver. Returns whether it was. */
function blunt(skeleton: Skeleton, tip: Station, slot: number, size: number): boolean {
  const { spokes } = tip;
  const [before, own, other] = [-1, 0, 1].map((step) => spokes.at((slot + step) % spokes.length)!);
  if (own.angle > CUSP || own.leg === other.leg) return false;
  const [first, second] = [own, other].map(({ leg }) => leg.footOf(tip.place).segment.dihedralAngle ?? NaN);
  const sliver: Sliver = {
    tip,
    sides: [own, other],
    beside: [other.surface, before.surface],
    dihedralAngle: first + second - Math.PI,
  };
  if (!(Math.abs(Math.PI - sliver.dihedralAngle) < Math.PI - CUSP)) return false;
  if (endAtCorner(skeleton, sliver, size)) return true;
  const course = middleOf(tip, [own, other], size);
  const fork: Station = { place: course.at(-1)!, solids: tip.solids, isCorner: true, spokes: [], isDisc: true };
  if (distance(fork.place, tip.place) < SHORTEST * size) return false;
  const tail = addTail(skeleton, sliver, fork, course, { isNamed: false });
  const [way, angle] = [scale(tail.way, -1), Math.PI - BLUNT / 2];
  fork.spokes = [
    { ...own, way, angle: BLUNT },
    { ...other, way, angle },
    { ...tail, angle },
  ];
  skeleton.stations.push(fork);
  return true;
}

/** Changes the skeleton. The virtual faces keep their topology, and every corner keeps its place. */
export function bluntSlivers(skeleton: Skeleton, size: number): void {
  for (const station of skeleton.stations.filter(({ isDisc, isCorner }) => isDisc && isCorner))
    for (let slot = 0; slot < station.spokes.length; slot++) if (blunt(skeleton, station, slot, size)) slot--;
}

/*
 * Where two chains touch, the patch between them runs out in a sliver that only flat cells could fill. Its tip is moved to where it
 * has some width. From there a *tail* runs along the middle of the sliver to the true tip, and stands for both chains.
 *
 *                  ___..--                       ___..--
 *     T=====-----''            T-------------Y<''
 *           ----------------                   ''---------
 */
import { between, distance, subtract, unit, type Vec } from "../../../geometry/vector.js";
import type { Segment } from "./body.js";
import { samplesAlong } from "./samples.js";
import { type Chain, CUSP, finderAlong, type Leg, type Skeleton, type Spoke, type Station } from "./skeleton.js";

/** A sliver is left out while it is narrower than this share of the size. The tail then stays within half of that of both chains. */
const WIDTH = 0.19;
/** A sliver that gains that width sooner than this share of the size has a tip that cells can fill. */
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

/** Blunts the patch that follows a spoke, if it is a sliver. Returns whether it was. */
function blunt(skeleton: Skeleton, tip: Station, slot: number, size: number): boolean {
  const { spokes } = tip;
  const [before, own, other] = [-1, 0, 1].map((step) => spokes.at((slot + step) % spokes.length)!);
  if (own.angle > CUSP || own.leg === other.leg) return false;
  const course = middleOf(tip, [own, other], size);
  const place = course.at(-1)!;
  const [first, second] = [own, other].map(({ leg }) => leg.footOf(tip.place).segment.dihedralAngle ?? NaN);
  const dihedralAngle = first + second - Math.PI;
  const bend = Math.abs(Math.PI - dihedralAngle);
  if (distance(place, tip.place) < SHORTEST * size || !(bend < Math.PI - CUSP)) return false;

  const segment: Segment = { ...own.leg.chain.segments[0], feature: { isNamed: false }, dihedralAngle, bend };
  const segments = course.slice(1).map(() => segment);
  const footOf = finderAlong(course, segments);
  const uses = [
    { patch: other.patch, isForward: true },
    { patch: before.patch, isForward: false },
  ];
  const chain: Chain = { segments, course, solids: own.leg.chain.solids, uses, footOf };
  const fork: Station = { place, solids: tip.solids, isCorner: true, spokes: [], isDisc: true };
  const leg: Leg = { chain, course, length: distance(place, tip.place), ends: [tip, fork], footOf };
  const way = unit(subtract(place, tip.place));
  const side = Math.PI - BLUNT / 2;
  fork.spokes = [
    { ...own, way, angle: BLUNT },
    { ...other, way, angle: side },
    { leg, end: 1, way: unit(subtract(tip.place, place)), patch: before.patch, angle: side },
  ];
  for (const spoke of [own, other]) {
    spoke.leg.ends[spoke.end] = fork;
    spoke.leg.length -= leg.length;
  }
  tip.spokes = spokes.flatMap((spoke) =>
    spoke === own ? [] : spoke === other ? { ...other, leg, end: 0 as const, way } : spoke,
  );
  skeleton.chains.push(chain);
  skeleton.legs.push(leg);
  skeleton.stations.push(fork);
  return true;
}

/** Changes the skeleton. The patches keep their topology, and every corner keeps its place. */
export function bluntSlivers(skeleton: Skeleton, size: number): void {
  for (const station of skeleton.stations.filter(({ isDisc, isCorner }) => isDisc && isCorner))
    for (let slot = 0; slot < station.spokes.length; slot++) if (blunt(skeleton, station, slot, size)) slot--;
}

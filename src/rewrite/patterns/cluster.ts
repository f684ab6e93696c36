// A pattern over several cells. Its left side, the cluster, is matched dart for dart; then the cluster's inside is
// removed, and the right side lands on the one cell that remains.
import { range } from "../../base/lists.js";
import { cells } from "../../gmap/cells.js";
import { cellOrbit, EDGE, POLYGON, REVERSED, VERTEX } from "../../gmap/gmap.js";
import { orbitOf } from "../../gmap/orbits.js";
import type { Pattern } from "./pattern.js";
import { Landing, Stamp } from "./stamp.js";

/** A part of the boundary, by its points, that only one side has. */
export interface BoundaryFault {
  side: "match" | "replace";
  points: number[];
}

/** Tells a boundary dart from all others by the points at it and beside it. */
function nameOf(side: Pattern, dart: number): string {
  const { map, dimension } = side;
  const beside = dimension === 2 ? [dart] : [dart, map.alpha(1, dart)];
  return [dart, ...beside.map((other) => map.alpha(0, other))].map((other) => side.pointAt(other)).join();
}

function pointsOf(side: Pattern, dart: number, orbit: number): number[] {
  return [...new Set(Array.from(orbitOf(side.map, dart, orbit), (other) => side.pointAt(other)))];
}

/** The points of a boundary edge or face, in their order around it. */
function facetAt(side: Pattern, dart: number): number[] {
  const points = [side.pointAt(dart)];
  for (
    let at = side.map.alpha(0, dart);
    side.pointAt(at) !== points[0];
    at = side.map.alpha(0, side.map.alpha(1, at))
  ) {
    points.push(side.pointAt(at));
    if (side.dimension === 2) break;
  }
  return points;
}

export class Cluster {
  /** A target's darts are numbered as these of the left side: the boundary's in the right side's order, then the rest. */
  readonly order: number[];
  readonly landing: Landing;
  /** The number of one dart in each of the cluster's cells. */
  readonly cells: number[];
  /** The points of each edge and face that the right side adds between vertices which are there already. */
  readonly additions: number[][];
  /** After `matches`: the target's darts by number. */
  readonly darts: Int32Array;
  /** Triples of a dart's number, a label, and the number that it leads to: as a complement when that is first met. */
  readonly steps: Int32Array;

  private constructor(
    readonly left: Pattern,
    readonly right: Pattern,
    outer: number[],
  ) {
    this.order = [...outer, ...left.inner];
    const numberOf = new Map(this.order.map((dart, number) => [dart, number]));
    const within = left.inner.map((dart) => left.pointAt(dart));
    this.landing = new Landing(new Stamp(right), Int32Array.from(range(outer.length)), 0, within);
    const highest = left.dimension === 2 ? POLYGON : cellOrbit(3);
    this.cells = Array.from(cells(left.map, highest), (dart) => numberOf.get(dart)!);
    this.darts = new Int32Array(this.order.length);

    const steps: number[] = [];
    const reached = new Set([0]);
    for (const number of reached) {
      for (let label = 0; label <= left.dimension; label++) {
        const other = numberOf.get(left.map.alpha(label, this.order[number]))!;
        if (other !== number) steps.push(number, label, reached.has(other) ? other : ~other);
        reached.add(other);
      }
    }
    this.steps = Int32Array.from(steps);

    const parts = (side: Pattern): number[][] =>
      [EDGE, cellOrbit(2)].flatMap((orbit) =>
        Array.from(cells(side.map, orbit), (dart) => pointsOf(side, dart, orbit).sort((a, b) => a - b)),
      );
    const known = new Set(parts(left).map(String));
    const exists = (point: number): boolean => this.landing.pointDarts[point] >= 0;
    this.additions = parts(right).filter((points) => !known.has(String(points)) && points.every(exists));
  }

  /** The two sides must have the same boundary, point for point. */
  static make(left: Pattern, right: Pattern): Cluster | BoundaryFault {
    const [onLeft, onRight] = [left, right].map(
      (side) => new Map(side.outer.map((dart) => [nameOf(side, dart), dart])),
    );
    const lost = left.outer.find((dart) => !onRight.has(nameOf(left, dart)));
    if (lost !== undefined) return { side: "match", points: facetAt(left, lost) };
    const outer = right.outer.map((dart) => onLeft.get(nameOf(right, dart)) ?? -1);
    const numberOnLeft = new Map(left.outer.map((dart, number) => [dart, number]));
    const linksAgree = (number: number): boolean =>
      range(left.dimension).every(
        (label) =>
          outer[right.boundary.alpha(label, number)] ===
          left.outer[left.boundary.alpha(label, numberOnLeft.get(outer[number])!)],
      );
    const gained = outer.includes(-1) ? outer.indexOf(-1) : outer.findIndex((_, number) => !linksAgree(number));
    return gained < 0
      ? new Cluster(left, right, outer)
      : { side: "replace", points: facetAt(right, right.outer[gained]) };
  }

  /** Whether the cluster is found with its first dart at `root`. Its darts may not all be distinct. */
  matches({ links }: { links: Int32Array }, root: number): boolean {
    const { steps, darts } = this;
    darts[0] = root;
    for (let k = 0; k < steps.length; k += 3) {
      const from = darts[steps[k]];
      const offset = links[4 * from + steps[k + 1]];
      if (offset === 0) return false;
      if (steps[k + 2] < 0) darts[~steps[k + 2]] = from + offset;
      else if (darts[steps[k + 2]] !== from + offset) return false;
    }
    return true;
  }

  /** The ways to find a match again with the same result. Each gives, by the numbers of that one, those of the darts here. */
  echoes(): number[][] {
    const { left, right, order, darts, landing } = this;
    const keepsInnerPoint = landing.stamp.points
      .slice(landing.stamp.anchors)
      .some((point) => landing.pointDarts[point] >= 0);
    if (right.source.readsPoints || keepsInnerPoint || left.source.keys.length > 0) return [];
    const result = right.resultSpeller();
    const word = result.wordOf(right.outer[0]);
    return range(right.outer.length)
      .slice(1)
      .flatMap((number) => {
        const isEcho = this.matches(left.map, order[number]) && new Set(darts).size === darts.length;
        return isEcho && result.has(right.outer[number], word)
          ? [Array.from(darts, (dart) => order.indexOf(dart))]
          : [];
      });
  }

  /** Whether the first dart runs against the orientation. */
  get rootReversed(): number {
    return this.left.map.flags[this.order[0]] & REVERSED;
  }

  /** The number of one dart at each of the cluster's vertices. */
  get vertices(): number[] {
    return Array.from(cells(this.left.map, VERTEX), (dart) => this.order.indexOf(dart));
  }
}

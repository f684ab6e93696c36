// One chart for several faces that all look the same way: the plane that they are seen in.
import type { FaceJet, ModelFace } from "../../../geometry/model-topology.js";
import type { Pair } from "../../../geometry/plane/outline.js";
import { add, cross, dot, norm, scale, squareTo, subtract, unit, type Vec } from "../../../geometry/vector.js";

/** Newton's method in a face's own chart takes three or four steps from its border. It ends at this share of its first miss. */
const MOST_STEPS = 12;
const SETTLED = 1e-9;

/** A face, and the sides of its outline with their places in its own chart. */
export interface Member {
  face: ModelFace;
  sides: { point: Vec; xy: Pair; isPole?: boolean }[][];
}

export class HeightField {
  private readonly axes: Vec[];
  /** By member: the two ends of each side in the plane, and the places that Newton's method may start from. */
  private readonly seen: { face: ModelFace; sides: Pair[][]; starts: { place: Pair; xy: Pair }[] }[];

  /** The chart's x and y turn counter-clockwise about `up`. */
  constructor(
    private readonly origin: Vec,
    up: Vec,
    members: readonly Member[],
  ) {
    const x = unit(squareTo(up));
    this.axes = [x, cross(up, x)];
    this.seen = members.map(({ face, sides }) => ({
      face,
      sides: sides.map((ends) => ends.map(({ point }) => this.placeOf(point))),
      starts: sides.flatMap(([{ point, xy, isPole }]) => (isPole ? [] : { place: this.placeOf(point), xy })),
    }));
  }

  placeOf(point: Vec): Pair {
    const arm = subtract(point, this.origin);
    return [dot(arm, this.axes[0]), dot(arm, this.axes[1])];
  }

  /** The member whose outline has a place, or else the one that is nearest. */
  private startFor(x: number, y: number): { face: ModelFace; xy: Pair } {
    const isWithin = ({ sides }: (typeof this.seen)[number]): boolean =>
      sides.reduce(
        (isInside, [[ax, ay], [bx, by]]) =>
          isInside !== (ay > y !== by > y && x < ax + ((y - ay) / (by - ay)) * (bx - ax)),
        false,
      );
    const holder = this.seen.find(isWithin);
    let best = { face: this.seen[0].face, xy: this.seen[0].starts[0].xy };
    let least = Infinity;
    for (const { face, starts } of holder ? [holder] : this.seen) {
      for (const { place, xy } of starts) {
        const square = (place[0] - x) ** 2 + (place[1] - y) ** 2;
        if (square >= least) continue;
        least = square;
        best = { face, xy };
      }
    }
    return best;
  }

  at(x: number, y: number): FaceJet {
    const { face, xy } = this.startFor(x, y);
    let [u, v] = xy;
    for (let steps = 0, first = 0; ; steps++) {
      const { point, dx: du, dy: dv, curvature } = face.at(u, v);
      const [[a, b], [c, d]] = this.axes.map((axis) => [dot(du, axis), dot(dv, axis)]);
      const determinant = a * d - b * c;
      const [ownX, ownY] = this.placeOf(point);
      const miss = Math.hypot(x - ownX, y - ownY);
      first ||= miss;
      // At a pole of the member, it is taken as level.
      if (!(Math.abs(determinant) > 1e-6 * norm(du) * norm(dv)))
        return { point, dx: this.axes[0], dy: this.axes[1], curvature };
      if (miss <= SETTLED * first || steps === MOST_STEPS) {
        const [dx, dy] = [add(scale(du, d), scale(dv, -c)), add(scale(du, -b), scale(dv, a))].map((way) =>
          scale(way, 1 / determinant),
        );
        return { point, dx, dy, curvature };
      }
      u += (d * (x - ownX) - b * (y - ownY)) / determinant;
      v += (a * (y - ownY) - c * (x - ownX)) / determinant;
    }
  }
}

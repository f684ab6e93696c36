import { DipusError, type Warn } from "../../base/errors.js";
import { counted, pointText } from "../../base/words.js";
import { BoxTree } from "../box-tree.js";
import { type Hull, hullsTouch } from "../convex.js";
import { between, boundsOf, distance, norm, type Vec } from "../vector.js";
import { closeHoles, type Closure } from "./holes.js";
import { boxesAround, NearestPoint } from "./nearest-point.js";
import { rayPassage, segmentPassage } from "./predicates.js";
import type { PortableShape, Shape } from "./shape.js";
import { Triangles } from "./triangles.js";

/** A surface is open if closing its holes would add more than this share to its area. */
const SMALL_HOLES = 0.05;

// What `intersects` works in.
const HULL: Hull = { coordinates: new Float64Array(0), end: 0 };
const TRIANGLE: Hull = { coordinates: new Float64Array(9), end: 9 };
const LOW: Vec = [NaN, NaN, NaN];
const HIGH: Vec = [NaN, NaN, NaN];
const GAP = new Float64Array(1);

/** A shape given by triangles, of which there must be some. */
export class TriangleSurface implements Shape {
  private readonly tree: BoxTree;
  private finder?: NearestPoint;
  private closure?: Closure;
  private closed?: TriangleSurface;

  /** `note` is told when holes are closed. */
  constructor(
    readonly triangles: Triangles,
    private readonly note: Warn,
  ) {
    this.tree = boxesAround(triangles.points.items, triangles.corners.view(), 3);
  }

  get portable(): PortableShape {
    const { triangles, closure } = this;
    const oriented = closure?.holes.length === 0 ? closure.oriented : undefined;
    return { points: triangles.points.view(), corners: triangles.corners.view(), oriented };
  }

  /** It answers as the original does, but throws where that would give a note. */
  static from({ points, corners, oriented }: PortableShape): TriangleSurface {
    const surface = new TriangleSurface(new Triangles(points, corners), (note) => {
      throw new DipusError("topology", note);
    });
    if (oriented !== undefined) surface.closure = { triangles: surface.triangles, oriented, holes: [] };
    return surface;
  }

  /** The share that closing the holes adds to the area. */
  private get openness(): number {
    return (this.closure ??= closeHoles(this.triangles)).holes.reduce((sum, { share }) => sum + share, 0);
  }

  solid(): TriangleSurface {
    if (this.closed) return this.closed;
    const { openness } = this;
    const { triangles, oriented, holes } = this.closure!;
    if (holes.length === 0) return (this.closed = this);
    const found = `${counted(holes.length, "hole")}, ${holes.length > 1 ? "the largest " : ""}at ${pointText(holes[0].centre)}`;
    if (openness > SMALL_HOLES) {
      throw new DipusError(
        "topology",
        `the surface is open, so it has no inside: it has ${found}, and closing it would add ` +
          `${(100 * openness).toFixed(1)}% to its area, where ${100 * SMALL_HOLES}% is the limit`,
      );
    }
    this.note(`the surface is taken as closed over ${found}`);
    this.closed = new TriangleSurface(triangles, this.note);
    this.closed.closure = { triangles, oriented, holes: [] };
    return this.closed;
  }

  /** By winding number, so that shells which overlap are united; by parity where the faces are not wound alike. */
  inside(point: Vec): boolean {
    const { tree, triangles } = this.solid();
    let winding = 0;
    const onSurface = tree.some(point, [Infinity, point[1], point[2]], (triangle) => {
      const passage = rayPassage(triangles.borrow(triangle), point);
      if (passage !== "on") winding += passage;
      return passage === "on";
    });
    return onSurface || (this.closure!.oriented ? winding : winding % 2) !== 0;
  }

  intersects(points: readonly Vec[]): boolean {
    if (HULL.coordinates.length < 3 * points.length) HULL.coordinates = new Float64Array(6 * points.length);
    const { coordinates } = HULL;
    HULL.end = 3 * points.length;
    for (let c = 0; c < 3; c++) {
      let low = Infinity;
      let high = -Infinity;
      for (let k = 0; k < points.length; k++) {
        const x = (coordinates[3 * k + c] = points[k][c]);
        if (x < low) low = x;
        if (x > high) high = x;
      }
      LOW[c] = low;
      HIGH[c] = high;
    }
    GAP[0] = 1e-9 * distance(HIGH, LOW) + 4 * Number.EPSILON * norm(HIGH);
    return this.tree.some(LOW, HIGH, this.touchesHull);
  }

  private readonly touchesHull = (triangle: number): boolean => {
    const { points, corners } = this.triangles;
    for (let k = 0; k < 3; k++)
      for (let c = 0; c < 3; c++)
        TRIANGLE.coordinates[3 * k + c] = points.items[3 * corners.items[3 * triangle + k] + c];
    return hullsTouch(HULL, TRIANGLE, GAP);
  };

  nearest(point: Vec, projected?: Vec): Vec {
    const { points, corners } = this.triangles;
    return (this.finder ??= new NearestPoint(points.items, corners.view(), this.tree)).to(point, projected);
  }

  /** A way that passes through a small hole crosses its cap. */
  crossing(from: Vec, to: Vec): Vec | undefined {
    let first = Infinity;
    this.tree.some(...boundsOf([from, to]), (triangle) => {
      first = Math.min(first, segmentPassage(this.triangles.borrow(triangle), from, to));
      return first === 0;
    });
    if (first <= 1) return between(from, to, first);
    return this.openness > 0 && this.openness <= SMALL_HOLES ? this.solid().crossing(from, to) : undefined;
  }
}

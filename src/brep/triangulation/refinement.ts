// Adds nodes to a face's triangles until they follow its surface, and are well shaped as far as its sides allow.
import type { QuadraticForm } from "../../geometry/nurbs/differential.js";
import { type Pair, turnOf } from "../../geometry/plane/outline.js";
import { edgesOf, type PlaneMesh, productIn, type Triangle } from "../../geometry/plane/plane-mesh.js";
import {
  angleBetween,
  areaVector,
  between,
  cross,
  distance,
  dot,
  mean,
  subtract,
  unit,
  type Vec,
} from "../../geometry/vector.js";
import type { Fineness } from "./fineness.js";
import type { MeasuredChart } from "./measured-chart.js";

/** How much longer than the sides an inner edge may be. With it, inner edges come to about the size on average. */
const SLACK = 1.45;
/** An edge that is so many times the size has been given up. */
const STUCK = 4;
/** The circumradius over the shortest edge, for a least angle of about 25 degrees. */
const SKINNY = 1.2;
/** A triangle that is lower than this in the metric is tilted by the sag of its longest edge, which no cut of the others mends. */
const FLATTEST = 0.15;

interface Sample {
  point: Vec;
  normal: Vec;
}

export class Refinement {
  private readonly samples: Sample[] = [];
  /** No edge shorter than this is cut, so that a crease or an apex cannot draw nodes without end. */
  private readonly least: number;
  /** Far more nodes than its curvature and its sides account for. From there on only the size and the deviation count. */
  private readonly most: number;
  private examined = 0;

  constructor(
    private readonly mesh: PlaneMesh,
    private readonly chart: MeasuredChart,
    private readonly fineness: Fineness,
  ) {
    this.most = 2_000 + 20 * chart.estimate + 20 * mesh.nodes.length;
    const lengths = mesh.triangles
      .flatMap(edgesOf)
      .flatMap((ends) => (mesh.isFixed(...ends) ? this.lengthOf(ends) : []));
    this.least = Math.min(fineness.deviation, lengths.sort((a, b) => a - b)[lengths.length >> 3] / 2);
  }

  private sampleAt(xy: Pair, isPole = false): Sample {
    const { point, du, dv } = this.chart.face.at(...this.chart.toParameters(xy));
    return { point, normal: isPole ? [0, 0, 0] : unit(cross(du, dv)) };
  }

  sampleOf(node: number): Sample {
    const { xy, isPole } = this.mesh.nodes[node];
    return (this.samples[node] ??= this.sampleAt(xy, isPole));
  }

  private lengthOf([a, b]: Pair): number {
    return distance(this.sampleOf(a).point, this.sampleOf(b).point);
  }

  /** Whether a fold or a crease has drawn so many nodes that the normals are no longer followed. */
  private get isCrowded(): boolean {
    return this.mesh.nodes.length > this.most;
  }

  /** Whether even the size and the deviation were given up. */
  get isCutShort(): boolean {
    return this.mesh.nodes.length > 2 * this.most;
  }

  /** Whether an edge is still far too long. It could not be cut, so the outline in the plane is not the face's. */
  get isStuck(): boolean {
    const isLong = (ends: Pair): boolean => this.lengthOf(ends) > STUCK * this.fineness.size;
    return !this.isCutShort && this.mesh.triangles.some((triangle) => edgesOf(triangle).some(isLong));
  }

  /** Examines each triangle that was made since the last run. */
  run(): void {
    const { mesh } = this;
    while (this.examined < mesh.made.length && !this.isCutShort) {
      const triangle = mesh.made[this.examined++];
      if (mesh.apex(triangle[0], triangle[1]) === triangle[2]) this.improve(triangle);
    }
  }

  private isCoarse(ends: Pair): boolean {
    const { size, deviation, angle } = this.fineness;
    const [a, b] = ends.map((node) => this.sampleOf(node));
    if (distance(a.point, b.point) > SLACK * size) return true;
    const middle = this.sampleAt(this.mesh.centreOf(ends));
    if (distance(a.point, middle.point) + distance(middle.point, b.point) < this.least) return false;
    if (Math.abs(dot(subtract(middle.point, between(a.point, b.point, 0.5)), middle.normal)) > deviation) return true;
    if (this.isCrowded) return false;
    return angleBetween(a.normal, middle.normal) + angleBetween(middle.normal, b.normal) > SLACK * angle;
  }

  private strays(triangle: Triangle, height: number): boolean {
    const corners = triangle.map((node) => this.sampleOf(node).point);
    const { point, normal } = this.sampleAt(this.mesh.centreOf(triangle));
    const mayTilt = height < FLATTEST || this.isCrowded;
    const isTilted = !mayTilt && angleBetween(areaVector(corners), normal) > Math.max(0.4, 1.5 * this.fineness.angle);
    return isTilted || Math.abs(dot(subtract(point, mean(corners)), normal)) > this.fineness.deviation;
  }

  private improve(triangle: Triangle): void {
    const { mesh } = this;
    const metric = this.chart.metricAt(mesh.centreOf(triangle));
    const measure = ([a, b]: Pair): number =>
      Math.sqrt(productIn(metric, mesh.nodes[a].xy, mesh.nodes[b].xy, mesh.nodes[b].xy));
    const places = triangle.map((node) => mesh.nodes[node].xy) as [Pair, Pair, Pair];
    const edges = edgesOf(triangle).sort((p, q) => measure(q) - measure(p));
    const inner = edges.filter((ends) => !mesh.isFixed(...ends));
    let worst = inner.find((ends) => this.isCoarse(ends));
    // Beside a side that is much longer, cutting the other edges would only make slivers.
    if (
      !worst &&
      inner.length > 0 &&
      measure(inner[0]) > 0.7 * measure(edges[0]) &&
      this.lengthOf(inner[0]) > this.least &&
      this.strays(triangle, heightIn(metric, places, measure(edges[0])))
    )
      worst = inner[0];
    const centre = circumcentre(metric, ...places);
    const corner = mesh.nodes[triangle[0]].xy;
    const radius = Math.sqrt(productIn(metric, centre, corner, corner));
    const isSkinny = !this.isCrowded && radius > SKINNY * measure(edges[2]) && this.lengthOf(edges[2]) > this.least;
    if (!worst && !isSkinny) return;
    const done = this.insertCentre(triangle, centre, metric, radius) || (worst && mesh.split(...worst));
    if (done && worst) mesh.made.push(triangle);
  }

  /** It is refused if it would lie beyond a side or close to one, or, where the metric varies, close to a node. */
  private insertCentre(triangle: Triangle, centre: Pair, metric: QuadraticForm, radius: number): boolean {
    const { mesh } = this;
    const holder = centre.every(Number.isFinite) && mesh.locate(centre, triangle);
    if (!holder) return false;
    const own = this.chart.metricAt(centre);
    const xyOf = (node: number): Pair => mesh.nodes[node].xy;
    const gapIn = (form: QuadraticForm, node: number): number =>
      Math.sqrt(productIn(form, centre, xyOf(node), xyOf(node)));
    const hasRoom = holder.every((node) => gapIn(metric, node) > 0.85 * radius && gapIn(own, node) > 0.6 * radius);
    const near = [...holder, ...edgesOf(holder).flatMap(([a, b]) => mesh.apex(b, a) ?? [])];
    const crowds = (a: number, b: number): boolean =>
      productIn(own, centre, xyOf(a), xyOf(b)) < -0.45 * gapIn(own, a) * gapIn(own, b);
    if (!hasRoom || near.some((a) => [...mesh.fixedAt(a)].some((b) => crowds(a, b)))) return false;
    const under = edgesOf(holder).find(([a, b]) => turnOf(xyOf(a), xyOf(b), centre) === 0);
    if (under) return mesh.split(...under);
    mesh.insert(centre, holder);
    return true;
  }
}

function heightIn([xx, xy, yy]: QuadraticForm, corners: [Pair, Pair, Pair], base: number): number {
  return (turnOf(...corners) * Math.sqrt(xx * yy - xy * xy)) / base;
}

function circumcentre(metric: QuadraticForm, a: Pair, b: Pair, c: Pair): Pair {
  const bb = productIn(metric, a, b, b);
  const bc = productIn(metric, a, b, c);
  const cc = productIn(metric, a, c, c);
  const [s, t] = [cc * (bb - bc), bb * (cc - bc)].map((part) => part / (2 * (bb * cc - bc * bc)));
  return [a[0] + s * (b[0] - a[0]) + t * (c[0] - a[0]), a[1] + s * (b[1] - a[1]) + t * (c[1] - a[1])];
}

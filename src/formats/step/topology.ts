// The STEP records of faces, edges and vertices. What is analytic is written so, since other systems do far better with that.
import { obtain } from "../../base/lookup.js";
import type { Edge } from "../../brep/edge.js";
import { roundingIn } from "../../brep/entity.js";
import type { Face } from "../../brep/face.js";
import { chain, type Trim } from "../../brep/loops.js";
import type { Vertex } from "../../brep/vertex.js";
import { Curve } from "../../geometry/nurbs/curve.js";
import { fitCurve } from "../../geometry/nurbs/fitting.js";
import { flatInverse } from "../../geometry/nurbs/forms.js";
import { type Analytic, analyticOf, circleOf, isStraight } from "../../geometry/nurbs/recognition.js";
import type { CurveOnSurface } from "../../geometry/nurbs/surface.js";
import { distance } from "../../geometry/vector.js";
import { listText, type Records, text, truth } from "./records.js";

/** STEP wants each edge as a curve of space. That is exact in a plane or along a parameter, and otherwise fitted. */
export function spaceCurveOf(edge: Edge): Curve {
  for (const image of edge.images) {
    if (image instanceof Curve) return image;
    const { curve, surface } = image as CurveOnSurface;
    if (flatInverse(surface)) return curve.mapped(([u, v]) => surface.at(u, v).point);
    const isOwn = (axis: number): boolean =>
      curve.points.length === 2 &&
      curve.points.every((uv, k) => uv[axis] === curve.domain[k] && uv[1 - axis] === curve.points[0][1 - axis]);
    if (isOwn(0)) return surface.alongU(curve.points[0][1]).part(...curve.domain);
    if (isOwn(1))
      return surface
        .transposed()
        .alongU(curve.points[0][0])
        .part(...curve.domain);
  }
  const tolerance = 1e-9 * distance(...edge.box) + roundingIn(edge.box) + edge.tolerance / 20;
  return fitCurve(
    (t) => edge.at(t).point,
    edge.images[0].breaks,
    (point, t) => distance(point, edge.at(t).point) <= tolerance,
  );
}

/** Those of some faces, which share their edges and vertices with no others. */
export class Topology {
  private readonly names = new Map<unknown, string>();
  private readonly forms: Map<Face, Analytic | undefined>;

  constructor(
    private readonly records: Records,
    faces: readonly Face[],
    private readonly planeContext: string,
  ) {
    this.forms = new Map(faces.map((face) => [face, analyticOf(face.surface)]));
  }

  private once(key: unknown, make: () => string): string {
    return obtain(this.names, key, make);
  }

  private vertex(vertex: Vertex): string {
    return this.once(vertex, () =>
      this.records.add(`VERTEX_POINT(${text(vertex.id)},${this.records.point(vertex.point)})`),
    );
  }

  private surface(face: Face): string {
    const form = this.forms.get(face);
    return this.once(face, () => (form ? this.records.analytic(form) : this.records.surface(face.surface)));
  }

  /** A reader finds an edge's place in an analytic surface by itself. In any other it is given. */
  private curve(edge: Edge): string {
    const { records, forms } = this;
    const own = spaceCurveOf(edge);
    const free = [...new Set(edge.uses.map(({ owner }) => owner as Face))].filter(
      (face) => forms.has(face) && !forms.get(face),
    );
    const trims = free.flatMap((face) =>
      face.loops.flat().flatMap((trim) => (trim.edge === edge ? { face, ...trim } : [])),
    );
    if (trims.length === 0) {
      if (isStraight(own)) return records.line(own.points[0], own.points.at(-1)!);
      const circle = circleOf(own);
      return circle ? records.circle(circle) : records.curve(own, 3);
    }
    const places = trims
      .slice(0, 2)
      .sort((a, b) => b.orientation - a.orientation)
      .map(({ face, curve }) => {
        const definition = records.add(
          `DEFINITIONAL_REPRESENTATION('',(${records.curve(curve, 2)}),${this.planeContext})`,
        );
        return records.add(`PCURVE('',${this.surface(face)},${definition})`);
      });
    const kind = trims.length > free.length ? "SEAM_CURVE" : "SURFACE_CURVE";
    return records.add(`${kind}('',${records.curve(own, 3)},${listText(places)},.CURVE_3D.)`);
  }

  private edge(edge: Edge): string {
    const ends = (): string[] => edge.ends.map((vertex) => this.vertex(vertex));
    return this.once(edge, () => this.records.add(`EDGE_CURVE(${text(edge.id)},${ends()},${this.curve(edge)},.T.)`));
  }

  /** `outward` says whether the face's own normal is the one that is wanted. */
  face(face: Face, outward: boolean): string {
    const { records } = this;
    const form = this.forms.get(face);
    const trims = face.loops.flat();
    // A disc or a ring that was swept by turning has a seam, which a plane cannot have.
    const plain =
      form?.kind === "plane"
        ? trims.filter(({ edge }) => edge.uses.filter(({ owner }) => owner === face).length === 1)
        : trims;
    const use = ({ edge, orientation }: Trim): string =>
      records.add(`ORIENTED_EDGE('',*,*,${this.edge(edge)},${truth(orientation > 0)})`);
    const loops = (plain.length < trims.length ? chain(plain, [1, 1]) : face.loops).map((loop) =>
      records.add(`EDGE_LOOP('',${listText(loop.map(use))})`),
    );
    const bounds = loops.map((loop) => records.add(`FACE_BOUND('',${loop},${truth(outward)})`));
    const agrees = outward === (form?.outward ?? true);
    return records.add(`ADVANCED_FACE(${text(face.id)},${listText(bounds)},${this.surface(face)},${truth(agrees)})`);
  }
}

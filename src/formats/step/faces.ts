// The kernel's faces as NURBS surfaces, with their edges in the parameters of those.
import type { BRepAdaptor_Surface, TopoDS_Face, TopoDS_Shape } from "replicad-opencascadejs";
import { DipusError } from "../../base/errors.js";
import { range } from "../../base/lists.js";
import type { Orientation } from "../../brep/entity.js";
import { samplesAmong } from "../../brep/gaps.js";
import { faceWithin } from "../../brep/making/bounded-face.js";
import {
  draftOf,
  type FaceDraft,
  gapAlong,
  OVERSHOOT,
  type PathDraft,
  reachingItsEdges,
  vertexAt,
} from "../../brep/making/drafts.js";
import { dividedAt, PASSING, polesOf } from "../../brep/making/poles.js";
import { trimOn } from "../../brep/making/trimming.js";
import { flatInverse } from "../../geometry/nurbs/forms.js";
import type { Rectangle, Surface } from "../../geometry/nurbs/surface.js";
import { boundsOf, distance, type Vec } from "../../geometry/vector.js";
import { curveOf, surfaceOf, vecOf } from "./geometry.js";
import type { Job } from "./open-cascade.js";

/** Bounds that are so many times as wide as the points of a face's edges are wrong. */
const WILD = 10;
/** The kernel's bound for a parameter that has none is beyond this. */
const ENDLESS = 1e50;

interface Pcurve {
  domain: [number, number];
  at: (t: number) => [number, number];
}

/** An edge in a face, with the kernel's own curve in the parameters. A pole has no edge of ours. */
interface Coedge {
  edge?: PathDraft;
  orientation: Orientation;
  pcurve: Pcurve;
}

export function orientationOf(shape: TopoDS_Shape): Orientation {
  const orientation = shape.Orientation();
  return orientation === "TopAbs_FORWARD" ? 1 : orientation === "TopAbs_REVERSED" ? -1 : 0;
}

/** The kernel's curve of an edge in the parameters of a face. */
export function pcurveOf(job: Job, edge: TopoDS_Shape, face: TopoDS_Face): Pcurve {
  const { oc } = job;
  const curve = job.keep(new oc.BRepAdaptor_Curve2d(job.keep(oc.TopoDS.Edge(edge)), face));
  const point = job.keep(new oc.gp_Pnt2d());
  const domain: Pcurve["domain"] = [curve.FirstParameter(), curve.LastParameter()];
  const at: Pcurve["at"] = (t) => {
    curve.D0(t, point);
    return [point.X(), point.Y()];
  };
  if (curve.GetType() !== "GeomAbs_Line") return { domain, at };
  // Most are lines, and a call into the kernel costs far more than their arithmetic.
  const [u, v] = at(0);
  const direction = job.keep(curve.DN(0, 1));
  const [du, dv] = [direction.X(), direction.Y()];
  return { domain, at: (t) => [t * du + u, t * dv + v] };
}

/** Nothing for an edge that starts and ends at one vertex and has no length. At a pole, we have a jump in the parameters instead. */
export function kernelEdgeOf(
  job: Job,
  shape: TopoDS_Shape,
  vertexOf: (vertex: TopoDS_Shape) => object,
): PathDraft | undefined {
  const { oc } = job;
  const edge = job.keep(oc.TopoDS.Edge(shape));
  if (oc.BRep_Tool.Degenerated(edge)) return undefined;
  const vertices = job.partsOf(shape, "TopAbs_VERTEX");
  const [start, end] = [1, -1].map((sign) => vertices.find((vertex) => orientationOf(vertex) === sign));
  if (!start || !end) throw new DipusError("format", "an edge has no end");
  const adaptor = job.keep(new oc.BRepAdaptor_Curve(edge));
  const path = curveOf(job, adaptor, adaptor.FirstParameter(), adaptor.LastParameter());
  const slack = oc.BRep_Tool.Tolerance(edge);
  const isPoint = start.IsSame(end) && distance(...boundsOf(path.points)) <= 2 * slack;
  return isPoint ? undefined : draftOf(path, [start, end].map(vertexOf), slack);
}

/** The kernel's bounds of a face, which may reach past a pole, and are then cut back to it. */
function domainOf(adaptor: BRepAdaptor_Surface, coedges: readonly Coedge[]): Rectangle {
  const domain = [
    adaptor.FirstUParameter(),
    adaptor.LastUParameter(),
    adaptor.FirstVParameter(),
    adaptor.LastVParameter(),
  ];
  if (!coedges.some(({ edge }) => edge) || !domain.every((value) => Math.abs(value) < ENDLESS))
    throw new DipusError("format", "it has no bounds");
  // Beside an apex, the kernel's curve may swing through hundreds of turns between two of its own samples.
  const samples = coedges.flatMap(({ pcurve }) => {
    const [from, to] = pcurve.domain;
    return range(7).map((k): Vec => [...pcurve.at(from + (k / 6) * (to - from)), 0]);
  });
  const [low, high] = boundsOf(samples);
  for (const axis of [0, 1]) {
    const isWild = domain[2 * axis + 1] - domain[2 * axis] > WILD * (high[axis] - low[axis]);
    if (isWild && low[axis] < high[axis]) domain.splice(2 * axis, 2, low[axis], high[axis]);
  }
  for (const { pcurve } of coedges.filter(({ edge }) => !edge)) {
    const [a, b] = pcurve.domain.map(pcurve.at);
    const axis = Number(Math.abs(a[0] - b[0]) > Math.abs(a[1] - b[1]));
    const side = 2 * axis + Number(a[axis] > (domain[2 * axis] + domain[2 * axis + 1]) / 2);
    if (Math.abs(a[axis] - b[axis]) < 1e-9 * Math.abs(a[1 - axis] - b[1 - axis])) domain[side] = a[axis];
  }
  if (!(domain[0] < domain[1] && domain[2] < domain[3])) throw new DipusError("format", "it has no area");
  return domain as unknown as Rectangle;
}

/** A plane's rectangle holds the edges themselves, which the kernel may have only roughly, and a margin. */
function planeDomainOf(plane: Surface, [u0, u1, v0, v1]: Rectangle, edges: readonly PathDraft[]): Rectangle {
  const inverse = flatInverse(plane);
  const pointsOf = ({ path }: PathDraft): readonly Vec[] =>
    path.degree === 1 ? path.points : samplesAmong(path.breaks).map((t) => path.pointAt(t));
  const own = inverse ? edges.flatMap(pointsOf).map(inverse) : [];
  const [low, high] = boundsOf([[u0, v0, 0], [u1, v1, 0], ...own]);
  const margin = 0.01 * Math.max(high[0] - low[0], high[1] - low[1]);
  return [low[0] - margin, high[0] + margin, low[1] - margin, high[1] + margin];
}

/** A rectangle with each side moved out by a share, but for seams and poles. */
function extended(adaptor: BRepAdaptor_Surface, domain: Rectangle, share: number, size: number): Rectangle {
  const sides = domain.map((value, side) => {
    const [from, to] = domain.slice(side < 2 ? 2 : 0);
    const across = [0, 0.3, 0.7].map((step) => from + step * (to - from));
    return across.map((other) => vecOf(side < 2 ? adaptor.Value(value, other) : adaptor.Value(other, value)));
  });
  const isAt = (points: Vec[], others: Vec[]): boolean =>
    points.every((point, k) => distance(point, others[k]) < OVERSHOOT * size);
  return domain.map((value, side) => {
    const stays = isAt(sides[side], sides[side ^ 1]) || isAt(sides[side].slice(1), sides[side]);
    return stays ? value : value + share * (value - domain[side ^ 1]);
  }) as unknown as Rectangle;
}

function trimmed({ surface, error }: ReturnType<typeof surfaceOf>, coedges: readonly Coedge[]): FaceDraft {
  // A pole that is a vertex of the face already cannot be a second one.
  const corners = coedges.flatMap(({ edge }) => edge?.path.domain.map((t) => edge.path.at(t).point) ?? []);
  const reach = OVERSHOOT * distance(...boundsOf(corners));
  const poles = polesOf(surface)
    .map(({ point }) => point)
    .filter((pole) => corners.every((corner) => distance(corner, pole) > reach));
  let gap = 0;
  const trims = coedges.flatMap(({ edge, orientation, pcurve }) => {
    if (!edge) return [];
    const near = PASSING * distance(...boundsOf(edge.path.points));
    const curves = dividedAt(edge.path, poles, near, 10 * near).map((piece) =>
      trimOn(surface, piece, pcurve.at, edge.slack),
    );
    for (const curve of curves) gap = Math.max(gap, gapAlong(edge.path, curve, surface));
    return { edge, orientation, curves };
  });
  return { surface, error, trims, gap };
}

/** Whether an edge all but passes through a pole, or through where the surface stops just short of one, and was not divided there. */
function missesPole({ surface, trims }: FaceDraft, edges: readonly PathDraft[], size: number): boolean {
  const reach = PASSING * size;
  const poles = polesOf(surface, 4 * reach).map(({ point }) => point);
  const curvesOf = (edge: PathDraft): number => trims.find((trim) => trim.edge === edge)!.curves.length;
  return poles.length > 0 && edges.some((edge) => dividedAt(edge.path, poles, 2 * reach).length > curvesOf(edge));
}

/** The face from its edges alone, on its surface from pole to pole and all the way round. */
function withOwnSeams(
  job: Job,
  face: TopoDS_Face,
  coedges: readonly Coedge[],
  domain: Rectangle,
  surfaceIn: (domain: Rectangle) => ReturnType<typeof surfaceOf>,
): FaceDraft | undefined {
  const { U1, U2, V1, V2 } = job.keep(job.oc.BRep_Tool.Surface(face)).Bounds(0, 0, 0, 0);
  const whole = [U1, U2, V1, V2].map((bound, side) => (Math.abs(bound) < ENDLESS ? bound : domain[side]));
  const { surface, error } = surfaceIn(whole as unknown as Rectangle);
  if (coedges.some(({ orientation }) => orientation === 0)) return undefined;
  const draft = faceWithin(
    surface,
    coedges.flatMap(({ edge, orientation }) => (edge ? { edge, orientation: orientation as 1 | -1 } : [])),
  );
  return draft && { ...draft, error };
}

/** The shape must be oriented forwards. A surface that has to be fitted is kept within the tolerance. */
export function kernelFaceOf(
  job: Job,
  shape: TopoDS_Shape,
  edgeOf: (edge: TopoDS_Shape) => PathDraft | undefined,
  tolerance: number,
): FaceDraft {
  const { oc } = job;
  const face = job.keep(oc.TopoDS.Face(shape));
  const adaptor = job.keep(new oc.BRepAdaptor_Surface(face, true));
  const coedges = job.partsOf(shape, "TopAbs_EDGE").map((edge) => ({
    edge: edgeOf(edge),
    orientation: orientationOf(edge),
    pcurve: pcurveOf(job, edge, face),
  }));
  const edges = coedges.flatMap(({ edge }) => edge ?? []);
  const surfaceIn = (domain: Rectangle): ReturnType<typeof surfaceOf> => surfaceOf(job, adaptor, domain, tolerance);
  const domain = domainOf(adaptor, coedges);
  if (adaptor.GetType() === "GeomAbs_Plane") {
    const [u, , v] = domain;
    const side = Math.max(domain[1] - u, domain[3] - v);
    const square = surfaceIn([u, u + side, v, v + side]).surface;
    return trimmed(surfaceIn(planeDomainOf(square, domain, edges)), coedges);
  }
  const size = distance(...boundsOf(edges.flatMap(({ path }) => path.points)));
  const draft = reachingItsEdges(trimmed(surfaceIn(domain), coedges), size, (share) =>
    job.attempt(() => trimmed(surfaceIn(extended(adaptor, domain, share, size)), coedges)),
  );
  const mended =
    missesPole(draft, edges, size) && job.ifPossible(() => withOwnSeams(job, face, coedges, domain, surfaceIn));
  if (mended) return mended;
  for (const { edge, curves } of draft.trims) for (const { domain } of curves.slice(1)) vertexAt(edge, domain[0]);
  return draft;
}

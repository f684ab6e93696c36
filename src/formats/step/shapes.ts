// A shape of the kernel as a B-rep.
import type { BRepAdaptor_Curve2d, TopoDS_Shape } from "replicad-opencascadejs";
import { DipusError, type Warn } from "../../base/errors.js";
import { counted, listed, pointText, rounded } from "../../base/words.js";
import { Brep } from "../../brep/brep.js";
import type { Edge } from "../../brep/edge.js";
import type { Bounding, Orientation } from "../../brep/entity.js";
import type { Face } from "../../brep/face.js";
import { gapOf, measureTolerances, roughBox } from "../../brep/gaps.js";
import { edgeBetween, trimOn } from "../../brep/making/trimming.js";
import type { Curve } from "../../geometry/nurbs/curve.js";
import type { Rectangle, Surface } from "../../geometry/nurbs/surface.js";
import { distance, type Vec } from "../../geometry/vector.js";
import { curveOf, surfaceOf, vecOf } from "./geometry.js";
import type { Job } from "./open-cascade.js";

/** Tolerances, as shares of the model's size. */
const [NOTABLE_GAP, WIDEST_GAP] = [1e-3, 0.02];

function orientationOf(shape: TopoDS_Shape): Orientation {
  return shape.Orientation() === "TopAbs_FORWARD" ? 1 : shape.Orientation() === "TopAbs_REVERSED" ? -1 : 0;
}

function parametersAt(curve: BRepAdaptor_Curve2d, t: number): [number, number] {
  const point = curve.Value(t);
  const own: [number, number] = [point.X(), point.Y()];
  point.delete();
  return own;
}

export function brepOf(job: Job, shape: TopoDS_Shape, warn: Warn): Brep {
  return new Converter(job, warn).convert(shape);
}

class Converter {
  private readonly brep = new Brep();
  /** For each surface that has no exact NURBS, how far its own may be. */
  private readonly errors: number[] = [];
  private readonly vertexOf;
  private readonly edgeOf;
  private readonly faceOf;

  constructor(
    private readonly job: Job,
    private readonly warn: Warn,
  ) {
    this.vertexOf = job.onceEach(() => this.brep.addVertex());
    this.edgeOf = job.onceEach((shape) => this.addEdge(shape));
    this.faceOf = job.onceEach((shape) => this.addFace(shape));
  }

  convert(whole: TopoDS_Shape): Brep {
    const { job, brep, warn, errors } = this;
    const wallsOf = (shape: TopoDS_Shape, notIn?: "TopAbs_SOLID"): Bounding[] =>
      job
        .partsOf(shape, "TopAbs_FACE", notIn)
        .map((face) => ({ ...this.faceOf(face), orientation: orientationOf(face) }));
    for (const solid of job.partsOf(whole, "TopAbs_SOLID")) brep.addVolume(wallsOf(solid));
    const sheets = wallsOf(whole, "TopAbs_SOLID");
    if (brep.volumes.length === 0) {
      if (sheets.length === 0) throw new DipusError("format", "there is no solid and no face");
      warn(
        `there is no solid, so the ${counted(sheets.length, "face is", "faces are")} taken as the boundary of one volume`,
      );
      brep.addVolume(sheets.splice(0));
    }
    this.adopt(whole, sheets);
    if (errors.length > 0)
      warn(
        `${counted(errors.length, "surface has", "surfaces have")} no exact NURBS, and may be off by ${rounded(Math.max(...errors))}`,
      );
    measureTolerances(brep);
    this.judgeGaps();
    return brep;
  }

  /** Any gap can be covered by a tolerance, but a wide one is damage. */
  private judgeGaps(): void {
    const worst = this.brep.entities.reduce((a, b) => (b.tolerance > a.tolerance ? b : a));
    const share = worst.tolerance / distance(...roughBox(this.brep));
    if (share <= NOTABLE_GAP) return;
    const { gap, place } = gapOf(worst);
    const cause = `its faces are ${rounded(gap)} apart at ${pointText(place!)}, on ${worst.title}`;
    if (!(share <= WIDEST_GAP)) throw new DipusError("format", `the model is damaged: ${cause}`);
    this.warn(cause);
  }

  /** Nothing may hang, so what bounds no solid is put inside the one that holds it, or else inside the first. */
  private adopt(whole: TopoDS_Shape, sheets: Bounding[]): void {
    const { job, brep } = this;
    const { oc } = job;
    const curves = job
      .partsOf(whole, "TopAbs_EDGE", "TopAbs_FACE")
      .filter((edge) => !this.isPole(edge))
      .map((edge) => this.edgeOf(edge));
    const dots = job.partsOf(whole, "TopAbs_VERTEX", "TopAbs_EDGE");
    const pointOf = (vertex: TopoDS_Shape): Vec => vecOf(oc.BRep_Tool.Pnt(job.keep(oc.TopoDS.Vertex(vertex))));
    const loose = [
      ...sheets.map(({ entity, mapping }) => {
        const [u0, u1, v0, v1] = (mapping as Surface).domain;
        return { entity, mapping, point: (mapping as Surface).at((u0 + u1) / 2, (v0 + v1) / 2).point };
      }),
      ...curves.map(({ entity, mapping }) => ({
        entity,
        mapping,
        point: mapping.at((mapping.domain[0] + mapping.domain[1]) / 2).point,
      })),
      ...dots.map((vertex) => ({ entity: this.vertexOf(vertex), mapping: pointOf(vertex), point: pointOf(vertex) })),
    ].filter(({ entity }) => entity.uses.length === 0);
    const owners = loose.map(({ point }) =>
      brep.volumes.find((volume) => brep.volumes.length > 1 && volume.contains(point)),
    );
    loose.forEach(
      ({ entity, mapping }, k) =>
        entity.uses.length === 0 && brep.bound(owners[k] ?? brep.volumes[0], { entity, orientation: 0, mapping }),
    );
    const counts = ["point", "curve", "face"].flatMap((word, dimension) => {
      const { size } = new Set(loose.map(({ entity }) => entity).filter((entity) => entity.dimension === dimension));
      return size > 0 ? counted(size, word) : [];
    });
    if (counts.length > 0)
      this.warn(`what bounds no solid is kept with orientation 0, as a crack is: ${listed(counts.reverse(), "and")}`);
  }

  /** The kernel has an edge of no length at a pole, where we have a jump in the parameters. */
  private isPole(edge: TopoDS_Shape): boolean {
    const { oc } = this.job;
    return oc.BRep_Tool.Degenerated(this.job.keep(oc.TopoDS.Edge(edge)));
  }

  private addEdge(shape: TopoDS_Shape): { entity: Edge; mapping: Curve } {
    const { job } = this;
    const adaptor = job.keep(new job.oc.BRepAdaptor_Curve(job.keep(job.oc.TopoDS.Edge(shape))));
    const vertices = job.partsOf(shape, "TopAbs_VERTEX");
    const [start, end] = [1, -1].map((sign) => vertices.find((vertex) => orientationOf(vertex) === sign));
    if (!start || !end) throw new DipusError("format", "an edge has no end");
    const mapping = curveOf(job, adaptor, adaptor.FirstParameter(), adaptor.LastParameter());
    return { entity: edgeBetween(this.brep, this.vertexOf(start), this.vertexOf(end), mapping.domain), mapping };
  }

  private addFace(shape: TopoDS_Shape): { entity: Face; mapping: Surface } {
    const { job } = this;
    const face = job.keep(job.oc.TopoDS.Face(shape));
    const adaptor = job.keep(new job.oc.BRepAdaptor_Surface(face, true));
    const uses = job.partsOf(shape, "TopAbs_EDGE").map((edge) => ({
      edge,
      curve: job.keep(new job.oc.BRepAdaptor_Curve2d(job.keep(job.oc.TopoDS.Edge(edge)), face)),
    }));
    const domain = [
      adaptor.FirstUParameter(),
      adaptor.LastUParameter(),
      adaptor.FirstVParameter(),
      adaptor.LastVParameter(),
    ];
    if (uses.length === 0 || !domain.every((value) => Math.abs(value) < 1e50))
      throw new DipusError("format", "a face has no bounds");
    // The kernel's bounds may reach past a pole. A plane's get a margin for curves that it has only roughly.
    for (const { curve } of uses.filter(({ edge }) => this.isPole(edge))) {
      const [a, b] = [curve.FirstParameter(), curve.LastParameter()].map((t) => parametersAt(curve, t));
      const axis = Number(Math.abs(a[0] - b[0]) > Math.abs(a[1] - b[1]));
      const side = 2 * axis + Number(a[axis] > (domain[2 * axis] + domain[2 * axis + 1]) / 2);
      if (Math.abs(a[axis] - b[axis]) < 1e-9 * Math.abs(a[1 - axis] - b[1 - axis])) domain[side] = a[axis];
    }
    const margin =
      adaptor.GetType() === "GeomAbs_Plane" ? 0.01 * Math.max(domain[1] - domain[0], domain[3] - domain[2]) : 0;
    const padded = domain.map((value, k) => value + (k % 2 === 0 ? -margin : margin));
    const { surface, error } = surfaceOf(job, adaptor, padded as unknown as Rectangle);
    if (error !== undefined) this.errors.push(error);
    const bounds = uses
      .filter(({ edge }) => !this.isPole(edge))
      .map(({ edge, curve }): Bounding => {
        const { entity, mapping: path } = this.edgeOf(edge);
        return {
          entity,
          orientation: orientationOf(edge),
          mapping: trimOn(surface, path, (t) => parametersAt(curve, t)),
        };
      });
    return { entity: this.brep.addFace(bounds), mapping: surface };
  }
}

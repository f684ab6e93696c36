// The faces that the kernel cuts with.
import type { gp_Ax1, gp_Ax3, gp_Pnt, TopoDS_Shape } from "replicad-opencascadejs";
import type { CuttingSurface, Motion } from "../../geometry/cut-stage.js";
import type { AnalyticSurface } from "../../geometry/model-topology.js";
import { add, dot, mean, norm, scale, subtract, unit, type Vec } from "../../geometry/vector.js";
import type { Job } from "./open-cascade.js";

/** In the kernel's units: how near to its anchor a tool face must come. It is well above the kernel's tolerances. */
const TOUCH = 1e-3;

/** The seam of a round tool face is kept away from anchors that may lie on an open chain. */
function seamOf({ origin, z, x, sizes }: AnalyticSurface, anchors: readonly Vec[]): Vec {
  if (anchors.length < 2) return x;
  const arm = subtract(origin, mean(anchors));
  const away = subtract(arm, scale(z, dot(arm, z)));
  return norm(away) > 0.5 * sizes[0] ? unit(away) : x;
}

export class Tools {
  /** `inwards` takes a point of the model to the kernel, where a length of 1 is a `unit` and the model is about `width` wide. */
  constructor(
    private readonly job: Job,
    private readonly inwards: (point: Vec) => Vec,
    private readonly unit: number,
    private readonly width: number,
  ) {}

  touches(shape: TopoDS_Shape, anchor: Vec): boolean {
    const { job } = this;
    const vertex = job.keep(new job.oc.BRepBuilderAPI_MakeVertex(this.pointAt(this.inwards(anchor))));
    return job.keep(new job.oc.BRepExtrema_DistShapeShape(job.keep(vertex.Shape()), shape)).Value() < TOUCH;
  }

  /** They reach right through the model, but for one that spans a loop. The edges at the anchors are those of the solid. */
  facesOf({ analytic, motion, anchors }: CuttingSurface, solid: TopoDS_Shape): TopoDS_Shape[] {
    const { job } = this;
    if (analytic) return job.partsOf(this.extended(analytic, seamOf(analytic, anchors)), "TopAbs_FACE");
    const all = job.partsOf(solid, "TopAbs_EDGE").filter(job.firstMeetings());
    const edges = anchors.flatMap((anchor) => all.find((edge) => this.touches(edge, anchor)) ?? []);
    if (motion)
      return job.partsOf(
        this.swept(job.compoundOf(edges), { ...motion, origin: motion.origin && this.inwards(motion.origin) }),
        "TopAbs_FACE",
      );
    const filling = job.keep(new job.oc.BRepOffsetAPI_MakeFilling());
    for (const edge of edges) filling.Add(job.keep(job.oc.TopoDS.Edge(edge)), "GeomAbs_C0", true);
    job.watched("spanning a surface to cut along", () => filling.Build());
    return [job.keep(filling.Shape())];
  }

  private pointAt(point: Vec): gp_Pnt {
    return this.job.keep(new this.job.oc.gp_Pnt(...point));
  }

  /** The motion is in the kernel's units. */
  private swept(edges: TopoDS_Shape, { way, origin }: Motion): TopoDS_Shape {
    const { job } = this;
    const { oc } = job;
    const axisAt = (point: Vec): gp_Ax1 =>
      job.keep(new oc.gp_Ax1(this.pointAt(point), job.keep(new oc.gp_Dir(...way))));
    const maker = origin
      ? new oc.BRepPrimAPI_MakeRevol(edges, axisAt(origin), true)
      : new oc.BRepPrimAPI_MakePrism(edges, job.keep(new oc.gp_Vec(...scale(way, 2 * this.width))), true, true);
    return job.keep(job.keep(maker).Shape());
  }

  private extended({ kind, origin: place, z, sizes }: AnalyticSurface, x: Vec): TopoDS_Shape {
    const { job } = this;
    const { oc } = job;
    const origin = this.inwards(place);
    const radius = sizes[0] / this.unit;
    const reach = 2 * this.width + norm(origin);
    const [axis, seam] = [z, x].map((way) => job.keep(new oc.gp_Dir(...way)));
    const frame = (): gp_Ax3 => job.keep(new oc.gp_Ax3(this.pointAt(origin), axis, seam));
    if (kind === "cone") {
      // Its generator runs from the apex, or from as near to that as can matter.
      const slope = Math.tan(sizes[1]);
      const [from, to] = [Math.max(-reach, -radius / slope), reach * Math.cos(sizes[1])].map((height) =>
        this.pointAt(add(origin, add(scale(z, height), scale(x, radius + slope * height)))),
      );
      return this.swept(job.keep(job.keep(new oc.BRepBuilderAPI_MakeEdge(from, to)).Shape()), { way: z, origin });
    }
    const makers = {
      plane: () => new oc.BRepBuilderAPI_MakeFace(job.keep(new oc.gp_Pln(frame())), -reach, reach, -reach, reach),
      cylinder: () =>
        new oc.BRepBuilderAPI_MakeFace(job.keep(new oc.gp_Cylinder(frame(), radius)), 0, 2 * Math.PI, -reach, reach),
      sphere: () =>
        new oc.BRepBuilderAPI_MakeFace(
          job.keep(new oc.gp_Sphere(frame(), radius)),
          0,
          2 * Math.PI,
          -Math.PI / 2,
          Math.PI / 2,
        ),
      torus: () =>
        new oc.BRepPrimAPI_MakeTorus(
          job.keep(new oc.gp_Ax2(this.pointAt(origin), axis, seam)),
          radius,
          sizes[1] / this.unit,
        ),
    };
    return job.keep(job.keep(makers[kind]()).Shape());
  }
}

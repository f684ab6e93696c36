// A shape of the kernel as a B-rep.
import type { TopoDS_Shape } from "replicad-opencascadejs";
import { DipusError } from "../../base/errors.js";
import type { Brep } from "../../brep/brep.js";
import {
  assemble,
  type AssemblyOptions,
  type Body,
  type Candidate,
  type Conversion,
  type LoosePart,
  type Wall,
} from "./assembly.js";
import { kernelEdgeOf, kernelFaceOf, orientationOf } from "./faces.js";
import { vecOf } from "./geometry.js";
import type { Job } from "./open-cascade.js";

/** What a model is made from. */
export interface Bodies {
  /** The faces of each become a volume. It need not be a solid. */
  volumes: TopoDS_Shape[];
  /** Faces, edges and vertices that bound no volume. */
  loose: TopoDS_Shape[];
}

export interface ConversionOptions extends AssemblyOptions {
  /** In the kernel's lengths: how closely a surface is followed that has no exact NURBS. */
  tolerance?: number;
  /** Further volumes, which the kernel has no part in. */
  others?: readonly Body[];
  /** Told the number of each face before it is converted. */
  onFace?: (number: number) => void;
  /** Told when all are, and the checks begin. */
  onCheck?: () => void;
}

/** Of the solids that the kernel has made, of which no face may be bad. */
export function brepOf(job: Job, shape: TopoDS_Shape): Brep {
  const { brep, leftOut } = convert(
    job,
    { volumes: job.partsOf(shape, "TopAbs_SOLID"), loose: [] },
    { mindsAreas: false },
  );
  if (leftOut.length > 0) throw new DipusError("format", `a face is damaged: ${leftOut[0].candidate.fault}`);
  return brep;
}

export function convert(job: Job, bodies: Bodies, options: ConversionOptions): Conversion {
  const vertexOf = job.onceEach((): object => ({}));
  const edgeOf = job.onceEach((shape) => kernelEdgeOf(job, shape, vertexOf));
  let count = 0;
  const candidateOf = job.onceEach((shape): Candidate => {
    options.onFace?.(++count);
    const draft = job.attempt(() => kernelFaceOf(job, shape, edgeOf, options.tolerance ?? 0));
    return draft instanceof DipusError ? { shape, fault: draft.message } : { shape, draft };
  });
  const wallsOf = (shape: TopoDS_Shape): Wall[] =>
    job
      .partsOf(shape, "TopAbs_FACE")
      .map((face) => ({ candidate: candidateOf(face), orientation: orientationOf(face) }));
  const volumes = bodies.volumes.map((shape) => ({ shape, walls: wallsOf(shape) }));
  const loose = bodies.loose.flatMap((shape): LoosePart[] => {
    const type = shape.ShapeType();
    if (type === "TopAbs_VERTEX")
      return [{ vertex: vertexOf(shape), point: vecOf(job.oc.BRep_Tool.Pnt(job.keep(job.oc.TopoDS.Vertex(shape)))) }];
    if (type !== "TopAbs_EDGE") return wallsOf(shape);
    const edge = job.ifPossible(() => edgeOf(shape));
    return edge ? [{ edge }] : [];
  });
  options.onCheck?.();
  return assemble([...volumes, ...(options.others ?? [])], loose, options);
}

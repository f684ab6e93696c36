// A shape of the kernel as a B-rep.
import type { TopoDS_Shape } from "replicad-opencascadejs";
import { DipusError } from "../../base/errors.js";
import { obtain, once } from "../../base/lookup.js";
import { pointText, rounded } from "../../base/words.js";
import { Brep } from "../../brep/brep.js";
import { shapeFaults, turnedFaces } from "../../brep/checks.js";
import type { Edge } from "../../brep/edge.js";
import type { Bounding, GeoEntity, Mapping } from "../../brep/entity.js";
import type { Face } from "../../brep/face.js";
import { cornerGaps, gapOf, measureTolerances, roughBox, roundingOf } from "../../brep/gaps.js";
import { moved } from "../../brep/making/copies.js";
import { edgeBetween } from "../../brep/making/trimming.js";
import { distance, scale, type Vec } from "../../geometry/vector.js";
import { type KernelEdge, kernelEdgeOf, type KernelFace, kernelFaceOf, orientationOf } from "./faces.js";
import { vecOf } from "./geometry.js";
import type { Job } from "./open-cascade.js";

/** Any gap can be covered by a tolerance, but one of more than this share of the model is damage. */
const WIDEST_GAP = 0.01;

/** What a model is made from. */
export interface Bodies {
  /** The faces of each become a volume. It need not be a solid. */
  volumes: TopoDS_Shape[];
  /** Faces, edges and vertices that bound no volume. */
  loose: TopoDS_Shape[];
}

export interface ConversionOptions {
  /** What the kernel's lengths are multiplied by. */
  factor?: number;
  /** In the kernel's lengths: how closely a surface is followed that has no exact NURBS. */
  tolerance?: number;
  /** Whether to look for faces that run clockwise, which takes their areas. */
  mindsAreas: boolean;
  /** Told the number of each face before it is converted. */
  onFace?: (number: number) => void;
  /** Told when all are, and the checks begin. */
  onCheck?: () => void;
}

export interface Conversion {
  brep: Brep;
  /** What each face and each volume was made from. */
  shapes: Map<GeoEntity, TopoDS_Shape>;
  /** For each face that has no exact NURBS, how far its own may be. */
  errors: Map<GeoEntity, number>;
  /** The faces that are bad, and why. */
  leftOut: { shape: TopoDS_Shape; fault: string }[];
}

/** A face of the kernel, with its NURBS or the reason why it is left out. */
interface Candidate {
  shape: TopoDS_Shape;
  face?: KernelFace;
  fault?: string;
}

/** Of the solids that the kernel has made, of which no face may be bad. */
export function brepOf(job: Job, shape: TopoDS_Shape): Brep {
  const { brep, leftOut } = convert(
    job,
    { volumes: job.partsOf(shape, "TopAbs_SOLID"), loose: [] },
    { mindsAreas: false },
  );
  if (leftOut.length > 0) throw new DipusError("format", `a face is damaged: ${leftOut[0].fault}`);
  return brep;
}

export function convert(job: Job, bodies: Bodies, options: ConversionOptions): Conversion {
  return new Converter(job, bodies, options).convert();
}

class Converter {
  private readonly candidates: Candidate[] = [];
  private readonly edgeOf;
  private readonly candidateOf;
  private readonly factor: number;

  constructor(
    private readonly job: Job,
    private readonly bodies: Bodies,
    private readonly options: ConversionOptions,
  ) {
    this.factor = options.factor ?? 1;
    this.edgeOf = job.onceEach((shape) => kernelEdgeOf(job, shape));
    this.candidateOf = job.onceEach((shape): Candidate => {
      options.onFace?.(this.candidates.length + 1);
      const face = job.attempt(() => kernelFaceOf(job, shape, this.edgeOf, options.tolerance ?? 0));
      this.candidates.push(face instanceof DipusError ? { shape, fault: face.message } : { shape, face });
      return this.candidates.at(-1)!;
    });
  }

  /** A face shows some faults only as a part of a model, so the model is built again without those that do. */
  convert(): Conversion {
    for (const shape of [...this.bodies.volumes, ...this.bodies.loose])
      for (const face of this.job.partsOf(shape, "TopAbs_FACE")) this.candidateOf(face);
    this.options.onCheck?.();
    for (;;) {
      const conversion = this.build();
      const faults = this.faultsIn(conversion);
      for (const [face, fault] of faults) this.candidateOf(conversion.shapes.get(face)!).fault ??= fault;
      if (faults.length === 0) return conversion;
    }
  }

  /** Faces with their faults, from the first stage of checks that finds any. It measures the tolerances on the way. */
  private faultsIn({ brep, shapes }: Conversion): [GeoEntity, string][] {
    const widest = WIDEST_GAP * distance(...roughBox(brep));
    const facesAt = (entity: GeoEntity): GeoEntity[] =>
      entity.dimension === 2
        ? [entity]
        : entity.dimension < 2
          ? entity.uses.flatMap(({ owner }) => facesAt(owner))
          : [];
    const blame = (entity: GeoEntity, cause: string): [GeoEntity, string][] =>
      facesAt(entity).map((face) => [face, cause]);
    const apart = brep.faces.flatMap((face) => {
      const gap = this.factor * this.candidateOf(shapes.get(face)!).face!.gap;
      return gap <= widest ? [] : blame(face, `an edge is ${rounded(gap)} off its surface`);
    });
    if (apart.length > 0) return apart;
    const shapeless = shapeFaults(brep).flatMap(({ id, kind }) =>
      blame(
        brep.entity(id)!,
        kind === "watertight" ? "its edges do not close" : "its edges enclose no part of its surface",
      ),
    );
    if (shapeless.length > 0) return shapeless;
    measureTolerances(brep);
    const wide = brep.entities.flatMap((entity) => {
      if (entity.tolerance <= 2 * widest) return [];
      const { gap, place } = gapOf(entity);
      return blame(entity, `it is ${rounded(gap)} from its neighbour at ${pointText(place!)}`);
    });
    if (wide.length > 0) return wide;
    const rounding = roundingOf(brep);
    const open = brep.faces.filter((face) => !closeCorners(face, rounding, widest / 10));
    if (open.length > 0) return open.flatMap((face) => blame(face, "its edges do not close in its parameters"));
    if (!this.options.mindsAreas) return [];
    return turnedFaces(brep).flatMap(({ id }) => blame(brep.entity(id)!, "it has no area, or its edges run clockwise"));
  }

  /** For each edge that passes through a pole of a face: its ends, and the parameters where it does. */
  private cuts(): Map<KernelEdge, number[]> {
    const cuts = new Map<KernelEdge, number[]>();
    for (const { edge, curves } of this.candidates.flatMap(({ face, fault }) => (fault ? [] : face!.trims))) {
      if (curves.length === 1) continue;
      const [from, to] = edge.path.domain;
      const known = obtain(cuts, edge, () => [from, to]);
      // Two faces may have their poles at one place.
      for (const [t] of curves.map(({ domain }) => domain))
        if (known.every((other) => Math.abs(other - t) > 1e-9 * (to - from))) known.push(t);
      known.sort((a, b) => a - b);
    }
    return cuts;
  }

  private build(): Conversion {
    const { job, factor } = this;
    const brep = new Brep();
    const leftOut = this.candidates.flatMap(({ shape, fault }) => (fault ? { shape, fault } : []));
    const conversion: Conversion = { brep, shapes: new Map(), errors: new Map(), leftOut };
    const placed = (mapping: Mapping): Mapping =>
      factor === 1 ? mapping : moved(mapping, (point) => scale(point, factor));
    const vertexOf = job.onceEach(() => brep.addVertex());
    const cuts = this.cuts();
    const piecesOf = once((edge: KernelEdge): Edge[] => {
      const own = cuts.get(edge) ?? edge.path.domain;
      const vertices = own.map((_, k) =>
        k === 0 || k === own.length - 1 ? vertexOf(edge.ends[Math.min(k, 1)]) : brep.addVertex(),
      );
      return own.slice(1).map((to, k) => edgeBetween(brep, vertices[k], vertices[k + 1], [own[k], to]));
    });
    const faceOf = once(({ shape, face }: Candidate) => {
      const { trims, surface, error } = face!;
      const entity = brep.addFace(
        trims.flatMap(({ edge, orientation, curves }) =>
          piecesOf(edge).map((piece) => {
            const [from, to] = piece.bounds.map(({ mapping }) => (mapping as number[])[0]);
            const curve = curves.find(({ domain }) => domain[1] > (from + to) / 2)!;
            return { entity: piece, orientation, mapping: curve.part(from, to) };
          }),
        ),
      );
      conversion.shapes.set(entity, shape);
      if (error !== undefined) conversion.errors.set(entity, factor * error);
      return { entity, mapping: placed(surface) };
    });
    const wallsOf = (shape: TopoDS_Shape): Bounding[] =>
      job.partsOf(shape, "TopAbs_FACE").flatMap((face) => {
        const candidate = this.candidateOf(face);
        return candidate.fault ? [] : { ...faceOf(candidate), orientation: orientationOf(face) };
      });
    for (const shape of this.bodies.volumes) {
      const walls = wallsOf(shape);
      if (walls.length > 0) conversion.shapes.set(brep.addVolume(walls), shape);
    }
    if (brep.volumes.length === 0) return conversion;
    const loose = this.bodies.loose.flatMap((shape): Omit<Bounding, "orientation">[] => {
      const type = shape.ShapeType();
      if (type === "TopAbs_VERTEX") {
        const point = vecOf(job.oc.BRep_Tool.Pnt(job.keep(job.oc.TopoDS.Vertex(shape))));
        return [{ entity: vertexOf(shape), mapping: placed(point) }];
      }
      if (type !== "TopAbs_EDGE") return wallsOf(shape);
      const edge = job.ifPossible(() => this.edgeOf(shape));
      return edge ? piecesOf(edge).map((entity) => ({ entity, mapping: placed(edge.path) })) : [];
    });
    adopt(brep, loose);
    return conversion;
  }
}

/** Widens the tolerances of a face's vertices to cover the gaps in its parameters, unless one is far more than those and the `widest`. */
function closeCorners(face: Face, rounding: number, widest: number): boolean {
  const corners = cornerGaps(face).filter(({ vertex, gap }) => !(gap <= 2 * vertex.tolerance + rounding));
  if (!corners.every(({ vertex, gap }) => gap <= Math.max(widest, 10 * vertex.tolerance))) return false;
  for (const { vertex, gap } of corners) vertex.tolerance = Math.max(vertex.tolerance, Number(gap.toPrecision(2)));
  return true;
}

function middleOf(mapping: Mapping): Vec {
  if (!("domain" in mapping)) return mapping as Vec;
  const [u0, u1, v0, v1] = mapping.domain;
  return mapping.at((u0 + u1) / 2, (v0! + v1!) / 2).point;
}

/** Nothing may hang, so what bounds no volume is put inside the one that holds it, or else inside the first. */
function adopt(brep: Brep, loose: readonly Omit<Bounding, "orientation">[]): void {
  const { volumes } = brep;
  const mayAsk = loose.length > 0 && volumes.length > 1 && shapeFaults(brep).length === 0;
  const owners = loose.map(({ mapping }) => volumes.find((volume) => mayAsk && volume.contains(middleOf(mapping))));
  loose.forEach(({ entity, mapping }, k) => {
    if (entity.uses.length === 0) brep.bound(owners[k] ?? volumes[0], { entity, orientation: 0, mapping });
  });
}

// Puts drafts of faces together as a B-rep, without those that prove bad.
import type { TopoDS_Shape } from "replicad-opencascadejs";
import { once } from "../../base/lookup.js";
import { pointText, rounded } from "../../base/words.js";
import { Brep } from "../../brep/brep.js";
import { shapeFaults, turnedFaces } from "../../brep/checks.js";
import type { Bounding, GeoEntity, Mapping, Orientation } from "../../brep/entity.js";
import type { Face } from "../../brep/face.js";
import { cornerGaps, gapOf, measureTolerances, roughBox, roundingOf } from "../../brep/gaps.js";
import { moved } from "../../brep/making/copies.js";
import type { EdgeDraft, FaceDraft, PathDraft } from "../../brep/making/drafts.js";
import { edgeBetween } from "../../brep/making/trimming.js";
import type { Vertex } from "../../brep/vertex.js";
import type { Volume } from "../../brep/volume.js";
import { distance, scale, type Vec } from "../../geometry/vector.js";
import type { StepRecord } from "./exchange-file.js";

/** Any gap can be covered by a tolerance, but one of more than this share of the model is damage. */
const WIDEST_GAP = 0.01;

/** A face of the kernel or of the file, with its draft or the reason why it is left out. */
export interface Candidate {
  shape?: TopoDS_Shape;
  record?: StepRecord;
  draft?: FaceDraft;
  fault?: string;
}

export interface Wall {
  candidate: Candidate;
  orientation: Orientation;
}

/** What becomes a volume. It need not be closed. */
export interface Body {
  walls: Wall[];
  /** What the kernel has for it. */
  shape?: TopoDS_Shape;
  /** Where an assembly puts it. Such a body shares no entity with another. */
  move?: (point: Vec) => Vec;
}

/** What bounds no volume. */
export type LoosePart = Wall | { edge: PathDraft } | { vertex: object; point: Vec };

export interface AssemblyOptions {
  /** What the drafts' lengths are multiplied by. */
  factor?: number;
  /** Whether to look for faces that run clockwise, which takes their areas. */
  mindsAreas: boolean;
}

export interface Conversion {
  brep: Brep;
  /** What each face was made from. */
  faces: Map<GeoEntity, Candidate>;
  /** What each volume was made from. */
  bodies: Map<Volume, Body>;
  /** The faces that are bad, and whether each would have bounded a volume. */
  leftOut: { candidate: Candidate; isWall: boolean }[];
}

/** A face shows some faults only as a part of a model, so the model is built again without those that do. They get their `fault`. */
export function assemble(bodies: readonly Body[], loose: readonly LoosePart[], options: AssemblyOptions): Conversion {
  for (;;) {
    const conversion = build(bodies, loose, options.factor ?? 1);
    const faults = faultsIn(conversion, options);
    for (const [face, fault] of faults) conversion.faces.get(face)!.fault ??= fault;
    if (faults.length === 0) return conversion;
  }
}

/** Makes one entity of each draft, in one place. */
class Builder {
  constructor(
    private readonly conversion: Conversion,
    private readonly move?: (point: Vec) => Vec,
  ) {}

  private placed(mapping: Mapping): Mapping {
    return this.move ? moved(mapping, this.move) : mapping;
  }

  private readonly vertexOf = once<object, Vertex>(() => this.conversion.brep.addVertex());

  private readonly piecesOf = once(({ marks }: EdgeDraft) => {
    const vertices = marks.map(({ vertex }) => this.vertexOf(vertex));
    return marks
      .slice(1)
      .map(({ t }, k) => edgeBetween(this.conversion.brep, vertices[k], vertices[k + 1], [marks[k].t, t]));
  });

  private readonly faceOf = once((candidate: Candidate) => {
    const { trims, surface } = candidate.draft!;
    const entity = this.conversion.brep.addFace(
      trims.flatMap(({ edge, orientation, curves }) =>
        this.piecesOf(edge).map((piece, k) => {
          const [from, to] = [edge.marks[k].t, edge.marks[k + 1].t];
          const curve = curves.find(({ domain }) => domain[1] > (from + to) / 2)!;
          return { entity: piece, orientation, mapping: curve.part(from, to) };
        }),
      ),
    );
    this.conversion.faces.set(entity, candidate);
    return { entity, mapping: this.placed(surface) };
  });

  wallsOf(walls: readonly Wall[]): Bounding[] {
    return walls.flatMap(({ candidate, orientation }) =>
      candidate.fault ? [] : { ...this.faceOf(candidate), orientation },
    );
  }

  looseOf(part: LoosePart): Omit<Bounding, "orientation">[] {
    if ("vertex" in part) return [{ entity: this.vertexOf(part.vertex), mapping: this.placed(part.point) }];
    if ("edge" in part)
      return this.piecesOf(part.edge).map((entity) => ({ entity, mapping: this.placed(part.edge.path) }));
    return this.wallsOf([part]);
  }
}

function build(bodies: readonly Body[], loose: readonly LoosePart[], factor: number): Conversion {
  const brep = new Brep();
  const walls = new Set(bodies.flatMap((body) => body.walls.map(({ candidate }) => candidate)));
  const candidates = new Set([...walls, ...loose.flatMap((part) => ("candidate" in part ? part.candidate : []))]);
  const leftOut = [...candidates].flatMap((candidate) =>
    candidate.fault ? { candidate, isWall: walls.has(candidate) } : [],
  );
  const conversion: Conversion = { brep, faces: new Map(), bodies: new Map(), leftOut };
  const shared = new Builder(conversion, factor === 1 ? undefined : (point) => scale(point, factor));
  for (const body of bodies) {
    const { move } = body;
    const builder = move ? new Builder(conversion, (point) => scale(move(point), factor)) : shared;
    const bounds = builder.wallsOf(body.walls);
    if (bounds.length > 0) conversion.bodies.set(brep.addVolume(bounds), body);
  }
  if (brep.volumes.length > 0)
    adopt(
      brep,
      loose.flatMap((part) => shared.looseOf(part)),
    );
  return conversion;
}

/** Faces with their faults, from the first stage of checks that finds any. It measures the tolerances on the way. */
function faultsIn({ brep, faces }: Conversion, { factor = 1, mindsAreas }: AssemblyOptions): [GeoEntity, string][] {
  const widest = WIDEST_GAP * distance(...roughBox(brep));
  const facesAt = (entity: GeoEntity): GeoEntity[] =>
    entity.dimension === 2 ? [entity] : entity.dimension < 2 ? entity.uses.flatMap(({ owner }) => facesAt(owner)) : [];
  const blame = (entity: GeoEntity, cause: string): [GeoEntity, string][] =>
    facesAt(entity).map((face) => [face, cause]);
  const apart = brep.faces.flatMap((face) => {
    const gap = factor * faces.get(face)!.draft!.gap;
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
  if (!mindsAreas) return [];
  return turnedFaces(brep).flatMap(({ id }) => blame(brep.entity(id)!, "it has no area, or its edges run clockwise"));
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

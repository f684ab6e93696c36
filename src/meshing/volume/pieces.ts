// Meshes a model whose pieces all have a scheme. Each face is meshed once, so the pieces conform.
import { DipusError } from "../../base/errors.js";
import { crossingSides } from "../../geometry/plane/outline.js";
import { CurveSizing, cutsAlong, samplesOf } from "../intervals/curve-sizing.js";
import { faceConstraintsOf } from "../intervals/face-constraints.js";
import { assignByIntegerProgram } from "../intervals/integer-program.js";
import { schemeConstraintsOf } from "../intervals/scheme-constraints.js";
import { Sizes, USUAL_GROWTH } from "../intervals/sizes.js";
import { orderOf, type Plan } from "../schemes/plan.js";
import { paveFace } from "../surface/pave-face.js";
import { numbered, worstOf } from "../surface/paving/pavement.js";
import { submapFace } from "../surface/submapping.js";
import type { SolidModel } from "../topology/solids.js";
import type { Request } from "./request.js";
import { fillSubmap } from "./submapping.js";
import { fillSweep } from "./sweeping.js";
import { MAX_HEXES, tooManyHexes, WorkingMesh } from "./working-mesh.js";

/** The most that a curve turns along one edge, which gives a circle twelve. */
const ANGLE = Math.PI / 6;
/** Curvature makes edges no shorter than this share of the size, since a sweep carries them through its whole piece. */
const FINEST = 0.05;

function giveUp(cause: string): never {
  throw new DipusError("topology", cause);
}

/**
 * Assigns the intervals, meshes the faces that are no targets, and then fills each piece by its scheme. Every piece
 * must have one. The cells may be inverted. It throws an error of topology if the plan cannot be carried out at this
 * size.
 */
export function meshPieces(model: SolidModel, plan: Plan, { size, sizeAt }: Request): WorkingMesh {
  const { topology } = model;
  const { vertices, curves, faces, pieces } = topology;
  if (pieces.reduce((sum, { volume }) => sum + volume, 0) / size ** 3 > MAX_HEXES) throw tooManyHexes();
  const sizings = curves.map(
    (curve) =>
      new CurveSizing(
        samplesOf(curve, (point, curvature) => Math.min(sizeAt(point), Math.max(ANGLE / curvature, FINEST * size))),
      ),
  );
  const { least, strips } = faceConstraintsOf(topology, model.loops);
  const intervals =
    assignByIntegerProgram({
      goals: sizings.map(({ weight }) => weight),
      least,
      ...schemeConstraintsOf(model, plan),
    }) ?? giveUp("no numbers of edges suit all the pieces");
  const { points, cuts } = cutsAlong(topology, sizings, intervals, strips);

  const schemes = plan.schemes.map((scheme) => scheme!);
  const structuredFaces = new Set(schemes.flatMap(({ structured }) => structured.map(({ face }) => face)));
  const targets = new Set(schemes.flatMap((scheme) => (scheme.kind === "sweeping" ? scheme.target.face : [])));
  const sizes = new Sizes({ size: sizeAt, angle: ANGLE, growth: USUAL_GROWTH }, Infinity);
  const quadsOn = faces.map((face, k) => {
    if (targets.has(k)) return [];
    const outline = face.outline((curve) => cuts[curve], points);
    if (crossingSides(outline).length > 0) giveUp("the edges of a face come too near each other for this size");
    const pavement = structuredFaces.has(k)
      ? submapFace(face, outline, plan.structured[k]!, cuts, points, sizes)
      : paveFace(face, outline, points, sizes);
    return pavement && (structuredFaces.has(k) || worstOf(pavement.quads) > 0)
      ? numbered(pavement, points)
      : giveUp("a face cannot be meshed as its pieces need");
  });

  const mesh = new WorkingMesh(points);
  mesh.solids = pieces.map(({ entity }) => entity);
  for (const piece of orderOf(schemes)) {
    const scheme = schemes[piece];
    const own =
      scheme.kind === "sweeping"
        ? fillSweep(scheme, quadsOn, points, faces[scheme.target.face].project)
        : fillSubmap(scheme, quadsOn, points);
    for (const hex of own ?? giveUp(`the faces of a piece do not close in ${scheme.kind}`)) mesh.addHex(hex, piece);
  }
  // The faces, curves and vertices that cuts have made are on no entity of their own dimension.
  mesh.quads = faces.flatMap(({ entity }, k) =>
    (entity.dimension === 2 ? quadsOn[k] : []).map((nodes) => ({ nodes, entity })),
  );
  mesh.lines = curves.flatMap(({ entity }, curve) =>
    (entity.dimension === 1 ? cuts[curve].slice(1) : []).map(({ point }, k) => ({
      nodes: [cuts[curve][k].point, point],
      entity,
    })),
  );
  mesh.corners = new Map(vertices.flatMap(({ entity }, k) => (entity.dimension === 0 ? [[k, entity]] : [])));
  return mesh;
}

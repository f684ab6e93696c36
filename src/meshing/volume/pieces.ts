// Meshes a model whose pieces all have a scheme. Each face is meshed once, so the pieces conform.
import { DipusError } from "../../base/errors.js";
import { crossingSides } from "../../geometry/plane/outline.js";
import { divideCurves, SWEPT_ANGLE } from "../intervals/piece-intervals.js";
import { Sizes, USUAL_GROWTH } from "../intervals/sizes.js";
import { orderOf, type Plan, subdividedIn } from "../schemes/plan.js";
import { paveFace } from "../surface/pave-face.js";
import { numbered, worstOf } from "../surface/paving/pavement.js";
import { subdivideFace } from "../surface/subdividing.js";
import { submapFace } from "../surface/submapping.js";
import type { SolidModel } from "../topology/solids.js";
import type { Request } from "./request.js";
import { fillByMidpoints } from "./subdividing.js";
import { fillSubmap } from "./submapping.js";
import { fillSweep } from "./sweeping.js";
import { MAX_HEXES, tooManyHexes, WorkingMesh } from "./working-mesh.js";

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
  const { points, cuts, thicknessOf } =
    divideCurves(model, plan, size, sizeAt) ?? giveUp("no numbers of edges suit all the pieces");
  const sizes = new Sizes({ size: sizeAt, angle: SWEPT_ANGLE, growth: USUAL_GROWTH }, Infinity);

  const schemes = plan.schemes.map((scheme) => scheme!);
  const structuredFaces = new Set(schemes.flatMap(({ structured }) => structured.map(({ face }) => face)));
  const targets = new Set(schemes.flatMap((scheme) => (scheme.kind === "sweeping" ? scheme.target.face : [])));
  const subdivided = new Map(schemes.flatMap(subdividedIn).map(([{ face }, sides]) => [face, sides]));
  const quadsOn = faces.map((face, k) => {
    if (targets.has(k)) return [];
    const outline = face.outline((curve) => cuts[curve], points);
    if (crossingSides(outline).length > 0) giveUp("the edges of a face come too near each other for this size");
    const spokes = subdivided.get(k)?.map(({ corner, beyond }) => ({ corner, count: thicknessOf(beyond) }));
    if (spokes) return numbered(subdivideFace(face, outline, spokes, points, sizes), points);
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
        : scheme.kind === "midpoint subdivision"
          ? fillByMidpoints(scheme, thicknessOf, { cuts, quadsOn, points })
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

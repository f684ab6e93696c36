// Meshes a model whose pieces all have a scheme. Each face is meshed once, so the pieces conform.
import { DipusError } from "../../base/errors.js";
import type { ModelTopology } from "../../geometry/model-topology.js";
import { crossingSides, type Cut } from "../../geometry/plane/outline.js";
import { mean } from "../../geometry/vector.js";
import { divideCurves, SWEPT_ANGLE } from "../intervals/piece-intervals.js";
import { Sizes, USUAL_GROWTH } from "../intervals/sizes.js";
import { orderOf, type Plan, subdividedIn } from "../schemes/plan.js";
import { cleanedUp } from "../surface/cleaning.js";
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

/** The mesh of the pieces that have no scheme. Its points start with the model's vertices. */
export interface Start {
  mesh: WorkingMesh;
  /** For the curves and the faces that it shares with the other pieces. The quads run counter-clockwise in their charts. */
  cuts: ReadonlyMap<number, Cut[]>;
  quads: ReadonlyMap<number, number[][]>;
}

export function emptyStart({ vertices, pieces }: ModelTopology): Start {
  const mesh = new WorkingMesh(vertices.map(({ point }) => point));
  mesh.solids = pieces.map(({ entity }) => entity);
  return { mesh, cuts: new Map(), quads: new Map() };
}

/**
 * Assigns the intervals, meshes the faces that are no targets, and then fills each piece that has a scheme. It adds to the
 * mesh of the start, and returns that. The cells may be inverted. It throws an error of topology if the plan cannot be carried
 * out at this size.
 */
export function meshPieces(
  model: SolidModel,
  plan: Plan,
  request: Request,
  start = emptyStart(model.topology),
): WorkingMesh {
  const { size, sizeAt } = request;
  const { vertices, curves, faces, pieces } = model.topology;
  if (pieces.reduce((sum, { volume }) => sum + volume, 0) / size ** 3 > MAX_HEXES) throw tooManyHexes();
  const { mesh } = start;
  const { points } = mesh;
  const { cuts, thicknessOf } =
    divideCurves(model, plan, request, { points, cuts: start.cuts }) ??
    giveUp("no numbers of edges suit all the pieces");
  const sizes = new Sizes({ size: sizeAt, angle: SWEPT_ANGLE, growth: USUAL_GROWTH }, Infinity);

  const schemes = plan.schemes.filter((scheme) => scheme !== undefined);
  const solids = model.solids.filter((_, piece) => plan.schemes[piece]);
  const ownFaces = new Set(solids.flatMap(({ faceUses }) => faceUses.map(({ face }) => face)));
  const ownEdges = new Map(solids.flatMap(({ edges }) => edges.map(({ curve, ends }) => [curve, ends])));
  const structuredFaces = new Set(schemes.flatMap(({ structured }) => structured.map(({ face }) => face)));
  const targets = new Set(schemes.flatMap((scheme) => (scheme.kind === "sweeping" ? scheme.target.face : [])));
  const subdivided = new Map(schemes.flatMap(subdividedIn).map(([{ face }, sides]) => [face, sides]));
  const quadsOn = faces.map((face, k) => {
    if (targets.has(k) || !ownFaces.has(k)) return [];
    if (start.quads.has(k)) return start.quads.get(k)!;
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

  const paved = [...ownFaces].filter(
    (k) => ![targets, structuredFaces, subdivided, start.quads].some((some) => some.has(k)),
  );
  const cleaned = cleanedUp(
    paved.map((k) => ({ face: faces[k], quads: quadsOn[k] })),
    points,
    vertices.length,
    (map) => request.runLibrary("clean-up", map),
  );
  paved.forEach((face, k) => (quadsOn[face] = cleaned[k]));

  for (const piece of orderOf(plan.schemes)) {
    const scheme = plan.schemes[piece]!;
    const own =
      scheme.kind === "sweeping"
        ? fillSweep(scheme, quadsOn, points, faces[scheme.target.face].project)
        : scheme.kind === "midpoint subdivision"
          ? fillByMidpoints(scheme, thicknessOf, { cuts, quadsOn, points })
          : fillSubmap(scheme, quadsOn, points);
    for (const hex of own ?? giveUp(`the faces of a piece do not close in ${scheme.kind}`)) mesh.addHex(hex, piece);
  }
  // The faces, curves and vertices that cuts have made are on no entity of their own dimension.
  for (const [k, { entity, entityAt }] of faces.entries())
    for (const nodes of entity.dimension === 2 ? quadsOn[k] : [])
      mesh.quads.push({ nodes, entity: entityAt?.(mean(nodes.map((node) => points[node]))) ?? entity });
  for (const [curve, { entity }] of curves.entries()) {
    if (!ownEdges.has(curve)) continue;
    for (let k = 1; k < cuts[curve].length && entity.dimension === 1; k++)
      mesh.lines.push({ nodes: [cuts[curve][k - 1].point, cuts[curve][k].point], entity });
    for (const end of ownEdges.get(curve)!)
      if (vertices[end].entity.dimension === 0) mesh.corners.set(end, vertices[end].entity);
  }
  return mesh;
}

// Meshes a model whose pieces all have a scheme. Each wall is meshed once, so the pieces conform.
import { DipusError } from "../../base/errors.js";
import { crossingSides } from "../../geometry/plane/outline.js";
import type { Feature } from "../../geometry/sketch.js";
import type { Assembly } from "../decomposition/solids.js";
import { type Hexes, MAX_HEXES, type Tied, tooManyHexes } from "../hexes.js";
import { cutsAlong, Gauge, samplesOf } from "../paving/gauge.js";
import { numbered, worstOf } from "../paving/pavement.js";
import { paveRegion } from "../paving/region.js";
import { demandsOf } from "../paving/shapes.js";
import { Sizes, USUAL_GROWTH } from "../paving/sizes.js";
import { conditionsOf, solveIntervals } from "./intervals.js";
import { orderOf, type Plan } from "./plan.js";
import { fillSubmap, layPatch } from "./submap.js";
import { fillSweep } from "./sweep.js";

/** The most that a curve turns along one edge, and the least share of the size that this brings it to. */
const [ANGLE, FINEST] = [Math.PI / 6, 0.05];

function giveUp(cause: string): never {
  throw new DipusError("topology", cause);
}

/** Its cells may be inverted. It throws an error of topology if the plan cannot be carried out at this size. */
export function meshPieces(assembly: Assembly, plan: Plan, size: number): Hexes {
  const { sketch } = assembly;
  const { corners, curves, regions, pieces } = sketch;
  if (pieces.reduce((sum, { volume }) => sum + volume, 0) / size ** 3 > MAX_HEXES) throw tooManyHexes();
  const gauges = curves.map(
    (curve) =>
      new Gauge(samplesOf(curve, (_, curvature) => Math.min(size, Math.max(ANGLE / curvature, FINEST * size)))),
  );
  const { least, strips } = demandsOf(sketch, assembly.loops);
  const counts =
    solveIntervals({ wanted: gauges.map(({ weight }) => weight), least, ...conditionsOf(assembly, plan) }) ??
    giveUp("no numbers of edges suit all the pieces");
  const { points, cuts } = cutsAlong(sketch, gauges, counts, strips);

  const schemes = plan.schemes.map((scheme) => scheme!);
  const patched = new Set(schemes.flatMap(({ patches }) => patches.map(({ region }) => region)));
  const targets = new Set(schemes.flatMap((scheme) => (scheme.kind === "sweeping" ? scheme.target.region : [])));
  const sizes = new Sizes({ size: () => size, angle: ANGLE, growth: USUAL_GROWTH }, Infinity);
  const quadsOn = regions.map((region, k) => {
    if (targets.has(k)) return [];
    const outline = region.outline((curve) => cuts[curve], points);
    if (crossingSides(outline).length > 0) giveUp("the edges of a face come too near each other for this size");
    const pavement = patched.has(k)
      ? layPatch(region, outline, plan.patches[k]!, cuts, points, sizes)
      : paveRegion(region, outline, points, sizes);
    return pavement && (patched.has(k) || worstOf(pavement.quads) > 0)
      ? numbered(pavement, points)
      : giveUp("a face cannot be meshed as its pieces need");
  });

  const cells: number[][] = [];
  const solids: Feature[] = [];
  for (const piece of orderOf(schemes)) {
    const scheme = schemes[piece];
    const own =
      scheme.kind === "sweeping"
        ? fillSweep(scheme, quadsOn, points, regions[scheme.target.region].project)
        : fillSubmap(scheme, quadsOn, points);
    for (const cell of own ?? giveUp(`the walls of a piece do not close in ${scheme.kind}`)) {
      cells.push(cell);
      solids.push(pieces[piece].feature);
    }
    if (cells.length > MAX_HEXES) throw tooManyHexes();
  }
  const of = (dimension: number) => (tied: Pick<Tied, "feature">) => tied.feature.dimension === dimension;
  return {
    points: Float64Array.from(points.flat()),
    cells,
    solids,
    quads: regions.flatMap(({ feature }, k) => quadsOn[k].map((nodes) => ({ nodes, feature }))).filter(of(2)),
    lines: curves
      .flatMap(({ feature }, curve) =>
        cuts[curve].slice(1).map(({ point }, k) => ({ nodes: [cuts[curve][k].point, point], feature })),
      )
      .filter(of(1)),
    corners: new Map(corners.flatMap(({ feature }, k) => (feature.dimension === 0 ? [[k, feature]] : []))),
  };
}

// The statements that cut a model, and that fill a solid with hexahedra.
import { DipusError } from "../../../base/errors.js";
import { internedText } from "../../../base/strings.js";
import { listed, quoted, some } from "../../../base/words.js";
import type { CutStage } from "../../../geometry/cut-stage.js";
import type { AnalyticSurface } from "../../../geometry/model-topology.js";
import { norm, squareTo, unit, type Vec, vecAt } from "../../../geometry/vector.js";
import type { Cad } from "../../../gmap/classification/cad.js";
import { modelBehind } from "../../../gmap/classification/classification.js";
import { REFERENCE_BLOCKS } from "../../../gmap/indexed/cell-blocks.js";
import { shownGroups } from "../../../mesh/indexed-mesh.js";
import { CellType } from "../../../mesh/reference-cells.js";
import { decompose, examine, type Strategy } from "../../../meshing/decomposition/decompose.js";
import { featuresIn, type Report, schemesIn, tally } from "../../../meshing/decomposition/report.js";
import { leftOverIn, summaryOfPlan } from "../../../meshing/schemes/plan.js";
import { figuresOf } from "../../../meshing/volume/body/fidelity.js";
import { meshWithHexes, METHODS } from "../../../meshing/volume/hex-mesh.js";
import { replaster } from "../../../meshing/volume/plastering/replaster.js";
import { sizesFor } from "../../../meshing/volume/request.js";
import { fail } from "../../diagnostics.js";
import type { Step } from "../../model.js";
import type { Of } from "../../syntax.js";
import type { Context } from "../context.js";
import { remeshing, USUAL_ANGLE } from "./classifying.js";
import type { Edit } from "./edits.js";
import { compileSizes } from "./sizes.js";

type MesherStep = Of<Step, "mesher">;

function tell(context: Context, report: Report): void {
  for (const [name, value] of Object.entries(report)) context.report.set(name, value);
}

function compileStrategy({ options, span }: MesherStep, context: Context): () => Strategy {
  const binary = options.binary && context.compiler.compile(options.binary);
  const effort = options.effort && context.whole(options.effort, 0, "the effort", span);
  return () => ({ isBinary: Boolean(binary?.()[0]), effort: effort?.() || undefined });
}

/** Runs some cuts on the model, and leaves the triangles of the pieces in place of the mesh. */
function cutModel(
  { mesher, span }: MesherStep,
  context: Context,
  work: (whole: CutStage<Cad>) => CutStage<Cad>,
): number {
  return remeshing(context, span, (map, note) => {
    const cad = modelBehind(map);
    if (!cad) throw new DipusError("rules", `${mesher} needs a B-rep; start from a STEP or XML file`);
    const pieces = cad.cutting((whole) => work(whole).toModel()).toMap(map.dartLimit);
    const lost = shownGroups(map)
      .map(({ name }) => name)
      .filter((name) => !pieces.groups.some((group) => group.name === name));
    if (lost.length > 0) note(`the pieces keep only the model's own groups, which ends ${some("group", lost)}`);
    map.take(pieces);
  });
}

export function compileDecompose(step: MesherStep, context: Context): Edit {
  const strategy = compileStrategy(step, context);
  const wantsBlocking = step.options.blocking && context.compiler.compile(step.options.blocking);
  const stop = (cause: string): never => fail(step.span, "stopped", { cause });
  return () =>
    cutModel(step, context, (whole) => {
      const start = examine(whole);
      const { stage, cuts, plan } = decompose(start, strategy());
      tell(context, { ...featuresIn(start.model), cuts: tally(cuts), ...schemesIn(summaryOfPlan(plan)) });
      if (!wantsBlocking?.()[0]) return stage;
      const blocking = leftOverIn(plan);
      if (blocking.length === 0) stop("no piece blocks the decomposition: each has a scheme");
      return stage.only(blocking) ?? stop("OpenCascade cannot take the pieces apart; write them all instead");
    });
}

export function compileCut(step: MesherStep, context: Context): Edit {
  const { options, span } = step;
  const [through, direction] = (["through", options.normal ? "normal" : "axis"] as const).map((name) => {
    const evaluate = options[name] && context.storable(options[name], { name, type: "vec" }, span, () => "");
    return evaluate && ((): Vec => vecAt(evaluate(), 0));
  });
  const bounded = (
    name: "radius" | "angle" | "tube",
    range: string,
    holds: (x: number) => boolean,
  ): (() => number) | undefined => options[name] && context.bounded(options[name], `the ${name}`, range, holds, span);
  const angle = bounded("angle", "between 0 and 90 degrees", (x) => x > 0 && x < 90);
  const tube = bounded("tube", "more than 0", (x) => x > 0);
  const radius = angle ? bounded("radius", "0 or more", (x) => x >= 0) : bounded("radius", "more than 0", (x) => x > 0);
  const isWhole = options.whole && context.compiler.compile(options.whole);
  return () => {
    const origin = through!();
    const z = unit(direction?.() ?? [0, 0, 1]);
    if (norm(z) === 0) fail(span, "stopped", { cause: "the direction of a cut may not be zero" });
    const kind = !radius ? "plane" : angle ? "cone" : tube ? "torus" : direction ? "cylinder" : "sphere";
    const sizes = [radius?.(), angle && (angle() * Math.PI) / 180, tube?.()].filter((size) => size !== undefined);
    if (kind === "torus" && sizes[1] >= sizes[0])
      fail(span, "stopped", { cause: "the tube of a torus must be less than its radius" });
    const analytic: AnalyticSurface = { kind, origin, z, x: squareTo(z), sizes };
    const cutter = { analytic, anchors: radius || isWhole?.()[0] ? [] : [origin] };
    return cutModel(step, context, (whole) => {
      const cause =
        cutter.anchors.length > 0
          ? "its point must be in the solid, and a ring needs whole = true"
          : "it misses the solid";
      return whole.cut(undefined, [cutter]) ?? fail(span, "stopped", { cause: `the cut divides nothing: ${cause}` });
    });
  };
}

export function compileHexMesh(step: MesherStep, context: Context): Edit {
  const { options, span } = step;
  const sizes = compileSizes(step, context);
  const [method, allows] = [options.method, options.allowMisses].map(
    (option) => option && context.compiler.compile(option),
  );
  const angle =
    options.angle &&
    context.bounded(options.angle, "the angle", "from 0 to 180 degrees", (x) => x >= 0 && x <= 180, span);
  const strategy = compileStrategy(step, context);
  return () => {
    const name = method ? internedText(method()[0]) : METHODS[0];
    if (!METHODS.includes(name))
      fail(span, "stopped", {
        cause: `the method must be ${listed(METHODS.map(quoted), "or")}, but is ${quoted(name)}`,
      });
    const choices = { method: name, strategy: strategy(), allowsMisses: Boolean(allows?.()[0]) };
    return remeshing(context, span, (map, note) => {
      const request = {
        ...sizesFor(map, sizes),
        angle: ((angle?.() ?? USUAL_ANGLE) * Math.PI) / 180,
        room: Math.floor(map.dartLimit / REFERENCE_BLOCKS[CellType.hexahedron].nodes.length),
        tell: context.settings.onActivity ?? ((): void => {}),
        runLibrary: context.settings.runLibrary!,
      };
      const { summary, fidelity } = meshWithHexes(map, request, choices, note);
      tell(context, { ...schemesIn(summary), ...figuresOf(fidelity) });
    });
  };
}

export function compilePlaster({ options, span }: MesherStep, context: Context): Edit {
  const layers = options.layers && context.whole(options.layers, 0, "the number of layers", span);
  const thickness =
    options.thickness && context.bounded(options.thickness, "the thickness", "0 or more", (x) => x >= 0, span);
  const core = options.core && context.compiler.compile(options.core);
  return () => {
    const request = {
      layers: layers?.() || undefined,
      thickness: thickness?.() || undefined,
      hasCore: Boolean(core?.()[0]),
    };
    return remeshing(context, span, (map, note) => tell(context, { frontFaces: replaster(map, request, note) }));
  };
}

// Set operations on solids. The kernel is given each as STEP, in a unit that suits its fixed tolerances. It can go wrong
// without a word, so what it was given and what it makes are both measured by our own code.
import type { NCollection_List_TopoDS_Shape, TopoDS_Shape } from "replicad-opencascadejs";
import { demand, DipusError } from "../../base/errors.js";
import { Brep } from "../../brep/brep.js";
import { findFaults } from "../../brep/checks.js";
import { transformed } from "../../brep/making/copies.js";
import { countHolders, isInDoubt, probesBeside } from "../../brep/probes.js";
import { add, boundsOf, distance, mean, scale, subtract } from "../../geometry/vector.js";
import { loadOpenCascade } from "./load-open-cascade.js";
import { Job } from "./open-cascade.js";
import { shapeOf } from "./transfer.js";
import { brepOf } from "./shapes.js";
import { writeStep } from "./writer.js";

export type Operation = "union" | "difference" | "intersection" | "fragments";

/** The share by which volumes that should be equal may differ. */
const SLACK = 1e-5;

/** Whether a point is in the result, from whether it is in each of the two. */
const KEEPS: Record<Operation, (inFirst: boolean, inSecond: boolean) => boolean> = {
  union: (a, b) => a || b,
  difference: (a, b) => a && !b,
  intersection: (a, b) => a && b,
  fragments: (a, b) => a || b,
};

function volumeOf({ volumes }: Brep): number {
  return volumes.reduce((sum, { volume }) => sum + volume, 0);
}

class Combination {
  constructor(
    private readonly job: Job,
    private readonly operation: Operation,
  ) {}

  private readonly fail = (cause: string): never => {
    throw new DipusError("topology", `the ${this.operation} cannot be made: ${cause}`);
  };

  /** It must be valid, with a volume between two. */
  private measured(shape: TopoDS_Shape, least: number, most: number): Brep {
    if (this.job.partsOf(shape, "TopAbs_SOLID").length === 0) this.fail("it is empty");
    const brep = brepOf(this.job, shape);
    const [fault] = findFaults(brep);
    if (fault) this.fail(fault.message);
    const volume = volumeOf(brep);
    return volume >= least - SLACK * most && volume <= most + SLACK * most
      ? brep
      : this.fail("OpenCascade gets the wrong volume");
  }

  /** Beside a pole or a tangent the kernel may miss that solids meet at all, and the volume is then still within bounds. */
  private probe(a: Brep, b: Brep, result: Brep): void {
    const probes = [
      ...a.faces.flatMap((face) => probesBeside(face, b.box)),
      ...b.faces.flatMap((face) => probesBeside(face, a.box)),
    ];
    const isWrong = probes.some((point) => {
      const [inFirst, inSecond, inResult] = [a, b, result].map((model) => countHolders(model, point));
      const isKept = KEEPS[this.operation](inFirst > 0, inSecond > 0);
      return inResult !== Number(isKept) && ![a, b, result].some((model) => isInDoubt(model, point));
    });
    if (isWrong) this.fail("OpenCascade misses where these solids meet; move one of them a little");
  }

  private listOf(models: Brep[]): NCollection_List_TopoDS_Shape {
    const { job } = this;
    const solids = job.keep(new job.oc.NCollection_List_TopoDS_Shape());
    for (const model of models) {
      const shape = shapeOf(
        job,
        writeStep(model, () => {}),
        this.fail,
      );
      this.measured(shape, volumeOf(model), volumeOf(model));
      for (const solid of job.partsOf(shape, "TopAbs_SOLID")) job.keep(solids.Append(solid));
    }
    return solids;
  }

  of(a: Brep, b: Brep): Brep {
    const { job, operation } = this;
    const first = volumeOf(a);
    const second = volumeOf(b);
    const kinds = {
      union: job.oc.BRepAlgoAPI_Fuse,
      difference: job.oc.BRepAlgoAPI_Cut,
      intersection: job.oc.BRepAlgoAPI_Common,
    };
    const pairwise = operation === "fragments" ? undefined : new kinds[operation]();
    const algorithm = job.keep(pairwise ?? new job.oc.BRepAlgoAPI_BuilderAlgo());
    algorithm.SetArguments(this.listOf(pairwise ? [a] : [a, b]));
    pairwise?.SetTools(this.listOf([b]));
    algorithm.Build();
    if (algorithm.HasErrors()) this.fail("OpenCascade cannot intersect these solids");
    const ranges = { difference: [first - second, first], intersection: [0, Math.min(first, second)] };
    const [least, most] =
      operation === "union" || operation === "fragments"
        ? [Math.max(first, second), first + second]
        : ranges[operation];
    const shape = job.keep(algorithm.Shape());
    if (job.partsOf(shape, "TopAbs_SOLID").length === 0) this.probe(a, b, new Brep());
    const result = this.measured(shape, least, most);
    this.probe(a, b, result);
    if (!pairwise) return result;
    // Joining the faces that lie on one surface is only for looks, and may lose some.
    const simplified = job.ifPossible(() => {
      algorithm.SimplifyResult(true, true);
      return this.measured(job.keep(algorithm.Shape()), volumeOf(result), volumeOf(result));
    });
    return simplified ?? result;
  }
}

export async function combine(operation: Operation, a: Brep, b: Brep): Promise<Brep> {
  for (const model of [a, b]) {
    const [fault] = findFaults(model);
    demand(!fault, fault?.message);
    const isPlain = model.entities.every(({ bounds }) => bounds.every(({ orientation }) => orientation !== 0));
    demand(
      isPlain && model.volumes.length > 0,
      `the ${operation} needs solids with nothing of orientation 0 in them; grow cracks after it`,
    );
  }
  const box = boundsOf([...a.box, ...b.box]);
  const centre = mean(box);
  const unit = 2 ** Math.round(Math.log2(distance(...box) / 16));
  const [first, second] = [a, b].map((model) =>
    transformed(model, (point) => scale(subtract(point, centre), 1 / unit)),
  );
  const result = Job.run(await loadOpenCascade(), (job) => new Combination(job, operation).of(first, second));
  return transformed(result, (point) => add(scale(point, unit), centre));
}

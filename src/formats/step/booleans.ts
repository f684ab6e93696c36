// Set operations on solids. The kernel is given each as STEP, in a unit that suits its fixed tolerances.
import { DipusError, demand } from "../../base/errors.js";
import type { Brep } from "../../brep/brep.js";
import { findFaults } from "../../brep/checks.js";
import { transformed } from "../../brep/making/copies.js";
import { add, boundsOf, distance, mean, scale, subtract } from "../../geometry/vector.js";
import { Job, loadKernel } from "./kernel.js";
import { shapeOf } from "./reader.js";
import { brepOf } from "./shapes.js";
import { writeStep } from "./writer.js";

export type Operation = "union" | "difference" | "intersection" | "fragments";

export async function combine(operation: Operation, a: Brep, b: Brep): Promise<Brep> {
  for (const model of [a, b]) {
    const [fault] = findFaults(model);
    demand(!fault, fault?.message);
    const isPlain = model.entities.every(({ bounds }) => bounds.every(({ orientation }) => orientation !== 0));
    demand(
      isPlain && model.volumes.length > 0,
      `a ${operation} needs solids with nothing of orientation 0 in them; grow cracks after it`,
    );
  }
  const box = boundsOf([...a.box, ...b.box]);
  const [centre, unit] = [mean(box), 2 ** Math.round(Math.log2(distance(...box) / 16))];
  const texts = [a, b].map((model) =>
    writeStep(
      transformed(model, (point) => scale(subtract(point, centre), 1 / unit)),
      () => {},
    ),
  );
  const fail = (cause: string): never => {
    throw new DipusError("topology", `the ${operation} cannot be made: ${cause}`);
  };
  const result = Job.run(await loadKernel(), (job) => {
    const { oc } = job;
    const [first, second] = texts.map((text) => job.partsOf(shapeOf(job, text, fail), "TopAbs_SOLID"));
    const listOf = (solids: typeof first): InstanceType<typeof oc.NCollection_List_TopoDS_Shape> => {
      const shapes = job.keep(new oc.NCollection_List_TopoDS_Shape());
      for (const solid of solids) job.keep(shapes.Append(solid));
      return shapes;
    };
    const kinds = { union: oc.BRepAlgoAPI_Fuse, difference: oc.BRepAlgoAPI_Cut, intersection: oc.BRepAlgoAPI_Common };
    const pairwise = operation === "fragments" ? undefined : new kinds[operation]();
    const algorithm = job.keep(pairwise ?? new oc.BRepAlgoAPI_BuilderAlgo());
    algorithm.SetArguments(listOf(pairwise ? first : [...first, ...second]));
    pairwise?.SetTools(listOf(second));
    algorithm.Build();
    if (algorithm.HasErrors()) fail("OpenCascade cannot intersect these solids");
    if (pairwise) algorithm.SimplifyResult(true, true);
    const shape = job.keep(algorithm.Shape());
    return job.partsOf(shape, "TopAbs_SOLID").length > 0 ? brepOf(job, shape, () => {}) : fail("it is empty");
  });
  const placed = transformed(result, (point) => add(scale(point, unit), centre));
  const [fault] = findFaults(placed);
  return fault ? fail(fault.message) : placed;
}

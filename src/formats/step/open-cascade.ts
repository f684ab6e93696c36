// OpenCascade, which only parses STEP, and intersects and cuts solids. Nothing outside this folder knows of it.
import type { OpenCascadeInstance, TopAbs_ShapeEnum, TopoDS_Shape } from "replicad-opencascadejs";
import { DipusError } from "../../base/errors.js";
import { obtain } from "../../base/lookup.js";

export interface OpenCascade {
  oc: OpenCascadeInstance;
  /** What it has printed. */
  log: string[];
}

/** Filled by `loadKernel`. */
export const loadedOpenCascade: { loading?: Promise<OpenCascade>; ready?: OpenCascade } = {};

/** For work that cannot wait. */
export function loadedKernel(): OpenCascade {
  if (loadedOpenCascade.ready) return loadedOpenCascade.ready;
  throw new DipusError("usage", 'cutting a model needs "await loadMeshing()" from dipus/brep first');
}

/** One piece of work in the kernel, which has to be told when its objects are no longer needed. */
export class Job {
  readonly oc: OpenCascadeInstance;
  readonly log: string[];
  private readonly objects: { delete(): void }[] = [];

  private constructor({ oc, log }: OpenCascade) {
    this.oc = oc;
    this.log = log;
  }

  static run<T>(kernel: OpenCascade, work: (job: Job) => T): T {
    const job = new Job(kernel);
    kernel.log.length = 0;
    try {
      return work(job);
    } catch (error) {
      if (error instanceof DipusError) throw error;
      // After a trap its memory cannot be trusted, so the next job gets another.
      const isTrap = (error as Error).name === "RuntimeError";
      if (isTrap) [loadedOpenCascade.loading, loadedOpenCascade.ready, job.objects.length] = [undefined, undefined, 0];
      else if (error instanceof Error) throw error;
      const cause = isTrap
        ? (error as Error).message
        : kernel.oc
            .getExceptionMessage(error as never)
            .filter(Boolean)
            .join(": ");
      throw new DipusError("format", `OpenCascade gave up (${cause})`);
    } finally {
      for (const object of job.objects.reverse()) object.delete();
    }
  }

  /** Nothing if the kernel, or our reading of what it made, gives up. */
  ifPossible<T>(work: () => T): T | undefined {
    try {
      return work();
    } catch (error) {
      if (error instanceof Error && !(error instanceof DipusError)) throw error;
      return undefined;
    }
  }

  keep<T extends { delete(): void }>(object: T): T {
    this.objects.push(object);
    return object;
  }

  /** Each as often as it occurs, and with its orientation in the whole. */
  partsOf(whole: TopoDS_Shape, kind: TopAbs_ShapeEnum, notIn: TopAbs_ShapeEnum = "TopAbs_SHAPE"): TopoDS_Shape[] {
    const explorer = this.keep(new this.oc.TopExp_Explorer(whole, kind, notIn));
    const parts: TopoDS_Shape[] = [];
    for (; explorer.More(); explorer.Next()) parts.push(this.keep(explorer.Current()));
    return parts;
  }

  /** A function that calls `make` once for each shape, whichever way it is oriented. */
  onceEach<T>(make: (shape: TopoDS_Shape) => T): (shape: TopoDS_Shape) => T {
    const known = new Map<number, [TopoDS_Shape, T][]>();
    return (shape) => {
      const hash = this.oc.ReplicadShapeHasher.HashCode(shape, 2 ** 30);
      const bucket = obtain(known, hash, () => []);
      const found = bucket.find(([other]) => other.IsSame(shape));
      if (!found) bucket.push([shape, make(this.keep(shape.Oriented("TopAbs_FORWARD")))]);
      return (found ?? bucket.at(-1)!)[1];
    };
  }
}

// OpenCascade, which only parses CAD files, sews faces, and intersects and cuts solids. Nothing outside this folder knows of it.
import type {
  GProp_GProps,
  NCollection_List_TopoDS_Shape,
  OpenCascadeInstance,
  TopAbs_ShapeEnum,
  TopoDS_Shape,
} from "replicad-opencascadejs";
import { DipusError } from "../../base/errors.js";
import { obtain } from "../../base/lookup.js";

export interface OpenCascade {
  oc: OpenCascadeInstance;
  /** What it has printed. */
  log: string[];
  /** Makes a call that may take long, and throws a `limit` error if it has to end it. Only a host with threads can. */
  watchdog?: <T>(activity: string, call: () => T) => T;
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

  /** After a trap, or a call that was ended, the kernel's memory cannot be trusted. */
  private isBroken = false;

  private constructor(private readonly kernel: OpenCascade) {
    this.oc = kernel.oc;
    this.log = kernel.log;
  }

  static run<T>(kernel: OpenCascade, work: (job: Job) => T): T {
    const job = new Job(kernel);
    kernel.log.length = 0;
    try {
      return work(job);
    } catch (error) {
      if ((error as Error).name !== "RuntimeError") throw job.asOurs(error);
      job.isBroken = true;
      throw new DipusError("format", `OpenCascade gave up (${(error as Error).message})`);
    } finally {
      // The next job then gets another kernel.
      if (job.isBroken) loadedOpenCascade.loading = loadedOpenCascade.ready = undefined;
      else for (const object of job.objects.reverse()) object.delete();
    }
  }

  /** An exception of the kernel as an error of ours. A bug, or anything that broke the kernel, is thrown on. */
  private asOurs(error: unknown): DipusError {
    if (error instanceof DipusError && !this.isBroken) return error;
    if (error instanceof Error) throw error;
    const cause = this.oc.getExceptionMessage(error as never).filter(Boolean);
    return new DipusError("format", `OpenCascade gave up (${cause.join(": ")})`);
  }

  /** The error, if the kernel or our reading of what it made gives up. */
  attempt<T>(work: () => T): T | DipusError {
    try {
      return work();
    } catch (error) {
      return this.asOurs(error);
    }
  }

  ifPossible<T>(work: () => T): T | undefined {
    const result = this.attempt(work);
    return result instanceof DipusError ? undefined : result;
  }

  /** For a call that might never return. The activity is for messages, as in "sewing the faces". */
  watched<T>(activity: string, call: () => T): T {
    try {
      return this.kernel.watchdog ? this.kernel.watchdog(activity, call) : call();
    } catch (error) {
      this.isBroken ||= error instanceof DipusError && error.code === "limit";
      throw error;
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

  listOf(shapes: readonly TopoDS_Shape[]): NCollection_List_TopoDS_Shape {
    const list = this.keep(new this.oc.NCollection_List_TopoDS_Shape());
    for (const shape of shapes) this.keep(list.Append(shape));
    return list;
  }

  /** The shapes in a list of the kernel's, which is left as it is. */
  itemsOf(given: NCollection_List_TopoDS_Shape): TopoDS_Shape[] {
    const list = this.keep(new this.oc.NCollection_List_TopoDS_Shape(this.keep(given)));
    const items: TopoDS_Shape[] = [];
    for (; !list.IsEmpty(); list.RemoveFirst()) {
      const first = this.keep(list.First());
      items.push(this.keep(first.Oriented(first.Orientation())));
    }
    return items;
  }

  compoundOf(shapes: readonly TopoDS_Shape[]): TopoDS_Shape {
    const compound = this.keep(new this.oc.TopoDS_Compound());
    const builder = this.keep(new this.oc.TopoDS_Builder());
    builder.MakeCompound(compound);
    for (const shape of shapes) builder.Add(compound, shape);
    return compound;
  }

  private massBy(integrate: (measures: GProp_GProps) => unknown): number {
    const measures = this.keep(new this.oc.GProp_GProps());
    integrate(measures);
    return measures.Mass();
  }

  /** By Gauss's rule: of a fixed order, or raised until the result changes by less than the precision. */
  volumeOf(solid: TopoDS_Shape, precision?: number): number {
    const { BRepGProp } = this.oc;
    return this.massBy((measures) =>
      precision
        ? BRepGProp.VolumeProperties(solid, measures, precision, false, false)
        : BRepGProp.VolumeProperties(solid, measures, false, false, false),
    );
  }

  /** By Gauss and Kronrod's rule, between the knots. It is the slowest and the surest. */
  volumeBySpans(solid: TopoDS_Shape, precision: number): number {
    return this.massBy((measures) =>
      this.oc.BRepGProp.VolumePropertiesGK(solid, measures, precision, false, true, false, false, false),
    );
  }

  /** As `volumeOf`. */
  areaOf(faces: TopoDS_Shape, precision?: number): number {
    const { BRepGProp } = this.oc;
    return this.massBy((measures) =>
      precision
        ? BRepGProp.SurfaceProperties(faces, measures, precision, false)
        : BRepGProp.SurfaceProperties(faces, measures, false, false),
    );
  }

  /** The diagonal of a box around it, which may be larger than need be. */
  sizeOf(shape: TopoDS_Shape): number {
    const box = this.keep(new this.oc.Bnd_Box());
    this.oc.BRepBndLib.Add(shape, box, false);
    return Math.sqrt(box.SquareExtent());
  }

  /** A function that says whether it is given a shape for the first time. */
  firstMeetings(): (shape: TopoDS_Shape) => boolean {
    const tally = this.onceEach(() => ({ count: 0 }));
    return (shape) => ++tally(shape).count === 1;
  }

  /** A function that says whether it is given one of some shapes. */
  memberOf(shapes: readonly TopoDS_Shape[]): (shape: TopoDS_Shape) => boolean {
    if (shapes.length === 0) return () => false;
    const entryOf = this.onceEach(() => ({ isMember: false }));
    for (const shape of shapes) entryOf(shape).isMember = true;
    return (shape) => entryOf(shape).isMember;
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

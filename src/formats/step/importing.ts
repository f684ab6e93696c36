// The way from a shape that the kernel has read, in any format, to a B-rep.
import type { TopoDS_Shape } from "replicad-opencascadejs";
import { DipusError } from "../../base/errors.js";
import { grouped } from "../../base/words.js";
import type { Brep } from "../../brep/brep.js";
import type { GeoEntity } from "../../brep/entity.js";
import { MAX_STEP_BYTES } from "../limits.js";
import type { Body, Candidate, Conversion } from "./assembly.js";
import { SortedBodies, type SortingOptions } from "./bodies.js";
import type { StepRecord } from "./exchange-file.js";
import { Job, type OpenCascade } from "./open-cascade.js";
import type { Origin, Reporter } from "./reporter.js";
import { Review } from "./review.js";
import { convert } from "./shapes.js";

const UNKNOWN: Origin = { title: "a face" };

export interface ImportOptions extends SortingOptions {
  /** Each with the kernel's faces that it stands for. */
  replaced: (Body & { faces: TopoDS_Shape[] })[];
  /** Faces of the whole, each with its name in the file. */
  origins: [TopoDS_Shape, Origin][];
  /** That of a face which was read without the kernel. */
  originOfRecord?: (record: StepRecord) => Origin;
}

export interface Imported extends Conversion {
  /** The faces that one of the whole has become. */
  facesOf(face: TopoDS_Shape): GeoEntity[];
  review: Review;
}

export function importShape(job: Job, whole: TopoDS_Shape, options: ImportOptions, reporter: Reporter): Imported {
  const { factor, tolerance } = options;
  const bodies = new SortedBodies(job, whole, options, reporter);
  const count = job.partsOf(whole, "TopAbs_FACE").length;
  const read = (): { conversion: Conversion; originOf: (candidate: Candidate) => Origin } => {
    const originsOf = job.onceEach((): Origin[] => []);
    for (const [face, origin] of options.origins) for (const heir of bodies.heirsOf(face)) originsOf(heir).push(origin);
    const conversion = convert(job, bodies, {
      factor,
      tolerance,
      mindsAreas: true,
      others: options.replaced,
      onFace: (number) =>
        reporter.progress(`converting face ${grouped(number)} of ${grouped(Math.max(number, count))}`),
      onCheck: () => reporter.progress("checking the faces"),
    });
    return {
      conversion,
      originOf: ({ shape, record }) => (record ? options.originOfRecord!(record) : (originsOf(shape!)[0] ?? UNKNOWN)),
    };
  };
  let { conversion, originOf } = read();
  const slivers = conversion.leftOut.flatMap(({ candidate }) =>
    candidate.shape && bodies.isSliver(candidate.shape) ? candidate : [],
  );
  if (slivers.length > 0) {
    for (const sliver of slivers)
      reporter.warnAt(originOf(sliver), "is narrower than the tolerance, and is closed over");
    bodies.closeOver(slivers.map(({ shape }) => shape!));
    ({ conversion, originOf } = read());
  }
  for (const { candidate, isWall } of conversion.leftOut)
    reporter[isWall ? "damageAt" : "warnAt"](originOf(candidate), `is left out: ${candidate.fault}`);
  const entitiesOf = job.onceEach((): GeoEntity[] => []);
  for (const [face, candidate] of conversion.faces) {
    if (originOf(candidate) !== UNKNOWN) face.origin = originOf(candidate).title.replace(/^face (?=#)/, "");
    if (candidate.shape) entitiesOf(candidate.shape).push(face);
  }
  const review = new Review(job, conversion, factor, originOf, reporter);
  return { ...conversion, review, facesOf: (face) => bodies.heirsOf(face).flatMap(entitiesOf) };
}

/** The model, unless it is empty. It tells the user where it may not be right. Some solids may have been `confirmed` in another way. */
export function reviewed({ brep, review }: Imported, confirmed: readonly GeoEntity[] = []): Brep {
  if (brep.volumes.length === 0) throw new DipusError("format", "there is no solid and no face");
  review.report(new Set(confirmed));
  return brep;
}

/** Runs a reader, and puts the file's name before any error that does not start with it. */
export function readingFile(kernel: OpenCascade, bytes: Uint8Array, file: string, read: (job: Job) => Brep): Brep {
  try {
    if (bytes.length > MAX_STEP_BYTES) throw new DipusError("limit", "a CAD file may have 128 MiB at most");
    return Job.run(kernel, read);
  } catch (error) {
    if (!(error instanceof DipusError) || error.message.startsWith(`${file}:`)) throw error;
    throw new DipusError(error.code === "limit" ? "limit" : "format", `${file}: error: ${error.message}`);
  }
}

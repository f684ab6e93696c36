// The way from a shape that the kernel has read, in any format, to a B-rep.
import type { TopoDS_Shape } from "replicad-opencascadejs";
import { DipusError } from "../../base/errors.js";
import { grouped } from "../../base/words.js";
import type { Brep } from "../../brep/brep.js";
import type { GeoEntity } from "../../brep/entity.js";
import { MAX_STEP_BYTES } from "../limits.js";
import { SortedBodies, type SortingOptions } from "./bodies.js";
import { Job, type OpenCascade } from "./open-cascade.js";
import type { Origin, Reporter } from "./reporter.js";
import { Review } from "./review.js";
import { type Conversion, convert } from "./shapes.js";

export interface ImportOptions extends SortingOptions {
  /** Faces of the whole, each with a way to name it. It is asked only for a message. */
  origins(): [TopoDS_Shape, () => Origin][];
}

export interface Imported {
  brep: Brep;
  /** The faces that one of the whole has become. */
  facesOf(face: TopoDS_Shape): GeoEntity[];
}

export function importShape(job: Job, whole: TopoDS_Shape, options: ImportOptions, reporter: Reporter): Imported {
  const { factor, tolerance } = options;
  const bodies = new SortedBodies(job, whole, options, reporter);
  const originOf = (face: TopoDS_Shape): Origin => {
    const isHeir = ([own]: [TopoDS_Shape, unknown]): boolean => bodies.heirsOf(own).some((heir) => heir.IsSame(face));
    return options.origins().find(isHeir)?.[1]() ?? { title: "a face" };
  };
  const count = job.partsOf(whole, "TopAbs_FACE").length;
  const conversionOf = (): Conversion =>
    convert(job, bodies, {
      factor,
      tolerance,
      mindsAreas: true,
      onFace: (number) =>
        reporter.progress(`converting face ${grouped(number)} of ${grouped(Math.max(number, count))}`),
      onCheck: () => reporter.progress("checking the faces"),
    });
  let conversion = conversionOf();
  const slivers = conversion.leftOut.map(({ shape }) => shape).filter((face) => bodies.isSliver(face));
  if (slivers.length > 0) {
    for (const face of slivers)
      reporter.warnAt(() => originOf(face), "is narrower than the tolerance, and is closed over");
    bodies.closeOver(slivers);
    conversion = conversionOf();
  }
  for (const { shape, fault } of conversion.leftOut) reporter.warnAt(() => originOf(shape), `is left out: ${fault}`);
  if (conversion.brep.volumes.length === 0) throw new DipusError("format", "there is no solid and no face");
  new Review(job, conversion, factor, originOf, reporter).run();
  const entitiesOf = job.onceEach((): GeoEntity[] => []);
  for (const face of conversion.brep.faces) entitiesOf(conversion.shapes.get(face)!).push(face);
  return { brep: conversion.brep, facesOf: (face) => bodies.heirsOf(face).flatMap(entitiesOf) };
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

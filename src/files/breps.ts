// Bytes to a B-rep and back, and a B-rep to a map.
import { DipusError, type Warn } from "../base/errors.js";
import type { Brep } from "../brep/brep.js";
import { BrepCad } from "../brep/cad.js";
import type { TriangulationOptions } from "../brep/triangulation/to-mesh.js";
import { brepFormatOf } from "../formats/brep-names.js";
import { readBrepXml } from "../formats/brep-xml/reader.js";
import { writeBrepXml } from "../formats/brep-xml/writer.js";
import { FileSource } from "../formats/reading/source.js";
import { cutBrep } from "../formats/step/cutting.js";
import { loadOpenCascade } from "../formats/step/load-open-cascade.js";
import type { OpenCascade } from "../formats/step/open-cascade.js";
import { readStep } from "../formats/step/reader.js";
import { writeStep } from "../formats/step/writer.js";
import type { GMap } from "../gmap/gmap.js";
import { loadSolver } from "../meshing/sweeping/load-solver.js";
import { inFile, warnOf } from "./meshes.js";

const TOOLS = { textOf: writeBrepXml, cut: cutBrep };

function isStep(name: string): boolean {
  const format = brepFormatOf(name);
  if (format) return format === "step";
  throw new DipusError("format", `${name}: error: a B-rep's name must end in .xml, .step or .stp`);
}

/**
 * STEP needs the kernel.
 * @internal
 */
export function decodeBrep(bytes: Uint8Array, name: string, warn?: Warn, kernel?: OpenCascade): Brep {
  return isStep(name) ? readStep(kernel!, bytes, name, warnOf(name, warn)) : readBrepXml(new FileSource(bytes, name));
}

/** Reads XML or STEP. The extension of `name` says which. Only STEP loads OpenCascade. */
export async function readBrep(bytes: Uint8Array, name: string, { warn }: { warn?: Warn } = {}): Promise<Brep> {
  return decodeBrep(bytes, name, warn, isStep(name) ? await loadOpenCascade() : undefined);
}

export function writeBrep(brep: Brep, name: string, { warn }: { warn?: Warn } = {}): Uint8Array {
  return new TextEncoder().encode(
    isStep(name) ? inFile(name, () => writeStep(brep, warnOf(name, warn))) : writeBrepXml(brep),
  );
}

/** @internal */
export function cadOf(brep: Brep, options?: TriangulationOptions, warn?: Warn): BrepCad {
  return new BrepCad(brep, TOOLS, options, warn);
}

/** Loads what rules need to cut a model and to mesh it with hexahedra. */
export async function loadMeshing(): Promise<void> {
  await Promise.all([loadOpenCascade(), loadSolver()]);
}

/** The model that a map is of, such as the pieces that `decompose` leaves. */
export function modelOf(map: GMap): Brep | undefined {
  return map.cad instanceof BrepCad ? map.cad.brep : undefined;
}

/** The triangles around a model, classified on it. */
export function triangulate(brep: Brep, options: TriangulationOptions & { warn?: Warn } = {}): GMap {
  return cadOf(brep, options, options.warn).toMap();
}

/** Ties a map to a model as `classify on model` does, and makes it the map's `model` for later runs. */
export function classify(map: GMap, brep: Brep, { warn = () => {} }: { warn?: Warn } = {}): void {
  cadOf(brep).classify(map, warn);
}

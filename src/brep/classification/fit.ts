// Whether a mesh can be of a model at all. The usual cause when it cannot is that their lengths are in different units.
import { DipusError } from "../../base/errors.js";
import { type Unit, unitOf, UNITS } from "../../base/units.js";
import { grouped, pointText, rounded } from "../../base/words.js";
import { boundsOf, distance, mean, scale, type Vec } from "../../geometry/vector.js";
import { cells } from "../../gmap/cells.js";
import { FACE, type GMap } from "../../gmap/gmap.js";
import type { Brep } from "../brep.js";
import { nearestFaceOf } from "../volume.js";

/** A coarse mesh may be so many times smaller or larger than its model. The nearest two units, cm and in, differ by more. */
const GREATEST_RATIO = 2;
/** The share of their size by which two boxes may differ, and be the same. It is also how far a part's mesh may be off the model. */
const SLACK = 0.15;
/** The points of the mesh's boundary that are looked at. */
const SAMPLES = 32;

/** How a model was read. `unit` is that of its lengths if it is STEP, which can be read in another. */
export interface ModelSource {
  file: string;
  unit?: Unit;
}

function figure(value: number): string {
  const short = Number(value.toPrecision(3));
  return short >= 1000 && short < 1e15 ? grouped(short) : rounded(short);
}

function advice(ratio: number, unit: Unit | undefined): string {
  const meant = unitOf(ratio * UNITS[unit ?? "mm"].millimetres, SLACK);
  if (!meant) return "no unit explains that";
  const { name } = UNITS[meant];
  if (unit) return `if the mesh is in ${name}, give --unit ${meant}`;
  return `if the model is in millimetres, the mesh is in ${name}, so convert the model from STEP with --unit ${meant}`;
}

/** Throws unless the mesh has about the model's size and place, or lies on a part of it. */
export function demandFit(map: GMap, brep: Brep, { file, unit }: ModelSource): void {
  const skin = [...cells(map, FACE)].filter((dart) => map.alpha(3, dart) === dart);
  const points = skin.flatMap((dart) => [map.point(dart), map.point(map.alpha(0, dart))]);
  if (points.length === 0) return;
  const [own, theirs] = [boundsOf(points), brep.box];
  const [size, modelSize] = [own, theirs].map((box) => distance(...box));
  const ratio = modelSize / size;
  const isOfSize = Math.max(ratio, 1 / ratio) <= GREATEST_RATIO;
  const refuse = (cause: string): never => {
    throw new DipusError("rules", `${file}: error: the model does not fit the mesh: ${cause}`);
  };
  if (isOfSize) {
    if (distance(mean(own), mean(theirs)) <= Math.max(size, modelSize) / 2) return;
    refuse(`its centre is at ${pointText(mean(theirs))}, and the mesh's is at ${pointText(mean(own))}`);
  }
  const isScaled = own.every((corner, k) => distance(scale(corner, ratio), theirs[k]) <= SLACK * modelSize);
  const nearest = nearestFaceOf(brep);
  const isOn = (point: Vec): boolean => distance(nearest(point).point, point) <= SLACK * size;
  const samples = points.filter((_, k) => k % Math.ceil(points.length / SAMPLES) === 0);
  if (!isScaled && ratio > 1 && samples.every(isOn)) return;
  const times = ratio > 1 ? `${figure(ratio)} times as large` : `${figure(1 / ratio)} times smaller`;
  refuse(`it is ${times}, ${figure(modelSize)} across against ${figure(size)}; ${advice(ratio, unit)}`);
}

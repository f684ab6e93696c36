// Orbits and sewing as the library offers them: cells go by name, and arguments are checked.
import { DipusError } from "../base/errors.js";
import { cells as listCells } from "../gmap/cells.js";
import { COMPONENT, DART, EDGE, FACE, type GMap, REMOVED, VERTEX, VOLUME } from "../gmap/gmap.js";
import * as orbits from "../gmap/orbits.js";
import * as sewing from "../gmap/sewing.js";

const NAMED = { dart: DART, vertex: VERTEX, edge: EDGE, face: FACE, volume: VOLUME, component: COMPONENT };

/** A kind of cell, or an orbit's generators. Each is a label or a word: `[0, 2, [1, 0, 1]]` is ⟨α0, α2, α1α0α1⟩. */
export type OrbitType =
  "dart" | "vertex" | "edge" | "face" | "volume" | "component" | readonly (number | readonly number[])[];

function checkedLabel(label: number): number {
  if ([0, 1, 2, 3].includes(label)) return label;
  throw new DipusError("usage", `a label is 0, 1, 2 or 3, not ${label}`);
}

export function checkedDart(map: GMap, dart: number): number {
  if (Number.isInteger(dart) && dart >= 0 && dart < map.size && (map.flags[dart] & REMOVED) === 0) return dart;
  throw new DipusError("usage", `the map has no dart ${dart}`);
}

function checkedOrbit(type: OrbitType): orbits.Orbit {
  if (typeof type !== "string") return orbits.orbitFrom(type.map((word) => [word].flat().map(checkedLabel)));
  if (Object.hasOwn(NAMED, type)) return NAMED[type];
  throw new DipusError("usage", `there is no kind of cell named ${type}`);
}

/** The darts of one orbit, breadth first from `dart`. */
export function orbit(map: GMap, dart: number, type: OrbitType): Int32Array {
  return orbits.orbitOf(map, checkedDart(map, dart), checkedOrbit(type));
}

/** The lowest dart of each orbit of a type. */
export function cells(map: GMap, type: OrbitType): Int32Array {
  return listCells(map, checkedOrbit(type));
}

/** Joins two free darts, and all that must go with them. Attributes merge by their rules, positions by their mean. */
export function sew(map: GMap, label: number, a: number, b: number): void {
  sewing.sew(map, checkedLabel(label), checkedDart(map, a), checkedDart(map, b));
}

/** Frees a link at a dart and at all that must go with it. Attributes split by their rules. */
export function unsew(map: GMap, label: number, dart: number): void {
  sewing.unsew(map, checkedLabel(label), checkedDart(map, dart));
}

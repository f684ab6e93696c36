import { withArticle } from "../../base/words.js";
import { COMPONENT, DART, EDGE, FACE, labelsOf, VERTEX, VOLUME } from "../../gmap/gmap.js";
import { labelBits, type Orbit, orbitFrom } from "../../gmap/orbits.js";
import { CHORD, isOrbit, SHEET } from "../../gmap/sheets.js";
import type { Type } from "../model.js";
import type { CellsWord, TypeSyntax } from "../syntax.js";
import type { MixUp } from "../wording.js";

export const CELLS: Readonly<Record<CellsWord, Orbit>> = {
  darts: DART,
  vertices: VERTEX,
  edges: EDGE,
  faces: FACE,
  volumes: VOLUME,
  components: COMPONENT,
  sheets: SHEET,
  chords: CHORD,
};

const ONE_CELL = new Map<Orbit, string>([
  [DART, "a dart"],
  [VERTEX, "a vertex"],
  [EDGE, "an edge"],
  [FACE, "a face"],
  [VOLUME, "a volume"],
  [COMPONENT, "a component"],
  [SHEET, "a sheet"],
  [CHORD, "a chord"],
]);

export const DART_TYPE: Type = { orbit: DART };
export const SHEET_TYPE: Type = { orbit: SHEET };

export function typeFrom(syntax: TypeSyntax): Type {
  if (syntax === "sheet" || syntax === "chord") return { orbit: CELLS[`${syntax}s`] };
  return typeof syntax === "string" ? syntax : { orbit: orbitFrom(syntax) };
}

/** "an int", "a face", "an orbit <0,1>" */
export function describe(type: Type): string {
  if (typeof type === "string") return withArticle(type);
  const { orbit } = type;
  const generators = typeof orbit === "number" ? labelsOf(orbit) : orbit.map((word) => word.join(""));
  return ONE_CELL.get(orbit) ?? `an orbit <${generators.join()}>`;
}

export function isNamedCell(type: Type): boolean {
  return typeof type === "object" && ONE_CELL.has(type.orbit);
}

/** Where an orbit was given for a cell, or a cell for an orbit: the first such pair among the types. */
export function mixUpOf(found: readonly Type[], wanted: readonly Type[]): MixUp | undefined {
  const orbitsOf = (types: readonly Type[]): number[] =>
    types.flatMap((type) => (typeof type === "object" && typeof type.orbit === "number" ? type.orbit : []));
  const pairs = orbitsOf(found).flatMap((from) => orbitsOf(wanted).map((to) => [from, to]));
  const pair = pairs.find(([from, to]) => from !== DART && ONE_CELL.has(from) !== ONE_CELL.has(to));
  if (!pair) return undefined;
  const [from, to] = pair;
  const cell = ONE_CELL.has(from) ? from : to;
  return {
    cell: typeName({ orbit: cell }),
    cellLabels: labelsOf(cell),
    orbitLabels: labelsOf(from + to - cell),
    wantsCell: cell === to,
  };
}

/** "int", "face", "orbit <0,1>" */
export function typeName(type: Type): string {
  return describe(type).replace(/^an? /, "");
}

/** Whether a value can stand where another type is wanted: an int for a real, a mesh for a shape, or a cell for one that holds it. */
export function fits(found: Type, wanted: Type): boolean {
  if (found === "unknown" || wanted === "unknown") return true;
  if (typeof found === "string" || typeof wanted === "string")
    return found === wanted || (found === "int" && wanted === "real") || (found === "mesh" && wanted === "shape");
  if (typeof wanted.orbit === "number") return (labelBits(found.orbit) & ~wanted.orbit) === 0;
  const crossed = isOrbit(wanted.orbit, SHEET) ? EDGE : isOrbit(wanted.orbit, CHORD) ? FACE : undefined;
  return isOrbit(found.orbit, wanted.orbit) || (crossed !== undefined && fits(found, { orbit: crossed }));
}

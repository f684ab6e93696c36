import { withArticle } from "../../base/words.js";
import { COMPONENT, DART, EDGE, FACE, labelsOf, VERTEX, VOLUME } from "../../gmap/gmap.js";
import { labelBits, type Orbit, orbitFrom } from "../../gmap/orbits.js";
import { CHORD, isOrbit, SHEET } from "../../gmap/sheets.js";
import type { Type } from "../model.js";
import type { CellsWord, TypeSyntax } from "../syntax.js";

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

/** "int", "face", "orbit <0,1>" */
export function typeName(type: Type): string {
  return describe(type).replace(/^an? /, "");
}

/** Whether a value can stand where another type is wanted: an int for a real, or a cell for one that holds it. */
export function fits(found: Type, wanted: Type): boolean {
  if (found === "unknown" || wanted === "unknown") return true;
  if (typeof found === "string" || typeof wanted === "string")
    return found === wanted || (found === "int" && wanted === "real");
  if (typeof wanted.orbit === "number") return (labelBits(found.orbit) & ~wanted.orbit) === 0;
  const crossed = isOrbit(wanted.orbit, SHEET) ? EDGE : isOrbit(wanted.orbit, CHORD) ? FACE : undefined;
  return isOrbit(found.orbit, wanted.orbit) || (crossed !== undefined && fits(found, { orbit: crossed }));
}

// The built-in functions for sheets, groups, arrays, entities and quality. `r.queries` answers them.
import { range } from "../../base/lists.js";
import { cellOrbit } from "../../gmap/gmap.js";
import { CHORD } from "../../gmap/sheets.js";
import { MEASURES } from "../../mesh/quality/verdict.js";
import { orbitCode, type Template, type Type } from "../model.js";
import { type Overload, overload } from "./overloads.js";
import { SHEET_TYPE } from "./types.js";

function ofSheet(result: Type, code: (sheet: string[]) => string, oriented = false): Overload[] {
  return [overload([SHEET_TYPE], result, ([sheet]) => code(sheet), { oriented })];
}

function ofCells(
  dimensions: number[],
  result: Type,
  code: (cell: string[], dimension: number) => string,
  oriented = false,
): Overload[] {
  return dimensions.map((dimension) =>
    overload([{ orbit: cellOrbit(dimension) }], result, ([cell]) => code(cell, dimension), { oriented }),
  );
}

function ofBaseComplex(dimensions: number[], result: Type, query: string): Overload[] {
  return dimensions.map((dimension) =>
    overload([{ orbit: cellOrbit(dimension) }], result, ([cell]) => `+r.queries.${query}(${cell}, ${dimension})`, {
      isGlobal: true,
    }),
  );
}

function membership(sign: string): Overload[] {
  const code: Template = ([cell, name], [type]) => `${sign}r.queries.inGroup(${cell}, ${orbitCode(type)}, ${name})`;
  return [overload(["cell", "string"], "bool", code)];
}

export const [SHEET_INTERVALS] = ofSheet("int", (sheet) => `r.queries.intervals(${sheet})`);

export const MESHING_BUILTINS: [string, Overload[]][] = [
  ["thickness", ofSheet("real", (sheet) => `r.queries.thickness(${sheet})`)],
  ["sheetNumber", [overload([SHEET_TYPE], "int", ([sheet]) => `r.queries.sheetNumber(${sheet})`, { isGlobal: true })]],
  [
    "chordNumber",
    [overload([{ orbit: CHORD }], "int", ([chord]) => `r.queries.chordNumber(${chord})`, { isGlobal: true })],
  ],
  ["alongBoundary", ofSheet("bool", (sheet) => `+r.queries.kind(${sheet}).boundary`)],
  ["selfIntersecting", ofSheet("bool", (sheet) => `+r.queries.kind(${sheet}).selfIntersecting`)],
  ["selfTouching", ofSheet("bool", (sheet) => `+r.queries.kind(${sheet}).selfTouching`)],
  ["collapsible", ofSheet("bool", (sheet) => `+r.queries.forecast(${sheet}).possible`, true)],
  ["collapsedQuality", ofSheet("real", (sheet) => `r.queries.forecast(${sheet}).quality`, true)],
  ["collapsedGap", ofSheet("real", (sheet) => `r.queries.forecast(${sheet}).gap`, true)],
  ["valence", ofCells([0, 1], "int", (cell, dimension) => `r.queries.valence(${cell}, ${cellOrbit(dimension)})`)],
  ["singular", ofCells([0, 1], "bool", (cell, dimension) => `+r.queries.isSingular(${cell}, ${cellOrbit(dimension)})`)],
  ["separatrix", ofBaseComplex([1, 2], "bool", "isSeparatrix")],
  ["blockNumber", ofBaseComplex([2, 3], "int", "blockNumber")],
  ["inGroup", membership("+")],
  ["in", membership("+")],
  ["not in", membership("+!")],
  ["groups", ofCells([0, 1, 2, 3], "string", (cell, dimension) => `r.queries.groupNames(${cell}, ${dimension})`)],
  ["patchType", ofCells([2], "string", (face) => `r.queries.patchType(${face})`)],
  [
    "array",
    [0, 2, 3].map((dimension) =>
      overload(
        [{ orbit: cellOrbit(dimension) }, "string"],
        "real",
        ([cell, name]) => `r.queries.arrayValue(${cell}, ${dimension}, ${name})[0]`,
      ),
    ),
  ],
  ["entity", ofCells([0, 1, 2, 3], "string", (cell, dimension) => `r.queries.entityName(${cell}, ${dimension})`)],
  ["entityGap", ofCells([1, 2], "real", (cell, dimension) => `r.queries.entityGap(r.measurer, ${cell}, ${dimension})`)],
  [
    "entityDimension",
    ofCells([0, 1, 2, 3], "int", (cell, dimension) => `r.queries.entityDimension(${cell}, ${dimension})`),
  ],
  [
    "number",
    range(4).map((dimension) =>
      overload([{ orbit: cellOrbit(dimension) }], "int", ([cell]) => `r.numbers.of(${cell}, ${dimension})`, {
        isGlobal: true,
        numbers: dimension,
      }),
    ),
  ],
  ["contractible", ofCells([1], "bool", (edge) => `+r.linkCondition.holds(${edge})`)],
  ["pinched", ofCells([0], "bool", (vertex) => `+r.queries.isPinched(${vertex})`)],
  [
    "standard",
    ofCells([2, 3], "bool", (cell, dimension) => `+r.queries.qualities.isStandard(${cell}, ${dimension})`, true),
  ],
  ...MEASURES.map((name, measure): [string, Overload[]] => [
    name,
    ofCells([2, 3], "real", (cell, dimension) => `r.queries.qualities.of(${cell}, ${dimension}, ${measure})[0]`, true),
  ]),
];

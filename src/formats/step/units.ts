// The units of length in a STEP file, and its tolerance.
import { type Unit, UNITS } from "../../base/units.js";
import { type ExchangeFile, isOf, type StepRecord } from "./exchange-file.js";

/** The powers of ten of SI's prefixes. */
const PREFIXES: Partial<Record<string, number>> = { KILO: 3, DECI: -1, CENTI: -2, MILLI: -3, MICRO: -6, NANO: -9 };

/** What a converted unit is as much as. */
function measureIn(file: ExchangeFile, unit: StepRecord): StepRecord | undefined {
  return file.partsOf(unit).find(({ types }) => types.some((type) => type.endsWith("MEASURE_WITH_UNIT")));
}

/** In millimetres. A converted unit is a multiple of another, which is followed so many `steps` at most. */
function lengthOf(file: ExchangeFile, unit: StepRecord | undefined, steps = 4): number | undefined {
  if (!unit || steps === 0) return undefined;
  const si = /SI_UNIT\s*\([^.]*(?:\.(\w+)\.\s*,\s*)?\.METRE\./i.exec(file.codeOf(unit));
  if (si) return 10 ** (3 + (si[1] ? (PREFIXES[si[1].toUpperCase()] ?? NaN) : 0)) || undefined;
  const measure = measureIn(file, unit);
  return measure && measured(file, measure, steps - 1);
}

function measured(file: ExchangeFile, measure: StepRecord, steps?: number): number | undefined {
  return file.realsOf(measure)[0] * (lengthOf(file, file.partsOf(measure)[0], steps) ?? NaN) || undefined;
}

/** The units that the file's shapes are given in, each once, in millimetres. The parts of an assembly may differ. */
export function unitsIn(file: ExchangeFile): number[] {
  const units = file.ofType("GLOBAL_UNIT_ASSIGNED_CONTEXT").flatMap((context) => file.partsOf(context));
  const lengths = units.flatMap((unit) => (isOf(unit, "LENGTH_UNIT") && lengthOf(file, unit)) || []);
  return [...new Set(lengths.map((length) => Number(length.toPrecision(10))))];
}

/** What the numbers of a shape are multiplied by, to give millimetres and radians. */
export interface Scales {
  length: number;
  angle: number;
}

/** Those of a representation's items. Nothing if its unit of length cannot be read. */
export function scalesOf(file: ExchangeFile, representation: StepRecord): Scales | undefined {
  const units = file.partsOf(file.partsOf(representation).at(-1)!);
  const [length, angle] = ["LENGTH_UNIT", "PLANE_ANGLE_UNIT"].map((type) => units.find((unit) => isOf(unit, type)));
  const millimetres = length ? lengthOf(file, length) : 1;
  const measure = angle && measureIn(file, angle);
  return millimetres ? { length: millimetres, angle: measure ? file.realsOf(measure)[0] : 1 } : undefined;
}

/** The greatest distance within which the file takes two points for one, in millimetres. It is 0 if it gives none. */
export function toleranceIn(file: ExchangeFile): number {
  return file
    .ofType("UNCERTAINTY_MEASURE_WITH_UNIT")
    .reduce((most, measure) => Math.max(most, measured(file, measure) ?? 0), 0);
}

/** The record of a unit. `add` writes another record, and returns its name. */
export function unitRecord(unit: Unit, add: (record: string) => string): string {
  const { millimetres } = UNITS[unit];
  const si = (prefix: string): string => `(LENGTH_UNIT() NAMED_UNIT(*) SI_UNIT(${prefix},.METRE.))`;
  const power = Math.round(Math.log10(millimetres)) - 3;
  const prefix = Object.keys(PREFIXES).find((own) => PREFIXES[own] === power);
  if (unit !== "in" && unit !== "ft") return si(prefix ? `.${prefix}.` : "$");
  const measure = add(`LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(${millimetres}),${add(si(".MILLI."))})`);
  const dimensions = add("DIMENSIONAL_EXPONENTS(1.,0.,0.,0.,0.,0.,0.)");
  return `(CONVERSION_BASED_UNIT('${unit === "in" ? "INCH" : "FOOT"}',${measure}) LENGTH_UNIT() NAMED_UNIT(${dimensions}))`;
}

import { typeName } from "../language/check/types.js";
import type { Callable } from "../language/model.js";
import { libraryNames } from "../language/modules.js";
import { defaultProgram } from "../language/run/run.js";
import { about } from "../language/source.js";
import { loadRules } from "./files.js";
import { type OutputOptions, print, table, warn } from "./output.js";

interface Entry {
  name: string;
  parameters: { name: string; type: string; default?: string }[];
}

function entry({ name, parameters }: Callable): Entry {
  return {
    name,
    parameters: parameters.map(({ variable, initialText }) => ({
      name: variable.name,
      type: typeName(variable.type),
      default: initialText,
    })),
  };
}

function parameterText({ parameters }: Entry): string {
  return parameters
    .map(({ name, type, default: initial }) => `${name}: ${type}${initial ? ` = ${initial}` : ""}`)
    .join(", ");
}

function listLibrary(options: OutputOptions): void {
  const units = libraryNames().map((name) => ({ name, unit: loadRules(name).unit }));
  const library = units.map(({ name, unit }) => ({
    name,
    about: about(unit.source),
    programs: unit.programs.map(entry),
  }));
  const rows = units.flatMap(({ name, unit }): [string, string][] => {
    const main = defaultProgram(unit);
    const others = unit.programs.filter((program) => program !== main).map((program) => `--program ${program.name}`);
    const details = [main?.parameters.length ? parameterText(entry(main)) : "", others.join(", ")].filter(Boolean);
    return [[name, about(unit.source)], ...details.map((detail): [string, string] => ["", `  ${detail}`])];
  });
  print(options, { library }, table(rows));
}

export function list(name: string | undefined, options: OutputOptions): void {
  if (name === undefined) return listLibrary(options);
  const { unit } = loadRules(name, warn);
  const [programs, rules, sheetRules] = [unit.programs, unit.rules, unit.sheetRules].map((list) => list.map(entry));
  const patterns = unit.patternSets.map(({ set }) => set.options.name);
  const proofs = unit.proofs.map((proof) => proof.name);
  print(options, { about: about(unit.source), programs, rules, sheetRules, patterns, proofs }, [
    ...programs.map((program) => `program ${program.name}(${parameterText(program)})`),
    ...rules.map((rule) => `rule ${rule.name}(${parameterText(rule)})`),
    ...sheetRules.map((rule) => `sheet rule ${rule.name}(${parameterText(rule)})`),
    ...patterns.map((set) => `patterns ${set}`),
    ...proofs.map((proof) => `verify ${proof}`),
  ]);
}

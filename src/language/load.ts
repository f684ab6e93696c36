// From the text of a rule file to a unit that can be run.
import { checkModule } from "./check/declarations.js";
import { type Diagnostic, Problems, RuleError } from "./diagnostics.js";
import type { Unit } from "./model.js";
import { loadModule } from "./modules.js";
import type { FileHost, Source } from "./source.js";

/** Parses and checks. Throws a `RuleError` with every mistake found. */
export function loadUnit(source: Source, files?: FileHost): { unit: Unit; warnings: Diagnostic[] } {
  const problems = new Problems();
  const module = loadModule(source, files, problems);
  const unit = module && checkModule(module, files, problems);
  if (!unit || problems.errors > 0) throw new RuleError(problems.sorted());
  return { unit, warnings: problems.sorted() };
}

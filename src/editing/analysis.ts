// All that an editor asks of a rule file, found once. A line with a syntax error is left out, and the rest still has meanings.
import { checkModule } from "../language/check/declarations.js";
import type { Meaning } from "../language/check/scope.js";
import { type Diagnostic, originOf, Problems } from "../language/diagnostics.js";
import type { Unit } from "../language/model.js";
import { loadModule, type Module } from "../language/modules.js";
import type { FileHost, Source } from "../language/source.js";
import type { Declaration } from "../language/syntax.js";
import { holds } from "./tree.js";

/** A diagnostic, as a range of the file that is being edited. */
export interface Marker {
  start: number;
  end: number;
  severity: Diagnostic["severity"];
  tag: string;
  message: string;
}

export interface Analysis {
  source: Source;
  markers: Marker[];
  module?: Module;
  /** Only if there is no error. */
  unit?: Unit;
  /** By where the name starts. */
  meanings: Map<number, Meaning>;
}

/** A diagnostic of another file is put on the first import. */
function markerOf(diagnostic: Diagnostic, source: Source): Marker {
  const { severity, tag, file, line, column } = diagnostic;
  const { span, hint } = originOf(diagnostic);
  const message = hint ? `${diagnostic.message}\n${hint}` : diagnostic.message;
  if (file === source.name) return { start: span.start, end: span.end, severity, tag, message };
  const found = /^import.*/im.exec(source.text);
  const [start, end] = found ? [found.index, found.index + found[0].length] : [0, 0];
  return { start, end, severity, tag, message: `${file}:${line}:${column}: ${message}` };
}

export function analyse(source: Source, host?: FileHost): Analysis {
  const problems = new Problems();
  const meanings = new Map<number, Meaning>();
  const module = loadModule(source, host, problems, true);
  // What is left out would give errors that are only echoes.
  const later = problems.errors > 0 ? new Problems() : problems;
  const unit =
    module &&
    checkModule(
      module,
      host,
      later,
      ({ span }, meaning) => span.source === source && meanings.set(span.start, meaning),
    );
  const own = problems.sorted().filter(({ file, severity }) => file === source.name || severity === "error");
  const markers = own.map((diagnostic) => markerOf(diagnostic, source));
  return { source, markers, module, unit: problems.errors > 0 ? undefined : unit, meanings };
}

export function declarationAt({ module }: Analysis, offset: number): Declaration | undefined {
  return module?.declarations.find(({ span }) => holds(span, offset));
}

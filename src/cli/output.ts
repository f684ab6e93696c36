// Results go to standard output; warnings and progress to standard error.
import type { DipusError, Warn } from "../base/errors.js";

export interface OutputOptions {
  json?: boolean;
}

export function warn(message: string): void {
  console.error(message);
}

/** Keeps warnings for `--json`, and passes them on as they come. */
export function keepWarnings(passOn: Warn = warn): [string[], Warn] {
  const warnings: string[] = [];
  const say: Warn = (message) => {
    warnings.push(message);
    passOn(message);
  };
  return [warnings, say];
}

/** An error that has a place starts with it; the others get a plain heading. */
export function errorText({ message }: DipusError): string {
  return /: (error|warning): /.test(message) ? message : `error: ${message}`;
}

/** Prints `result` as JSON, or else the lines for people. */
export function print({ json }: OutputOptions, result: unknown, lines: string[]): void {
  const text = json ? JSON.stringify(result, null, 2) : lines.join("\n");
  if (text !== "") process.stdout.write(`${text}\n`);
}

/** Rows of a name and its value, with the values lined up. */
export function table(rows: [string, string][], indent = ""): string[] {
  const width = Math.max(...rows.map(([name]) => name.length));
  return rows.map(([name, value]) => `${indent}${name.padEnd(width)}  ${value}`.trimEnd());
}

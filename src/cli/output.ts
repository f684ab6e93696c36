// Results go to standard output; warnings and progress to standard error.
import type { DipusError, Warn } from "../base/errors.js";
import { cellsText, counted, grouped, pointText, quoted, rounded } from "../base/words.js";
import type { BrepSummary } from "../brep/summary.js";
import { distance } from "../geometry/vector.js";
import type { Inspection } from "../gmap/inspection.js";
import type { Summary } from "../gmap/summary.js";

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

function inspectionRows({
  dimension,
  sheets,
  sheetKinds,
  chords,
  singular,
  quality,
}: Summary & Inspection): [string, string | undefined][] {
  const spaced = (name: string, gap: string): string => name.replace(/[A-Z]/, (letter) => gap + letter.toLowerCase());
  const kinds = Object.entries(sheetKinds ?? {}).flatMap(([kind, count]) =>
    count > 0 ? `${grouped(count)} ${spaced(kind, "-")}` : [],
  );
  const figure = (value: number): number => Number(value.toPrecision(3));
  return [
    ["sheets", sheetKinds && `${grouped(sheets!)} (${kinds.join(", ")})`],
    ["chords", chords === undefined ? undefined : grouped(chords)],
    [
      dimension === 2 ? "singular vertices" : "singular edges",
      singular && `${grouped(singular.inner)} inside, ${grouped(singular.boundary)} on the boundary`,
    ],
    ...Object.entries(quality ?? {}).map(([name, { min, mean, max }]): [string, string] => [
      spaced(name, " ").replace("jacobian", "Jacobian"),
      `${figure(min)} to ${figure(max)}, mean ${figure(mean)}`,
    ]),
  ];
}

export function summaryRows(summary: Summary & Inspection): [string, string][] {
  const { dimension, cells, bounds, area, volume, inverted } = summary;
  const types = cells ? cellsText(cells) : "some open or folded";
  const highest = `${grouped(dimension === 2 ? summary.faces : summary.volumes)}${types && ` (${types})`}`;
  const rows: [string, string | false | undefined][] = [
    ["dimension", `${dimension}${summary.orientable ? "" : ", not orientable"}`],
    ["vertices", grouped(summary.vertices)],
    ["edges", grouped(summary.edges)],
    ["faces", dimension === 2 ? highest : grouped(summary.faces)],
    ["volumes", dimension === 3 && highest],
    ["components", grouped(summary.components)],
    ["boundary", counted(summary.boundary, dimension === 2 ? "edge" : "face")],
    ["bounds", bounds?.map(pointText).join(" to ")],
    ["area", area !== undefined && rounded(area)],
    ["volume", volume !== undefined && rounded(volume)],
    ["inverted", !!inverted && counted(inverted, "volume")],
    ...Object.entries(summary.groups ?? {}).map(([name, count]): [string, string] => [
      `group ${quoted(name)}`,
      counted(count, "cell"),
    ]),
    ...inspectionRows(summary),
  ];
  return rows.filter((row): row is [string, string] => !!row[1]);
}

export function brepRows({
  watertight,
  tolerance,
  groups = {},
  bounds,
  area,
  volume,
  ...counts
}: BrepSummary): [string, string][] {
  const rows: [string, string | false | undefined][] = [
    ...Object.entries(counts).map(([name, count]): [string, string] => [name, grouped(count)]),
    ["watertight", watertight ? "yes" : "no"],
    ["tolerance", rounded(tolerance)],
    [
      "bounds",
      bounds
        ?.map((corner) => pointText(corner.map((x) => (Math.abs(x) < 1e-7 * distance(...bounds) ? 0 : x))))
        .join(" to "),
    ],
    ["area", area !== undefined && rounded(area)],
    ["volume", volume !== undefined && rounded(volume)],
    ...Object.entries(groups).map(([name, count]): [string, string] => [
      `group ${quoted(name)}`,
      counted(count, "member"),
    ]),
  ];
  return rows.filter((row): row is [string, string] => !!row[1]);
}

/** One line on a terminal that says what long work is doing. It appears only once a second has passed. */
export class Progress {
  private shownAt = 0;

  constructor(private readonly wanted: boolean) {}

  show(activity: string): void {
    const now = process.uptime();
    if (!this.wanted || now < 1 || now - this.shownAt < 0.05 || !process.stderr.isTTY) return;
    this.shownAt = now;
    const line = `${now.toFixed(0)} s  ${activity}`;
    process.stderr.write(`\r\x1b[K${line.slice(0, (process.stderr.columns || 80) - 1)}`);
  }

  /** Clears the line when `work` ends, in whatever way. */
  during<T>(work: () => T): T {
    try {
      return work();
    } finally {
      this.clear();
    }
  }

  clear(): void {
    if (this.shownAt > 0) process.stderr.write("\r\x1b[K");
    this.shownAt = 0;
  }
}

// What `info` and `run` tell people of a mesh or a B-rep, as rows of a name and its value.
import { cellsText, counted, grouped, pointText, quoted, rounded } from "../base/words.js";
import type { BrepSummary } from "../brep/summary.js";
import type { WireframeSummary } from "../files/wireframes.js";
import { distance, type Vec } from "../geometry/vector.js";
import type { Inspection } from "../gmap/measuring/inspection.js";
import type { Summary } from "../gmap/measuring/summary.js";

/** A coordinate that is below the seventh digit of the box's size is noise, and is shown as 0. */
function boundsText(corners: readonly number[][]): string {
  const noise = 1e-7 * distance(corners[0] as Vec, corners[1] as Vec);
  return corners.map((corner) => pointText(corner.map((x) => (Math.abs(x) < noise ? 0 : x)))).join(" to ");
}

function inspectionRows({
  dimension,
  sheets,
  sheetKinds,
  chords,
  singular,
  blocks,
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
    ["blocks", blocks === undefined ? undefined : grouped(blocks)],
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
    ["bounds", bounds && boundsText(bounds)],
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

function memberRows(groups: Record<string, number>): [string, string][] {
  return Object.entries(groups).map(([name, count]) => [`group ${quoted(name)}`, counted(count, "member")]);
}

export function wireframeRows({ nodes, elements, bounds, groups = {} }: WireframeSummary): [string, string][] {
  const types = Object.entries(elements).map(([type, count]) => `${grouped(count)} ${type}`);
  return [
    ["dimension", "1"],
    ["nodes", grouped(nodes)],
    ["elements", types.join(", ")],
    ...(bounds ? [["bounds", boundsText(bounds)] as [string, string]] : []),
    ...memberRows(groups),
  ];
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
    ["bounds", bounds && boundsText(bounds)],
    ["area", area !== undefined && rounded(area)],
    ["volume", volume !== undefined && rounded(volume)],
    ...memberRows(groups),
  ];
  return rows.filter((row): row is [string, string] => !!row[1]);
}

// Medit's format: version 2 as text, and version 3 in binary, whose files may pass 2 GiB.
import { range } from "../../base/lists.js";
import { listed, quoted } from "../../base/words.js";
import { type IndexedMesh, memberCount } from "../../mesh/indexed-mesh.js";
import { dimensionOf, polygonType } from "../../mesh/reference-cells.js";
import { numberedName } from "../names.js";
import { groupsOf, numberGroups, oneGroupEach } from "../writing/membership.js";
import type { Target } from "../writing/target.js";
import { Writer } from "../writing/writer.js";
import { CODES, WRITTEN_SECTIONS } from "./sections.js";

/** By dimension, the reference of each cell. */
function referencesOf(mesh: IndexedMesh, { warn }: Target): Int32Array[] {
  const numbers = numberGroups(mesh.groups, -Infinity);
  const named = [...numbers].filter(([{ name, dimension }, number]) => name !== numberedName(dimension, number));
  const legend = named.map(([{ name }, number]) => `${quoted(name)} is ${number}`);
  if (legend.length > 0) warn(`the format has numbers for groups, and no names: ${listed(legend, "and")}`);
  return range(mesh.dimension + 1).map((dimension) => {
    const groups = groupsOf(mesh, dimension);
    return oneGroupEach(groups, memberCount(mesh, dimension), warn).map((k) => (k < 0 ? 0 : numbers.get(groups[k])!));
  });
}

export function writeMedit(mesh: IndexedMesh, target: Target): Uint8Array[] {
  const writer = new Writer(target.encoding === "binary");
  const references = referencesOf(mesh, target);
  let written = 8;
  /** `value` is the section's count, or the dimension, and `bytes` what follows it in binary. */
  const begin = (keyword: string, code: number, value: number, bytes: number): void => {
    if (writer.binary) {
      writer.put("Int32", code);
      writer.put("Int64", (written += 16 + bytes));
    } else writer.text(code === CODES.dimension ? `${keyword} ` : `${keyword}\n`);
    writer.row("Int32", [value]);
  };
  if (writer.binary) writer.putAll("Int32", [1, 3]);
  else writer.line("MeshVersionFormatted 2");
  begin("Dimension", CODES.dimension, 3, 0);
  begin("Vertices", CODES.vertices, references[0].length, 28 * references[0].length);
  references[0].forEach((reference, point) => {
    writer.putAll("Float64", mesh.points, 3 * point, 3 * point + 3);
    writer.row("Int32", [reference]);
  });
  for (const { keyword, code, type, nodes: size } of WRITTEN_SECTIONS) {
    const dimension = type === undefined ? 1 : dimensionOf(type);
    if (dimension > mesh.dimension) continue;
    const { offsets, nodes } = dimension === mesh.dimension ? mesh : mesh.lower[dimension];
    const typeOf = (row: number): number =>
      dimension === 3 ? mesh.types[row] : polygonType(offsets[row + 1] - offsets[row]);
    const rows = references[dimension].map((_, row) => row).filter((row) => dimension === 1 || typeOf(row) === type);
    if (rows.length > 0) begin(keyword, code, rows.length, 4 * (size + 1) * rows.length);
    for (const row of rows) {
      writer.putAll("Int32", nodes, offsets[row], offsets[row + 1], 1);
      writer.row("Int32", references[dimension], row, row + 1);
    }
  }
  if (writer.binary) writer.putAll("Int32", [CODES.end, 0, 0]);
  else writer.line("End");
  return writer.finish();
}

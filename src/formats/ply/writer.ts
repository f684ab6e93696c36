import { grouped } from "../../base/words.js";
import { type DataArray, type IndexedMesh, memberCount } from "../../mesh/indexed-mesh.js";
import { fitInt32, type NumberType } from "../binary.js";
import { MAX_COLUMNS } from "../limits.js";
import { fitEach, Names, oneWord } from "../names.js";
import { checkMasks, groupsOf, maskOf } from "../writing/membership.js";
import type { Target } from "../writing/target.js";
import { Writer } from "../writing/writer.js";
import { componentNames, isColour, TYPE_NAMES } from "./properties.js";

interface Column {
  name: string;
  type: NumberType;
  at(row: number): number;
}

function columnsOf({ name: whole, width, integer, values }: DataArray): Column[] {
  return componentNames(whole, width).map((name, c) => {
    const isByte = isColour(name) && values.every((x) => x >= 0 && x <= 255) && (integer || values.some((x) => x > 1));
    const at = (row: number): number => (isByte ? Math.round(values[row]) : values[width * row + c]);
    return { name, type: isByte ? "UInt8" : integer && fitInt32(values) ? "Int32" : "Float64", at };
  });
}

export function writePly(mesh: IndexedMesh, target: Target): Uint8Array[] {
  const { points, offsets, nodes } = mesh;
  const writer = new Writer(target.encoding === "binary");
  checkMasks(mesh, target);
  const typeName = (type: NumberType): string => [...TYPE_NAMES].find(([, known]) => known === type)![0];
  const declare = (dimension: number, arrays: DataArray[], own: string[]): Column[] => {
    const masks = groupsOf(mesh, dimension).map((group): Column => {
      const mask = maskOf(group.members, memberCount(mesh, dimension));
      return { name: group.name, type: "UInt8", at: (row) => mask[row] };
    });
    const names = new Names();
    for (const name of own) names.unique(name);
    const columns = [...arrays.flatMap(columnsOf), ...masks];
    if (own.length + columns.length > MAX_COLUMNS)
      target.fail(`the format has a property for each group and array, and may have ${grouped(MAX_COLUMNS)} at most`);
    const fitted = fitEach(columns, oneWord, target.warn, names);
    columns.forEach(({ type }, k) => writer.line(`property ${typeName(type)} ${fitted[k]}`));
    return columns;
  };
  const endRow = (columns: Column[], row: number): void => {
    for (const { type, at } of columns) writer.put(type, at(row));
    writer.endRow();
  };

  writer.line(`ply\nformat ${writer.binary ? "binary_little_endian" : "ascii"} 1.0\ncomment Written by Dipus`);
  writer.line(`element vertex ${points.length / 3}\nproperty double x\nproperty double y\nproperty double z`);
  const onPoints = declare(0, mesh.pointData, ["x", "y", "z"]);
  const sizeType = mesh.types.every((_, face) => offsets[face + 1] - offsets[face] < 256) ? "UInt8" : "Int32";
  writer.line(`element face ${mesh.types.length}\nproperty list ${typeName(sizeType)} int vertex_indices`);
  const onFaces = declare(2, mesh.cellData, ["vertex_indices"]);
  writer.line("end_header");
  for (let point = 0; point < points.length / 3; point++) {
    writer.putAll("Float64", points, 3 * point, 3 * point + 3);
    endRow(onPoints, point);
  }
  for (let face = 0; face < mesh.types.length; face++) {
    writer.put(sizeType, offsets[face + 1] - offsets[face]);
    writer.putAll("Int32", nodes, offsets[face], offsets[face + 1]);
    endRow(onFaces, face);
  }
  return writer.finish();
}

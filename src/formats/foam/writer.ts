// The polyMesh of an OpenFOAM case. The .foam file that names the case is empty.
import { counted } from "../../base/words.js";
import { type GroupLabel, type IndexedMesh, shownGroups } from "../../mesh/indexed-mesh.js";
import type { NumberType } from "../binary.js";
import { fitNames, Names, shortened } from "../names.js";
import { groupsOf } from "../writing/membership.js";
import type { Target } from "../writing/target.js";
import { Writer } from "../writing/writer.js";
import { layOut } from "./patches.js";
import { MESH_FOLDER } from "./reader.js";

interface Zone extends Pick<GroupLabel, "name" | "settings"> {
  members: Int32Array;
  flips?: Uint8Array;
}

function fit(name: string): string {
  return shortened(name.replace(/[^\w.-]/g, "_").replace(/^(?![a-z_])/i, "_"));
}

function isWord(name: string): boolean {
  return /^[a-z_][^\s"'/;{}()]*(\([^\s"'/;{}()]*\))?$/i.test(name);
}

function writeSettings(writer: Writer, { settings = [] }: Pick<GroupLabel, "settings">): void {
  for (const [key, text] of settings) writer.line(`    ${key} ${text}${text.startsWith("{") ? "" : ";"}`);
}

function writeList(writer: Writer, type: NumberType, values: ArrayLike<number>, width = 1): void {
  writer.line(`${values.length / width}`);
  if (writer.binary && values.length === 0) return;
  writer.text(writer.binary ? "(" : "(\n");
  for (let at = 0; at < values.length; at += width) {
    if (width > 1 && !writer.binary) writer.text("(");
    writer.putAll(type, values, at, at + width);
    if (!writer.binary) writer.line(width > 1 ? ")" : "");
  }
  writer.line(")");
}

export function writeFoam(mesh: IndexedMesh, target: Target): Uint8Array[] {
  if (mesh.cohesive) {
    const cells = counted(mesh.cohesive.size, "cohesive cell");
    target.fail(`OpenFOAM needs a volume in every cell, and this mesh has ${cells}; write .inp, .msh or .vtu instead`);
  }
  const binary = target.encoding === "binary";
  const names = new Names();
  const shown = shownGroups(mesh);
  // The case's other files know its own patches and zones by their names, so those stay if OpenFOAM can read them.
  const own = new Set(
    shown.filter(({ patch, role, name }) => (patch || role === "zone") && isWord(name)).map(({ name }) => name),
  );
  const nameOf = fitNames(shown, (name) => (own.has(name) ? name : fit(name)), target.warn, names);
  const { order, inner, faces, pointsOf, patches, zones } = layOut(mesh, target, nameOf);
  const file = (object: string, kind: string, write: (writer: Writer) => void, note?: string): void => {
    const writer = new Writer(binary);
    const arch = binary ? '"LSB;label=32;scalar=64"' : undefined;
    const entries = { version: "2.0", format: binary ? "binary" : "ascii", class: kind, arch, note, object };
    const lines = Object.entries(entries).flatMap(([key, value]) => (value ? `    ${key} ${value};\n` : []));
    writer.line(`FoamFile\n{\n${lines.join("")}}\n`);
    write(writer);
    target.beside(MESH_FOLDER + object, writer.finish());
  };
  const namedList = <T extends { name: string }>(writer: Writer, items: T[], write: (item: T) => void): void => {
    writer.line(`${items.length}\n(`);
    for (const item of items) {
      writer.line(`${item.name ? nameOf(item.name) : names.unique("defaultFaces")}\n{`);
      write(item);
      writer.line("}");
    }
    writer.line(")");
  };

  file("points", "vectorField", (writer) => writeList(writer, "Float64", mesh.points, 3));
  file("faces", binary ? "faceCompactList" : "faceList", (writer) => {
    if (!binary) {
      writer.line(`${order.length}\n(`);
      for (const side of order) writer.line(`${pointsOf(side).length}(${pointsOf(side).join(" ")})`);
      return writer.line(")");
    }
    const offsets = new Int32Array(order.length + 1);
    order.forEach((side, k) => (offsets[k + 1] = offsets[k] + pointsOf(side).length));
    const nodes = new Int32Array(offsets[order.length]);
    order.forEach((side, k) => nodes.set(pointsOf(side), offsets[k]));
    for (const list of [offsets, nodes]) writeList(writer, "Int32", list);
  });
  const note = `"nPoints:${mesh.points.length / 3} nCells:${mesh.types.length} nFaces:${order.length} nInternalFaces:${inner}"`;
  const sides = {
    owner: order.map((side) => faces.cellOf(side)),
    neighbour: order.subarray(0, inner).map((side) => faces.cellOf(side + 1)),
  };
  for (const [object, cells] of Object.entries(sides))
    file(object, "labelList", (writer) => writeList(writer, "Int32", cells), note);
  let first = inner;
  file("boundary", "polyBoundaryMesh", (writer) =>
    namedList(writer, patches, (patch) => {
      writer.line(`    type ${patch.patch};\n    nFaces ${patch.sides.length};\n    startFace ${first};`);
      writeSettings(writer, patch);
      first += patch.sides.length;
    }),
  );

  // All three are always written, since those of an earlier mesh would not fit this one.
  const zonesOf = {
    point: groupsOf(mesh, 0),
    face: zones,
    cell: groupsOf(mesh, 3),
  };
  for (const [kind, items] of Object.entries<Zone[]>(zonesOf)) {
    file(`${kind}Zones`, "regIOobject", (writer) =>
      namedList(writer, items, ({ members, flips, settings }) => {
        writer.text(`    type ${kind}Zone;\n    ${kind}Labels List<label> `);
        writeList(writer, "Int32", members);
        if (flips) {
          writer.text("    ;\n    flipMap List<bool> ");
          writeList(writer, "UInt8", flips);
        }
        writer.line("    ;");
        writeSettings(writer, { settings });
      }),
    );
  }
  return [];
}

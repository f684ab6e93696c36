// The polyMesh of an OpenFOAM case, which is named by a .foam file in the case's folder.
import { IntList, RealList } from "../../base/lists.js";
import { toUtf8 } from "../../base/text.js";
import { grouped, quoted } from "../../base/words.js";
import { faceStream } from "../../mesh/indexed-mesh.js";
import { nodesOf, type PointLists } from "../../mesh/point-lists.js";
import { standardCellOf } from "../../mesh/recognition.js";
import { CellType } from "../../mesh/reference-cells.js";
import type { Heading } from "../reading/group-list.js";
import { type MeshBuilder, noSuchPoint } from "../reading/mesh-builder.js";
import { besides, type FileSource } from "../reading/source.js";
import { addCyclicPairs, type Patch } from "./cyclic.js";
import { type Dictionary, FoamFile } from "./file.js";

export const MESH_FOLDER = "constant/polyMesh/";

export function readFoam(source: FileSource, mesh: MeshBuilder): void {
  const pathOf = (name: string): string => besides(source.file, MESH_FOLDER + name);
  const optional = (name: string): FoamFile | undefined => {
    const bytes = source.other(pathOf(name)) ?? source.otherGzipped(`${pathOf(name)}.gz`);
    return bytes && source.watch(new FoamFile(toUtf8(bytes), pathOf(name), source));
  };
  const open = (name: string): FoamFile => optional(name) ?? source.fail(`there is no file ${pathOf(name)}`);

  for (const coordinate of open("points").list("scalar", "points", 3)) mesh.points.push(coordinate);
  const faces = readFaces(open("faces"), mesh.pointCount);
  const faceCount = faces.offsets.length - 1;
  const cellCount = addCells(mesh, faces, open("owner"), open("neighbour"));

  // For each face: its element, and that of the face turned over.
  const elementOf = new Int32Array(2 * faceCount);
  const faceElement = (face: number, isTurned = false): number => {
    const points = nodesOf(faces, face);
    return (elementOf[2 * face + Number(isTurned)] ||= mesh.addPolygon(isTurned ? points.toReversed() : points));
  };
  const patches = readPatches(source, open("boundary"), faceCount);
  for (const { heading, first, count } of patches) {
    mesh.groups.declare(heading, 2);
    const join = mesh.groups.open(heading);
    for (let face = first; face < first + count; face++) join(faceElement(face));
  }
  addCyclicPairs(mesh, patches, faces, faceElement);
  const start = patches.reduce((least, { first }) => Math.min(least, first), faceCount);
  mesh.metadata.patchFaces = {
    offsets: faces.offsets.slice(start).map((offset) => offset - faces.offsets[start]),
    nodes: faces.nodes.slice(faces.offsets[start]),
  };

  for (const [kind, count] of Object.entries({ cell: cellCount, face: faceCount, point: mesh.pointCount })) {
    const zones = optional(`${kind}Zones`);
    zones?.forEachNamed("zones", (name, entries, at) => {
      const labels = entries.get(`${kind}Labels`);
      const flips = entries.get("flipMap") as Float64Array | undefined;
      if (typeof labels !== "object" || !labels.every((label) => label >= 0 && label < count))
        return zones.fail(`the ${kind}s of zone ${quoted(name)} are not among the mesh's ${grouped(count)}`, at);
      if (flips && flips.length !== labels.length)
        zones.fail(
          `zone ${quoted(name)} has ${grouped(flips.length)} flags in its flipMap for ${grouped(labels.length)} faces`,
          at,
        );
      const heading: Heading = { name, role: "zone", ...settingsOf(entries) };
      mesh.groups.declare(heading, kind === "cell" ? 3 : kind === "face" ? 2 : 0, kind === "point");
      if (kind === "point") mesh.groups.addNodeSet(heading, labels);
      else
        mesh.groups.add(heading, kind === "face" ? labels.map((face, k) => faceElement(face, !!flips?.[k])) : labels);
    });
  }
  for (const name of ["cellLevel", "pointLevel"]) if (source.other(pathOf(name))) mesh.ignored.add(`file ${name}`);
}

/** All the entries but those that a writer works out. */
function settingsOf(entries: Dictionary): Pick<Heading, "settings"> {
  const settings = [...entries].filter(
    (entry): entry is [string, string] => typeof entry[1] === "string" && !/^(type|nFaces|startFace)$/.test(entry[0]),
  );
  return settings.length > 0 ? { settings } : {};
}

function readPatches(source: FileSource, boundary: FoamFile, faceCount: number): Patch[] {
  const patches: Patch[] = [];
  boundary.forEachNamed("patches", (name, entries, at) => {
    const [first, count] = ["startFace", "nFaces"].map((key) => Number(entries.get(key)));
    if (!(Number.isInteger(first) && Number.isInteger(count) && first >= 0 && count >= 0 && first + count <= faceCount))
      boundary.fail(`the faces of patch ${quoted(name)} are not among the mesh's ${grouped(faceCount)}`, at);
    source.unpack(4 * count, boundary, at);
    patches.push({
      heading: { name, patch: String(entries.get("type") ?? "patch"), ...settingsOf(entries) },
      first,
      count,
    });
  });
  return patches;
}

function readFaces(file: FoamFile, points: number): PointLists {
  const ends = new IntList();
  const nodes = new IntList();
  const scratch = new RealList();
  const add = (face: Float64Array): void => {
    if (face.length < 3) file.fail(`face ${ends.length - 1} has fewer than three points`);
    for (const node of face)
      nodes.push(
        node >= 0 && node < points ? node : file.fail(`in face ${ends.length - 1}, ${noSuchPoint(node, points, 0)}`),
      );
    ends.push(nodes.length);
  };
  ends.push(0);
  if (file.header.get("class") === "faceCompactList") {
    const offsets = file.list("label", "offsets");
    const all = file.list("label", "point labels");
    if (offsets.some((offset, k) => offset < (offsets[k - 1] ?? 0) || offset > all.length))
      file.fail("the offsets are out of order");
    for (let face = 1; face < offsets.length; face++) add(all.subarray(offsets[face - 1], offsets[face]));
  } else file.forEachItem("faces", () => add(file.list("label", "points of a face", 1, scratch)));
  return { offsets: ends.view(), nodes: nodes.view() };
}

/** Returns how many there are. Old releases give each face on the boundary the neighbour -1. */
function addCells(mesh: MeshBuilder, faces: PointLists, ownerFile: FoamFile, neighbourFile: FoamFile): number {
  const faceCount = faces.offsets.length - 1;
  const sides = [ownerFile, neighbourFile].map((file) => {
    const cells = file.list("label", "cells");
    if (file === ownerFile ? cells.length !== faceCount : cells.length > faceCount)
      file.fail(`this list has ${grouped(cells.length)} cells for ${grouped(faceCount)} faces`);
    const odd = cells.findIndex((cell) => cell >= faceCount || cell < (file === ownerFile ? 0 : -1));
    return odd < 0 ? cells : file.fail(`there is no cell ${cells[odd]}, which face ${odd} names`);
  });
  const count = sides.reduce((most, cells) => cells.reduce((a, cell) => Math.max(a, cell + 1), most), 0);
  // Each cell's faces are a chain through `next`, which has a place for each side of each face.
  const first = new Int32Array(count).fill(-1);
  const next = new Int32Array(2 * faceCount);
  for (let side = 2 * faceCount - 1; side >= 0; side--) {
    const cell = sides[side & 1][side >> 1];
    if (!(cell >= 0)) continue;
    next[side] = first[cell];
    first[cell] = side;
  }
  for (let cell = 0; cell < count; cell++) {
    const own = [];
    for (let side = first[cell]; side >= 0; side = next[side]) own.push(nodesOf(faces, side >> 1));
    const standard = standardCellOf(own);
    if (standard) mesh.add(standard.type, standard.nodes);
    else mesh.add(CellType.polyhedron, faceStream(own));
  }
  return count;
}

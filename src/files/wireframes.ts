// A wireframe is a model without faces and volumes. A map has no cells below faces, so it is carried beside an empty one.
import { groupedBy } from "../base/lookup.js";
import { counted, listed, some } from "../base/words.js";
import { linesOf, meshOfLines, setsIn } from "../formats/abaqus/wireframe.js";
import { extensionOf, extensionsKeeping, formatOf, writeIndexed } from "../formats/formats.js";
import type { Target } from "../formats/writing/target.js";
import { boundsOf, type Vec } from "../geometry/vector.js";
import { CellList } from "../mesh/cell-list.js";
import type { LooseElement, LooseParts, Metadata } from "../mesh/metadata.js";
import { warnOfNumbers } from "./losses.js";

export interface WireframeSummary {
  dimension: 1;
  /** The ends of the edges, which are the elements that join two nodes. */
  vertices: number;
  edges: number;
  faces: 0;
  volumes: 0;
  nodes: number;
  /** How many there are of each type. */
  elements: Record<string, number>;
  bounds?: [Vec, Vec];
  /** How many elements each set has, or else how many nodes. */
  groups?: Record<string, number>;
}

function countTypes(elements: readonly LooseElement[]): Record<string, number> {
  return Object.fromEntries(
    Array.from(
      groupedBy(elements, ({ type }) => [type]),
      ([type, own]) => [type, own.length],
    ),
  );
}

/** As in `5 elements of the type "B32"`. */
export function elementsText(elements: readonly LooseElement[]): string {
  return `${counted(elements.length, "element")} of ${some("type", Object.keys(countTypes(elements)))}`;
}

export function summarizeWireframe(wireframe: LooseParts): WireframeSummary {
  const { nodes, elements } = wireframe;
  const lines = linesOf(wireframe);
  const sets = [...setsIn(wireframe, "nset"), ...setsIn(wireframe, "elset")];
  return {
    dimension: 1,
    vertices: new Set(lines.flatMap(({ ends }) => ends)).size,
    edges: lines.length,
    faces: 0,
    volumes: 0,
    nodes: nodes.length,
    elements: countTypes(elements),
    ...(nodes.length > 0 && { bounds: boundsOf(nodes.map((node) => node.slice(1) as Vec)) }),
    ...(sets.length > 0 && { groups: Object.fromEntries(sets.map(([name, { size }]) => [name, size])) }),
  };
}

/** For a format other than Abaqus's. It warns of all that is lost. */
function writeLines(wireframe: LooseParts, name: string, target: Target): Uint8Array[] {
  const { warn, order } = target;
  const { keeps = [] } = formatOf(name);
  const lines = linesOf(wireframe);
  if (lines.length === 0) target.fail(`only .inp holds this mesh, since none of its elements joins two nodes`);
  const mesh = meshOfLines(wireframe, lines, order === 2);
  const written = new Set(lines.map(({ element }) => element));
  const lost = wireframe.elements.filter((element) => !written.has(element));
  if (lost.length > 0) warn(`only lines are written, so it lacks ${elementsText(lost)}`);
  warn(`the format has no place for ${some("element type", Object.keys(countTypes([...written])))}`);
  if (order === undefined && lines.some(({ middle }) => middle !== undefined))
    warn(
      `only the ends of the lines are written${keeps.includes("midNodes") ? "; --order 2 keeps their middle nodes" : ""}`,
    );
  const surfaces = wireframe.sets.flatMap(({ kind, name }) => (kind === "surface" || kind === "nodes" ? name : []));
  if (surfaces.length > 0) warn(`the format has no place for ${some("surface", surfaces)}`);
  const keepsNodes = keeps.includes("nodeNumbers") || mesh.pointNumbers!.every((own, k) => own === 0 || own === k + 1);
  warnOfNumbers(
    !keepsNodes,
    lines.some(({ element }, k) => element.number !== k + 1),
    warn,
  );
  warn("the file has lines alone, so other programs may read it but Dipus cannot");
  return writeIndexed(mesh, name, target);
}

export function writeWireframe(metadata: Metadata, name: string, target: Target): Uint8Array[] {
  const wireframe = metadata.wireframe!;
  const able = extensionsKeeping("wireframes");
  if (!able.some((extension) => name.toLowerCase().endsWith(extension)))
    target.fail(
      `the format needs faces or volumes, and this mesh has only ${elementsText(wireframe.elements)}; write ${listed(able, "or")}`,
    );
  if (extensionOf(name) !== ".inp") return writeLines(wireframe, name, target);
  if (target.order !== undefined)
    target.warn("--order changes only faces and volumes, so the elements keep their types");
  return writeIndexed({ ...new CellList(2).toMesh(new Float64Array(0)), metadata }, name, target);
}

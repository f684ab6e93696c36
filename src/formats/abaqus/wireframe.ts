// A model of beams, trusses, springs or network elements alone, as the lines that other formats have.
import { obtain } from "../../base/lookup.js";
import { between, type Vec } from "../../geometry/vector.js";
import { CellList } from "../../mesh/cell-list.js";
import type { Group, IndexedMesh } from "../../mesh/indexed-mesh.js";
import type { LooseElement, LooseParts } from "../../mesh/metadata.js";
import { MidNodes } from "../../mesh/second-order/mid-nodes.js";
import { elementType } from "./elements.js";

export interface Line {
  element: LooseElement;
  /** The numbers of its nodes. */
  ends: [number, number];
  middle?: number;
}

/** The elements that join two nodes. A network's entry or exit has a 0 for one end, and runs from or to its middle node. */
export function linesOf({ elements, nodes }: LooseParts): Line[] {
  const known = new Set(nodes.map(([number]) => number));
  return elements.flatMap((element): Line | [] => {
    const own = element.nodes.slice(0, elementType(element.type)?.nodes ?? 0).filter((node) => known.has(node));
    if (own.length === 0 || own[0] === own.at(-1)) return [];
    return { element, ends: [own[0], own.at(-1)!], middle: own.length === 3 ? own[1] : undefined };
  });
}

/** The numbers of the nodes or the elements in each set of a kind. */
export function setsIn({ sets }: LooseParts, kind: "nset" | "elset"): [string, Set<number>][] {
  return sets
    .filter((set) => set.kind === kind)
    .map(({ name, lines }) => [name, new Set(lines.flatMap(([part]) => Object.values(part) as number[]))]);
}

/**
 * A mesh without cells, whose edges are the lines. Sets become groups, and a line that is in none gets one named after its type.
 * If it `isCurved`, a line without a middle node gets one.
 */
export function meshOfLines(wireframe: LooseParts, lines: readonly Line[], isCurved: boolean): IndexedMesh {
  const used = new Set(lines.flatMap(({ ends, middle = 0 }) => (isCurved ? [...ends, middle] : ends)));
  const nodes = wireframe.nodes.filter(([number]) => used.has(number));
  const pointOf = new Map(nodes.map(([number], point) => [number, point]));
  const points = nodes.map((node) => node.slice(1) as Vec);
  const edges = Int32Array.from(lines.flatMap(({ ends }) => ends.map((end) => pointOf.get(end)!)));
  const midNodes = new MidNodes();
  (isCurved ? lines : []).forEach(({ middle = 0 }, row) => {
    const [a, b] = edges.subarray(2 * row);
    if (midNodes.placeOf([a, b]) >= 0) return;
    midNodes.add([a, b], 2, pointOf.get(middle) ?? points.push(between(points[a], points[b], 0.5)) - 1);
  });

  const rowOf = new Map(lines.map(({ element }, row) => [element.number, row]));
  const rows = new Map(
    setsIn(wireframe, "elset").map(([name, numbers]) => [name, [...numbers].flatMap((own) => rowOf.get(own) ?? [])]),
  );
  const inSets = new Set([...rows.values()].flat());
  lines.forEach(({ element }, row) => inSets.has(row) || obtain(rows, element.type, () => []).push(row));
  const groups: Group[] = [
    ...Array.from(rows, ([name, own]) => ({ name, dimension: 1, members: Int32Array.from(own) })),
    ...setsIn(wireframe, "nset").map(([name, numbers]) => {
      const members = Int32Array.from([...numbers].flatMap((own) => pointOf.get(own) ?? []));
      return { name, dimension: 0, nodeSet: true, members };
    }),
  ];
  const mesh = new CellList(2).toMesh(Float64Array.from(points.flat()));
  return {
    ...mesh,
    groups,
    lower: mesh.lower.with(1, { offsets: new Int32Array(lines.length + 1).map((_, k) => 2 * k), nodes: edges }),
    pointNumbers: Float64Array.from(points, (_, point) => nodes[point]?.[0] ?? 0),
    metadata: { lastNode: wireframe.nodes.reduce((most, [number]) => Math.max(most, number), 0) },
    ...(isCurved && { midNodes }),
  };
}

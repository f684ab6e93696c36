// Lowers the number of irregular vertices in paved faces before they are swept, since a sweep makes an irregular line of each.
import { range } from "../../base/lists.js";
import { obtain } from "../../base/lookup.js";
import { ontoPoint } from "../../geometry/entities/projections.js";
import type { EntitySpec, ModelFace } from "../../geometry/model-topology.js";
import { areaVector, type Vec, vecAt } from "../../geometry/vector.js";
import { cells, ringOf } from "../../gmap/cells.js";
import { entityAt } from "../../gmap/classification/classification.js";
import { classifyOn } from "../../gmap/classification/features.js";
import { FACE, type GMap } from "../../gmap/gmap.js";
import { fromIndexed } from "../../gmap/indexed/from-indexed.js";
import { CellList } from "../../mesh/cell-list.js";
import { scaledJacobian } from "../../mesh/quality/scaled-jacobian.js";
import { CellType } from "../../mesh/reference-cells.js";

export interface PavedFace {
  face: Pick<ModelFace, "project">;
  quads: number[][];
}

/** A face keeps its new quads if the worst is this good, or no worse than before. Paving itself asks for about that. */
const GOOD = 0.75;

function worstAmong(quads: readonly number[][], points: readonly Vec[]): number {
  return quads.reduce((least, quad) => {
    const corners = quad.map((node) => points[node]);
    const quality = scaledJacobian(CellType.quad, range(4), Float64Array.from(corners.flat()), 1, areaVector(corners));
    return Math.min(least, quality);
  }, 1);
}

/** The faces lie apart in the map. `held` has the points of each one's border, by their coordinates. */
function mapOf(
  paved: readonly PavedFace[],
  points: readonly Vec[],
  vertices: number,
): { map: GMap; held: Map<string, number>[] } {
  const list = new CellList(2);
  const originals: number[] = [];
  for (const { quads } of paved) {
    const numbers = new Map<number, number>();
    for (const quad of quads)
      list.add(
        CellType.quad,
        quad.map((node) => obtain(numbers, node, () => originals.push(node) - 1)),
      );
  }
  const mesh = list.toMesh(Float64Array.from(originals.flatMap((node) => points[node])));
  const map = fromIndexed(mesh, () => {});
  const owners = paved.flatMap(({ quads }, face) => quads.map(() => face));
  const surfaces = paved.map(({ face: { project } }, k): EntitySpec => ({ dimension: 2, name: String(k), project }));
  const held = paved.map(() => new Map<string, number>());
  // Each side of a quad has two darts, in the order of the mesh's nodes. Each vertex of a border has a curve of its own, which holds it still.
  classifyOn(map, (classify) =>
    mesh.nodes.forEach((node, k) => {
      const [face, point] = [owners[k >> 2], points[originals[node]]];
      if (k % 4 === 0) classify(2 * k, surfaces[face]);
      if (map.alpha(2, 2 * k) !== 2 * k) return;
      held[face].set(String(point), originals[node]);
      classify(2 * k, { dimension: 1, name: "border", project: ontoPoint(point) });
      if (originals[node] < vertices) classify(2 * k, { dimension: 0, name: "corner", project: ontoPoint(point) });
    }),
  );
  return { map, held };
}

/**
 * The quads of each face after `cleanUp` has rewritten them, or as they were if that spoils the worst. The borders stay as they
 * are. The first so many points must be the model's `vertices`. New ones are added.
 */
export function cleanedUp(
  paved: readonly PavedFace[],
  points: Vec[],
  vertices: number,
  cleanUp: (map: GMap) => void,
): number[][][] {
  if (paved.length === 0) return [];
  const { map, held } = mapOf(paved, points, vertices);
  cleanUp(map);
  const numbers = new Map<number, number>();
  const cleaned = paved.map((): number[][] => []);
  for (const dart of cells(map, FACE)) {
    const face = Number(entityAt(map, dart, 2).name);
    const numberOf = (slot: number): number => {
      const point = vecAt(map.position.values, slot);
      return obtain(numbers, slot, () => held[face].get(String(point)) ?? points.push(point) - 1);
    };
    cleaned[face].push(ringOf(map, dart).map(numberOf));
  }
  return paved.map(({ quads }, k) =>
    worstAmong(cleaned[k], points) >= Math.min(GOOD, worstAmong(quads, points)) ? cleaned[k] : quads,
  );
}

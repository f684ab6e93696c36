// Replaces a classified map by a paving of its surfaces.
import { DipusError, type Warn } from "../../base/errors.js";
import { pairKey } from "../../base/lookup.js";
import { some } from "../../base/words.js";
import { namesOf } from "../../geometry/entities/entity.js";
import type { EntitySpec, ModelTopology } from "../../geometry/model-topology.js";
import { cells } from "../../gmap/cells.js";
import { entityAt, modelBehind } from "../../gmap/classification/classification.js";
import { classifyOn } from "../../gmap/classification/features.js";
import { replaceBy } from "../../gmap/classification/replacing.js";
import { EDGE, type GMap } from "../../gmap/gmap.js";
import { fromIndexed } from "../../gmap/indexed/from-indexed.js";
import { CellList } from "../../mesh/cell-list.js";
import { CellType } from "../../mesh/reference-cells.js";
import type { SizeRules } from "../intervals/sizes.js";
import { flatTopology } from "../topology/flat-mesh.js";
import { pave, type Paving } from "./pave.js";

/** Two for each side. */
const DARTS_OF_A_QUAD = 8;

export interface RepavingRules extends SizeRules {
  /** The size for the curve that an edge of the map is on, or 0. The least counts. */
  edgeSize?: (edge: number) => number;
}

/** The quads as a map, classified on the topology's features. */
function toMap(
  { vertices, curves, faces }: ModelTopology,
  { points, chains, quads }: Paving,
  dartLimit: number,
  note: Warn,
): GMap {
  const list = new CellList(2);
  const surfaces: EntitySpec[] = [];
  const lines = new Map<number, EntitySpec>();
  faces.forEach(({ entity, isTurned }, face) => {
    for (const quad of quads[face]) {
      list.add(CellType.quad, isTurned ? quad.reverse() : quad);
      surfaces.push(entity);
    }
  });
  const keyOf = (a: number, b: number): number => pairKey(a, b, points.length);
  const coordinates = new Float64Array(3 * points.length);
  const isOnCurve = new Uint8Array(points.length);
  points.forEach((point, k) => coordinates.set(point, 3 * k));
  chains.forEach((chain, curve) => {
    chain.slice(1).forEach((point, k) => lines.set(keyOf(chain[k], point), curves[curve].entity));
    for (const point of chain) isOnCurve[point] = 1;
  });
  const mesh = list.toMesh(coordinates);
  const map = fromIndexed(mesh, note, dartLimit);
  // Each side of a quad has two darts, in the order of the mesh's nodes.
  classifyOn(map, (classify) =>
    mesh.nodes.forEach((point, k) => {
      const line = isOnCurve[point] && lines.get(keyOf(point, mesh.nodes[k % 4 === 3 ? k - 3 : k + 1]));
      if (k % 4 === 0) classify(2 * k, surfaces[k / 4]);
      if (line) classify(2 * k, line);
      if (vertices[point]?.entity.dimension === 0) classify(2 * k, vertices[point].entity);
    }),
  );
  return map;
}

/** The map must be classified and oriented. Returns the share of its new quads that the fallback made. */
export function repave(map: GMap, rules: RepavingRules, note: Warn): number {
  const cad = modelBehind(map);
  if (!cad && (map.dimension === 3 || map.orientation === "impossible"))
    throw new DipusError("rules", "pave needs a B-rep, or a surface with two sides that is made of flat pieces");
  const sizes = new Map<string, number>();
  for (const edge of rules.edgeSize ? cells(map, EDGE) : []) {
    const entity = entityAt(map, edge, 1);
    const size = entity.dimension === 1 ? rules.edgeSize!(edge) : 0;
    if (size > 0) for (const name of namesOf(entity)) sizes.set(name, Math.min(size, sizes.get(name) ?? size));
  }
  const replaceFrom = (topology: ModelTopology): number => {
    const paving = pave(topology, { ...rules, sizeOn: (curve) => sizes.get(topology.curves[curve].entity.name) ?? 0 });
    const paved = toMap(topology, paving, map.dartLimit, note);
    replaceBy(map, paved, note, new Map(topology.vertices.map(({ entity }) => [entity.name, entity.within?.name])));
    return (DARTS_OF_A_QUAD * paving.fallback) / map.dartCount;
  };
  try {
    return replaceFrom(cad?.topology() ?? flatTopology(map, rules.size));
  } catch (error) {
    const healed = error instanceof DipusError && error.code === "topology" ? cad?.healedTopology() : undefined;
    if (!healed) throw error;
    note(`a face is pinched, so the mesh leaves out what has next to no length: ${some("edge", healed.slivers)}`);
    return replaceFrom(healed.topology);
  }
}

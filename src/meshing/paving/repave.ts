// Replaces a classified map by a paving of its surfaces. The groups that cover whole entities carry over.
import { DipusError, type Warn } from "../../base/errors.js";
import { range } from "../../base/lists.js";
import { EMPTY, hasMember, intersection, membersIn } from "../../base/sets.js";
import { some } from "../../base/words.js";
import { type Entity, namesOf } from "../../geometry/entities/entity.js";
import type { Feature, Sketch } from "../../geometry/sketch.js";
import { attach } from "../../gmap/attach.js";
import type { AttributeSpec } from "../../gmap/attributes.js";
import { cells } from "../../gmap/cells.js";
import { tieTo } from "../../gmap/classification/features.js";
import { entityAt, tiesOf } from "../../gmap/classification/ties.js";
import { fromIndexed } from "../../gmap/from-indexed.js";
import { EDGE, type GMap, REMOVED } from "../../gmap/gmap.js";
import { GROUP_SETS, holderOf, NODE_SETS } from "../../gmap/groups.js";
import { CellList } from "../../mesh/cell-list.js";
import { CellType } from "../../mesh/reference-cells.js";
import { flatSketch } from "./flat.js";
import { pave, type Paving } from "./pave.js";
import type { SizeRules } from "./sizes.js";

export interface RepavingRules extends SizeRules {
  /** The size for the curve that an edge of the map is on, or 0. The least counts. */
  edgeSize?: (edge: number) => number;
}

/** The quads as a map, tied to the sketch's features. */
function toMap(
  { corners, curves, regions }: Sketch,
  { points, chains, quads }: Paving,
  dartLimit: number,
  note: Warn,
): GMap {
  const [list, surfaces, lines] = [new CellList(2), [] as Feature[], new Map<number, Feature>()];
  regions.forEach(({ feature, isTurned }, region) => {
    for (const quad of quads[region]) {
      list.add(CellType.quad, isTurned ? quad.reverse() : quad);
      surfaces.push(feature);
    }
  });
  const keyOf = (a: number, b: number): number => Math.min(a, b) * points.length + Math.max(a, b);
  const [coordinates, isOnCurve] = [new Float64Array(3 * points.length), new Uint8Array(points.length)];
  points.forEach((point, k) => coordinates.set(point, 3 * k));
  chains.forEach((chain, curve) => {
    chain.slice(1).forEach((point, k) => lines.set(keyOf(chain[k], point), curves[curve].feature));
    for (const point of chain) isOnCurve[point] = 1;
  });
  const mesh = list.toMesh(coordinates);
  const map = fromIndexed(mesh, note, dartLimit);
  // Each side of a quad has two darts, in the order of the mesh's nodes.
  tieTo(map, (tie) =>
    mesh.nodes.forEach((point, k) => {
      const line = isOnCurve[point] && lines.get(keyOf(point, mesh.nodes[k % 4 === 3 ? k - 3 : k + 1]));
      if (k % 4 === 0) tie(2 * k, surfaces[k / 4]);
      if (line) tie(2 * k, line);
      if (corners[point]?.feature.dimension === 0) tie(2 * k, corners[point].feature);
    }),
  );
  return map;
}

/** By the name of each entity: the groups that all of it is in. Also, the ids of the groups that have only part of one. */
function groupsByEntity(
  map: GMap,
  holder: AttributeSpec,
  dimensions: readonly number[],
): [Map<string, number>, Set<number>] {
  const [sets, ties, whole] = [map.attribute(holder.name)!, tiesOf(map), new Map<Entity, number>()];
  const darts = range(map.size).filter((dart) => (map.flags[dart] & REMOVED) === 0);
  const entityOf = (dart: number, dimension: number): Entity => map.model![ties[dimension].get(dart) as number];
  for (const dart of darts) {
    for (const dimension of dimensions) {
      const [entity, set] = [entityOf(dart, dimension), sets.get(dart) as number];
      if (entity.dimension === dimension) whole.set(entity, intersection(whole.get(entity) ?? set, set));
    }
  }
  const partial = new Set<number>();
  for (const dart of darts) {
    const entity = entityOf(dart, dimensions[0]);
    const [own, kept] = [sets.get(dart) as number, dimensions.includes(entity.dimension) ? whole.get(entity)! : EMPTY];
    if (own !== kept) for (const id of membersIn(own)) if (!hasMember(kept, id)) partial.add(id);
  }
  return [new Map([...whole].flatMap(([entity, set]) => namesOf(entity).map((name) => [name, set]))), partial];
}

function carryGroups(from: GMap, to: GMap, sketch: Sketch, note: Warn): void {
  const lost = from.groups.filter(({ dimension }) => dimension === 3).map(({ id }) => id);
  const wholes = new Map(sketch.corners.map(({ feature }) => [feature.name, feature.within?.name]));
  to.groups = from.groups.filter(({ dimension }) => dimension < 3);
  for (const holder of new Set(to.groups.map(holderOf))) {
    const dimensions = holder === NODE_SETS ? [0, 1, 2] : [GROUP_SETS.indexOf(holder)];
    const [[sets, partial], column] = [groupsByEntity(from, holder, dimensions), attach(to, holder)];
    lost.push(...partial);
    for (const cell of cells(to, holder.orbit)) {
      const { name, dimension } = entityAt(to, cell, dimensions[0]);
      const within = holder === NODE_SETS ? wholes.get(name) : undefined;
      if (dimensions.includes(dimension)) column.store(cell, [sets.get(name) ?? sets.get(within!) ?? EMPTY]);
    }
  }
  const names = from.groups.filter(({ id }) => lost.includes(id)).map(({ name }) => name);
  if (names.length > 0)
    note(`paving keeps groups only on whole surfaces, curves and points, so there is less of ${some("group", names)}`);
}

/** The map must be classified and oriented. Returns the share of its new quads that the fallback made. */
export function repave(map: GMap, rules: RepavingRules, note: Warn): number {
  const isOnModel = map.cad && map.model!.some(({ project: { recipe } }) => recipe?.kind === "entities");
  if (!isOnModel && (map.dimension === 3 || map.orientation === "impossible"))
    throw new DipusError("rules", "pave needs a B-rep, or a surface with two sides that is made of flat pieces");
  const sketch = isOnModel ? map.cad!.sketch() : flatSketch(map, rules.size);
  const sizes = new Map<string, number>();
  for (const edge of rules.edgeSize ? cells(map, EDGE) : []) {
    const entity = entityAt(map, edge, 1);
    const size = entity.dimension === 1 ? rules.edgeSize!(edge) : 0;
    if (size > 0) for (const name of namesOf(entity)) sizes.set(name, Math.min(size, sizes.get(name) ?? size));
  }
  const paving = pave(sketch, { ...rules, sizeOn: (curve) => sizes.get(sketch.curves[curve].feature.name) ?? 0 });
  const paved = toMap(sketch, paving, map.dartLimit, note);
  carryGroups(map, paved, sketch, note);
  const arrays = map.attributes.flatMap(({ spec }) => spec.array?.name ?? []);
  if (arrays.length > 0) note(`paving ends ${some("array", arrays)}`);
  map.take(paved);
  return (8 * paving.fallback) / map.dartCount;
}

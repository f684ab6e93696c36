// Carries the quads of one side of a wall over to the other. Each vertex gets a *twin* there, on a curve or a corner if it is on one.
import { append, groupedBy } from "../../../base/lookup.js";
import type { EntitySpec } from "../../../geometry/model-topology.js";
import { add, areaVector, distance, mean, scale, subtract, unit, type Vec } from "../../../geometry/vector.js";
import type { Body } from "../body/body.js";
import type { WorkingMesh } from "../working-mesh.js";
import { type Ground, groundAlong, type Landing, type SideFeatures } from "./target.js";

/**
 * How far from straight opposite a twin may lie, as a share of the thickness there. A sharp curve or corner must be followed if it
 * can be. A smooth one is worth only a slight lean.
 */
const LEAN = { rim: Infinity, sharp: 1, smooth: 0.3 };
/** A lean is spread to the neighbours in at least so many sweeps, and in more where the wall is several cells thick. */
const LEAST_SWEEPS = 2;
const MOST_SWEEPS = 60;

export interface Twins {
  /** By vertex of the source. */
  landings: Map<number, Landing>;
  /** The edges of the source whose twins lie on a curve, with that curve. */
  lines: { nodes: number[]; entity: EntitySpec }[];
}

export interface Crossing {
  source: SideFeatures;
  target: SideFeatures;
  /** Where a ray meets the target. */
  ray(from: Vec, way: Vec): Vec | undefined;
  /** The thickness, in cells. */
  depth: number;
}

/** By vertex: the point of the target that is straight opposite, along the mean normal of its quads. */
function oppositesOf({ quads, points }: WorkingMesh, { target, ray }: Crossing): Map<number, Vec> {
  const normalOf = ({ nodes }: { nodes: number[] }): Vec => unit(areaVector(nodes.map((node) => points[node])));
  return new Map(
    Array.from(
      groupedBy(quads, ({ nodes }) => nodes),
      ([node, about]) => [
        node,
        ray(points[node], scale(unit(about.map(normalOf).reduce(add)), -1)) ?? target.surface(points[node]).point,
      ],
    ),
  );
}

/**
 * The mesh must have the source's quads, which look outwards, and its lines and corners. It is not changed. A twin starts straight
 * opposite. Those on curves and corners may have to lean, and that is spread to the others so that none is overtaken.
 */
export function twinsOf(body: Body, mesh: WorkingMesh, crossing: Crossing): Twins {
  const { points } = mesh;
  const { source, target, depth } = crossing;
  const opposites = oppositesOf(mesh, crossing);
  const leanTo = (node: number, point: Vec): number =>
    distance(opposites.get(node)!, point) / distance(opposites.get(node)!, points[node]);

  const grounds = new Map<number, Ground>();
  const neighbours = new Map<number, number[]>();
  const twinned: { nodes: number[]; ground: Ground }[] = [];
  for (const kind of ["rim", "sharp", "smooth"] as const) {
    const ground = groundAlong(body, target.curves.get(kind) ?? []);
    const names = new Set(source.curves.get(kind)?.map(({ feature }) => feature.entity!.name));
    const lines = groupedBy(mesh.lines, ({ entity: { name } }) => (names.has(name) ? [name] : []));
    for (const own of ground ? lines.values() : []) {
      if (own.some(({ nodes }) => nodes.some((node) => leanTo(node, ground!(opposites.get(node)!).point) > LEAN[kind])))
        continue;
      for (const { nodes } of own) {
        twinned.push({ nodes, ground: ground! });
        for (const [k, node] of nodes.entries()) {
          if (!grounds.has(node)) grounds.set(node, ground!);
          if (grounds.get(node) === ground) append(neighbours, node, nodes[1 - k]);
        }
      }
    }
  }
  for (const { nodes } of mesh.quads)
    for (const [k, node] of nodes.entries()) if (!grounds.has(node)) append(neighbours, node, nodes[(k + 1) % 4]);
  const landingFor = (node: number, point: Vec): Landing => (grounds.get(node) ?? target.surface)(point);
  const landings = new Map(Array.from(opposites, ([node, point]) => [node, landingFor(node, point)]));

  const corners = new Set(source.vertices.flatMap(({ entity, isCorner }) => (isCorner ? entity.name : [])));
  const onCurves = [...mesh.corners.keys()].filter((node) => grounds.has(node));
  for (const vertex of target.vertices.toSorted((a, b) => Number(b.isCorner) - Number(a.isCorner))) {
    const leanOf = (node: number): number =>
      distance(landings.get(node)!.point, vertex.point) / distance(landings.get(node)!.point, points[node]);
    const allowed = (node: number): number =>
      vertex.isCorner && corners.has(mesh.corners.get(node)!.name) ? 2 * LEAN.sharp : LEAN.smooth;
    const [node] = onCurves
      .filter((own) => neighbours.has(own) && leanOf(own) < allowed(own))
      .sort((a, b) => leanOf(a) - leanOf(b));
    if (node === undefined) continue;
    landings.set(node, vertex);
    neighbours.delete(node);
  }

  const stepOf = (node: number): Vec => subtract(landings.get(node)!.point, points[node]);
  for (let sweep = 0; sweep < Math.min(MOST_SWEEPS, LEAST_SWEEPS + (2 * depth) ** 2); sweep++)
    for (const [node, about] of neighbours)
      if (about.length > 1) landings.set(node, landingFor(node, add(points[node], mean(about.map(stepOf)))));
  const lines = twinned.map(({ nodes, ground }) => ({
    nodes,
    entity: ground(mean(nodes.map((node) => landings.get(node)!.point))).entity,
  }));
  return { landings, lines };
}

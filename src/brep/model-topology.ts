// Some faces of a model, as meshers see them.
import { obtain } from "../base/lookup.js";
import { UnionFind } from "../base/union-find.js";
import type { EntitySpec, FaceJet, ModelCurve, ModelTopology } from "../geometry/model-topology.js";
import { curvatureVector, formsOf } from "../geometry/nurbs/differential.js";
import { analyticOf } from "../geometry/nurbs/recognition.js";
import type { Surface } from "../geometry/nurbs/surface.js";
import type { Cut } from "../geometry/plane/outline.js";
import { add, distance, norm, scale } from "../geometry/vector.js";
import { Chart } from "./chart.js";
import type { Edge } from "./edge.js";
import type { GeoEntity } from "./entity.js";
import type { Face } from "./face.js";
import { outlineOf } from "./outline.js";
import type { Vertex } from "./vertex.js";

function isAffine({ points, weights }: Surface): boolean {
  const [[a, b], [c, d]] = points;
  return (
    points.flat().length === 4 &&
    new Set(weights.flat()).size === 1 &&
    distance(add(a, d), add(b, c)) <= 1e-12 * distance(a, d) + 8 * Number.EPSILON * norm(a)
  );
}

function jetIn(chart: Chart, x: number, y: number): FaceJet {
  const jet = chart.face.at(...chart.toParameters([x, y]));
  const [a, b] = chart.ratesAt(x, y);
  const { mean, gauss } = formsOf(jet);
  return {
    point: jet.point,
    dx: add(scale(jet.du, a[0]), scale(jet.dv, a[1])),
    dy: add(scale(jet.du, b[0]), scale(jet.dv, b[1])),
    curvature: Math.abs(mean) + Math.sqrt(Math.max(0, mean * mean - gauss)),
  };
}

/** A vertex inside an edge divides it. */
function curvesOf(
  edge: Edge,
  specOf: (entity: GeoEntity) => EntitySpec,
  numberOf: (vertex: Vertex) => number,
): ModelCurve[] {
  const marks = edge.bounds
    .map(({ entity, mapping }): Cut => ({ t: (mapping as number[])[0], point: numberOf(entity as Vertex) }))
    .sort((a, b) => a.t - b.t);
  const at: ModelCurve["at"] = (t) => {
    const jet = edge.at(t);
    return { point: jet.point, curvature: norm(curvatureVector(jet)) };
  };
  return marks.slice(1).map((end, k) => {
    const inner = edge.images[0].breaks.filter((t) => t > marks[k].t && t < end.t);
    return {
      get entity() {
        return specOf(edge);
      },
      ends: [marks[k], end],
      breaks: [marks[k].t, ...inner, end.t],
      at,
    };
  });
}

/** For each end of some edges: the one vertex that stands for all that they connect it to. */
function contracted(edges: readonly Edge[]): Map<Vertex, Vertex> {
  const vertices = [...new Set(edges.flatMap(({ ends }) => ends))];
  const joined = new UnionFind(vertices.length);
  for (const { ends } of edges) joined.join(vertices.indexOf(ends[0]), vertices.indexOf(ends[1]));
  return new Map(vertices.map((vertex, k) => [vertex, vertices[joined.rootOf(k)]]));
}

/** Entities and areas are worked out only when they are asked for. The `slivers` are shrunk to points. */
export function topologyOf(
  faces: readonly Face[],
  specOf: (entity: GeoEntity) => EntitySpec,
  slivers: readonly Edge[] = [],
): ModelTopology {
  const topology: ModelTopology = { vertices: [], curves: [], faces: [], pieces: [] };
  const vertices = new Map<Vertex, number>();
  const curves = new Map<Edge, number[]>(slivers.map((edge) => [edge, []]));
  const standIns = contracted(slivers);
  const numberOf = (own: Vertex): number => {
    const vertex = standIns.get(own) ?? own;
    return obtain(
      vertices,
      vertex,
      () =>
        topology.vertices.push({
          get entity() {
            return specOf(vertex);
          },
          point: vertex.point,
        }) - 1,
    );
  };
  for (const face of faces) {
    const edges = [...new Set(face.trims.map(({ edge }) => edge))];
    for (const edge of edges.filter((edge) => !curves.has(edge))) {
      const own = curvesOf(edge, specOf, numberOf);
      curves.set(
        edge,
        own.map((curve) => topology.curves.push(curve) - 1),
      );
    }
    for (const { entity } of face.bounds) if (entity.dimension === 0) numberOf(entity as Vertex);
    const chart = new Chart(face);
    topology.faces.push({
      get entity() {
        return specOf(face);
      },
      get area() {
        return face.area;
      },
      project: (point) => face.nearest(point).point,
      analytic: analyticOf(face.surface),
      isFlat: chart.poles.size === 0 && isAffine(face.surface),
      isTurned: face.outwardness < 0,
      at: (x, y) => jetIn(chart, x, y),
      outline: (cutsOf) =>
        outlineOf(chart, {
          numberOf,
          of: (edge) =>
            curves.get(edge)!.flatMap((curve, k, all) => cutsOf(curve).slice(0, k + 1 < all.length ? -1 : undefined)),
        }),
    });
  }
  return topology;
}

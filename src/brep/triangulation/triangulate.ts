// Triangles for the faces of a model. Neighbouring faces use the very same points, so they are as watertight as it is.
import { DipusError } from "../../base/errors.js";
import { isNewIn, obtain, pairKey } from "../../base/lookup.js";
import { pointText } from "../../base/words.js";
import { crossingSides, type Cut } from "../../geometry/plane/outline.js";
import { edgesOf, PlaneMesh, type Triangle } from "../../geometry/plane/plane-mesh.js";
import type { Vec } from "../../geometry/vector.js";
import type { Edge } from "../edge.js";
import type { GeoEntity } from "../entity.js";
import type { Face } from "../face.js";
import { outlineOf } from "../outline.js";
import type { Fineness } from "./fineness.js";
import { MeasuredChart } from "./measured-chart.js";
import { Refinement } from "./refinement.js";
import { MAX_POINTS, Segments, tooManyPoints } from "./segments.js";

const MAX_ROUNDS = 14;

export interface Triangulation {
  points: Vec[];
  /** Each runs counter-clockwise about its face's normal. */
  triangles: Map<Face, Triangle[]>;
  /** Those of a vertex, or along an edge. It has none if it is not on the faces. */
  pointsOf(entity: GeoEntity): number[];
  /** The edge that has a segment between two points, or the vertex that a point is if it is given twice. */
  entityAmong(a: number, b: number): GeoEntity | undefined;
}

const keyOf = (a: number, b: number): number => pairKey(a, b, MAX_POINTS);

/** Halves segments until the outline of every face can be filled. Where edges come close, their chords may cross. */
function fillAll(charts: readonly MeasuredChart[], segments: Segments): Map<MeasuredChart, PlaneMesh> {
  const meshes = new Map<MeasuredChart, PlaneMesh>();
  for (let round = 0, pending = charts; pending.length > 0; round++) {
    const coarse = new Map<Edge, Set<Cut>>();
    for (const chart of pending) {
      const { nodes, sides } = outlineOf(chart, segments);
      const crossing = crossingSides({ nodes, sides });
      const mesh = new PlaneMesh(nodes, (xy) => chart.metricAt(xy));
      if (crossing.length === 0 && mesh.fill(sides)) meshes.set(chart, mesh);
      else if (round === MAX_ROUNDS || (crossing.length === 0 ? sides.length > 2 ** 14 : crossing.length > 2 ** 12)) {
        const cause = crossing[0]
          ? `its edges cross or touch, as ${crossing[0].edge.title} does at ${pointText(segments.points[crossing[0].start.point])}`
          : "its edges do not enclose a region";
        throw new DipusError("topology", `${chart.face.title} cannot be triangulated: ${cause}`);
      } else
        for (const { edge, start } of crossing.length > 0 ? crossing : sides)
          obtain(coarse, edge, () => new Set()).add(start);
    }
    for (const [edge, starts] of coarse) segments.halve(edge, (start) => starts.has(start));
    pending = charts.filter(({ face }) => face.trims.some(({ edge }) => coarse.has(edge)));
  }
  return meshes;
}

/** Cuts each inner edge that joins two points which are joined already, across a seam or in another face. */
function cutDoubles(mesh: PlaneMesh, taken: Set<number>): boolean {
  const own = new Set<string>();
  const nameOf = (node: number): number => (mesh.nodes[node].point < 0 ? -1 - node : mesh.nodes[node].point);
  const doubles = mesh.triangles.flatMap(edgesOf).filter(([a, b]) => {
    const [p, q] = [nameOf(a), nameOf(b)].sort((x, y) => x - y);
    if (a > b || q < 0 || mesh.isFixed(a, b)) return false;
    return p === q || (p >= 0 && taken.has(keyOf(p, q))) || !isNewIn(own, `${p} ${q}`);
  });
  for (const [a, b] of doubles) if (mesh.apex(a, b) !== undefined) mesh.split(a, b);
  return doubles.length > 0;
}

export function triangulateFaces(faces: readonly Face[], fineness: Fineness): Triangulation {
  const charts = new Map(faces.map((face) => [face, new MeasuredChart(face, fineness)]));
  if (!([...charts.values()].reduce((sum, { estimate }) => sum + estimate, 0) <= MAX_POINTS)) throw tooManyPoints();
  const segments = new Segments(charts, fineness);
  const meshes = fillAll([...charts.values()], segments);
  const entities = new Map<number, GeoEntity>();
  for (const entity of segments.entities) {
    const own = segments.pointsOf(entity);
    own.slice(entity.dimension).forEach((point, k) => entities.set(keyOf(own[k], point), entity));
  }
  const taken = new Set(entities.keys());
  const triangles = new Map<Face, Triangle[]>();
  for (const [face, chart] of charts) {
    const mesh = meshes.get(chart)!;
    const refinement = new Refinement(mesh, chart, fineness);
    refinement.run();
    for (let round = 0; cutDoubles(mesh, taken); round++) {
      if (round === MAX_ROUNDS)
        throw new DipusError("topology", `${face.title} cannot be triangulated: it is too thin, or folded`);
      refinement.run();
    }
    const own = mesh.triangles;
    const pointOf = (node: number): number => mesh.nodes[node].point;
    for (const [a, b] of own.flatMap(edgesOf))
      if (pointOf(a) >= 0 && pointOf(b) >= 0) taken.add(keyOf(pointOf(a), pointOf(b)));
    mesh.nodes.forEach((node, k) => node.point < 0 && (node.point = segments.addPoint(refinement.sampleOf(k).point)));
    triangles.set(
      face,
      own.map((triangle) => triangle.map(pointOf) as Triangle),
    );
    meshes.delete(chart);
  }
  return {
    points: segments.points,
    triangles,
    pointsOf: (entity) => segments.pointsOf(entity),
    entityAmong: (a, b) => entities.get(keyOf(a, b)),
  };
}

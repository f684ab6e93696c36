/*
 * Sweeps a wall through its thickness. One side is paved, and its quads are carried over to the other, which may have other
 * faces and seams. So no cut is needed, however the wall is bent or pierced.
 */
import { attempted, DipusError } from "../../../base/errors.js";
import { range } from "../../../base/lists.js";
import type { FacetedFace } from "../../../geometry/faceted-model.js";
import type { EntitySpec, ModelTopology } from "../../../geometry/model-topology.js";
import { between, distance, mean, type Vec } from "../../../geometry/vector.js";
import { SWEPT_ANGLE } from "../../intervals/piece-intervals.js";
import { USUAL_GROWTH } from "../../intervals/sizes.js";
import { cleanedUp } from "../../surface/cleaning.js";
import { pave } from "../../surface/pave.js";
import type { Body } from "../body/body.js";
import { finished, type Meshed } from "../finishing.js";
import { borderOf } from "../hex-faces.js";
import type { Request } from "../request.js";
import { MAX_HEXES, tooManyHexes, WorkingMesh } from "../working-mesh.js";
import type { WallSides } from "./sides.js";
import { featuresOf, groundAmong, type SideFeatures } from "./target.js";
import { type Twins, twinsOf } from "./twins.js";

/** The quads of one side, which look outwards, with their lines and corners. */
function pavedSide(topology: ModelTopology, side: ReadonlySet<FacetedFace>, request: Request): WorkingMesh {
  const names = new Set(Array.from(side, ({ entity }) => entity.name));
  const faces = topology.faces.filter(({ entity }) => names.has(entity.name));
  const rules = { size: request.sizeAt, angle: SWEPT_ANGLE, growth: USUAL_GROWTH, sizeOn: (): number => 0 };
  const { points, chains, quads } = pave({ ...topology, faces }, rules);
  const cleaned = cleanedUp(
    faces.map((face, k) => ({ face, quads: quads[k] })),
    points,
    topology.vertices.length,
    (map) => request.runLibrary("clean-up", map),
  );
  const mesh = new WorkingMesh(points);
  mesh.quads = faces.flatMap(({ entity, isTurned }, k) =>
    cleaned[k].map((quad) => ({ nodes: isTurned ? quad.toReversed() : quad, entity })),
  );
  const used = new Set(cleaned.flat(2));
  mesh.lines = chains.flatMap((chain, curve) =>
    chain.every((node) => used.has(node))
      ? chain.slice(1).map((node, k) => ({ nodes: [chain[k], node], entity: topology.curves[curve].entity }))
      : [],
  );
  mesh.corners = new Map(topology.vertices.flatMap(({ entity }, k) => (used.has(k) ? [[k, entity]] : [])));
  return mesh;
}

/** Adds the layers between the source's vertices and their twins, and the quads, lines and corners of the target and the rims. */
function addLayers(
  mesh: WorkingMesh,
  { landings, lines }: Twins,
  layers: number,
  { body, topology, wall, target }: { body: Body; topology: ModelTopology; wall: WallSides; target: SideFeatures },
): void {
  const { points } = mesh;
  const tops = mesh.quads.map(({ nodes }) => nodes);
  if (tops.length * layers > MAX_HEXES) throw tooManyHexes();
  const border = borderOf(tops);
  const rims = groundAmong(body, (face) => !wall.sides.some((side) => side.has(face)));
  const endsOf = (names: readonly string[]): string => String(names.toSorted());
  const curves = new Map(
    topology.curves.map(({ ends, entity }) => [
      endsOf(ends.map(({ point }) => topology.vertices[point].entity.name)),
      entity,
    ]),
  );
  const columns = new Map<number, number[]>();
  for (const [node, { point, entity }] of landings) {
    const end = entity.project(point);
    const linking = mesh.corners.has(node)
      ? curves.get(endsOf([mesh.corners.get(node)!.name, entity.name]))
      : undefined;
    const placed = (at: Vec): Vec => (linking ?? (border.has(node) ? rims(at).entity : undefined))?.project(at) ?? at;
    const inner = range(layers - 1).map((k) => mesh.addPoint(placed(between(points[node], end, (k + 1) / layers))));
    const column = [node, ...inner, mesh.addPoint(end)];
    columns.set(node, column);
    if (entity.dimension === 0) mesh.corners.set(column[layers], entity);
    for (const k of linking ? range(layers) : []) mesh.lines.push({ nodes: column.slice(k, k + 2), entity: linking! });
  }
  const inLayer = (nodes: readonly number[], layer: number): number[] => nodes.map((node) => columns.get(node)![layer]);
  const addQuad = (nodes: number[], ground: (point: Vec) => { entity: EntitySpec }): number =>
    mesh.quads.push({ nodes, entity: ground(mean(nodes.map((node) => points[node]))).entity });
  for (const top of tops) {
    for (const layer of range(layers)) mesh.addHex([...inLayer(top, layer + 1), ...inLayer(top, layer)]);
    addQuad(inLayer(top, layers).reverse(), target.surface);
  }
  for (const [from, to] of border)
    for (const layer of range(layers))
      addQuad([...inLayer([to, from], layer), ...inLayer([from, to], layer + 1)], rims);
  for (const { nodes, entity } of lines) mesh.lines.push({ nodes: inLayer(nodes, layers), entity });
}

function sweptFrom(
  first: number,
  topology: ModelTopology,
  body: Body,
  wall: WallSides,
  request: Request,
): Meshed | string {
  const [source, target] = [first, 1 - first].map((side) => featuresOf(body, wall.sides[side], request.angle));
  const mesh = pavedSide(topology, wall.sides[first], request);
  mesh.solids = body.model.solids;
  const perimeterOf = (nodes: number[]): number =>
    nodes.reduce((sum, node, k) => sum + distance(mesh.points[node], mesh.points[nodes.at(k - 1)!]), 0);
  const spacing = mesh.quads.reduce((sum, { nodes }) => sum + perimeterOf(nodes), 0) / (4 * mesh.quads.length);
  const twins = twinsOf(body, mesh, {
    source,
    target,
    ray: wall.across(wall.sides[1 - first]),
    depth: wall.thickness / spacing,
  });
  const gaps = Array.from(
    twins.landings,
    ([node, { point }]) => distance(mesh.points[node], point) / request.sizeAt(point),
  );
  const layers = Math.max(1, Math.round(gaps.reduce((a, b) => a + b) / gaps.length));
  addLayers(mesh, twins, layers, { body, topology, wall, target });
  const followed = new Set([
    ...mesh.lines.map(({ entity }) => entity.name),
    ...Array.from(mesh.corners.values(), ({ name }) => name),
  ]);
  const lost = target.named.find(({ name }) => !followed.has(name));
  if (lost) return `${lost.name} has nothing opposite it, and a group needs it`;
  // An inverted cell means that the two sides do not match there, which smoothing cannot mend.
  return finished(mesh, { kinds: ["wall sweeping"], volumeRatio: 1, countRatio: 1 }, body, request, 0);
}

/**
 * The meshes that sweep a wall from each of its sides, or why there are none. The side with more faces comes first, or else the
 * larger. The topology and the body are those of one model, which is not changed.
 */
export function* wallSweeps(
  topology: ModelTopology,
  body: Body,
  wall: WallSides,
  request: Request,
): Generator<Meshed | string> {
  const [a, b] = wall.sides.map((side) => ({
    faces: side.size,
    area: body.areas.reduce((sum, area, k) => sum + (side.has(body.model.faceOf[k]) ? area : 0), 0),
  }));
  for (const first of (a.faces - b.faces || a.area - b.area) > 0 ? [0, 1] : [1, 0]) {
    request.tell("sweeping the wall through its thickness");
    const result = attempted(() => sweptFrom(first, topology, body, wall, request));
    if (result instanceof DipusError && result.code !== "topology") throw result;
    yield result instanceof DipusError ? result.message : result;
  }
}

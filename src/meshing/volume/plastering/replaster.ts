// Replaces a closed surface of quads by the cells that plastering lays in it.
import { DipusError, type Warn } from "../../../base/errors.js";
import { ontoParts } from "../../../geometry/entities/projections.js";
import { enclosedBy, vecAt } from "../../../geometry/vector.js";
import { cells, ringOf } from "../../../gmap/cells.js";
import { entityAt } from "../../../gmap/classification/classification.js";
import { replaceBy } from "../../../gmap/classification/replacing.js";
import { EDGE, FACE, type GMap, VERTEX } from "../../../gmap/gmap.js";
import { placeOf } from "../../../gmap/measuring/measurer.js";
import { WorkingMesh } from "../working-mesh.js";
import { plaster } from "./plaster.js";
import { plasterWithCore } from "./with-core.js";

export interface Plastering {
  layers?: number;
  thickness?: number;
  /** Whether what the layers leave is filled too. */
  hasCore: boolean;
}

/** The map must be classified and oriented. Returns how many faces the front still has. */
export function replaster(map: GMap, { layers, thickness, hasCore }: Plastering, note: Warn): number {
  const refuse = (cause: string): never => {
    throw new DipusError("topology", `plastering needs a closed surface of quads, ${cause}`);
  };
  if (map.dimension === 3 || map.orientation === "impossible") refuse("with two sides");
  const faces = [...cells(map, FACE)];
  const edges = [...cells(map, EDGE)];
  const { slotOf, slots } = map.vertices;
  const rings = faces.map((face) => ringOf(map, face));
  const other = faces.find((_, k) => rings[k].length !== 4);
  const open = edges.find((edge) => map.alpha(2, edge) === edge);
  if (other !== undefined) refuse(`and the face at ${placeOf(map, other, FACE)} is none; pave it first`);
  if (open !== undefined) refuse(`and this is open at ${placeOf(map, open, EDGE)}`);
  const points = Array.from({ length: slots }, (_, slot) => vecAt(map.position.values, slot));
  const inwards = enclosedBy(rings, points) > 0 ? rings.map((ring) => ring.toReversed()) : rings;
  const mesh = hasCore ? plasterWithCore(points, inwards, layers, thickness, note) : new WorkingMesh(points);
  const rest = hasCore ? [] : plaster(mesh, inwards, layers, thickness);
  const inner = {
    dimension: 2,
    name: "front",
    ...ontoParts(
      2,
      rest.map((quad) => quad.map((node) => points[node])),
      3,
    ),
  };
  const on = (darts: number[], dimension: number): number[] =>
    darts.filter((dart) => entityAt(map, dart, dimension).dimension === dimension);
  mesh.quads = [
    ...faces.map((face, k) => ({ nodes: rings[k], entity: entityAt(map, face, 2) })),
    ...rest.map((nodes) => ({ nodes, entity: inner })),
  ];
  mesh.lines = on(edges, 1).map((edge) => ({
    nodes: [slotOf[edge], slotOf[map.alpha(0, edge)]],
    entity: entityAt(map, edge, 1),
  }));
  mesh.corners = new Map(on([...cells(map, VERTEX)], 0).map((vertex) => [slotOf[vertex], entityAt(map, vertex, 0)]));
  replaceBy(map, mesh.toMap(map.dartLimit, note), note);
  return rest.length;
}

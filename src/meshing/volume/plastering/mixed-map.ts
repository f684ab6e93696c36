// The classified map of a solid that is filled with cells of several types.
import type { Warn } from "../../../base/errors.js";
import { cells, ringOf } from "../../../gmap/cells.js";
import { classifyOn } from "../../../gmap/classification/features.js";
import { type GMap, VOLUME } from "../../../gmap/gmap.js";
import { fromIndexed } from "../../../gmap/indexed/from-indexed.js";
import { CellList } from "../../../mesh/cell-list.js";
import { edgeKey, quadKey } from "../hex-faces.js";
import { SOLID, type WorkingMesh } from "../working-mesh.js";
import { typeOf } from "./conformity.js";
import type { Filling } from "./with-core.js";

/** The boundary of the cells must be the quads of `surface`, whose entities it gets. */
export function mixedMap(filling: Filling, surface: WorkingMesh, dartLimit: number, note: Warn): GMap {
  const list = new CellList(3);
  for (const cell of filling.cells) list.add(typeOf(cell), cell);
  const map = fromIndexed(list.toMesh(Float64Array.from(filling.points.flat())), note, dartLimit);
  const { slotOf } = map.vertices;
  const faces = new Map(surface.quads.map(({ nodes, entity }) => [quadKey(nodes), entity]));
  const edges = new Map(surface.lines.map(({ nodes, entity }) => [edgeKey(nodes[0], nodes[1]), entity]));
  classifyOn(map, (classify) => {
    for (const volume of cells(map, VOLUME)) classify(volume, SOLID);
    for (let dart = 0; dart < map.size; dart++) {
      if (map.alpha(3, dart) !== dart) continue;
      const edge = edges.get(edgeKey(slotOf[dart], slotOf[map.alpha(0, dart)]));
      const vertex = surface.vertices.get(slotOf[dart]);
      classify(dart, faces.get(quadKey(ringOf(map, dart)))!);
      if (edge) classify(dart, edge);
      if (vertex) classify(dart, vertex);
    }
  });
  return map;
}

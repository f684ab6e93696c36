// Point data are samples of a field. A vertex that is moved keeps its values, so after remeshing they are taken again from
// the mesh as it was.
import { DipusError } from "../../base/errors.js";
import { IntList } from "../../base/lists.js";
import { SimplexLocator } from "../../geometry/simplex-locator.js";
import { vecAt } from "../../geometry/vector.js";
import { CellType } from "../../mesh/reference-cells.js";
import { cells } from "../cells.js";
import { cellOrbit, type GMap, POSITION, VERTEX } from "../gmap.js";
import { standardCell } from "../indexed/standard-cells.js";
import { placeOf } from "../measuring/measurer.js";
import { attach, detach } from "./attach.js";

/** The vertex slots of every highest cell. */
function simplicesOf(map: GMap): Int32Array {
  const [corners, nodes] = [new IntList(), new IntList()];
  for (const cell of cells(map, cellOrbit(map.dimension))) {
    const type = standardCell(map, cell, map.dimension, nodes);
    if (type !== CellType.triangle && type !== CellType.tetrahedron)
      throw new DipusError(
        "rules",
        `point data can be resampled only from triangles or tetrahedra, and the cell at ${placeOf(map, cell)} is neither`,
      );
    for (let k = 0; k < nodes.length; k++) corners.push(map.vertices.slotOf[nodes.items[k]]);
  }
  return corners.view();
}

/**
 * Runs an edit, then gives each vertex that is no longer where its point data were taken the values that the mesh had there.
 * It pauses wherever the edit does.
 */
export function* resampling<Pause>(map: GMap, edit: Generator<Pause, void>): Generator<Pause, void> {
  const { slots, attributes } = map.vertices;
  const fields = attributes
    .filter(({ spec, interpolates }) => spec.array && interpolates)
    .map(({ spec, values, width, picks }) => ({ name: spec.name, width, picks, old: values.slice(0, width * slots) }));
  if (fields.length === 0 || map.dartCount === 0) return yield* edit;
  const points = map.position.values.slice(0, 3 * slots);
  const corners = simplicesOf(map);
  const size = map.dimension + 1;
  // It is blended and merged as the data are, so it says where a vertex's values belong.
  const name = `(sampled at ${attributes.length})`;
  attach(map, { ...POSITION, name, temporary: true }).values.set(points);
  try {
    yield* edit;
    const sampledAt = map.attribute(name)?.values;
    const { values: positions, layer } = map.position;
    const columns = fields.flatMap((field) =>
      map.attribute(field.name) ? { ...field, values: map.attribute(field.name)!.values } : [],
    );
    const locator = new SimplexLocator(points, corners, size);
    for (const vertex of cells(map, VERTEX)) {
      const slot = layer.slotOf[vertex];
      const point = vecAt(positions, slot);
      if (point.every((x, c) => x === sampledAt?.[3 * slot + c])) continue;
      const { simplex, weights } = locator.locate(point);
      for (const { old, values, width, picks } of columns) {
        for (let c = 0; c < width; c++) {
          // Summing differences leaves a constant exactly as it is.
          const at = (k: number): number => old[width * corners[size * simplex + k] + c];
          const value = picks
            ? at(weights.indexOf(Math.max(...weights)))
            : weights.reduce((sum, weight, k) => sum + weight * (at(k) - at(0)), at(0));
          values[width * slot + c] = Number.isFinite(value) ? value : at(0);
        }
      }
    }
  } finally {
    detach(map, name);
  }
}

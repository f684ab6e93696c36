import type { ReadOptions } from "../../files/meshes.js";
import type { GMap } from "../../gmap/gmap.js";
import { carryWindings } from "../../gmap/indexed/carry-in.js";
import { fromIndexed } from "../../gmap/indexed/from-indexed.js";
import { CellList } from "../../mesh/cell-list.js";
import { CELL_NAMES, dimensionOf } from "../../mesh/reference-cells.js";
import { forEachCell } from "./cells-in.js";
import { checkMultiple, dataIn, fieldsIn, numbersIn, refuse } from "./checks.js";
import { groupsIn } from "./groups-in.js";
import type { MeshArrays } from "./types.js";

/** The map of a mesh, with cells sewn wherever exactly two share a face (an edge, on a surface). The arrays are copied. */
export function fromArrays(
  arrays: MeshArrays,
  { warn = () => {}, dartLimit }: Pick<ReadOptions, "warn" | "dartLimit"> = {},
): GMap {
  const given = fieldsIn(arrays, "fromArrays", ["points", "cells", "pointData", "cellData", "groups"]);
  const points = numbersIn(given.points, "points");
  checkMultiple(points, 3, "points", "point");
  const pointCount = points.length / 3;
  let list: CellList | undefined;
  forEachCell(given.cells, "cells", CELL_NAMES, pointCount, (type, nodes, place) => {
    list ??= new CellList(dimensionOf(type));
    if (list.dimension !== dimensionOf(type))
      refuse(place(), "the cells must be all faces or all volumes; the faces of volumes can be given in a group");
    list.add(type, nodes);
  });
  const mesh = (list ?? new CellList(2)).toMesh(Float64Array.from(points));
  mesh.pointData = dataIn(given.pointData, "point", pointCount);
  mesh.cellData = dataIn(given.cellData, "cell", mesh.types.length);
  const map = fromIndexed({ ...mesh, ...groupsIn(given.groups, mesh) }, warn, dartLimit);
  if (mesh.dimension === 2) carryWindings(map, mesh, warn);
  return map;
}

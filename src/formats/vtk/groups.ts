// VTK has no groups. Each becomes an array of 0 and 1, and its edges or faces become cells after the mesh's own.
import { resized } from "../../base/lists.js";
import { CellList } from "../../mesh/cell-list.js";
import { type DataArray, type IndexedMesh, nodesOf } from "../../mesh/indexed-mesh.js";
import { polygonType } from "../../mesh/reference-cells.js";

export function withGroupArrays(mesh: IndexedMesh): IndexedMesh {
  const [cells, numbers] = [new CellList(mesh.dimension), new Map<string, number>()];
  mesh.types.forEach((type, cell) => cells.add(type, nodesOf(mesh, cell)));
  const numberOf = (points: number[]): number => {
    const key = [...points].sort().join();
    if (!numbers.has(key)) {
      numbers.set(key, cells.length);
      cells.add(polygonType(points.length), points);
    }
    return numbers.get(key)!;
  };
  const marked = mesh.groups!.map(({ name, dimension, members }) => ({
    name,
    onPoints: dimension === 0,
    rows: members.map((member) => (dimension === 0 || dimension === mesh.dimension ? member[0] : numberOf(member))),
  }));
  const arraysOf = (data: DataArray[], onPoints: boolean, count: number): DataArray[] => {
    const groups = new Map<string, DataArray>();
    for (const { name, rows } of marked.filter((group) => group.onPoints === onPoints)) {
      const label = data.some((array) => array.name === name) ? `${name} (group)` : name;
      if (!groups.has(name))
        groups.set(name, { name: label, width: 1, integer: true, values: new Float64Array(count) });
      for (const row of rows) groups.get(name)!.values[row] = 1;
    }
    const padded = data.map((array) => ({
      ...array,
      values: resized(array.values, array.width * count, array.values.length),
    }));
    return [...padded, ...groups.values()];
  };
  return {
    ...cells.toMesh(mesh.points),
    pointData: arraysOf(mesh.pointData, true, mesh.points.length / 3),
    cellData: arraysOf(mesh.cellData, false, cells.length),
  };
}

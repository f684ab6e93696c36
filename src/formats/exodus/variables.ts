// The results in an Exodus file: variables on nodes and on elements, and global ones. Each has one number, so a vector is three.
import { range } from "../../base/lists.js";
import { counted, quoted, some } from "../../base/words.js";
import type { DataArray, IndexedMesh } from "../../mesh/indexed-mesh.js";
import type { Place } from "../reading/array-list.js";
import type { Target } from "../writing/target.js";
import type { Block, Reading } from "./sets.js";

/** The field data that holds the time, as VTK calls it. */
const TIME_VALUE = "TimeValue";
const AXES = ["x", "y", "z"];

function addArrays({ source, mesh }: Reading, place: Place, names: string[], read: (k: number) => Float64Array): void {
  const rows = place === "points" ? mesh.pointCount : mesh.elementCount;
  for (let k = 0; k < names.length;) {
    const stem = names[k].replace(/_x$/, "");
    const width = AXES.every((axis, c) => names[k + c] === `${stem}_${axis}`) ? 3 : 1;
    mesh.arrays.allow(place, width);
    source.unpack(8 * width * rows, source.scanBinary(), 0);
    const values = new Float64Array(width * rows);
    for (let c = 0; c < width; c++) {
      const column = read(k + c);
      if (column.length !== rows)
        source.fail(`the variable ${quoted(names[k + c])} has not one value for each of the ${place}`);
      for (let row = 0; row < rows; row++) values[width * row + c] = column[row];
    }
    mesh.arrays.add(place, width === 3 ? stem : names[k], width, "Float64", values);
    k += width;
  }
}

/** Those of the last time step. */
export function readVariables(reading: Reading, blocks: Block[]): void {
  const { file, mesh } = reading;
  const [steps = 0] = file.shapeOf("time_whole") ?? [];
  const [onNodes, onElements, global] = ["nod", "elem", "glo"].map((kind) => file.texts(`name_${kind}_var`));
  if (steps === 0 || onNodes.length + onElements.length + global.length === 0) return;
  const step = steps - 1;
  if (steps > 1) mesh.warnings.add(`read the variables at the last of its ${counted(steps, "time step")} only`);
  const time = file.numbers("time_whole", step);
  if (time[0] !== 0) mesh.arrays.addField(TIME_VALUE, 1, "Float64", time);
  const globals = global.length > 0 ? file.numbers("vals_glo_var", step) : new Float64Array(0);
  global.forEach(
    (name, k) => k < globals.length && mesh.arrays.addField(name, 1, "Float64", globals.subarray(k, k + 1)),
  );

  // Files of before 2003 have them all in one variable.
  const all = file.shapeOf("vals_nod_var") && file.numbers("vals_nod_var", step);
  const count = mesh.pointCount;
  addArrays(
    reading,
    "points",
    onNodes,
    (k) => all?.subarray(k * count, (k + 1) * count) ?? file.numbers(`vals_nod_var${k + 1}`, step),
  );
  const partial = new Set<string>();
  addArrays(reading, "cells", onElements, (k) => {
    const column = new Float64Array(mesh.elementCount);
    for (const { place, first, count } of blocks) {
      const name = `vals_elem_var${k + 1}eb${place}`;
      if (file.shapeOf(name)) column.set(file.numbers(name, step).subarray(0, count), first);
      else if (count > 0 && mesh.dimensions.items[first] === mesh.dimension) partial.add(onElements[k]);
    }
    return column;
  });
  if (partial.size > 0) mesh.warnings.add(`some blocks have no values of ${some("variable", [...partial])}, and get 0`);
}

export interface Column {
  name: string;
  at(row: number): number;
}

export function columnsOf(arrays: readonly DataArray[]): Column[] {
  return arrays.flatMap(({ name, width, values }) =>
    range(width).map((c) => ({
      name: width === 1 ? name : `${name}_${width === 3 ? AXES[c] : c}`,
      at: (row: number) => values[width * row + c],
    })),
  );
}

/** The time, and the other field data that is a single number. */
export function globalsOf({ metadata }: IndexedMesh, { warn }: Target): { time?: number; columns: Column[] } {
  const fields = metadata?.fields ?? [];
  const wide = fields.filter(({ values }) => values.length !== 1).map(({ name }) => name);
  if (wide.length > 0) warn(`a global variable is one number, so it lacks ${some("array", wide)}`);
  const columns = fields.flatMap(({ name, values }) => (values.length === 1 ? { name, at: () => values[0] } : []));
  return {
    time: columns.find(({ name }) => name === TIME_VALUE)?.at(),
    columns: columns.filter(({ name }) => name !== TIME_VALUE),
  };
}

// Reads and sets positions, attributes and data arrays: at one dart, or over the whole mesh.
import { DipusError } from "../base/errors.js";
import { counted, withArticle } from "../base/words.js";
import { detach } from "../gmap/attributes/attach.js";
import { type Attribute, encode, type Value, type ValueType } from "../gmap/attributes/attributes.js";
import { addData, attributeName, undeclaredData } from "../gmap/attributes/data.js";
import { unclassify } from "../gmap/classification/classification.js";
import { cellOrbit, type GMap, includesOrbit, highestOrbit, VERTEX } from "../gmap/gmap.js";
import { indexCells } from "../gmap/indexed/to-indexed.js";
import type { DataArray } from "../mesh/indexed-mesh.js";
import { isSpacing } from "../rewrite/sheets/spacing.js";
import { dataIn, described, fieldsIn, numbersIn, refuse } from "./arrays/checks.js";
import { cellOrder } from "./arrays/to-arrays.js";
import type { MeshArrays } from "./arrays/types.js";
import { checkedDart } from "./topology.js";

/** An array answers to its name in rules, and to its own. */
function attributeNamed(map: GMap, name: string): Attribute {
  const found =
    map.attribute(name) ??
    undeclaredData(map).find(({ spec }) => attributeName(spec.array!) === name) ??
    map.attributes.find(({ spec: { array } }) => array?.name === name && array.component === undefined);
  if (found) return found;
  throw new DipusError("usage", `the map has no attribute named ${name}`);
}

/** The value that a dart's cell has of an attribute which a program has used, or of an array that its file had. */
export function valueAt(map: GMap, dart: number, attribute: string): Value {
  return attributeNamed(map, attribute).get(checkedDart(map, dart));
}

function isOfType(value: unknown, type: ValueType): boolean {
  if (type === "vec") return Array.isArray(value) && value.length === 3 && [...value].every(Number.isFinite);
  if (type === "int") return Number.isSafeInteger(value);
  return type === "real" ? Number.isFinite(value) : typeof value === (type === "bool" ? "boolean" : type);
}

/** Vertices that the caller has placed may have left their entities, and may have mirrored the volumes. */
function noteMove(map: GMap): void {
  if (map.model) unclassify(map);
  map.isCad = false;
  if (map.dimension === 3) map.orientation = "stale";
}

/** Gives a dart's cell a value of an attribute or an array that the map has. `"position"` moves its vertex. */
export function setValueAt(map: GMap, dart: number, attribute: string, value: Value): void {
  const column = attributeNamed(map, attribute);
  const { type, name, array } = column.spec;
  checkedDart(map, dart);
  if (name.startsWith("(") && !array) refuse(attribute, "it is the map's own, and cannot be set");
  if (!isOfType(value, type)) {
    const expected = type === "vec" ? "three finite numbers" : type === "real" ? "a finite number" : withArticle(type);
    const found = Array.isArray(value) ? `[${value.slice(0, 4).map(described).join(", ")}]` : described(value);
    refuse(attribute, `expected ${expected}, but found ${found}`);
  }
  if (isSpacing(column.spec) && (value as number) < 1) refuse(attribute, `it must be 1 or more, not ${value}`);
  column.store(dart, encode(value));
  if (column === map.position) noteMove(map);
}

/** Puts an array on the points or the cells, in place of any that `toArrays` gives under its name. */
function replaceData(map: GMap, orbit: number, data: DataArray, rowsBySlot: () => Int32Array): void {
  for (const { spec } of map.attributes) {
    const isThere = orbit === VERTEX ? spec.orbit === VERTEX : includesOrbit(spec.orbit, highestOrbit(map));
    const isNamesake = (spec.array?.name ?? spec.name) === data.name;
    if (isThere && isNamesake && !spec.temporary && spec !== map.position.spec) detach(map, spec.name);
  }
  // The cells have slots only once they have an attribute, so the first call makes that and the second fills it.
  addData(map, orbit, data, new Int32Array(0));
  addData(map, orbit, data, rowsBySlot());
}

/** Moves all points, and adds or replaces data arrays. Rows are in the order of `toArrays`. It succeeds whole or changes nothing. */
export function setArrays(map: GMap, arrays: Partial<Pick<MeshArrays, "points" | "pointData" | "cellData">>): void {
  const given = fieldsIn(arrays, "setArrays", ["points", "pointData", "cellData"]);
  const { mesh, roots, pointOf } = indexCells(map, map.dimension);
  const pointCount = mesh.points.length / 3;
  const points = given.points === undefined ? undefined : numbersIn(given.points, "points");
  if (points && points.length !== 3 * pointCount)
    refuse(
      "points",
      `it has ${counted(points.length, "number")}, but the mesh has ${counted(pointCount, "point")} of 3 each`,
    );
  const pointData = dataIn(given.pointData, "point", pointCount);
  const cellData = dataIn(given.cellData, "cell", roots.length);

  // A slot that no vertex has may take any row.
  const pointRows = pointOf.map((point) => Math.max(0, point));
  const orbit = cellOrbit(map.dimension);
  const cellRows = (): Int32Array => {
    const { slots, slotOf } = map.layerOf(orbit)!;
    const rows = new Int32Array(slots);
    cellOrder(mesh).forEach((cell, row) => (rows[slotOf[roots[cell]]] = row));
    return rows;
  };
  for (const data of pointData) replaceData(map, VERTEX, data, () => pointRows);
  for (const data of cellData) replaceData(map, orbit, data, cellRows);
  if (!points) return;
  const { values } = map.position;
  pointOf.forEach((point, slot) => {
    for (let c = 0; c < 3 && point >= 0; c++) values[3 * slot + c] = points[3 * point + c];
  });
  noteMove(map);
}

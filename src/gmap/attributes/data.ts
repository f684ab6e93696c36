// The data arrays of a file, as attributes. They go unnamed until a declaration takes one over.
import type { Warn } from "../../base/errors.js";
import { range } from "../../base/lists.js";
import { quoted, withArticle } from "../../base/words.js";
import type { DataArray } from "../../mesh/indexed-mesh.js";
import { CELL_WORDS } from "../../mesh/reference-cells.js";
import { cellOrbit, type GMap, VERTEX } from "../gmap.js";
import { attach, detach } from "./attach.js";
import type { ArraySource, Attribute, AttributeSpec, MergeRule, ValueType } from "./attributes.js";
import { dropGroups, GROUP_SETS, NODE_SETS } from "./groups.js";
import { NODE_NUMBERS } from "./node-numbers.js";
import { ALL_HALVES } from "./sides.js";

/** The name that rules know an array by: "Wall shear [Pa]" is `Wall_shear_Pa`, and its third number `Wall_shear_Pa_2`. */
export function attributeName({ name, component }: ArraySource): string {
  const words = name.split(/[^\p{L}\p{M}0-9_]+/u).filter(Boolean);
  return [...words, ...(component === undefined ? [] : [component])].join("_").replace(/^(?![\p{L}_])/u, "_");
}

function mergeOf(type: ValueType): MergeRule {
  return type === "real" || type === "vec" ? "mean" : "label";
}

/** The attribute for an array, or for one of its components, on the cells of an orbit type. */
export function dataSpec(array: ArraySource, type: ValueType, orbit: number): AttributeSpec {
  const name = `(data ${orbit} ${array.component ?? "all"} ${array.name})`;
  const initial = type === "vec" ? [0, 0, 0] : [0];
  return {
    name,
    type,
    orbit,
    initial,
    merge: array.isLabel ? "first" : mergeOf(type),
    split: "copy",
    temporary: false,
    array,
  };
}

/** The attributes of arrays that no declaration has taken over. */
export function undeclaredData(map: GMap): Attribute[] {
  return map.attributes.filter(({ spec }) => spec.array && spec.name.startsWith("("));
}

/** The attributes that a map has from a file or an earlier run, and that the program now running does not use. */
const unused = new WeakSet<AttributeSpec>();

export function setUndeclared(spec: AttributeSpec, isSo: boolean): void {
  if (isSo) unused.add(spec);
  else unused.delete(spec);
}

/** Whether no rule of this run can give the attribute a value, so that the engines have to carry it. */
export function isUndeclared(spec: AttributeSpec): boolean {
  return unused.has(spec) || (spec.array !== undefined && spec.name.startsWith("("));
}

/** Makes attributes of an array. Slot k of the orbit's layer takes its row `rows[k]`. */
export function addData(map: GMap, orbit: number, data: DataArray, rows: Int32Array): void {
  const { name, width, integer, isUntyped, values } = data;
  const isLabel = (integer && !isUntyped && orbit === VERTEX) || undefined;
  const whole = width === 1 || width === 3;
  const type = width === 3 ? "vec" : integer && orbit !== VERTEX ? "int" : "real";
  for (const component of whole ? [undefined] : range(width)) {
    const column = attach(map, dataSpec({ name, component, integer, isLabel }, type, orbit));
    for (let slot = 0; slot < rows.length; slot++) {
      for (let c = 0; c < column.width; c++)
        column.values[column.width * slot + c] = values[width * rows[slot] + (component ?? c)];
    }
  }
}

/** Whether all the values of an attribute, which are not text, are of a type. */
export function holdsOnly(type: ValueType, { spec, values, layer }: Attribute): boolean {
  if (type === "string" || (type === "vec") !== (spec.type === "vec")) return false;
  const used = values.subarray(0, layer.slots);
  return type === "int" ? used.every(Number.isInteger) : type !== "bool" || used.every((x) => x === 0 || x === 1);
}

/** The map's attribute for a declaration. It has the values of the array with its name, if there is one that fits. */
export function declare(map: GMap, declared: AttributeSpec, warn: Warn): Attribute {
  const namesakes = map.attribute(declared.name)
    ? []
    : undeclaredData(map).filter(({ spec }) => attributeName(spec.array!) === declared.name);
  const found = namesakes.find((data) => data.spec.orbit === declared.orbit && holdsOnly(declared.type, data));
  if (found) {
    const merge = declared.merge === "equal" ? mergeOf(declared.type) : declared.merge;
    found.spec = { ...declared, merge, array: found.spec.array };
  } else if (namesakes.length > 0) {
    const { type, orbit, array } = namesakes[0].spec;
    const place = CELL_WORDS[range(4).findIndex((dimension) => cellOrbit(dimension) === orbit)];
    warn(
      `attribute ${declared.name} does not read the array ${quoted(array!.name)}, which has ${withArticle(type)} on each ${place}`,
    );
  }
  return attach(map, declared);
}

/** Drops all groups, undeclared data and numbers, and returns the names of the first two. */
export function dropCarried(map: GMap): string[] {
  const data = undeclaredData(map).map(({ spec }) => spec);
  for (const { name } of [...data, NODE_NUMBERS, ...ALL_HALVES.flatMap(({ holders }) => holders)]) detach(map, name);
  return [...new Set([...dropGroups(map, [...GROUP_SETS, NODE_SETS]), ...data.map(({ array }) => array!.name)])];
}

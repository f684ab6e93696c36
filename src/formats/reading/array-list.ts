import { DipusError } from "../../base/errors.js";
import { append } from "../../base/lookup.js";
import { grouped, quoted } from "../../base/words.js";
import type { DataArray, IndexedMesh } from "../../mesh/indexed-mesh.js";
import type { Metadata } from "../../mesh/metadata.js";
import { isReal, type NumberType } from "../binary.js";
import { MAX_COLUMNS } from "../limits.js";
import { Names, printable } from "../names.js";
import type { Elements } from "./elements.js";
import type { GroupList } from "./group-list.js";

export type Place = "points" | "cells";

/** An array with more values than this on the lower elements is not taken to be their groups. */
const MAX_LABELS = 1024;
/** How many numbers all the field data may have. */
const MAX_FIELD_SIZE = 2 ** 20;
/** An array's name and shape count as so many, so that empty arrays are bounded too. */
const FIELD_HEADING = 16;

/** Gathers the data arrays of a file, once it has all its points and elements. */
export class ArrayList {
  private readonly found = { points: [] as DataArray[], cells: [] as DataArray[] };
  private readonly names = { points: new Names(), cells: new Names(), fields: new Names() };
  private readonly columns = { points: 0, cells: 0 };
  private fieldSize = 0;

  constructor(private readonly mesh: Elements & { groups: GroupList; metadata: Metadata; warnings: Set<string> }) {}

  /** Throws if there is no room for a further array of that width. */
  allow(place: Place, width: number): void {
    if (this.columns[place] + width <= MAX_COLUMNS) return;
    const cause = `the ${place} may have ${grouped(MAX_COLUMNS)} numbers each at most, over all arrays`;
    throw new DipusError("limit", `${this.mesh.file}: error: ${cause}`);
  }

  /** `values` has a row for each point or each element. Bytes that are all 0 or 1, and some 1, are a group. */
  add(place: Place, given: string, width: number, type: NumberType, values: Float64Array, isUntyped = false): void {
    const { mesh } = this;
    const name = printable(given) || "data";
    if (width === 1 && type === "UInt8" && !name.startsWith("vtk") && isMask(values)) {
      const members = indicesOfOnes(values);
      return place === "points" ? mesh.groups.addNodeSet({ name }, members) : mesh.groups.add({ name }, members);
    }
    this.allow(place, width);
    if (values.length === 0) return;
    const array = {
      name,
      width,
      integer: this.areIntegers(name, type, values),
      values,
      ...(isUntyped && { isUntyped }),
    };
    const kept = place === "points" ? array : this.onHighest(array);
    const bad = kept.values.findIndex((value) => !Number.isFinite(value));
    if (bad >= 0) {
      const where = `${place.slice(0, -1)} ${Math.floor(bad / width)}`;
      mesh.warnings.add(`left out the array ${quoted(name)}, which is not finite at ${where}`);
      return;
    }
    this.columns[place] += width;
    this.found[place].push({ ...kept, name: this.names[place].unique(name) });
  }

  /** Adds an array that belongs to no point and no cell. */
  addField(given: string, width: number, type: NumberType, values: Float64Array): void {
    const { metadata, warnings } = this.mesh;
    const name = printable(given) || "data";
    const fault = !values.every(Number.isFinite)
      ? "is not finite"
      : this.fieldSize + values.length + FIELD_HEADING > MAX_FIELD_SIZE &&
        `would pass ${grouped(MAX_FIELD_SIZE)} numbers`;
    if (fault) {
      warnings.add(`left out the field data ${quoted(name)}, which ${fault}`);
      return;
    }
    this.fieldSize += values.length + FIELD_HEADING;
    const integer = this.areIntegers(name, type, values);
    (metadata.fields ??= []).push({ name: this.names.fields.unique(name), width, integer, values: [...values] });
  }

  private areIntegers(name: string, type: NumberType, values: Float64Array): boolean {
    if (isReal(type) || !values.every(Number.isInteger)) return false;
    if (values.every(Number.isSafeInteger)) return true;
    this.mesh.warnings.add(`the array ${quoted(name)} has integers of more than 53 bits, which are rounded to reals`);
    return false;
  }

  private onHighest(array: DataArray): DataArray {
    const { dimension, dimensions, rows } = this.mesh;
    const { width, values } = array;
    const count = dimensions.view().reduce((sum, own) => sum + Number(own === dimension), 0);
    if (count === dimensions.length) return array;
    const kept = new Float64Array(width * count);
    const lower: number[] = [];
    dimensions.view().forEach((own, element) => {
      for (let c = 0; c < width; c++) {
        if (own === dimension) kept[width * rows.items[element] + c] = values[width * element + c];
        else if (own >= 0 && values[width * element + c] !== 0) {
          lower.push(element);
          return;
        }
      }
    });
    if (lower.length > 0) this.groupByLabel(array, lower, kept);
    return { ...array, values: kept };
  }

  /** Boundary conditions often come as numbers on the lower elements. An array that numbers every cell says nothing. */
  private groupByLabel({ name, width, integer, values }: DataArray, lower: number[], highest: Float64Array): void {
    const { groups, warnings } = this.mesh;
    const labels = new Map<number, number[]>();
    const isNumbering =
      highest.length > 1 &&
      highest
        .slice()
        .sort()
        .every((value, k, all) => value !== all[k - 1]);
    for (const element of integer && width === 1 && !isNumbering ? lower : []) {
      const label = values[element];
      if (labels.size <= MAX_LABELS) append(labels, label, element);
    }
    if (labels.size === 0 || labels.size > MAX_LABELS || [...labels.keys()].some((number) => number !== (number | 0))) {
      warnings.add(`read the array ${quoted(name)} on the highest cells only`);
      return;
    }
    for (const [number, elements] of labels)
      if (number > 0) groups.add({ name: `${name}_${number}`, number }, elements);
  }

  finish(): Pick<IndexedMesh, "pointData" | "cellData"> {
    return { pointData: this.found.points, cellData: this.found.cells };
  }
}

function isMask(values: Float64Array): boolean {
  return values.includes(1) && values.every((value) => value === 0 || value === 1);
}

function* indicesOfOnes(values: Float64Array): Iterable<number> {
  for (let at = values.indexOf(1); at >= 0; at = values.indexOf(1, at + 1)) yield at;
}

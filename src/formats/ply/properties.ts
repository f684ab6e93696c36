// What PLY's reader and writer agree on.
import { range } from "../../base/lists.js";
import type { NumberType } from "../binary.js";

export const TYPE_NAMES: ReadonlyMap<string, NumberType> = new Map([
  ["char", "Int8"],
  ["uchar", "UInt8"],
  ["short", "Int16"],
  ["ushort", "UInt16"],
  ["int", "Int32"],
  ["uint", "UInt32"],
  ["float", "Float32"],
  ["double", "Float64"],
]);

/** A property holds one number, so a wider array takes several. */
export function componentNames(name: string, width: number): string[] {
  if (width === 3) return [..."xyz"].map((axis) => (name === "normal" ? `n${axis}` : `${name}_${axis}`));
  return width === 1 ? [name] : range(width).map((c) => `${name}_${c}`);
}

/** Viewers want these as bytes, and they are never groups. */
export function isColour(name: string): boolean {
  return /^(diffuse_)?(red|green|blue|alpha)$/.test(name);
}

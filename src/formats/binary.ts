// The types of number that files hold.
export type NumberType =
  "Int8" | "UInt8" | "Int16" | "UInt16" | "Int32" | "UInt32" | "Int64" | "UInt64" | "Float32" | "Float64";

const HIGH = 2 ** 32;

export const SIZES: Readonly<Record<NumberType, number>> = {
  Int8: 1,
  UInt8: 1,
  Int16: 2,
  UInt16: 2,
  Int32: 4,
  UInt32: 4,
  Int64: 8,
  UInt64: 8,
  Float32: 4,
  Float64: 8,
};

/** The type of that name, in any letter case. */
export function numberType(name: string): NumberType | undefined {
  return (Object.keys(SIZES) as NumberType[]).find((type) => type.toLowerCase() === name.toLowerCase());
}

export function isReal(type: NumberType): boolean {
  return type === "Float64" || type === "Float32";
}

export function fitInt32(values: Float64Array): boolean {
  return values.every((value) => value === (value | 0));
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

export function getNumber(view: DataView, at: number, type: NumberType, little: boolean): number {
  switch (type) {
    case "Float64":
      return view.getFloat64(at, little);
    case "Float32":
      return view.getFloat32(at, little);
    case "Int32":
      return view.getInt32(at, little);
    case "UInt32":
      return view.getUint32(at, little);
    case "Int64":
      return view.getInt32(at + (little ? 4 : 0), little) * HIGH + view.getUint32(at + (little ? 0 : 4), little);
    case "UInt64":
      return view.getUint32(at + (little ? 4 : 0), little) * HIGH + view.getUint32(at + (little ? 0 : 4), little);
    case "UInt8":
      return view.getUint8(at);
    case "Int8":
      return view.getInt8(at);
    case "Int16":
      return view.getInt16(at, little);
    case "UInt16":
      return view.getUint16(at, little);
  }
}

/** As `SIZES`, but quick where the type varies from call to call. */
export function sizeOf(type: NumberType): number {
  if (type === "Float64" || type === "UInt64" || type === "Int64") return 8;
  return type === "Int32" || type === "UInt32" || type === "Float32" ? 4 : SIZES[type];
}

/** Returns how many bytes it has written. */
export function setNumber(view: DataView, at: number, type: NumberType, value: number, little: boolean): number {
  const size = sizeOf(type);
  if (type === "Float64") view.setFloat64(at, value, little);
  else if (type === "Float32") view.setFloat32(at, value, little);
  else if (size === 4) view.setInt32(at, value, little);
  else if (size === 1) view.setInt8(at, value);
  else if (size === 2) view.setInt16(at, value, little);
  else {
    view.setInt32(at + (little ? 0 : 4), value, little);
    view.setInt32(at + (little ? 4 : 0), Math.floor(value / HIGH), little);
  }
  return size;
}

export function decodeNumbers(bytes: Uint8Array, type: NumberType, little: boolean): Float64Array {
  const numbers = new Float64Array(Math.floor(bytes.length / SIZES[type]));
  getNumbers(viewOf(bytes), 0, type, little, numbers, 0, numbers.length);
  return numbers;
}

/** Reads so many numbers in a row. The usual types have loops of their own. */
export function getNumbers(
  view: DataView,
  at: number,
  type: NumberType,
  little: boolean,
  into: Float64Array,
  from: number,
  count: number,
): void {
  if (type === "Float64") for (let k = 0; k < count; k++) into[from + k] = view.getFloat64(at + 8 * k, little);
  else if (type === "Int32") for (let k = 0; k < count; k++) into[from + k] = view.getInt32(at + 4 * k, little);
  else if (type === "UInt64" && little)
    for (let k = 0; k < count; k++)
      into[from + k] = view.getUint32(at + 8 * k, true) + HIGH * view.getUint32(at + 8 * k + 4, true);
  else for (let k = 0; k < count; k++) into[from + k] = getNumber(view, at + k * sizeOf(type), type, little);
}

/** Writes so many numbers in a row, and returns how many bytes they take. */
export function setNumbers(
  view: DataView,
  at: number,
  type: NumberType,
  little: boolean,
  values: Float64Array,
  from: number,
  count: number,
): number {
  if (type === "Float64") for (let k = 0; k < count; k++) view.setFloat64(at + 8 * k, values[from + k], little);
  else if (type === "UInt64" && little) {
    for (let k = 0; k < count; k++) {
      view.setInt32(at + 8 * k, values[from + k], true);
      view.setInt32(at + 8 * k + 4, values[from + k] / HIGH, true);
    }
  } else for (let k = 0; k < count; k++) setNumber(view, at + k * sizeOf(type), type, values[from + k], little);
  return count * sizeOf(type);
}

export type NumberType =
  "Int8" | "UInt8" | "Int16" | "UInt16" | "Int32" | "UInt32" | "Int64" | "UInt64" | "Float32" | "Float64";

type Getter = (view: DataView, at: number, little: boolean) => number;

const GETTERS: Record<NumberType, Getter> = {
  Int8: (view, at) => view.getInt8(at),
  UInt8: (view, at) => view.getUint8(at),
  Int16: (view, at, little) => view.getInt16(at, little),
  UInt16: (view, at, little) => view.getUint16(at, little),
  Int32: (view, at, little) => view.getInt32(at, little),
  UInt32: (view, at, little) => view.getUint32(at, little),
  Int64: (view, at, little) =>
    view.getInt32(at + (little ? 4 : 0), little) * 2 ** 32 + view.getUint32(at + (little ? 0 : 4), little),
  UInt64: (view, at, little) =>
    view.getUint32(at + (little ? 4 : 0), little) * 2 ** 32 + view.getUint32(at + (little ? 0 : 4), little),
  Float32: (view, at, little) => view.getFloat32(at, little),
  Float64: (view, at, little) => view.getFloat64(at, little),
};

/** The type of that name, in any letter case. */
export function numberType(name: string): NumberType | undefined {
  return (Object.keys(GETTERS) as NumberType[]).find((type) => type.toLowerCase() === name.toLowerCase());
}

export function sizeOf(type: NumberType): number {
  return Number(/\d+/.exec(type)![0]) / 8;
}

export function decodeNumbers(bytes: Uint8Array, type: NumberType, little: boolean): Float64Array {
  const [view, size, get] = [new DataView(bytes.buffer, bytes.byteOffset, bytes.length), sizeOf(type), GETTERS[type]];
  const numbers = new Float64Array(Math.floor(bytes.length / size));
  for (let k = 0; k < numbers.length; k++) numbers[k] = get(view, k * size, little);
  return numbers;
}

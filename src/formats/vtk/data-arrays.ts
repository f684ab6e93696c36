// The numbers of a VTU <DataArray>: as text, or inline or appended, raw or base64, plain or in zlib blocks.
import { unzlibSync } from "fflate";
import { grouped, quoted } from "../../base/words.js";
import type { Scanner } from "../scanner.js";
import { decodeNumbers, type NumberType, numberType, sizeOf } from "./binary.js";
import { childrenNamed, type Element } from "./xml.js";

/** The most numbers in one array. */
const MAX_ARRAY_LENGTH = 2 ** 28;
/** No deflate stream can grow by more than this. */
const MAX_INFLATION = 1032;

const SEXTETS = new Int8Array(256).fill(-1);
[..."ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"].forEach(
  (letter, value) => (SEXTETS[letter.charCodeAt(0)] = value),
);
const [PADDING, UNDERSCORE] = [61, 95];

/** Gives the next `count` bytes, or nothing if there are fewer. */
type Stream = (count: number) => Uint8Array | undefined;

function rawStream(bytes: Uint8Array): Stream {
  let at = 0;
  return (count) => (at + count <= bytes.length ? bytes.subarray(at, (at += count)) : undefined);
}

/** Padding may stand in the middle, so a header that was coded apart from its data reads like one coded with it. */
function base64Stream(text: Uint8Array): Stream {
  let [at, bits, held] = [0, 0, 0];
  return (count) => {
    if (count > text.length - at) return undefined;
    const bytes = new Uint8Array(count);
    for (let filled = 0; filled < count; at++) {
      const sextet = SEXTETS[text[at]];
      if (text[at] === PADDING) held = 0;
      if (text[at] === PADDING || text[at] <= 32) continue;
      if (!(sextet >= 0)) return undefined;
      bits = ((bits & 0xff) << 6) | sextet;
      if ((held += 6) >= 8) bytes[filled++] = bits >> (held -= 8);
    }
    return bytes;
  };
}

export class DataArrays {
  private readonly little: boolean;
  private readonly header: NumberType;
  private readonly compressed: boolean;
  private readonly appended: Element | undefined;

  constructor(
    private readonly scanner: Scanner,
    root: Element,
  ) {
    const setting = (name: string): string => root.attributes.get(name)?.toLowerCase() ?? "";
    this.little = setting("byte_order") !== "bigendian";
    this.header = setting("header_type") === "uint64" ? "UInt64" : "UInt32";
    this.compressed = setting("compressor") !== "";
    if (this.compressed && setting("compressor") !== "vtkzlibdatacompressor") {
      scanner.fail(
        `${quoted(root.attributes.get("compressor")!)} is not supported; save the file with zlib or without compression`,
        root.at,
      );
    }
    [this.appended] = childrenNamed(root, "appendeddata");
  }

  /** The first `count` numbers of an array. */
  read(array: Element, count: number): Float64Array {
    const fail = (cause: string): never => this.scanner.fail(cause, array.at);
    if (!(Number.isInteger(count) && count >= 0 && count <= MAX_ARRAY_LENGTH)) {
      fail(`this array should hold ${count} numbers, but the limit is ${grouped(MAX_ARRAY_LENGTH)}`);
    }
    const short = (): never => fail(`this array should hold ${grouped(count)} numbers, but is cut short or damaged`);
    const format = array.attributes.get("format")?.toLowerCase() ?? "ascii";
    const [from, to] = array.text ?? [0, 0];
    if (count === 0) return new Float64Array(0);
    if (format === "ascii") {
      if (2 * count > to - from + 1) short();
      Object.assign(this.scanner, { at: from, end: to });
      return new Float64Array(count).map(() => this.scanner.number("a number"));
    }
    const type = numberType(array.attributes.get("type") ?? "") ?? fail("this array has no known number type");
    const stream =
      format === "appended" ? this.appendedStream(array) : base64Stream(this.scanner.bytes.subarray(from, to));
    const header = (length: number): Float64Array =>
      decodeNumbers(stream(length * sizeOf(this.header)) ?? short(), this.header, this.little);
    const size = count * sizeOf(type);
    const bytes = this.compressed
      ? inflateBlocks(stream, header, size)
      : header(1)[0] >= size
        ? stream(size)
        : undefined;
    return decodeNumbers(bytes ?? short(), type, this.little);
  }

  private appendedStream(array: Element): Stream {
    const { scanner, appended } = this;
    const start = appended ? scanner.bytes.indexOf(UNDERSCORE, appended.text![0]) : -1;
    const offset = Number(array.attributes.get("offset"));
    if (start < 0 || !(Number.isInteger(offset) && offset >= 0))
      scanner.fail("the appended data of this array is missing", array.at);
    const bytes = scanner.bytes.subarray(start + 1 + offset);
    return appended!.attributes.get("encoding")?.toLowerCase() === "raw" ? rawStream(bytes) : base64Stream(bytes);
  }
}

/** Exactly `size` bytes. Nothing is allocated until the blocks are known to be able to hold them. */
function inflateBlocks(stream: Stream, header: (length: number) => Float64Array, size: number): Uint8Array | undefined {
  const [count, blockSize, lastSize] = header(3);
  const blocks = Array.from(header(count), (length, k) => ({
    packed: stream(length),
    size: (k === count - 1 && lastSize) || blockSize,
  }));
  if (blocks.some(({ packed, size }) => !packed || size > MAX_INFLATION * packed.length)) return undefined;
  if (blocks.reduce((total, block) => total + block.size, 0) !== size) return undefined;
  const bytes = new Uint8Array(size);
  let at = 0;
  try {
    for (const block of blocks) {
      const inflated = unzlibSync(block.packed!, { out: bytes.subarray(at, (at += block.size)) });
      if (
        inflated.length !== block.size ||
        adler32(inflated) !== decodeNumbers(block.packed!.subarray(-4), "UInt32", false)[0]
      )
        return undefined;
    }
  } catch {
    return undefined;
  }
  return bytes;
}

/** zlib's checksum, which fflate does not verify. */
function adler32(bytes: Uint8Array): number {
  let [low, high] = [1, 0];
  for (let at = 0; at < bytes.length; low %= 65521, high %= 65521) {
    for (const end = Math.min(bytes.length, at + 2048); at < end; at++) high += low += bytes[at];
  }
  return high * 65536 + low;
}

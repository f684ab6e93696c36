// Deflated data, checked against its checksum, which fflate does not do. The caller has accounted for the size.
import crc from "crc-32";
import { Gunzip, Unzlib } from "fflate";
import { viewOf } from "../binary.js";

/** No deflate stream can grow by more than this. */
export const MAX_INFLATION = 1032;
/** The stream is fed in pieces, so that one which belies its size is stopped early. */
const PIECE = 2 ** 14;

function inflateInto(Stream: typeof Gunzip | typeof Unzlib, packed: Uint8Array, out: Uint8Array): boolean {
  let filled = 0;
  const stream = new Stream((piece) => {
    out.set(piece, filled);
    filled += piece.length;
  });
  try {
    for (let at = 0; at < packed.length; at += PIECE)
      stream.push(packed.subarray(at, at + PIECE), at + PIECE >= packed.length);
  } catch {
    return false;
  }
  return filled === out.length;
}

/** Says whether zlib data is whole and fills `out` exactly. */
export function unzlibInto(packed: Uint8Array, out: Uint8Array): boolean {
  return (
    packed.length >= 6 &&
    inflateInto(Unzlib, packed, out) &&
    adler32(out) === viewOf(packed).getUint32(packed.length - 4)
  );
}

export function gunzippedSize(packed: Uint8Array): number {
  return packed.length < 18 ? 0 : viewOf(packed).getUint32(packed.length - 4, true);
}

/** Nothing if the data is damaged. */
export function gunzip(packed: Uint8Array): Uint8Array | undefined {
  if (packed.length < 18 || gunzippedSize(packed) > MAX_INFLATION * packed.length) return undefined;
  const out = new Uint8Array(gunzippedSize(packed));
  return inflateInto(Gunzip, packed, out) && crc.buf(out) === viewOf(packed).getInt32(packed.length - 8, true)
    ? out
    : undefined;
}

function adler32(bytes: Uint8Array): number {
  let low = 1;
  let high = 0;
  for (let at = 0; at < bytes.length; low %= 65521, high %= 65521) {
    for (const end = Math.min(bytes.length, at + 2048); at < end; at++) high += low += bytes[at];
  }
  return high * 65536 + low;
}

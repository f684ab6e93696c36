import { joinBytes } from "./lists.js";

/** Text is converted so many bytes at a time, since a large file is more than one string can hold. */
const PIECE = 2 ** 20;

/** The same text as UTF-8 without a byte-order mark. Bytes that are not UTF-16 pass unchanged, binary data included. */
export function toUtf8(bytes: Uint8Array): Uint8Array {
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) return bytes.subarray(3);
  const encoding = utf16Encoding(bytes);
  if (!encoding) return bytes;
  const decoder = new TextDecoder(encoding);
  const pieces: Uint8Array[] = [];
  for (let at = 0; at < bytes.length; at += PIECE) {
    const stream = at + PIECE < bytes.length;
    pieces.push(new TextEncoder().encode(decoder.decode(bytes.subarray(at, at + PIECE), { stream })));
  }
  return joinBytes(pieces);
}

function utf16Encoding(bytes: Uint8Array): string | undefined {
  const [a, b, c, d] = bytes;
  if (bytes.length < 2) return undefined;
  // Every text that we read starts with ASCII, so without a mark the zero bytes give the order away.
  if ((a === 0xff && b === 0xfe) || (a !== 0 && b === 0 && c !== 0 && d === 0)) return "utf-16le";
  if ((a === 0xfe && b === 0xff) || (a === 0 && b !== 0 && c === 0 && d !== 0)) return "utf-16be";
  return undefined;
}

export function decodeText(bytes: Uint8Array): string {
  return new TextDecoder().decode(toUtf8(bytes));
}

/** Text in the encoding that some other bytes have, with a byte-order mark if they have one. */
export function encodeLike(other: Uint8Array, text: string): Uint8Array {
  const encoding = utf16Encoding(other);
  const mark = new TextDecoder(encoding, { ignoreBOM: true }).decode(other.subarray(0, 4)).startsWith("\ufeff");
  const whole = mark ? `\ufeff${text}` : text;
  if (!encoding) return new TextEncoder().encode(whole);
  const view = new DataView(new ArrayBuffer(2 * whole.length));
  for (let k = 0; k < whole.length; k++) view.setUint16(2 * k, whole.charCodeAt(k), encoding === "utf-16le");
  return new Uint8Array(view.buffer);
}

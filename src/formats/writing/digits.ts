// Writes numbers as JavaScript would spell them, straight into bytes.
import { POWERS, productError } from "../exact.js";

const DOT = 46;
const ZERO = 48;
const BILLION = 1e9;
/** The sums below are right to far less than this share of the last digit. */
const DOUBT = 1e-5;
const WORDS = new DataView(new ArrayBuffer(8));

/** The four digits of a number below 10,000, as the bytes of an integer, the first digit lowest. */
function fourDigits(value: number): number {
  // Both halves are divided at once, by multiplying.
  const hundreds = Math.imul(value, 5243) >> 19;
  const halves = hundreds | ((value - Math.imul(hundreds, 100)) << 16);
  const tens = (Math.imul(halves, 103) >> 10) & 0xf000f;
  return tens | ((halves - Math.imul(tens, 10)) << 8) | (ZERO * 0x01010101);
}

/** For a whole number from 0 up to 2³¹. Returns where its digits end. It may overwrite three bytes after those. */
export function putDigits(view: DataView, at: number, value: number): number {
  if (value >= 10_000) {
    const higher = (value / 10_000) | 0;
    const end = higher < 10_000 ? putShort(view, at, higher) : putDigits(view, at, higher);
    view.setInt32(end, fourDigits(value - Math.imul(higher, 10_000)), true);
    return end + 4;
  }
  return putShort(view, at, value);
}

/** The same for one below 10,000. */
function putShort(view: DataView, at: number, value: number): number {
  const zeros = ((value - 10) >>> 31) + ((value - 100) >>> 31) + ((value - 1000) >>> 31);
  view.setInt32(at, fourDigits(value) >>> (8 * zeros), true);
  return at + 4 - zeros;
}

/**
 * Writes the fewest digits that give a positive number back, and returns where they end. It returns -1 for a number under 1e-5, for one
 * from 1e15 on, for a power of two, whose neighbours are not equally far, and where two choices are too close to tell apart.
 */
export function putReal(view: DataView, at: number, value: number): number {
  if (!(value >= 1e-5 && value < 1e15)) return -1;
  WORDS.setFloat64(0, value);
  const head = WORDS.getInt32(0);
  if ((head & 0xfffff) === 0 && WORDS.getInt32(4) === 0) return -1;
  // So many places after the point give it 17 digits. The first guess is right or one too many.
  let places = 16 - Math.floor(((head >> 20) - 1023) * Math.LOG10E * Math.LN2);
  if (value * POWERS[places] >= 1e17) places--;
  const power = POWERS[places];
  const scaled = value * power;
  let high = Math.floor(scaled / BILLION);
  const exact = scaled - high * BILLION + productError(value, power, scaled);
  // Any digits within half the way to the next double will do.
  WORDS.setInt32(0, (head & 0x7ff00000) - (53 << 20));
  WORDS.setInt32(4, 0);
  const reach = WORDS.getFloat64(0) * power;
  let low: number;
  for (let step = 100; ; step /= 10) {
    low = step * Math.floor(exact / step + 0.5);
    const gap = Math.abs(exact - low);
    if (Math.abs(gap - reach) < DOUBT || Math.abs(gap - step / 2) < DOUBT) return -1;
    if (gap < reach || step === 1) break;
  }
  const carry = Math.floor(low / BILLION);
  high += carry;
  low -= carry * BILLION;
  if (!(high >= 1e7 && high < 1e8)) return -1;
  return putDecimal(view, at, high | 0, low | 0, 17 - places);
}

/** Writes eight digits and nine more, of which so many are before the point, without the zeros that end a fraction. */
function putDecimal(view: DataView, at: number, high: number, low: number, before: number): number {
  const first = before > 0 ? at + 1 : at + 2 - before;
  for (let k = at; k < first; k++) view.setUint8(k, ZERO);
  const ninth = (low / 1e8) | 0;
  putEight(view, first, high);
  view.setUint8(first + 8, ZERO + ninth);
  putEight(view, first + 9, low - Math.imul(ninth, 1e8));
  for (let k = at; k < at + before; k++) view.setUint8(k, view.getUint8(k + 1));
  const point = at + Math.max(1, before);
  view.setUint8(point, DOT);
  let end = first + 17;
  while (view.getUint8(end - 1) === ZERO) end--;
  return end === point + 1 ? point : end;
}

function putEight(view: DataView, at: number, value: number): void {
  const higher = (value / 10_000) | 0;
  view.setInt32(at, fourDigits(higher), true);
  view.setInt32(at + 4, fourDigits(value - Math.imul(higher, 10_000)), true);
}

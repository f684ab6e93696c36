// The double that is nearest to a decimal number, without making a string of it.
import { POWERS, productError } from "../exact.js";

/** A double holds every integer of one more digit than those below this have. */
export const FULL = 1e14;

const MOST_EXTRA = 7;
/** The error of the sums below is far less than this share of their correction. */
const DOUBT = 2 ** -30;

/**
 * For the digits of `high`, followed by the `extra` digits of `low`, times a power of ten. It is NaN if there are too many digits, if
 * the power is too far from 1, or if the number lies too near the middle between two doubles to be sure.
 */
export function nearestReal(high: number, low: number, extra: number, exponent: number): number {
  if (!(Math.abs(exponent) < POWERS.length) || extra > MOST_EXTRA) return NaN;
  const power = POWERS[Math.abs(exponent) | 0];
  // Where the digits are exact too, one operation rounds correctly.
  if (extra === 0) return exponent > 0 ? high * power : high / power;
  const head = high * POWERS[extra];
  const tail = productError(high, POWERS[extra], head) + low;
  // The digits are exactly `whole + rest`.
  const whole = head + tail;
  const rest = tail - (whole - head);
  const first = exponent > 0 ? whole * power : whole / power;
  const correction =
    exponent > 0
      ? productError(whole, power, first) + rest * power
      : (whole - first * power - productError(first, power, first * power) + rest) / power;
  const doubt = DOUBT * Math.abs(correction) + DOUBT ** 3 * first;
  const value = first + (correction + doubt);
  return value === first + (correction - doubt) ? value : NaN;
}

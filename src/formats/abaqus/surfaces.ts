// What the label of a side means, in a surface or in a load.
import { type ElementType, SIDES } from "./elements.js";

/** In the place of a side's number. */
export const Whole = {
  /** A face from the side that its normal points to, or from the other, or from both. */
  positive: -1,
  negative: -2,
  both: -3,
  /** All the sides that no other element has. */
  free: -4,
  /** The element is a line or less, whose sides a mesh does not have. */
  other: -5,
} as const;

/** CalculiX numbers the edges of a shell after its two faces. */
export const FIRST_SHELL_EDGE = 3;

/** The number of the side that a surface's label names, from 0, or one of `Whole`. Nothing if the element has no such side. */
export function sideNumber({ shape, dimension, isShell }: ElementType, label: string): number | undefined {
  if (shape === undefined) return Whole.other;
  if (dimension === 2 && (/^(SPOS|SP)$/.test(label) || (isShell && label === "S2"))) return Whole.positive;
  if (dimension === 2 && (/^(SNEG|SN)$/.test(label) || (isShell && label === "S1"))) return Whole.negative;
  if (label === "" || label === "EDGE") return isShell && label === "" ? Whole.both : Whole.free;
  const number = Number(/^[SE](\d)$/.exec(label)?.[1]) - (isShell && label.startsWith("S") ? FIRST_SHELL_EDGE : 1);
  return number >= 0 && number < SIDES[shape].length ? number : undefined;
}

/** The side that a load's label names, and the label as a `DeckLine` has it. Nothing if the load is on the whole element. */
export function loadedSide(
  { shape, isShell }: ElementType,
  label: string,
): { side: number; label: [string, string, number] } | undefined {
  const [, before, digit, after] =
    /^([PSFRM]|[HV]P|TRVEC|TRSHR|ED[A-Z]{2,3})(\d)([A-Z].*|)$/i.exec(label.replace(/\s/g, "")) ?? [];
  if (shape === undefined || !digit || (isShell && !/^([SFR]|ED.*)$/i.test(before))) return undefined;
  const first = isShell && before.length === 1 ? FIRST_SHELL_EDGE : 1;
  const side = Number(digit) - first;
  return side >= 0 && side < SIDES[shape].length ? { side, label: [before, after, first] } : undefined;
}

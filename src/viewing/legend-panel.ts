// Lays a legend out as boxes and lines of text, which SVG and PNG each draw in their own way.
import { range } from "../base/lists.js";
import { grouped } from "../base/words.js";
import { ADVANCE, EM } from "./lettering.js";
import { BLANK, ramp } from "./palette.js";
import type { Colour, Legend } from "./scene.js";

/** All lengths are whole pixels, from the panel's top left corner. */
export interface Panel {
  width: number;
  height: number;
  fontSize: number;
  /** In the order of painting. */
  boxes: { x: number; y: number; width: number; height: number; colour: Colour }[];
  /** Each is placed by the start of its baseline. */
  labels: { x: number; y: number; text: string }[];
}

/** A smaller picture has no room for both a mesh and text that can be read. */
const FEWEST_PIXELS = 200;
/** The stroke font cannot be read below this size. */
const SMALLEST_FONT = 10;
/** The picture's longer side, in font sizes. It makes the text about as large as that of a page which shows the picture. */
const FONTS_A_SIDE = 50;
/** The panel takes no more of the longer side, so that the mesh stays the main thing. */
const WIDEST_SHARE = 0.4;
/** The numbers beside a ramp: both ends, and the quarters between them. */
const TICKS = 5;
/** From one number of a ramp to the next, in lines of text. */
const TICK_LINES = 1.5;
/** Numbers get this many digits, or more if they would then look the same. */
const FEWEST_DIGITS = 3;
/** A double has no more. */
const MOST_DIGITS = 17;
/** The panel is opaque, so that its text can be read on a dark page too. */
const PAPER = 0xffffff;

/** From the highest to the lowest, all in one notation. A field that is the same everywhere has one. */
function ticksOf([low, high]: [number, number]): string[] {
  const size = Math.max(Math.abs(low), Math.abs(high));
  const textOf = (value: number, digits: number): string => {
    const near = Number(value.toPrecision(digits));
    return near !== 0 && (size < 1e-3 || size >= 1e6) ? near.toExponential().replace("+", "") : String(near);
  };
  if (low === high) return [textOf(low, FEWEST_DIGITS)];
  const values = range(TICKS).map((k) => (1 - k / (TICKS - 1)) * high + (k / (TICKS - 1)) * low);
  for (let digits = FEWEST_DIGITS; ; digits++) {
    const texts = values.map((value) => textOf(value, digits));
    if (new Set(texts).size === TICKS || digits === MOST_DIGITS) return texts;
  }
}

/** One line of at most so many characters. A long name loses its middle, since names often differ only at one end. */
function fitted(text: string, most: number): string {
  // XML cannot hold control characters, halves of a pair or non-characters.
  const characters = [...text.normalize().replace(/[\p{Cc}\p{Cs}\p{Noncharacter_Code_Point}]/gu, " ")];
  if (characters.length <= most) return characters.join("");
  const tail = Math.floor((most - 2) / 2);
  return [...characters.slice(0, most - 2 - tail), "..", ...characters.slice(-tail)].join("");
}

/** The panel for a picture with so many pixels along its longer side, unless that is too small for one. */
export function panelOf(legend: Legend, pixels: number): Panel | undefined {
  if (pixels < FEWEST_PIXELS) return undefined;
  const fontSize = Math.max(SMALLEST_FONT, Math.round(pixels / FONTS_A_SIDE));
  const padding = Math.round(fontSize / 2);
  const line = Math.round(1.4 * fontSize);
  const advance = (fontSize * ADVANCE) / EM;
  const indent = padding + line;
  const boxes: Panel["boxes"] = [];
  const labels: Panel["labels"] = [];
  let top = padding;
  const write = (x: number, text: string, y = top): void => {
    const room = Math.floor((WIDEST_SHARE * pixels - x - padding) / advance);
    labels.push({ x, y: Math.round(y + 0.8 * fontSize), text: fitted(text, room) });
  };
  const addEntry = (name: string, colour?: Colour): void => {
    if (colour !== undefined) boxes.push({ x: padding, y: top, width: fontSize, height: fontSize, colour });
    write(colour === undefined ? padding : indent, name);
    top += line;
  };

  if (legend.title) addEntry(legend.title);
  const ticks = legend.range ? ticksOf(legend.range) : [];
  if (ticks.length === 1) addEntry(ticks[0], ramp(0));
  if (ticks.length > 1) {
    const length = Math.round((TICKS - 1) * TICK_LINES * line);
    for (const row of range(length + 1))
      boxes.push({ x: padding, y: top + padding + row, width: fontSize, height: 1, colour: ramp(1 - row / length) });
    ticks.forEach((text, k) => write(indent, text, top + (k * length) / (TICKS - 1)));
    top += length + line;
  }
  const entries = legend.blank ? [...legend.entries, [legend.blank, BLANK] as const] : legend.entries;
  const lines = Math.floor((pixels - top - padding) / line);
  const count = entries.length + (legend.unlisted ?? 0);
  const shown = count > Math.min(lines, entries.length) ? entries.slice(0, lines - 1) : entries;
  for (const [name, colour] of shown) addEntry(name, colour);
  if (count > shown.length) addEntry(`and ${grouped(count - shown.length)} more`);

  const width = Math.ceil(Math.max(indent, ...labels.map(({ x, text }) => x + advance * [...text].length))) + padding;
  const height = top - line + fontSize + padding;
  return { width, height, fontSize, boxes: [{ x: 0, y: 0, width, height, colour: PAPER }, ...boxes], labels };
}

import crc from "crc-32";
import { zlibSync } from "fflate";
import { joinBytes } from "../base/lists.js";
import { between } from "../geometry/vector.js";
import { type Canvas, NO_FACE, SAMPLES } from "./canvas.js";
import type { Panel } from "./legend-panel.js";
import { EM, strokesOf } from "./lettering.js";
import { blend, INK, lit } from "./palette.js";
import { tilesOf } from "./scene.js";

const CLEAR = -1;

/** The colour of each sample. An edge is where the face in front changes. */
function samplesOf(canvas: Canvas): Int32Array {
  const { scene, faces, width } = canvas;
  const samples = new Int32Array(faces.length).fill(CLEAR);
  for (const face of scene.darts.keys()) {
    const light = canvas.lightOf(face);
    for (const tile of tilesOf(scene, face)) {
      const colour = lit(tile.colour, light);
      canvas.paint(face, tile.corners, (sample) => (samples[sample] = colour));
    }
  }
  const { inkiness } = canvas;
  for (let at = width; at < faces.length - width; at++) {
    const face = faces[at];
    if (faces[at - 1] !== face || faces[at + 1] !== face || faces[at - width] !== face || faces[at + width] !== face)
      samples[at] = face === NO_FACE ? INK : blend(samples[at], INK, inkiness);
  }
  for (const { colour, points } of scene.lines) {
    for (const [a, b] of canvas.visibleParts(points)) {
      const steps = Math.ceil(Math.hypot(b[0] - a[0], b[1] - a[1])) + 1;
      for (let k = 0; k <= steps; k++) {
        const [x, y] = between(a, b, k / steps).map(Math.floor);
        for (const row of [y - 1, y, y + 1]) samples.fill(colour, row * width + x - 1, row * width + x + 2);
      }
    }
  }
  const { places, radius } = canvas.visibleDots();
  for (const [x, y] of places) {
    for (let row = Math.ceil(y - radius); row <= y + radius; row++) {
      const reach = Math.sqrt(radius ** 2 - (row - y) ** 2);
      samples.fill(INK, row * width + Math.round(x - reach), row * width + Math.round(x + reach));
    }
  }
  if (canvas.panel) drawPanel(samples, width, canvas.panel);
  return samples;
}

/** Inks the samples within half a pen's width of a segment. */
function drawStroke(samples: Int32Array, width: number, [ax, ay, bx, by]: number[], pen: number): void {
  const [dx, dy, reach] = [bx - ax, by - ay, pen / 2];
  for (let y = Math.floor(Math.min(ay, by) - reach); y <= Math.max(ay, by) + reach; y++) {
    for (let x = Math.floor(Math.min(ax, bx) - reach); x <= Math.max(ax, bx) + reach; x++) {
      const [px, py] = [x + 0.5 - ax, y + 0.5 - ay];
      const share = Math.min(1, Math.max(0, (px * dx + py * dy) / (dx * dx + dy * dy) || 0));
      if (Math.hypot(px - share * dx, py - share * dy) <= reach) samples[y * width + x] = INK;
    }
  }
}

function drawPanel(samples: Int32Array, width: number, panel: Panel): void {
  const left = width - SAMPLES * panel.width;
  for (const box of panel.boxes) {
    for (let row = SAMPLES * box.y; row < SAMPLES * (box.y + box.height); row++) {
      const start = row * width + left + SAMPLES * box.x;
      samples.fill(box.colour, start, start + SAMPLES * box.width);
    }
  }
  const unit = (SAMPLES * panel.fontSize) / EM;
  for (const { x, y, text } of panel.labels) {
    // Half a pixel further, the strokes of the smallest font cover whole pixels.
    const origin = [left + SAMPLES * (x + 0.5), SAMPLES * (y + 0.5)];
    for (const stroke of strokesOf(text)) {
      const ends = stroke.map((number, k) => origin[k % 2] + unit * number);
      drawStroke(samples, width, ends, unit);
    }
  }
}

/** Rows of RGBA pixels, each after a byte that says it is not filtered. */
function rowsOf(samples: Int32Array, width: number, height: number): Uint8Array {
  const rows = new Uint8Array((4 * width + 1) * height);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      let red = 0;
      let green = 0;
      let blue = 0;
      let covered = 0;
      for (let k = 0; k < SAMPLES * SAMPLES; k++) {
        const colour = samples[(SAMPLES * y + Math.floor(k / SAMPLES)) * SAMPLES * width + SAMPLES * x + (k % SAMPLES)];
        if (colour === CLEAR) continue;
        red += colour >> 16;
        green += (colour >> 8) & 255;
        blue += colour & 255;
        covered++;
      }
      const at = y * (4 * width + 1) + 1 + 4 * x;
      if (covered > 0) rows.set([red / covered, green / covered, blue / covered, (255 * covered) / SAMPLES ** 2], at);
    }
  }
  return rows;
}

function bigEndian(...numbers: number[]): Uint8Array {
  return Uint8Array.from(numbers.flatMap((number) => [24, 16, 8, 0].map((shift) => number >>> shift)));
}

function chunk(name: string, ...data: Uint8Array[]): Uint8Array[] {
  const body = joinBytes([new TextEncoder().encode(name), ...data]);
  return [bigEndian(body.length - 4), body, bigEndian(crc.buf(body))];
}

export function writePng(canvas: Canvas): Uint8Array[] {
  const width = canvas.width / SAMPLES;
  const height = canvas.height / SAMPLES;
  return [
    Uint8Array.of(0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a),
    // Eight bits a channel, with alpha.
    ...chunk("IHDR", bigEndian(width, height), Uint8Array.of(8, 6, 0, 0, 0)),
    ...chunk("IDAT", zlibSync(rowsOf(samplesOf(canvas), width, height), { level: 9 })),
    ...chunk("IEND"),
  ];
}

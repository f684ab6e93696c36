// A map as an SVG or a PNG file.
import { demand, overflowNear, type Warn } from "../base/errors.js";
import { grouped, listed, quoted, rounded } from "../base/words.js";
import { norm, type Vec } from "../geometry/vector.js";
import { cells } from "../gmap/cells.js";
import { type GMap, VERTEX } from "../gmap/gmap.js";
import { Canvas } from "./canvas.js";
import { panelOf } from "./legend-panel.js";
import { hexOf } from "./palette.js";
import { writePng } from "./png.js";
import { type Legend, outlookFrom, usualEye } from "./scene.js";
import { Scenery, type Staging } from "./scenery.js";
import { writeSvg } from "./svg.js";

export interface PictureOptions extends Staging {
  /** The direction from the mesh to the eye. */
  eye?: Vec;
  /** Along the longer side. */
  pixels?: number;
  /** Whether the picture shows what its colours mean. It does by default. */
  legend?: boolean;
  /** Told in words what the colours mean. */
  onLegend?: (text: string) => void;
}

const FEWEST_PIXELS = 16;
const USUAL_PIXELS = 1000;
const MOST_PIXELS = 4000;

export function isPicture(name: string): boolean {
  return /\.(svg|png)$/i.test(name);
}

export function checkPictureOptions({ eye, cut, pixels = USUAL_PIXELS }: PictureOptions): void {
  demand(
    pixels >= FEWEST_PIXELS && pixels <= MOST_PIXELS,
    `a picture has from ${FEWEST_PIXELS} to ${MOST_PIXELS} pixels along its longer side`,
  );
  demand(
    [eye, cut?.along].every((way) => !way || norm(way) > 0),
    "a direction cannot be 0,0,0",
  );
  demand(!cut || (cut.share >= 0 && cut.share <= 1), "a cut keeps a share from 0 to 1");
}

function legendText({ title, range, entries, unlisted }: Legend): string {
  const parts = entries.map(([name, colour]) => `${quoted(name)} ${hexOf(colour)}`);
  if (unlisted) parts.push(`${grouped(unlisted)} more`);
  if (range) parts.unshift(`${rounded(range[0])} (orange) to ${rounded(range[1])} (blue)`);
  return `Colours${title && ` by ${title}`}: ${listed(parts, "and") || "none"}.`;
}

export function writePicture(map: GMap, name: string, options: PictureOptions, warn: Warn): Uint8Array[] {
  const scene = new Scenery(map).scene(options);
  if (scene.note) warn(scene.note);
  if (scene.legend) options.onLegend?.(legendText(scene.legend));
  const { eye = usualEye(scene), pixels = USUAL_PIXELS, legend = true } = options;
  const panel = legend && scene.legend ? panelOf(scene.legend, pixels) : undefined;
  const canvas = new Canvas(scene, outlookFrom(eye), pixels, panel);
  if (Number.isNaN(canvas.width + canvas.height)) {
    const points = Array.from(cells(map, VERTEX), (vertex) => map.point(vertex));
    throw overflowNear(points.find((point) => norm(point) === Infinity) ?? points[0]);
  }
  return /\.svg$/i.test(name) ? writeSvg(canvas) : writePng(canvas);
}

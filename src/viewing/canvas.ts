// A scene in parallel projection, with a depth buffer that knows which face is in front at each sample.
import { areaVector, between, boundsOf, dot, unit, type Vec, vecAt } from "../geometry/vector.js";
import type { Panel } from "./legend-panel.js";
import { lightOn } from "./palette.js";
import { cornersOf, type Outlook, type Scene, trianglesOf } from "./scene.js";

/** Samples along each side of a pixel. */
export const SAMPLES = 2;
/** In pixels. */
const MARGIN = 4;
export const NO_FACE = -1;

export class Canvas {
  /** In samples. */
  readonly width: number;
  readonly height: number;
  readonly faces: Int32Array;
  readonly depths: Float32Array;
  private readonly corner: Vec;
  private readonly zoom: number;

  /** The longer side has so many pixels. A panel goes in the top right corner, beside the scene. */
  constructor(
    readonly scene: Scene,
    private readonly outlook: Outlook,
    pixels: number,
    readonly panel?: Panel,
  ) {
    const lists = [scene.points, scene.dots.points, ...scene.lines.map(({ points }) => points)];
    const all = lists.flatMap((list) =>
      Array.from({ length: list.length / 3 }, (_, at) => this.turned(vecAt(list, at))),
    );
    const [low, high] = boundsOf(all.length > 0 ? all : [[0, 0, 0]]);
    const spans = [high[0] - low[0], high[1] - low[1]];
    const { width: aside = 0, height: least = 0 } = panel ?? {};
    const rooms = [pixels - aside, pixels].map((room) => SAMPLES * (room - 2 * MARGIN));
    this.corner = [low[0], high[1], 0];
    this.zoom = Math.max(...spans) === 0 ? rooms[0] : Math.min(rooms[0] / spans[0], rooms[1] / spans[1]);
    const [width, height] = spans.map((span) => Math.round((span * this.zoom) / SAMPLES) + 2 * MARGIN);
    this.width = SAMPLES * (width + aside);
    this.height = SAMPLES * Math.max(height, least);
    this.faces = new Int32Array(this.width * this.height).fill(NO_FACE);
    this.depths = new Float32Array(this.faces.length).fill(-Infinity);
  }

  private turned(point: Vec): Vec {
    const [right, up, towards] = this.outlook;
    return [dot(point, right), dot(point, up), dot(point, towards)];
  }

  /** In samples, from the top left corner. The third number rises towards the eye. */
  place(point: Vec): Vec {
    const [x, y, z] = this.turned(point);
    const { corner, zoom } = this;
    return [SAMPLES * MARGIN + zoom * (x - corner[0]), SAMPLES * MARGIN + zoom * (corner[1] - y), zoom * z];
  }

  lightOf(face: number): number {
    return lightOn(this.turned(unit(areaVector(cornersOf(this.scene, face)))));
  }

  /** Calls `visit` at each sample within a polygon of the scene. */
  scan(corners: readonly Vec[], visit: (sample: number, depth: number) => void): void {
    for (const [a, b, c] of trianglesOf(corners.map((corner) => this.place(corner)))) {
      const area = (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
      const [low, high] = boundsOf([a, b, c]);
      for (let y = Math.ceil(low[1] - 0.5) + 0.5; y <= high[1] && area !== 0; y++) {
        for (let x = Math.ceil(low[0] - 0.5) + 0.5; x <= high[0]; x++) {
          const u = ((x - a[0]) * (c[1] - a[1]) - (y - a[1]) * (c[0] - a[0])) / area;
          const v = ((y - a[1]) * (b[0] - a[0]) - (x - a[0]) * (b[1] - a[1])) / area;
          if (u >= -1e-6 && v >= -1e-6 && u + v <= 1 + 1e-6)
            visit((y - 0.5) * this.width + x - 0.5, a[2] + u * (b[2] - a[2]) + v * (c[2] - a[2]));
        }
      }
    }
  }

  /** Fills the buffers with a polygon of a face, and calls `onTop` where that is now in front. */
  paint(face: number, corners: readonly Vec[], onTop?: (sample: number) => void): void {
    this.scan(corners, (sample, depth) => {
      if (depth <= this.depths[sample]) return;
      this.depths[sample] = depth;
      this.faces[sample] = face;
      onTop?.(sample);
    });
  }

  /** A mark on a face is half behind it, so it shows if it does at any sample nearby. */
  private shows([x, y, z]: Vec): boolean {
    const { width, depths } = this;
    return [0, -1, 1, -width, width].some((step) => z + 1.5 >= depths[Math.floor(y) * width + Math.floor(x) + step]);
  }

  /** The places of the darts that show, and how far their dots reach in samples. */
  visibleDots(): { places: Vec[]; radius: number } {
    const { darts, points } = this.scene.dots;
    const places = Array.from(darts, (_, at) => this.place(vecAt(points, at))).filter((place) => this.shows(place));
    return { places, radius: Math.min(3 * SAMPLES, Math.sqrt(this.faces.length / darts.length) / 10) };
  }

  /** The stretches of some segments that no face hides, as the places of their ends. */
  *visibleParts(points: Float32Array): Generator<[Vec, Vec]> {
    for (let at = 0; at < points.length / 3; at += 2) {
      const [a, b] = [at, at + 1].map((end) => this.place(vecAt(points, end)));
      const steps = Math.ceil(Math.hypot(b[0] - a[0], b[1] - a[1])) + 1;
      for (let k = 0, start = -1; k <= steps + 1; k++) {
        const isShown = k <= steps && this.shows(between(a, b, k / steps));
        if (isShown && start < 0) start = k;
        if (isShown || start < 0) continue;
        if (k - start > Math.min(3, steps)) yield [between(a, b, start / steps), between(a, b, (k - 1) / steps)];
        start = -1;
      }
    }
  }

  /** From 0 to 1, once faces are painted. Edges are fainter where cells are small, so that they do not drown them. */
  get inkiness(): number {
    const seen = new Set(this.faces).size - 1;
    const covered = this.faces.reduce((sum, face) => sum + Number(face !== NO_FACE), 0);
    return Math.min(0.85, Math.sqrt(covered / seen) / (14 * SAMPLES) || 0);
  }
}

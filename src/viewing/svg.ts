// The faces that show, as paths. They are painted in an order in which each comes after those that it hides.
import type { Vec } from "../geometry/vector.js";
import { type Canvas, NO_FACE, SAMPLES } from "./canvas.js";
import type { Panel } from "./legend-panel.js";
import { hexOf, INK, lit } from "./palette.js";
import { cornersOf, tilesOf } from "./scene.js";

/** Where faces hide each other in a ring, one of them has to give way. */
function paintingOrder(canvas: Canvas): number[] {
  const { scene, faces, depths } = canvas;
  for (const face of scene.darts.keys()) canvas.paint(face, cornersOf(scene, face));
  const hidden = new Map([...new Set(faces)].flatMap((face) => (face === NO_FACE ? [] : [[face, new Set<number>()]])));
  for (const face of hidden.keys())
    canvas.scan(
      cornersOf(scene, face),
      (sample, depth) => depth < depths[sample] - 0.1 && hidden.get(faces[sample])!.add(face),
    );
  const order: number[] = [];
  const reached = new Set<number>();
  for (const start of hidden.keys()) {
    const path = reached.has(start) ? [] : [start];
    while (path.length > 0) {
      const face = path.at(-1)!;
      reached.add(face);
      const behind = hidden.get(face)!;
      const [next] = behind;
      if (next === undefined) order.push(path.pop()!);
      else if (behind.delete(next) && !reached.has(next)) path.push(next);
    }
  }
  return order;
}

function escaped(text: string): string {
  return text.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** The panel is laid out in pixels, and the rest of the picture in samples. */
function panelElements(panel: Panel, pictureWidth: number): string[] {
  const place = `transform="translate(${pictureWidth - SAMPLES * panel.width}) scale(${SAMPLES})"`;
  const font = `font-family="monospace" font-size="${panel.fontSize}" fill="${hexOf(INK)}"`;
  return [
    `<g ${place} ${font} stroke="none" shape-rendering="crispEdges">`,
    ...panel.boxes.map(
      ({ x, y, width, height, colour }) =>
        `<rect x="${x}" y="${y}" width="${width}" height="${height}" fill="${hexOf(colour)}"/>`,
    ),
    ...panel.labels.map(({ x, y, text }) => `<text x="${x}" y="${y}">${escaped(text)}</text>`),
    "</g>",
  ];
}

export function writeSvg(canvas: Canvas): Uint8Array[] {
  const { scene, width, height } = canvas;
  const pathOf = (places: readonly Vec[]): string =>
    `M${places.map(([x, y]) => `${+x.toFixed(1)} ${+y.toFixed(1)}`).join(" ")}`;
  const polygon = (corners: readonly Vec[], paint: string): string =>
    `<path ${paint} d="${pathOf(corners.map((corner) => canvas.place(corner)))}z"/>`;
  const faces = paintingOrder(canvas).flatMap((face) => {
    const light = canvas.lightOf(face);
    const own = scene.colours[3 * face];
    const tiles = tilesOf(scene, face);
    const fill = (colour: number): string => `fill="${hexOf(lit(colour, light))}"`;
    const ribbons = tiles.filter(({ colour }) => colour !== own);
    return [
      polygon(cornersOf(scene, face), fill(own)),
      ...ribbons.map(({ corners, colour }) => polygon(corners, `${fill(colour)} stroke="none"`)),
    ];
  });
  const lines = scene.lines.map(
    ({ colour, points }) =>
      `<path stroke="${hexOf(colour)}" stroke-width="3" d="${Array.from(canvas.visibleParts(points), pathOf).join("")}"/>`,
  );
  const { places, radius } = canvas.visibleDots();
  if (places.length > 0)
    lines.push(
      `<path stroke-width="${(2 * radius).toFixed(1)}" d="${places.map((place) => `${pathOf([place])}h0`).join("")}"/>`,
    );
  const size = `width="${width / SAMPLES}" height="${height / SAMPLES}" viewBox="0 0 ${width} ${height}"`;
  const pen = `stroke="${hexOf(INK)}" stroke-width="${(2.2 * canvas.inkiness).toFixed(2)}" stroke-linejoin="round" stroke-linecap="round"`;
  const legend = canvas.panel ? panelElements(canvas.panel, width) : [];
  const text = [
    `<svg xmlns="http://www.w3.org/2000/svg" ${size} ${pen}>`,
    ...faces,
    ...lines,
    ...legend,
    "</svg>\n",
  ].join("\n");
  return [new TextEncoder().encode(text)];
}

// The cells of a pattern, drawn a little apart, with the names of its points. Volumes turn when they are dragged.
import type { PatternFigure } from "../../editing/figures.js";
import { areaVector, between, boundsOf, dot, mean, scale, subtract, unit, type Vec } from "../../geometry/vector.js";
import { blend, category, hexOf, lightOn, lit, PLAIN } from "../../viewing/palette.js";
import { outlookFrom } from "../../viewing/scene.js";
import { svg } from "./dom.js";

const RADIUS = 80;

function shapesOf({ points }: PatternFigure, cells: number[][][], eye: Vec): SVGElement[] {
  const [right, up, towards] = outlookFrom(eye);
  const turned = points.map(({ at }): Vec => [dot(at, right), -dot(at, up), dot(at, towards)]);
  const [low, high] = boundsOf(turned);
  const zoom = (2 * RADIUS) / (Math.max(high[0] - low[0], high[1] - low[1]) || 1);
  const places = turned.map((place) => scale(subtract(place, mean([low, high])), zoom));
  const isFlat = eye[2] === 1;
  const pull = cells.length === 1 ? 0 : isFlat ? 0.07 : 0.3;
  const drawn = cells.map((faces, number) => {
    const centre = mean([...new Set(faces.flat())].map((point) => places[point]));
    const polygons = faces.map((face) => face.map((point) => between(places[point], centre, pull)));
    return { centre, polygons, colour: cells.length === 1 ? PLAIN : blend(category(number), 0xffffff, 0.25) };
  });
  const polygons = drawn
    .sort((a, b) => a.centre[2] - b.centre[2])
    .flatMap(({ polygons, colour }) =>
      polygons
        .sort((a, b) => mean(a)[2] - mean(b)[2])
        .map((corners) => {
          const [x, y, z] = unit(areaVector(corners));
          const fill = hexOf(lit(colour, isFlat ? 1 : lightOn([x, -y, z])));
          // A single volume is seen through, since what tells it from others may be at its back.
          return svg("polygon", {
            points: corners.map(([u, v]) => `${u},${v}`).join(" "),
            fill,
            "fill-opacity": cells.length === 1 && !isFlat ? 0.55 : 1,
          });
        }),
    );
  const used = new Set(cells.flat(2));
  const marks = points.flatMap(({ name, isCorner }, k) => {
    const [x, y] = places[k];
    const away = unit([places[k][0], places[k][1] - 1, 0]);
    const isNamed = isCorner || points.length <= 16;
    if (!used.has(k) || (!isNamed && cells.length > 1)) return [];
    const dot = svg("circle", { cx: x, cy: y, r: isCorner ? 3 : 2.5, class: isCorner ? "corner" : "point" });
    return isNamed ? [dot, svg("text", { x: x + 11 * away[0], y: y + 11 * away[1] }, name)] : [dot];
  });
  return [...polygons, ...marks];
}

export function drawCells(figure: PatternFigure, cells: number[][][]): SVGElement {
  const isFlat = figure.points.every(({ at }) => at[2] === figure.points[0].at[2]);
  const drawing = svg("svg", { class: isFlat ? "cells" : "cells turning", viewBox: "-100 -100 200 200" });
  let around = 0.42;
  let above = 0.36;
  const redraw = (): void => {
    const eye: Vec = isFlat
      ? [0, 0, 1]
      : [Math.cos(around) * Math.cos(above), Math.sin(around) * Math.cos(above), Math.sin(above)];
    drawing.replaceChildren(...(figure.points.length > 0 ? shapesOf(figure, cells, eye) : []));
  };
  drawing.onpointerdown = ({ pointerId }): void => drawing.setPointerCapture(pointerId);
  drawing.onpointermove = ({ buttons, movementX, movementY }): void => {
    if (buttons !== 1 || isFlat) return;
    [around, above] = [around - movementX / 80, Math.max(-1.5, Math.min(1.5, above + movementY / 80))];
    redraw();
  };
  redraw();
  return drawing;
}

// One side of a rule scheme as a graph, in the colours that the links have in the mesh.
import type { GraphFigure, NodeFigure } from "../../editing/figures.js";
import { hexOf, LINK_COLOURS } from "../../viewing/palette.js";
import type { Arc } from "../engine/graph-edits.js";
import { svg } from "./dom.js";
import type { Spot } from "./graph-layout.js";

/** The height of a node, in pixels. */
const HEIGHT = 38;
/** The width of a letter in its label. */
const LETTER = 7.2;
/** How far a loop stands out from it. */
const LOOP = 15;
/** The room between two nodes that an arc needs for its label. */
const GAP = 42;

/** What can be selected. */
export type Item = { node: string } | { arc: Arc };

export interface Box {
  left: number;
  top: number;
  width: number;
  height: number;
}

/** It is also what a screen reader calls the item. */
export function keyOf(item: Item): string {
  return "node" in item
    ? `node ${item.node}`
    : `arc ${[item.arc.from, item.arc.to].sort().join(` -${item.arc.label}- `)}`;
}

function itemOf({ nodes }: GraphFigure, { from, label, to }: GraphFigure["arcs"][number]): Item {
  return { arc: { from: nodes[from].name, label, to: nodes[to].name } };
}

export function itemsOf(graph: GraphFigure): Item[] {
  return [...graph.nodes.map(({ name }) => ({ node: name })), ...graph.arcs.map((arc) => itemOf(graph, arc))];
}

function selectable(item: Item, classes: string, ...children: (SVGElement | false)[]): SVGElement {
  const key = keyOf(item);
  return svg("g", { class: classes, "data-item": key, "aria-label": key, role: "button", tabindex: 0 }, ...children);
}

function widthOf({ name, labels }: NodeFigure): number {
  return Math.max(HEIGHT, LETTER * Math.max(name.length, labels.flat().length + labels.length) + 18);
}

/** How far apart the middles of two nodes should be. */
export function spacingOf({ nodes }: GraphFigure): number {
  return Math.max(HEIGHT, ...nodes.map(widthOf)) + GAP;
}

/** Whether a spot is on a node that is at some place, or on its handle. */
export function covers(node: NodeFigure, [x, y]: Spot, [u, v]: Spot): boolean {
  return Math.abs(u - x) <= widthOf(node) / 2 + 6 && Math.abs(v - y) <= HEIGHT / 2 + 6;
}

function tag([x, y]: Spot, label: number): SVGElement {
  const colour = hexOf(LINK_COLOURS[label]);
  return svg(
    "g",
    { class: "tag" },
    svg("circle", { cx: x, cy: y, r: 8, fill: colour }),
    svg("text", { x, y }, String(label)),
  );
}

/** Several arcs between two nodes bow apart. */
function arcBetween([ax, ay]: Spot, [bx, by]: Spot, label: number, bow: number): SVGElement[] {
  const length = Math.hypot(bx - ax, by - ay) || 1;
  const middle = (reach: number): Spot => [
    (ax + bx) / 2 + (reach * (ay - by)) / length,
    (ay + by) / 2 + (reach * (bx - ax)) / length,
  ];
  const d = `M${ax} ${ay}Q${middle(2 * bow).join(" ")} ${bx} ${by}`;
  const line = svg("path", { class: "arc", d, stroke: hexOf(LINK_COLOURS[label]) });
  return [svg("path", { class: "halo", d }), line, tag(middle(bow), label)];
}

/** Evenly within the widest gap between the directions that are taken. */
function freeDirection(taken: readonly number[], k: number, count: number): number {
  const angles = (taken.length > 0 ? taken : [Math.PI / 2]).toSorted((a, b) => a - b);
  const gaps = angles.map((angle, at) => (angles[at + 1] ?? angles[0] + 2 * Math.PI) - angle);
  const widest = gaps.findLastIndex((gap) => gap > Math.max(...gaps) - 0.1);
  return angles[widest] + (gaps[widest] * (k + 0.75)) / (count + 0.5);
}

function nodeAt([x, y]: Spot, node: NodeFigure, isLeft: boolean): SVGElement {
  const { name, labels, isHook, isOptional, isKept, values, faults } = node;
  const right = x + widthOf(node) / 2;
  const box = (grown: number): SVGElement =>
    svg("rect", {
      x: x - widthOf(node) / 2 - grown,
      y: y - HEIGHT / 2 - grown,
      width: widthOf(node) + 2 * grown,
      height: HEIGHT + 2 * grown,
      rx: 12 + grown,
    });
  const letter = (label: number): SVGElement =>
    svg("tspan", { fill: label < 0 ? undefined : hexOf(LINK_COLOURS[label]) }, label < 0 ? "_" : String(label));
  const spans = labels.flatMap((entry, k) => [k > 0 && ",", ...[entry].flat().map(letter)]);
  const fate = isKept ? "kept" : isLeft ? "deleted" : "created";
  const severity = faults.some((fault) => fault.severity === "error") ? "error" : faults.at(0)?.severity;
  const about = [`${name} is ${isHook ? "a hook, and is " : ""}${fate}`, ...faults.map(({ message }) => message)];
  return selectable(
    { node: name },
    `node ${fate} ${isOptional ? "optional" : ""} ${severity ?? ""}`,
    svg("title", {}, about.join("\n")),
    svg("g", { class: "halo" }, box(isHook ? 4 : 1)),
    isHook && box(3.5),
    box(0),
    svg("text", { x, y: labels.length > 0 ? y - 7 : y }, name),
    labels.length > 0 && svg("text", { class: "labels", x, y: y + 8 }, "⟨", ...spans, "⟩"),
    values.length > 0 && svg("text", { class: "values", x, y: y + HEIGHT / 2 + 10 }, values.join(", ")),
    svg("circle", { class: "handle", cx: right - 3, cy: y + HEIGHT / 2 - 3, r: 6 }),
    severity !== undefined &&
      svg(
        "g",
        { class: "fault" },
        svg("circle", { cx: right - 2, cy: y - HEIGHT / 2, r: 9 }),
        svg("text", { x: right - 2, y: y - HEIGHT / 2 }, "!"),
      ),
  );
}

/** The box holds all the shapes. */
export function drawGraph(graph: GraphFigure, places: Spot[], isLeft: boolean): { shapes: SVGElement[]; box: Box } {
  const { nodes, arcs } = graph;
  if (nodes.length === 0)
    return {
      shapes: [svg("text", { class: "values" }, "nothing")],
      box: { left: -40, top: -30, width: 80, height: 60 },
    };
  const taken = nodes.map(({ values }): number[] => (values.length > 0 ? [Math.PI / 2] : []));
  const reached = places.flatMap(([x, y], k): Spot[] =>
    [-1, 1].map((sign) => [x + sign * (widthOf(nodes[k]) / 2 + 12), y + sign * (HEIGHT / 2 + 18)]),
  );
  const lines = arcs
    .filter(({ from, to }) => from !== to)
    .map((arc) => {
      const a = places[arc.from];
      const b = places[arc.to];
      const twins = arcs.filter(({ from, to }) => from === arc.from && to === arc.to);
      taken[arc.from].push(Math.atan2(b[1] - a[1], b[0] - a[0]));
      taken[arc.to].push(Math.atan2(a[1] - b[1], a[0] - b[0]));
      const bow = 22 * (twins.indexOf(arc) - (twins.length - 1) / 2);
      return selectable(itemOf(graph, arc), "link", ...arcBetween(a, b, arc.label, bow));
    });
  const loops = arcs
    .filter(({ from, to }) => from === to)
    .map((loop) => {
      const { from, label } = loop;
      const labels = arcs.flatMap((arc) => (arc.from === from && arc.to === from ? arc.label : []));
      const angle = freeDirection(taken[from], labels.indexOf(label), labels.length);
      const [x, y] = places[from];
      const out = (gap: number): Spot => [
        x + Math.cos(angle) * (widthOf(nodes[from]) / 2 + gap),
        y + Math.sin(angle) * (HEIGHT / 2 + gap),
      ];
      const [u, v] = out(LOOP + 4);
      reached.push([u - LOOP, v - LOOP], [u + LOOP, v + LOOP]);
      const ring = { cx: out(LOOP / 2)[0], cy: out(LOOP / 2)[1], r: 0.8 * LOOP };
      return selectable(
        itemOf(graph, loop),
        "link",
        svg("circle", { class: "halo", ...ring }),
        svg("circle", { class: "arc", ...ring, stroke: hexOf(LINK_COLOURS[label]) }),
        tag([u, v], label),
      );
    });
  const [[left, right], [top, bottom]] = [0, 1].map((c) =>
    [Math.min, Math.max].map((pick) => pick(...reached.map((place) => place[c]))),
  );
  return {
    shapes: [...lines, ...loops, ...nodes.map((node, k) => nodeAt(places[k], node, isLeft))],
    box: { left, top, width: right - left, height: bottom - top },
  };
}

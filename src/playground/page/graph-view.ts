// One side of a rule in its pane: where its nodes are, which part is in view, and what the pointer and the keys do there.
import { obtain } from "../../base/lookup.js";
import type { GraphFigure } from "../../editing/figures.js";
import type { Arc } from "../engine/graph-edits.js";
import { svg } from "./dom.js";
import { freeSpot, placeNodes, type Spot } from "./graph-layout.js";
import { type Box, covers, drawGraph, type Item, itemsOf, keyOf, spacingOf } from "./scheme-drawing.js";

/** A small rule is not blown up beyond this to fill its pane. */
const LARGEST_FIT = 1.2;
/** In pixels. A press that moves less is a click. */
const LEAST_DRAG = 4;
/** How far an arrow key moves a node, or the view, in the units of the drawing. */
const KEY_STEP = 12;
/** The wheel zooms by a factor of e for so many pixels. */
const WHEEL = 500;
const ARROWS: Record<string, Spot> = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/** What the user asks for. */
export interface Gestures {
  select(item: Item | undefined, isByKey?: boolean): void;
  addNode(at: Spot): void;
  /** With `moved`, the new arc takes the place of that one. */
  join(from: string, to: string, moved?: Arc): void;
  remove(item: Item): void;
}

interface Layout {
  places: Map<string, Spot>;
  /** Once the user has worked on the drawing, its nodes stay where they are. Until then they follow its `shape`. */
  isPinned: boolean;
  shape?: string;
}

interface Drag {
  move(to: Spot): void;
  drop?(at: Spot): void;
}

export class GraphView {
  private readonly layouts = new Map<string, Layout>();
  private layout: Layout = { places: new Map(), isPinned: false };
  private graph: GraphFigure = { nodes: [], arcs: [] };
  private selected?: Item;
  private isEditable = false;
  private frame = { centre: [0, 0] as Spot, scale: 1 };
  /** Whether the user has zoomed or moved the view, which is then not fitted by itself. */
  private isSteered = false;
  box: Box = { left: 0, top: 0, width: 1, height: 1 };

  constructor(
    private readonly canvas: SVGSVGElement,
    private readonly isLeft: boolean,
    private readonly gestures: Gestures,
  ) {
    new ResizeObserver(() => this.reframe()).observe(canvas.parentElement!);
    canvas.onpointerdown = (event): void => this.press(event);
    canvas.onkeydown = (event): void => this.type(event);
    canvas.ondblclick = (event): void => {
      if (this.isEditable && !this.selected) gestures.addNode(this.spotOf(event));
    };
    const onWheel = (event: WheelEvent): void => {
      event.preventDefault();
      this.zoom(Math.exp(-event.deltaY / WHEEL), this.spotOf(event));
    };
    canvas.addEventListener("wheel", onWheel, { passive: false });
  }

  /** Each `rule` has a layout of its own. */
  show(rule: string, graph: GraphFigure, selected: Item | undefined, isEditable: boolean): void {
    const layout = obtain(this.layouts, rule, () => ({ places: new Map(), isPinned: false }));
    if (layout !== this.layout) this.isSteered = false;
    Object.assign(this, { layout, graph, selected, isEditable });
    this.placeAll();
    this.render();
    this.reframe();
  }

  select(item: Item | undefined): void {
    this.selected = item;
    for (const element of this.canvas.querySelectorAll<SVGElement>("[data-item]"))
      element.classList.toggle("selected", item !== undefined && element.dataset.item === keyOf(item));
  }

  /** Keeps the nodes where they are through the next edits. A node that is to come may be given a place, or that of another. */
  pin(node?: string, place?: Spot | string): void {
    const { places } = this.layout;
    const spot = typeof place === "string" ? places.get(place) : place;
    this.layout.isPinned = true;
    if (node !== undefined && spot) places.set(node, spot);
  }

  tidy(): void {
    Object.assign(this.layout, { isPinned: false, shape: undefined });
    this.placeAll();
    this.render();
    this.fit();
  }

  fit(): void {
    this.isSteered = false;
    this.reframe();
  }

  /** The spot `about` stays where it is. By default that is the selected node, or the middle. */
  zoom(factor: number, about?: Spot): void {
    const { centre, scale } = this.frame;
    const chosen = this.selected && "node" in this.selected ? this.layout.places.get(this.selected.node) : undefined;
    const fixed = about ?? chosen ?? centre;
    this.steer(centre.map((own, c) => fixed[c] + (own - fixed[c]) / factor) as Spot, scale * factor);
  }

  private steer(centre: Spot, scale = this.frame.scale): void {
    this.isSteered = true;
    this.frame = { centre, scale };
    this.reframe();
  }

  private placeAll(): void {
    const { layout, graph } = this;
    const { nodes, arcs } = graph;
    const spacing = spacingOf(graph);
    const shape = JSON.stringify([nodes.map(({ name }) => name), arcs, spacing]);
    if (!layout.isPinned && layout.shape !== shape && nodes.length > 0)
      layout.places = new Map(placeNodes(graph).map(([x, y], k) => [nodes[k].name, [spacing * x, spacing * y]]));
    layout.shape = shape;
    for (const [k, { name }] of nodes.entries()) {
      if (layout.places.has(name)) continue;
      const placesOf = (some: typeof nodes): Spot[] =>
        some.map((node) => layout.places.get(node.name)).filter((place) => place !== undefined);
      const joined = arcs.flatMap(({ from, to }) => (from === k ? nodes[to] : to === k ? nodes[from] : []));
      const taken = placesOf(nodes);
      layout.places.set(name, freeSpot(placesOf(joined)[0] ?? taken.at(-1) ?? [0, 0], taken, spacing));
    }
  }

  private render(): void {
    const { canvas, graph, layout } = this;
    const focused = canvas.querySelector<SVGElement>(":focus")?.dataset.item;
    const places = graph.nodes.map(({ name }) => layout.places.get(name)!);
    const { shapes, box } = drawGraph(graph, places, this.isLeft);
    this.box = box;
    canvas.replaceChildren(...shapes);
    canvas.classList.toggle("editable", this.isEditable);
    this.select(this.selected);
    if (focused !== undefined) this.focus(focused);
  }

  /** On an item by its key, or on the pane if there is none such. */
  focus(key?: string): void {
    const all = [...this.canvas.querySelectorAll<SVGElement>("[data-item]")];
    (all.find(({ dataset }) => dataset.item === key) ?? this.canvas).focus({ preventScroll: true });
  }

  private reframe(): void {
    const { clientWidth, clientHeight } = this.canvas;
    const { left, top, width, height } = this.box;
    if (clientWidth * clientHeight === 0) return;
    if (!this.isSteered) {
      const scale = Math.min(LARGEST_FIT, clientWidth / width, clientHeight / height);
      this.frame = { centre: [left + width / 2, top + height / 2], scale };
    }
    const { centre, scale } = this.frame;
    const size = [clientWidth / scale, clientHeight / scale];
    this.canvas.setAttribute("viewBox", [...centre.map((own, c) => own - size[c] / 2), ...size].join(" "));
  }

  /** After a move, the view changes only if a node would otherwise be out of it. */
  private keepInView(): void {
    const { x, y, width, height } = this.canvas.viewBox.baseVal;
    const { box } = this;
    if (box.left < x || box.top < y || box.left + box.width > x + width || box.top + box.height > y + height)
      this.reframe();
  }

  private spotOf({ clientX, clientY }: MouseEvent): Spot {
    const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(this.canvas.getScreenCTM()!.inverse());
    return [x, y];
  }

  private itemAt({ target }: Event): Item | undefined {
    const key = (target as Element).closest<SVGElement>("[data-item]")?.dataset.item;
    return itemsOf(this.graph).find((item) => keyOf(item) === key);
  }

  private moveNode(name: string, [x, y]: Spot, [dx, dy]: Spot): void {
    this.pin(name, [x + dx, y + dy]);
    this.render();
  }

  /** A line from a node follows the pointer, and becomes an arc if it is let go on a node. */
  private arcDrag(from: string, moved?: Arc): Drag {
    const { places } = this.layout;
    const line = svg("path", { class: "draft" });
    return {
      move: (to) => this.canvas.appendChild(line).setAttribute("d", `M${places.get(from)}L${to}`),
      drop: (at) => {
        line.remove();
        const to = this.graph.nodes.findLast((node) => covers(node, places.get(node.name)!, at));
        if (to) this.gestures.join(from, to.name, moved);
      },
    };
  }

  private dragOf(item: Item | undefined, start: Spot, isOnHandle: boolean): Drag {
    const { places } = this.layout;
    const shift = ([x, y]: Spot): Spot => [x - start[0], y - start[1]];
    if (item && "node" in item) {
      if (isOnHandle && this.isEditable) return this.arcDrag(item.node);
      const origin = places.get(item.node)!;
      return { move: (to) => this.moveNode(item.node, origin, shift(to)), drop: () => this.keepInView() };
    }
    if (!item || !this.isEditable)
      return { move: (to) => this.steer(this.frame.centre.map((own, c) => own - shift(to)[c]) as Spot) };
    // The end of the arc that is further from the pointer stays.
    const { from, to } = item.arc;
    const gapTo = (name: string): number => Math.hypot(...shift(places.get(name)!));
    return this.arcDrag(gapTo(from) > gapTo(to) ? from : to, item.arc);
  }

  private press(event: PointerEvent): void {
    if (event.button !== 0) return;
    const { canvas } = this;
    const item = this.itemAt(event);
    // A field of the form gives up its text before the selection changes.
    this.focus(item && keyOf(item));
    this.gestures.select(item);
    const drag = this.dragOf(item, this.spotOf(event), (event.target as Element).matches(".handle"));
    let hasMoved = false;
    canvas.setPointerCapture(event.pointerId);
    canvas.onpointermove = (later): void => {
      hasMoved ||= Math.hypot(later.x - event.x, later.y - event.y) >= LEAST_DRAG;
      if (hasMoved) drag.move(this.spotOf(later));
    };
    canvas.onpointerup = canvas.onpointercancel = (last): void => {
      canvas.onpointermove = canvas.onpointerup = canvas.onpointercancel = null;
      if (hasMoved) drag.drop?.(last.type === "pointerup" ? this.spotOf(last) : [NaN, NaN]);
    };
  }

  private type(event: KeyboardEvent): void {
    const item = this.itemAt(event);
    const { key } = event;
    const step = ARROWS[key]?.map((sign) => sign * KEY_STEP) as Spot | undefined;
    if (step && item && "node" in item) {
      this.moveNode(item.node, this.layout.places.get(item.node)!, step);
      this.keepInView();
    } else if (step) this.steer(this.frame.centre.map((own, c) => own + step[c]) as Spot);
    else if (item && (key === "Enter" || key === " ") && !event.ctrlKey && !event.metaKey)
      this.gestures.select(item, true);
    else if (item && (key === "Delete" || key === "Backspace") && this.isEditable) this.gestures.remove(item);
    else if (key === "Escape") this.gestures.select(undefined);
    else return;
    event.preventDefault();
  }
}

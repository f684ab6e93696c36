// A rule as two graphs that can be edited, as in Jerboa. An edit changes the text, and the drawing is made from that.
import type { GraphFigure, SchemeFigure } from "../../editing/figures.js";
import type { SideName } from "../../rewrite/schemes/scheme.js";
import type { Arc, GraphEdit } from "../engine/graph-edits.js";
import { byId, html } from "./dom.js";
import { type Changes, GraphForm } from "./graph-form.js";
import type { Spot } from "./graph-layout.js";
import { GraphView } from "./graph-view.js";
import type { Parts } from "./programs.js";
import { Failure } from "./remote.js";
import { type Item, itemsOf, keyOf } from "./scheme-drawing.js";

const SIDES: SideName[] = ["left", "right"];
/** One press of a zoom button. */
const ZOOM = 1.4;
/** In pixels: the row above each side, and the width that the row needs. */
const HEADING = { height: 26, width: 170 };

const HINT = "Click a node or an arc to change it. Drag a node's dot to another node to add an arc.";
const FOREIGN = "This rule is in another file. Open that file to change it.";

interface Selection {
  side: SideName;
  item: Item;
}

/** The lowest label that neither node has a link of yet, if there is one. */
function freeLabel({ nodes, arcs }: GraphFigure, ends: string[]): number {
  const taken = [
    ...nodes.flatMap(({ name, labels }) => (ends.includes(name) ? labels : [])),
    ...arcs.flatMap(({ from, to, label }) =>
      ends.includes(nodes[from].name) || ends.includes(nodes[to].name) ? label : [],
    ),
  ];
  return [0, 1, 2, 3].find((label) => !taken.includes(label)) ?? 0;
}

export class GraphEditor {
  private readonly views = { left: this.viewOf("left"), right: this.viewOf("right") };
  private readonly form = new GraphForm(this.changes());
  private figure?: SchemeFigure;
  private isEditable = false;
  private selection?: Selection;
  /** Why the last edit could not be made. */
  private refusal?: string;
  /** Each edit starts from the text that the one before it gave. */
  private queue = Promise.resolve();

  constructor(private readonly parts: Parts) {
    const forBoth = (act: (view: GraphView) => void) => (): void => {
      Object.values(this.views).forEach(act);
      this.arrange();
    };
    byId("zoom-in").onclick = forBoth((view) => view.zoom(ZOOM));
    byId("zoom-out").onclick = forBoth((view) => view.zoom(1 / ZOOM));
    byId("tidy").onclick = forBoth((view) => view.tidy());
    byId("fit-graph").onclick = forBoth((view) => view.fit());
    byId("enlarge").onclick = (): void => {
      byId("enlarge").ariaPressed = String(byId("rules").classList.toggle("enlarged"));
    };
    for (const side of SIDES) byId(`add-${side}`).onclick = (): void => this.addNode(side);
    byId("new-rule").onclick = (): Promise<void> => parts.jobs.run("Editing", () => this.addRule());
    new ResizeObserver(() => this.arrange()).observe(byId("sides"));
  }

  private viewOf(side: SideName): GraphView {
    return new GraphView(byId(`${side}-graph`) as never, side === "left", {
      select: (item, isByKey) => {
        this.select(item && { side, item });
        if (isByKey) this.form.focus();
      },
      addNode: (at) => this.addNode(side, at),
      join: (from, to, moved) => this.join(side, from, to, moved),
      remove: (item) => this.remove({ side, item }),
    });
  }

  private changes(): Changes {
    const node = (): { side: SideName; node: string } => {
      const { side, item } = this.selection!;
      return { side, node: (item as { node: string }).node };
    };
    return {
      rename: (name) => {
        for (const side of SIDES)
          if (!this.has({ side, item: { node: name } })) this.views[side].pin(name, node().node);
        this.edit([{ kind: "rename", ...node(), name }], { side: node().side, item: { node: name } });
      },
      declare: (labels, isHook, isOptional) => this.edit([{ kind: "declare", ...node(), labels, isHook, isOptional }]),
      keep: (isKept) =>
        this.edit([
          { kind: isKept ? "addNode" : "removeNode", ...node(), side: node().side === "left" ? "right" : "left" },
        ]),
      place: (position) => this.edit([{ kind: "place", ...node(), position }]),
      join: (to) => this.join(node().side, node().node, to),
      replaceArc: (arc) => this.setArc(this.selection!.side, arc, (this.selection!.item as { arc: Arc }).arc),
      remove: () => {
        this.views[this.selection!.side].focus();
        this.remove(this.selection!);
      },
    };
  }

  private graphOf(side: SideName): GraphFigure {
    return this.figure!.sides[SIDES.indexOf(side)];
  }

  private has({ side, item }: Selection): boolean {
    return itemsOf(this.graphOf(side)).some((own) => keyOf(own) === keyOf(item));
  }

  /** `next` is selected afterwards, unless the user has selected something else by then. */
  private edit(edits: GraphEdit[], next?: Selection): void {
    const { adviser, editor, jobs, checked } = this.parts;
    const { selection, queue } = this;
    const { name } = this.figure!;
    for (const { side } of edits) this.views[side].pin();
    this.queue = jobs.run("Editing", async () => {
      await queue;
      const { source } = editor;
      try {
        const text = await adviser.call("withGraphEdits", source, name, edits);
        // What was typed meanwhile is not thrown away.
        if (editor.source.text === source.text) editor.rewrite(text);
        await checked();
        this.select(next && this.selection === selection ? next : this.selection);
      } catch (error) {
        if (!(error instanceof Failure)) throw error;
        this.refusal = error.message;
        this.showDetails();
      }
    });
  }

  private addNode(side: SideName, at?: Spot): void {
    const names = this.figure!.sides.flatMap(({ nodes }) => nodes.map(({ name }) => name));
    let number = 1;
    while (names.includes(`n${number}`)) number++;
    const node = `n${number}`;
    this.views[side].pin(node, at);
    this.edit([{ kind: "addNode", side, node }], { side, item: { node } });
  }

  private join(side: SideName, from: string, to: string, moved?: Arc): void {
    this.setArc(side, { from, label: moved?.label ?? freeLabel(this.graphOf(side), [from, to]), to }, moved);
  }

  private setArc(side: SideName, arc: Arc, old?: Arc): void {
    const next = { side, item: { arc } };
    const edits: GraphEdit[] = this.has(next) ? [] : [{ kind: "addArc", side, arc }];
    if (old && keyOf({ arc: old }) !== keyOf({ arc })) edits.push({ kind: "removeArc", side, arc: old });
    this.edit(edits, next);
  }

  private remove({ side, item }: Selection): void {
    this.edit(["node" in item ? { kind: "removeNode", side, ...item } : { kind: "removeArc", side, ...item }]);
  }

  /** It keeps every face as it is, which is a valid start. */
  private async addRule(): Promise<void> {
    const { editor, panel, checked } = this.parts;
    const { text } = editor.source;
    let number = 1;
    while (text.includes(`rule${number}`)) number++;
    const rule = `rule rule${number} {\n  match { hook a<0,1> }\n  replace { a<0,1> }\n}\n`;
    editor.rewrite(`${text.trimEnd()}\n\n${rule}`.trimStart(), true);
    panel.open("drawing");
    await checked();
  }

  private select(selection: Selection | undefined): void {
    this.selection = selection;
    this.refusal = undefined;
    for (const side of SIDES) this.views[side].select(selection?.side === side ? selection.item : undefined);
    this.showDetails();
  }

  /** The form, and under it what is wrong with the selected node, or else with any. */
  private showDetails(): void {
    if (!this.figure) return;
    const { side = "left", item } = this.selection && this.has(this.selection) ? this.selection : {};
    this.form.show(this.graphOf(side), item, side === "left", this.isEditable);
    const nodes =
      item && "node" in item ? this.graphOf(side).nodes.filter(({ name }) => name === item.node) : undefined;
    const faults = (nodes ?? this.figure.sides.flatMap((graph) => graph.nodes)).flatMap((node) => node.faults);
    const lines = this.refusal ? [{ severity: "error", message: this.refusal }] : faults;
    const hint = this.figure.file === this.parts.editor.source.name ? HINT : FOREIGN;
    byId("graph-messages").replaceChildren(
      ...lines.map(({ severity, message }) => html("p", { class: severity }, message)),
      ...(lines.length > 0 || item ? [] : [html("p", { class: "hint" }, hint)]),
    );
  }

  /** The sides are put in a row or in a column, whichever lets them be larger, and share the room by their sizes. */
  private arrange(): void {
    const { clientWidth, clientHeight, classList, children } = byId("sides");
    const widths = SIDES.map((side) => Math.max(HEADING.width, this.views[side].box.width));
    const heights = SIDES.map((side) => this.views[side].box.height);
    const inRow = Math.min(
      clientWidth / (widths[0] + widths[1]),
      (clientHeight - HEADING.height) / Math.max(...heights),
    );
    const inColumn = Math.min(
      clientWidth / Math.max(...widths),
      (clientHeight - 2 * HEADING.height) / (heights[0] + heights[1]),
    );
    const isColumn = classList.toggle("stacked", inRow < 1 && inColumn > inRow);
    (isColumn ? heights : widths).forEach((size, k) => ((children[k] as HTMLElement).style.flexGrow = `${size}`));
  }

  /** A drawing that is not `isCurrent` cannot be edited. */
  show(figure: SchemeFigure | undefined, isCurrent: boolean): void {
    const isEditable = isCurrent && figure?.file === this.parts.editor.source.name;
    if (JSON.stringify(figure) === JSON.stringify(this.figure) && isEditable === this.isEditable) return;
    if (figure?.name !== this.figure?.name || figure?.file !== this.figure?.file) this.selection = undefined;
    Object.assign(this, { figure, isEditable, refusal: undefined });
    byId("scheme").hidden = !figure;
    if (!figure) return;
    const condition = figure.condition ? ` where ${figure.condition}` : "";
    byId("scheme-name").replaceChildren(figure.name, html("span", {}, condition));
    byId("scheme-name").title = figure.name + condition;
    for (const side of SIDES) {
      const item = this.selection?.side === side ? this.selection.item : undefined;
      this.views[side].show(`${figure.file} ${figure.name}`, this.graphOf(side), item, isEditable);
      byId(`add-${side}`).disabled = !isEditable;
    }
    this.showDetails();
    this.arrange();
  }
}

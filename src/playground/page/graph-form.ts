// The fields of the node or the arc that is selected in a rule's drawing.
import type { GraphFigure, NodeFigure } from "../../editing/figures.js";
import type { Arc } from "../engine/graph-edits.js";
import { byId, setOptions } from "./dom.js";
import type { Item } from "./scheme-drawing.js";

/** What the user asks for, of the selected node or arc. */
export interface Changes {
  rename(name: string): void;
  declare(labels: string, isHook: boolean, isOptional: boolean): void;
  keep(isKept: boolean): void;
  place(position: string): void;
  join(to: string): void;
  replaceArc(arc: Arc): void;
  remove(): void;
}

const field = (id: string): HTMLInputElement => byId<HTMLInputElement>(id);

function textsOf({ name, labels, position = "" }: NodeFigure): Record<string, string> {
  return {
    "node-name": name,
    "node-labels": labels.map((entry) => (entry === -1 ? "_" : [entry].flat().join(""))).join(),
    "node-position": position.replace(/\/\/.*/g, "").replace(/\s+/g, " "),
  };
}

export class GraphForm {
  constructor(changes: Changes) {
    field("node-name").onchange = (): void => changes.rename(field("node-name").value.trim());
    for (const id of ["node-labels", "node-hook", "node-maybe"])
      field(id).onchange = (): void =>
        changes.declare(field("node-labels").value, field("node-hook").checked, field("node-maybe").checked);
    field("node-kept").onchange = (): void => changes.keep(field("node-kept").checked);
    field("node-position").onchange = (): void => changes.place(field("node-position").value);
    byId("add-arc").onclick = (): void => changes.join(field("arc-target").value);
    for (const id of ["arc-from", "arc-label", "arc-to"])
      field(id).onchange = (): void =>
        changes.replaceArc({
          from: field("arc-from").value,
          label: +field("arc-label").value,
          to: field("arc-to").value,
        });
    for (const id of ["remove-node", "remove-arc"]) byId(id).onclick = (): void => changes.remove();
  }

  private showNode(node: NodeFigure, isLeft: boolean): void {
    // What is being typed stays.
    for (const [id, text] of Object.entries(textsOf(node)))
      if (field(id) !== document.activeElement) field(id).value = text;
    field("node-hook").checked = node.isHook;
    field("node-maybe").checked = node.isOptional;
    field("node-kept").checked = node.isKept;
    field("node-hook").parentElement!.hidden = !isLeft && !node.isHook;
    field("node-maybe").parentElement!.hidden = !isLeft && !node.isOptional;
    field("node-position").parentElement!.hidden = isLeft;
  }

  /** The item must be one of the graph's. */
  show({ nodes }: GraphFigure, item: Item | undefined, isLeft: boolean, isEditable: boolean): void {
    const names = nodes.map(({ name }) => name);
    Object.assign(byId("node-form"), { hidden: !item || "arc" in item, disabled: !isEditable });
    Object.assign(byId("arc-form"), { hidden: !item || "node" in item, disabled: !isEditable });
    for (const id of ["arc-target", "arc-from", "arc-to"]) setOptions(byId(id), names);
    if (item && "node" in item) this.showNode(nodes[names.indexOf(item.node)], isLeft);
    else if (item) for (const [end, value] of Object.entries(item.arc)) field(`arc-${end}`).value = String(value);
  }

  focus(): void {
    byId(byId("node-form").hidden ? "arc-label" : "node-name").focus();
  }
}

// The three tabs under the editor: the drawing, the proofs, and what the last job said.
import { counted, listed } from "../../base/words.js";
import type { Figure, PatternFigure } from "../../editing/figures.js";
import type { MissingCase, Proved } from "../engine/engine.js";
import { byId, html } from "./dom.js";
import { unfold } from "./folding.js";
import { drawCells } from "./pattern-drawing.js";

type Tab = "drawing" | "proofs" | "output";
const TABS: Tab[] = ["drawing", "proofs", "output"];
/** More missing cases than this are counted and not drawn. */
const MOST_CASES = 60;

export interface Line {
  text: string;
  kind?: "error" | "note";
  /** Makes it a link. */
  go?: () => void;
}

/** What can be done about the cases that a proof finds missing. `insert` says whether it could. */
interface Remedies {
  insert(missing: MissingCase): Promise<boolean>;
  fillAll(): void;
  openWitness(): void;
}

function figureOf(figure: PatternFigure, ...below: Node[]): HTMLElement {
  const sides = figure.sides.map((cells) => drawCells(figure, cells));
  return html(
    "figure",
    {},
    html("figcaption", {}, figure.name),
    html(
      "div",
      { class: "sides" },
      ...sides.flatMap((side, k) => [k > 0 && html("span", { class: "arrow" }, "→"), side]),
    ),
    ...below,
  );
}

function lineOf({ text, kind, go }: Line): HTMLElement {
  return html("pre", { class: `line ${kind ?? ""} ${go ? "link" : ""}`, onclick: go }, text);
}

export class Panel {
  private drawn = "";

  constructor() {
    for (const tab of TABS) byId(`${tab}-tab`).onclick = (): void => this.open(tab);
    byId("notes").onclick = (): void => this.open("output");
  }

  open(wanted: Tab): void {
    unfold("rules");
    for (const tab of TABS) {
      byId(`${tab}-tab`).ariaSelected = String(tab === wanted);
      byId(tab).hidden = tab !== wanted;
    }
  }

  /** A rule is left to the `GraphEditor`. */
  showPatterns(figures: readonly Figure[]): void {
    // A drawing that has been turned stays so while the cursor moves within it.
    const drawn = JSON.stringify(figures);
    if (drawn === this.drawn) return;
    this.drawn = drawn;
    const none = html("p", { class: "hint" }, "Put the cursor in a rule or a pattern to see it drawn.");
    const patterns = figures.filter((figure) => figure.kind === "pattern");
    byId("patterns").replaceChildren(...(figures.length > 0 ? patterns.map((figure) => figureOf(figure)) : [none]));
  }

  /** Says why the drawing is not that of the text, or without a reason that it is. */
  markDrawing(reason?: string): void {
    byId("outdated").hidden = reason === undefined;
    byId("outdated").textContent = `This drawing is out of date: ${reason}.`;
  }

  showOutput(lines: readonly Line[]): void {
    byId("output").replaceChildren(...lines.map(lineOf));
    const count = lines.filter(({ kind }) => kind).length;
    byId("output-count").textContent = count > 0 ? String(count) : "";
    byId("notes").textContent = count > 0 ? counted(count, "note") : "";
    if (lines.some(({ kind }) => kind === "error")) this.open("output");
  }

  showProofs(proved: Proved, { insert, fillAll, openWitness }: Remedies): void {
    const { proofs, missing, duplicates, inverted, unused, uncovered } = proved;
    const verdicts = proofs.map(({ name, holds }, k) =>
      html("p", { class: holds ? "verdict holds" : "verdict fails" }, html("b", {}, name), ` ${proved.verdicts[k]}`),
    );
    const lines: Line[] = [
      ...proofs.flatMap(({ failures }) => failures).map((text): Line => ({ text, kind: "error" })),
      ...proofs
        .flatMap(({ name, assumptions, notes }) => [
          ...assumptions.map(({ place, text }) => `${place}: ${name} assumes ${text}`),
          ...notes,
        ])
        .map((text): Line => ({ text, kind: "note" })),
      ...duplicates.map((names): Line => ({ text: `${listed(names, "and")} have the same boundary`, kind: "error" })),
      ...inverted.map(({ place, pattern }): Line => ({
        text: `${place}: this cell of ${pattern} is flat or inverted`,
        kind: "error",
      })),
      ...unused.map(({ place, pattern }): Line => ({
        text: `${place}: no case of any proof uses ${pattern}`,
        kind: "note",
      })),
      ...uncovered.map(({ place, reason }): Line => ({
        text: `${place}: no proof covers this replace: ${reason}`,
        kind: "note",
      })),
    ];
    const cases = missing.slice(0, MOST_CASES).map((own) => {
      const button = html(
        "button",
        { title: `Adds it to ${own.set} as one cell, for you to divide` },
        "Insert pattern",
      );
      button.onclick = async (): Promise<void> => {
        button.disabled = true;
        button.textContent = (await insert(own)) ? "Inserted" : `${own.set} is not in this file`;
      };
      const drawn = own.figure ? figureOf(own.figure, button) : lineOf({ text: own.text, kind: "note" });
      drawn.title = own.choices.join("\n");
      return drawn;
    });
    if (missing.length > MOST_CASES)
      cases.push(html("p", { class: "hint" }, `and ${counted(missing.length - MOST_CASES, "more case")}`));
    const filler = html(
      "button",
      { onclick: fillAll, title: "Searches for cells that fill each case" },
      "Fill in all of them",
    );
    const witness = html(
      "button",
      { onclick: openWitness, title: "Searches for a small mesh on which a run meets a missing case" },
      "Open a witness",
    );
    if (missing.length > 0) verdicts.at(-1)!.append(html("span", {}, witness, " ", filler));
    if (proofs.length === 0) verdicts.push(html("p", { class: "hint" }, "This file has no proofs."));
    byId("proofs").replaceChildren(...verdicts, ...lines.map(lineOf), html("div", { class: "cases" }, ...cases));
    this.open("proofs");
  }

  clearProofs(): void {
    byId("proofs").replaceChildren(
      html("p", { class: "hint" }, "Verify runs the file's proofs, and draws each case that has no pattern."),
    );
  }
}

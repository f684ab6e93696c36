// The mesh that is shown: how it looks, and the way back to those before it.
import { rounded } from "../../base/words.js";
import { hexOf, RAMP } from "../../viewing/palette.js";
import type { Legend } from "../../viewing/scene.js";
import type { Staging } from "../../viewing/scenery.js";
import type { Engine, Inspection, MeshReport } from "../engine/engine.js";
import type { Findings, Inspected } from "../engine/inspector.js";
import type { Recipe } from "../engine/recipes.js";
import { CutPlane } from "./cut-plane.js";
import { byId, coalesced, html, setOptions } from "./dom.js";
import type { Jobs } from "./jobs.js";
import type { Line, Panel } from "./panel.js";
import type { Remote } from "./remote.js";
import type { Viewport } from "./viewport.js";

let recipes = 0;
export function newId(): number {
  return ++recipes;
}

export interface Shown {
  recipe: Recipe;
  title: string;
}

export interface Look {
  colour?: string;
  cut?: string;
  darts?: boolean;
}

/** Filters what the stage draws, and is told what was found. */
export interface Lens {
  readonly inspection?: Inspection;
  reset(): void;
  show(findings?: Findings): void;
  /** Called when another dart is picked. */
  showFocus(): void;
}

function legendOf({ title, range, entries }: Legend): HTMLElement[] {
  const swatch = (name: string, background: string): HTMLElement => {
    const element = html("i", { class: name });
    element.style.background = background;
    return element;
  };
  const ends = range?.map((end) => rounded(+end.toPrecision(3)));
  return [
    ...(title ? [html("b", {}, title)] : []),
    ...(ends
      ? [html("div", {}, ends[0], swatch("ramp", `linear-gradient(to right, ${RAMP.map(hexOf)})`), ends[1])]
      : []),
    ...entries
      .toSorted(([a], [b]) => a.localeCompare(b, "en", { numeric: true }))
      .map(([name, colour]) => html("div", {}, swatch("swatch", hexOf(colour)), name)),
  ];
}

export class Stage {
  private readonly history: Shown[] = [];
  private at = -1;
  /** It is not in the history while a program is stepped through. */
  shown?: Shown;
  /** The dart that was picked last. */
  focus?: number;
  lens?: Lens;
  private readonly plane: CutPlane;
  private wantsFit = true;
  private colour = "plain";
  /** Told when another mesh is shown, and when the same one looks different. */
  readonly watchers = new Set<(outcome?: MeshReport) => void>();
  private readonly draw = coalesced(() => this.drawNow());
  readonly redraw = (): Promise<void> => this.jobs.run("Drawing", this.draw);

  constructor(
    private readonly engine: Remote<Engine>,
    private readonly jobs: Jobs,
    private readonly panel: Panel,
    private readonly viewport: Viewport | undefined,
  ) {
    this.plane = new CutPlane(viewport, this.redraw);
    byId("colour").addEventListener("input", () => (this.colour = byId<HTMLSelectElement>("colour").value));
    for (const id of ["colour", "darts"]) byId(id).addEventListener("input", this.redraw);
    byId("darts").addEventListener("input", () => this.watchers.forEach((watcher) => watcher()));
    byId("undo").onclick = (): Promise<void> => this.travel(this.shown === this.history[this.at] ? -1 : 0);
    byId("redo").onclick = (): Promise<void> => this.travel(1);
    byId("fit").onclick = (): void => viewport?.fit();
  }

  get staging(): Staging {
    return {
      colour: byId<HTMLSelectElement>("colour").value,
      cut: this.plane.cut,
      darts: byId<HTMLInputElement>("darts").checked,
      focus: this.focus,
    };
  }

  /** For the next mesh, which the view is then fitted to. */
  setLook({ colour = "plain", cut = "", darts = false }: Look): void {
    this.colour = colour;
    this.wantsFit = true;
    this.plane.reset(cut);
    this.lens?.reset();
    byId<HTMLInputElement>("darts").checked = darts;
  }

  setColour(colour: string): void {
    byId<HTMLSelectElement>("colour").value = this.colour = colour;
  }

  private async drawNow(): Promise<void> {
    const { staging, shown } = this;
    byId<HTMLInputElement>("share").disabled = !staging.cut;
    if (!shown) return;
    const inspection = this.lens?.inspection;
    const drawWith = async (own?: Inspection): Promise<Inspected> => {
      const buffers = await this.engine.call("draw", shown.recipe, staging, own);
      this.viewport?.show(buffers);
      if (this.wantsFit) this.viewport?.fit();
      this.wantsFit = false;
      return buffers;
    };
    // A new mesh is shown before it is inspected, which takes longer.
    if (this.wantsFit && inspection) await drawWith();
    const buffers = await drawWith(inspection);
    this.lens?.show(buffers.findings);
    const entries = (buffers.overlays ?? []).map(({ name, colour }): [string, number] => [name, colour]);
    byId("legend").replaceChildren(
      ...(buffers.legend ? legendOf(buffers.legend) : []),
      ...legendOf({ title: "", entries }),
      ...(buffers.note ? [html("em", {}, buffers.note)] : []),
    );
  }

  private travel(steps: number): Promise<void> {
    const at = this.at + steps;
    return this.jobs.run(this.history[at].title, () => this.present(this.history[at], () => (this.at = at)));
  }

  /** `settle` is called once the mesh is made, and says where the history then stands. */
  private async present(shown: Shown, settle: (outcome: MeshReport) => void): Promise<MeshReport> {
    const outcome = await this.engine.call("make", shown.recipe);
    const { summary, report, notes, seconds, colourings } = outcome;
    this.shown = shown;
    settle(outcome);
    byId("undo").disabled = this.at < 1 && this.history[this.at] === shown;
    byId("redo").disabled = this.at === this.history.length - 1;
    setOptions(byId("colour"), colourings);
    byId<HTMLSelectElement>("colour").value = colourings.includes(this.colour) ? this.colour : "plain";
    byId("no-mesh").hidden = !this.viewport || !outcome.isEmpty;
    byId("summary").textContent = summary;
    byId("origin").textContent = `${shown.title} · ${seconds.toFixed(2)} s`;
    const reported = Object.entries(report).map(([name, value]): Line => ({ text: `${name}: ${value}` }));
    this.panel.showOutput([
      { text: `${shown.title}: ${summary}` },
      ...reported,
      ...notes.map((text): Line => ({ text, kind: "note" })),
    ]);
    for (const watcher of this.watchers) watcher(outcome);
    await this.draw();
    return outcome;
  }

  /** Makes a mesh and shows it. Unless it stopped at a statement, it goes into the history. If it fails, all stays as it is. */
  show(shown: Shown): Promise<MeshReport> {
    return this.present(shown, ({ next }) => next === undefined && this.history.splice(++this.at, Infinity, shown));
  }

  /** When a file changes, the meshes that were made from it could not be made again. */
  forget(): void {
    this.history.length = 0;
    this.at = -1;
  }
}

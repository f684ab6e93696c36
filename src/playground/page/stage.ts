// The mesh that is shown: how it looks, and the way back to those before it.
import { rounded } from "../../base/words.js";
import type { Vec } from "../../geometry/vector.js";
import { hexOf, RAMP } from "../../viewing/palette.js";
import type { Legend } from "../../viewing/scene.js";
import type { Staging } from "../../viewing/scenery.js";
import type { Engine, MeshReport } from "../engine/engine.js";
import type { Recipe } from "../engine/recipes.js";
import { byId, coalesced, html, setOptions } from "./dom.js";
import type { Jobs } from "./jobs.js";
import type { Line, Panel } from "./panel.js";
import type { Remote } from "./remote.js";
import type { Viewport } from "./viewport.js";

/** Each takes away the side that the eye is usually on. */
const CUTS: Record<string, Vec> = { x: [1, 0, 0], y: [0, -1, 0], z: [0, 0, 1] };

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
  private wantsFit = true;
  private colour = "plain";
  /** Told when another mesh is shown, and when the same one looks different. */
  readonly watchers = new Set<(outcome?: MeshReport) => void>();
  private readonly draw = coalesced(() => this.drawNow());

  constructor(
    private readonly engine: Remote<Engine>,
    private readonly jobs: Jobs,
    private readonly panel: Panel,
    private readonly viewport: Viewport | undefined,
  ) {
    const redraw = (): Promise<void> => jobs.run("Drawing", this.draw);
    byId("colour").addEventListener("input", () => (this.colour = byId<HTMLSelectElement>("colour").value));
    for (const id of ["colour", "cut", "share", "darts"]) byId(id).addEventListener("input", redraw);
    byId("darts").addEventListener("input", () => this.watchers.forEach((watcher) => watcher()));
    byId("undo").onclick = (): Promise<void> => this.travel(this.shown === this.history[this.at] ? -1 : 0);
    byId("redo").onclick = (): Promise<void> => this.travel(1);
    byId("fit").onclick = (): void => viewport?.fit();
  }

  get staging(): Staging {
    const along = CUTS[byId<HTMLSelectElement>("cut").value];
    const share = byId<HTMLInputElement>("share").valueAsNumber;
    return {
      colour: byId<HTMLSelectElement>("colour").value,
      cut: along && { along, share },
      darts: byId<HTMLInputElement>("darts").checked,
      focus: this.focus,
    };
  }

  /** For the next mesh, which the view is then fitted to. */
  setLook({ colour = "plain", cut = "", darts = false }: Look): void {
    this.colour = colour;
    this.wantsFit = true;
    byId<HTMLSelectElement>("cut").value = cut;
    byId<HTMLInputElement>("share").value = "0.5";
    byId<HTMLInputElement>("darts").checked = darts;
  }

  private async drawNow(): Promise<void> {
    const { staging, shown } = this;
    byId<HTMLInputElement>("share").disabled = !staging.cut;
    if (!shown) return;
    const buffers = await this.engine.call("draw", shown.recipe, staging);
    this.viewport?.show(buffers);
    byId("no-mesh").hidden =
      !this.viewport || [buffers.darts, buffers.lines, buffers.dots.darts].some(({ length }) => length > 0);
    if (this.wantsFit) this.viewport?.fit();
    this.wantsFit = false;
    byId("legend").replaceChildren(
      ...(buffers.legend ? legendOf(buffers.legend) : []),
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

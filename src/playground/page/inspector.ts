// The panel beside the view, whose controls filter the cells and draw edges over them. They rest while it is folded away.
import { grouped } from "../../base/words.js";
import { brepFormatOf } from "../../formats/brep-names.js";
import type { Measure } from "../../mesh/quality/verdict.js";
import type { Inspection } from "../engine/engine.js";
import type { Findings } from "../engine/inspector.js";
import type { Interval } from "../engine/quality.js";
import { byId, setOptions } from "./dom.js";
import { isUnfolded, unfold } from "./folding.js";
import { HistogramView, valueText } from "./histogram.js";
import type { Inputs } from "./inputs.js";
import type { Parts } from "./programs.js";
import type { Lens, Stage } from "./stage.js";
import type { Viewport } from "./viewport.js";

const field = (id: string): HTMLInputElement => byId<HTMLInputElement>(id);

function numberIn(id: string): number | undefined {
  return Number.isNaN(field(id).valueAsNumber) ? undefined : field(id).valueAsNumber;
}

export class InspectorPanel implements Lens {
  private readonly histogram = new HistogramView((interval) => this.filter(() => this.setInterval(interval)));
  private readonly stage: Stage;
  private readonly inputs: Inputs;
  private findings?: Findings;
  /** Of the cell that is shown alone, from the worst on. */
  private rank?: number;
  /** Where the view was last moved to, as text. It is not moved there again when it is only redrawn. */
  private visited?: string;

  constructor(
    { engine, jobs, stage, inputs }: Parts,
    private readonly viewport: Viewport | undefined,
  ) {
    this.stage = stage;
    this.inputs = inputs;
    byId("inspector-toggle").onclick = (): void => this.filter(() => unfold("inspector", !isUnfolded("inspector")));
    for (const id of ["peel", "sheet"]) byId(id).oninput = (): void => this.filter();
    for (const id of ["from", "below"])
      byId(id).oninput = (): void => this.filter(() => (field("threshold").value = "1"));
    for (const id of ["singular", "model", "outline"]) byId(id).oninput = stage.redraw;
    byId("threshold").oninput = (): void => this.filter(() => this.followThreshold());
    byId("measure").oninput = (): void =>
      this.filter(() => {
        this.setInterval({});
        stage.setColour("quality");
      });
    byId("worst").onclick = (): Promise<void> => this.visit(0);
    byId("worse").onclick = (): Promise<void> => this.visit(Math.max(0, this.rank! - 1));
    byId("better").onclick = (): Promise<void> => this.visit(this.rank! + 1);
    byId("show-all").onclick = (): void => this.filter(() => this.reset());
    byId("picked-sheet").onclick = (): Promise<void> =>
      jobs.run("Picking", async () => {
        const number = await engine.call("sheetOf", stage.shown!.recipe, stage.focus!);
        this.filter(() => (field("sheet").valueAsNumber = number + 1));
      });
    stage.watchers.add((outcome) => {
      if (!outcome) return;
      this.rank = undefined;
      field("sheet").value = "";
      this.offerModels(outcome.hasModel);
    });
  }

  /** A change of a filter ends the visit to one cell. */
  private filter(change?: () => void): void {
    change?.();
    this.rank = undefined;
    void this.stage.redraw();
  }

  private visit(rank: number): Promise<void> {
    this.rank = Math.min(rank, (this.findings?.histogram.count ?? 1) - 1);
    if (this.visited !== undefined) this.visited = "";
    this.stage.setColour("quality");
    return this.stage.redraw();
  }

  private setInterval({ from, below }: Interval, threshold = 1): void {
    field("from").value = `${from ?? ""}`;
    field("below").value = `${below ?? ""}`;
    field("threshold").valueAsNumber = threshold;
  }

  /** The slider keeps its share of the histogram, from the bad end on. */
  private followThreshold(): void {
    const { bars = [], isLowBad } = this.findings?.histogram ?? {};
    const share = field("threshold").valueAsNumber;
    if (share === 1 || bars.length === 0) return this.setInterval({});
    const low = bars[0].from;
    const high = bars.at(-1)!.below ?? bars.at(-1)!.from;
    const bound = +(low + (isLowBad ? share : 1 - share) * (high - low)).toPrecision(6);
    this.setInterval(isLowBad ? { below: bound } : { from: bound }, share);
  }

  private offerModels(hasOwn: boolean): void {
    const files = this.inputs.all.filter(({ recipe }) => recipe.kind === "file" && brepFormatOf(recipe.name));
    setOptions(byId("model"), [
      ["", "none"],
      ...(hasOwn ? [["own", "its own model"] as [string, string]] : []),
      ...files.map(({ key, title }): [string, string] => [key, title]),
    ]);
  }

  reset(): void {
    this.setInterval({});
    field("peel").value = "0";
    field("sheet").value = "";
    this.rank = undefined;
  }

  get inspection(): Inspection | undefined {
    if (!isUnfolded("inspector")) return undefined;
    const sheet = numberIn("sheet");
    const model = field("model").value;
    return {
      measure: field("measure").value as Measure,
      from: numberIn("from"),
      below: numberIn("below"),
      peel: field("peel").valueAsNumber,
      sheet: sheet !== undefined && sheet >= 1 ? Math.floor(sheet) - 1 : undefined,
      rank: this.rank,
      singular: field("singular").checked,
      outline: field("outline").checked,
      model: model === "own" ? model : model ? this.inputs.all.find(({ key }) => key === model)?.recipe : undefined,
    };
  }

  showFocus(): void {
    byId("picked-sheet").disabled = !this.findings?.sheets || this.stage.focus === undefined;
  }

  private showRanked(ranked: Findings["ranked"], count: number): void {
    byId("worst").disabled = count === 0;
    byId("worse").disabled = byId("better").disabled = !ranked;
    byId("ranked").textContent = ranked
      ? `Cell ${grouped(ranked.rank + 1)} of ${grouped(count)}, worst first: ${valueText(ranked.value)} at ${ranked.place}`
      : "";
  }

  show(findings: Findings | undefined): void {
    this.findings = findings;
    const { ranked } = findings ?? {};
    const place = ranked && `${ranked.centre}`;
    if (place !== this.visited) this.viewport?.closeIn(ranked);
    this.visited = place;
    if (!findings) return;
    const { histogram, deepest, sheets, sheetText, shown } = findings;
    this.histogram.show(histogram, { from: numberIn("from"), below: numberIn("below") });
    this.showRanked(ranked, histogram.count);
    Object.assign(field("peel"), { max: deepest, disabled: deepest === 0 });
    byId("peeled").textContent = `${field("peel").value} of ${deepest}`;
    Object.assign(field("sheet"), { max: sheets, disabled: sheets === 0 });
    field("singular").disabled = sheets === 0;
    byId("sheet-count").textContent = `of ${grouped(sheets)}`;
    byId("sheet-text").textContent =
      sheets === 0 ? "Sheets and singular edges need a mesh of only hexahedra, or only quads." : (sheetText ?? "");
    byId("shown").textContent = shown;
    this.showFocus();
  }
}

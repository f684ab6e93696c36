// Picks darts or a sheet in the view, and applies a rule there.
import { counted } from "../../base/words.js";
import type { Source } from "../../language/source.js";
import { hexOf, LINK_COLOURS } from "../../viewing/palette.js";
import type { ToolSignature } from "../engine/adviser.js";
import type { Engine } from "../engine/engine.js";
import type { Picked } from "../engine/picking.js";
import { Controls } from "./controls.js";
import { byId, html, setOptions } from "./dom.js";
import { isUnfolded } from "./folding.js";
import type { Jobs } from "./jobs.js";
import type { Remote } from "./remote.js";
import { newId, type Stage } from "./stage.js";
import type { Click, Viewport } from "./viewport.js";

/** These are offered beside those of any file. */
export const SHEET_TOOLS: Source = {
  name: "sheet tools",
  text: `sheet rule splitSheet(parts: int = 2) { match s; split s into parts }
sheet rule collapseSheet { match s; collapse s }`,
};

export type OfferedTool = ToolSignature & { rules: Source };

const keyOf = ({ kind, name, rules }: OfferedTool): string =>
  `${kind} ${name}${rules === SHEET_TOOLS ? " (built in)" : ""}`;

export class Tools {
  private tools: OfferedTool[] = [];
  private picks: Picked[] = [];
  private drawn?: string;
  private readonly controls: Controls;

  constructor(
    private readonly engine: Remote<Engine>,
    private readonly jobs: Jobs,
    private readonly stage: Stage,
    private readonly viewport: Viewport | undefined,
    files: () => string[],
  ) {
    this.controls = new Controls(byId("tool-parameters"), files);
    byId("tool").onchange = (): Promise<void> => this.pickAgain();
    byId("apply").onclick = (): Promise<void> => jobs.run("Applying", () => this.apply());
    stage.watchers.add((outcome) => (outcome ? this.setPicks([]) : this.pickAgain()));
  }

  private get tool(): OfferedTool | undefined {
    return this.tools.find((tool) => keyOf(tool) === byId<HTMLSelectElement>("tool").value);
  }

  /** With `isNewFile`, the first is chosen. */
  offer(tools: OfferedTool[], isNewFile: boolean): void {
    this.tools = tools;
    if (isNewFile) byId<HTMLSelectElement>("tool").replaceChildren();
    setOptions(
      byId("tool"),
      tools.map((tool) => [keyOf(tool), `${tool.name} (${tool.kind})`]),
    );
    this.setPicks(isNewFile ? [] : this.picks);
  }

  /** When another rule comes to be drawn, it is the one to apply. */
  follow(name: string | undefined): void {
    const tool = this.tools.find((own) => own.kind === "rule" && own.name === name);
    const isSame = this.drawn === name;
    this.drawn = name;
    if (isSame || !tool) return;
    byId<HTMLSelectElement>("tool").value = keyOf(tool);
    void this.pickAgain();
  }

  private pickAt({ dart, point }: Click): Promise<Picked> {
    const { shown, staging } = this.stage;
    return this.engine.call("pick", shown!.recipe, dart, point, !!staging.darts, this.tool?.kind === "sheet rule");
  }

  private pickAgain(): Promise<void> {
    return this.jobs.run("Picking", async () =>
      this.setPicks(await Promise.all(this.picks.map(({ dart }) => this.pickAt({ dart })))),
    );
  }

  /** A rule with several hooks takes as many clicks. A double click applies the rule too, unless the rules are folded away. */
  async click(hit: Click | undefined, isDouble: boolean): Promise<void> {
    if (!hit) return this.setPicks([]);
    const wanted = this.tool?.darts ?? 1;
    await this.jobs.run("Picking", async () => {
      const pick = await this.pickAt(hit);
      const earlier = this.picks;
      this.setPicks([...(isDouble ? earlier.slice(0, -1) : earlier.length < wanted ? earlier : []), pick]);
      if (isDouble && this.picks.length === wanted && isUnfolded("rules")) await this.apply();
    });
  }

  private cardOf({ text, links, dart, trace }: Picked, k: number): HTMLElement {
    const buttons = links.map((other, label) => {
      const onclick = (): Promise<void> =>
        this.jobs.run("Picking", async () => this.setPicks(this.picks.with(k, await this.pickAt({ dart: other }))));
      const button = html(
        "button",
        { onclick, disabled: other === dart, title: other === dart ? `Link ${label} is free` : `Follow link ${label}` },
        `@${label}`,
      );
      button.style.color = hexOf(LINK_COLOURS[label]);
      return button;
    });
    return html("div", {}, html("span", {}, text), ...(trace.length > 0 ? [] : buttons));
  }

  private setPicks(picks: Picked[]): void {
    const { tool } = this;
    const lacking = Math.max(0, (tool?.darts ?? 1) - picks.length);
    [this.picks, this.stage.focus] = [picks, picks.at(-1)?.dart];
    this.viewport?.mark(picks);
    this.stage.lens?.showFocus();
    this.controls.show(tool?.parameters ?? []);
    byId("picks").replaceChildren(...picks.map((pick, k) => this.cardOf(pick, k)));
    byId("apply").disabled = !tool || lacking > 0;
    const what =
      tool?.kind === "sheet rule"
        ? "an edge of a sheet"
        : tool?.kind === "patterns"
          ? "a cell"
          : lacking > 1 || picks.length > 0
            ? counted(lacking, picks.length > 0 ? "more dart" : "dart")
            : "a dart";
    byId("tool-hint").textContent = lacking > 0 ? `Click ${what}` : "";
  }

  private async apply(): Promise<void> {
    const { name, rules, number, darts } = this.tool!;
    const from = this.stage.shown!.recipe;
    const at = this.picks.slice(0, darts).map(({ dart }) => dart);
    await this.stage.show({
      title: name,
      recipe: { id: newId(), kind: "pick", from, rules, tool: number, settings: this.controls.settings, darts: at },
    });
  }
}

// Runs a program of the file in the editor: whole, a statement at a time, or as proofs.
import type { Source } from "../../language/source.js";
import type { Adviser, Signature } from "../engine/adviser.js";
import type { Engine, MissingCase } from "../engine/engine.js";
import type { Recipe, Settings } from "../engine/recipes.js";
import { Controls } from "./controls.js";
import { byId, setOptions } from "./dom.js";
import type { Editor } from "./editor.js";
import type { Inputs } from "./inputs.js";
import type { Jobs } from "./jobs.js";
import type { Panel } from "./panel.js";
import type { Remote } from "./remote.js";
import { newId, type Shown, type Stage } from "./stage.js";

export interface Parts {
  adviser: Remote<Adviser>;
  engine: Remote<Engine>;
  editor: Editor;
  inputs: Inputs;
  jobs: Jobs;
  panel: Panel;
  stage: Stage;
  /** Resolves once the text in the editor has been checked. */
  checked: () => Promise<void>;
}

export class Programs {
  private programs: Signature[] = [];
  private readonly controls: Controls;
  /** The meshes before each statement so far, while the program, its input and its settings stay the same. */
  private steps: { key: string; shown: Shown[] } = { key: "", shown: [] };
  /** The library's files, to quote the statements that are in them. */
  sources: Source[] = [];

  constructor(private readonly parts: Parts) {
    const { jobs, stage } = parts;
    this.controls = new Controls(
      byId("parameters"),
      () => parts.inputs.meshFiles,
      () => this.run(),
    );
    byId("program").onchange = (): void => this.reset({});
    byId("run").onclick = (): Promise<void> => this.run();
    byId("step").onclick = (): Promise<void> => jobs.run("Stepping", () => this.step(1));
    byId("back").onclick = (): Promise<void> => jobs.run("Stepping", () => this.step(-1));
    byId("verify").onclick = (): Promise<void> => jobs.run("Verifying", () => this.verify());
    stage.watchers.add((outcome) => outcome && this.showPlace(outcome.next));
  }

  private get program(): Signature | undefined {
    return this.programs.find(({ name }) => name === byId<HTMLSelectElement>("program").value);
  }

  /** With `settings`, the controls start anew. */
  offer(programs: Signature[], settings?: Settings): void {
    this.programs = programs;
    setOptions(
      byId("program"),
      programs.map(({ name }) => name),
    );
    byId("program").hidden = programs.length < 2;
    byId("run").disabled = byId("step").disabled = programs.length === 0;
    this.controls.show(this.program?.parameters ?? [], settings);
  }

  reset(settings: Settings): void {
    this.offer(this.programs, settings);
  }

  private recipeOf(stopAt?: number): Recipe & { kind: "run" } {
    const { editor, inputs } = this.parts;
    return {
      id: newId(),
      kind: "run",
      from: inputs.chosen.recipe,
      rules: editor.source,
      program: this.program?.name ?? "",
      settings: this.controls.settings,
      stopAt,
    };
  }

  /** A run that is under way gives way to this one. */
  run(): Promise<void> {
    const { jobs, stage, checked } = this.parts;
    jobs.stopSlow("Running");
    return jobs.run("Running", async () => {
      await checked();
      const recipe = this.recipeOf();
      await stage.show({ recipe, title: recipe.program });
    });
  }

  private async step(by: number): Promise<void> {
    const { stage, checked } = this.parts;
    await checked();
    const { rules, program, settings, from } = this.recipeOf();
    const key = JSON.stringify([rules, program, settings, from.id]);
    if (key !== this.steps.key) this.steps = { key, shown: [] };
    const now = byId("next").hidden ? -1 : this.steps.shown.indexOf(stage.shown!);
    const at = Math.max(0, now + by);
    await stage.show((this.steps.shown[at] ??= { recipe: this.recipeOf(at), title: `${program}, step ${at}` }));
  }

  /** Marks a "file:line:column" if it is in the editor. */
  private markPlace(place = ""): { file?: string; line: number } {
    const { editor } = this.parts;
    const [, file, line, column] = /^(.*):(\d+):(\d+)$/s.exec(place) ?? [];
    editor.markStatement(file === editor.source.name ? +line : undefined, +column);
    return { file, line: +line };
  }

  private showPlace(place: string | undefined): void {
    const { editor, stage } = this.parts;
    const { file, line } = this.markPlace(place);
    const source = [editor.source, ...this.sources].find(({ name }) => name === file);
    byId("back").disabled = place === undefined || this.steps.shown.indexOf(stage.shown!) < 1;
    byId("next").hidden = place === undefined;
    byId("next-place").textContent = `Next, at ${file?.replace(/^.*\//, "")}:${line}`;
    byId("next-text").textContent = source?.text.split("\n")[line - 1]?.trim() ?? "";
  }

  private async verify(): Promise<void> {
    const { engine, adviser, editor, jobs, panel } = this.parts;
    const insert = async ({ set, text }: MissingCase): Promise<boolean> => {
      const rewritten = await adviser.call("withPattern", editor.source, set, text);
      if (rewritten !== undefined) editor.rewrite(rewritten, true);
      return rewritten !== undefined;
    };
    const fillAll = (): Promise<void> =>
      jobs.run("Searching for patterns", async () => {
        const { source } = editor;
        const text = await engine.call("complete", source);
        // What was typed meanwhile is not thrown away.
        if (editor.source.text === source.text) editor.rewrite(text, true);
        await this.verify();
      });
    const openWitness = (): Promise<void> => jobs.run("Searching for a witness", () => this.openWitness());
    panel.showProofs(await engine.call("verify", editor.source), { insert, fillAll, openWitness });
  }

  /** It becomes the input, and the program and its parameters are set, so that Run fails on it and Step leads there. */
  private async openWitness(): Promise<void> {
    const { editor, engine, inputs, panel, stage, checked } = this.parts;
    await checked();
    const recipe: Recipe = { id: newId(), kind: "witness", rules: editor.source };
    // If there is none, the view stays as it is.
    await engine.call("make", recipe);
    stage.setLook({});
    const { failing, summary } = await stage.show({ recipe, title: "witness" });
    const { program, settings, place } = failing!;
    inputs.addOwn("witness", recipe);
    byId<HTMLSelectElement>("program").value = program;
    this.reset(settings);
    this.markPlace(place);
    panel.showOutput([
      { text: `The witness is now the input: ${summary}` },
      { text: `On it, ${program} stops at ${place}. Press Step to follow the run there.`, kind: "note" },
    ]);
    panel.open("output");
  }
}

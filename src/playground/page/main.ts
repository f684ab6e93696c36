// Puts the parts of the page together.
import { counted } from "../../base/words.js";
import type { Marker } from "../../editing/analysis.js";
import type { Figure } from "../../editing/figures.js";
import type { Source } from "../../language/source.js";
import type { Adviser } from "../engine/adviser.js";
import type { Engine } from "../engine/engine.js";
import { byId, coalesced } from "./dom.js";
import { Editor } from "./editor.js";
import { FileMenu } from "./files.js";
import { isUnfolded, unfold } from "./folding.js";
import { type Entry, fillGallery } from "./gallery.js";
import { GraphEditor } from "./graph-editor.js";
import { offerInference } from "./inferring.js";
import { Inputs } from "./inputs.js";
import { InspectorPanel } from "./inspector.js";
import { Jobs } from "./jobs.js";
import { Panel } from "./panel.js";
import { Programs } from "./programs.js";
import { Remote } from "./remote.js";
import { Stage } from "./stage.js";
import { type OfferedTool, SHEET_TOOLS, Tools } from "./tools.js";
import { Viewport } from "./viewport.js";

/** How long typing must pause before the text is checked, in milliseconds. */
const PAUSE = 200;

const WELCOME: Source = {
  name: "spikes.rules",
  text: `// Raises a spike on each face. Change a number and press Ctrl-Enter,
// or double-click a face in the view to apply the rule there alone.
rule spike(height: real = 0.9) {
  match { hook rim<0,1,3> }
  replace {
    rim<0,_,3> -1- spoke<_,2,3> -0- tip<1,2,3>
    tip.position = center(rim<0,1>) + height * normal(rim<0,1,3>)
  }
}

program spikes(height: real = 0.9) {
  apply spike(height) at faces f where normal(f).z > 0.5
}
`,
};

function startViewport(): Viewport | undefined {
  try {
    return new Viewport(byId("canvas"), (hit, { detail }) => tools.click(hit, detail === 2));
  } catch {
    byId("no-webgl").hidden = false;
    return undefined;
  }
}

const [adviser, engine] = [new Remote<Adviser>("adviser"), new Remote<Engine>("engine")];
const [panel, inputs, viewport] = [new Panel(), new Inputs([adviser, engine]), startViewport()];
let timer = 0;
let isNewFile = true;
let drawn: Figure[] = [];
let sheetTools: OfferedTool[] = [];

const editor = new Editor(byId("editor"), adviser, (isEdit) => {
  clearTimeout(timer);
  if (isEdit) byId("verdict").ariaBusy = "true";
  if (isEdit && byId("outdated").hidden) panel.markDrawing("the text has changed");
  timer = window.setTimeout(checked, isEdit ? PAUSE : PAUSE / 4);
});

function showVerdict(markers: readonly Marker[]): void {
  const verdict = byId("verdict");
  const errors = markers.filter(({ severity }) => severity === "error");
  const [first, kind] = errors.length > 0 ? [errors[0], "error"] : [markers[0], "warning"];
  verdict.textContent = first
    ? `${counted(errors.length || markers.length, kind)}: ${first.message.split("\n")[0]}`
    : "Valid";
  Object.assign(verdict, { className: first ? kind : "valid", title: first?.message ?? "", ariaBusy: "false" });
  verdict.onclick = (): void => first && editor.goTo(first.start);
}

/** While the text has a syntax error, the last drawing stays. */
function showFigures(figures: Figure[], parses: boolean): void {
  if (parses || isNewFile) drawn = figures;
  panel.showPatterns(drawn);
  graphs.show(drawn[0]?.kind === "scheme" ? drawn[0] : undefined, parses);
  panel.markDrawing(parses || drawn.length === 0 ? undefined : "the text has a syntax error");
}

function markMesh(): void {
  const { name, text } = editor.source;
  const recipe = stage.shown?.recipe;
  byId("outdated-mesh").hidden = recipe?.kind !== "run" || recipe.rules.name !== name || recipe.rules.text === text;
}

const checked = coalesced(async () => {
  const { source, cursor } = editor;
  const [{ markers, parses, offer }, figures] = await Promise.all([
    adviser.call("check", source),
    adviser.call("figures", source, cursor),
  ]);
  if (source.text !== editor.source.text) return;
  editor.showMarkers(markers);
  showVerdict(markers);
  showFigures(figures, parses);
  markMesh();
  // While there is an error, the controls stay as they were.
  if (!offer && !isNewFile) return;
  programs.offer(offer?.programs ?? []);
  tools.offer([...(offer?.tools ?? []).map((tool) => ({ ...tool, rules: source })), ...sheetTools], isNewFile);
  tools.follow(figures[0]?.kind === "scheme" ? figures[0].name : undefined);
  byId("verify").disabled = !offer?.hasProofs;
  isNewFile = false;
});

const jobs = new Jobs(engine, panel, editor);
const stage = new Stage(engine, jobs, panel, viewport);
const tools = new Tools(engine, jobs, stage, viewport, () => inputs.meshFiles);
const parts = { adviser, engine, editor, inputs, jobs, panel, stage, checked };
const programs = new Programs(parts);
const graphs = new GraphEditor(parts);
stage.lens = new InspectorPanel(parts, viewport);
stage.watchers.add(markMesh);

const files = new FileMenu(parts, viewport, (source) => {
  isNewFile = true;
  programs.offer([], {});
  editor.open(source);
  byId("file-name").textContent = source.name.replace(/^.*[/\\]/, "");
  panel.clearProofs();
  panel.open("drawing");
  return checked();
});

offerInference(parts, files);

/** The input is shown first, so that Undo leads back to it. */
async function tryOut({ input, set = {}, ...look }: Omit<Entry, "rules">): Promise<void> {
  inputs.chooseExample(input);
  programs.reset(set);
  stage.setLook(look);
  await stage.show(inputs.chosen);
  stage.setLook(look);
  await programs.run();
}

byId("input").onchange = (): Promise<void> => {
  stage.setLook({ colour: stage.staging.colour });
  return jobs.run("Reading", () => stage.show(inputs.chosen));
};
byId("rules-toggle").onclick = (): void => unfold("rules", !isUnfolded("rules"));
byId("keep").onclick = (): void => stage.shown && inputs.addOwn(`result of ${stage.shown.title}`, stage.shown.recipe);
byId("format").onclick = (): Promise<void> =>
  jobs.run("Formatting", async () => editor.rewrite(await adviser.call("format", editor.source)));
addEventListener("keydown", (event) => {
  const isInText = (event.target as Element).closest("#editor, input[type=text], input[type=number]");
  const id =
    event.key === "Enter" ? "run" : event.key.toLowerCase() === "z" && !isInText && (event.shiftKey ? "redo" : "undo");
  if (!id || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  if (id !== "run" && (event.target as Element).closest("#scheme")) editor[id]();
  else byId(id).click();
});

await jobs.run("Loading", async () => {
  const [library, { offer }] = await Promise.all([
    adviser.call("library"),
    adviser.call("check", SHEET_TOOLS),
    inputs.addExamples(),
  ]);
  sheetTools = offer!.tools.map((tool) => ({ ...tool, rules: SHEET_TOOLS }));
  programs.sources = library.map(({ source }) => source);
  await fillGallery(library, (source, entry) =>
    jobs.run("Opening", async () => (await files.openRules(source)) && tryOut(entry)),
  );
  const { mesh, rules } = await files.openGiven(WELCOME, (name) => library.find((file) => file.name === name)?.source);
  if (mesh === undefined) await (rules === undefined ? tryOut({ input: "frame" }) : stage.show(inputs.chosen));
});

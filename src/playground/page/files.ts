// Files in and out: those that the command was given, those that the user opens or drops, and downloads.
import { decodeText } from "../../base/text.js";
import { brepFormatOf } from "../../formats/brep-names.js";
import type { Source } from "../../language/source.js";
import { byId, html } from "./dom.js";
import { unfold } from "./folding.js";
import { fetchBytes } from "./inputs.js";
import type { Line } from "./panel.js";
import type { Parts } from "./programs.js";
import { newId } from "./stage.js";
import type { Viewport } from "./viewport.js";

/** What given.json holds. The bytes of `files[k]` are at given/k. */
export interface Given {
  files: string[];
  mesh?: string;
  rules?: string;
}

const FORMATS = ".vtu .msh .inp .exo .vtk .mesh .gmap .obj .stl .ply .png .svg".split(" ");

function download(name: string, content: Uint8Array | string): void {
  const href = URL.createObjectURL(new Blob([content as BlobPart]));
  html("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export class FileMenu {
  /** The text as it was last opened or downloaded. */
  private saved = "";
  /** Whether the user has chosen a rule file, in place of the one that the page opens with. */
  private hasRules = false;

  constructor(
    private readonly parts: Parts,
    private readonly viewport: Viewport | undefined,
    private readonly onRules: (source: Source) => Promise<void>,
  ) {
    const { jobs } = parts;
    const chooser = byId<HTMLInputElement>("chooser");
    const openAll = (files: File[]): Promise<void> => jobs.run("Opening", () => this.open(files));
    byId("open").onclick = (): void => chooser.click();
    chooser.onchange = (): Promise<void> => openAll([...chooser.files!]).then(() => void (chooser.value = ""));
    addEventListener("dragover", (event) => event.dataTransfer!.types.includes("Files") && event.preventDefault());
    const onDrop = (event: DragEvent): void => {
      if (event.dataTransfer!.files.length === 0) return;
      event.preventDefault();
      void openAll([...event.dataTransfer!.files]);
    };
    addEventListener("drop", onDrop, { capture: true });
    addEventListener("beforeunload", (event) => this.isEdited && event.preventDefault());
    const choice = (text: string, onclick: () => void): HTMLElement =>
      html("button", { onclick, popovertarget: "downloads", popovertargetaction: "hide" }, text);
    byId("downloads").append(
      choice("The rules", () => this.downloadRules()),
      ...FORMATS.map((ending) =>
        choice(`${/png|svg/.test(ending) ? "Picture" : "Mesh"} as ${ending}`, () =>
          jobs.run("Writing", () => this.downloadMesh(ending)),
        ),
      ),
    );
  }

  private get isEdited(): boolean {
    return this.parts.editor.source.text !== this.saved;
  }

  /** Asks first if edits would be replaced, and says whether it went on. */
  async openRules(source: Source): Promise<boolean> {
    if (this.isEdited && !confirm(`Your changes to ${this.parts.editor.source.name} are not downloaded. Replace them?`))
      return false;
    this.hasRules = true;
    const opened = this.onRules(source);
    this.saved = this.parts.editor.source.text;
    await opened;
    return true;
  }

  private async openMesh(name: string): Promise<void> {
    const { inputs, stage } = this.parts;
    const shown = { title: name, recipe: { id: newId(), kind: "file", name } as const };
    if (!this.hasRules && !this.isEdited) {
      unfold("rules", false);
      unfold("inspector");
    }
    stage.setLook({});
    await stage.show(shown);
    inputs.addOwn(name, shown.recipe);
  }

  /**
   * Of several, the first rule file and the first mesh are opened, or without a mesh the first B-rep. The others are there
   * for those to name, and as inputs.
   */
  private async open(files: File[]): Promise<void> {
    const { inputs, stage, engine, panel } = this.parts;
    const contents = await Promise.all(files.map(async (file) => new Uint8Array(await file.arrayBuffer())));
    if (
      files.filter(({ name }, k) => inputs.addFile(name, contents[k])).some(({ name }) => !/\.(rules|jme)$/i.test(name))
    )
      stage.forget();
    const at = files.findIndex(({ name }) => /\.(rules|jme)$/i.test(name));
    const [mesh, ...others] = files
      .filter(({ name }) => !/\.(rules|jme)$/i.test(name))
      .sort((a, b) => Number(!!brepFormatOf(a.name)) - Number(!!brepFormatOf(b.name)));
    const name = files[at]?.name;
    const { text, notes } = /\.jme$/i.test(name)
      ? await engine.call("importModeler", name)
      : { text: name && decodeText(contents[at]), notes: [] };
    if (name) await this.openRules({ name: name.replace(/\.jme$/i, ".rules"), text });
    for (const other of others) inputs.offerFile(other.name);
    if (mesh) await this.openMesh(mesh.name);
    if (notes.length > 0) panel.showOutput(notes.map((note): Line => ({ text: note, kind: "note" })));
  }

  /** Says which of the two there were. */
  async openGiven(otherwise: Source, library: (name: string) => Source | undefined): Promise<Given> {
    const given = JSON.parse(decodeText(await fetchBytes("given.json"))) as Given;
    const contents = await Promise.all(given.files.map((_, k) => fetchBytes(`given/${k}`)));
    given.files.forEach((name, k) => this.parts.inputs.addFile(name, contents[k]));
    const { rules: name = "", mesh, files } = given;
    await this.openRules(
      files.includes(name) ? { name, text: decodeText(contents[files.indexOf(name)]) } : (library(name) ?? otherwise),
    );
    this.hasRules = given.rules !== undefined;
    if (mesh !== undefined) await this.openMesh(mesh);
    return given;
  }

  private downloadRules(): void {
    const { name, text } = this.parts.editor.source;
    download(name.replace(/^.*[/\\]/, ""), (this.saved = text));
  }

  private async downloadMesh(ending: string): Promise<void> {
    const { stage, engine, panel } = this.parts;
    const name = stage.shown!.title.replace(/^.*[/\\]|\.\w+$/g, "") + ending;
    const picture = { ...stage.staging, eye: this.viewport?.eye };
    const { bytes, notes } = await engine.call("write", stage.shown!.recipe, name, picture, stage.lens?.inspection);
    download(name, bytes);
    panel.showOutput([{ text: `Wrote ${name}.` }, ...notes.map((text): Line => ({ text, kind: "note" }))]);
  }
}

// The files that the page has, and the mesh that programs start from.
import { isNewIn } from "../../base/lookup.js";
import { decodeText } from "../../base/text.js";
import type { Source } from "../../language/source.js";
import type { Adviser } from "../engine/adviser.js";
import type { Engine } from "../engine/engine.js";
import type { Recipe } from "../engine/recipes.js";
import { byId, html } from "./dom.js";
import { Failure, type Remote } from "./remote.js";
import { newId, type Shown } from "./stage.js";

const EXAMPLES = ["elbow.mesh", "duct.mesh", "lug.step", "cylinder.xml"];

export async function fetchBytes(path: string): Promise<Uint8Array> {
  const response = await fetch(path).catch(() => undefined);
  if (!response?.ok) throw new Failure(`${path} could not be loaded${response ? `: ${await response.text()}` : ""}`);
  return new Uint8Array(await response.arrayBuffer());
}

export class Inputs {
  private readonly select = byId<HTMLSelectElement>("input");
  private readonly recipes = new Map<string, Recipe>([["", { id: newId(), kind: "empty" }]]);
  private readonly groups = {
    own: html("optgroup", { label: "Yours" }),
    examples: html("optgroup", { label: "Examples" }),
  };
  private readonly files = new Set<string>();

  constructor(private readonly remotes: [Remote<Adviser>, Remote<Engine>]) {
    this.select.append(html("option", { value: "" }, "no mesh"), this.groups.own, this.groups.examples);
  }

  get meshFiles(): string[] {
    return [...this.recipes.values()].flatMap((recipe) => (recipe.kind === "file" ? recipe.name : []));
  }

  get chosen(): Shown {
    return { recipe: this.recipes.get(this.select.value)!, title: this.select.selectedOptions[0].text };
  }

  /** In the order of the list. */
  get all(): (Shown & { key: string; isOwn: boolean })[] {
    return Array.from(this.select.options, ({ value, text, parentElement }) => ({
      key: value,
      title: text,
      recipe: this.recipes.get(value)!,
      isOwn: parentElement === this.groups.own,
    }));
  }

  /** One that is not in the list is added. */
  choose({ title, recipe }: Shown): void {
    const known = this.all.find((own) => own.recipe === recipe);
    if (known) this.select.value = known.key;
    else this.addOwn(`result of ${title}`, recipe);
  }

  /** Says whether it took the place of another of that name. */
  addFile(name: string, bytes: Uint8Array): boolean {
    for (const remote of this.remotes) remote.addFile(name, bytes);
    return !isNewIn(this.files, name);
  }

  private add(group: HTMLElement, key: string, title: string, recipe: Recipe): void {
    if (!this.recipes.has(key)) group.append(html("option", { value: key }, title));
    this.recipes.set(key, recipe);
  }

  /** It is read only when it is needed. */
  offerFile(name: string): void {
    this.add(this.groups.own, `own ${name}`, name, { id: newId(), kind: "file", name });
  }

  /** It is chosen too. */
  addOwn(title: string, recipe: Recipe): void {
    this.add(this.groups.own, `own ${title}`, title, recipe);
    this.select.value = `own ${title}`;
  }

  async addExamples(): Promise<void> {
    const [samples, ...files] = await Promise.all(
      ["samples.rules", ...EXAMPLES].map((name) => fetchBytes(`examples/${name}`)),
    );
    const rules: Source = { name: "samples.rules", text: decodeText(samples) };
    for (const [, program] of rules.text.matchAll(/^program (\w+)/gm))
      this.add(this.groups.examples, program, program, {
        id: newId(),
        kind: "run",
        from: this.recipes.get("")!,
        rules,
        program,
        settings: {},
      });
    for (const [k, name] of EXAMPLES.entries()) {
      this.addFile(`dipus/examples/${name}`, files[k]);
      this.add(this.groups.examples, name, name, { id: newId(), kind: "file", name: `dipus/examples/${name}` });
    }
  }

  chooseExample(name = ""): void {
    this.select.value = name;
  }
}

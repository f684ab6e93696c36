// The dialog that infers a rule file from a mesh before an operation and one after it.
import { byId, setOptions } from "./dom.js";
import type { FileMenu } from "./files.js";
import type { Line } from "./panel.js";
import type { Parts } from "./programs.js";
import { Failure } from "./remote.js";
import type { Shown } from "./stage.js";

/** Stands among the keys of the inputs for the mesh in the view. */
const IN_VIEW = "in view";

const valueOf = (id: string): string => byId<HTMLInputElement>(id).value.trim();

async function inferRules({ engine, inputs, stage, panel }: Parts, files: FileMenu): Promise<void> {
  const [before, after] = ["before", "after"].map(
    (id): Shown => inputs.all.find(({ key }) => key === byId<HTMLSelectElement>(id).value) ?? stage.shown!,
  );
  const name = valueOf("inferred-name");
  const orbit = valueOf("orbit");
  const { text, notes } = await engine.call("infer", before.recipe, after.recipe, {
    name,
    sources: [before.title, after.title],
    orbit: orbit ? [0, 1, 2, 3].filter((label) => orbit.includes(String(label))) : undefined,
    tolerance: Number(valueOf("tolerance")) || undefined,
  });
  if (text === undefined) throw new Failure(notes.join("\n"));
  if (!(await files.openRules({ name: `${name}.rules`, text }))) return;
  inputs.choose(before);
  stage.setLook({});
  await stage.show(before);
  if (notes.length === 0) return;
  panel.showOutput(notes.map((note): Line => ({ text: note, kind: "note" })));
  panel.open("output");
}

export function offerInference(parts: Parts, files: FileMenu): void {
  const { inputs, jobs, stage } = parts;
  const dialog = byId<HTMLDialogElement>("inference");
  byId("infer").onclick = (): void => {
    const meshes = inputs.all.filter(({ recipe }) => recipe.kind !== "empty");
    const options = meshes.map(({ key, title }): [string, string] => [key, title]);
    for (const id of ["before", "after"]) setOptions(byId(id), [[IN_VIEW, "the mesh in the view"], ...options]);
    // The usual pair is the input and what has been made of it, or else two files that were opened together.
    const input = meshes.find(({ recipe }) => recipe === inputs.chosen.recipe);
    const other = meshes.findLast((own) => own.isOwn && own !== input);
    byId<HTMLSelectElement>("before").value = input?.key ?? IN_VIEW;
    byId<HTMLSelectElement>("after").value = (stage.shown?.recipe === input?.recipe && other?.key) || IN_VIEW;
    dialog.showModal();
  };
  byId("cancel-inference").onclick = (): void => dialog.close();
  dialog.onsubmit = (): Promise<void> => jobs.run("Inferring", () => inferRules(parts, files));
}

// The library, as pictures to choose from.
import { decodeText } from "../../base/text.js";
import type { Source } from "../../language/source.js";
import type { Adviser } from "../engine/adviser.js";
import type { Settings } from "../engine/recipes.js";
import { byId, html } from "./dom.js";
import { fetchBytes } from "./inputs.js";
import type { Look } from "./stage.js";

/** As examples/gallery.json has it. */
export interface Entry extends Look {
  rules: string;
  input?: string;
  set?: Settings;
}

export async function fillGallery(
  library: ReturnType<Adviser["library"]>,
  onChoose: (source: Source, entry: Entry) => void,
): Promise<void> {
  const entries = JSON.parse(decodeText(await fetchBytes("examples/gallery.json"))) as Entry[];
  const dialog = byId<HTMLDialogElement>("gallery");
  const cards = entries.map((entry) => {
    const { name, about, source } = library.find((file) => file.name === entry.rules)!;
    const onclick = (): void => {
      dialog.close();
      onChoose(source, entry);
    };
    const picture = html("img", { src: `pictures/${name}.png`, alt: "", loading: "lazy" });
    return html("button", { class: "card", name, onclick }, picture, html("b", {}, name), html("span", {}, about));
  });
  byId("cards").replaceChildren(...cards);
  byId("library").onclick = (): void => dialog.showModal();
  dialog.onclick = ({ target }): void => void (target === dialog && dialog.close());
}

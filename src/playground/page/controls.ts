// A control for each parameter. One that is left empty keeps its default.
import type { Signature } from "../engine/adviser.js";
import type { Settings } from "../engine/recipes.js";
import { html } from "./dom.js";

type Parameter = Signature["parameters"][number];

function isFile({ type }: Pick<Parameter, "type">): boolean {
  return type === "shape" || type === "mesh";
}

export class Controls {
  private values = new Map<string, string>();
  private parameters: Parameter[] = [];

  /** `files` are what a shape or a mesh can be. */
  constructor(
    private readonly parent: HTMLElement,
    private readonly files: () => string[],
    private readonly onChange: () => void = () => {},
  ) {}

  get settings(): Settings {
    return Object.fromEntries(
      this.parameters.flatMap(({ name }) => (this.values.get(name) ? [[name, this.values.get(name)!]] : [])),
    );
  }

  private fieldFor({ name, type, initial }: Parameter): HTMLElement {
    const value = this.values.get(name) ?? "";
    const onchange = ({ target }: { target: HTMLInputElement }): void => {
      this.values.set(name, type === "bool" ? String(target.checked) : target.value);
      this.onChange();
    };
    if (type === "bool")
      return html("input", { type: "checkbox", name, onchange, checked: (value || initial) === "true" });
    if (isFile({ type })) {
      const options = ["", ...this.files()].map((file) =>
        html("option", { value: file, selected: file === value }, file || (initial ?? "choose a file")),
      );
      return html("select", { name, onchange }, ...options);
    }
    const isNumber = type === "int" || type === "real";
    const isPlain = initial !== undefined && Number.isFinite(Number(initial));
    return html("input", {
      type: isNumber ? "number" : "text",
      step: isNumber && (type === "int" ? 1 : "any"),
      class: type,
      placeholder:
        initial === undefined
          ? type === "vec"
            ? "x, y, z"
            : ""
          : isNumber && !isPlain
            ? "auto"
            : initial.replace(/^"(.*)"$/, "$1"),
      // So that the arrows of a number step from its default.
      value: value || (isNumber && isPlain ? initial : ""),
      oninput: ({ target }: { target: HTMLInputElement }) => this.values.set(name, target.value),
      ...{ name, onchange },
    });
  }

  /** With `settings`, it forgets what was typed. */
  show(parameters: Parameter[], settings?: Settings): void {
    const isSame = JSON.stringify(parameters) === JSON.stringify(this.parameters);
    if (isSame && !settings && !parameters.some(isFile)) return;
    [this.parameters, this.values] = [parameters, settings ? new Map(Object.entries(settings)) : this.values];
    this.parent.replaceChildren(
      ...parameters.map((own) =>
        html(
          "label",
          { title: `${own.name}: ${own.type}${own.initial ? ` = ${own.initial}` : ""}` },
          own.name,
          this.fieldFor(own),
        ),
      ),
    );
  }
}

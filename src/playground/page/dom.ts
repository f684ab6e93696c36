// Builds elements. Children that are strings become text, so nothing that a file says is ever read as markup.

type Child = Node | string | false | undefined;
type Attributes = Record<string, string | number | boolean | undefined | ((event: never) => unknown)>;

function filled<E extends Element>(element: E, attributes: Attributes, children: Child[]): E {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name.slice(2), value as EventListener);
    else if (value !== undefined && value !== false) element.setAttribute(name, value === true ? "" : String(value));
  }
  element.append(...children.filter((child) => child !== false && child !== undefined));
  return element;
}

/** An attribute such as `onclick` that is a function listens for that event. */
export function html<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  return filled(document.createElement(tag), attributes, children);
}

export function svg(tag: string, attributes: Attributes = {}, ...children: Child[]): SVGElement {
  return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

export function byId<E extends HTMLElement = HTMLButtonElement>(id: string): E {
  return document.getElementById(id) as E;
}

/** Keeps the choice, if it is still among them. */
export function setOptions(
  select: HTMLSelectElement,
  options: readonly (string | [value: string, label: string])[],
): void {
  const chosen = select.value;
  const pairs = options.map((option) => (typeof option === "string" ? [option, option] : option));
  select.replaceChildren(...pairs.map(([value, label]) => html("option", { value }, label)));
  if (pairs.some(([value]) => value === chosen)) select.value = chosen;
}

/** A function that does the work, or if that is under way, does it once more afterwards. */
export function coalesced(work: () => Promise<void>): () => Promise<void> {
  let running: Promise<void> | undefined;
  let isStale: boolean | undefined;
  const loop = async (): Promise<void> => {
    try {
      do {
        isStale = false;
        await work();
      } while (isStale);
    } finally {
      running = undefined;
    }
  };
  return () => {
    isStale = true;
    return (running ??= loop());
  };
}

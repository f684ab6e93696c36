// The parts of the page that can be folded away. Each has a button whose state says whether it is open.
import { byId } from "./dom.js";

type Part = "rules" | "inspector";

export function isUnfolded(part: Part): boolean {
  return !byId(part).hidden;
}

export function unfold(part: Part, isOpen = true): void {
  byId(part).hidden = !isOpen;
  byId(`${part}-toggle`).ariaExpanded = String(isOpen);
}

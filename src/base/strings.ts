// Strings are stored and compared as numbers, so that attribute columns and generated code never hold a user's text.
import { obtain } from "./lookup.js";

const texts = [""];
const numbers = new Map([["", 0]]);

export function intern(text: string): number {
  return obtain(numbers, text, () => texts.push(text) - 1);
}

export function internedText(number: number): string {
  return texts[number];
}

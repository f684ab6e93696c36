// Strings are stored and compared as numbers, so that attribute columns and generated code never hold a user's text.

const texts = [""];
const numbers = new Map([["", 0]]);

export function intern(text: string): number {
  if (!numbers.has(text)) numbers.set(text, texts.push(text) - 1);
  return numbers.get(text)!;
}

export function internedText(number: number): string {
  return texts[number];
}

// The names of the groups that a CAD model gives, other than those that its author chose.

/** Whether it is like `Face7`, the id of an entity that was given none. */
export function isEntityId(name: string): boolean {
  return /^(Vertex|Edge|Face|Volume)\d+$/.test(name);
}

/** `colour_ff8000`, from red, green and blue between 0 and 1. */
export function colourName(parts: readonly number[]): string {
  const bytes = parts.map((part) => Math.round(255 * Math.min(1, Math.max(0, part))));
  return `colour_${bytes.map((byte) => byte.toString(16).padStart(2, "0")).join("")}`;
}

export function isColourName(name: string): boolean {
  return /^colour_[\da-f]{6}(_faces)?$/.test(name);
}

// Straight-line JavaScript for a loop over fixed tables, which runs two or three times as fast as the loop. It holds
// numbers and our own identifiers only.

/** V8 does not optimise a long function, so the code is cut into parts of so many statements. */
const PART = 64;

export class Listing {
  private readonly parts: string[][] = [[]];
  /** The locals of the current part. */
  private readonly locals = new Set<string>();

  /** Each part gets these parameters, and returns false to skip the rest. */
  constructor(private readonly parameters: string) {}

  /** The name of a local that holds an element of one of the parameters. */
  read(array: string, index: number): string {
    const name = array + index;
    if (!this.locals.has(name)) this.parts.at(-1)!.push(`const ${name} = ${array}[${index}];`);
    this.locals.add(name);
    return name;
  }

  /** Sets an element that has not been read yet. */
  write(array: string, index: number, value: string): void {
    this.locals.add(array + index);
    this.add(`const ${array}${index} = ${array}[${index}] = ${value};`);
  }

  add(statement: string): void {
    if (this.parts.at(-1)!.push(statement) < PART) return;
    this.parts.push([]);
    this.locals.clear();
  }

  /** What `compiled` takes. Unlike a function, it can be sent to another thread. */
  get source(): string {
    const parts = this.parts.map(
      (lines, k) => `const part${k} = (${this.parameters}) => {\n${lines.join("\n")}\nreturn true;\n};`,
    );
    return `${parts.join("\n")}\nreturn (${this.parameters}) => ${parts.map((_, k) => `part${k}(${this.parameters})`).join(" && ")};`;
  }
}

export type Generated = (...args: (number | ArrayBufferView)[]) => boolean;

const MOST_KEPT = 256;
const kept = new Map<string, Generated>();

/** The same source gives the same function, which V8 has then optimised already. */
export function compiled(source: string): Generated {
  if (!kept.has(source)) {
    if (kept.size === MOST_KEPT) kept.clear();
    kept.set(source, new Function(`"use strict";\n${source}`)());
  }
  return kept.get(source)!;
}

/** A rule file. */
export interface Source {
  /** What messages call it, and what its imports are relative to. */
  name: string;
  text: string;
}

/** A range of a source's text. */
export interface Span {
  source: Source;
  start: number;
  end: number;
}

export interface Position {
  /** Both from 1. */
  line: number;
  column: number;
  lineText: string;
}

export function positionAt({ text }: Source, offset: number): Position {
  const before = text.slice(0, offset).split(/\r\n|\r|\n/);
  const head = before.at(-1)!;
  return { line: before.length, column: head.length + 1, lineText: head + /[^\r\n]*/.exec(text.slice(offset))![0] };
}

/** "file:line:column" */
export function placeText({ source, start }: Span): string {
  const { line, column } = positionAt(source, start);
  return `${source.name}:${line}:${column}`;
}

/** A file is described by the comment on its first line. */
export function about({ text }: Source): string {
  return /^\/\/ *(.*)/.exec(text)?.[1] ?? "";
}

/** Whether a name fits a pattern in which `*` stands for any text. */
export function fitsWildcard(pattern: string, name: string): boolean {
  const parts = pattern.split(/\*+/).map((part) => part.replace(/[\\^$.+?()[\]{}|]/g, "\\$&"));
  return new RegExp(`^${parts.join(".*")}$`).test(name);
}

/** Gives rule files access to the files that they name. */
export interface FileHost {
  /** The files that `path` names, relative to the file `from`. A `*` in its last part stands for any text. */
  find(path: string, from: string): string[];
  read(name: string): Uint8Array;
}

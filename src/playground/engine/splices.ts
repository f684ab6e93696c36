// Changes the lines within a block of a rule file. A line ends at a line break, a semicolon or the block's brace.

/** An empty text takes a whole line away, with what ends it. */
export interface Splice {
  start: number;
  end: number;
  text: string;
}

function withoutLine(before: string, after: string): string {
  const rest = after.replace(/^[ \t]*;?[ \t]*/, "");
  if (/\n[ \t]*$/.test(before) && /^\r?\n/.test(rest))
    return before.replace(/[ \t]*$/, "") + rest.replace(/^\r?\n/, "");
  return /^(\r?\n|\}|\/\/)/.test(rest) ? `${before.replace(/;[ \t]*$/, "")} ${rest}` : before + rest;
}

/** The splices must not overlap. */
export function spliced(whole: string, splices: readonly Splice[]): string {
  return splices
    .toSorted((a, b) => b.start - a.start)
    .reduce((own, { start, end, text }) => {
      const [before, after] = [own.slice(0, start), own.slice(end)];
      return text ? before + text + after : withoutLine(before, after);
    }, whole);
}

/** Adds a line after the one that ends at an offset, or after the brace that does. A comment stays with its own line. */
export function withLine(whole: string, offset: number, line: string): string {
  const [before, after] = [whole.slice(0, offset), whole.slice(offset)];
  const [tail] = /^[ \t]*;?[ \t]*(\/\/.*)?(?=\r?\n)/.exec(after) ?? [];
  if (tail !== undefined) return `${before}${tail}\n${line}${after.slice(tail.length)}`;
  if (!before.endsWith("{")) return `${before}; ${line}${after}`;
  return `${before} ${line}${/^\s*\}/.test(after) ? "" : ";"} ${after}`;
}

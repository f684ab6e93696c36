import { DipusError } from "../base/errors.js";
import { decodeText, encodeLike } from "../base/text.js";
import { format } from "../editing/format.js";
import { readBytes } from "../node/disk.js";
import { errorText, type OutputOptions, print, warn } from "./output.js";
import { save } from "./saving.js";

/** The file's new bytes, or nothing if it is laid out already. */
function formatted(name: string): Uint8Array | undefined {
  const bytes = readBytes(name);
  const text = decodeText(bytes);
  const result = format({ name, text });
  if (result === text) return undefined;
  if (Buffer.compare(encodeLike(bytes, text), bytes) !== 0)
    throw new DipusError(
      "format",
      `${name}: error: the file is neither UTF-8 nor UTF-16, so writing it again would change its comments`,
    );
  return encodeLike(bytes, result);
}

export function fmt(names: string[], options: OutputOptions & { check?: boolean }): void {
  const odd = names.find((name) => !/\.rules$/i.test(name));
  if (odd !== undefined) throw new DipusError("usage", `${odd} is not a .rules file`);
  const changes = new Map<string, Uint8Array[]>();
  const failed: string[] = [];
  for (const name of new Set(names)) {
    try {
      const bytes = formatted(name);
      if (bytes) changes.set(name, [bytes]);
    } catch (error) {
      if (!(error instanceof DipusError)) throw error;
      warn(errorText(error));
      failed.push(name);
    }
  }
  const changed = [...changes.keys()];
  if (!options.check) save(changes);
  if (failed.length > 0 || (options.check && changed.length > 0)) process.exitCode = 1;
  const lines = changed.map((name) => (options.check ? `${name} is not formatted.` : `Formatted ${name}.`));
  print(options, { changed, failed }, lines);
}

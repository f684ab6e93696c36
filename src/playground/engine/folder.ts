// The files that the page has given the engine. Rules and meshes can name these and no others.
import { DipusError } from "../../base/errors.js";
import { besides } from "../../formats/reading/source.js";
import { type FileHost, fitsWildcard } from "../../language/source.js";

function normalised(path: string): string {
  const parts: string[] = [];
  for (const part of path.split(/[/\\]/).filter((part) => part !== "." && part !== "")) {
    if (part === ".." && parts.length > 0 && parts.at(-1) !== "..") parts.pop();
    else parts.push(part);
  }
  return parts.join("/");
}

export class Folder implements FileHost {
  private readonly files = new Map<string, Uint8Array>();

  add(name: string, bytes: Uint8Array): void {
    this.files.set(normalised(name), bytes);
  }

  /** A browser does not say which folder a file came from, so one that has none answers to any. */
  bytesOf(path: string): Uint8Array | undefined {
    return this.files.get(normalised(path)) ?? this.files.get(path.replace(/^.*[/\\]/, ""));
  }

  find(path: string, from: string): string[] {
    const wanted = normalised(besides(from, path));
    if (!wanted.includes("*")) return [wanted];
    const folder = besides(wanted, "");
    const pattern = wanted.replace(/^.*\//, "");
    const within = (place: string): string[] =>
      [...this.files.keys()].filter(
        (name) => besides(name, "") === place && fitsWildcard(pattern, name.slice(place.length)),
      );
    const found = within(folder).length > 0 ? within(folder) : within("");
    if (found.length === 0) throw new DipusError("file", `no open file matches ${wanted}`);
    return found.sort();
  }

  read(name: string): Uint8Array {
    const bytes = this.bytesOf(name);
    if (bytes) return bytes;
    throw new DipusError("file", `${name} is not open; open it too`);
  }
}

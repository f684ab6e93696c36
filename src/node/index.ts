// dipus/node. It is an entry of its own, so that the library needs nothing of Node. What it exports must keep working.
import { fileURLToPath } from "node:url";
import { demand } from "../base/errors.js";
import type { Rules } from "../language/rules.js";
import { rulesInFile } from "./disk.js";

/** Reads, parses and checks a rule file, with the files that it imports and the patterns that it takes from meshes. */
export function loadRules(file: string | URL): Rules {
  const isUrl = file instanceof URL;
  demand(isUrl ? file.protocol === "file:" : typeof file === "string", "loadRules takes a path or a file: URL");
  return rulesInFile(isUrl ? fileURLToPath(file) : file);
}

import { DipusError, type Warn } from "../base/errors.js";
import { counted } from "../base/words.js";
import { inFile, inversions } from "../files/meshes.js";
import { brepFormatOf } from "../formats/brep-names.js";
import { extensionOf, NATIVE } from "../formats/formats.js";
import { indexedIfPossible, toIndexed } from "../gmap/indexed/to-indexed.js";
import { findFault } from "../gmap/invariants.js";
import { checkInput, isRules, loadBrep, loadMesh, loadRules } from "./files.js";
import { loaded } from "./models.js";
import { errorText, keepWarnings, type OutputOptions, print } from "./output.js";

const MAX_FAULTS = 20;

function checkMesh(file: string, say: Warn): void {
  checkInput(file, ".rules");
  const map = loadMesh(file, say, { wireframe: true });
  inFile(file, () => {
    // Our own format may hold cells that are open or folded.
    const mesh = extensionOf(file) === NATIVE ? indexedIfPossible(map) : toIndexed(map);
    const fault = findFault(map)?.message ?? (mesh && inversions(mesh));
    if (fault) throw new DipusError("topology", fault);
  });
}

function checkBrep(file: string, say: Warn): void {
  const causes = loaded.checks!.findFaults(loadBrep(file, say)).map(({ message }) => message);
  if (causes.length > MAX_FAULTS)
    causes.splice(MAX_FAULTS, Infinity, `and ${counted(causes.length - MAX_FAULTS, "more fault")}`);
  if (causes.length > 0) throw new DipusError("topology", causes.map((cause) => `${file}: error: ${cause}`).join("\n"));
}

export function check(names: string[], options: OutputOptions): void {
  const files = names.map((file) => {
    const [messages, say] = keepWarnings();
    try {
      if (isRules(file)) loadRules(file, say);
      else if (brepFormatOf(file)) checkBrep(file, say);
      else checkMesh(file, say);
      return { file, valid: true, messages };
    } catch (error) {
      if (!(error instanceof DipusError)) throw error;
      say(errorText(error));
      process.exitCode = 1;
      return { file, valid: false, messages };
    }
  });
  print(
    options,
    { files },
    files.flatMap(({ file, valid }) => (valid ? `${file}: ok` : [])),
  );
}

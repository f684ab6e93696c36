// verify --witness: writes a mesh on which a program meets a missing class, and says how to run it.
import { joinBytes } from "../base/lists.js";
import { cellsText } from "../base/words.js";
import { encodeMesh, readMesh } from "../files/meshes.js";
import type { GMap } from "../gmap/gmap.js";
import { summarize } from "../gmap/measuring/summary.js";
import type { Unit } from "../language/model.js";
import type { Verification } from "../language/proofs/results.js";
import { findWitness } from "../language/proofs/witness/search.js";
import { save } from "./saving.js";

export type WitnessReport =
  { file: string; cells: string; command: string; place: string } | { file: null; reason: string };

function shellWord(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** `rules` is the name that the rule file is run by. */
export function writeWitness(unit: Unit, rules: string, { proofs }: Verification, file: string): WitnessReport {
  const missing = proofs.flatMap(({ missingPatterns }) => missingPatterns);
  if (missing.length === 0) return { file: null, reason: "no class is missing" };
  const encode = (map: GMap): ReturnType<typeof encodeMesh> => encodeMesh(map, file, {}, () => false);
  const found = findWitness(unit, missing, (map) => {
    const files = encode(map);
    const readFile = (path: string): Uint8Array | undefined => files.get(path) && joinBytes(files.get(path)!);
    return readMesh(readFile(file)!, file, { readFile });
  });
  if (typeof found === "string") return { file: null, reason: found };
  const { map, program, parameters, place } = found;
  save(encode(map));
  const settings = Object.entries(parameters).flatMap(([name, value]) => ["--set", `${name}=${value}`]);
  const words = ["dipus", "run", rules, file, ...(unit.programs.length > 1 ? ["--program", program] : []), ...settings];
  return { file, cells: cellsText(summarize(map).cells!), command: words.map(shellWord).join(" "), place };
}

export function witnessLines(report: WitnessReport): string[] {
  if (report.file === null) return [`Wrote no witness: ${report.reason}.`];
  return [`Wrote ${report.file}, with ${report.cells}. On it, this stops at ${report.place}:`, `  ${report.command}`];
}

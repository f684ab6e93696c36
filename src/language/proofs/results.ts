// What `verify` gives, as the API and `--json` have it.
import { counted } from "../../base/words.js";
import { type CellName, CellType, typesText } from "../../mesh/reference-cells.js";

/** A class that has no pattern. */
export interface MissingPattern {
  set: string;
  /** A pattern with its boundary, to fill in. */
  text: string;
  /** "file:line:column" of the statement that first meets it. */
  place: string;
  /** The type of cell that it comes from, and the choices that lead there, in words. */
  given: CellName;
  choices: string[];
}

/** A condition that the verdict rests on. */
export interface Assumption {
  place: string;
  text: string;
}

export interface ProofResult {
  name: string;
  holds: boolean;
  /** A proof `fails` if some case has no pattern or breaks an `assert`. It is `not proved` if some case could not be followed. */
  verdict: "holds" | "fails" | "not proved";
  /** The types of cell that it is about. */
  given: CellName[];
  /** The assignments of `given` and of all `choose` statements together. */
  configurations: number;
  /** The distinct signatures that reached an `expect`, or without one an `else fail` on the highest cells; and how many have no pattern. */
  classes: number;
  missing: number;
  missingPatterns: MissingPattern[];
  /** One message for each `assert` or `else fail` that stops some case, and each statement that could not be followed. */
  failures: string[];
  /** What the verdict rests on. */
  assumptions: Assumption[];
  /** What else a reader of the verdict should know, such as that an `assert` holds of a cell's parts but not of a whole mesh. */
  notes: string[];
}

export interface PatternPlace {
  set: string;
  pattern: string;
  /** "file:line:column" */
  place: string;
}

export interface Verification {
  /** Whether every proof holds and no pattern is a duplicate or inverted. Unused patterns do not count against it. */
  holds: boolean;
  proofs: ProofResult[];
  /** The names of patterns that share a boundary, group by group. */
  duplicates: string[][];
  /** Patterns that no case matched, in the sets that the proofs use. */
  unused: PatternPlace[];
  /** One for each flat or inverted cell of a pattern. */
  inverted: PatternPlace[];
  /** The `replace` statements of the file's programs that no proof shows to match every cell which they select. */
  uncovered: { set: string; place: string; reason: string }[];
}

/** "holds over 256 configurations in 27 classes", or for a proof that chooses nothing itself, "holds for all quads, in 6 classes" */
export function verdictOf({ verdict, given, configurations, classes, missing }: ProofResult): string {
  if (verdict === "not proved") return "is not proved";
  const types = typesText(
    given.map((name) => CellType[name]),
    "and",
  );
  const [chooses, all] = [configurations > given.length, counted(classes, "class", "classes")];
  const tally = `${counted(configurations, "configuration")} in ${all}`;
  if (verdict === "holds") return chooses ? `holds over ${tally}` : `holds for all ${types}, in ${all}`;
  if (missing === 0) return chooses ? `fails within its ${tally}` : "fails";
  return `fails: of ${chooses ? tally : all}, ${counted(missing, "class has", "classes have")} no pattern`;
}

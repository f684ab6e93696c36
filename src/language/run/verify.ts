// Proofs of exhaustiveness (Damiand and Nivoliers, section 6.4). A proof's body is run once for every sequence of
// choices, on the same interpreter as a program.
import { GMap } from "../../gmap/gmap.js";
import { orient } from "../../gmap/orientation.js";
import type { Pattern } from "../../rewrite/patterns/pattern.js";
import type { PatternSet } from "../../rewrite/patterns/pattern-set.js";
import { Query } from "../../rewrite/patterns/query.js";
import type { Replacements } from "../../rewrite/patterns/replace.js";
import { fail, RuleError } from "../diagnostics.js";
import { MAX_ITERATIONS, MAX_PROOF_CASES } from "../limits.js";
import { allSteps, type PatternSetModel, type ProofModel, type Unit } from "../model.js";
import { placeText } from "../source.js";
import { Context, type Prover } from "./context.js";
import { Interpreter } from "./interpreter.js";
import { patternText } from "./pattern-text.js";

export interface ProofResult {
  name: string;
  holds: boolean;
  /** The assignments of `given` and of all `choose` statements together. */
  configurations: number;
  /** The distinct signatures that reached an `expect`, and how many of them have no pattern. */
  classes: number;
  missing: number;
  /** Each missing class as the text of a pattern to fill in, with the set that lacks it. */
  missingPatterns: { set: string; text: string }[];
  /** Why cases stopped early: an `assert` or an `else fail`. One message for each statement. */
  failures: string[];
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
}

/** Steps through all sequences of choices like an odometer, where a choice may decide which ones follow. */
class Odometer {
  private readonly digits: { value: number; ways: number; counted: boolean }[] = [];
  private next = 0;

  choose(ways: number, counted: boolean): number {
    this.digits[this.next] ??= { value: 0, ways, counted };
    return this.digits[this.next++].value;
  }

  /** How many cases there would be if all were like the current one so far. */
  get breadth(): number {
    return this.digits.reduce((cases, { ways }) => cases * ways, 1);
  }

  /** The counted choices of the current case. */
  configuration(): string {
    return this.digits.flatMap(({ value, counted }) => (counted ? value : [])).join();
  }

  /** False when there is no further case. */
  advance(): boolean {
    this.next = 0;
    while (this.digits.length > 0 && ++this.digits.at(-1)!.value === this.digits.at(-1)!.ways) this.digits.pop();
    return this.digits.length > 0;
  }
}

/** The patterns that proofs have matched, for each set that they have asked. */
type Usage = Map<PatternSet, Set<Pattern>>;

/** Told before each case how many configurations its proof has been through. */
type OnCase = (proof: string, configurations: number) => void;

class Proof implements Prover {
  readonly context: Context;
  private readonly odometer = new Odometer();
  private readonly classes = new Map<PatternSet, Set<string>>();
  private readonly missing: ProofResult["missingPatterns"] = [];

  constructor(
    private readonly model: ProofModel,
    slots: number,
    private readonly usage: Usage,
  ) {
    this.context = new Context(slots, { maxIterations: MAX_ITERATIONS, checkEach: false, prover: this });
  }

  choose(ways: number, counted: boolean): number {
    const choice = this.odometer.choose(ways, counted);
    if (this.odometer.breadth > MAX_PROOF_CASES) fail(this.model.span, "proofTooLarge", {});
    return choice;
  }

  private used(set: PatternSet): Set<Pattern> {
    return this.usage.get(set) ?? this.usage.set(set, new Set()).get(set)!;
  }

  replaced({ set, landings }: Replacements): void {
    const used = this.used(set);
    for (const { stamp } of landings) used.add(stamp.pattern);
  }

  expect(set: PatternSet, cells: Int32Array): void {
    const { map } = this.context.runtime;
    if (set.options.oriented) orient(map);
    const [query, used] = [new Query(map, set), this.used(set)];
    const classes = this.classes.get(set) ?? this.classes.set(set, new Set()).get(set)!;
    for (const cell of cells) {
      const signature = query.signature(cell);
      if (classes.has(signature)) continue;
      classes.add(signature);
      const [pattern] = set.patternsWith(signature);
      if (pattern) used.add(pattern);
      else this.missing.push({ set: set.options.name, text: patternText(this.freeName(set), map, cell, set.options) });
    }
  }

  private freeName({ patterns }: PatternSet): string {
    const highest = Math.max(0, ...patterns.map(({ name }) => Number(/^case(\d+)$/.exec(name)?.[1] ?? 0)));
    return `case${highest + this.missing.length + 1}`;
  }

  run(onCase?: OnCase): ProofResult {
    const { name, body, span } = this.model;
    const action = new Interpreter(this.context).block(body);
    const [configurations, failures] = [new Set<string>(), new Map<string, string>()];
    this.context.runtime.use(new GMap(2));
    do {
      onCase?.(name, configurations.size);
      try {
        action();
      } catch (error) {
        const diagnostic = error instanceof RuleError ? error.diagnostics[0] : undefined;
        if (diagnostic?.tag !== "assertion" && diagnostic?.tag !== "unmatched") throw error;
        const place = `${diagnostic.file}:${diagnostic.line}:${diagnostic.column}`;
        if (!failures.has(place)) failures.set(place, diagnostic.text);
      }
      configurations.add(this.odometer.configuration());
    } while (this.odometer.advance());
    const classes = [...this.classes.values()].reduce((count, { size }) => count + size, 0);
    if (classes === 0 && [...allSteps(body)].some(({ kind }) => kind === "expect"))
      failures.set("", `${placeText(span)}: error: no cell reaches an expect, so nothing is proved`);
    return {
      name,
      holds: this.missing.length === 0 && failures.size === 0,
      configurations: configurations.size,
      classes,
      missing: this.missing.length,
      missingPatterns: this.missing,
      failures: [...failures.values()],
    };
  }
}

/** Runs a file's proofs, and examines its own pattern sets and the imported ones that the proofs use. */
export function verifyUnit(unit: Unit, onCase?: OnCase): Verification {
  const usage: Usage = new Map();
  const proofs = unit.proofs.map((proof) => new Proof(proof, unit.slots, usage).run(onCase));
  const examined = unit.allPatternSets.filter((model) => unit.patternSets.includes(model) || usage.has(model.set));
  const duplicates = examined.flatMap(({ set }) => set.duplicates().map((group) => group.map(({ name }) => name)));
  const inverted = examined.flatMap((model) =>
    model.set.patterns.flatMap((pattern, k) => pattern.unsoundCells().map((cell) => placeOf(model, k, cell))),
  );
  // A set that is imported may serve other files too.
  const unused = unit.patternSets.flatMap((model) =>
    model.set.patterns.flatMap((pattern, k) => (usage.get(model.set)?.has(pattern) === false ? placeOf(model, k) : [])),
  );
  return {
    holds: proofs.every(({ holds }) => holds) && duplicates.length + inverted.length === 0,
    proofs,
    duplicates,
    unused,
    inverted,
  };
}

function placeOf({ set, places }: PatternSetModel, pattern: number, cell?: number): PatternPlace {
  const span = cell === undefined ? places[pattern].span : places[pattern].cells[cell];
  return { set: set.options.name, pattern: set.patterns[pattern].name, place: placeText(span) };
}

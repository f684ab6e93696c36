// Proofs of exhaustiveness (Damiand and Nivoliers, section 6.4). A proof's body is run once for every sequence of
// choices, on the same interpreter as a program.
import { obtain } from "../../base/lookup.js";
import { counted } from "../../base/words.js";
import { GMap } from "../../gmap/gmap.js";
import { orient } from "../../gmap/orientation.js";
import type { Pattern } from "../../rewrite/patterns/pattern.js";
import type { PatternSet } from "../../rewrite/patterns/pattern-set.js";
import { Query } from "../../rewrite/patterns/query.js";
import { fail, RuleError } from "../diagnostics.js";
import { MAX_ITERATIONS, MAX_PROOF_CASES } from "../limits.js";
import { allSteps, overSeveralCells, type ProofModel, type Unit } from "../model.js";
import { boundaryOf } from "../run/cell-boundary.js";
import { Context, type Prover } from "../run/context.js";
import { Interpreter } from "../run/interpreter.js";
import { patternText } from "../run/pattern-text.js";
import { placeText, type Span } from "../source.js";
import { type Gap, Gaps } from "./gaps.js";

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

/** "holds over 6 configurations in 6 classes" */
export function verdictOf({ holds, configurations, classes, missing }: ProofResult): string {
  const tally = `${counted(configurations, "configuration")} in ${counted(classes, "class", "classes")}`;
  if (holds) return `holds over ${tally}`;
  return missing > 0
    ? `fails: of ${tally}, ${counted(missing, "class has", "classes have")} no pattern`
    : `fails within its ${tally}`;
}

/** Steps through all sequences of choices like an odometer, where a choice may decide which ones follow. */
class Odometer {
  private readonly digits: { value: number; ways: number; counted: boolean }[] = [];
  private next = 0;
  private cases = 1;

  choose(ways: number, counted: boolean): number {
    this.digits[this.next] ??= { value: 0, ways, counted };
    return this.digits[this.next++].value;
  }

  /**
   * The cases so far; or the product of this one's counted choices, or of its others, if that is more. The two are not
   * multiplied, since the configurations with many landings tend to be few.
   */
  get breadth(): number {
    const product = (wanted: boolean): number =>
      this.digits.reduce((cases, { ways, counted }) => (counted === wanted ? cases * ways : cases), 1);
    return Math.max(this.cases, product(true), product(false));
  }

  /** The counted choices of the current case. */
  configuration(): string {
    return this.digits.flatMap(({ value, counted }) => (counted ? value : [])).join();
  }

  /** False when there is no further case. */
  advance(): boolean {
    this.next = 0;
    this.cases++;
    while (this.digits.length > 0 && ++this.digits.at(-1)!.value === this.digits.at(-1)!.ways) this.digits.pop();
    return this.digits.length > 0;
  }
}

/** The patterns that proofs have matched, for each set that they have asked. */
type Usage = Map<PatternSet, Set<Pattern>>;

/** Told before each case how many configurations its proof has been through. */
export type OnCase = (proof: string, configurations: number) => void;

class Proof implements Prover {
  readonly context: Context;
  private readonly odometer = new Odometer();
  private readonly classes = new Map<PatternSet, Set<string>>();
  private readonly missing: ProofResult["missingPatterns"] = [];

  constructor(
    private readonly model: ProofModel,
    slots: number,
    private readonly usage: Usage,
    private readonly gaps?: Gaps,
  ) {
    this.context = new Context(slots, { maxIterations: MAX_ITERATIONS, checkEach: false, prover: this });
  }

  choose(ways: number, counted: boolean): number {
    const choice = this.odometer.choose(ways, counted);
    if (this.odometer.breadth > MAX_PROOF_CASES) fail(this.model.span, "proofTooLarge", {});
    return choice;
  }

  replaced(set: PatternSet, patterns: readonly Pattern[]): void {
    const used = obtain(this.usage, set, () => new Set());
    for (const pattern of patterns) used.add(pattern);
  }

  expect(set: PatternSet, cells: Int32Array): void {
    const { map } = this.context.runtime;
    if (set.options.oriented) orient(map);
    const query = new Query(map, set);
    const classes = obtain(this.classes, set, () => new Set());
    this.replaced(set, []);
    for (const cell of cells) {
      const signature = query.signature(cell);
      if (!set.covers(signature)) this.gaps?.add(set, signature, map, cell);
      if (classes.has(signature)) continue;
      classes.add(signature);
      this.replaced(set, set.patternsWith(signature));
      if (set.covers(signature)) continue;
      const text = patternText(caseName(set, this.missing.length), boundaryOf(map, cell, set.options));
      this.missing.push({ set: set.options.name, text });
    }
  }

  unmatched(set: PatternSet, cells: Int32Array): void {
    const { map } = this.context.runtime;
    for (const cell of cells) this.gaps?.add(set, new Query(map, set).signature(cell), map, cell);
  }

  run(onCase?: OnCase): ProofResult {
    const { name, body, span } = this.model;
    const action = new Interpreter(this.context).block(body);
    const configurations = new Set<string>();
    const failures = new Map<string, string>();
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

/** The name for a set's next new pattern, or for one so many after that. */
export function caseName({ patterns }: PatternSet, later: number): string {
  const highest = patterns.reduce((most, { name }) => Math.max(most, Number(/^case(\d+)$/.exec(name)?.[1] ?? 0)), 0);
  return `case${highest + later + 1}`;
}

/** The classes that reach an `expect` or an `else fail` in a file's proofs, and have no pattern. */
export function findGaps(unit: Unit, onCase?: OnCase): Gap[] {
  const gaps = new Gaps();
  for (const proof of unit.proofs) new Proof(proof, unit.slots, new Map(), gaps).run(onCase);
  return gaps.all();
}

/** Runs a file's proofs, and examines its own pattern sets and the imported ones that the proofs use. */
export function verifyUnit(unit: Unit, onCase?: OnCase): Verification {
  const usage: Usage = new Map();
  const proofs = unit.proofs.map((proof) => new Proof(proof, unit.slots, usage).run(onCase));
  const examined = unit.allPatternSets.filter((model) => unit.patternSets.includes(model) || usage.has(model.set));
  const duplicates = examined
    .filter((model) => !overSeveralCells(model))
    .flatMap(({ set }) => set.duplicates().map((group) => group.map(({ name }) => name)));
  const inverted = examined.flatMap(({ name, patterns }) =>
    patterns.flatMap(({ pattern, cluster, cells }) => {
      const onLeft = cluster?.left.unsoundCells().map((cell) => cell + pattern.source.mesh.types.length) ?? [];
      return [...pattern.unsoundCells(), ...onLeft].map((cell) => placeOf(name, pattern, cells[cell]));
    }),
  );
  // A set that is imported may serve other files too.
  const unused = unit.patternSets.flatMap(({ name, set, patterns }) =>
    patterns.flatMap(({ pattern, span }) =>
      usage.get(set)?.has(pattern) === false ? placeOf(name, pattern, span) : [],
    ),
  );
  return {
    holds: proofs.every(({ holds }) => holds) && duplicates.length + inverted.length === 0,
    proofs,
    duplicates,
    unused,
    inverted,
  };
}

function placeOf(set: string, { name }: Pattern, span: Span): PatternPlace {
  return { set, pattern: name, place: placeText(span) };
}

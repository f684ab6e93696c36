// Follows the statements of a proof on all its cases at once. docs/architecture.md gives the theorem and the argument.
import { isNewIn, obtain } from "../../base/lookup.js";
import { referenceMap } from "../../gmap/indexed/from-indexed.js";
import { CELL_NAMES, type CellType, dimensionOf } from "../../mesh/reference-cells.js";
import { MAX_ITERATIONS } from "../limits.js";
import type { ProofModel, Step, Term, Unit } from "../model.js";
import type { Span } from "../source.js";
import type { Of } from "../syntax.js";
import { decided, type Visit } from "./cases/branching.js";
import { after, type Case, firstCase, forgetting, lost } from "./cases/case.js";
import { Gathering, type Workspace } from "./cases/gathering.js";
import { hasSeveralCells, isolated } from "./cases/isolation.js";
import { Signatures } from "./cases/signatures.js";
import { Configurations } from "./configurations.js";
import { Effort, type OnSteps } from "./effort.js";
import { type Findings, isObligation } from "./findings.js";
import { Evaluator } from "./knowledge/evaluator.js";
import { type Asks, Knowledge } from "./knowledge/knowledge.js";
import { Ledger } from "./knowledge/ledger.js";
import { Surroundings } from "./knowledge/surroundings.js";
import { known, rangeOf } from "./knowledge/values.js";
import { allNodes, type Plan, type PlanNode, planOf, rewrites } from "./plan.js";
import { attributeSource, NUMBERS, sourcesOf } from "./sources.js";
import { follow, type Records } from "./statements/dispatch.js";
import { followBindings } from "./statements/variables.js";
import { termsOf } from "./terms.js";
import { TOO_MANY, TooManyCases, Undecided } from "./undecided.js";

/** A loop that may have more rounds than this, and not a known number, is *open*: it is followed until its cases repeat. */
const FEW_ROUNDS = 4;
/** After so many rounds of an open loop, the numbers that it sets are forgotten, since they may count on for ever. */
const ROUNDS_WITH_NUMBERS = 8;
/** An open loop is given up if it still leads to new cases after so many rounds, or once those have so many darts. */
const MOST_ROUNDS = 32;
const MOST_LOOP_DARTS = 2 ** 18;
/** It is also given up if a cell of more darts than this comes back, as when each round cuts its edges again. */
const LARGE_CELL = 1024;

/** Orders multiply the cases, so they are asked only of a statement that reads `number`, as one does to break ties. */
function asksOf(step: Step, dimension: 2 | 3): Asks {
  return termsOf(step).some((term) => sourcesOf(term, dimension).has(NUMBERS)) ? "orders" : "values";
}

export class Prover {
  private readonly workspace: Workspace;
  private readonly records: Records;

  /** With `hasShape`, it meets each class in all the shapes that the reference cells lead to. */
  constructor(
    private readonly unit: Unit,
    private readonly proof: ProofModel,
    private readonly findings: Findings,
    options: { hasShape: boolean; onSteps?: OnSteps },
  ) {
    const ledger = new Ledger(unit.allAttributes, new Effort(proof.name, options.onSteps));
    this.workspace = {
      ledger,
      signatures: new Signatures(ledger),
      hasShape: options.hasShape,
      slots: unit.slots,
    };
    this.records = { findings, configurations: new Configurations(proof.span), hasRewritten: false };
  }

  /** Returns the number of configurations. */
  run(): number {
    const { proof, findings, records } = this;
    for (const type of (proof.body[0] as Of<Step, "given">).shapes) {
      findings.given = CELL_NAMES[type];
      records.hasRewritten = false;
      try {
        const plan = planOf(proof.body, dimensionOf(type));
        const ends = this.block(plan, [this.start(type, plan)], proof.span);
        if (ends.length + findings.failures.size === 0)
          findings.nothingProved(`every run on ${findings.given} meshes stops early`);
      } catch (error) {
        if (!(error instanceof Undecided)) throw error;
        findings.undecided({ span: proof.span, cause: error.message });
      }
    }
    if (this.workspace.ledger.assumesThick) findings.assumed(proof.span, "not thin");
    return records.configurations.count;
  }

  /** The input may hold any values of an attribute, unless that is a temporary one. */
  private start(type: CellType, { before }: Plan): Case {
    const { ledger } = this.workspace;
    const map = referenceMap(type);
    for (const attribute of this.unit.allAttributes.filter((own) => before.has(attributeSource(own)))) {
      const quantity = ledger.attribute(attribute);
      ledger.blur(map, quantity);
      for (let dart = 0; attribute.temporary && dart < map.size; dart++)
        ledger.write(map, quantity, dart, known(...attribute.initial));
    }
    return firstCase(map, [this.records.configurations.start()]);
  }

  private block({ nodes, before }: Plan, cases: Case[], span: Span): Case[] {
    const first = new Gathering(this.workspace, before, span).addAll(cases).cases();
    return nodes.reduce((reached, node) => (reached.length > 0 ? this.statement(node, reached) : reached), first);
  }

  private statement(node: PlanNode, cases: Case[]): Case[] {
    const { step, inner } = node;
    const results = new Gathering(this.workspace, node.after, step.span);
    if (step.kind === "if") {
      const [yes, no] = this.divide(node, step.condition, cases);
      results.addAll(this.block(inner[0], yes, step.span)).addAll(this.block(inner[1], no, step.span));
    } else if (step.kind === "try") {
      const undone = cases.map((state) => after({ ...state, hasChanged: false }, step.span, () => "is undone"));
      results.addAll(this.block(inner[0], cases, step.span)).addAll(undone);
    } else if (step.kind === "call") {
      const variables = step.program.parameters.map(({ variable }) => variable);
      const entered: Case[] = [];
      const enter = (state: Case): unknown => entered.push(state);
      for (const state of cases)
        this.visit(node, state, (visit) => [...followBindings(variables, step.args, visit)].forEach(enter), enter);
      results.addAll(this.block(inner[0], entered, step.span));
    } else if (step.kind === "repeat") this.repeat(node, step.count, cases, results);
    else if (step.kind === "while") this.loop(node, cases, results, step.condition);
    else this.simple(node, cases, results);
    return results.cases();
  }

  private simple(node: PlanNode, cases: Case[], results: Gathering): void {
    const { step, isInProgram } = node;
    const { findings, records } = this;
    if (step.kind === "choose") records.configurations.round++;
    const act = (visit: Visit): void => {
      for (const result of follow(visit, records)) {
        if (results.isFull) throw new Undecided(TOO_MANY);
        results.add(result);
      }
    };
    const giveUp = (state: Case): void => {
      if (step.kind === "replace") findings.exhaustive.set(step, false);
      if (isObligation(step) || (step.kind === "assert" && !isInProgram)) findings.undecided(state.loss!, step.span);
      else if (step.kind === "assert" || step.kind === "assume") findings.assumed(step.span);
      results.add(state);
    };
    for (const state of cases) this.visit(node, state, act, giveUp);
    records.hasRewritten ||= rewrites(step);
  }

  /**
   * Acts on a case. If that leads to too many, it tries again on each cell by itself, and then with fewer questions.
   * What it cannot follow at all goes to `giveUp`, as a case that is lost.
   */
  private visit(
    node: PlanNode,
    state: Case,
    act: (visit: Visit) => void,
    giveUp: (state: Case) => void,
    asks = asksOf(node.step, state.map.dimension),
  ): void {
    const { span, kind } = node.step;
    const byCell = (): void => {
      for (const part of isolated(state, this.workspace.ledger, span)) this.visit(node, part, act, giveUp, asks);
    };
    if (state.loss) return giveUp(state);
    if (state.isTorn && (kind !== "assert" || node.isInProgram)) return byCell();
    try {
      act({ ...this.workspace, state, surroundings: Surroundings.of(state.map), node, asks });
    } catch (error) {
      if (!(error instanceof Undecided)) throw error;
      if (error instanceof TooManyCases && hasSeveralCells(state)) byCell();
      else if (error instanceof TooManyCases && asks !== "nothing")
        this.visit(node, state, act, giveUp, asks === "orders" ? "values" : "nothing");
      else giveUp(lost(state, { span, cause: error.message }));
    }
  }

  /** The cases in which a condition can be true, and those in which it can be false. */
  private divide(node: PlanNode, condition: Term, cases: Case[]): [Case[], Case[]] {
    const sides: [Case[], Case[]] = [[], []];
    const act = (visit: Visit): void => {
      const leaves = decided(visit, (knowledge) => new Evaluator(knowledge).evaluate(condition));
      const isChoice = new Set(leaves.flatMap(({ truths }) => truths)).size > 1;
      for (const { state, truths } of leaves)
        for (const holds of truths)
          sides[Number(!holds)].push(
            isChoice ? after(state, node.step.span, () => `finds its condition ${holds}`) : state,
          );
    };
    for (const state of cases) this.visit(node, state, act, (state) => sides.forEach((side) => side.push(state)));
    return sides;
  }

  private repeat(node: PlanNode, count: Term, cases: Case[], results: Gathering): void {
    const { span } = node.step;
    const byRounds = new Map<string, { least: number; most: number; cases: Case[] }>();
    for (const state of cases.flatMap((own) => (own.isTorn ? isolated(own, this.workspace.ledger, span) : own))) {
      const { low, high } = rangeOf(new Evaluator(new Knowledge(this.workspace.ledger, state)).evaluate(count));
      const [least, most] = state.loss ? [0, Infinity] : [Math.max(0, low), high];
      obtain(byRounds, `${least} ${most}`, () => ({ least, most, cases: [] })).cases.push(state);
    }
    for (const { least, most, cases: first } of byRounds.values()) {
      const isOpen = most > MAX_ITERATIONS || (most > least && most > FEW_ROUNDS);
      const rounds = isOpen ? Math.min(least, FEW_ROUNDS) : most;
      let reached = first;
      for (let round = 0; round <= rounds; round++) {
        if (round > 0) reached = this.block(node.inner[0], reached, span);
        if (round >= least && !isOpen) results.addAll(reached);
      }
      if (isOpen) this.loop(node, reached, results);
    }
  }

  /** Goes round until no new case comes back. Without a condition, the loop may end after any round. */
  private loop(node: PlanNode, cases: Case[], results: Gathering, condition?: Term): void {
    const { span } = node.step;
    const { ledger, signatures } = this.workspace;
    const steps = allNodes(node.inner[0]).map(({ step }) => step);
    const seen = new Set<string>();
    let darts = 0;
    for (let round = 0, reached = cases; reached.length > 0; round++) {
      const head = new Gathering(
        this.workspace,
        new Set([...node.before, ...node.after, ...node.inner[0].before]),
        span,
      );
      for (const state of reached) {
        const isGrowing = round > 1 && state.map.size > LARGE_CELL && !hasSeveralCells(state);
        const isEndless = isGrowing || round > MOST_ROUNDS || darts > MOST_LOOP_DARTS;
        const vaguer =
          round > ROUNDS_WITH_NUMBERS
            ? forgetting(state, ledger, ({ declared }) => declared?.type === "int" || declared?.type === "real")
            : state;
        if (isEndless) head.add(lost(state, { span, cause: "each round of this loop leads to new cases" }));
        else head.addAll(round > 0 && steps.some(rewrites) ? isolated(vaguer, ledger, span) : [vaguer]);
      }
      const fresh = head
        .cases()
        .filter((state) => isNewIn(seen, signatures.of(state, { isOriented: state.isOriented })));
      for (const { map } of fresh) darts += map.size;
      const [going, ending] = condition ? this.divide(node, condition, fresh) : [fresh, fresh];
      results.addAll(ending);
      reached = this.block(
        node.inner[0],
        going.map((state) => (condition ? state : after(state, span, () => "begins a round"))),
        span,
      );
    }
  }
}

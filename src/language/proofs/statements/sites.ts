// The places where a run may apply a rule scheme, as far as a case has part of them.
import { obtain } from "../../../base/lookup.js";
import type { AttributeSpec } from "../../../gmap/attributes/attributes.js";
import { remadeCells } from "../../../rewrite/schemes/cell-classes.js";
import { Match } from "../../../rewrite/schemes/match.js";
import type { RuleModel, Step, Term } from "../../model.js";
import type { Of } from "../../syntax.js";
import { selected } from "../cases/branching.js";
import { Evaluator } from "../knowledge/evaluator.js";
import type { Knowledge } from "../knowledge/knowledge.js";
import type { Surroundings } from "../knowledge/surroundings.js";
import { ANYTHING, either, isFalse, isTrue, type Value } from "../knowledge/values.js";
import { outwardLabels } from "../sources.js";
import { type Assignment, hookOrbit, repeatsOutward, spannedBy } from "./locality.js";

/** A dart at which a run may find the rule to match. */
export interface Candidate {
  dart: number;
  /** The lowest dart of the hook's orbit there, which a statement rewrites only once. */
  orbit: number;
  /** The values of the rule's parameters. */
  args: Value[];
  /** Whether the rule is sure to be applied, if this is picked and its links are still there. */
  isSure: boolean;
}

/** A selected cell, or the part of a hook's orbit that a neighbour's selected cell may pick. */
export interface Site {
  candidates: Candidate[];
  /** Whether a run may pick none of them. */
  isOptional: boolean;
}

/** The cells of one type that a rewrite changes at some of its nodes, also beyond the darts that it matches. */
export interface Reach {
  orbit: number;
  nodes: number[];
}

export class Sites {
  readonly all: Site[];
  /** Whether one rewrite may change what another finds, so that their order matters. */
  readonly interfere: boolean;
  private readonly rule: RuleModel;
  private readonly surroundings: Surroundings;
  private readonly match: Match;
  private readonly hook: number;
  private readonly repeats: boolean;
  /** By dart: the sites that may change it or depend on it. */
  private readonly users = new Map<number, Set<Site>>();
  private readonly owners = new Map<Candidate, Site>();

  /**
   * `selection` says whether each of the selection's cells can be taken and left, as `before` knows. `during` knows only what
   * holds all through the statement, but for the attributes that are `written`.
   */
  constructor(
    private readonly step: Of<Step, "apply">,
    selection: boolean[][],
    before: Knowledge,
    private readonly during: Knowledge,
    private readonly written: ReadonlyMap<string, Reach[]>,
  ) {
    const { scheme } = (this.rule = step.rule);
    const { dimension, map } = (this.surroundings = during.surroundings);
    this.match = new Match(map, scheme);
    this.hook = hookOrbit(scheme);
    this.repeats = repeatsOutward(scheme, dimension);
    const found = this.merged([...this.ofSelection(selection, before), ...this.ofNeighbours(before)]);
    const remade = remadeCells(scheme, dimension).map(({ cells, orbit }) => ({ orbit, nodes: cells.kept }));
    const reaches = [...remade, ...[...written.values()].flat()];
    for (const site of found) for (const candidate of site.candidates) this.claim(site, candidate, reaches);
    this.interfere = [...this.users.values()].some(({ size }) => size > 1);
    // A rewrite that is undone leaves the hook's orbit as it was, for any other site to pick.
    for (const site of found) site.isOptional ||= this.rule.keep !== undefined;
    for (const site of found) site.candidates = site.candidates.filter((candidate) => this.judge(candidate));
    this.all = found.filter(({ candidates }) => candidates.length > 0);
  }

  /** The darts of a selected cell at which a run may look first. */
  dartsToTry(cell: number, orbit: number): number[] {
    return [...this.surroundings.darts(cell, orbit)];
  }

  private candidates(darts: number[], args: Value[]): Candidate[] {
    const { surroundings, match, hook } = this;
    return darts
      .filter((dart) => match.at([dart]))
      .map((dart) => ({
        dart,
        orbit: surroundings.lowest(dart, hook),
        args,
        isSure: this.repeats || this.isInside(dart),
      }));
  }

  /** Whether the match at a dart has nothing to do with the neighbours, not even by asking for a free link. */
  private isInside(dart: number): boolean {
    const { left } = this.rule.scheme;
    const asksForFree = left.some((wiring, node) => wiring?.[this.surroundings.dimension] === node);
    return !asksForFree && !this.surroundings.isShared(dart, this.hook);
  }

  private argumentsAt(knowledge: Knowledge, cell: Value): Value[] {
    const evaluator = new Evaluator(knowledge);
    return this.step.args.map(({ variable, value }) => {
      const found = evaluator.at(this.step.selectors[0].variable, cell, value);
      evaluator.bind(variable, found);
      return found;
    });
  }

  private ofSelection(selection: boolean[][], knowledge: Knowledge): Site[] {
    const { surroundings } = this;
    const [selector] = this.step.selectors;
    const orbit = selector.orbit as number;
    const staysHere = surroundings.isWithin(outwardLabels(orbit, surroundings.dimension), this.hook);
    return surroundings.cells(orbit).flatMap((cell, k) => {
      if (!selection[k].includes(true)) return [];
      const candidates = this.candidates(
        this.dartsToTry(cell, orbit),
        this.argumentsAt(knowledge, selected(cell, selector)),
      );
      return {
        candidates,
        isOptional: selection[k].includes(false) || (!staysHere && surroundings.isShared(cell, orbit)),
      };
    });
  }

  private ofNeighbours(knowledge: Knowledge): Site[] {
    const { surroundings, hook } = this;
    const [{ orbit, variable, condition }] = this.step.selectors;
    if (surroundings.isWithin(outwardLabels(hook, surroundings.dimension), orbit as number)) return [];
    if (condition && isFalse(new Evaluator(knowledge).at(variable, ANYTHING, condition))) return [];
    const args = this.argumentsAt(knowledge, ANYTHING);
    return surroundings
      .holders(hook)
      .filter((dart) => surroundings.isShared(dart, hook))
      .map((dart) => ({ candidates: this.candidates([...surroundings.darts(dart, hook)], args), isOptional: true }));
  }

  /** Sites that can only pick one and the same orbit of the hook are one site. */
  private merged(sites: Site[]): Site[] {
    const byOrbit = new Map<number, Site>();
    return sites.filter((site) => {
      const [first] = site.candidates;
      if (!first || site.candidates.some(({ orbit }) => orbit !== first.orbit)) return first !== undefined;
      const known = obtain(byOrbit, first.orbit, () => site);
      if (known === site) return true;
      known.candidates.push(...site.candidates);
      known.isOptional &&= site.isOptional;
      return false;
    });
  }

  private claim(site: Site, candidate: Candidate, reaches: Reach[]): void {
    const { match, surroundings, users } = this;
    this.owners.set(candidate, site);
    if (site.candidates.find(({ orbit }) => orbit === candidate.orbit) !== candidate) return;
    match.at([candidate.dart]);
    const matched = { orbit: 0, nodes: this.rule.nodes.map(({ node }) => node) };
    for (const { orbit, nodes } of [matched, ...reaches]) {
      const cells = new Set<number>();
      for (const node of nodes)
        for (let x = 0; x < match.size; x++) cells.add(surroundings.lowest(match.dart(node, x), orbit));
      for (const cell of cells)
        for (const dart of surroundings.darts(cell, orbit)) obtain(users, dart, () => new Set()).add(site);
    }
  }

  /** A run asks the rule's condition when it finds a match, and again when its turn comes. */
  private judge(candidate: Candidate): boolean {
    const { condition } = this.rule;
    if (!condition) return true;
    this.match.at([candidate.dart]);
    const value = this.evaluate(condition, candidate, 0);
    candidate.isSure &&= isTrue(this.interfere ? this.evaluate(condition, candidate) : value);
    return !isFalse(value);
  }

  /** Evaluates at place `x` of the current match. Without one, nothing is known of the nodes. */
  private evaluate(term: Term, candidate: Candidate, x?: number): Value {
    const { surroundings, rule, match, users } = this;
    const site = this.owners.get(candidate)!;
    const isUsedByOthers = (dart: number): boolean =>
      (users.get(dart)?.size ?? 0) > Number(users.get(dart)?.has(site) ?? 0);
    const mayChange = (dart: number, orbit: number, attribute?: AttributeSpec): boolean =>
      (!attribute || this.written.has(attribute.name)) && surroundings.darts(dart, orbit).some(isUsedByOthers);
    const evaluator = new Evaluator(this.during, { mayChange });
    this.step.args.forEach(({ variable }, k) => evaluator.bind(variable, candidate.args[k]));
    const isShared = surroundings.isShared(candidate.dart, this.hook);
    const slack = isShared ? outwardLabels(this.hook, surroundings.dimension) : 0;
    for (const { node, variable } of rule.nodes) {
      const isKnown = x !== undefined && (!isShared || this.repeats || node === rule.scheme.hooks[0]);
      evaluator.bind(variable, isKnown ? { kind: "cell", dart: match.dart(node, x), slack } : ANYTHING);
    }
    return evaluator.evaluate(term);
  }

  /** What an assignment gives to the cell at a dart of the hook. A run evaluates it at any one of the cell's places in the match. */
  assigned(assignment: Assignment, candidate: Candidate, dart: number): Value {
    const { value } = assignment;
    if (this.interfere) return this.evaluate(value, candidate);
    return [...this.surroundings.darts(dart, spannedBy(this.rule.scheme, assignment))]
      .map((each) => this.evaluate(value, candidate, this.match.at([each]) ? 0 : undefined))
      .reduce(either);
  }
}

// apply: a rule scheme at every dart where a run may find it, and in every order if that can matter.
import { obtain } from "../../../base/lookup.js";
import { listed } from "../../../base/words.js";
import { compact } from "../../../gmap/compaction.js";
import { DART, type GMap, POSITION, REMOVED, VERTEX } from "../../../gmap/gmap.js";
import { orient } from "../../../gmap/orientation.js";
import { cellClasses, keepsComponents } from "../../../rewrite/schemes/cell-classes.js";
import type { Match } from "../../../rewrite/schemes/match.js";
import { Rewriter, type Rule } from "../../../rewrite/schemes/rewriter.js";
import type { Step, Variable } from "../../model.js";
import type { Of } from "../../syntax.js";
import { allowOutcomes, selections, type Visit } from "../cases/branching.js";
import { after, type Case, forgetting } from "../cases/case.js";
import { cellsWords, centreWords } from "../cases/words.js";
import { Evaluator } from "../knowledge/evaluator.js";
import { Knowledge } from "../knowledge/knowledge.js";
import { NOTHING_KNOWN } from "../knowledge/ledger.js";
import { Surroundings } from "../knowledge/surroundings.js";
import { ANYTHING, type Quantity, textOf, type Value } from "../knowledge/values.js";
import { outwardLabels } from "../sources.js";
import { TooManyCases, Undecided } from "../undecided.js";
import { drawnPosition } from "./drawing.js";
import { hookOrbit, repeatsOutward, whyNotLocal } from "./locality.js";
import { type Candidate, type Reach, type Site, Sites } from "./sites.js";

type Apply = Of<Step, "apply">;

/** Past so many half-done statements at one time, a case is given up. Each has a map of its own. */
const MOST_UNDER_WAY = 2 ** 13;

/** A statement that is under way. */
interface Progress {
  map: GMap;
  waiting: Site[];
  /** The orbits of the hook that have been picked. */
  taken: number[];
  applied: Candidate[];
}

/** The cells that may get another value of an attribute, through an assignment or by being split or merged. */
function reachesOf({ rule }: Apply, { declared, isInherited }: Quantity): Reach[] {
  const assigned = rule.assignments
    .filter(({ attribute }) => attribute.name === declared!.name)
    .map(({ node }) => node);
  return cellClasses(rule.scheme, declared!.orbit)
    .filter(
      ({ fate, merges, nodes, kept }) =>
        merges ||
        (fate === "changed" && !isInherited) ||
        (kept.length > 0 && nodes.some((node) => assigned.includes(node))),
    )
    .map(({ kept }) => ({ orbit: declared!.orbit, nodes: kept }));
}

/** Forgets the values of an attribute that a merge, or a match which the case has no part of, may change. */
function blurExposed({ rule: { scheme } }: Apply, { ledger }: Visit, map: GMap, quantity: Quantity): void {
  const orbit = quantity.orbit!;
  if (cellClasses(scheme, orbit).some(({ merges }) => merges)) return ledger.blur(map, quantity);
  const surroundings = Surroundings.of(map);
  if (
    repeatsOutward(scheme, map.dimension) &&
    surroundings.isWithin(outwardLabels(orbit, map.dimension), hookOrbit(scheme))
  )
    return;
  for (const holder of surroundings.holders(orbit))
    if (surroundings.isShared(holder, orbit)) ledger.write(map, quantity, holder, ANYTHING);
}

class Application {
  constructor(
    private readonly step: Apply,
    private readonly visit: Visit,
    private readonly sites: Sites,
    private readonly start: GMap,
  ) {}

  /** Every way that the statement can end. */
  outcomes(): Progress[] {
    const { sites, start, visit } = this;
    if (!sites.interfere) allowOutcomes(visit, 2 ** sites.all.filter(({ isOptional }) => isOptional).length);
    let underWay: Progress[] = [{ map: start, waiting: sites.all, taken: [], applied: [] }];
    for (let left = sites.all.length; left > 0; left--) {
      const next = underWay.flatMap((own) =>
        (sites.interfere ? own.waiting : [own.waiting[0]]).map((site) => ({ own, site })),
      );
      const distinct = new Map<string, Progress>();
      for (const { own, site } of next) {
        const found = this.turn(own, site);
        for (const each of found)
          obtain(distinct, next.length * found.length > 1 ? this.signatureOf(each) : "", () => each);
        if (distinct.size > MOST_UNDER_WAY) throw new TooManyCases();
      }
      underWay = [...distinct.values()];
    }
    return underWay;
  }

  private signatureOf({ map, waiting, taken }: Progress): string {
    const { sites, visit, start } = this;
    const rest = sites.interfere ? `${waiting.map((site) => sites.all.indexOf(site))} ${taken.toSorted()}` : "";
    return `${rest} ${visit.signatures.ofMap(map, { fixed: start.size })}`;
  }

  /** What can come of one site's turn. */
  private turn(progress: Progress, site: Site): Progress[] {
    const waiting = progress.waiting.filter((other) => other !== site);
    const open = site.candidates.filter(({ orbit }) => !progress.taken.includes(orbit));
    const found = site.isOptional || open.length === 0 ? [{ ...progress, waiting }] : [];
    const tried = new Set<string>();
    for (const candidate of open) {
      const passed = { ...progress, waiting, taken: [...progress.taken, candidate.orbit] };
      if (!candidate.isSure) found.push(passed);
      // While its orbit is as it was, the dart makes no difference.
      const key = `${this.sites.interfere ? candidate.dart : candidate.orbit} ${candidate.args.map(textOf)}`;
      if (tried.has(key)) continue;
      tried.add(key);
      const map = this.rewritten(progress.map, candidate);
      found.push(map ? { ...passed, map, applied: [...progress.applied, candidate] } : passed);
    }
    return found;
  }

  /** Nothing if the rule no longer matches. */
  private rewritten(before: GMap, candidate: Candidate): GMap | undefined {
    if (before.flags[candidate.dart] & REMOVED) return undefined;
    this.visit.ledger.effort.spend(4 * before.size);
    const map = before.clone();
    const rewriter = new Rewriter(map, { scheme: this.step.rule.scheme, assignments: this.assignments(candidate) });
    if (!rewriter.match.at([candidate.dart])) return undefined;
    rewriter.rewrite();
    return map;
  }

  private assignments(candidate: Candidate): Rule["assignments"] {
    const { step, sites, start } = this;
    const { ledger, slots } = this.visit;
    const valueOf = (variable: Variable): Value =>
      candidate.args[step.args.findIndex((own) => own.variable === variable)] ?? ANYTHING;
    return step.rule.assignments.flatMap((assignment): Rule["assignments"] => {
      const { node, attribute } = assignment;
      if (attribute === POSITION)
        return [
          {
            node,
            attribute,
            value: (match, x) => drawnPosition({ rule: step.rule, assignment, valueOf, slots }, match, x),
          },
        ];
      const quantity = ledger.attribute(attribute);
      const value = (match: Match, x: number): number[] => [
        ledger.numberOf(sites.assigned(assignment, candidate, match.dart(match.scheme.hooks[0], x)), attribute.type),
      ];
      return ledger.heldBy(start).includes(quantity) ? [{ node, attribute: quantity.column!, value }] : [];
    });
  }
}

/** A run hands the input's arrays on to new cells, whatever their initial value is. */
function withArraysHandedOn(map: GMap, held: Quantity[], isHandedOn: boolean): void {
  for (const { declared, column, isInherited, orbit } of held) {
    if (declared!.temporary || !isInherited || (orbit! >> map.dimension) & 1) continue;
    map.attribute(column!.name)!.spec = isHandedOn ? { ...column!, initial: [NOTHING_KNOWN] } : column!;
  }
}

function applicationWords({ rule, selectors: [{ orbit }] }: Apply, map: GMap, applied: Candidate[]): string {
  const darts = applied.map(({ dart }) => dart);
  const starts = darts.map((dart) => centreWords(map, VERTEX, dart));
  const from = darts.length > 0 && orbit !== VERTEX && orbit !== DART ? `, starting from ${listed(starts, "and")}` : "";
  return `applies ${rule.name} at ${cellsWords(map, orbit as number, darts)}${from}`;
}

export function* followApply(step: Apply, visit: Visit): Iterable<Case> {
  const { rule, selectors, times, span } = step;
  const { ledger, surroundings } = visit;
  const cause = whyNotLocal(rule.scheme, surroundings.dimension);
  if (cause) throw new Undecided(`${rule.name} ${cause}`);
  if (times && textOf(new Evaluator(new Knowledge(ledger, visit.state)).evaluate(times)) !== "1")
    throw new Undecided(`${rule.name} is applied to its own result, which may reach anywhere`);

  const [selector] = selectors;
  const cells = surroundings.cells(selector.orbit as number);
  const terms = step.args.map(({ value }) => value);
  for (const { knowledge, outcomes } of selections(visit, selector, cells, terms)) {
    const state = forgetting(knowledge.settled(), ledger, ({ declared, orbit }) => !declared && orbit !== undefined);
    visit.ledger.effort.spend(4 * state.map.size);
    const held = ledger.heldBy(state.map);
    const changes = held.map((quantity) => ({ quantity, reaches: reachesOf(step, quantity) }));
    const written = changes.filter(({ reaches }) => reaches.length > 0);
    for (const { quantity } of written) blurExposed(step, visit, state.map, quantity);
    withArraysHandedOn(state.map, held, true);
    const reaches = new Map(written.map(({ quantity, reaches }) => [quantity.declared!.name, reaches]));
    const sites = new Sites(step, outcomes, knowledge, new Knowledge(ledger, state), reaches);
    const ends = new Application(step, visit, sites, state.map).outcomes();
    for (const { map: reached, applied } of ends) {
      const map = reached.clone();
      compact(map);
      orient(map);
      withArraysHandedOn(map, held, false);
      for (const { quantity } of written) blurExposed(step, visit, map, quantity);
      const isTorn = !keepsComponents(rule.scheme);
      const result = { ...state, map, isTorn, isOriented: false, hasChanged: applied.length > 0 };
      yield ends.length > 1 ? after(result, span, () => applicationWords(step, state.map, applied)) : result;
    }
  }
}

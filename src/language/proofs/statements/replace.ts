// replace and expect: every way that a run can treat each cell, and the classes that it would find no pattern for.
import { IntList } from "../../../base/lists.js";
import { groupedBy, obtain } from "../../../base/lookup.js";
import { type Replacements, replaceCells } from "../../../rewrite/patterns/replace.js";
import { overSeveralCells, type Step } from "../../model.js";
import type { Of } from "../../syntax.js";
import { answered, type Ask, branches, picks, selects, undecidedIn, type Visit } from "../cases/branching.js";
import { after, type Case } from "../cases/case.js";
import { cellsWords } from "../cases/words.js";
import type { Findings } from "../findings.js";
import { Evaluator } from "../knowledge/evaluator.js";
import { storableRange, unknown } from "../knowledge/values.js";
import { Undecided } from "../undecided.js";
import { Matcher, type Way } from "./matcher.js";
import { askBeforeDividing, forgetAbout } from "./rewriting.js";
import { withSettings } from "./settings.js";

type Matching = Of<Step, "replace" | "expect">;

/** Gives a cell's ways, and `undefined` if the run can go on with the cell as it is. */
function askerOf(step: Matching, { state, node }: Visit, findings: Findings): Ask<Way | undefined> {
  const { selector, patterns } = step;
  const matcher = new Matcher(patterns, state);
  return (cell, knowledge) => {
    const truths = selects(knowledge, selector, cell);
    if (knowledge.pending || !truths.includes(true)) return [undefined];
    const evaluator = new Evaluator(knowledge);
    for (const { variable } of patterns.parameters) evaluator.bind(variable, unknown(storableRange(variable.type)));
    for (const { variable, value } of step.kind === "replace" ? step.args : [])
      evaluator.bind(variable, evaluator.evaluate(value));
    const views = matcher.views(cell, evaluator);
    if (step.kind === "replace" && views.some(({ ways }) => ways.some(({ landing }) => landing.stamp.cellCount > 1)))
      askBeforeDividing(knowledge, node.after, cell, selector.orbit as number);
    if (knowledge.pending) return [];
    for (const view of views) findings.met(step, state, cell, view);
    const mayGoOn = step.kind === "replace" && !step.strict && views.some(({ mayBeLeft }) => mayBeLeft);
    return [...(truths.includes(false) || mayGoOn ? [undefined] : []), ...views.flatMap(({ ways }) => ways)];
  };
}

function replacementsOf({ patterns: { set } }: Matching, cells: number[], picked: (Way | undefined)[]): Replacements {
  const found: Replacements = { set, roots: new IntList(), choices: new IntList(), ways: [], unmatched: new IntList() };
  const places = new Map<Way, number>();
  picked.forEach((way, k) => {
    if (!way) return;
    found.roots.push(cells[k]);
    found.choices.push(obtain(places, way, () => found.ways.push(way) - 1));
  });
  return found;
}

function treatmentOf(way: Way | undefined): string {
  if (!way) return "leaves";
  const { stamp, result } = way.landing;
  const manner = [result > 0 ? ` in its way ${result + 1}` : "", way.isMirrored ? ", seen from the other side," : ""];
  return `puts ${stamp.pattern.name}${manner.join("")} on`;
}

export function* followMatching(step: Matching, visit: Visit, findings: Findings): Iterable<Case> {
  if (overSeveralCells(step.patterns)) throw new Undecided("patterns over several cells can take in a neighbour");
  const { selector, span, patterns } = step;
  const { set } = patterns;
  const orbit = selector.orbit as number;
  const cells = visit.surroundings.cells(orbit);
  const ask = askerOf(step, visit, findings);
  if (step.kind === "expect" || visit.node.after.size === 0) {
    for (const cell of cells) answered(visit, cell, ask);
    return yield visit.state;
  }

  const terms = patterns.patterns.flatMap(({ conditions }) => conditions.map(({ value }) => value));
  const all = branches(visit, selector, cells, terms, ask);
  const undecided = undecidedIn(all);
  for (const { knowledge, picked } of picks(visit, all)) {
    const found = replacementsOf(step, cells, picked);
    const edited = { ...knowledge.settled(), hasChanged: found.roots.length > 0 };
    forgetAbout(edited.map, knowledge, set.options.dimension, [...found.roots.view()]);
    const state = withSettings(visit, set, edited, () => replaceCells(edited.map, found));
    const words = (): string => {
      const groups = groupedBy(undecided, (k) => [treatmentOf(picked[k])]);
      const texts = Array.from(
        groups,
        ([treatment, own]) =>
          `${treatment} ${cellsWords(
            visit.state.map,
            orbit,
            own.map((k) => cells[k]),
          )}`,
      );
      return texts.join("; ");
    };
    yield undecided.size > 0 ? after(state, span, words) : state;
  }
}

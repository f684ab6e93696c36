// split: each edge is cut as the run would cut it, since all the cells about an edge see the same cuts.
import { groupedBy } from "../../../base/lookup.js";
import { listed } from "../../../base/words.js";
import { between } from "../../../geometry/vector.js";
import { EDGE } from "../../../gmap/gmap.js";
import { splitEdges } from "../../../rewrite/patterns/split-edges.js";
import type { Step } from "../../model.js";
import type { Of } from "../../syntax.js";
import { branches, picks, selected, selects, undecidedIn, type Visit } from "../cases/branching.js";
import { after, type Case } from "../cases/case.js";
import { cellsWords } from "../cases/words.js";
import { Evaluator } from "../knowledge/evaluator.js";
import type { Knowledge } from "../knowledge/knowledge.js";
import { Undecided } from "../undecided.js";
import { askBeforeDividing, forgetAbout } from "./rewriting.js";

/** A case is not cut finer than this, whatever the run does. */
const MOST_PARTS = 1000;

/** Where the cuts are drawn: at the fractions that are given, if they are known, and else evenly. */
function placesOf({ selector, places }: Of<Step, "split">, knowledge: Knowledge, edges: number[]): Float64Array {
  const { map } = knowledge.state;
  const numbers = edges.flatMap((edge) =>
    places.flatMap((place, k) => {
      const value = new Evaluator(knowledge).at(selector.variable, selected(edge, selector), place);
      const fraction =
        value.kind === "known" && place.type !== "vec" ? value.numbers[0] : (k + 1) / (places.length + 1);
      return [fraction, ...between(map.point(edge), map.point(map.alpha(0, edge)), fraction)];
    }),
  );
  return Float64Array.from(numbers);
}

export function* followSplit(step: Of<Step, "split">, visit: Visit): Iterable<Case> {
  const { selector, span, places } = step;
  const { map } = visit.state;
  const edges = visit.surroundings.cells(EDGE);
  const partsAt = (edge: number, knowledge: Knowledge): readonly number[] => {
    askBeforeDividing(knowledge, visit.node.after, edge, EDGE);
    // A run stops unless there is one part more than there are places.
    if (places.length > 0) return [places.length + 1];
    const parts = knowledge.numbers(
      new Evaluator(knowledge).at(selector.variable, selected(edge, selector), step.parts),
      1,
    );
    if (!knowledge.pending && !parts?.every((count) => count <= MOST_PARTS))
      throw new Undecided("the number of parts may be any, or too many; give it a value in the proof, or assume one");
    return parts ?? [];
  };
  const all = branches(visit, selector, edges, [step.parts], (edge, knowledge) =>
    selects(knowledge, selector, edge).flatMap((isSelected) => (isSelected ? partsAt(edge, knowledge) : 1)),
  );
  const isChoice = undecidedIn(all).size > 0;
  for (const { knowledge, picked } of picks(visit, all)) {
    const cut = edges.filter((_, k) => picked[k] > 1);
    const parts = picked.filter((count) => count > 1);
    const state = { ...knowledge.settled(), hasChanged: cut.length > 0 };
    forgetAbout(state.map, knowledge, 1, cut);
    if (cut.length > 0) {
      const at = places.length > 0 ? placesOf(step, knowledge, cut) : undefined;
      splitEdges(state.map, { edges: Int32Array.from(cut), parts: Int32Array.from(parts), places: at });
    }
    const words = (): string => {
      const byParts = groupedBy(cut, (edge) => [parts[cut.indexOf(edge)]]);
      const groups = Array.from(byParts, ([count, own]) => `${cellsWords(map, EDGE, own)} into ${count}`);
      return `splits ${listed(groups, "and") || "no edge"}`;
    };
    yield isChoice ? after(state, span, words) : state;
  }
}

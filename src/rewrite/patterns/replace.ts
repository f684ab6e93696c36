// Replaces faces and volumes by the insides of the patterns that they match (Damiand and Nivoliers, sections 4 and 5).
import { IntList } from "../../base/lists.js";
import { cornerKind } from "../../gmap/corners.js";
import { clearFlags } from "../../gmap/flags.js";
import { type GMap, SEEN } from "../../gmap/gmap.js";
import { unmarkAll } from "../../gmap/orbits.js";
import { orient } from "../../gmap/orientation.js";
import type { Replay } from "../../gmap/words/replay.js";
import { type CommonCell, scanCells } from "../../gmap/words/scan.js";
import { allot } from "./allot.js";
import { imprintAll } from "./imprint.js";
import type { PatternSet } from "./pattern-set.js";
import { type Judges, Placement } from "./placement.js";
import { type Answer, Query } from "./query.js";
import type { Landing } from "./stamp.js";
import { Stamper } from "./stamper.js";

/** The matches of some cells, found before anything changes. */
export interface Replacements {
  set: PatternSet;
  roots: IntList;
  /** Whether they are those of all the map's cells. */
  isEvery?: boolean;
  /** For each root: its place in `ways`. */
  choices: IntList;
  /** Each landing that some cell gets, and the word that numbers such a cell's darts. */
  ways: { landing: Landing; replay: Replay }[];
  unmatched: IntList;
}

/** The choice of a cell that has none yet, or gets none. */
const REFUSED = -1;

/** Picks among the landings on a cell, whose darts are numbered as in its word. With none, the cell is left. */
type Picker = (darts: Int32Array, landings: readonly Landing[]) => Landing | undefined;

/**
 * Takes the first pattern that allows some landing, and the landing that it prefers or else has the shortest edges.
 * A pattern that competes gives way to a later one with a better landing.
 */
export function bestLanding(map: GMap, judges?: Judges): Picker {
  const placement = new Placement(map);
  return (darts, landings) => {
    let best: Landing | undefined;
    let least = Infinity;
    for (let k = 0; k < landings.length; k++) {
      const landing = landings[k];
      const { pattern } = landing.stamp;
      if (best && best.stamp !== landing.stamp && !(pattern.source.competes && best.stamp.pattern.source.competes))
        continue;
      const judge = judges?.get(pattern);
      placement.lay(darts, landing);
      if (judge?.allows && !judge.allows(placement)) continue;
      const cost = (judge?.cost ? judge.cost(placement) : placement.newLength())[0];
      // Ties go to the first, also when rounding tells them apart.
      if (best && !(cost < least - (judge?.isExact ? 0 : 5e-7 * Math.abs(least)))) continue;
      best = landing;
      least = cost;
    }
    return best;
  };
}

function isSure(landings: readonly Landing[]): boolean {
  return landings.length === 1 && !landings[0].stamp.pattern.source.conditional;
}

/** Matches each of `cells`, which must be distinct; without them, all the map's cells of the set's dimension. */
export function matchCells(map: GMap, set: PatternSet, cells?: Int32Array, pick = bestLanding(map)): Replacements {
  const { oriented, dimension, keys } = set.options;
  if (oriented) orient(map);
  const query = new Query(map, set);
  const found: Replacements = { set, roots: new IntList(), choices: new IntList(), ways: [], unmatched: new IntList() };
  // For each cell whose landing is yet to be picked: its place among the roots, and its answer.
  const undecided = new IntList();
  const answers: Answer[] = [];
  const { links, flags } = map;
  const places = new Map<Landing, number>();
  let last: Answer | undefined;

  function placeOf(landing: Landing, replay: Replay): number {
    if (!places.has(landing)) places.set(landing, found.ways.push({ landing, replay }) - 1);
    return places.get(landing)!;
  }

  function keep(root: number, answer: Answer): void {
    const { replay, landings } = answer;
    if (landings.length === 0) return found.unmatched.push(root);
    if (!isSure(landings)) {
      undecided.push(found.roots.length);
      answers.push(answer);
    }
    found.roots.push(root);
    found.choices.push(isSure(landings) ? placeOf(landings[0], replay) : REFUSED);
  }

  // Matching lists a cell's darts anyway, so marking them here saves a walk to find the cells first.
  function match(root: number): Answer {
    const { darts } = (last = query.ask(root)).replay;
    for (let k = 0; k < darts.length; k++) flags[darts[k]] |= SEEN;
    const twoSided = dimension === 2 && links[4 * root + 3] !== 0;
    // A face that is sewn to itself has no second side to copy the pattern to.
    const ownBack = twoSided && (flags[map.alpha(3, root)] & SEEN) !== 0;
    if (twoSided) for (let k = 0; k < darts.length; k++) flags[darts[k] + links[4 * darts[k] + 3]] |= SEEN;
    if (ownBack) found.unmatched.push(root);
    else keep(root, last);
    return last;
  }

  // A replay does not read the attributes that are keys.
  function common(answer = last!): CommonCell | undefined {
    if (keys.length > 0 || answer.landings.length === 0) return undefined;
    const { replay, landings } = answer;
    const way = isSure(landings) ? placeOf(landings[0], replay) : REFUSED;
    const take: CommonCell["take"] = (roots, from, to) => {
      for (let k = from; k < to; k++) {
        if (way === REFUSED) keep(roots[k], answer);
        else {
          found.roots.push(roots[k]);
          found.choices.push(way);
        }
      }
    };
    return { replay, isFace: dimension === 2, picks: [[], []], take };
  }

  if (cells) {
    for (let k = 0; k < cells.length; k++) match(cells[k]);
    unmarkAll(map);
  } else if (dimension <= map.dimension) scanCells(map, match, common);

  // Conditions walk the map, so they wait until the marks are gone.
  for (let k = 0; k < undecided.length; k++) {
    const { replay, landings } = answers[k];
    const at = undecided.items[k];
    const landing = pick(replay.follow(map, found.roots.items[at]), landings);
    if (landing) found.choices.items[at] = placeOf(landing, replay);
  }
  const kept = undecided.length > 0 ? withoutRefused(found) : found;
  return { ...kept, isEvery: !cells && kept.unmatched.length === 0 && kept.roots.length > 0 };
}

function withoutRefused(found: Replacements): Replacements {
  const roots = new IntList();
  const choices = new IntList();
  for (let at = 0; at < found.choices.length; at++) {
    const choice = found.choices.items[at];
    (choice === REFUSED ? found.unmatched : roots).push(found.roots.items[at]);
    if (choice !== REFUSED) choices.push(choice);
  }
  return { ...found, roots, choices };
}

/** Carries out the matches. The map must be as it was when they were found. */
export function replaceCells(map: GMap, found: Replacements): void {
  const { choices, ways, isEvery = false } = found;
  const { dimension } = found.set.options;
  const first = map.size;
  const all = allot(
    map,
    dimension,
    found.roots.view(),
    choices.view(),
    ways.map(({ landing }) => landing.stamp),
  );
  const placed = ways.map((way, k) => ({ ...way, places: all[k] }));
  const stamper = new Stamper(map, dimension, first, placed);
  const layers = stamper.prepare(choices.view());
  // One pass over the flags is quicker than one over each cell.
  if (isEvery) clearFlags(map, cornerKind(dimension).flag);
  for (const [k, way] of placed.entries()) imprintAll(map, { ...way, layers: layers[k] }, isEvery);
  stamper.finish();
}

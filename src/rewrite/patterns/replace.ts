// Replaces faces and volumes by the insides of the patterns that they match (Damiand and Nivoliers, sections 4 and 5).
import { IntList } from "../../base/lists.js";
import { cornerKind } from "../../gmap/corners.js";
import { clearFlags } from "../../gmap/flags.js";
import { type GMap, SEEN } from "../../gmap/gmap.js";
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

/** Collects the matches of one statement. */
class Matcher {
  private readonly found: Replacements;
  private readonly query: Query;
  private readonly places = new Map<Landing, number>();
  /** For each cell whose landing is yet to be picked: its place among the roots, and its answer. */
  private readonly undecided = new IntList();
  private readonly answers: Answer[] = [];
  private last: Answer | undefined;

  constructor(
    private readonly map: GMap,
    private readonly set: PatternSet,
    private readonly pick: Picker,
  ) {
    this.query = new Query(map, set);
    this.found = { set, roots: new IntList(), choices: new IntList(), ways: [], unmatched: new IntList() };
  }

  /** Matches a cell and picks its landing. */
  match(root: number): void {
    const answer = this.ask(root);
    this.note(root, answer && this.choose(answer, this.query.darts));
  }

  /** For `scanCells`. Matching lists a cell's darts anyway, so marking them here saves a walk to find the cells first. */
  matchAndMark(root: number): Answer {
    const { links, flags } = this.map;
    const answer = this.ask(root);
    const { darts } = this.query;
    const { length } = this.last!.replay.darts;
    for (let k = 0; k < length; k++) flags[darts[k]] |= SEEN;
    if (this.hasBack(root)) for (let k = 0; k < length; k++) flags[darts[k] + links[4 * darts[k] + 3]] |= SEEN;
    if (answer && !isSure(answer.landings)) this.putOff(root, answer);
    else this.note(root, answer && this.choose(answer, darts));
    return this.last!;
  }

  /** The same for the cells that have the word of the last. A replay does not read the attributes that are keys. */
  common(): CommonCell | undefined {
    const { set } = this;
    const answer = this.last!;
    const { replay, landings } = answer;
    if (set.options.keys.length > 0 || landings.length === 0) return undefined;
    const way = isSure(landings) ? this.placeOf(landings[0], replay) : REFUSED;
    const take: CommonCell["take"] = (roots) => {
      if (way === REFUSED) return roots.forEach((root) => this.putOff(root, answer));
      this.found.roots.pushArray(roots);
      this.found.choices.pushCopies(way, roots.length);
    };
    return { replay, isFace: set.options.dimension === 2, picks: [[], []], take };
  }

  /** Conditions walk the map, so they wait until the marks are gone. */
  decide(): Replacements {
    const { map, found, undecided, answers } = this;
    for (let k = 0; k < undecided.length; k++) {
      const at = undecided.items[k];
      const darts = answers[k].replay.follow(map, found.roots.items[at]);
      found.choices.items[at] = this.choose(answers[k], darts) ?? REFUSED;
    }
    return undecided.length > 0 ? withoutRefused(found) : found;
  }

  private hasBack(root: number): boolean {
    return this.set.options.dimension === 2 && this.map.links[4 * root + 3] !== 0;
  }

  /** Nothing for a cell that no pattern fits. A face that is sewn to itself has no second side to copy one to. */
  private ask(root: number): Answer | undefined {
    const answer = (this.last = this.query.ask(root));
    const { darts } = this.query;
    const back = this.map.alpha(3, root);
    for (let k = this.hasBack(root) ? answer.replay.darts.length : 0; k-- > 0;) if (darts[k] === back) return undefined;
    return answer.landings.length > 0 ? answer : undefined;
  }

  /** The place of the way that a cell gets, if any. */
  private choose({ replay, landings }: Answer, darts: Int32Array): number | undefined {
    const landing = isSure(landings) ? landings[0] : this.pick(darts, landings);
    return landing && this.placeOf(landing, replay);
  }

  private placeOf(landing: Landing, replay: Replay): number {
    let place = this.places.get(landing);
    if (place === undefined) this.places.set(landing, (place = this.found.ways.push({ landing, replay }) - 1));
    return place;
  }

  private note(root: number, choice: number | undefined): void {
    if (choice === undefined) return this.found.unmatched.push(root);
    this.found.roots.push(root);
    this.found.choices.push(choice);
  }

  private putOff(root: number, answer: Answer): void {
    this.undecided.push(this.found.roots.length);
    this.answers.push(answer);
    this.note(root, REFUSED);
  }
}

/** Matches each of `cells`, which must be distinct; without them, all the map's cells of the set's dimension. */
export function matchCells(map: GMap, set: PatternSet, cells?: Int32Array, pick = bestLanding(map)): Replacements {
  const { oriented, dimension } = set.options;
  if (oriented) orient(map);
  const matcher = new Matcher(map, set, pick);
  if (cells) {
    for (let k = 0; k < cells.length; k++) matcher.match(cells[k]);
  } else if (dimension <= map.dimension) {
    scanCells(
      map,
      (root) => matcher.matchAndMark(root),
      () => matcher.common(),
    );
  }
  const found = matcher.decide();
  return { ...found, isEvery: !cells && found.unmatched.length === 0 && found.roots.length > 0 };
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
  imprintAll(
    map,
    placed.map((way, k) => ({ ...way, layers: layers[k] })),
    isEvery,
  );
  stamper.finish();
}

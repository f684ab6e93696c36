// Replaces faces and volumes by the insides of the patterns that they match (Damiand and Nivoliers, sections 4 and 5).
import { IntList } from "../../base/lists.js";
import { type GMap, REMOVED, SEEN } from "../../gmap/gmap.js";
import { unmarkAll } from "../../gmap/orbits.js";
import { orient } from "../../gmap/orientation.js";
import type { Replay } from "../../gmap/replay.js";
import type { PatternSet } from "./pattern-set.js";
import { type Judges, Placement } from "./placement.js";
import { Query } from "./query.js";
import type { Landing } from "./stamp.js";
import { Stamper } from "./stamper.js";

/** The matches of some cells, found before anything changes. */
export interface Replacements {
  set: PatternSet;
  roots: IntList;
  replays: Replay[];
  landings: Landing[];
  unmatched: IntList;
}

/** Picks among the landings on a cell, whose darts are numbered as in its word. With none, the cell is left. */
export type Picker = (darts: Int32Array, landings: readonly Landing[]) => Landing | undefined;

/**
 * Takes the first pattern that allows some landing, and the landing that it prefers or else has the shortest edges.
 * A pattern that competes gives way to a later one with a better landing.
 */
export function bestLanding(map: GMap, judges?: Judges): Picker {
  const placement = new Placement(map);
  return (darts, landings) => {
    let best: Landing | undefined;
    let least = Infinity;
    for (const landing of landings) {
      const { pattern } = landing.stamp;
      if (best && best.stamp !== landing.stamp && !(pattern.source.competes && best.stamp.pattern.source.competes))
        continue;
      const judge = judges?.get(pattern);
      placement.lay(darts, landing);
      if (judge?.allows && !judge.allows(placement)) continue;
      const cost = judge?.cost ? judge.cost(placement) : placement.newLength();
      // Ties go to the first, also when rounding tells them apart.
      if (!best || cost < least - 5e-7 * Math.abs(least)) [best, least] = [landing, cost];
    }
    return best;
  };
}

/** Matches each of `cells`, which must be distinct; without them, all the map's cells of the set's dimension. */
export function matchCells(map: GMap, set: PatternSet, cells?: Int32Array, pick = bestLanding(map)): Replacements {
  const { oriented, dimension } = set.options;
  if (oriented) orient(map);
  const query = new Query(map, set);
  const found: Replacements = { set, roots: new IntList(), replays: [], landings: [], unmatched: new IntList() };
  const undecided: { root: number; replay: Replay; landings: Landing[]; at: number }[] = [];
  const { links, flags, size } = map;

  // Matching lists a cell's darts anyway, so marking them here saves a walk to find the cells first.
  function match(root: number): void {
    const { replay, landings } = query.ask(root);
    const { darts } = replay;
    for (let k = 0; k < darts.length; k++) flags[darts[k]] |= SEEN;
    const twoSided = dimension === 2 && links[4 * root + 3] !== 0;
    // A face that is sewn to itself has no second side to copy the pattern to.
    const ownBack = twoSided && (flags[map.alpha(3, root)] & SEEN) !== 0;
    if (twoSided) for (let k = 0; k < darts.length; k++) flags[darts[k] + links[4 * darts[k] + 3]] |= SEEN;
    if (landings.length === 0 || ownBack) return found.unmatched.push(root);
    if (landings.length > 1 || landings[0].stamp.pattern.source.conditional)
      undecided.push({ root, replay, landings, at: found.roots.length });
    found.roots.push(root);
    found.replays.push(replay);
    found.landings.push(landings[0]);
  }

  if (cells) for (let k = 0; k < cells.length; k++) match(cells[k]);
  else if (dimension <= map.dimension)
    for (let dart = 0; dart < size; dart++) if ((flags[dart] & (SEEN | REMOVED)) === 0) match(dart);
  unmarkAll(map);

  // Conditions walk the map, so they wait until the marks are gone.
  const refused = new Set<number>();
  for (const { root, replay, landings, at } of undecided) {
    const landing = pick(replay.follow(map, root), landings);
    if (landing) found.landings[at] = landing;
    else refused.add(at);
  }
  return refused.size === 0 ? found : without(found, refused);
}

function without({ set, roots, replays, landings, unmatched }: Replacements, refused: Set<number>): Replacements {
  const kept = new IntList();
  roots.view().forEach((root, at) => (refused.has(at) ? unmatched : kept).push(root));
  const stays = (_: unknown, at: number): boolean => !refused.has(at);
  return { set, roots: kept, replays: replays.filter(stays), landings: landings.filter(stays), unmatched };
}

/** Carries out the matches. The map must be as it was when they were found. */
export function replaceCells(map: GMap, { set, roots, replays, landings }: Replacements): void {
  const { dimension } = set.options;
  let darts = 0;
  for (let k = 0; k < roots.length; k++) {
    const sides = dimension === 2 && map.alpha(3, roots.items[k]) !== roots.items[k] ? 2 : 1;
    darts += sides * landings[k].stamp.vertexOf.length;
  }
  map.reserve(darts);
  const stamper = new Stamper(map, dimension);
  for (let k = 0; k < roots.length; k++) stamper.stamp(replays[k].follow(map, roots.items[k]), landings[k]);
  stamper.finish();
}

// A cell that a scheme splits or merges is made anew, so all its vertices become corners. One that reaches outside the match is walked for that.
import { IntList } from "../../base/lists.js";
import { flagsIn } from "../../gmap/flags.js";
import { SEEN } from "../../gmap/gmap.js";
import type { Journal } from "../../gmap/journal.js";
import { unmark, walk } from "../../gmap/orbits.js";
import { addedFlags, type Remade, remadeCells } from "./cell-classes.js";
import type { Match } from "./match.js";

/** Looking at the flags of so many darts takes about as long as walking one. */
const DARTS_PER_STEP = 64;

export class CornerMaker {
  readonly remade: Remade[];
  private readonly walked = new IntList();
  /** The flags that some dart may have. Most maps have only corners, and then nothing need be walked. */
  private possible = ~0;
  /** How many more darts it will walk before it finds that out, which then costs no more than the walks have. */
  private patience: number;

  /** `dimension` is the map's after a rewrite. It `isAlone` if no other edit comes between the rewrites of its scheme. */
  constructor(
    private readonly match: Match,
    private readonly dimension: 2 | 3,
    isAlone: boolean,
  ) {
    this.remade = remadeCells(match.scheme, dimension);
    this.patience = isAlone ? match.map.size / DARTS_PER_STEP : Infinity;
  }

  /** For a match that has just been relinked. */
  apply(journal?: Journal): void {
    const { match, remade } = this;
    for (let k = 0; k < remade.length; k++) {
      if (match.size > this.patience) {
        this.possible = flagsIn(match.map) | addedFlags(match.scheme, this.dimension);
        this.patience = Infinity;
      }
      if (this.possible & remade[k].flag) this.makeAnew(remade[k], journal);
    }
  }

  private makeAnew({ cells, orbit, flag }: Remade, journal?: Journal): void {
    const { match, walked } = this;
    const { map } = match;
    const { items, length } = match.groups(cells.positions);
    walked.length = 0;
    for (let k = 0; k < length; k++) {
      const seed = match.dart(cells.nodes[0], items[k]);
      if ((map.flags[seed] & SEEN) === 0) walk(map, seed, orbit, walked);
    }
    unmark(map, walked);
    for (let k = 0; k < walked.length; k++) {
      const dart = walked.items[k];
      if (journal) journal.setFlags(dart, map.flags[dart] & ~flag);
      else map.flags[dart] &= ~flag;
    }
    this.patience -= walked.length;
  }
}

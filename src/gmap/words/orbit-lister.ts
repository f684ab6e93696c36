import { IntList, RealList } from "../../base/lists.js";
import { type GMap, labelsOf } from "../gmap.js";
import { collect, type Orbit } from "../orbits.js";
import { Replay } from "./replay.js";
import { UNCOLOURED } from "./signature.js";

/** For each orbit type, this many words are remembered, of orbits up to this size. */
const WORDS = 3;
const MOST_DARTS = 128;

interface Memory {
  replays: Replay[];
  misses: number;
  /** A word is learnt at this many misses. It doubles each time, so that a map without a common shape loses little. */
  patience: number;
}

/** Lists orbits in the order of a walk. Most cells of a mesh look alike, and replaying a word is several times faster. */
export class OrbitLister {
  private readonly walked = new IntList();
  private readonly replayed = new IntList();
  private readonly memories: Memory[] = [];

  constructor(private readonly map: GMap) {}

  /** The next call overwrites the list. */
  list(dart: number, orbit: Orbit): IntList {
    const { map, walked, replayed } = this;
    if (typeof orbit !== "number") return collect(map, dart, orbit, walked);
    const memory = (this.memories[orbit] ??= { replays: [], misses: 0, patience: 64 });
    const { replays } = memory;
    for (let k = 0; k < replays.length; k++) {
      const replay = replays[k];
      if (!replay.matches(map, dart)) continue;
      replays[k] = replays[0];
      replays[0] = replay;
      replayed.items = replay.darts;
      replayed.length = replay.darts.length;
      return replayed;
    }
    collect(map, dart, orbit, walked);
    if (++memory.misses >= memory.patience && walked.length <= MOST_DARTS) {
      memory.replays = [this.learn(orbit), ...replays].slice(0, WORDS);
      memory.misses = 0;
      memory.patience = Math.min(2 * memory.patience, 4096);
    }
    return walked;
  }

  private learn(orbit: number): Replay {
    const word = new RealList();
    const darts = this.walked;
    const labels = labelsOf(orbit);
    for (const dart of darts.view()) {
      word.push(0);
      for (const label of labels) word.push(darts.view().indexOf(this.map.alpha(label, dart)));
    }
    return new Replay({ word, darts, labels, colouring: UNCOLOURED });
  }
}

// Looks cells up in a pattern set. A cell's word from one dart is found among those met before, in linear time.
// The quadratic signature is computed only the first time that a word is met.
import { append, obtain } from "../../base/lookup.js";
import type { GMap } from "../../gmap/gmap.js";
import { Lexicon } from "../../gmap/words/lexicon.js";
import { Replay } from "../../gmap/words/replay.js";
import type { Speller } from "../../gmap/words/signature.js";
import type { PatternSet } from "./pattern-set.js";
import type { Landing } from "./stamp.js";

/** What is known of all cells that have one word. */
export interface Answer {
  word: Float64Array;
  replay: Replay;
  /** Of each pattern that matches, in turn. */
  landings: Landing[];
  signature?: string;
}

/** The answers kept for one set are dropped when their words hold this many numbers. */
const MEMORY = 2 ** 24;

interface Memo {
  lexicon: Lexicon<Answer>;
  /** In its place, for a set with keys. */
  byHash: Map<number, Answer[]>;
  size: number;
}

function newMemo(): Memo {
  return { lexicon: new Lexicon(), byHash: new Map(), size: 0 };
}

const memos = new WeakMap<PatternSet, Memo>();

export class Query {
  /** After `ask`: the cell's darts by their number in its word, and maybe more numbers after those. */
  darts: Int32Array = new Int32Array(0);
  private readonly speller: Speller;
  private readonly memo: Memo;

  /** The map must be oriented if the set is. */
  constructor(
    private readonly map: GMap,
    private readonly set: PatternSet,
  ) {
    this.speller = set.speller(map);
    this.memo = obtain(memos, set, newMemo);
  }

  ask(root: number): Answer {
    const { lexicon } = this.memo;
    const known = lexicon.find(this.map, root);
    const answer = known ?? this.spelt(root);
    this.darts = known ? lexicon.darts : answer.replay.follow(this.map, root);
    return answer;
  }

  signature(root: number): string {
    return (this.ask(root).signature ??= this.speller.signature(root));
  }

  private spelt(root: number): Answer {
    const { speller, memo, set } = this;
    speller.spell(root);
    if (set.options.keys.length === 0) return this.answer(root, undefined);
    const { items, length } = speller.word;
    let hash = 0;
    for (let k = 0; k < length; k++) hash = (Math.imul(hash, 0x01000193) + items[k]) | 0;
    hash &= 0x3fffffff;
    const alike = memo.byHash.get(hash);
    for (let place = 0; alike && place < alike.length; place++) {
      const known = alike[place];
      let k = 0;
      while (k < length && known.word[k] === items[k]) k++;
      if (k === length && known.word.length === length) return known;
    }
    return this.answer(root, hash);
  }

  /** For a word that is new, which the speller holds. Only that of a set with keys has a hash. */
  private answer(root: number, hash: number | undefined): Answer {
    const { speller, memo, set } = this;
    const { items, length } = speller.word;
    const answer: Answer = { word: items.slice(0, length), replay: new Replay(speller), landings: [] };
    if (memo.size + length > MEMORY) Object.assign(memo, newMemo());
    memo.size += length;
    if (hash === undefined) memo.lexicon.add(speller, answer);
    else append(memo.byHash, hash, answer);
    if (set.mayMatch(speller.darts.length)) {
      answer.signature = speller.signature(root);
      answer.landings = set.patternsWith(answer.signature).flatMap((pattern) => set.landings(pattern, answer.word));
    }
    return answer;
  }
}

// Words and signatures (Gosselin, Damiand and Solnon, 2011), with flags as in Damiand and Nivoliers, section 4.
import { IntList, RealList } from "../../base/lists.js";
import { UnionFind } from "../../base/union-find.js";
import type { Attribute } from "../attributes/attributes.js";
import { cells } from "../cells.js";
import { COMPONENT, type GMap, labelsOf } from "../gmap.js";
import { orbitOf } from "../orbits.js";

/** What a word records of each dart beside its links: some of its flags, and the values of some attributes. */
export interface WordColours {
  flags: number;
  attributes: readonly Pick<Attribute, "values" | "width" | "rowOf">[];
}

export const UNCOLOURED: WordColours = { flags: 0, attributes: [] };

/**
 * Spells orbits. A word numbers the darts breadth first from a root, and gives for each in turn its colour and then
 * its neighbours' numbers. Two roots have the same word exactly when an isomorphism takes one to the other.
 */
export class Speller {
  /** The last word spelt, and its darts by number. */
  readonly word = new RealList();
  readonly darts = new IntList();
  readonly labels: number[];

  constructor(
    readonly map: GMap,
    readonly orbit: number,
    readonly colouring: WordColours,
  ) {
    this.labels = labelsOf(orbit);
  }

  /** Spells the word of `root` and compares it with `rival`, stopping early once it is the greater, or the `lesser` too. */
  spell(root: number, rival?: Float64Array, lesser = false): number {
    const { map, word, darts, labels, colouring } = this;
    const { links, flags } = map;
    const numbers = map.scratch();
    word.length = darts.length = 0;
    darts.push(root);
    numbers[root] = 1;
    let order = rival ? 0 : -1;
    for (let next = 0, compared = 0; next < darts.length && (lesser ? order === 0 : order <= 0); next++) {
      const dart = darts.items[next];
      word.push(flags[dart] & colouring.flags);
      for (const attribute of colouring.attributes) {
        for (let c = 0; c < attribute.width; c++) word.push(attribute.values[attribute.rowOf(dart) + c]);
      }
      for (let k = 0; k < labels.length; k++) {
        const other = dart + links[4 * dart + labels[k]];
        if (numbers[other] === 0) {
          darts.push(other);
          numbers[other] = darts.length;
        }
        word.push(numbers[other] - 1);
      }
      for (; order === 0 && compared < word.length; compared++) order = word.items[compared] - rival![compared];
    }
    for (let k = 0; k < darts.length; k++) numbers[darts.items[k]] = 0;
    return order;
  }

  /** Whether `root` has this word. */
  has(root: number, word: Float64Array): boolean {
    return this.spell(root, word, true) === 0;
  }

  /** The word of `root`, as an array of its own. */
  wordOf(root: number): Float64Array {
    this.spell(root);
    return this.word.view().slice();
  }

  /** The least word over all roots in a dart's orbit. It takes quadratic time at worst. */
  signature(dart: number): string {
    const roots = orbitOf(this.map, dart, this.orbit);
    const symmetries = new Symmetries(roots);
    let least: { word: Float64Array; darts: Int32Array } | undefined;
    for (const root of roots) {
      if (symmetries.firstLike(root) !== root) continue;
      const order = this.spell(root, least?.word);
      if (order < 0) least = { word: this.word.view().slice(), darts: this.darts.view().slice() };
      else if (order === 0) symmetries.learn(least!.darts, this.darts.items);
    }
    return least!.word.join();
  }
}

/** Two spellings of one word show a symmetry. A few of those tell of many roots that they have the same word. */
export class Symmetries {
  private known: { placeOf: Map<number, number>; alike: UnionFind } | undefined;

  constructor(private readonly darts: Int32Array) {}

  /** Takes the darts of two such spellings. */
  learn(one: Int32Array, other: Int32Array): void {
    const { placeOf, alike } = (this.known ??= {
      placeOf: new Map(Array.from(this.darts, (dart, place) => [dart, place])),
      alike: new UnionFind(this.darts.length),
    });
    for (let k = 0; k < one.length; k++) alike.join(placeOf.get(one[k])!, placeOf.get(other[k])!);
  }

  /** The first of the darts that is known to have the word of this one. */
  firstLike(dart: number): number {
    return this.known ? this.darts[this.known.alike.rootOf(this.known.placeOf.get(dart)!)] : dart;
  }
}

/** Equal for two maps exactly when they are isomorphic, whatever the numbering of their darts. */
export function mapSignature(map: GMap, colouring = UNCOLOURED): string {
  const speller = new Speller(map, COMPONENT, colouring);
  const components = Array.from(cells(map, COMPONENT), (dart) => speller.signature(dart));
  return [map.dimension, ...components.sort()].join(";");
}

/** Whether two maps have the same topology. Mirror images do. */
export function isomorphic(a: GMap, b: GMap): boolean {
  return a.dartCount === b.dartCount && mapSignature(a) === mapSignature(b);
}

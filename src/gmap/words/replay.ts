import { range } from "../../base/lists.js";
import { CORNER_KINDS } from "../corners.js";
import type { GMap } from "../gmap.js";
import type { Speller } from "./signature.js";

/** By label: the flags that are equal across such a link. */
const FLAGS_KEPT = range(4).map((label) =>
  CORNER_KINDS.reduce((bits, { corner, flag }) => ((corner >> label) & 1 ? bits | flag : bits), 0),
);

/** Notes a link in a table of the darts that each dart and label, packed, lead to. */
function learn(known: Int32Array, packed: number, other: number): void {
  known[packed] = other;
  known[4 * other + (packed & 3)] = packed >> 2;
}

/** Such a table with the links of a tree, and -1 for the others. */
function linksOf(tree: Int32Array): Int32Array {
  const known = new Int32Array(4 * tree.length).fill(-1);
  for (let k = 1; k < tree.length; k++) learn(known, tree[k], k);
  return known;
}

/** What a dart must pass to have a word, as plain data. It leaves out what holds in every valid map. */
export interface WordTest {
  tree: Int32Array;
  closures: Int32Array;
  /** In threes: a dart's number, some flags, and those of them that it must have. The root's come first. */
  colours: Int32Array;
}

type Recognition = (links: Int32Array, flags: Uint8Array, root: number, darts: Int32Array) => boolean;

/** The code for the dart that a link of a named dart leads to. Both are packed as in a `tree`. */
export function linkCode(packed: number): string {
  return `(d${packed >> 2} + links[d${packed >> 2} << 2 | ${packed & 3}] | 0)`;
}

/**
 * Statements that name dart k of a word `dk`, and return false unless `d0` passes the test. If all links agree, the word's shape covers
 * the orbit a whole number of times, so meeting the root only once shows that the two are the same. A dart fails if it is `wrong` beside the root.
 */
export function testCode({ tree, closures, colours }: WordTest, wrong: "===" | "<="): string[] {
  const checks = range(colours.length / 3).map(
    (k) => `if ((flags[d${colours[3 * k]}] & ${colours[3 * k + 1]}) !== ${colours[3 * k + 2]}) return false;`,
  );
  return [
    ...checks.slice(0, 1),
    ...range(tree.length)
      .slice(1)
      .map((k) => `const d${k} = ${linkCode(tree[k])}; if (d${k} ${wrong} d0) return false;`),
    ...range(closures.length / 2).map(
      (k) => `if (${linkCode(closures[2 * k])} !== d${closures[2 * k + 1]}) return false;`,
    ),
    ...checks.slice(1),
  ];
}

/** A word compiled for recognising its shape again, in linear time and without marking darts. Attributes are not read. */
export class Replay {
  /** After `follow` or `matches`: the darts by their number in the word. */
  readonly darts: Int32Array<ArrayBuffer>;
  /** Dart k is reached from dart `tree[k] >> 2` by link `tree[k] & 3`. */
  private readonly tree: Int32Array;
  /** The other links, in pairs: a dart and a label packed as in `tree`, then the dart that it must lead to. */
  private readonly closures: Int32Array;
  private readonly colours: Uint8Array;
  private readonly mask: number;
  private compiled: Recognition | undefined;

  /** Compiles the word that a speller last spelt. */
  constructor({ word, darts, labels, colouring }: Pick<Speller, "word" | "darts" | "labels" | "colouring">) {
    const stride = word.length / darts.length;
    const closures = [];
    this.darts = new Int32Array(darts.length);
    this.tree = new Int32Array(darts.length);
    this.colours = new Uint8Array(darts.length);
    this.mask = colouring.flags;
    for (let k = 0, reached = 1; k < darts.length; k++) {
      this.colours[k] = word.items[stride * k];
      for (const [i, label] of labels.entries()) {
        const other = word.items[stride * (k + 1) - labels.length + i];
        if (other === reached) this.tree[reached++] = 4 * k + label;
        else if (other >= k) closures.push(4 * k + label, other);
      }
    }
    this.closures = Int32Array.from(closures);
  }

  /** A way from the root to all darts: pairs of a number, and how it is reached, as in `tree`. */
  get steps(): Int32Array {
    const { tree } = this;
    const steps = new Int32Array(2 * tree.length);
    for (let k = 1; k < tree.length; k++) {
      steps[2 * k] = k;
      steps[2 * k + 1] = tree[k];
    }
    return steps.subarray(2);
  }

  /** The same for some darts. It passes few others, since each may have to be fetched from memory. Negative numbers are ignored. */
  stepsTo(numbers: readonly number[]): Int32Array {
    const { tree, closures } = this;
    const known = linksOf(tree);
    for (let k = 0; k < closures.length; k += 2) learn(known, closures[k], closures[k + 1]);
    // Darts are met in rounds. One that is wanted is in the round of the dart that it is met from, and any other in the next.
    const wanted = new Set(numbers);
    const from = new Map([[0, -1]]);
    for (let round = [0], next: number[] = []; round.length > 0; [round, next] = [next, []]) {
      for (const dart of round) {
        for (let packed = 4 * dart; packed < 4 * dart + 4; packed++) {
          const other = known[packed];
          if (other < 0 || from.has(other)) continue;
          from.set(other, packed);
          (wanted.has(other) ? round : next).push(other);
        }
      }
    }
    for (const dart of wanted) if (dart > 0) wanted.add(from.get(dart)! >> 2);
    return Int32Array.from([...from].filter(([dart]) => dart > 0 && wanted.has(dart)).flat());
  }

  get test(): WordTest {
    const { tree, mask } = this;
    const colours = Array.from(this.colours).flatMap((colour, k) => {
      const bits = k === 0 ? mask : mask & ~FLAGS_KEPT[tree[k] & 3];
      return bits ? [k, bits, colour & bits] : [];
    });
    return { tree, closures: Int32Array.from(this.openClosures().flat()), colours: Int32Array.from(colours) };
  }

  /** The closures, less each that is the last side of a cycle 0, 2, 0, 2. */
  private openClosures(): [number, number][] {
    const { closures, tree } = this;
    const known = linksOf(tree);
    const open: [number, number][] = [];
    for (let k = 0; k < closures.length; k += 2) {
      const packed = closures[k];
      const label = packed & 3;
      const around = [label ^ 2, label, label ^ 2].reduce(
        (dart, each) => (dart < 0 ? dart : known[4 * dart + each]),
        packed >> 2,
      );
      if (label % 2 === 1 || around !== closures[k + 1]) open.push([packed, closures[k + 1]]);
      learn(known, packed, closures[k + 1]);
    }
    return open;
  }

  /** Lists the darts of an orbit that is known to match at `root`. */
  follow({ links }: GMap, root: number): Int32Array {
    const { darts, tree } = this;
    darts[0] = root;
    for (let k = 1; k < darts.length; k++) {
      const parent = darts[tree[k] >> 2];
      darts[k] = parent + links[4 * parent + (tree[k] & 3)];
    }
    return darts;
  }

  /** Whether `root` has this word. Its code is written when that is first asked, and does not rely on the map being valid. */
  matches({ links, flags }: GMap, root: number): boolean {
    this.compiled ??= new Function(
      "links",
      "flags",
      "d0",
      "darts",
      [
        ...testCode({ ...this.test, closures: this.closures }, "==="),
        ...range(this.darts.length).map((k) => `darts[${k}] = d${k};`),
        "return true;",
      ].join("\n"),
    ) as Recognition;
    return this.compiled(links, flags, root, this.darts);
  }
}

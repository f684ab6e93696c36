// Words in a tree, by their common beginnings. Telling which of them a dart has takes one visit to each dart of its orbit, and no marks.
import { IntList } from "../../base/lists.js";
import { type GMap, SEEN } from "../gmap.js";
import type { Speller } from "./signature.js";

/*
 * A word is a run of nodes, one for each link that it has not yet met from the other side. A node has three numbers:
 *
 *   step      4 times the number of a dart, plus a label. At the end of a word, the complement of its place among the entries.
 *   outcome   The number of the dart that the link leads to. For a dart that is new, the complement of its colour.
 *   other     The node of another outcome of that step, or 0.
 */
const OUTCOME = 1;
const OTHER = 2;
const NODE = 3;

/** Attributes are not read, so its words may have none. All must have the same orbit type and colouring. */
export class Lexicon<Entry> {
  /** After `find`: the darts by their number in the word. It may be longer than that. */
  darts = new Int32Array(0);
  /** It starts with the first node for each colour of a root. */
  private readonly nodes = new IntList();
  private readonly entries: Entry[] = [];
  private mask = 0;

  constructor() {
    this.nodes.reset(SEEN).fill(0);
  }

  /** Adds the word that a speller last spelt, which must be new. */
  add({ word, darts, labels, colouring }: Speller, entry: Entry): void {
    const { nodes } = this;
    const stride = 1 + labels.length;
    if (this.darts.length < darts.length) this.darts = new Int32Array(2 * darts.length);
    this.mask = colouring.flags;
    // While the word begins like others: the first node of its next step, and the place of the last pointer that was followed.
    let pointer = word.items[0];
    let node = nodes.items[pointer];
    const start = nodes.length;
    for (let k = 0, reached = 1; k < darts.length; k++) {
      for (let i = 0; i < labels.length; i++) {
        const other = word.items[stride * k + 1 + i];
        if (other < k) continue;
        const outcome = other < reached ? other : ~word.items[stride * reached++];
        while (node > 0 && nodes.items[node + OUTCOME] !== outcome) node = nodes.items[(pointer = node + OTHER)];
        if (node > 0) node += NODE;
        else nodes.pushAll([4 * k + labels[i], outcome, 0]);
      }
    }
    nodes.push(~(this.entries.push(entry) - 1));
    nodes.items[pointer] = start;
  }

  /**
   * The entry of the word that `root` has, if that is here. A dart that is taken for new may not be. But if all links agree, the word's
   * shape covers the orbit a whole number of times, so meeting the root only once shows that the two are the same.
   */
  find({ links, flags }: GMap, root: number): Entry | undefined {
    const { darts, mask } = this;
    const nodes = this.nodes.items;
    let node = nodes[flags[root] & mask];
    if (node === 0) return undefined;
    darts[0] = root;
    for (let reached = 1; nodes[node] >= 0; node = (node + NODE) | 0) {
      const from = darts[nodes[node] >> 2];
      const dart = (from + links[(from << 2) | (nodes[node] & 3)]) | 0;
      if (nodes[(node + OTHER) | 0] !== 0) node = this.choose(node, dart, flags[dart] & mask);
      const outcome = nodes[(node + OUTCOME) | 0];
      if (outcome >= 0 ? darts[outcome] !== dart : (flags[dart] & mask) !== ~outcome || dart === root) return undefined;
      if (outcome < 0) darts[reached++] = dart;
    }
    return this.entries[~nodes[node]];
  }

  /** The outcome that a dart fits, if any does. It is taken for new only if no other fits. */
  private choose(first: number, dart: number, colour: number): number {
    const nodes = this.nodes.items;
    let chosen = first;
    for (let node = first; node !== 0; node = nodes[node + OTHER]) {
      const outcome = nodes[node + OUTCOME];
      if (outcome >= 0 && this.darts[outcome] === dart) return node;
      if (outcome === ~colour) chosen = node;
    }
    return chosen;
  }
}

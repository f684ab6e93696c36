import { RealList } from "../../base/lists.js";
import { scrambled } from "../../mesh/point-lists.js";

/** Finds the place of a node or an element from the number that its file gives it, however sparse those are. */
export class Tags {
  readonly tags = new RealList();
  /** Open addressing: 1 + a place, or 0. There is none while each tag follows the one before. */
  private table: Int32Array | undefined;

  get length(): number {
    return this.tags.length;
  }

  /** Whether the tags are 1, 2, 3 and so on. */
  get countFromOne(): boolean {
    return this.length === 0 || (!this.table && this.tags.items[0] === 1);
  }

  /** Gives a tag the next place, and says whether the tag is new. If not, it is still found at its first. */
  add(tag: number): boolean {
    const { tags } = this;
    tags.push(tag);
    if (!this.table && tag === tags.items[0] + tags.length - 1) return true;
    if (!this.table || 2 * tags.length > this.table.length) {
      this.table = new Int32Array(2 ** Math.ceil(Math.log2(4 * tags.length)));
      for (let place = 0; place < tags.length - 1; place++) this.table[this.slotOf(tags.items[place])] ||= place + 1;
    }
    return (this.table[this.slotOf(tag)] ||= tags.length) === tags.length;
  }

  /** -1 if there is no such tag. */
  find(tag: number): number {
    if (this.table) return this.table[this.slotOf(tag)] - 1;
    const place = tag - this.tags.items[0];
    return place >= 0 && place < this.length ? place : -1;
  }

  private slotOf(tag: number): number {
    const table = this.table!;
    for (let at = scrambled(tag ^ scrambled(tag / 2 ** 32)); ; at++) {
      const place = table[(at &= table.length - 1)];
      if (place === 0 || this.tags.items[place - 1] === tag) return at;
    }
  }
}

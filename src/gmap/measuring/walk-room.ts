import { IntList } from "../../base/lists.js";
import type { Layer } from "../attributes/attributes.js";
import type { GMap } from "../gmap.js";

/** What the walks on one map work in. It is kept from one to the next, so that they allocate nothing. */
export class WalkRoom {
  /** The darts among which cells are sought, and those that are `SEEN` meanwhile. */
  readonly candidates = new IntList();
  readonly marked = new IntList();
  /** By slot: the last call of `addDistinct` that met it. */
  private visits = new Float64Array(0);
  private visit = 0;

  constructor(readonly map: GMap) {}

  /** Appends the first candidate in each cell of a layer. Their slots tell them apart without a walk. */
  addDistinct({ slotOf, slots, room }: Layer, found: IntList): void {
    if (this.visits.length < slots) this.visits = new Float64Array(room);
    const { visits } = this;
    const { items, length } = this.candidates;
    const visit = ++this.visit;
    found.reserve(length);
    const list = found.items;
    let end = found.length;
    for (let k = 0; k < length; k++) {
      const slot = slotOf[items[k]];
      if (visits[slot] !== visit) list[end++] = items[k];
      visits[slot] = visit;
    }
    found.length = end;
  }
}

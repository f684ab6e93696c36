import { obtain } from "../../base/lookup.js";

/** Lists distinct things in the order that they are met in. */
export class Table<T> {
  readonly items: T[] = [];
  private readonly places = new Map<T, number>();

  placeOf(item: T): number {
    return obtain(this.places, item, () => this.items.push(item) - 1);
  }
}

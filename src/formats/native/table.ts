/** Lists distinct things in the order that they are met in. */
export class Table<T> {
  readonly items: T[] = [];
  private readonly places = new Map<T, number>();

  placeOf(item: T): number {
    if (!this.places.has(item)) this.places.set(item, this.items.push(item) - 1);
    return this.places.get(item)!;
  }
}

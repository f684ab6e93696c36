/** Numbers the darts of one orbit at a time. Its table stays in the processor's cache, as an array over all darts would not. */
export class DartNumbers {
  /** Open addressing, in threes: the round in which a place was filled, a dart, and its number. */
  private table = new Int32Array(3 * 64);
  private shift = 32 - 6;
  private round = 0;
  private count = 0;

  /** Forgets all darts. */
  restart(): void {
    this.count = 0;
    if (++this.round < 2 ** 30) return;
    this.table.fill(0);
    this.round = 1;
  }

  /** A dart that is new gets the next number, from 0. */
  numberOf(dart: number): number {
    const { table, round, shift } = this;
    for (let place = Math.imul(dart, 0x9e3779b1) >>> shift; ; place = (place + 1) & (-1 >>> shift)) {
      const at = 3 * place;
      if (table[at] === round) {
        if (table[at + 1] === dart) return table[at + 2];
        continue;
      }
      table[at] = round;
      table[at + 1] = dart;
      table[at + 2] = this.count;
      if (12 * ++this.count > table.length) this.grow();
      return this.count - 1;
    }
  }

  private grow(): void {
    const { table, round } = this;
    const darts = new Int32Array(this.count);
    for (let at = 0; at < table.length; at += 3) if (table[at] === round) darts[table[at + 2]] = table[at + 1];
    this.table = new Int32Array(4 * table.length);
    this.shift -= 2;
    this.count = 0;
    for (const dart of darts) this.numberOf(dart);
  }
}

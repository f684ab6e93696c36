// Counts the assignments of `given` and of all `choose` statements together, though cases that are alike are merged.
import { obtain } from "../../base/lookup.js";
import { fail } from "../diagnostics.js";
import { MAX_PROOF_CASES } from "../limits.js";
import type { Span } from "../source.js";

export class Configurations {
  /** Goes up each time that the proof comes to a `choose`. */
  round = 0;
  /** By a configuration so far: the numbers of those that it leads to at its next `choose`. */
  private readonly successors = new Map<number, number[]>();
  private numbered = 0;
  /** How many lead to no further one. */
  count = 0;

  /** `span` is that of the proof. */
  constructor(private readonly span: Span) {}

  start(): number {
    this.count++;
    return this.numbered++;
  }

  /** Gives, for each of the ways of a `choose`, the configurations that some earlier ones lead to. */
  choose(earlier: readonly number[], ways: number): (way: number) => number[] {
    const lists = earlier.map((configuration) => obtain(this.successors, configuration, () => []));
    const added = lists.reduce((sum, { length }) => sum + Math.max(0, ways - Math.max(1, length)), 0);
    if (this.count + added > MAX_PROOF_CASES) fail(this.span, "proofTooLarge", {});
    this.count += added;
    for (const list of lists) while (list.length < ways) list.push(this.numbered++);
    return (way) => lists.map((list) => list[way]);
  }
}

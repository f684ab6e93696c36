// A scheme as a rewrite for the local editor, and the search for its match within one cell.
import { IntList } from "../../base/lists.js";
import type { Conflict } from "../../gmap/attributes/reconcile.js";
import type { Journal } from "../../gmap/journal.js";
import { collect, labelBits } from "../../gmap/orbits.js";
import type { Keep, LocalRewrite } from "../local/editor.js";
import type { Match } from "./match.js";
import type { Rewriter, Rule } from "./rewriter.js";

export class SchemeRewrite implements LocalRewrite {
  readonly darts: IntList;
  readonly keepsLinks: boolean;
  readonly keep: Keep | undefined;
  private readonly match: Match;
  private readonly hookOrbit: number;
  private readonly others = new IntList();

  constructor(
    private readonly rewriter: Rewriter,
    private readonly rule: Rule,
  ) {
    const { match } = rewriter;
    const { keep } = rule;
    this.match = match;
    this.darts = match.darts;
    this.keepsLinks = rewriter.keepsLinks;
    this.hookOrbit = labelBits([rule.scheme.orbit]);
    this.keep = keep && { remember: () => keep.remember(match), holds: () => keep.holds(match) };
  }

  rewrite(journal?: Journal): Conflict | undefined {
    return this.rewriter.attempt(journal);
  }

  listPlaced(placed: IntList): void {
    this.rewriter.listPlaced(placed);
  }

  listWritten(written: IntList): void {
    this.rewriter.listWritten(written);
  }

  /** Whether the rule, which has one hook, matches at some dart of a cell. That is then the current match. */
  findAt(cell: number, orbit: number): boolean {
    const { match, rule } = this;
    const labels = (2 << match.map.dimension) - 1;
    if (((orbit ^ this.hookOrbit) & labels) === 0) return this.findInOrbit(cell);
    const { items, length } = collect(match.map, cell, orbit, this.others);
    for (let k = 0; k < length; k++) if (match.atDart(items[k]) && (rule.holds?.(match, 0) ?? true)) return true;
    return false;
  }

  /** The links hold at all the darts of the hook's orbit or at none, so only the condition is asked again. */
  private findInOrbit(dart: number): boolean {
    const { match, rule } = this;
    if (!match.atDart(dart)) return false;
    if (!rule.holds || rule.holds(match, 0)) return true;
    const { items, length } = match.groups(rule.steadyPositions ?? 0);
    for (let k = 1; k < length; k++)
      if (rule.holds(match, items[k])) return match.atDart(match.dart(rule.scheme.hooks[0], items[k]));
    return false;
  }
}

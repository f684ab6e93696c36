// Collects the cases that come to one point of a proof, and merges those that later statements cannot tell apart.
import { MAX_CASE_DARTS, MAX_PROOF_DARTS } from "../../limits.js";
import type { Span } from "../../source.js";
import type { Ledger } from "../knowledge/ledger.js";
import type { Quantity } from "../knowledge/values.js";
import type { Needs } from "../plan.js";
import { CHANGED, NEIGHBOURS, ORIENTATION, type Source } from "../sources.js";
import { TOO_MANY } from "../undecided.js";
import { type Case, lost } from "./case.js";
import { isolated } from "./isolation.js";
import type { Signatures } from "./signatures.js";

/** What the statements of one proof share. */
export interface Workspace {
  ledger: Ledger;
  signatures: Signatures;
  /** Whether cases of different shapes are kept apart. */
  hasShape: boolean;
  /** How many numbers the file's variables take. */
  slots: number;
}

/** Says whether what a case knows of a quantity can still be of use. A variable keeps alive what it was computed from. */
export function neededBy(needs: Needs, { variables }: Case): (quantity: Quantity) => boolean {
  const kept = [...variables].flatMap(([variable, value]) =>
    needs.has(variable) && "id" in value ? [...value.sources] : [],
  );
  const isNeeded = (source: Source): boolean => needs.has(source) || kept.includes(source);
  return ({ sources }) => [...sources].every(isNeeded);
}

function pruned(state: Case, needs: Needs, ledger: Ledger): Case {
  const isNeeded = neededBy(needs, state);
  const spent = ledger.heldBy(state.map).filter((quantity) => !isNeeded(quantity));
  const map = spent.length > 0 ? state.map.clone() : state.map;
  for (const quantity of spent) ledger.drop(map, quantity);
  return {
    ...state,
    map,
    variables: new Map([...state.variables].filter(([variable]) => needs.has(variable))),
    facts: new Map([...state.facts].filter(([quantity]) => isNeeded(quantity))),
    isOriented: state.isOriented && needs.has(ORIENTATION),
    hasChanged: state.hasChanged && needs.has(CHANGED),
  };
}

export class Gathering {
  private readonly found = new Map<string, { state: Case; configurations: Set<number> }>();
  private darts = 0;

  /** `span` is the statement that the cases come from. */
  constructor(
    private readonly workspace: Workspace,
    private readonly needs: Needs,
    private readonly span: Span,
  ) {}

  /** Whether it has given up, so that further cases would tell nothing. */
  get isFull(): boolean {
    return this.darts > MAX_PROOF_DARTS;
  }

  add(state: Case): void {
    const { needs, span, workspace } = this;
    if (needs.size === 0 || state.loss) return this.merge(state.loss ? "lost" : "", state);
    if (this.isFull) return this.add(lost(state, { span, cause: TOO_MANY }));
    workspace.ledger.effort.spend(state.map.size);
    // Where nothing looks from one cell to the next any more, their cases add up rather than multiply.
    const staysWhole = needs.has(NEIGHBOURS) && state.map.size <= MAX_CASE_DARTS;
    for (const part of staysWhole ? [state] : isolated(state, workspace.ledger, span)) {
      const isTooLarge = part.map.size > MAX_CASE_DARTS;
      const kept = isTooLarge
        ? lost(part, { span, cause: "a cell grows too large here" })
        : pruned(part, needs, workspace.ledger);
      this.merge(workspace.signatures.of(kept, { isOriented: kept.isOriented, hasShape: workspace.hasShape }), kept);
    }
  }

  addAll(cases: Iterable<Case>): this {
    for (const state of cases) this.add(state);
    return this;
  }

  private merge(signature: string, state: Case): void {
    const known = this.found.get(signature);
    if (known) {
      for (const configuration of state.configurations) known.configurations.add(configuration);
    } else {
      this.found.set(signature, { state, configurations: new Set(state.configurations) });
      this.darts += state.map.size;
    }
  }

  /** The first case of each signature, in the order that they came. */
  cases(): Case[] {
    return Array.from(this.found.values(), ({ state, configurations }) => ({
      ...state,
      configurations: [...configurations],
    }));
  }
}

// A case stands for what has become of one cell of the input: its parts, cut out of the mesh, and what is known of them.
import { GMap } from "../../../gmap/gmap.js";
import type { Variable } from "../../model.js";
import type { Span } from "../../source.js";
import type { Ledger } from "../knowledge/ledger.js";
import type { Known, Quantity, Value } from "../knowledge/values.js";

/** The choices that led to a case, last first. Few cases are ever put into words, so that is left until then. */
export interface Trail {
  span: Span;
  words: () => string;
  before?: Trail;
}

/** Why a proof can no longer follow a case, and since which statement. */
export interface Loss {
  span: Span;
  cause: string;
}

/** It is never changed once it has been handed on, and neither is its map. */
export interface Case {
  /** Its positions are those of the reference cell. They decide nothing, and serve only to draw and to name its cells. */
  map: GMap;
  variables: ReadonlyMap<Variable, Known | Quantity>;
  /** What is known of the quantities that belong to no cell. */
  facts: ReadonlyMap<Quantity, Value>;
  /** The numbers of the configurations that lead to it. */
  configurations: readonly number[];
  trail?: Trail;
  /** Whether it has all the parts of its cell, rather than one of them. */
  isComplete: boolean;
  /** Whether two of its vertices or edges may be one in the mesh, joined by way of a neighbour. */
  isTorn: boolean;
  /** Whether a run must see its cells the way round that its flags say. */
  isOriented: boolean;
  /** Whether the last editing statement is sure to have changed some cell. */
  hasChanged: boolean;
  /** Set if nothing more is known of it. */
  loss?: Loss;
}

export function firstCase(map: GMap, configurations: readonly number[]): Case {
  const flags = { isComplete: true, isTorn: false, isOriented: true, hasChanged: false };
  return { map, variables: new Map(), facts: new Map(), configurations, ...flags };
}

export function lost({ configurations }: Case, loss: Loss): Case {
  return { ...firstCase(new GMap(2), configurations), loss };
}

export function after(state: Case, span: Span, words: () => string): Case {
  return { ...state, trail: { span, words, before: state.trail } };
}

/** The case without what it knows of some quantities. */
export function forgetting(state: Case, ledger: Ledger, isForgotten: (quantity: Quantity) => boolean): Case {
  const held = ledger.heldBy(state.map).filter(isForgotten);
  const facts = [...state.facts].filter(([quantity]) => !isForgotten(quantity));
  if (held.length === 0 && facts.length === state.facts.size) return state;
  const map = held.length > 0 ? state.map.clone() : state.map;
  for (const quantity of held) {
    // An attribute keeps its column, from which new cells get their initial value.
    if (quantity.declared) ledger.blur(map, quantity);
    else ledger.drop(map, quantity);
  }
  return { ...state, map, facts: new Map(facts) };
}

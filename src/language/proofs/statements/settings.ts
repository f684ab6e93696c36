// The values that patterns give to cells. A neighbour's pattern can give them to the cells that it shares with a case.
import { groupedBy, obtain } from "../../../base/lookup.js";
import { attach, detach } from "../../../gmap/attributes/attach.js";
import type { AttributeSpec } from "../../../gmap/attributes/attributes.js";
import { cells } from "../../../gmap/cells.js";
import { POSITION } from "../../../gmap/gmap.js";
import { orbitOf } from "../../../gmap/orbits.js";
import type { PatternSet } from "../../../rewrite/patterns/pattern-set.js";
import type { Visit } from "../cases/branching.js";
import { type Case, forgetting } from "../cases/case.js";
import { either, known, textOf, type Value } from "../knowledge/values.js";
import { attributeSource } from "../sources.js";

interface Setting {
  attribute: AttributeSpec;
  /** The distinct values that some pattern gives to a cell which its target shares with others. */
  shared: Value[];
}

const SETTINGS = new WeakMap<PatternSet, Setting[]>();

function settingsOf(set: PatternSet): Setting[] {
  return obtain(SETTINGS, set, () => {
    const marks = set.patterns.flatMap((pattern) => pattern.source.settings.map((mark) => ({ pattern, mark })));
    return Array.from(
      groupedBy(marks, ({ mark }) => [mark.attribute]),
      ([attribute, own]) => {
        const shared = own.filter(
          ({ pattern, mark }) =>
            (attribute.orbit >> pattern.dimension) & 1 &&
            pattern
              .cellsOf(mark)
              .some((cell) => orbitOf(pattern.map, cell, attribute.orbit).some((dart) => pattern.outer.includes(dart))),
        );
        const values = shared.map(({ mark }) => known(...mark.value));
        return { attribute, shared: [...new Map(values.map((value) => [textOf(value), value])).values()] };
      },
    );
  });
}

/** Runs `stamp`, which applies some patterns of a set to the map of `state`, and takes note of what they set. */
export function withSettings(visit: Visit, set: PatternSet, state: Case, stamp: () => void): Case {
  const { ledger, node, surroundings } = visit;
  const { map } = state;
  const settings = settingsOf(set);
  const others = settings.filter(({ attribute }) => attribute !== POSITION);
  const written = others.map(({ attribute }) => attach(map, { ...attribute, initial: [NaN, NaN, NaN], split: "copy" }));
  stamp();
  for (const [k, { attribute, shared }] of others.entries()) {
    const quantity = ledger.attribute(attribute);
    const { values, width } = written[k];
    for (const holder of node.after.has(attributeSource(attribute)) ? cells(map, attribute.orbit) : []) {
      const row = written[k].rowOf(holder);
      const own = Number.isNaN(values[row])
        ? ledger.read(map, quantity, holder)
        : known(...values.subarray(row, row + width));
      // Where two patterns give one cell different values, either may come last.
      const isContested =
        holder < surroundings.map.size && (shared.length > 1 || surroundings.isShared(holder, attribute.orbit));
      ledger.write(map, quantity, holder, isContested ? shared.reduce(either, own) : own);
    }
  }
  for (const { attribute } of others) detach(map, attribute.name);
  const sources = settings.map(({ attribute }) => attributeSource(attribute));
  return forgetting(
    state,
    ledger,
    (quantity) => !quantity.declared && sources.some((source) => quantity.sources.has(source)),
  );
}

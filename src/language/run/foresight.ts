// A program that starts by reserving room often says how much from the size of its mesh alone. That is known before the map is
// built, so the room can be fetched meanwhile.
import { DART, GMap } from "../../gmap/gmap.js";
import type { Foresight } from "../../gmap/indexed/from-indexed.js";
import { type Binding, isValueType, type ProgramModel, subterms, type Term } from "../model.js";
import { Context } from "./context.js";

function readsOnlySize(term: Term): boolean {
  if (term.kind === "aggregate")
    return (
      term.aggregate === "count" &&
      term.source.orbit === DART &&
      !term.source.around &&
      !term.condition &&
      term.body.kind === "constant"
    );
  return (
    ["constant", "variable", "builtin", "if"].includes(term.kind) &&
    isValueType(term.type) &&
    subterms(term).every(readsOnlySize)
  );
}

export function foresightOf({ body }: ProgramModel, args: Binding[], slots: number): Foresight | undefined {
  const first = body.find(({ kind }) => kind !== "assert" && kind !== "assume" && kind !== "require");
  if (first?.kind !== "reserve" || ![first.darts, ...args.map(({ value }) => value)].every(readsOnlySize))
    return undefined;
  return (dimension, size, isThin) => {
    const context = new Context(slots, { checkEach: false, maxIterations: 0 });
    const bind = context.bindings(args);
    const evaluate = context.compiler.compile(first.darts);
    context.runtime.use(Object.assign(new GMap(dimension), { size }));
    context.runtime.queries.thin = isThin;
    bind();
    return Math.ceil(evaluate()[0]);
  };
}

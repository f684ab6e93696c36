// Evaluates an expression on a case. The result holds of every run that the case stands for.
import { obtain } from "../../../base/lookup.js";
import type { AttributeSpec } from "../../../gmap/attributes/attributes.js";
import { EDGE, POSITION } from "../../../gmap/gmap.js";
import { subterms, type Term, type Variable } from "../../model.js";
import type { Of } from "../../syntax.js";
import { DIRECTION, type Source, sourcesOf, takesCell } from "../sources.js";
import { aggregated } from "./aggregates.js";
import { calculated, negated } from "./arithmetic.js";
import { CellFunctions } from "./cell-functions.js";
import type { Evaluation, Outlook } from "./evaluation.js";
import type { Knowledge } from "./knowledge.js";
import { ANY, atLeast, TRUTHS } from "./ranges.js";
import {
  anyOfType,
  ANYTHING,
  type Cell,
  either,
  isTrue,
  known,
  NO_CELL,
  orbitOfType,
  questionOf,
  storableRange,
  unknown,
  type Value,
} from "./values.js";

const READS_RUN = new WeakMap<Term, boolean>();

/** Whether the body of an implicit shape reads anything that a later statement could change. */
function readsRun(term: Term): boolean {
  return obtain(READS_RUN, term, () => {
    if (term.kind === "aggregate" || term.kind === "attribute") return true;
    if (term.kind === "builtin" && (takesCell(term) || (term.operands.length === 0 && term.name !== "pi"))) return true;
    return [...subterms(term), ...(term.kind === "call" ? [term.callee.body] : [])].some(readsRun);
  });
}

export class Evaluator implements Evaluation {
  readonly functions: CellFunctions;
  private readonly locals = new Map<Variable, Value>();

  constructor(
    readonly knowledge: Knowledge,
    readonly outlook: Outlook = {},
  ) {
    this.functions = new CellFunctions(knowledge, outlook.isAlone ?? false);
  }

  bind(variable: Variable, value: Value): this {
    this.locals.set(variable, value);
    return this;
  }

  sourcesOf(term: Term): ReadonlySet<Source> {
    return sourcesOf(term, this.knowledge.surroundings.dimension);
  }

  /** Evaluates with a variable for a cell. A run may hold an edge by either end, so that is tried both ways. */
  at(variable: Variable, cell: Value, term: Term): Value {
    const isEdge = cell.kind === "cell" && cell.slack === EDGE;
    if (!isEdge || !this.sourcesOf(term).has(DIRECTION)) return this.bind(variable, cell).evaluate(term);
    const ends = [cell.dart, this.knowledge.state.map.alpha(0, cell.dart)];
    const [one, other] = ends.map((dart) => this.bind(variable, { ...cell, dart, slack: EDGE & ~1 }).evaluate(term));
    return either(one, other);
  }

  evaluate(term: Term): Value {
    this.knowledge.ledger.effort.spend(1);
    switch (term.kind) {
      case "constant":
        return known(...term.numbers);
      case "variable":
        return this.variable(term.variable);
      case "orbit":
        return this.evaluate(term.of);
      case "neighbour":
        return this.neighbour(term);
      case "attribute": {
        const { attribute } = term;
        const cell = this.cell(term.of, attribute.orbit, attribute);
        return cell ? this.attribute(attribute, cell.dart) : unknown(storableRange(attribute.type));
      }
      case "builtin":
        return this.builtin(term);
      case "call":
        return this.bindArguments(term).evaluate(term.callee.body);
      case "let":
        return this.bind(term.variable, this.evaluate(term.value)).evaluate(term.body);
      case "if":
        return this.choice(this.evaluate(term.condition), () => this.evaluate(term.then), term.otherwise);
      case "implicit":
        this.knowledge.ledger.shapesVary ||= readsRun(term.body);
        return ANYTHING;
      case "aggregate":
        return aggregated(this, term, this.outlook.isAlone);
    }
  }

  /**
   * Evaluates a condition that is to hold in every case. Every cell of the mesh lies in some case, so what it says of all
   * of them need only be shown of this one's.
   */
  claim(term: Term): Value {
    const isOfMesh = (part: Term, aggregate: string): part is Of<Term, "aggregate"> =>
      part.kind === "aggregate" && part.aggregate === aggregate && !part.source.around;
    if (isOfMesh(term, "all")) return aggregated(this, term, true);
    if (term.kind === "builtin" && term.name === "not" && isOfMesh(term.operands[0], "any"))
      return negated(aggregated(this, term.operands[0], true));
    if (term.kind === "call") return this.bindArguments(term).claim(term.callee.body);
    if (term.kind === "if" && term.otherwise.kind === "constant" && term.otherwise.numbers[0] === 0)
      return this.choice(this.claim(term.condition), () => this.claim(term.then), term.otherwise);
    return this.evaluate(term);
  }

  variable(variable: Variable): Value {
    const value = this.locals.get(variable) ?? this.knowledge.state.variables.get(variable);
    if (!value) return anyOfType(variable.type);
    return "kind" in value ? value : this.knowledge.valueOf(value, NO_CELL, value.type === "bool" ? TRUTHS : ANY);
  }

  attribute(attribute: AttributeSpec, dart: number): Value {
    const { knowledge } = this;
    if (attribute === POSITION)
      return this.functions.measure("center", "vec", { kind: "cell", dart, slack: 0 }, POSITION.orbit, []);
    return knowledge.valueOf(knowledge.ledger.attribute(attribute), dart, storableRange(attribute.type));
  }

  /** The cell of that type which a term names, if it is a cell of the case and stays as it is. */
  cell(term: Term, orbit: number, attribute?: AttributeSpec): Cell | undefined {
    const value = this.evaluate(term);
    if (value.kind !== "cell" || !this.knowledge.surroundings.isWithin(value.slack, orbit)) return undefined;
    return this.outlook.mayChange?.(value.dart, orbit, attribute) ? undefined : value;
  }

  private choice(condition: Value, then: () => Value, otherwise: Term): Value {
    if (condition.kind === "known") return isTrue(condition) ? then() : this.evaluate(otherwise);
    const value = either(then(), this.evaluate(otherwise));
    return value.kind === "unknown" ? unknown(value.range, questionOf(condition, value), value.of) : value;
  }

  /** A default value may read the parameters before it, so those are bound once all given values are known. */
  private bindArguments({ args, callee }: Of<Term, "call">): this {
    const given = args.map(({ value }, k) =>
      value === callee.parameters[k].initial ? undefined : this.evaluate(value),
    );
    args.forEach(({ variable, value }, k) => this.bind(variable, given[k] ?? this.evaluate(value)));
    return this;
  }

  private neighbour({ of, label }: Of<Term, "neighbour">): Value {
    const { surroundings } = this.knowledge;
    const from = this.evaluate(of);
    if (from.kind !== "cell" || this.outlook.mayChange?.(from.dart, from.slack)) return ANYTHING;
    const { dart, slack } = from;
    if (label > surroundings.dimension || (slack >> label) & 1) return { kind: "cell", dart, slack };
    // The links beside this one do not commute with it.
    if (!surroundings.isWithin(slack, ~((0b101 << label) >> 1))) return ANYTHING;
    const across = this.functions.isShared(dart, 1 << label) ? 1 << label : 0;
    return { kind: "cell", dart: surroundings.map.alpha(label, dart), slack: slack | across };
  }

  private builtin(term: Of<Term, "builtin">): Value {
    const { knowledge } = this;
    const { map, hasChanged } = knowledge.state;
    if (term.name === "changed") return unknown(atLeast(Number(hasChanged)));
    if (term.name === "thin") {
      knowledge.ledger.assumesThick ||= map.dimension === 3;
      return known(0);
    }
    // The mesh turns into a surface if the last of its cells is removed.
    if (term.name === "dimension" && map.dartCount > 0) return known(map.dimension);
    if (!takesCell(term)) {
      const operands = term.operands.map((operand) => this.evaluate(operand));
      return calculated(knowledge, term, operands);
    }
    const [first, ...others] = term.operands;
    const orbit = orbitOfType(first.type);
    const cell = orbit === undefined ? undefined : this.cell(first, orbit);
    if (!cell) return anyOfType(term.type);
    const values = others.map((other) =>
      typeof other.type === "object" ? (this.cell(other, orbit!) ?? ANYTHING) : this.evaluate(other),
    );
    return this.functions.call(term, cell, orbit!, values);
  }
}

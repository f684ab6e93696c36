// What the parts of the evaluator may ask of the whole.
import type { AttributeSpec } from "../../../gmap/attributes/attributes.js";
import type { Term, Variable } from "../../model.js";
import type { Source } from "../sources.js";
import type { CellFunctions } from "./cell-functions.js";
import type { Knowledge } from "./knowledge.js";
import type { Cell, Value } from "./values.js";

export interface Outlook {
  /** Takes the case for the whole mesh. */
  isAlone?: boolean;
  /** Whether a cell may be rewritten before a run evaluates the expression; or, given an attribute, get another value of it. */
  mayChange?: (dart: number, orbit: number, attribute?: AttributeSpec) => boolean;
}

export interface Evaluation {
  readonly knowledge: Knowledge;
  readonly outlook: Outlook;
  readonly functions: CellFunctions;
  sourcesOf(term: Term): ReadonlySet<Source>;
  at(variable: Variable, cell: Value, term: Term): Value;
  variable(variable: Variable): Value;
  cell(term: Term, orbit: number): Cell | undefined;
}

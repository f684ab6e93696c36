// An expression as one loop over many cells, which reads arrays and calls nothing, so that any thread can run it. It gives
// up on a cell that is not plain. Where it does not, its numbers are those of `measuring/surface-cells.ts` to the last bit.
import type { AttributeSpec } from "../../gmap/attributes/attributes.js";
import { cellOrbit, EDGE, FACE, POLYGON, POSITION, VERTEX } from "../../gmap/gmap.js";
import type { Orbit } from "../../gmap/orbits.js";
import { type Term, type Variable, widthOfType } from "../model.js";
import type { Of } from "../syntax.js";
import { Emitter, type Reading } from "./emitter.js";

export interface PlainCode {
  /**
   * Returns a function of the links and each attribute's slots, in one list. What it gives takes `from, to, darts, target, variables`
   * and each attribute's values. That writes NaN for a cell that it gives up on, and returns whether there was none.
   */
  source: string;
  attributes: AttributeSpec[];
}

/** Functions are written out in place, and V8 does not optimise a long result. */
const MOST_LINES = 600;

const XYZ = [0, 1, 2];

/** The names of a triangle or a quad: the rows of its positions, and 1 if the fourth counts. */
interface Polygon {
  rows: string[];
  isQuad: string;
}

/** Thrown at a term that has no plain code. */
class NotPlain extends Error {}

function orbitOfTerm({ type }: Term): Orbit {
  return (type as { orbit: Orbit }).orbit;
}

function step(dart: string, label: number): string {
  return `links[(${dart} << 2) + ${label} | 0]`;
}

function alpha(dart: string, label: number): string {
  return `(${dart} + ${step(dart, label)} | 0)`;
}

class PlainEmitter extends Emitter {
  readonly attributes = [POSITION];
  /** The faces that loops go over, by the name of their dart. */
  private readonly polygons = new Map<string, Polygon>();

  constructor(private readonly dimension: number) {
    super();
  }

  protected read(term: Reading): string[] {
    if (this.lines.length > MOST_LINES) throw new NotPlain();
    switch (term.kind) {
      case "builtin":
        return this.emitBuiltin(term);
      case "neighbour":
        return this.define([alpha(this.emit(term.of)[0], term.label)]);
      case "attribute": {
        if (!this.attributes.includes(term.attribute)) this.attributes.push(term.attribute);
        const k = this.attributes.indexOf(term.attribute);
        return this.unpack(term.type, `values${k}`, `${widthOfType(term.type)} * slots${k}[${this.emit(term.of)}]`);
      }
      case "call":
        this.bindArguments(term);
        return this.emit(term.callee.body);
      case "aggregate":
        return this.emitAggregate(term);
      case "implicit":
        throw new NotPlain();
    }
  }

  giveUpIf(test: string): void {
    this.lines.push(`if (${test}) break cell;`);
  }

  private emitBuiltin({ template, operands, traits }: Of<Term, "builtin">): string[] {
    const names = operands.map((operand) => this.emit(operand));
    if (traits?.plain) return this[traits.plain](names[0][0], orbitOfTerm(operands[0]));
    const types = operands.map(({ type }) => type);
    const code = [template(names, types)].flat();
    if (code.some((number) => /\br\./.test(number))) throw new NotPlain();
    return this.define(code);
  }

  private emitAggregate(term: Of<Term, "aggregate">): string[] {
    const { around, orbit, without } = term.source;
    // These two stop early, before it is known that the cell is plain.
    if (!around || without || this.dimension !== 2 || ["any", "all"].includes(term.aggregate)) throw new NotPlain();
    const [dart] = this.emit(around);
    if (orbitOfTerm(around) === VERTEX && (orbit === EDGE || orbit === FACE))
      return this.fold(term, () => this.aboutVertex(dart, orbit === FACE));
    if (orbitOfTerm(around) === EDGE && orbit === FACE) return this.fold(term, () => this.besideEdge(dart));
    throw new NotPlain();
  }

  private boundary(dart: string, orbit: Orbit): string[] {
    if (orbit === cellOrbit(this.dimension - 1)) return this.define([`+(${step(dart, this.dimension)} === 0)`]);
    if (orbit !== VERTEX || this.dimension !== 2) throw new NotPlain();
    this.aboutVertex(dart, false);
    this.lines.push("}");
    return ["0"];
  }

  private center(dart: string, orbit: Orbit): string[] {
    if (orbit !== EDGE && orbit !== FACE && orbit !== POLYGON) throw new NotPlain();
    const coordinates = (row: string): string[] => XYZ.map((c) => `values0[${row} + ${c} | 0]`);
    if (orbit === EDGE) {
      const [a, b] = this.rowsAt(dart, alpha(dart, 0)).map(coordinates);
      return this.define(XYZ.map((c) => `(${a[c]} + ${b[c]}) / 2`));
    }
    const { rows, isQuad } = this.polygons.get(dart) ?? this.polygonAt(dart);
    const [a, b, c, fourth] = rows.map(coordinates);
    const d = this.define(fourth);
    return this.define(XYZ.map((k) => `(${a[k]} + ${b[k]} + ${c[k]} + (${isQuad} ? ${d[k]} : -0)) / (3 + ${isQuad})`));
  }

  private rowsAt(...darts: string[]): string[] {
    return this.define(darts.map((dart) => `3 * slots0[${dart}] | 0`));
  }

  /** Triangles and quads take the same steps, or V8 would have to compile again when one kind follows the other. */
  private polygonAt(dart: string): Polygon {
    const [next, turned] = this.define([alpha(dart, 0), alpha(dart, 1)]);
    const [onwards, last] = this.define([alpha(next, 1), alpha(turned, 0)]);
    const [far] = this.define([alpha(onwards, 0)]);
    const [beyond] = this.define([alpha(far, 1)]);
    const [isQuad] = this.define([`${beyond} === ${last} ? 0 : 1`]);
    const rows = this.rowsAt(dart, next, last, far);
    const [a, b, c, d] = rows;
    this.giveUpIf(`${a} === ${b} || ${a} === ${c} || ${b} === ${c} || ${d} === ${a} || ${d} === ${b}`);
    const [gap, side] = this.define([`${alpha(beyond, 0)} ^ ${alpha(last, 1)}`, `${d} ^ ${c}`]);
    this.giveUpIf(`((${gap} !== 0 ? 1 : 0) | (${side} === 0 ? 1 : 0)) & ${isQuad}`);
    return { rows, isQuad };
  }

  /** Opens a loop over the edges or the faces at an inner vertex. */
  private aboutVertex(dart: string, wantsFaces: boolean): string {
    const [next] = this.fresh(1);
    this.lines.push(`for (let ${next} = ${dart}; ${next} >= 0;) {`);
    const [at, turn] = this.define([next, step(next, 1)]);
    const [across] = this.define([step(`(${at} + ${turn})`, 2)]);
    this.giveUpIf(`${turn} === 0 || ${across} === 0`);
    if (wantsFaces) this.polygons.set(at, this.polygonAt(at));
    else this.giveUpIf(`slots0[${alpha(at, 0)}] === slots0[${at}]`);
    this.lines.push(`if ((${next} = ${at} + ${turn} + ${across} | 0) === ${dart}) ${next} = -1;`);
    return at;
  }

  /** Opens a loop over the two faces at an inner edge. */
  private besideEdge(dart: string): string {
    const [across] = this.define([step(dart, 2)]);
    this.giveUpIf(`${across} === 0 || ${across} === ${step(dart, 1)}`);
    const [side] = this.fresh(1);
    this.lines.push(`for (let ${side} = 0; ${side} < 2; ${side}++) {`);
    const [at] = this.define([`${dart} + Math.imul(${side}, ${across}) | 0`]);
    this.polygons.set(at, this.polygonAt(at));
    return at;
  }
}

/** Code for a term at each dart that a variable takes, on maps of one dimension. */
export function plainCode(term: Term, variable: Variable, dimension: number): PlainCode | undefined {
  const emitter = new PlainEmitter(dimension);
  emitter.bind(variable, ["dart"]);
  let numbers;
  try {
    numbers = emitter.emit(term);
  } catch (error) {
    if (error instanceof NotPlain) return undefined;
    throw error;
  }
  const test = term.type === "int" ? "Number.isInteger" : "Number.isFinite";
  emitter.giveUpIf(numbers.map((number) => `!${test}(${number})`).join(" || "));
  const { attributes, lines } = emitter;
  const lasting = ["links", ...attributes.map((_, k) => `slots${k}`)];
  const source = [
    `return ([${lasting.map((name) => `_${name}`)}]) => (from, to, darts, target, variables, ${attributes.map((_, k) => `values${k}`)}) => {`,
    `const ${lasting.map((name) => `${name} = _${name}`)};`,
    "let isDone = true;",
    "for (let k = from; k < to; k++) {",
    `const dart = darts[k], row = ${numbers.length} * k | 0;`,
    "target[row] = NaN;",
    "cell: {",
    ...lines,
    ...numbers.map((number, c) => `target[row + ${c} | 0] = ${number};`),
    "continue; }",
    "isDone = false; }",
    "return isDone; }",
  ].join("\n");
  return { source, attributes };
}

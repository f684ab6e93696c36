// An expression as one loop over many cells, which reads arrays and calls nothing, so that any thread can run it. It gives
// up on a cell that is not plain. Where it does not, its numbers are those of `measuring/surface-cells.ts` to the last bit,
// but for centres that it is given: those were summed from one dart of each face.
import type { AttributeSpec } from "../../gmap/attributes/attributes.js";
import { cellOrbit, EDGE, FACE, POLYGON, POSITION, VERTEX } from "../../gmap/gmap.js";
import type { Orbit } from "../../gmap/orbits.js";
import { type Term, type Variable, widthOfType } from "../model.js";
import type { Of } from "../syntax.js";
import { Emitter, type Reading } from "./emitter.js";
import { alphaOf, stepCode } from "./walk-code.js";

export interface PlainCode {
  /**
   * Returns a function of one list: the links, then each attribute's slots and values. What it gives takes `from, to, darts`, the
   * `start, stride` of the centres, and `target, variables`. That writes NaN for a cell that it gives up on, and returns whether there was none.
   */
  source: string;
  attributes: AttributeSpec[];
}

/** Functions are written out in place, and V8 does not optimise a long result. */
const MOST_LINES = 600;

/** A vertex with more edges is not plain. */
const MOST_EDGES = 32;

/** The name of the cell's own dart. */
const DART = "dart";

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

/** Whether a term is the centre of the face of a variable's dart. */
export function isFaceCentre(term: Term, variable: Variable): boolean {
  if (term.kind !== "builtin" || term.traits?.plain !== "center") return false;
  const [face] = term.operands;
  const dart = face.kind === "orbit" ? face.of : face;
  const orbit = orbitOfTerm(face);
  return (orbit === FACE || orbit === POLYGON) && dart.kind === "variable" && dart.variable === variable;
}

class PlainEmitter extends Emitter {
  readonly attributes = [POSITION];
  /** The faces that loops go over, by the name of their dart. */
  private readonly polygons = new Map<string, Polygon>();

  /** What goes round the vertex of the cell's own dart. It comes first, so that all loops about that vertex share it. */
  readonly prologue: string[] = [];
  /** How many vertices are gone round. */
  rings = 1;

  constructor(
    private readonly dimension: number,
    private readonly hasCentres: boolean,
  ) {
    super();
  }

  protected read(term: Reading): string[] {
    if (this.lines.length > MOST_LINES) throw new NotPlain();
    switch (term.kind) {
      case "builtin":
        return this.emitBuiltin(term);
      case "neighbour":
        return this.define([alphaOf(this.emit(term.of)[0], term.label)]);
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
    // The first two stop early, before it is known that the cell is plain. The others may stop the run.
    if (!around || without || this.dimension !== 2 || ["any", "all", "argmin", "argmax"].includes(term.aggregate))
      throw new NotPlain();
    const [dart] = this.emit(around);
    if (orbitOfTerm(around) === VERTEX && (orbit === EDGE || orbit === FACE))
      return this.fold(term, () => this.aboutVertex(dart, orbit === FACE));
    if (orbitOfTerm(around) === EDGE && orbit === FACE) return this.fold(term, () => this.besideEdge(dart));
    throw new NotPlain();
  }

  private boundary(dart: string, orbit: Orbit): string[] {
    if (orbit === cellOrbit(this.dimension - 1)) return this.define([`+(${stepCode(dart, this.dimension)} === 0)`]);
    if (orbit !== VERTEX || this.dimension !== 2) throw new NotPlain();
    this.ringAt(dart);
    return ["0"];
  }

  private center(dart: string, orbit: Orbit): string[] {
    if (orbit !== EDGE && orbit !== FACE && orbit !== POLYGON) throw new NotPlain();
    const coordinates = (row: string): string[] => XYZ.map((c) => `values0[${row} + ${c} | 0]`);
    if (orbit === EDGE) {
      const [a, b] = this.rowsAt(dart, alphaOf(dart, 0)).map(coordinates);
      return this.define(XYZ.map((c) => `(${a[c]} + ${b[c]}) / 2`));
    }
    if (this.hasCentres) return this.define(coordinates(this.rowsAt(`start + Math.imul(stride, ${dart}) | 0`)[0]));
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
    const [next, turned] = this.define([alphaOf(dart, 0), alphaOf(dart, 1)]);
    const [onwards, last] = this.define([alphaOf(next, 1), alphaOf(turned, 0)]);
    const [far] = this.define([alphaOf(onwards, 0)]);
    const [beyond] = this.define([alphaOf(far, 1)]);
    const [isQuad] = this.define([`${beyond} === ${last} ? 0 : 1`]);
    const rows = this.rowsAt(dart, next, last, far);
    const [a, b, c, d] = rows;
    this.giveUpIf(`${a} === ${b} || ${a} === ${c} || ${b} === ${c} || ${d} === ${a} || ${d} === ${b}`);
    const [gap, side] = this.define([`${alphaOf(beyond, 0)} ^ ${alphaOf(last, 1)}`, `${d} ^ ${c}`]);
    this.giveUpIf(`((${gap} !== 0 ? 1 : 0) | (${side} === 0 ? 1 : 0)) & ${isQuad}`);
    return { rows, isQuad };
  }

  /** Lists a dart of each edge at an inner vertex in `about`. Gives where they start, and the name of their end. */
  private ringAt(dart: string): [number, string] {
    const isOwn = dart === DART;
    const ring = isOwn ? 0 : this.rings++;
    const [first, end] = [MOST_EDGES * ring, `end${ring}`];
    if (isOwn && this.prologue.length > 0) return [first, end];
    (isOwn ? this.prologue : this.lines).push(
      `let ${end} = ${first};`,
      `for (let at = ${dart};;) {`,
      `const turn = ${stepCode("at", 1)}, across = ${stepCode("(at + turn)", 2)};`,
      `if (turn === 0 || across === 0 || ${end} === ${first + MOST_EDGES}) break cell;`,
      `about[${end}++] = at;`,
      `if ((at = at + turn + across | 0) === ${dart}) break; }`,
    );
    return [first, end];
  }

  /** Opens a loop over the edges or the faces at an inner vertex. */
  private aboutVertex(dart: string, wantsFaces: boolean): string {
    const [first, end] = this.ringAt(dart);
    const [index] = this.fresh(1);
    this.lines.push(`for (let ${index} = ${first}; ${index} < ${end}; ${index}++) {`);
    const [at] = this.define([`about[${index}]`]);
    if (wantsFaces) this.requirePlain(at);
    else if (!this.hasCentres) this.giveUpIf(`slots0[${alphaOf(at, 0)}] === slots0[${at}]`);
    return at;
  }

  private requirePlain(face: string): void {
    if (!this.hasCentres) this.polygons.set(face, this.polygonAt(face));
  }

  /** Opens a loop over the two faces at an inner edge. */
  private besideEdge(dart: string): string {
    const [across] = this.define([stepCode(dart, 2)]);
    this.giveUpIf(`${across} === 0 || ${across} === ${stepCode(dart, 1)}`);
    const [side] = this.fresh(1);
    this.lines.push(`for (let ${side} = 0; ${side} < 2; ${side}++) {`);
    const [at] = this.define([`${dart} + Math.imul(${side}, ${across}) | 0`]);
    this.requirePlain(at);
    return at;
  }
}

/** Code for a term at each dart that a variable takes, on maps of one dimension. If it `hasCentres`, it reads those of faces from there. */
export function plainCode(
  term: Term,
  variable: Variable,
  dimension: number,
  hasCentres = false,
): PlainCode | undefined {
  const emitter = new PlainEmitter(dimension, hasCentres);
  emitter.bind(variable, [DART]);
  let numbers;
  try {
    numbers = emitter.emit(term);
  } catch (error) {
    if (error instanceof NotPlain) return undefined;
    throw error;
  }
  const test = term.type === "int" ? "Number.isInteger" : "Number.isFinite";
  emitter.giveUpIf(numbers.map((number) => `!${test}(${number})`).join(" || "));
  const { attributes, prologue, lines, rings } = emitter;
  const lasting = ["links", ...attributes.flatMap((_, k) => [`slots${k}`, `values${k}`])];
  const source = [
    `return ([${lasting.map((name) => `_${name}`)}]) => {`,
    `const _about = new Int32Array(new ArrayBuffer(${4 * MOST_EDGES * rings}));`,
    `return (from, to, darts, start, stride, target, variables) => {`,
    `const ${[...lasting, "about"].map((name) => `${name} = _${name}`)};`,
    "let isDone = true;",
    "for (let k = from; k < to; k++) {",
    `const ${DART} = darts[k], row = ${numbers.length} * k | 0;`,
    "target[row] = NaN;",
    "cell: {",
    ...prologue,
    ...lines,
    ...numbers.map((number, c) => `target[row + ${c} | 0] = ${number};`),
    "continue; }",
    "isDone = false; }",
    "return isDone; } }",
  ].join("\n");
  return { source, attributes };
}

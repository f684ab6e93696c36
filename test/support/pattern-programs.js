// Random pattern programs, each with a proof that only calls it. The set `last` is left for a proof to fill, and has a
// pattern for exactly the cells that the proof foresees. So a run that meets any other cell contradicts the proof.
import fc from "fast-check";
import { Dice } from "../../src/language/proofs/witness/specimens.js";

const SQUARE = "corner a(0,0) b(4,0) c(4,4) d(0,4)";
const TRIANGLE = "corner a(0,0) b(6,0) c(0,6)";

const DECLARATIONS = `
import "edits"
import "refine"
import "triangulate"
attribute given: bool on vertex merge any
attribute weight: real on vertex merge mean
attribute zone: int on volume merge max
temporary attribute onVertex: bool on vertex merge any
temporary attribute onEdge: bool on edge merge any
temporary attribute onFace: bool on face merge any split reset
temporary attribute onVolume: bool on volume merge any
temporary attribute onSide: bool on <0,1> merge any
temporary attribute steps: int on face merge max
function noise(p: vec): real = sin(91 * p.x + 57 * p.y + 33 * p.z)
function isHigh(v: vertex, level: real): bool = noise(v.position) > level
rule diagonal {
  match { hook a<3> -1- a2<3> -0- b2<3> -1- b<3> -0- c2<3> -1- c<3> }
  replace { a<3> -1- p<3> -0- q<3> -1- c<3>; a2<3> -1- r<3> -0- s<3> -1- c2<3>; p -2- r; q -2- s; a2 -0- b2<3> -1- b<3> -0- c2 }
}
rule markEnd { match { hook a<2,3> -0- b<2,3> } where not b.onVertex replace { a<2,3> -0- b<2,3>; a.onVertex = true } }
rule markFace { match { hook a<0,1,3> } where count(edges(a<0,1>)) < 5 replace { a<0,1,3>; a.onFace = a.onVertex } }
rule cutMarked {
  match { hook a<2,3> -0- b<2,3> } where a.onVertex or a.onEdge
  replace { a<2,3> -0- c<2,3> -1- d<2,3> -0- b<2,3>; c.position = (a.position + b.position) / 2; a.onEdge = false }
}
rule cutIfKept {
  match { hook a<2,3> -0- b<2,3> }
  replace { a<2,3> -0- c<2,3> -1- d<2,3> -0- b<2,3>; c.position = (a.position + b.position) / 2; c.onVertex = true }
  keep if noise(c.position) > before(noise(a.position))
}
function comesFirst(v: vertex, w: vertex): bool =
  if round(v.weight) == round(w.weight) then number(v) < number(w) else round(v.weight) < round(w.weight)
face patterns byNumber {
  pattern p { ${SQUARE}; face a b c; face a c d; prefer least min(number(a), number(c)) }
  pattern q { ${TRIANGLE}; point ab(3,0) ac(0,3); face a ab ac; face ab c ac; face ab b c; where comesFirst(ab, ac) }
  pattern r { ${TRIANGLE}; point m(2,2); face a b m; face b c m; face c a m; set onEdge = true on a-b
    where comesFirst(a, b) and number(c) > number(a) }
}
oriented face patterns pinwheels {
  pattern three {
    ${TRIANGLE}; point p(2,1) q(3,2) r(1,3) s(1,0.6) t(4.4,1) u(0.6,4.4)
    face a b p s; face b t q p; face b c q t; face c u r q; face c a r u; face a s p r; face p q r
  }
  pattern hook { ${TRIANGLE}; point ab(3,0) m(2,2); face a ab m; face ab b c m; face a m c }
}
face patterns halves {
  pattern p { ${SQUARE}; face a b c; face a c d; set onVertex = true on a; set onEdge = true on a-c; prefer least newLength }
}
face patterns markedHalves {
  pattern p { ${SQUARE}; face a b c with onFace = true; face a c d; where a.onVertex; prefer most if b.given then 1 else 0 }
}
face patterns cones(least: real = 0) {
  pattern big { ${TRIANGLE}; point m(2,2); face a b m; face b c m; face c a m; set onEdge = true on a-b; where area(target) > least }
  pattern square { ${SQUARE}; point m(2,2); face a b m; face b c m; face c d m; face d a m with steps = 1; where not target.onFace }
}
face patterns keyed by onVertex {
  pattern one { ${TRIANGLE}; point m(2,2); match onVertex = true on a; face a b m; face b c m; face c a m; set onVertex = true on m }
}
volume patterns cores {
  pattern p {
    corner a(0,0,0) b(4,0,0) c(0,4,0) d(0,0,4); point m(1,1,1)
    tetrahedron a b c m with onVolume = true; tetrahedron a b m d; tetrahedron a m c d; tetrahedron m b c d
    set onEdge = true on a-b
  }
}
`;

const AT_DARTS = [
  "d.onFace",
  "d@0.given",
  "free(d, 2)",
  "free(d, 3)",
  "area(d<0,1,3>) > 0.5",
  "not corner(d@0)",
  "number(d) < number(d@0)",
  "comesFirst(d, d@0)",
  "number(d<0,2,3>) > number(d@1<0,2,3>)",
];

/** A program's text, from one stream of dice. */
class Writer {
  constructor(dice, isSolid) {
    Object.assign(this, { dice, isSolid, said: [] });
    this.top = isSolid ? "volumes" : "faces";
  }

  any(...options) {
    return this.dice.pick(options.filter(Boolean))();
  }

  /** A condition on the cell `x`. One that was used before often comes again, which a proof must answer alike. */
  condition(cells, x, depth = 1) {
    const earlier = this.said.filter((own) => own.cells === cells && own.x === x);
    const text =
      earlier.length > 0 && this.dice.roll() < 0.4
        ? `${this.dice.pick(["", "not "])}(${this.dice.pick(earlier).text})`
        : this.fresh(cells, x, depth);
    this.said.push({ cells, x, text });
    return text;
  }

  fresh(cells, x, depth) {
    const { dice, top } = this;
    const others = ["vertices", "edges", "faces", ...(this.isSolid ? ["volumes"] : [])];
    const [around, inner] = [dice.pick(others), `${x}${x}`];
    const mark = { vertices: "onVertex", edges: "onEdge", faces: "onFace", volumes: "onVolume" }[cells];
    const relation = dice.pick(["<", "<=", ">", ">=", "==", "!="]);
    const own = {
      vertices: [
        `${x}.given`,
        `isHigh(${x}, level)`,
        `${x}.weight ${relation} 0`,
        `${x}.position.x ${relation} 1`,
        `all(comesFirst(${x}, n) for n in neighbours(${x}))`,
        `argmin(n.weight for n in neighbours(${x})).given`,
        `trace(outer(${x}.position, ${x}.position) - identity) ${relation} 1`,
      ],
      edges: [
        `length(${x}) > 1`,
        `isHigh(start(${x}), level) != isHigh(end(${x}), level)`,
        `start(${x}).onVertex`,
        `if comesFirst(start(${x}), end(${x})) then start(${x}).given else end(${x}).onVertex`,
        `any(number(${x}) == min(number(n) for n in edges(f)) for f in faces(${x}))`,
        `start(${x}).given and not end(${x}).given`,
        `count(${top}(${x})) < 2`,
        `any(corner(d) and corner(d@0) for d in darts(${x}))`,
      ],
      faces: [
        `area(${x}) > 0.5`,
        `${x}.steps ${relation} 1`,
        `argmax(length(n) for n in edges(${x})).onEdge`,
        `any(n.given and number(n) == max(number(m) for m in vertices(${x})) for n in vertices(${x}))`,
        `count(corners(${x})) == count(vertices(${x}))`,
        `any(d.onSide or d@2.onFace for d in darts(${x}))`,
      ],
      volumes: [`volume(${x}) > 0.2`, `${x}.zone ${relation} 0`, `standard(${x})`],
    }[cells];
    return this.any(
      () => `${x}.${mark}`,
      () => dice.pick(own),
      () => dice.pick(own),
      () => `boundary(${x})`,
      () => dice.pick([`${x} in group("wall")`, `noise(center(${x})) > 0`]),
      () => `count(${around}(${x})) ${relation} ${dice.pick([1, 2, 3, 4, 6])}`,
      depth > 0 &&
        (() =>
          `${dice.pick(["any", "all"])}(${this.condition(around, inner, depth - 1)} for ${inner} in ${around}(${x}))`),
      depth > 0 && (() => `count(${this.condition(around, inner, 0)} for ${inner} in ${around}(${x})) ${relation} 2`),
      depth > 0 &&
        (() => `(${this.condition(cells, x, 0)}) ${dice.pick(["and", "or", "=="])} (${this.condition(cells, x, 0)})`),
    );
  }

  selection(cells, share = 0.8) {
    return `${cells} x${this.dice.roll() < share ? ` where ${this.condition(cells, "x")}` : ""}`;
  }

  global() {
    const cells = this.dice.pick(["vertices", "edges", "faces"]);
    return this.any(
      () => this.dice.pick(["flag", "not flag", "changed > 0", "level > 0", `count(${this.top}) > 3`]),
      () => `${this.dice.pick(["any", "all"])}(${this.condition(cells, "x", 0)} for x in ${cells})`,
    );
  }

  marking() {
    const [cells, mark] = this.dice.pick([
      ["vertices", "onVertex"],
      ["edges", "onEdge"],
      ["faces", "onFace"],
      ...(this.isSolid ? [["volumes", "onVolume"]] : []),
    ]);
    return this.any(
      () => `set x.${mark} = ${this.condition(cells, "x")} for ${this.selection(cells, 0.3)}`,
      () => `set x.${mark} = ${this.condition(cells, "x")} for ${this.selection(cells, 0.3)}`,
      () => `grow ${mark} on ${this.selection(cells, 1)}`,
      () => `set d.${this.dice.pick([mark, "onSide"])} = true for darts d where ${this.dice.pick(AT_DARTS)}`,
      () => `set x.steps = x.steps + 1 for ${this.selection("faces")}`,
      () => `group ${this.selection(cells)} as "wall"`,
      () => `set x.position = x.position - (2 * x.position.x, 0, 0) for vertices x`,
    );
  }

  statement(depth) {
    const { dice } = this;
    const rule = dice.pick([
      ["diagonal", "faces", "faces x where count(edges(x)) == 4"],
      ["fan", "faces", this.selection("vertices")],
      ["insertVertex", "edges", this.selection("faces")],
      ["markEnd", "edges", this.selection("vertices")],
      ["markFace", "faces", this.selection(this.top)],
      ["cutMarked", "edges", "darts"],
      ["cutIfKept", "edges", this.selection("faces")],
      ["removeEdge", "edges", this.selection("edges")],
    ]);
    return this.any(
      () => this.marking(),
      () => this.marking(),
      () => `split ${this.selection("edges")} into ${dice.pick(["2", "2", "2", "if x.onEdge then 3 else 2"])}`,
      () => `split ${this.selection("edges")} into 2`,
      () =>
        `replace ${this.selection("faces", 0.5)} with ${dice.pick(["pinwheels", "pinwheels", "halves", "markedHalves", "cones(level)", "keyed", "byNumber", "byNumber"])}`,
      () => `split edges into 2\nreplace ${this.selection("faces")} with quarters`,
      () => `replace ${this.selection("faces", 0.5)} with sides else fail`,
      () => dice.pick(["replace faces with pinwheels", "apply diagonal at faces x where count(edges(x)) == 4"]),
      () => `apply ${rule[0]} at ${dice.roll() < 0.6 ? rule[2] : this.selection(rule[1])}`,
      this.isSolid && (() => `replace ${this.selection("volumes")} with ${dice.pick(["cores", "eighths"])}`),
      depth > 0 &&
        (() =>
          this.any(
            () => `if ${this.global()} {\n${this.statement(0)}\n} else {\n${this.statement(0)}\n}`,
            () => `repeat ${dice.pick(["2", "rounds"])} {\n${this.statement(0)}\n}`,
            () => `${this.marking()}\nrepeat while changed > 0 {\ngrow onEdge on ${this.selection("edges", 1)}\n}`,
            () => `remove ${this.selection(this.top, 1)}`,
            () => `assume ${this.global()}`,
            () => `try {\n${this.statement(0)}\n} keep if ${this.global()}`,
            () => `split edges into 2\ntry { note "tried" } keep if flag\nif changed == 0 {\n${this.statement(0)}\n}`,
            () => `repeat 2 as round {\nif round == 1 {\n${this.statement(0)}\n}\n}`,
            () => `${this.statement(0)}\nrequire triangles, quads, tetrahedra, ${dice.pick(["polygons", "hexahedra"])}`,
            () => `classify by angle 30\nclassify surfaces off\n${this.statement(0)}`,
          )),
    );
  }
}

const GIVEN = [
  "triangle",
  "triangle",
  "quad",
  "quad",
  "tetrahedron",
  "tetrahedron",
  "tetrahedron",
  "pyramid",
  "prism",
  "hexahedron",
];

/** `text(patterns)` is the rule file, with those patterns in `last`. */
export function programOf(seed) {
  const dice = new Dice(seed);
  dice.roll();
  const given = dice.pick(GIVEN);
  const writer = new Writer(dice, !["triangle", "quad"].includes(given));
  const length = dice.pick(writer.isSolid ? [1, 1, 2, 3] : [1, 2, 3, 4, 5]);
  const statements = Array.from({ length }, () => writer.statement(1));
  const cells = dice.roll() < 0.7 ? writer.top : "faces";
  const keys = dice.pick(["", "", "by onVertex", "by onEdge", "by onFace", "by onVertex, onEdge"]);
  const head = `${dice.roll() < 0.2 ? "oriented " : ""}${cells.slice(0, -1)} patterns last ${keys}`;
  const body = [...statements, `replace ${writer.selection(cells, 0.3)} with last else fail`].join("\n");
  const text = (patterns = "") => `${DECLARATIONS}
face patterns sides {}
${head} {\n${patterns}\n}
program main(level: real = 0, flag: bool = false, rounds: int = 1) {\n${body}\n}
verify all { given ${given}; main }`;
  return { seed, given, body, text, toString: () => `seed ${seed}, given ${given}, ${head}:\n${body}` };
}

// Neighbouring seeds would give the same first rolls.
export const programs = fc.noBias(fc.integer({ min: 1, max: 2 ** 31 - 2 })).map(programOf);

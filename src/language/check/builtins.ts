// The operators and built-in functions: their types, and the JavaScript for each. Generated code sees the run as `r`.
import { DART, EDGE, NOT_FACE_CORNER, NOT_VOLUME_CORNER, VERTEX } from "../../gmap/gmap.js";
import { alphaCode, orbitCode, type Traits, type Type } from "../model.js";
import { crossCode, dotCode, IDENTITY, lengthCode, MATRIX_BUILTINS, MATRIX_PRODUCTS, XYZ } from "./algebra.js";
import { MESHING_BUILTINS } from "./meshing-builtins.js";
import { type Overload, overload } from "./overloads.js";

/** For ints and for reals; and for some `wider` types, number by number. */
function numeric(count: number, code: (...numbers: string[]) => string, ...wider: Type[]): Overload[] {
  const types: Type[] = ["int", "real", ...wider];
  return types.map((type) =>
    overload(Array(count).fill(type), type, (operands) =>
      operands[0].map((_, c) => code(...operands.map((numbers) => numbers[c]))),
    ),
  );
}

function math(name: string, count = 1, result: Type = "real"): [string, Overload[]] {
  return [name, [overload(Array(count).fill("real"), result, (operands) => `Math.${name}(${operands.join()})`)]];
}

function comparison(operator: string): [string, Overload[]] {
  return [operator, [overload(["real", "real"], "bool", ([a, b]) => `+(${a} ${operator} ${b})`)]];
}

function equality(operator: string, wrap: string): [string, Overload[]] {
  const values = (["real", "bool", "string", "vec", "mat"] as const).map((type) =>
    overload(
      [type, type],
      "bool",
      ([a, b]) => `${wrap}(${a.map((number, c) => `${number} === ${b[c]}`).join(" && ")})`,
    ),
  );
  const slotOf = (dart: string[]): string => `r.map.layers[0].slotOf[${dart}]`;
  const cells = overload(["cell", "cell"], "bool", ([a, b], [type]) =>
    orbitCode(type) === `${VERTEX}`
      ? `${wrap}(${slotOf(a)} === ${slotOf(b)})`
      : `${wrap}(r.measurer.contains(${a}, ${orbitCode(type)}, ${b}))`,
  );
  return [operator, [...values, cells]];
}

/** The method returns an array, also for one number. */
function measure(method: string, result: Type, traits: Traits): Overload {
  const part = result === "real" ? "[0]" : "";
  return overload(
    ["cell"],
    result,
    ([cell], [type]) => `r.measurer.${method}(${cell}, ${orbitCode(type)})${part}`,
    traits,
  );
}

/** The checks on a rule scheme rely on it where the rule's condition has it. */
export const COMMUTE = overload(
  ["cell", "int", "int"],
  "bool",
  ([cell, i, j], [type]) => `+r.measurer.commutes(${cell}, ${orbitCode(type)}, ${i}, ${j})`,
);

/** Earlier overloads are preferred. */
export const BUILTINS: ReadonlyMap<string, Overload[]> = new Map([
  ["+", numeric(2, (a, b) => `${a} + ${b}`, "vec", "mat")],
  ["-", [...numeric(2, (a, b) => `${a} - ${b}`, "vec", "mat"), ...numeric(1, (a) => `0 - ${a}`, "vec", "mat")]],
  [
    "*",
    [
      ...numeric(2, (a, b) => `${a} * ${b}`),
      ...(["vec", "mat"] as const).flatMap((type) => [
        overload(["real", type], type, ([a, b]) => b.map((number) => `${a} * ${number}`)),
        overload([type, "real"], type, ([a, b]) => a.map((number) => `${number} * ${b}`)),
      ]),
      ...MATRIX_PRODUCTS,
    ],
  ],
  [
    "/",
    (["real", "vec", "mat"] as const).map((type) =>
      overload([type, "real"], type, ([a, b]) => a.map((number) => `${number} / ${b}`)),
    ),
  ],
  ["%", numeric(2, (a, b) => `${a} - ${b} * Math.floor(${a} / ${b})`)],
  ["^", [overload(["real", "real"], "real", ([a, b]) => `${a} ** ${b}`)]],
  ["not", [overload(["bool"], "bool", ([a]) => `+!${a}`)]],
  ...["<", "<=", ">", ">="].map(comparison),
  equality("==", "+"),
  equality("!=", "+!"),

  ["abs", numeric(1, (a) => `Math.abs(${a})`, "vec")],
  ["min", numeric(2, (a, b) => `Math.min(${a}, ${b})`, "vec")],
  ["max", numeric(2, (a, b) => `Math.max(${a}, ${b})`, "vec")],
  ["clamp", numeric(3, (a, low, high) => `Math.min(Math.max(${a}, ${low}), ${high})`, "vec")],
  ...["sqrt", "exp", "log", "sin", "cos", "tan", "asin", "acos", "atan"].map((name) => math(name)),
  ...["floor", "ceil", "round", "sign"].map((name) => math(name, 1, "int")),
  math("atan2", 2),
  math("pow", 2),

  [
    "vec",
    [3, 2].map((count) =>
      overload(Array(count).fill("real"), "vec", (operands) => XYZ.map((c) => operands[c]?.[0] ?? "0")),
    ),
  ],
  ["dot", [overload(["vec", "vec"], "real", ([a, b]) => dotCode(a, b))]],
  ["cross", [overload(["vec", "vec"], "vec", ([a, b]) => crossCode(a, b))]],
  [
    "distance",
    [
      overload(["vec", "vec"], "real", ([a, b]) => lengthCode(XYZ.map((c) => `(${a[c]} - ${b[c]})`))),
      overload(["vec", "shape"], "real", ([point, shape]) => `r.shapes.distance([${point}], ${shape})`),
    ],
  ],
  [
    "angle",
    [overload(["vec", "vec"], "real", ([a, b]) => `Math.atan2(${lengthCode(crossCode(a, b))}, ${dotCode(a, b)})`)],
  ],
  ["unit", [overload(["vec"], "vec", ([a]) => a.map((number) => `${number} / (${lengthCode(a)} || 1)`))]],

  ["center", [measure("center", "vec", { byVertices: true, plain: "center" })]],
  ["length", [overload(["vec"], "real", ([a]) => lengthCode(a)), measure("findLength", "real", { byVertices: true })]],
  ["area", [measure("findArea", "real", { oriented: true, byVertices: true })]],
  ["volume", [measure("findVolume", "real", { oriented: true })]],
  ["normal", [measure("normal", "vec", { oriented: true })]],
  [
    "boundary",
    [
      overload(["cell"], "bool", ([cell], [type]) => `+r.measurer.onBoundary(${cell}, ${orbitCode(type)})`, {
        plain: "boundary",
      }),
    ],
  ],
  ["start", [overload([{ orbit: EDGE }], { orbit: VERTEX }, ([edge]) => edge)]],
  ["end", [overload([{ orbit: EDGE }], { orbit: VERTEX }, ([[edge]]) => alphaCode(0, edge))]],
  [
    "free",
    [
      overload(
        [{ orbit: DART }, "int"],
        "bool",
        ([dart, label]) => `+(${label} >>> 2 !== 0 || r.map.alpha(${label}, ${dart}) === ${dart})`,
      ),
    ],
  ],
  ["commute", [COMMUTE]],
  [
    "corner",
    [
      overload(
        [{ orbit: DART }],
        "bool",
        ([dart]) => `+!(r.map.flags[${dart}] & (r.map.dimension === 3 ? ${NOT_VOLUME_CORNER} : ${NOT_FACE_CORNER}))`,
      ),
    ],
  ],

  ["solid", [overload(["shape"], "shape", ([shape]) => `r.shapes.solid(${shape})`, { makesShape: true })]],
  ["inside", [overload(["vec", "shape"], "bool", ([point, shape]) => `+r.shapes.all[${shape}].inside([${point}])`)]],
  ["nearest", [overload(["vec", "shape"], "vec", ([point, shape]) => `r.shapes.all[${shape}].nearest([${point}])`)]],
  [
    "intersects",
    [
      overload(
        ["cell", "shape"],
        "bool",
        ([cell, shape], [type]) => `+r.shapes.all[${shape}].intersects(r.measurer.points(${cell}, ${orbitCode(type)}))`,
        { byVertices: true },
      ),
    ],
  ],
  [
    "crossing",
    [
      overload(
        [{ orbit: EDGE }, "shape"],
        "vec",
        ([edge, shape]) => `r.shapes.crossing(r.map.point(${edge}), r.map.point(r.map.alpha(0, ${edge})), ${shape})`,
      ),
      overload(
        ["vec", "vec", "shape"],
        "vec",
        ([from, to, shape]) => `r.shapes.crossing([${from}], [${to}], ${shape})`,
      ),
    ],
  ],
  ...MATRIX_BUILTINS,
  ...MESHING_BUILTINS,
]);

/** Names that need no call. */
export const VALUES: ReadonlyMap<string, Overload> = new Map([
  ["pi", overload([], "real", () => "Math.PI")],
  ["identity", IDENTITY],
  ["dimension", overload([], "int", () => "r.map.dimension")],
  ["classified", overload([], "bool", () => "+!!r.map.model")],
  ["thin", overload([], "bool", () => "+r.queries.isThin()")],
  ["blockCount", overload([], "int", () => "r.queries.baseComplex().blocks", { isGlobal: true })],
  ["changed", overload([], "int", () => "r.changed")],
  ["undone", overload([], "int", () => "r.undone")],
  ["model", overload([], "shape", () => "r.shapes.modelOf(r.map)", { makesShape: true, readsModel: true })],
  ["surface", overload([], "shape", () => "r.shapes.surfaceOf(r.map)", { makesShape: true })],
]);

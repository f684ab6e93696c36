// What the usual Java classes for points and colours do. Each modeler brings its own, so these go by their common names.
import { atom, bracketed, call, infix, type Translation, Untranslatable, valueTypeOf } from "./translation.js";

type Method = (...args: Translation[]) => Translation;

/** A letter for each argument: v for a vec, n for a number, m for a collection. The first form that fits is taken. */
function forms(table: Record<string, Method>): Method {
  const letters: Record<string, string> = { vec: "v", int: "n", real: "n", mean: "m" };
  return (...args) => {
    const method = table[args.map(({ type }) => letters[type] ?? "?").join("")];
    if (!method) throw new Untranslatable();
    return method(...args);
  };
}

function named(rows: [string, Method][]): ReadonlyMap<string, Method> {
  return new Map(rows.flatMap(([names, method]) => names.split(" ").map((name): [string, Method] => [name, method])));
}

const vec: Method = (...numbers) => call("vec", "", ...numbers);
const same: Method = (found) => ({ ...found, type: "vec" });
const middle = forms({ m: same, vv: (a, b) => infix(infix(a, "+", b), "/", atom("int", "2")) });
const distance = forms({ vv: (a, b) => call("real", "distance", a, b) });
const scaled = forms({ vn: (a, b) => infix(a, "*", b) });
const sum = (sign: string): Method =>
  forms({ vv: (a, b) => infix(a, sign, b), vnnn: (a, ...b) => infix(a, sign, vec(...b)) });
const coordinate = (name: string): Method => forms({ v: (a) => atom("real", `${bracketed(a)}.${name}`) });

export function construct(type: string, args: Translation[]): Translation {
  if (valueTypeOf(type) !== "vec") throw new Untranslatable();
  // Java's own colours take ints up to 255.
  const isBytes = /(^|\.)Color$/.test(type) && args.length === 3 && args.every((arg) => arg.type === "int");
  if (isBytes) return infix(vec(...args), "/", atom("int", "255"));
  return forms({ "": () => atom("vec", "(0, 0, 0)"), v: same, nn: vec, nnn: vec })(...args);
}

/** Static methods. */
export const CLASS_FUNCTIONS = named([
  ["middle mid barycenter", middle],
  ["dist distance", distance],
  ["segmentABByWeight", forms({ vvn: (a, b, share) => infix(a, "+", infix(infix(b, "-", a), "*", share)) })],
  ...["sqrt", "exp", "log", "sin", "cos", "tan", "asin", "acos", "atan", "atan2", "pow"].map(
    (name): [string, Method] => {
      const method: Method = (...args) => call("real", name, ...args);
      return [`Math.${name}`, forms({ n: method, nn: method })];
    },
  ),
  ...["abs", "min", "max"].map((name): [string, Method] => {
    const method: Method = (...args) => call(args.some(({ type }) => type === "real") ? "real" : "int", name, ...args);
    return [`Math.${name}`, forms({ n: method, nn: method })];
  }),
]);

/** Those whose value is used. The object comes first. */
export const INSTANCE_METHODS = named([
  ["x getX", coordinate("x")],
  ["y getY", coordinate("y")],
  ["z getZ", coordinate("z")],
  ["addn addConst plus", sum("+")],
  ["subn subConst minus", sum("-")],
  ["mul scaleConst times", scaled],
  ["dist distance", distance],
  ["dot", forms({ vv: (a, b) => call("real", "dot", a, b) })],
  ["cross", forms({ vv: (a, b) => call("vec", "cross", a, b) })],
  ["norm length", forms({ v: (a) => call("real", "length", a) })],
  ["equals", forms({ vv: (a, b) => infix(a, "==", b), nn: (a, b) => infix(a, "==", b) })],
]);

/** Those that are called as statements, and change their object. Each gives its new value. */
export const MUTATORS = named([
  ["barycenter", forms({ vm: (_, points) => same(points) })],
  ["add", sum("+")],
  ["sub", sum("-")],
  ["scale", scaled],
  ["normalize", forms({ v: (a) => call("vec", "unit", a) })],
]);

export const COLOURS: ReadonlyMap<string, string> = new Map(
  ["black", "blue", "green", "cyan", "red", "magenta", "yellow", "white"].map((name, bits) => [
    name,
    `(${bits >> 2}, ${(bits >> 1) & 1}, ${bits & 1})`,
  ]),
);

// Checks the built-in programs that mesh or cut a whole model.
import { EDGE } from "../../gmap/gmap.js";
import type { Field, Step, Type } from "../model.js";
import type { Mesher, Of, Statement } from "../syntax.js";
import { checkAs } from "./expressions.js";
import type { Scope } from "./scope.js";
import { checkOptions } from "./sheets.js";

interface Signature {
  options: Record<string, Type>;
  /** The options that may vary, as in `1 + p.x for p`, and what they vary with. */
  fields?: Record<string, Type>;
  needed?: string;
}

const SEARCH = { binary: "bool", effort: "int" } as const;

const SIZES: Signature["fields"] = { size: "vec", edgeSize: { orbit: EDGE } };

const MESHERS: Record<Mesher, Signature> = {
  pave: {
    options: { size: "real", edgeSize: "real", angle: "real", growth: "real" },
    fields: SIZES,
    needed: "size",
  },
  cut: {
    options: { through: "vec", normal: "vec", axis: "vec", radius: "real", whole: "bool", angle: "real", tube: "real" },
    needed: "through",
  },
  decompose: { options: { ...SEARCH, blocking: "bool" } },
  hexmesh: {
    options: { size: "real", method: "string", ...SEARCH, edgeSize: "real", angle: "real", allowMisses: "bool" },
    fields: SIZES,
    needed: "size",
  },
  plaster: { options: { layers: "int", thickness: "real", core: "bool" } },
};

export function isMesher(name: string): name is Mesher {
  return Object.hasOwn(MESHERS, name);
}

/** An argument without a name is for the option in its place. */
export function checkMesherCall(
  mesher: Mesher,
  { name, args, span }: Of<Statement, "call">,
  scope: Scope,
): Step | undefined {
  const names = Object.keys(MESHERS[mesher].options);
  const options = args.map((given, k) => ({
    attribute: given.name ?? { ...name, text: names[Math.min(k, names.length - 1)] },
    value: given.value,
  }));
  return checkMesher({ kind: "mesher", mesher, options, span }, scope);
}

export function checkMesher(
  { mesher, options: settings, span }: Of<Statement, "mesher">,
  scope: Scope,
): Step | undefined {
  const signature = MESHERS[mesher];
  const fields = {} as Partial<Record<string, Field>>;
  const varying = new Map(Object.entries(signature.fields ?? {}));
  for (const { attribute, value } of settings.filter(({ attribute }) => varying.has(attribute.text))) {
    const { text: name } = attribute;
    const inner = scope.child();
    if (fields[name]) scope.report(attribute.span, "repeatedArgument", { name });
    const variable = inner.declare(value.kind === "field" ? value.name : null, varying.get(name)!);
    fields[name] = { variable, body: checkAs("real", value.kind === "field" ? value.body : value, inner) };
  }
  const plain = settings.filter(({ attribute }) => !varying.has(attribute.text));
  const options = checkOptions(plain, new Map(Object.entries(signature.options)), scope);
  const { needed } = signature;
  if (needed && !options[needed] && !fields[needed])
    return scope.report(span, "needsOption", { statement: mesher, name: needed });
  if (mesher === "cut" && (options.normal ? options.axis || options.radius : !options.radius))
    return scope.report(span, "needsOption", { statement: mesher, name: "either normal, for a plane, or radius" });
  if (mesher === "cut" && (options.angle || options.tube) && (!options.axis || (options.angle && options.tube)))
    return scope.report(span, "needsOption", {
      statement: mesher,
      name: "axis, with either angle, for a cone, or tube, for a torus",
    });
  return { kind: "mesher", span, mesher, fields, options };
}

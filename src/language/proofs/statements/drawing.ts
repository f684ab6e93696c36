// Where a rule scheme's vertices go in the drawing of a case. No verdict depends on it, but printed and synthesised patterns do.
import { DipusError } from "../../../base/errors.js";
import { obtain } from "../../../base/lookup.js";
import { mean } from "../../../geometry/vector.js";
import { POSITION } from "../../../gmap/gmap.js";
import { orbitOf } from "../../../gmap/orbits.js";
import type { Match } from "../../../rewrite/schemes/match.js";
import type { RuleModel, Variable } from "../../model.js";
import { Compiler } from "../../run/compiler.js";
import type { Compiled } from "../../run/portable.js";
import { Runtime } from "../../run/runtime.js";
import type { Value } from "../knowledge/values.js";
import { sourcesOf } from "../sources.js";
import { type Assignment, classOf, spannedBy } from "./locality.js";

/** A rule's assignment of a position, and the values of the rule's parameters. */
interface Placing {
  rule: RuleModel;
  assignment: Assignment;
  valueOf: (variable: Variable) => Value;
  /** How many numbers the file's variables take. */
  slots: number;
}

const COMPILED = new WeakMap<Assignment, { runtime: Runtime; evaluate: Compiled }>();

/** The position that a run would give on the reference cell, if it needs nothing that is unknown. */
function positionInRun({ rule, assignment, valueOf, slots }: Placing, match: Match, x: number): number[] | undefined {
  const { runtime, evaluate } = obtain(COMPILED, assignment, () => {
    const runtime = new Runtime(slots);
    return { runtime, evaluate: new Compiler(runtime).compile(assignment.value) };
  });
  if (runtime.used.some((attribute) => attribute !== POSITION)) return undefined;
  for (const source of sourcesOf(assignment.value, match.map.dimension)) {
    if (typeof source === "string") continue;
    const node = rule.nodes.find(({ variable }) => variable === source)?.node;
    const value = valueOf(source);
    if (node === undefined && value.kind !== "known") return undefined;
    runtime.variables.set(value.kind === "known" ? value.numbers : [match.dart(node!, x)], source.slot);
  }
  runtime.use(match.map);
  try {
    const position = [...evaluate().subarray(0, 3)];
    return position.every(Number.isFinite) ? position : undefined;
  } catch (error) {
    if (error instanceof DipusError) return undefined;
    throw error;
  }
}

/** Failing that, an old vertex stays where it is, and a new one lies amid the matched vertices that it is a copy of. */
export function drawnPosition(placing: Placing, match: Match, x: number): number[] {
  const { rule, assignment } = placing;
  const found = positionInRun(placing, match, x);
  if (found) return found;
  const { map, scheme } = match;
  const { kept } = classOf(scheme, assignment);
  if (kept.length > 0) return map.point(match.dart(kept[0], x));
  const orbit = spannedBy(scheme, assignment);
  const darts = rule.nodes.flatMap(({ node }) => [...orbitOf(map, match.dart(node, x), orbit)]);
  const vertices = new Map(darts.map((dart) => [map.vertices.slotOf[dart], map.point(dart)]));
  return mean([...vertices.values()]);
}

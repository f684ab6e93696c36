// The options of a mesher that give its sizes, which may vary with the place and with the edge.
import { pointText } from "../../../base/words.js";
import type { Vec } from "../../../geometry/vector.js";
import { EDGE } from "../../../gmap/gmap.js";
import type { SizeFields } from "../../../meshing/volume/request.js";
import { fail } from "../../diagnostics.js";
import { mentions, type Step } from "../../model.js";
import type { Of } from "../../syntax.js";
import type { Context } from "../context.js";

export function compileSizes({ fields, span }: Of<Step, "mesher">, context: Context): SizeFields {
  const { runtime, compiler } = context;
  const size = fields.size!;
  const { edgeSize } = fields;
  const [evaluateSize, evaluateEdge] = [size, edgeSize].map((field) => field && compiler.compile(field.body));
  const sizeVaries = mentions(size.body, size.variable);
  const sizeAt = (point: Vec): number => {
    runtime.variables.set(point, size.variable.slot);
    const [value] = evaluateSize!();
    if (value > 0 && value < Infinity) return value;
    return fail(span, "outOfRange", {
      what: sizeVaries ? `the size at ${pointText(point)}` : "the size",
      value,
      expected: "more than 0",
    });
  };
  const sizeOn = (edge: number): number => {
    runtime.variables[edgeSize!.variable.slot] = edge;
    const [value] = evaluateEdge!();
    if (value >= 0 && value < Infinity) return value;
    return fail(span, "outOfRange", {
      what: `the size of the edge at ${context.placeOf(edge, EDGE)}`,
      value,
      expected: "0 or more",
    });
  };
  return { sizeVaries, sizeAt, sizeOn: edgeSize && sizeOn };
}

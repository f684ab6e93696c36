// The statements that classify a map and group its cells.
import { internedText } from "../../base/strings.js";
import { classify } from "../../gmap/classification/features.js";
import { reshape } from "../../gmap/classification/reshape.js";
import { unclassify } from "../../gmap/classification/ties.js";
import { addToGroup } from "../../gmap/groups.js";
import { type Journal, wholeOrNothing } from "../../gmap/journal.js";
import { orient } from "../../gmap/orientation.js";
import { fail } from "../diagnostics.js";
import type { Selector, Step } from "../model.js";
import type { Span } from "../source.js";
import type { Of } from "../syntax.js";
import type { Context } from "./context.js";
import type { Edit } from "./edits.js";

const USUAL_ANGLE = 30;

export function dimensionOf({ cells }: Selector): number {
  return ["vertices", "edges", "faces", "volumes"].indexOf(cells);
}

/** Runs an edit that has to know the features, whole or not at all. An unclassified map is classified while it lasts. */
export function withFeatures(context: Context, span: Span, edit: (journal: Journal) => number): number {
  const { map } = context.runtime;
  orient(map);
  if (map.model) return wholeOrNothing(map, edit);
  context.note(
    span,
    `the mesh is not classified, so this kept its groups and what is sharper than ${USUAL_ANGLE} degrees`,
  );
  classify(map, { angle: USUAL_ANGLE, groups: true });
  try {
    return wholeOrNothing(map, edit);
  } finally {
    unclassify(map);
  }
}

export function compileClassifying(
  step: Of<Step, "classify" | "reshape" | "unclassify" | "group">,
  context: Context,
): Edit {
  const { runtime, compiler } = context;
  const { span } = step;
  if (step.kind === "unclassify" || step.kind === "classify") {
    const { angle, groups } = step.kind === "classify" ? step : { angle: undefined, groups: false };
    const degrees = angle
      ? context.bounded(angle, "the angle", "from 0 to 180 degrees", (x) => x >= 0 && x <= 180, span)
      : () => 180;
    return () => {
      if (step.kind === "classify") classify(runtime.map, { angle: degrees(), groups });
      else unclassify(runtime.map);
      return 0;
    };
  }
  const [select, dimension] = [context.selection(step.selector), dimensionOf(step.selector)];
  const evaluate = compiler.compile(step.kind === "group" ? step.name : step.shape);
  return () => {
    const [cells, value] = [select(), evaluate()[0]];
    if (step.kind === "reshape") {
      const shape = runtime.shapes.all[value];
      reshape(runtime.map, dimension, cells, (point) => shape.nearest(point));
      if (runtime.map.dimension === 3) runtime.map.orientation = "stale";
    } else if (!/^[^\p{Cc}]+$/u.test(internedText(value))) {
      fail(span, "stopped", { cause: "a group's name may not be empty or hold control characters" });
    } else addToGroup(runtime.map, internedText(value), dimension, cells);
    return cells.length;
  };
}

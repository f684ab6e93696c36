// The statement that paves.
import { rounded } from "../../../base/words.js";
import { USUAL_GROWTH } from "../../../meshing/intervals/sizes.js";
import { repave } from "../../../meshing/surface/repave.js";
import type { Step } from "../../model.js";
import type { Of } from "../../syntax.js";
import type { Context } from "../context.js";
import { remeshing, USUAL_ANGLE } from "./classifying.js";
import type { Edit } from "./edits.js";
import { compileSizes } from "./sizes.js";

export function compilePave(step: Of<Step, "mesher">, context: Context): Edit {
  const { options, span } = step;
  const { sizeVaries, sizeAt, sizeOn } = compileSizes(step, context);
  const angle =
    options.angle &&
    context.bounded(options.angle, "the angle", "from 1 to 60 degrees", (x) => x >= 1 && x <= 60, span);
  const growth =
    options.growth && context.bounded(options.growth, "the growth", "from 1.05 to 2", (x) => x >= 1.05 && x <= 2, span);
  return () =>
    remeshing(context, span, (map, note) => {
      const overall = sizeVaries ? 0 : sizeAt([0, 0, 0]);
      const rules = {
        size: sizeVaries ? sizeAt : (): number => overall,
        angle: ((angle?.() ?? USUAL_ANGLE) * Math.PI) / 180,
        growth: growth?.() ?? USUAL_GROWTH,
        edgeSize: sizeOn,
      };
      const share = repave(map, rules, note);
      context.report.set("fallbackRatio", Number(rounded(share)));
      if (share > 0)
        note(`some fronts did not close, and the fallback made ${(100 * share).toPrecision(2)}% of the quads`);
    });
}

// The nearest point of a face or an edge, from points near it, as meshers and rules that follow a model ask for it.
import { readFileSync } from "node:fs";
import { readBrep } from "../dist/api/brep.js";
import { sequence } from "../dist/base/random.js";
import { bytesOf } from "./allocation.js";
import { median, ROUNDS, secondsOf } from "./measuring.js";

const QUERIES = 50_000;
/** How far off the points are along each axis, at most, as a share of their entity's size. It is about half a cell of a coarse mesh. */
const OFFSET = 0.015;

/** As many points near each entity. */
function queriesOn(entities) {
  const random = sequence();
  return Array.from({ length: QUERIES }, (_, k) => {
    const entity = entities[Math.floor((k * entities.length) / QUERIES)];
    const [low, high] = entity.box;
    const reach = OFFSET * Math.hypot(...low.map((x, c) => high[c] - x));
    const { point } = entity.nearest(low.map((x, c) => x + random() * (high[c] - x)));
    return { entity, point: point.map((x) => x + (2 * random() - 1) * reach) };
  });
}

export async function benchProjection() {
  for (const name of ["lug.step", "nozzle.step"]) {
    const model = await readBrep(readFileSync(`../examples/${name}`), name);
    for (const kind of ["faces", "edges"]) {
      const queries = queriesOn(model[kind]);
      const work = () => queries.forEach(({ entity, point }) => entity.nearest(point));
      const seconds = median(Array.from({ length: ROUNDS }, () => secondsOf(work)));
      const projected = [NaN, NaN, NaN];
      const inPlace = () => queries.forEach(({ entity, point }) => entity.project(point, projected));
      inPlace();
      const bytes = bytesOf(inPlace);
      console.log(
        `a projection on the ${kind} of ${name}: ${((1e6 * seconds) / QUERIES).toFixed(1)} microseconds, ${(bytes / QUERIES).toFixed(0)} bytes in place`,
      );
    }
  }
}

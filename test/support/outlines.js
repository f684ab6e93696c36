// Flat outlines with holes, as triangles.
import earcut, { flatten } from "earcut";
import fc from "fast-check";
import { real } from "./breps.js";
import { read } from "./dipus.js";

const star = (least) =>
  fc.array(fc.tuple(real(-0.4, 0.4), real(least, 1)), { minLength: 5, maxLength: 14 }).map((rays) =>
    rays.map(([shift, radius], k) => {
      const angle = (2 * Math.PI * (k + shift)) / rays.length;
      return [radius * Math.cos(angle), radius * Math.sin(angle)];
    }),
  );

const areaOf = (ring) => ring.reduce((sum, [x, y], k) => sum + (ring.at(k - 1)[0] * y - ring.at(k - 1)[1] * x) / 2, 0);

/** A jagged star, or a rounder one with up to four holes that may come very near each other. The first ring is the outer. */
export const outlines = fc
  .oneof(
    star(0.05).map((ring) => [ring]),
    fc
      .tuple(star(0.75), fc.array(fc.tuple(star(0.2), real(0.02, 0.127)), { maxLength: 4 }))
      .map(([outer, holes]) => [
        outer,
        ...holes.map(([ring, size], k) =>
          ring.map(([x, y]) => [size * x + (k & 1 ? 0.128 : -0.128), size * y + (k & 2 ? 0.128 : -0.128)]),
        ),
      ]),
  )
  .map((rings) => ({ rings, area: rings.reduce((sum, ring, k) => sum + (k === 0 ? 1 : -1) * areaOf(ring), 0) }));

export function flatMap(rings, move = (point) => point) {
  const { vertices, holes } = flatten(rings);
  const corners = earcut(vertices, holes);
  const points = rings.flat().map(([x, y]) => `v ${move([x, y, 0]).join(" ")}`);
  const faces = corners.flatMap((_, k) =>
    k % 3 === 0
      ? `f ${corners
          .slice(k, k + 3)
          .map((corner) => corner + 1)
          .join(" ")}`
      : [],
  );
  return read("outline.obj", [...points, ...faces].join("\n"));
}

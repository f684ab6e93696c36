// Prints the boundary of a cell as a pattern with that one cell, for a user to divide.
import { IntList } from "../../base/lists.js";
import { rounded } from "../../base/words.js";
import { areaVector, cross, dot, norm, subtract, unit, type Vec } from "../../geometry/vector.js";
import type { Attribute, Value } from "../../gmap/attributes.js";
import { cornerKind } from "../../gmap/corners.js";
import { type GMap, POLYGON, VERTEX, VOLUME } from "../../gmap/gmap.js";
import { orbitOf } from "../../gmap/orbits.js";
import { orient, polygonRing } from "../../gmap/orientation.js";
import { Shape } from "../../gmap/shape.js";
import type { PatternSetOptions } from "../../rewrite/patterns/pattern-set.js";

/** A larger cell is described, not printed. */
const MOST_DARTS = 4000;

export function patternText(name: string, map: GMap, root: number, { dimension, keys }: PatternSetOptions): string {
  orient(map);
  const orbit = dimension === 2 ? POLYGON : VOLUME;
  const darts = orbitOf(map, root, orbit);
  if (darts.length > MOST_DARTS) return `// The cell has ${darts.length} darts, too many to print.`;
  const shape = new Shape(map);
  const parts = (dart: number, of: number, kind: number): number[] => {
    const found = new IntList();
    shape.incident(dart, of, kind, found);
    return [...found.view()];
  };
  const rings = parts(root, orbit, POLYGON).map((face) => {
    const ring = new IntList();
    return polygonRing(map, face, ring) ? [...ring.view()] : [];
  });
  if (rings.some((ring) => ring.length === 0) || darts.some((dart) => dimension === 3 && map.alpha(2, dart) === dart)) {
    return "// The cell is open, and no pattern can match it.";
  }

  const { slotOf } = map.vertices;
  const isCorner = (dart: number): boolean => (map.flags[dart] & cornerKind(dimension).flag) === 0;
  const vertices = parts(root, orbit, VERTEX).sort((a, b) => slotOf[a] - slotOf[b]);
  const [corners, others] = [vertices.filter(isCorner), vertices.filter((dart) => !isCorner(dart))];
  const names = new Map([
    ...corners.map((dart, k) => [slotOf[dart], k < 26 ? String.fromCharCode(97 + k) : `c${k + 1}`] as const),
    ...others.map((dart, k) => [slotOf[dart], `p${k + 1}`] as const),
  ]);
  const nameOf = (dart: number): string => names.get(slotOf[dart])!;
  const coordinates = frame(
    vertices.map((dart) => map.point(dart)),
    dimension === 2 ? rings[0].map((dart) => map.point(dart)) : undefined,
  );
  const pointsLine = (word: string, list: number[]): string[] =>
    list.length > 0
      ? [`${word} ${list.map((dart) => `${nameOf(dart)}(${coordinates(map.point(dart))})`).join(" ")}`]
      : [];
  const faces = rings.map((ring) => `face ${ring.map(nameOf).join(" ")}`);

  const keyLines = (attribute: Attribute): string[] => {
    const { name, orbit: holder, initial } = attribute.spec;
    return parts(root, orbit, holder)
      .filter((dart) => initial.some((number, c) => attribute.values[attribute.rowOf(dart) + c] !== number))
      .map((dart) => {
        const place =
          (holder & orbit) === orbit
            ? ""
            : ` on ${parts(dart, holder & orbit, VERTEX)
                .map(nameOf)
                .join("-")}`;
        return `match ${name.split(" ")[0]} = ${valueText(attribute.get(dart))}${place}`;
      });
  };
  const lines = [
    ...pointsLine("corner", corners),
    ...pointsLine("point ", others),
    ...keys.flatMap((key) => keyLines(map.attribute(key.name)!)),
    ...(dimension === 2 ? faces : ["cell {", ...faces.map((face) => `  ${face}`), "}"]),
  ];
  return [`pattern ${name} {`, ...lines.map((line) => `  ${line}`), "}"].join("\n");
}

function valueText(value: Value): string {
  return Array.isArray(value) ? `(${value.join(", ")})` : JSON.stringify(value);
}

/** Coordinates measured from the first point: in space, or in the plane of `polygon` with its normal upwards. */
function frame(points: Vec[], polygon?: Vec[]): (point: Vec) => string {
  const [origin, second = origin] = points;
  let axes: Vec[] = [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ];
  if (polygon) {
    const normal = unit(areaVector(polygon));
    const up = unit(cross(normal, subtract(second, origin)));
    axes = [cross(up, normal), up];
  }
  const width = Math.max(...points.map((point) => norm(subtract(point, origin))));
  return (point) =>
    axes
      .map((axis) => dot(subtract(point, origin), axis))
      .map((x) => (Math.abs(x) < 1e-9 * width ? "0" : rounded(x)))
      .join(",");
}

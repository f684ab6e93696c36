// Whether a face can be what a solid has there. The other side of its edges, with the normal reversed, closes the solid just
// as well. But the solid then passes through itself, or runs out in a knife edge where it had a fillet.
import { range } from "../base/lists.js";
import { add, distance, dot, scale, type Vec } from "../geometry/vector.js";
import type { Curve } from "../geometry/nurbs/curve.js";
import type { Edge } from "./edge.js";
import type { Face } from "./face.js";
import type { Volume } from "./volume.js";

/** Two faces run out in a knife edge if the cosine between their normals is below this, at about 10 degrees. */
const KNIFE = -0.985;
/** The share of a face's outline that knife edges must have. A fillet has them along two of its four sides. */
const KNIFE_SHARE = 0.25;
/** The points that are tried along each parameter of a face. */
const GRID = 5;
/** One ray may pass through an edge and count it twice, so this many must find the solid in front of a face. */
const LEAST_FINDINGS = 2;
/** A ray starts this share of the face in front of it. */
const LIFT = 1e-3;

function outwardAt(face: Face, u: number, v: number): Vec {
  return scale(face.normal(u, v), face.outwardness);
}

function isKnifeEdge(edge: Edge): boolean {
  const [from, to] = edge.domain;
  const [a, b] = edge.uses.map(({ owner, mapping }) => {
    const [u, v] = (mapping as Curve).pointAt((from + to) / 2);
    return outwardAt(owner as Face, u, v);
  });
  return dot(a, b) < KNIFE;
}

/** How often the faces of a solid go round a point, by their crossings of a ray from it. */
function windingOf({ walls }: Volume, point: Vec, direction: Vec): number {
  const signs = walls.flatMap(({ entity }) =>
    entity.meetRay(point, direction).map(({ u, v }) => Math.sign(dot(outwardAt(entity, u, v), direction))),
  );
  return signs.reduce((sum, sign) => sum + sign, 0);
}

/** The solid must be watertight, and share no face. */
export function isImplausible(face: Face, solid: Volume): boolean {
  const edges = face.trims.map(({ edge }) => edge).filter(({ uses }) => uses[0].owner !== uses[1].owner);
  const lengthOf = (some: Edge[]): number => some.reduce((sum, { length }) => sum + length, 0);
  if (lengthOf(edges.filter(isKnifeEdge)) > KNIFE_SHARE * lengthOf(edges)) return true;
  const [u0, u1, v0, v1] = face.domain;
  const shares = range(GRID).map((k) => (k + 0.43) / GRID);
  const places = shares.flatMap((s) => shares.map((t) => [u0 + s * (u1 - u0), v0 + t * (v1 - v0)]));
  const buried = places.filter(([u, v]) => {
    const normal = outwardAt(face, u, v);
    const start = add(face.at(u, v).point, scale(normal, LIFT * distance(...face.box)));
    return face.contains(u, v) && windingOf(solid, start, normal) !== 0;
  });
  return buried.length >= LEAST_FINDINGS;
}

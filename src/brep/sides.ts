// Whether a face can be what a solid has there. The other side of its edges, with the normal reversed, closes the solid just
// as well. But the solid then passes through itself, or runs out in a knife edge where it had a fillet.
import { range } from "../base/lists.js";
import { BoxTree } from "../geometry/box-tree.js";
import { add, boundsOf, distance, dot, scale, unit, type Vec } from "../geometry/vector.js";
import type { Curve } from "../geometry/nurbs/curve.js";
import type { Edge } from "./edge.js";
import { roundingIn } from "./entity.js";
import type { Face } from "./face.js";
import { roughBox } from "./gaps.js";
import type { Volume } from "./volume.js";

/** Two faces run out in a knife edge if the cosine between their normals is below this, at about 10 degrees. */
const KNIFE = -0.985;
/** The share of a face's outline that knife edges must have. A fillet has them along two of its four sides. */
const KNIFE_SHARE = 0.25;
/** The points that are tried along each parameter of a face. */
const GRID = 5;
/** A ray may pass through an edge and count it twice, so this many points must find the solid in front of a face. */
const LEAST_FINDINGS = 2;
/** Rays lean off the normal in these ways, since all the normals of a sphere meet in one point, which is often on an edge. */
const LEANINGS: Vec[] = [
  [0.31, 0.17, -0.23],
  [-0.19, 0.29, 0.13],
];
/** A ray starts this share of the face in front of it. */
const LIFT = 1e-3;
/** How many faces are tried around one that bulges. */
const NEARBY = 24;

function outwardAt(face: Face, u: number, v: number): Vec {
  return scale(face.normal(u, v), face.outwardness);
}

/** Between the outward normals of its two faces, at its middle. */
function cosineAt(edge: Edge): number {
  const [from, to] = edge.domain;
  const [a, b] = edge.uses.map(({ owner, mapping }) => {
    const [u, v] = (mapping as Curve).pointAt((from + to) / 2);
    return outwardAt(owner as Face, u, v);
  });
  return dot(a, b);
}

/** Its edges but the seams. */
function rimOf(face: Face): Edge[] {
  return face.trims.map(({ edge }) => edge).filter(({ uses }) => uses[0].owner !== uses[1].owner);
}

function lengthOf(edges: readonly Edge[]): number {
  return edges.reduce((sum, { length }) => sum + length, 0);
}

/** How a face meets its neighbours. The other side of its edges is smooth where it has knife edges, and the other way round. */
export function outlineOf(face: Face): "knife" | "smooth" | "sharp" {
  const edges = rimOf(face);
  const cosines = edges.map(cosineAt);
  const [knife, smooth] = [1, -1].map((sign) => edges.filter((_, k) => sign * cosines[k] < KNIFE));
  if (knife.length > 0 && lengthOf(knife) > Math.max(KNIFE_SHARE * lengthOf(edges), lengthOf(smooth))) return "knife";
  return smooth.length > 0 || edges.length === 0 ? "smooth" : "sharp";
}

/** How often the faces of a solid go round a point, by their crossings of a ray from it. */
function windingOf(solid: Volume, point: Vec, direction: Vec): number {
  const { faces, tree, margin } = solid.kept("hulls", () => {
    const faces = solid.walls.map(({ entity }) => entity);
    const hulls = faces.flatMap(({ surface, domain }) => boundsOf(surface.hullOf(domain).flat()).flat());
    return { faces, tree: new BoxTree(Float64Array.from(hulls)), margin: roundingIn(roughBox({ faces })) };
  });
  let winding = 0;
  tree.along(point, direction, margin, (k) => {
    for (const { u, v } of faces[k].meetRay(point, direction))
      winding += Math.sign(dot(outwardAt(faces[k], u, v), direction));
  });
  return winding;
}

/** Whether some of a face has no empty space in front of it. */
function isBuried(face: Face, solid: Volume): boolean {
  const [u0, u1, v0, v1] = face.domain;
  const shares = range(GRID).map((k) => (k + 0.43) / GRID);
  const places = shares.flatMap((s) => shares.map((t) => [u0 + s * (u1 - u0), v0 + t * (v1 - v0)]));
  const buried = places.filter(([u, v]) => {
    if (!face.contains(u, v)) return false;
    const normal = outwardAt(face, u, v);
    const start = add(face.at(u, v).point, scale(normal, LIFT * distance(...face.box)));
    return LEANINGS.every((leaning) => windingOf(solid, start, unit(add(normal, leaning))) !== 0);
  });
  return buried.length >= LEAST_FINDINGS;
}

/** Whether a solid passes through itself at a face. It must be watertight, and share no face. */
export function isCrossedAt(face: Face, solid: Volume): boolean {
  if (isBuried(face, solid)) return true;
  // A face that bulges more than a hemisphere may be so large that its samples miss the solid. Those nearby then show the crossing.
  if (2 * Math.PI * face.area <= lengthOf(rimOf(face)) ** 2) return false;
  const nearby = new Set([face]);
  for (const near of nearby)
    for (const { owner } of rimOf(near).flatMap(({ uses }) => uses))
      if (nearby.size <= NEARBY) nearby.add(owner as Face);
  return [...nearby].slice(1).some((other) => isBuried(other, solid));
}

export function isImplausible(face: Face, solid: Volume): boolean {
  return outlineOf(face) === "knife" || isCrossedAt(face, solid);
}

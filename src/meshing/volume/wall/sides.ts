// Recognises a solid that is a wall: two sides that lie opposite each other, and rims between them.
import { range } from "../../../base/lists.js";
import { groupedBy } from "../../../base/lookup.js";
import { UnionFind } from "../../../base/union-find.js";
import type { FacetedFace } from "../../../geometry/faceted-model.js";
import { TriangleSurface } from "../../../geometry/shapes/surface.js";
import { Triangles } from "../../../geometry/shapes/triangles.js";
import { add, dot, mean, scale, type Vec } from "../../../geometry/vector.js";
import type { Body } from "../body/body.js";

/** A wall may be this many times its mean thickness in places. It has to be that at a corner. */
const REACH = 2.5;
/** Opposite faces must be within about 50 degrees of parallel, which takes in a fillet that lies opposite a sharp edge. */
const FACING = 0.65;
/** So many of a face's triangles are asked what is opposite. */
const MOST_RAYS = 60;
/** A ray starts this share of its length inside, so as not to meet the face that it leaves. */
const HEAD_START = 1e-3;

export interface WallSides {
  /** The faces of each side. Those that are in neither are rims. */
  sides: Set<FacetedFace>[];
  /** Twice the volume over the area. */
  thickness: number;
  /** Where a ray from a point first meets a side, if it does so within the reach of a wall. */
  across(side: ReadonlySet<FacetedFace>): (from: Vec, way: Vec) => Vec | undefined;
}

export function trianglesOf({ model }: Body, isWanted: (face: FacetedFace) => boolean): number[] {
  return range(model.faceOf.length).filter((k) => isWanted(model.faceOf[k]));
}

/**
 * A face is on a side if most of it has another face close opposite. Such faces that touch are on the same side. Nothing unless
 * that gives two sides, each opposite the other only. The body is not changed.
 */
export function wallSidesOf(body: Body): WallSides | undefined {
  const { model, halves, normals, areas } = body;
  if (model.solids.length > 1) return undefined;
  const thickness = (2 * body.volume) / areas.reduce((a, b) => a + b);
  const across: WallSides["across"] = (side) => {
    const corners = trianglesOf(body, (face) => side.has(face)).flatMap((k) => [
      ...model.corners.subarray(3 * k, 3 * k + 3),
    ]);
    const surface = new TriangleSurface(new Triangles(model.points, corners), () => {});
    return (from, way) =>
      surface.crossing(
        ...([HEAD_START, 1].map((share) => add(from, scale(way, share * REACH * thickness))) as [Vec, Vec]),
      );
  };
  const byFace = groupedBy(areas.keys(), (k) => [model.faceOf[k]]);
  const faces = [...byFace.keys()];
  const numbers = new Map(faces.map((face, k) => [face, k]));
  const anywhere = across(new Set(faces));
  if (halves.twins.some((twin) => twin < 0)) return undefined;
  const faceAt = (half: number): number => numbers.get(model.faceOf[halves.polygonOf(half)])!;
  const touching = faces.map(() => new Set<number>());
  for (const [half, twin] of halves.twins.entries()) touching[faceAt(half)].add(faceAt(twin));
  const opposites = Array.from(byFace.values(), (triangles, own) => {
    const asked = triangles.filter((_, k) => k % Math.ceil(triangles.length / MOST_RAYS) === 0);
    const met = asked.flatMap((k) => {
      const point = anywhere(mean(body.triangle(k)), scale(normals[k], -1));
      const foot = point && body.footOf(point);
      const face = foot && dot(foot.normal, normals[k]) < -FACING ? numbers.get(model.faceOf[foot.triangle])! : own;
      // A rim that slants looks at a side, but touches it too.
      return face === own || touching[own].has(face) ? [] : { area: areas[k], face };
    });
    const isOnSide = 2 * met.reduce((sum, { area }) => sum + area, 0) > asked.reduce((sum, k) => sum + areas[k], 0);
    return isOnSide ? met.map(({ face }) => face) : undefined;
  });
  const joined = new UnionFind(faces.length);
  for (const [a, others] of touching.entries())
    for (const b of others) if (opposites[a] && opposites[b]) joined.join(a, b);
  const sides = [...groupedBy(faces.keys(), (k) => (opposites[k] ? [joined.rootOf(k)] : [])).values()];
  const facesItself = opposites.some((met, k) => met?.some((other) => joined.rootOf(other) === joined.rootOf(k)));
  if (sides.length !== 2 || facesItself) return undefined;
  return { sides: sides.map((side) => new Set(side.map((k) => faces[k]))), thickness, across };
}

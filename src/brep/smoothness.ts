// How smoothly faces meet at an edge, and edges at a vertex.
import { bendAlong, curvatureVector } from "../geometry/nurbs/differential.js";
import { angleBetween, cross, distance, norm, scale, type Vec } from "../geometry/vector.js";
import type { Edge } from "./edge.js";
import type { GeoEntity } from "./entity.js";
import type { Face } from "./face.js";
import { samplesAlong } from "./gaps.js";
import type { Vertex } from "./vertex.js";

/** The way from a joint into one of the entities there, and how that entity bends. */
interface Side {
  inwards: Vec;
  bend: Vec;
}

export interface Meeting {
  /** In radians. Where more than two entities meet it is pi. */
  angle: number;
  /** The difference between the curvatures across it, as a share of the greater, or of `flat` if that is more. */
  jump: number;
}

function compare(sides: Side[], flat: number): Meeting {
  if (sides.length > 2) return { angle: Math.PI, jump: 0 };
  if (sides.length < 2 || sides.some(({ inwards }) => norm(inwards) === 0)) return { angle: 0, jump: 0 };
  const [a, b] = sides;
  const jump = distance(a.bend, b.bend) / Math.max(norm(a.bend), norm(b.bend), flat);
  return { angle: angleBetween(a.inwards, scale(b.inwards, -1)), jump };
}

/** The worst along an edge, between those of its faces that are `among` some. Its ends, which may be poles, are left out. */
function atEdge(edge: Edge, among: (owner: GeoEntity) => boolean, flat: number): Meeting {
  const uses = edge.uses.filter(({ owner }) => owner.dimension === 2 && among(owner));
  const trims = uses.map(({ owner, orientation, mapping }) => ({
    face: owner as Face,
    orientation,
    curve: edge.stretchOf(mapping),
  }));
  const [from, to] = edge.domain;
  const inner = samplesAlong(edge).filter((t) => Math.min(t - from, to - t) > 1e-3 * (to - from));
  const joints = inner.map((t) => {
    const sides = trims.flatMap(({ face, orientation, curve }) => {
      const [u, v] = curve.at(t).point;
      const left = cross(face.normal(u, v), edge.at(t).dt);
      const bend = bendAlong(face.surface, u, v, left);
      return (orientation === 0 ? [1, -1] : [orientation]).map((sign) => ({ inwards: scale(left, sign), bend }));
    });
    return compare(sides, flat);
  });
  const worst = (part: keyof Meeting): number => joints.reduce((most, joint) => Math.max(most, joint[part]), 0);
  return { angle: worst("angle"), jump: worst("jump") };
}

function atVertex(vertex: Vertex, among: (owner: GeoEntity) => boolean, flat: number): Meeting {
  const uses = vertex.uses.filter(({ owner }) => owner.dimension === 1 && among(owner));
  const sides = uses.flatMap(({ owner, orientation, mapping }) => {
    const jet = (owner as Edge).at((mapping as number[])[0]);
    return (orientation === 0 ? [1, -1] : [-orientation]).map((sign) => ({
      inwards: scale(jet.dt, sign),
      bend: curvatureVector(jet),
    }));
  });
  return compare(sides, flat);
}

export function jointAt(entity: GeoEntity, among: (owner: GeoEntity) => boolean, flat = 1): Meeting {
  return entity.dimension === 0 ? atVertex(entity as Vertex, among, flat) : atEdge(entity as Edge, among, flat);
}

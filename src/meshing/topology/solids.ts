/*
 * Each piece of a model as a boundary representation: face uses, coedges and edges, with the dihedral angle at each
 * edge.
 */
import { STRAIGHT, TURN } from "../../geometry/angles.js";
import type { ModelTopology } from "../../geometry/model-topology.js";
import { add, cross, distance, dot, scale, subtract, unit, type Vec } from "../../geometry/vector.js";
import { type CurveUse, loopsIn } from "./loops.js";

export type Convexity = "concave" | "convex" | "neutral" | "hybrid";

/** A face, as one piece has it. A face between two pieces has two uses. */
export interface FaceUse {
  face: number;
  /** Whether its chart's normal points out of the piece. */
  isOutward: boolean;
  coedges: Coedge[];
}

/** A face's side of an edge. */
export interface Coedge {
  faceUse: FaceUse;
  curveUse: CurveUse;
  /** The way into the face from the middle of the curve. */
  inwards: Vec;
  edge: SolidEdge;
  /** The coedge on the other side of the edge; or where more than two meet, the next. */
  partner: Coedge;
}

export interface SolidEdge {
  curve: number;
  /** The numbers of its vertices. */
  ends: number[];
  middle: Vec;
  /** Measured through the material, at its middle. */
  dihedralAngle: number;
  convexity: Convexity;
  /** Seen from outside, the face on the curve's left, then that on its right. */
  coedges: Coedge[];
}

export interface Solid {
  faceUses: FaceUse[];
  edges: SolidEdge[];
  /** Whether every curve lies between just two of its faces. */
  isManifold: boolean;
}

export interface SolidModel {
  topology: ModelTopology;
  /** By face. */
  loops: CurveUse[][][];
  solids: Solid[];
}

/**
 * Dihedral angles within 3 degrees of a straight one are neutral. Faces that are meant to be tangent rarely miss by
 * more.
 */
const NEUTRAL = STRAIGHT / 60;

function convexityOf(angles: readonly number[]): Convexity {
  const [isOver, isUnder] = [1, -1].map((sign) => angles.some((angle) => sign * (angle - STRAIGHT) > NEUTRAL));
  return isOver ? (isUnder ? "hybrid" : "concave") : isUnder ? "convex" : "neutral";
}

/** At each sample of a curve use: the way to a point a little into its face. As a chord, it shows which way a cusp opens. */
function chordsOf({ curves }: ModelTopology, { curve, isForward, samples, parametrization }: CurveUse): Vec[] {
  const { ends, at } = curves[curve];
  const delta = (isForward ? 1e-5 : -1e-5) * (ends[1].t - ends[0].t);
  const step = 4e-3 * distance(samples[0].position.point, samples[1].position.point);
  return samples.map(({ t, position }) => {
    const start = parametrization.at(position.x, position.y);
    const inwards = unit(cross(position.frame.normal, subtract(at(t + delta).point, at(t - delta).point)));
    return unit(subtract(parametrization.towards(start, add(start.point, scale(inwards, step))).point, start.point));
  });
}

/**
 * Finds the edges of each piece, and their convexity (Lu, Gadh and Tautges, section 3.1). The topology must have its
 * pieces. It is not changed.
 */
export function solidModelOf(topology: ModelTopology): SolidModel {
  const loops = loopsIn(topology);
  const chords = new Map(loops.flat(2).map((curveUse) => [curveUse, chordsOf(topology, curveUse)]));
  const solids = topology.pieces.map((piece): Solid => {
    const edges = new Map<number, SolidEdge>();
    const faceUses = piece.faceUses.map(({ face, isOutward }) => {
      const faceUse: FaceUse = { face, isOutward, coedges: [] };
      for (const curveUse of loops[face].flat()) {
        const { curve, samples, isForward } = curveUse;
        const ends = topology.curves[curve].ends.map(({ point }) => point);
        const edge = edges.get(curve) ?? {
          curve,
          ends,
          middle: samples[1].position.point,
          dihedralAngle: STRAIGHT,
          convexity: "neutral",
          coedges: [],
        };
        const coedge = { faceUse, curveUse, edge, inwards: chords.get(curveUse)![1] } as Coedge;
        edge.coedges[isForward === isOutward ? "unshift" : "push"](coedge);
        edges.set(curve, edge);
        faceUse.coedges.push(coedge);
      }
      return faceUse;
    });
    for (const edge of edges.values()) {
      const [left, right = left] = edge.coedges;
      edge.coedges.forEach((coedge, k, all) => (coedge.partner = all[(k + 1) % all.length]));
      const angles = chords.get(left.curveUse)!.map((own, k) => {
        const other = chords.get(right.curveUse)![k];
        const normal = left.curveUse.samples[k].position.frame.normal;
        const below = cross(own, cross(own, normal));
        return (Math.atan2((left.faceUse.isOutward ? 1 : -1) * dot(other, below), dot(other, own)) + TURN) % TURN;
      });
      [edge.dihedralAngle, edge.convexity] = [angles[1], convexityOf(angles)];
    }
    return {
      faceUses,
      edges: [...edges.values()],
      isManifold: [...edges.values()].every(({ coedges }) => coedges.length === 2),
    };
  });
  return { topology, loops, solids };
}

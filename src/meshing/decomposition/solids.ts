// The pieces of a model as walls that are hinged together, with the angle at each hinge (Lu, Gadh and Tautges, 3.1).
import type { Sketch } from "../../geometry/sketch.js";
import { add, cross, distance, dot, scale, subtract, unit, type Vec } from "../../geometry/vector.js";
import { STRAIGHT, TURN } from "../paving/ground.js";
import { loopsIn, type Stretch } from "../paving/shapes.js";

export type Convexity = "concave" | "convex" | "neutral" | "hybrid";

/** A region, as one piece has it. */
export interface Wall {
  region: number;
  /** Whether its chart's normal points out of the piece. */
  isOutward: boolean;
  flanks: Flank[];
}

/** A wall's side of a hinge. */
export interface Flank {
  wall: Wall;
  stretch: Stretch;
  /** The way into the wall from the middle of the curve. */
  inwards: Vec;
  hinge: Hinge;
  other: Flank;
}

export interface Hinge {
  curve: number;
  /** Its corners. */
  ends: number[];
  middle: Vec;
  /** Through the material, at its middle. */
  angle: number;
  convexity: Convexity;
  /** Seen from outside, the wall on the curve's left, then that on its right. */
  flanks: Flank[];
}

export interface Solid {
  walls: Wall[];
  hinges: Hinge[];
  /** Whether every curve lies between just two of its walls. */
  isManifold: boolean;
}

export interface Assembly {
  sketch: Sketch;
  /** By region. */
  loops: Stretch[][][];
  solids: Solid[];
}

/** Angles within this of a straight one are neutral. */
const NEUTRAL = STRAIGHT / 60;

function convexityOf(angles: readonly number[]): Convexity {
  const [isOver, isUnder] = [1, -1].map((sign) => angles.some((angle) => sign * (angle - STRAIGHT) > NEUTRAL));
  return isOver ? (isUnder ? "hybrid" : "concave") : isUnder ? "convex" : "neutral";
}

/** At each sample of a stretch: the way to a point a little into its region. As a chord, it shows which way a cusp opens. */
function chordsOf({ curves }: Sketch, { curve, isForward, samples, ground }: Stretch): Vec[] {
  const { ends, at } = curves[curve];
  const delta = (isForward ? 1e-5 : -1e-5) * (ends[1].t - ends[0].t);
  const step = 4e-3 * distance(samples[0].site.point, samples[1].site.point);
  return samples.map(({ t, site }) => {
    const start = ground.at(site.x, site.y);
    const inwards = unit(cross(site.frame.normal, subtract(at(t + delta).point, at(t - delta).point)));
    return unit(subtract(ground.towards(start, add(start.point, scale(inwards, step))).point, start.point));
  });
}

export function assemble(sketch: Sketch): Assembly {
  const loops = loopsIn(sketch);
  const chords = new Map(loops.flat(2).map((stretch) => [stretch, chordsOf(sketch, stretch)]));
  const solids = sketch.pieces.map((piece): Solid => {
    const hinges = new Map<number, Hinge>();
    const walls = piece.walls.map(({ region, isOutward }) => {
      const wall: Wall = { region, isOutward, flanks: [] };
      for (const stretch of loops[region].flat()) {
        const { curve, samples, isForward } = stretch;
        const ends = sketch.curves[curve].ends.map(({ point }) => point);
        const hinge = hinges.get(curve) ?? {
          curve,
          ends,
          middle: samples[1].site.point,
          angle: STRAIGHT,
          convexity: "neutral",
          flanks: [],
        };
        const flank = { wall, stretch, hinge, inwards: chords.get(stretch)![1] } as Flank;
        hinge.flanks[isForward === isOutward ? "unshift" : "push"](flank);
        hinges.set(curve, hinge);
        wall.flanks.push(flank);
      }
      return wall;
    });
    for (const hinge of hinges.values()) {
      const [left, right = left] = hinge.flanks;
      [left.other, right.other] = [right, left];
      const angles = chords.get(left.stretch)!.map((own, k) => {
        const other = chords.get(right.stretch)![k];
        const normal = left.stretch.samples[k].site.frame.normal;
        const below = cross(own, cross(own, normal));
        return (Math.atan2((left.wall.isOutward ? 1 : -1) * dot(other, below), dot(other, own)) + TURN) % TURN;
      });
      [hinge.angle, hinge.convexity] = [angles[1], convexityOf(angles)];
    }
    return {
      walls,
      hinges: [...hinges.values()],
      isManifold: [...hinges.values()].every(({ flanks }) => flanks.length === 2),
    };
  });
  return { sketch, loops, solids };
}

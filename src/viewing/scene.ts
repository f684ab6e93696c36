// What is to be seen of a map, as plain arrays. Pictures and the playground both draw it.
import { add, areaVector, between, cross, dot, mean, norm, scale, unit, type Vec, vecAt } from "../geometry/vector.js";

/** 0xRRGGBB */
export type Colour = number;

export interface Legend {
  title: string;
  /** Either a ramp between two numbers, or some named colours, or both. */
  range?: [number, number];
  entries: [string, Colour][];
  /** How many further names have a colour. */
  unlisted?: number;
  /** What a grey face means, if there is one. */
  blank?: string;
}

/** Points are measured from the mesh's `centre` in units of its `radius`, so single precision is enough anywhere. */
export interface Scene {
  centre: Vec;
  radius: number;
  /** The corners of each face in turn, from `offsets[face]`. */
  points: Float32Array;
  offsets: Int32Array;
  /** One for each face. */
  darts: Int32Array;
  /** Three for each face: its own; and for a quad those of the ribbons across its first and its second edge, or `NO_RIBBON`. */
  colours: Int32Array;
  /** Segments beside the faces' edges, two points each. */
  lines: { colour: Colour; points: Float32Array }[];
  /** The darts that are drawn, and where. */
  dots: { darts: Int32Array; points: Float32Array };
  legend?: Legend;
  /** Says so if it shows less than was asked for. */
  note?: string;
}

export const NO_RIBBON = -1;
/** Where a quad is cut for its ribbons. */
const STOPS = [0, 0.36, 0.64, 1];

export function cornersOf({ points, offsets }: Scene, face: number): Vec[] {
  const corners = [];
  for (let at = offsets[face]; at < offsets[face + 1]; at++) corners.push(vecAt(points, at));
  return corners;
}

export interface Tile {
  corners: Vec[];
  colour: Colour;
}

/** The parts of a face that each have one colour. */
export function tilesOf(scene: Scene, face: number): Tile[] {
  const corners = cornersOf(scene, face);
  const [colour, first, second] = scene.colours.subarray(3 * face, 3 * face + 3);
  if (first === NO_RIBBON) return [{ corners, colour }];
  const [a, b, c, d] = corners;
  const at = (u: number, v: number): Vec => between(between(a, b, STOPS[u]), between(d, c, STOPS[u]), STOPS[v]);
  const tile = (u: number, from: number, to: number, own: Colour): Tile => ({
    corners: [at(u, from), at(u + 1, from), at(u + 1, to), at(u, to)],
    colour: own,
  });
  return [
    tile(1, 0, 3, first),
    ...[0, 2].flatMap((u) => [tile(u, 0, 1, colour), tile(u, 1, 2, second), tile(u, 2, 3, colour)]),
  ];
}

/** A polygon of more than four corners is a fan about its centre, as it is for `area`. */
export function trianglesOf(corners: readonly Vec[]): Vec[][] {
  const [a, b, c, d] = corners;
  if (corners.length < 5)
    return d
      ? [
          [a, b, c],
          [a, c, d],
        ]
      : [[a, b, c]];
  const centre = mean(corners);
  return corners.map((corner, k) => [centre, corner, corners[(k + 1) % corners.length]]);
}

/** Three axes: to the right, upwards, and towards the eye. */
export type Outlook = [Vec, Vec, Vec];

export function outlookFrom(eye: Vec): Outlook {
  const towards = unit(eye);
  const right = unit(cross(Math.hypot(towards[0], towards[1]) < 1e-3 ? [0, 1, 0] : [0, 0, 1], towards));
  return [right, cross(towards, right), towards];
}

const USUAL_EYE: Vec = [0.55, -0.65, 0.55];

/** A flat mesh is seen face on, and any other from above one corner. */
export function usualEye(scene: Scene): Vec {
  const normal = scene.darts.length > 0 ? unit(areaVector(cornersOf(scene, 0))) : USUAL_EYE;
  for (let at = 0; at < scene.points.length / 3; at++)
    if (Math.abs(dot(vecAt(scene.points, at), normal) - dot(vecAt(scene.points, 0), normal)) > 1e-4) return USUAL_EYE;
  return norm(normal) === 0 ? USUAL_EYE : scale(normal, dot(normal, USUAL_EYE) < 0 ? -1 : 1);
}

/** A point of a scene, where it is in the mesh. */
export function inMesh({ centre, radius }: Pick<Scene, "centre" | "radius">, point: Vec): Vec {
  return add(centre, scale(point, radius));
}

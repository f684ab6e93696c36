// What the user asks of a mesh of hexahedra.
import { distance, type Vec } from "../../geometry/vector.js";
import { cells } from "../../gmap/cells.js";
import { EDGE, type GMap, VERTEX } from "../../gmap/gmap.js";
import { Sizes, USUAL_GROWTH } from "../intervals/sizes.js";
import type { Standard } from "./body/fidelity.js";
import { samplesAlong } from "./body/samples.js";
import { MAX_HEXES, tooManyHexes } from "./working-mesh.js";

export interface Request extends Standard {
  /** Whether `sizeAt` may be less than the size. */
  isGraded: boolean;
  /** How many hexahedra the map has room for. */
  room: number;
  /** Told what long work is doing. */
  tell(activity: string): void;
  /** Runs a program of the library on a classified map. */
  runLibrary(name: string, map: GMap, parameters?: Readonly<Record<string, number>>): void;
}

export interface SizeFields {
  sizeVaries: boolean;
  sizeAt(point: Vec): number;
  /** An edge's own size, or 0 if it has none. */
  sizeOn?: (edge: number) => number;
}

/** The size is the greatest at the map's vertices. Its edges may ask for less, which gives way to the overall size beside them. */
export function sizesFor(
  map: GMap,
  { sizeVaries, sizeAt, sizeOn }: SizeFields,
): Pick<Request, "size" | "sizeAt" | "isGraded"> {
  const sampled = sizeVaries ? Array.from(cells(map, VERTEX), (vertex) => map.point(vertex)) : [[0, 0, 0] as Vec];
  const size = sampled.reduce((most, point) => Math.max(most, sizeAt(point)), 0);
  let count = 0;
  const sources = Array.from(sizeOn ? cells(map, EDGE) : []).flatMap((edge) => {
    const own = sizeOn!(edge);
    if (!(own > 0 && own < size)) return [];
    const [from, to] = [map.point(edge), map.point(map.alpha(0, edge))];
    if ((count += distance(from, to) / own) > MAX_HEXES) throw tooManyHexes();
    return [from, ...samplesAlong(from, to, own), to].map((point) => ({ point, size: own }));
  });
  const overall = sizeVaries ? (point: Vec): number => Math.min(size, sizeAt(point)) : (): number => size;
  const sizes = new Sizes({ size: overall, angle: Math.PI, growth: USUAL_GROWTH }, Infinity, sources);
  return {
    size,
    sizeAt: sources.length > 0 ? (point): number => sizes.at(point) : overall,
    isGraded: sizeVaries || sources.length > 0,
  };
}

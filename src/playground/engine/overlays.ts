// What is drawn over a mesh: its singularities, the edges of a CAD model, and the edges about one cell.
import { append } from "../../base/lookup.js";
import { grouped } from "../../base/words.js";
import { singularityAt, valenceOf } from "../../gmap/base-complex.js";
import { cells } from "../../gmap/cells.js";
import { entityAt } from "../../gmap/classification/classification.js";
import { cellOrbit, EDGE, type GMap, highestOrbit, VERTEX } from "../../gmap/gmap.js";
import { closureOf, distinctOrbits, orbitOf } from "../../gmap/orbits.js";
import type { Colour } from "../../viewing/scene.js";
import type { Scenery } from "../../viewing/scenery.js";

/** It shows faintly through the mesh. */
export interface Overlay {
  /** For the legend. */
  name: string;
  colour: Colour;
  shape: "dots" | "lines" | "thinLines";
  /** In the scene. A line has two. */
  points: Float32Array;
}

/** The kinds of singularity. Valence 3 is red and 5 is green, as in HexaLab. */
const SINGULARITIES = new Map([
  ["valence 3", 0xe5322d],
  ["valence 5", 0x12a150],
  ["other valence", 0x2447e0],
  ["on the boundary", 0x2b2f36],
]);
const MODEL_EDGE = 0xb516c9;
const NEIGHBOUR = 0x5d6b7c;

/** The darts are those of `map`, which need not be the mesh of the scenery. */
function pointsAt(scenery: Scenery, map: GMap, darts: readonly number[]): Float32Array {
  return Float32Array.from(darts.flatMap((dart) => scenery.inScene(map.point(dart))));
}

function endsOf(map: GMap, edges: Iterable<number>): number[] {
  return [...edges].flatMap((dart) => [dart, map.alpha(0, dart)]);
}

/** The singular edges of a mesh of hexahedra, or the singular vertices of one of quads. */
export function singularitiesOf(scenery: Scenery): Overlay[] {
  const { map } = scenery;
  const orbit = cellOrbit(map.dimension - 2);
  const found = new Map<string, number[]>();
  for (const ridge of cells(map, orbit)) {
    const place = singularityAt(map, ridge);
    if (!place) continue;
    const name = place === "boundary" ? "on the boundary" : `valence ${valenceOf(map, ridge, orbit)}`;
    append(found, SINGULARITIES.has(name) ? name : "other valence", ridge);
  }
  return [...SINGULARITIES].flatMap(([name, colour]): Overlay[] => {
    const ridges = found.get(name);
    if (!ridges) return [];
    const points = pointsAt(scenery, map, orbit === EDGE ? endsOf(map, ridges) : ridges);
    const shape = orbit === EDGE ? "lines" : "dots";
    return [{ name: `singular, ${name}: ${grouped(ridges.length)}`, colour, shape, points }];
  });
}

/** `model` is the triangles of a B-rep, classified on it. */
export function modelEdgesOf(scenery: Scenery, model: GMap): Overlay {
  const edges = cells(model, EDGE).filter((dart) => entityAt(model, dart, 1).dimension === 1);
  const points = pointsAt(scenery, model, endsOf(model, edges));
  return { name: "edges of the CAD model", colour: MODEL_EDGE, shape: "lines", points };
}

/** The edges of the cells that share a vertex with a dart's cell. */
export function neighboursOf(scenery: Scenery, dart: number): Overlay {
  const { map } = scenery;
  const cell = highestOrbit(map);
  const around = closureOf(map, closureOf(map, orbitOf(map, dart, cell), VERTEX), cell);
  const points = pointsAt(scenery, map, endsOf(map, distinctOrbits(map, around, EDGE)));
  return { name: "its neighbours", colour: NEIGHBOUR, shape: "thinLines", points };
}

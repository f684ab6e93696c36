import { countCellTypes, shownGroups, type IndexedMesh } from "../../mesh/indexed-mesh.js";
import { cellArea, cellVolume } from "../../mesh/measures.js";
import { membersByGroup } from "../attributes/groups.js";
import { cells, componentsOf, countCells } from "../cells.js";
import { cellOrbit, EDGE, FACE, type GMap, VERTEX } from "../gmap.js";
import { indexedIfPossible } from "../indexed/to-indexed.js";
import { orient } from "../orientation.js";

export interface Summary {
  dimension: 2 | 3;
  darts: number;
  vertices: number;
  edges: number;
  faces: number;
  volumes: number;
  components: number;
  /** Faces with no volume behind them; on a surface, edges with no face behind them. */
  boundary: number;
  orientable: boolean;
  /** How many cells each group has; absent if there is no group. */
  groups?: Record<string, number>;
  /** The lowest and the highest corner of the bounding box; absent from an empty mesh. */
  bounds?: [number[], number[]];
  /** The highest cells by type. This and the rest are absent when no mesh file could hold the map. */
  cells?: Record<string, number>;
  /** On a surface. */
  area?: number;
  /** Of volumes: their total, and how many are flat or inside out. */
  volume?: number;
  inverted?: number;
}

/** Counts and measures a map. */
export function summarize(map: GMap): Summary {
  return summaryOf(map, indexedIfPossible(map));
}

/** The same for a map whose highest cells are listed already, unless they cannot be. */
export function summaryOf(map: GMap, mesh: IndexedMesh | undefined): Summary {
  const { dimension, links } = map;
  const [vertices, edges] = [cells(map, VERTEX), cells(map, EDGE)];
  const facets = dimension === 2 ? edges : cells(map, FACE);
  const highest = mesh?.types.length ?? countCells(map, cellOrbit(dimension));
  return {
    dimension,
    darts: map.dartCount,
    vertices: vertices.length,
    edges: edges.length,
    faces: dimension === 2 ? highest : facets.length,
    volumes: dimension === 2 ? 0 : highest,
    components: componentsOf(map, vertices, edges).length,
    boundary: facets.reduce((count, dart) => count + Number(links[4 * dart + dimension] === 0), 0),
    orientable: orient(map),
    ...(shownGroups(map).length > 0 && { groups: countGroups(map) }),
    ...(mesh && measure(mesh)),
  };
}

function countGroups(map: GMap): Record<string, number> {
  const counts = new Map<string, number>();
  const members = membersByGroup(map);
  for (const { name, id } of shownGroups(map))
    counts.set(name, (counts.get(name) ?? 0) + (members.get(id)?.length ?? 0));
  return Object.fromEntries(counts);
}

function measure(mesh: IndexedMesh): Partial<Summary> {
  const low = [Infinity, Infinity, Infinity];
  const high = [-Infinity, -Infinity, -Infinity];
  for (let k = 0; k < mesh.points.length; k++) {
    low[k % 3] = Math.min(low[k % 3], mesh.points[k]);
    high[k % 3] = Math.max(high[k % 3], mesh.points[k]);
  }
  let total = 0;
  let inverted = 0;
  for (let cell = 0; cell < mesh.types.length; cell++) {
    const size = mesh.dimension === 2 ? cellArea(mesh, cell) : cellVolume(mesh, cell);
    total += size;
    if (!(size > 0) && !mesh.cohesive?.has(cell)) inverted++;
  }
  return {
    ...(mesh.points.length > 0 && { bounds: [low, high] }),
    cells: countCellTypes(mesh),
    ...(mesh.dimension === 2 ? { area: total } : { volume: total, inverted }),
  };
}

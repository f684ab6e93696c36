// Divides a boundary into few well-shaped standard cells.
import { range } from "../../base/lists.js";
import { polygonCoordinates, polyhedronCoordinates } from "../../geometry/mean-value.js";
import { add, between, mean, scale, type Vec, vecAt } from "../../geometry/vector.js";
import { CellList } from "../../mesh/cell-list.js";
import { faceStream, type IndexedMesh } from "../../mesh/indexed-mesh.js";
import { worstCorner } from "../../mesh/quality.js";
import { CellType, polygonType } from "../../mesh/reference-cells.js";
import { Candidates, MOST_POINTS } from "./candidates.js";
import type { Cell, Hollow } from "./hollow.js";
import { cheapestFilling } from "./search.js";

/** The least scaled Jacobians that searches accept, in turn, until one finds a filling. */
const QUALITIES = [0.25, 0.1, 0.02];
/** The points half way to the centre make a search much longer, and rarely improve on so few cells. */
const FEW_CELLS = 15;

export interface Filling {
  /** Failing a search, every facet is coned to the centre. Failing that, the hollow is left as one cell. */
  method: "search" | "cone" | "whole";
  cells: Cell[];
  /** The points that the cells have after the hollow's own, as they lie in the first pose. */
  inner: Vec[];
  /** The worst corner in any pose. */
  quality: number;
}

/** The hollow's first points, as many as `corners`, say where inner points are tried: at their centre, and half way to it. */
export function fill(hollow: Hollow, corners: number): Filling {
  const { dimension, facets, poses } = hollow;
  const count = poses[0].length / 3;
  const around = range(corners > dimension ? corners : count).map((point) => vecAt(poses[0], point));
  const centre = mean(around);
  const halfWay = around.map((point) => between(centre, point, 0.5));
  const inner = [centre, ...(count + halfWay.length < MOST_POINTS ? halfWay : [])];

  const judged = (method: Filling["method"], cells: Cell[]): Filling => {
    const meshes = withPoints(hollow, inner).poses.map((pose) => meshOf(dimension, cells, pose));
    const quality = meshes.reduce(
      (least, mesh) => Math.min(least, ...cells.map((_, cell) => worstCorner(mesh, cell))),
      1,
    );
    return { method, cells, inner: method === "cone" ? [centre] : [], quality };
  };
  if (count < MOST_POINTS && facets.every(({ length }) => length <= 4)) {
    for (const least of QUALITIES) {
      const among = (points: Vec[]): Candidates => new Candidates(withPoints(hollow, points), count, least);
      let cells = cheapestFilling(among([centre]));
      if (!cells || cells.length > FEW_CELLS) cells = cheapestFilling(among(inner), cells);
      if (cells) return withUsedPoints(judged("search", cells), count, inner);
    }
  }
  const coned = judged(
    "cone",
    facets.map((facet) => cone(facet, count)),
  );
  if (coned.quality > 1e-9) return coned;
  const nodes = dimension === 2 ? facets.map(([start]) => start) : faceStream(facets);
  return judged("whole", [{ type: dimension === 2 ? polygonType(count) : CellType.polyhedron, nodes }]);
}

/** Keeps the inner points that standard cells use, and numbers them on from `count`. */
function withUsedPoints(filling: Filling, count: number, inner: Vec[]): Filling {
  const used = range(inner.length).filter((k) => filling.cells.some(({ nodes }) => nodes.includes(count + k)));
  const renumbered = (node: number): number => (node < count ? node : count + used.indexOf(node - count));
  const cells = filling.cells.map(({ type, nodes }) => ({ type, nodes: nodes.map(renumbered) }));
  return { ...filling, cells, inner: used.map((k) => inner[k]) };
}

export function meshOf(dimension: 2 | 3, cells: Cell[], points: Float64Array): IndexedMesh {
  const list = new CellList(dimension);
  for (const { type, nodes } of cells) list.add(type, nodes);
  return list.toMesh(points);
}

/** Adds inner points, in each pose where a pattern would put them. */
function withPoints(hollow: Hollow, inner: Vec[]): Hollow {
  const { dimension, facets, poses } = hollow;
  const ring = dimension === 2 ? facets.map(([start]) => start) : range(poses[0].length / 3);
  const points = ring.map((point) => vecAt(poses[0], point));
  const rows = inner.map((point) =>
    dimension === 2 ? polygonCoordinates(point, points) : polyhedronCoordinates(point, points, facets),
  );
  const placed = (pose: Float64Array): Vec[] =>
    rows.map((weights) => ring.map((point, k) => scale(vecAt(pose, point), weights[k])).reduce(add));
  return {
    ...hollow,
    poses: poses.map((pose, k) => Float64Array.of(...pose, ...(k === 0 ? inner : placed(pose)).flat())),
  };
}

function cone(facet: number[], apex: number): Cell {
  if (facet.length === 2) return { type: CellType.triangle, nodes: [...facet, apex] };
  const nodes = [...[...facet].reverse(), apex];
  if (facet.length <= 4) return { type: facet.length === 3 ? CellType.tetrahedron : CellType.pyramid, nodes };
  const walls = facet.map((point, k) => [point, facet.at(k - 1)!, apex]);
  return { type: CellType.polyhedron, nodes: faceStream([facet, ...walls]) };
}

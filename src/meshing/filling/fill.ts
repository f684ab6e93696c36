// Divides a boundary into few well-shaped standard cells.
import { range } from "../../base/lists.js";
import { polygonCoordinates, polyhedronCoordinates } from "../../geometry/mean-value.js";
import { add, scale, type Vec, vecAt } from "../../geometry/vector.js";
import { CellList } from "../../mesh/cell-list.js";
import { faceStream, type IndexedMesh } from "../../mesh/indexed-mesh.js";
import { worstCorner } from "../../mesh/quality.js";
import { CellType, polygonType } from "../../mesh/reference-cells.js";
import { Candidates, MOST_POINTS } from "./candidates.js";
import type { Cell, Hollow } from "./hollow.js";
import { cheapestFilling } from "./search.js";

/** The least scaled Jacobians that searches accept, in turn, until one finds a filling. */
const QUALITIES = [0.25, 0.1, 0.02];

export interface Filling {
  /** Failing a search, every facet is coned to the centre. Failing that, the hollow is left as one cell. */
  method: "search" | "cone" | "whole";
  /** The point after the hollow's own is the centre. */
  cells: Cell[];
  /** The worst corner in any pose. */
  quality: number;
}

/** `centre` is the one inner point that the filling may use, as it lies in the first pose. */
export function fill(hollow: Hollow, centre: Vec): Filling {
  const { dimension, facets, poses } = hollow;
  const count = poses[0].length / 3;
  const centred = withCentre(hollow, centre);
  const judged = (method: Filling["method"], cells: Cell[]): Filling => {
    const meshes = centred.poses.map((pose) => meshOf(dimension, cells, pose));
    const quality = meshes.reduce(
      (least, mesh) => Math.min(least, ...cells.map((_, cell) => worstCorner(mesh, cell))),
      1,
    );
    return { method, cells, quality };
  };
  if (count < MOST_POINTS && facets.every(({ length }) => length <= 4)) {
    for (const least of QUALITIES) {
      const plain = cheapestFilling(new Candidates(hollow, count, least));
      const cells = cheapestFilling(new Candidates(centred, count, least), plain);
      if (cells) return judged("search", cells);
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

export function meshOf(dimension: 2 | 3, cells: Cell[], points: Float64Array): IndexedMesh {
  const list = new CellList(dimension);
  for (const { type, nodes } of cells) list.add(type, nodes);
  return list.toMesh(points);
}

/** Adds a point where a pattern would put it in each pose. */
function withCentre(hollow: Hollow, centre: Vec): Hollow {
  const { dimension, facets, poses } = hollow;
  const points = range(poses[0].length / 3).map((point) => vecAt(poses[0], point));
  const ring = dimension === 2 ? facets.map(([start]) => start) : range(points.length);
  const weights =
    dimension === 2
      ? polygonCoordinates(
          centre,
          ring.map((point) => points[point]),
        )
      : polyhedronCoordinates(centre, points, facets);
  const placed = (pose: Float64Array): Vec => ring.map((point, k) => scale(vecAt(pose, point), weights[k])).reduce(add);
  return { ...hollow, poses: poses.map((pose, k) => Float64Array.of(...pose, ...(k === 0 ? centre : placed(pose)))) };
}

function cone(facet: number[], apex: number): Cell {
  if (facet.length === 2) return { type: CellType.triangle, nodes: [...facet, apex] };
  const nodes = [...[...facet].reverse(), apex];
  if (facet.length <= 4) return { type: facet.length === 3 ? CellType.tetrahedron : CellType.pyramid, nodes };
  const walls = facet.map((point, k) => [point, facet.at(k - 1)!, apex]);
  return { type: CellType.polyhedron, nodes: faceStream([facet, ...walls]) };
}

// Judges a mesh of a body, so that the meshers can choose between their attempts.
import { groupedBy } from "../../../base/lookup.js";
import { PointGrid } from "../../../geometry/point-grid.js";
import { angleBetween, mean, subtract, type Vec } from "../../../geometry/vector.js";
import { FLAT } from "../../../mesh/quality/scaled-jacobian.js";
import type { WorkingMesh } from "../working-mesh.js";
import type { Body } from "./body.js";
import { type Fidelity, measureFidelity, missesOf, type Standard } from "./fidelity.js";
import { CUSP } from "./skeleton.js";

/** A solver takes a cell with this scaled Jacobian without complaint. */
export const FAIR = 0.3;
/** A mesh with a lower mean is skewed all over, and another may do better. */
const FAIR_MEAN = 0.88;
/** A cell within this share of the size from a cusp may be worse, since no mesh that follows the cusp has good cells there. */
const NEAR_CUSP = 1.4;

export interface Assessed {
  mesh: WorkingMesh;
  fidelity: Fidelity;
  /** In words. A faithful mesh has none. */
  misses: string[];
  /** The least scaled Jacobian, and the mean. */
  worst: number;
  mean: number;
  /** The cells that are less than fair, the worst first, but for valid ones near cusps. */
  poor: { place: Vec; quality: number }[];
}

/** The points where a body's faces, or its sharp curves, meet at a small angle. */
function cuspsOf(body: Body, angle: number): Vec[] {
  const sharp = body.segments.filter(({ bend }) => bend > angle);
  const isCusp = (point: number, segments: typeof sharp): boolean => {
    const ways = segments.map(({ ends }) => subtract(body.point(ends[0] + ends[1] - point), body.point(point)));
    return (
      segments.some(({ bend, dihedralAngle }) => dihedralAngle !== undefined && bend > Math.PI - CUSP) ||
      ways.some((way, k) => ways.slice(0, k).some((other) => angleBetween(way, other) < CUSP))
    );
  };
  return [...groupedBy(sharp, ({ ends }) => ends)].flatMap(([point, segments]) =>
    isCusp(point, segments) ? [body.point(point)] : [],
  );
}

export function assess(body: Body, mesh: WorkingMesh, standard: Standard): Assessed {
  const fidelity = measureFidelity(body, mesh.points, mesh.walls(body.model.solids), standard);
  const qualities = mesh.qualities();
  const cusps = new PointGrid(cuspsOf(body, standard.angle), NEAR_CUSP * standard.size);
  const poor = qualities
    .flatMap((quality, cell) =>
      quality >= FAIR
        ? []
        : { quality: quality || 0, place: mean(mesh.cells[cell].nodes.map((node) => mesh.points[node])) },
    )
    .filter(({ quality, place }) => quality <= FLAT || cusps.near(place).length === 0)
    .sort((a, b) => a.quality - b.quality);
  const worst = qualities.reduce((a, b) => Math.min(a, b || 0), 1);
  return {
    mesh,
    fidelity,
    misses: missesOf(fidelity),
    worst,
    mean: qualities.reduce((a, b) => a + b, 0) / qualities.length,
    poor,
  };
}

/** A valid mesh is better than any other. Then comes one that misses less, then its poor cells, a low mean, and last those in cusps. */
export function betterOf<T extends Assessed>(a: T | undefined, b: T): T {
  const ranksOf = ({ worst, mean, misses, poor }: Assessed): number[] => [
    Number(worst > FLAT),
    -misses.length,
    poor[0]?.quality ?? FAIR,
    Math.min(mean, FAIR_MEAN),
    worst,
  ];
  const lead =
    a &&
    ranksOf(a)
      .map((rank, k) => rank - ranksOf(b)[k])
      .find((difference) => difference !== 0);
  return a && !(lead! < 0) ? a : b;
}

/** Whether a mesh needs no second attempt. */
export function isFair({ misses, worst, mean }: Assessed): boolean {
  return misses.length === 0 && worst >= FAIR && mean >= FAIR_MEAN;
}

// Fills any solid: layers of hexahedra under its surface, and a core within them (Castro Sobrinho, 5.8).
import { attempted, DipusError, type Warn } from "../../../base/errors.js";
import { counted, pointText } from "../../../base/words.js";
import { mean, type Vec } from "../../../geometry/vector.js";
import { CellType } from "../../../mesh/reference-cells.js";
import { WorkingMesh } from "../working-mesh.js";
import { checkFilling, checkSurface, frontOf, typeOf } from "./conformity.js";
import { fillHollow, lowPyramidsOn, withRoom } from "./hollow.js";
import { offsetLayers } from "./offset-layers.js";
import { plaster } from "./plaster.js";
import { FAIR_ROOM, pyramidsOn } from "./transition.js";

/** The cells of a solid, which are told apart by their numbers of nodes. The first points are those of its surface. */
export interface Filling {
  points: Vec[];
  cells: number[][];
}

function filled(points: Vec[], surface: readonly number[][], layers: readonly number[][]): Filling {
  const cells = fillHollow(points, surface, layers);
  checkFilling(points, cells, surface);
  return { points, cells };
}

/** The quads of the surface that have no hexahedron under them. */
function bareQuads(surface: readonly number[][], { cells }: Filling): number[][] {
  const front = new Set(
    frontOf(
      surface,
      cells.filter((cell) => typeOf(cell) === CellType.hexahedron),
    ),
  );
  return surface.filter((quad) => front.has(quad));
}

/**
 * Fills a closed surface of quads that looks inwards, or throws and says where it cannot. The layers are those of plastering
 * if they have room everywhere, and offsets otherwise. With neither their number nor a thickness, plastering fills all if
 * its front closes. Otherwise one layer is the default. `note` is told where the layers are less than was asked for.
 */
export function plasterWithCore(
  given: readonly Vec[],
  surface: readonly number[][],
  layers: number | undefined,
  thickness: number | undefined,
  note: Warn,
): Filling {
  checkSurface(given, surface);
  for (const count of layers || thickness ? [layers ?? 1] : [undefined, 1]) {
    const mesh = new WorkingMesh([...given]);
    const rest = attempted(() => plaster(mesh, surface, count, thickness));
    if (rest instanceof DipusError || pyramidsOn([...mesh.points], rest, () => FAIR_ROOM).cramped.length > 0) continue;
    const filling = attempted(() => filled(mesh.points, surface, mesh.hexes));
    if (!(filling instanceof DipusError)) return filling;
  }
  // A fault of the surface itself is told before any layer is thinned for it.
  lowPyramidsOn([...given], surface);
  const points = [...given];
  const { hexes, thinned } = offsetLayers(points, surface, layers ?? 1, thickness);
  const filling = filled(points, surface, withRoom(points, surface, hexes));
  if (thickness && thinned.length > 0)
    note(
      `the layers are thinner than was asked at ${counted(thinned.length, "vertex", "vertices")} (first at ${pointText(given[thinned[0]])})`,
    );
  const bare = bareQuads(surface, filling);
  if (bare.length > 0) {
    const place = pointText(mean(bare[0].map((node) => given[node])));
    note(
      `there is no room for layers under ${counted(bare.length, "face")}, so pyramids reach the surface (first at ${place})`,
    );
  }
  return filling;
}

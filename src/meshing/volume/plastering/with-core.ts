// Fills a solid whose front may not close: layers of hexahedra under its surface, and a core within them (Castro Sobrinho, 5.8).
import { attempted, DipusError, type Warn } from "../../../base/errors.js";
import { counted, pointText } from "../../../base/words.js";
import { mean, type Vec } from "../../../geometry/vector.js";
import { CellType } from "../../../mesh/reference-cells.js";
import { typeOf, WorkingMesh } from "../working-mesh.js";
import { checkFilling, checkSurface, frontOf } from "./conformity.js";
import { fillHollow, lowPyramidsOn, withRoom } from "./hollow.js";
import { offsetLayers } from "./offset-layers.js";
import { plaster } from "./plaster.js";
import { FAIR_ROOM, pyramidsOn } from "./transition.js";

function filled(points: Vec[], surface: readonly number[][], layers: readonly number[][]): WorkingMesh {
  const cells = fillHollow(points, surface, layers);
  checkFilling(points, cells, surface);
  return new WorkingMesh(
    points,
    cells.map((nodes) => ({ nodes, solid: 0 })),
  );
}

/** The solid filled under the layers that plastering lays, if it can lay them everywhere and they leave room. */
function underPlaster(
  given: readonly Vec[],
  surface: readonly number[][],
  layers?: number,
  thickness?: number,
): WorkingMesh | undefined {
  const mesh = new WorkingMesh([...given]);
  const rest = attempted(() => plaster(mesh, surface, layers, thickness));
  if (rest instanceof DipusError || pyramidsOn([...mesh.points], rest, () => FAIR_ROOM).cramped.length > 0)
    return undefined;
  const filling = attempted(() =>
    filled(
      mesh.points,
      surface,
      mesh.cells.map(({ nodes }) => nodes),
    ),
  );
  return filling instanceof DipusError ? undefined : filling;
}

/** The solid filled under offsets of its surface. `note` is told where they are thinner than a thickness that is given. */
function underOffsets(
  given: readonly Vec[],
  surface: readonly number[][],
  layers: number,
  thickness: number | undefined,
  note: Warn,
): WorkingMesh {
  // A fault of the surface itself is told before any layer is thinned for it.
  lowPyramidsOn([...given], surface);
  const points = [...given];
  const { hexes, thinned } = offsetLayers(points, surface, layers, thickness);
  const filling = filled(points, surface, withRoom(points, surface, hexes));
  if (thickness && thinned.length > 0) {
    const count = counted(thinned.length, "vertex", "vertices");
    note(`the layers are thinner than was asked at ${count} (first at ${pointText(given[thinned[0]])})`);
  }
  return filling;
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
): WorkingMesh {
  checkSurface(given, surface);
  const filling =
    (layers || thickness ? undefined : underPlaster(given, surface)) ??
    underPlaster(given, surface, layers ?? 1, thickness) ??
    underOffsets(given, surface, layers ?? 1, thickness, note);
  const hexes = filling.cells.map(({ nodes }) => nodes).filter((cell) => typeOf(cell) === CellType.hexahedron);
  const front = new Set(frontOf(surface, hexes));
  const bare = surface.filter((quad) => front.has(quad));
  if (bare.length > 0) {
    const count = counted(bare.length, "face");
    const place = pointText(mean(bare[0].map((node) => given[node])));
    note(`there is no room for layers under ${count}, so pyramids reach the surface (first at ${place})`);
  }
  return filling;
}

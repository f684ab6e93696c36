// Fills the hollow under some layers of hexahedra with a core, pyramids and tetrahedra (Castro Sobrinho, 5.8).
import { groupedBy } from "../../../base/lookup.js";
import type { Vec } from "../../../geometry/vector.js";
import { tetrahedralize } from "../tetrahedra/tetrahedralize.js";
import { cannotFill, frontOf } from "./conformity.js";
import { coreIn } from "./core-grid.js";
import { ANY_ROOM, cornersOf, POOR_ROOM, pyramidsOn, slopesOf } from "./transition.js";

/** How often hexahedra are taken away to make room for pyramids, before all are. Each time bares one more ring of quads. */
const PEELINGS = 20;
/** How often hexahedra are taken away from about tangled tetrahedra. The first time nearly always does it. */
const RETRIES = 3;

/** Pyramids on some quads, however low they must be. Throws where there can be none. */
export function lowPyramidsOn(points: Vec[], quads: readonly number[][]): number[][] {
  const { pyramids, cramped } = pyramidsOn(points, quads, () => ANY_ROOM);
  if (cramped.length === 0) return pyramids;
  throw cannotFill("the surface folds or crosses itself, or has a quad that is not convex,", points, cramped[0]);
}

/** The hexahedra, less those on whose faces there is no room for a pyramid. */
export function withRoom(points: readonly Vec[], surface: readonly number[][], hexes: number[][]): number[][] {
  const isOnSurface = new Set(surface);
  for (let peeling = 0; peeling < PEELINGS; peeling++) {
    const { cramped } = pyramidsOn([...points], frontOf(surface, hexes), (quad) =>
      isOnSurface.has(quad) ? ANY_ROOM : POOR_ROOM,
    );
    const at = groupedBy(cramped, (quad) => quad.slice(0, 1));
    const kept = hexes.filter(
      (hex) => !hex.some((node) => at.get(node)?.some((quad) => quad.every((corner) => hex.includes(corner)))),
    );
    if (kept.length === hexes.length) return hexes;
    hexes = kept;
  }
  return [];
}

/**
 * Returns the cells that fill a closed surface of quads, which looks inwards, and adds their points to `points`. Among
 * them are the hexahedra of the `layers`, which must leave room for pyramids, except any that tetrahedra cannot be joined to.
 * Throws where it finds no cells.
 */
export function fillHollow(points: Vec[], surface: readonly number[][], layers: readonly number[][]): number[][] {
  const front = frontOf(surface, layers);
  if (front.length === 0) return [...layers];
  const core = coreIn(points, front);
  const given = points.length;
  let hexes = [...layers, ...core.hexes];
  for (let retry = 0; ; retry++) {
    points.length = given;
    const pyramids = lowPyramidsOn(points, frontOf(surface, hexes));
    const { tetrahedra, tangled } = tetrahedralize(points, {
      triangles: pyramids.flatMap(slopesOf),
      inner: core.spare,
      movable: new Map(pyramids.map((pyramid) => [pyramid[4], cornersOf(pyramid.slice(0, 4))])),
    });
    if (tangled.length === 0) return [...hexes, ...pyramids, ...tetrahedra];
    const nodes = new Set(tangled.flat());
    const kept = hexes.filter((hex) => !hex.some((node) => nodes.has(node)));
    if (retry === RETRIES || kept.length === hexes.length)
      throw cannotFill("no tetrahedra were found for the gap", points, tangled[0]);
    hexes = withRoom(points, surface, kept);
  }
}

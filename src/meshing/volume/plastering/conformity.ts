// The check of a valid mesh (Castro Sobrinho, 5.6), for cells of several types.
import { DipusError } from "../../../base/errors.js";
import { groupedBy } from "../../../base/lookup.js";
import { pointText } from "../../../base/words.js";
import { areaVector, distance, enclosedBy, mean, scale, subtract, unit, type Vec } from "../../../geometry/vector.js";
import { FLAT } from "../../../mesh/quality/scaled-jacobian.js";
import { reportedScaledJacobian } from "../../../mesh/quality/verdict.js";
import { REFERENCE_CELLS } from "../../../mesh/reference-cells.js";
import { edgeKey, sidesOf } from "../hex-faces.js";
import { typeOf } from "../working-mesh.js";
import { enclosureOf } from "./enclosure.js";

/** The share of the solid's volume by which that of its cells may differ, for rounding. */
const ROUNDING = 1e-6;
/** The outside is looked for this share of a quad's diagonal behind it. */
const JUST_BEHIND = 1e-5;

/** Whether two faces have the same nodes, and turn opposite ways. */
function liesOn(face: readonly number[], other: readonly number[]): boolean {
  const start = other.indexOf(face[0]) + face.length;
  return face.length === other.length && face.every((node, k) => other[(start - k) % face.length] === node);
}

/** The faces that do not lie on exactly one other. */
function unmatched(faces: readonly number[][]): number[][] {
  return [...groupedBy(faces, (face) => [edgeKey(Math.min(...face), Math.max(...face))]).values()].flatMap((group) =>
    group.filter((face) => group.filter((other) => liesOn(face, other)).length !== 1),
  );
}

/** The quads about what some hexahedra leave within a surface. Both look inwards. Those of the surface are not copied. */
export function frontOf(surface: readonly number[][], hexes: readonly number[][]): number[][] {
  return unmatched([...surface, ...hexes.flatMap(sidesOf)]);
}

export function cannotFill(cause: string, points: readonly Vec[], nodes: readonly number[]): DipusError {
  const place = pointText(mean(nodes.map((node) => points[node])));
  return new DipusError("topology", `plastering cannot fill the solid: ${cause} at ${place}`);
}

/** Throws unless a surface that looks inwards has the outside behind each quad. Otherwise cells would cover a place twice. */
export function checkSurface(points: readonly Vec[], surface: readonly number[][]): void {
  const solid = enclosureOf(points, surface);
  const buried = surface.find((quad) => {
    const ring = quad.map((node) => points[node]);
    return solid.inside(subtract(mean(ring), scale(unit(areaVector(ring)), JUST_BEHIND * distance(ring[0], ring[2]))));
  });
  if (buried) throw cannotFill("the surface touches or crosses itself, or is inside out,", points, buried);
}

/**
 * Throws unless some cells fill a surface that looks inwards: all are positive, each face lies on just one other or on the
 * surface, and their volumes add up to that within it.
 */
export function checkFilling(points: readonly Vec[], cells: readonly number[][], surface: readonly number[][]): void {
  const refuse = (cause: string, nodes: readonly number[]): never => {
    throw cannotFill(cause, points, nodes);
  };
  const coordinates = Float64Array.from(points.flat());
  const faces = [...surface];
  let volume = 0;
  for (const cell of cells) {
    if (!(reportedScaledJacobian(typeOf(cell), cell, coordinates) > FLAT)) refuse("a cell is flat or inverted", cell);
    const sides = REFERENCE_CELLS[typeOf(cell)].faces;
    const corners = cell.map((node) => points[node]);
    volume += enclosedBy(sides, corners);
    for (const side of sides) faces.push(side.map((k) => cell[k]));
  }
  const [loose] = unmatched(faces);
  if (loose) refuse("a face does not lie on exactly one other", loose);
  const whole = -enclosedBy(surface, points);
  if (!(Math.abs(volume - whole) <= ROUNDING * whole))
    refuse("the cells' volume is not that within the surface", surface[0]);
}

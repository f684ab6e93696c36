/*
 * Draws the walls of a draft onto their virtual faces, chains and corners. Each wall vertex is pulled towards its place, harder in each
 * round, against the distortion of the cells. Then all land on the model, and only slide there.
 */
import { AXES, scale, setVec, type Vec, vecAt } from "../../../geometry/vector.js";
import { Part } from "../../optimisation/guided.js";
import { DegreesOfFreedom, optimise, type Plane } from "../../optimisation/optimiser.js";
import { polish } from "../../optimisation/polish.js";
import type { Body } from "../body/body.js";
import type { Standard } from "../body/fidelity.js";
import { type Anchor, anchorsOf, guidedMeshOf } from "./anchors.js";
import { chordsOf } from "./chords.js";
import type { Draft } from "./draft.js";

/**
 * `weight` is the cost of being one cell away from a plane. It rises slowly, and the softening falls, so that the cells
 * can untangle before the walls are held fast.
 */
const PRESSING = [
  { weight: 30, power: 1, softening: 0.3 },
  { weight: 100, power: 1, softening: 0.2 },
  { weight: 400, power: 1, softening: 0.1 },
  { weight: 2000, power: 1, softening: 0.05 },
  { weight: 10_000, power: 1, softening: 0.02 },
];
/** After so many of those rounds the cells have about the proportions that the model gives them. */
const LOOSE_ROUNDS = 3;
/** The rounds after landing, which look more and more at the angles alone. */
const SLIDING = [
  { power: 1, skewShare: 0.5 },
  { power: 2, skewShare: 0.8 },
  { power: 2, skewShare: 0.9 },
];
/** The steps of L-BFGS in a round. More are of little use before the planes are found again. */
const STEPS = 20;
/** About how stiffly its cells hold a vertex. Steps are scaled by that and by the pull, so that the minimiser sees both alike. */
const STIFFNESS = 60;
/** How many cells deep vertices may move. The grid further in stays regular, and costs no time. */
const DEPTH = 3;

/** Three directions in which a step costs alike, if the cost is its square plus a weight times the squares of its heights over some planes. */
function stepsFor(projections: readonly Plane[], weight: number): Vec[] {
  const entry = (i: number, j: number): number =>
    projections.reduce((sum, { normal }) => sum + weight * normal[i] * normal[j], Number(i === j));
  // The inverse of its Cholesky factor.
  const a = Math.sqrt(entry(0, 0));
  const b = entry(1, 0) / a;
  const d = entry(2, 0) / a;
  const c = Math.sqrt(entry(1, 1) - b * b);
  const e = (entry(2, 1) - b * d) / c;
  const f = Math.sqrt(entry(2, 2) - d * d - e * e);
  return [
    [1 / a, 0, 0],
    [-b / (a * c), 1 / c, 0],
    [(b * e - c * d) / (a * c * f), -e / (c * f), 1 / f],
  ];
}

/** One round of the optimiser, in which each wall vertex is drawn to the planes that it has now. */
function press(
  part: Part,
  anchors: ReadonlyMap<number, Anchor>,
  { weight, ...round }: (typeof PRESSING)[number],
): void {
  const { points, distortion, vertices } = part;
  const freedom = new DegreesOfFreedom();
  for (let k = 0; k < part.freeCount; k++) {
    const planes = anchors.get(vertices[k])?.planesAt(vecAt(points, k)) ?? [];
    const length = distortion.sizes[k];
    for (const step of planes.length > 0 ? stepsFor(planes, weight / (STIFFNESS * round.power)) : AXES)
      freedom.allow(k, scale(step, length));
    for (const plane of planes) freedom.attract(k, plane, weight / length ** 2);
  }
  optimise(points, distortion, freedom, { ...round, steps: STEPS, reach: 1 });
}

/** The draft must have been traced and padded. It moves the points, and leaves those of the walls on the model. Cells may stay inverted. */
export function fit(body: Body, draft: Draft, standard: Standard): void {
  const anchors = anchorsOf(body, draft);
  const mesh = guidedMeshOf(draft, anchors);
  const free = mesh.verticesAbout(anchors.keys(), DEPTH);
  const loose = new Part(mesh, free);
  for (const round of PRESSING.slice(0, LOOSE_ROUNDS)) press(loose, anchors, round);
  loose.store();
  mesh.chords = chordsOf(body, draft, mesh, standard);
  const pressed = new Part(mesh, free);
  for (const round of PRESSING.slice(LOOSE_ROUNDS)) {
    // Cells on a narrow face must be thin, and can be untangled only if they are allowed to be.
    pressed.adoptProportions();
    press(pressed, anchors, round);
  }
  pressed.store();
  for (const [vertex, { project }] of anchors) setVec(mesh.points, vertex, project(vecAt(mesh.points, vertex)));
  mesh.keepProportions();
  mesh.chords = chordsOf(body, draft, mesh, standard);
  const landed = new Part(mesh, free);
  for (const round of SLIDING) landed.slide({ ...round, softening: 0.01, steps: STEPS, reach: 0.5 });
  landed.store();
  polish(mesh);
  draft.points = draft.points.map((_, vertex) => vecAt(mesh.points, vertex));
  for (const [k, cell] of draft.cells.entries()) cell.lengths = mesh.proportions[k];
}

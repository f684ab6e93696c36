/*
 * Draws the walls of a draft onto their virtual faces, chains and corners. Each wall vertex is pulled towards its place, harder in each
 * round, against the distortion of the cells. Then all land on the model, and only slide there.
 */
import { setVec, vecAt } from "../../../geometry/vector.js";
import { Part } from "../../optimisation/guided.js";
import { optimise } from "../../optimisation/optimiser.js";
import { polish } from "../../optimisation/polish.js";
import type { Body } from "../body/body.js";
import { chordsOf } from "../body/chords.js";
import type { Standard } from "../body/fidelity.js";
import { anchorsOf, guidedMeshOf } from "./anchors.js";
import { type Draft, groundedQuadsOf } from "./draft.js";

/**
 * The pull rises slowly, and the softening falls, so that the cells
 * can untangle before the walls are held fast.
 */
const PRESSING = [
  { pull: 30, power: 1, softening: 0.3 },
  { pull: 100, power: 1, softening: 0.2 },
  { pull: 400, power: 1, softening: 0.1 },
  { pull: 2000, power: 1, softening: 0.05 },
  { pull: 10_000, power: 1, softening: 0.02 },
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
/** How many cells deep vertices may move. The grid further in stays regular, and costs no time. */
const DEPTH = 3;

/** The draft must have been traced and padded. It moves the points, and leaves those of the walls on the model. Cells may stay inverted. */
export function fit(body: Body, draft: Draft, standard: Standard): void {
  const anchors = anchorsOf(body, draft);
  const mesh = guidedMeshOf(draft, anchors);
  const free = mesh.verticesAbout(anchors.keys(), DEPTH);
  const loose = new Part(mesh, free);
  for (const round of PRESSING.slice(0, LOOSE_ROUNDS)) optimise(loose, { ...round, steps: STEPS, reach: 1 });
  loose.store();
  mesh.chords = chordsOf(body, groundedQuadsOf(draft), mesh.points, standard);
  const pressed = new Part(mesh, free);
  for (const round of PRESSING.slice(LOOSE_ROUNDS)) {
    // Cells on a narrow face must be thin, and can be untangled only if they are allowed to be.
    pressed.adoptProportions();
    optimise(pressed, { ...round, steps: STEPS, reach: 1 });
  }
  pressed.store();
  for (const [vertex, { project }] of anchors) setVec(mesh.points, vertex, project(vecAt(mesh.points, vertex)));
  mesh.keepProportions();
  mesh.chords = chordsOf(body, groundedQuadsOf(draft), mesh.points, standard);
  const landed = new Part(mesh, free);
  for (const round of SLIDING) optimise(landed, { ...round, softening: 0.01, steps: STEPS, reach: 0.5 });
  landed.store();
  polish(mesh);
  draft.moveTo(mesh.points);
  for (const [k, cell] of draft.cells.entries()) cell.lengths = mesh.proportions[k];
}

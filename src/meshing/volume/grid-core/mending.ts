/*
 * Pads only where it helps, as Cherchi et al. do in "Selective padding for polycube-based hexahedral meshing" (2019). Where
 * smoothing leaves a poor cell, small sheets are tried about it, and the best is kept. A sheet surrounds a few cells. It ends on
 * their walls, or runs on under those of one virtual face or of all.
 */
import { range } from "../../../base/lists.js";
import { append, isNewIn } from "../../../base/lookup.js";
import { OUTSIDE } from "../../../geometry/faceted-model.js";
import { boundsOf, distance, mean, setVec, type Vec } from "../../../geometry/vector.js";
import { cornerJacobians } from "../../../mesh/quality/scaled-jacobian.js";
import { CellType, REFERENCE_CELLS } from "../../../mesh/reference-cells.js";
import { type GuidedMesh, Part } from "../../optimisation/guided.js";
import { raise } from "../../optimisation/polish.js";
import type { Body } from "../body/body.js";
import { chordsOf } from "../body/chords.js";
import type { Standard } from "../body/fidelity.js";
import type { VirtualFace } from "../body/skeleton.js";
import { quadKey, sidesOf } from "../hex-faces.js";
import { anchorsOf, guidedMeshOf } from "./anchors.js";
import { type Draft, groundedQuadsOf, halvesOf } from "./draft.js";
import { Excerpt } from "./excerpt.js";
import { boundOf, insertSheet } from "./sheet-insertion.js";

/** A cell below this scaled Jacobian is worth a sheet. */
const POOR = 0.36;
/** How many rings of vertices about the cell may move. */
const RINGS = 2;
/** A sheet is kept if it leaves less than this share of the cost. */
const GAIN = 0.6;
/** The powers that every sheet is smoothed with, and those for the few best. */
const GLANCE = [4];
const THOROUGH = [8, 16, 16];
const SHORTLIST = 3;
/** How many sheets may be tried in all. */
const MOST_TRIALS = 200;

interface Trial {
  draft: Draft;
  mesh: GuidedMesh;
  part: Part;
  cost: number;
}

/** By vertex: how many quads' sides on chains leave it. */
function chainSidesAt({ quads }: Draft): Map<number, number> {
  const counts = new Map<number, number>();
  for (const { nodes, chains } of quads)
    for (const [k, chain] of chains.entries())
      for (const end of chain ? [nodes[k], nodes[(k + 1) % 4]] : [])
        counts.set(end, (counts.get(end) ?? 0) + 1 / chain!.uses.length);
  return counts;
}

/** Whether a sheet has left the corners and the chains as they were, and the cells and their walls a manifold. */
function keepsTopology(before: Draft, after: Draft): boolean {
  const [old, now] = [before, after].map(chainSidesAt);
  const halves = halvesOf(after);
  const isAbout = (count: number, wanted: number): boolean => Math.abs(count - wanted) < 1e-6;
  const uses = new Map<number, number[]>();
  for (const [k, cell] of after.cells.entries()) for (const side of sidesOf(cell.nodes)) append(uses, quadKey(side), k);
  return (
    [...uses.values()].every(({ length }) => length <= 2) &&
    range(after.points.length).every((vertex) => {
      const count = now.get(vertex) ?? 0;
      if (vertex < before.points.length) return isAbout(count, old.get(vertex) ?? 0);
      const isJunction = halves
        .leaving(vertex)
        .some((half) => (after.quads[half >> 2].chains[half % 4]?.uses.length ?? 0) > 2);
      return (
        (count === 0 || isAbout(count, 2)) &&
        (halves.leaving(vertex).length === 0 || isJunction || halves.fanAt(vertex) !== undefined)
      );
    })
  );
}

/**
 * The sets of cells to put a sheet about. They lie about the poor cell's worst corner: the cell alone, the cells at the corner's
 * vertex, at each of its edges and at their other ends, and all that touch those at the vertex.
 */
function regionsAbout(mesh: GuidedMesh, cell: number): number[][] {
  const { frames } = REFERENCE_CELLS[CellType.hexahedron];
  const corners = cornerJacobians(CellType.hexahedron, mesh.hexes[cell], mesh.points);
  const frame = frames[Math.max(0, corners.indexOf(Math.min(...corners)))];
  const [vertex, ...ends] = frame.map((k) => mesh.hexes[cell][k]);
  const regions = [
    [cell],
    ...[vertex, ...ends].map((node) => mesh.cellsAt[node]),
    ...ends.map((end) => mesh.cellsAt[end].filter((own) => mesh.hexes[own].includes(vertex))),
    mesh.cellsAbout(mesh.verticesAbout([vertex], 1)),
  ];
  const seen = new Set<string>();
  return regions.filter((region) => isNewIn(seen, String(region.toSorted())));
}

class Mender {
  trials = 0;

  constructor(
    private readonly body: Body,
    private readonly whole: Draft,
    private readonly standard: Standard,
  ) {}

  private smoothed(draft: Draft, fixed: readonly [from: number, to: number]): Trial {
    const anchors = anchorsOf(this.body, draft);
    const mesh = guidedMeshOf(draft, anchors);
    for (const [vertex, { project }] of anchors)
      if (vertex >= fixed[1]) setVec(mesh.points, vertex, project(draft.points[vertex]));
    mesh.chords = chordsOf(this.body, groundedQuadsOf(draft), mesh.points, this.standard);
    const part = new Part(
      mesh,
      new Set(range(draft.points.length).filter((vertex) => vertex < fixed[0] || vertex >= fixed[1])),
    );
    return { draft, mesh, part, cost: raise(part, GLANCE, true) };
  }

  /** Each draft that a sheet about some of a region's cells gives. */
  private *sheetsIn(base: Draft, region: readonly number[]): Generator<Draft> {
    const bound = boundOf(region.map((cell) => base.cells[cell]));
    const walls = base.quads.filter(({ nodes, front }) => front === OUTSIDE && bound.has(quadKey(nodes)));
    const surfaces = [...new Set(walls.map(({ surface }) => surface))];
    const choices: VirtualFace[][] = [
      [],
      ...surfaces.map((surface) => [surface]),
      ...(surfaces.length > 1 ? [surfaces] : []),
    ];
    for (const closed of choices) {
      const draft = base.copy();
      const keys = new Set(bound);
      for (const { nodes, surface } of walls) if (!closed.includes(surface)) keys.delete(quadKey(nodes));
      insertSheet(
        draft,
        region.map((cell) => draft.cells[cell]),
        keys,
      );
      if (keys.size > 0 && keepsTopology(base, draft)) yield draft;
    }
  }

  /** Smooths about a cell, with the best sheet or with none. Returns whether it has inserted one. */
  mendAt(mesh: GuidedMesh, cell: number): boolean {
    const excerpt = new Excerpt(this.whole, mesh.verticesAbout(mesh.hexes[cell], RINGS));
    const base = excerpt.draft;
    const fixed = [excerpt.free.size, base.points.length] as const;
    const plain = this.smoothed(base.copy(), fixed);
    plain.cost = raise(plain.part, THOROUGH);
    const own = base.cells.findIndex(({ nodes }) => nodes.every((node, k) => node === k));
    const trials = regionsAbout(plain.mesh, own).flatMap((region) =>
      Array.from(this.sheetsIn(base, region), (draft) => this.smoothed(draft, fixed)),
    );
    this.trials += trials.length;
    const best = trials
      .sort((a, b) => a.cost - b.cost)
      .slice(0, SHORTLIST)
      .map((trial): Trial => ({ ...trial, cost: raise(trial.part, THOROUGH) / GAIN }))
      .reduce((a, b) => (b.cost < a.cost ? b : a), plain);
    best.draft.moveTo(best.mesh.points);
    excerpt.commit(best.draft);
    return best !== plain;
  }
}

/** The draft must have been fitted. Its walls stay on the model. */
export function mendPoorCells(body: Body, draft: Draft, standard: Standard): void {
  const mender = new Mender(body, draft, standard);
  const hopeless: { place: Vec; reach: number }[] = [];
  while (mender.trials < MOST_TRIALS) {
    const mesh = guidedMeshOf(draft, new Map());
    const qualities = mesh.hexes.map((_, cell) => mesh.qualityOf(cell));
    const pointsOf = (cell: number): Vec[] => draft.cells[cell].nodes.map((node) => draft.points[node]);
    const cell = range(qualities.length)
      .filter((own) => !(qualities[own] >= POOR))
      .sort((a, b) => qualities[a] - qualities[b])
      .find((own) => hopeless.every(({ place, reach }) => distance(place, mean(pointsOf(own))) > reach));
    if (cell === undefined) return;
    const [place, reach] = [mean(pointsOf(cell)), distance(...boundsOf(pointsOf(cell)))];
    mender.trials++;
    if (!mender.mendAt(mesh, cell)) hopeless.push({ place, reach });
  }
}

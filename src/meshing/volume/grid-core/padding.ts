/*
 * The sheets that let the grid's cells follow the body. A patch that lies in a plane of the grid needs none. Under any other runs
 * a sheet, which leaves the solid at a convex chain and goes on under the next patch at any other, as in the fundamental meshes of
 * Ledoux and Shepherd, "Topological and geometrical properties of hexahedral meshes" (2010).
 *
 *     o---o---o---o      Where the sheets of two patches
 *     |   |   |   |      leave the solid they cross, and
 *     o---c---c---c      one row of cells lies on the chain.
 *     |   |
 *     o---c   core       c: the walls of the core
 *
 * A quad that is then left with two edges on one chain would be flat. The cells under its patch are pillowed.
 */
import { range } from "../../../base/lists.js";
import { groupedBy, isNewIn } from "../../../base/lookup.js";
import { OUTSIDE } from "../../../geometry/faceted-model.js";
import { cross, dot, subtract } from "../../../geometry/vector.js";
import type { HalfEdges } from "../body/half-edges.js";
import type { Patch, Skeleton } from "../body/skeleton.js";
import { quadKey, sidesOf } from "../hex-faces.js";
import { type Draft, type DraftCell, halvesOf, type WallQuad } from "./draft.js";
import { WIDEST } from "./fit-costs.js";
import { type Sector, sectorsOf } from "./sectors.js";
import { boundOf, insertSheet } from "./sheet-insertion.js";
import { sheetsOf } from "./sheet-plan.js";

/** The cells on a chain fit it if their right angles add up to within this of its dihedral angle. */
const SLACK = Math.PI / 4;
/** An angle is narrow if it is less than this. Half of a greater one still gives a fair cell. */
const NARROW = (5 / 9) * Math.PI;

function isFlat({ halves, angle }: Sector): boolean {
  return angle / halves.length > WIDEST;
}

/** The patches whose quads cannot lie on them as they are: they make steps, or their cells do not fill the angle at a chain. */
function roughPatches(draft: Draft, halves: HalfEdges): Set<Patch> {
  const rough = new Set<Patch>();
  for (const [half, twin] of halves.twins.entries()) {
    const { normal, patch, chains } = draft.quads[half >> 2];
    const chain = chains[half % 4];
    if (twin < 0) continue;
    const other = draft.quads[twin >> 2].normal!;
    const [from, to] = [draft.points[halves.nodes[half]], draft.points[halves.to(half)]];
    const turn = normal === other ? 0 : Math.sign(dot(cross(normal!, other), subtract(to, from)));
    const wanted = chain?.footOf(from).segment.dihedralAngle ?? Math.PI;
    if (Math.abs(Math.PI - (turn * Math.PI) / 2 - wanted) > SLACK) rough.add(patch);
  }
  return rough;
}

function extrude(draft: Draft, quads: readonly WallQuad[], solid: number): void {
  const vertices = new Set(quads.flatMap(({ nodes }) => nodes));
  const cells = draft.cells.filter((cell) => cell.solid === solid && cell.nodes.some((node) => vertices.has(node)));
  insertSheet(draft, cells, new Set(quads.map(({ nodes }) => quadKey(nodes))));
}

/** Pillows some cells. The sheet ends on the outer walls that they have. */
function pillow(draft: Draft, cells: readonly DraftCell[]): void {
  const keys = boundOf(cells);
  for (const { nodes, front } of draft.quads) if (front === OUTSIDE) keys.delete(quadKey(nodes));
  insertSheet(draft, cells, keys);
}

function cellsOn(draft: Draft, quads: readonly WallQuad[]): DraftCell[] {
  const tops = new Set(quads.map(({ nodes }) => quadKey(nodes)));
  const vertices = new Set(quads.map(({ nodes }) => nodes[0]));
  return draft.cells.filter(
    (cell) =>
      cell.nodes.some((node) => vertices.has(node)) && sidesOf(cell.nodes).some((side) => tops.has(quadKey(side))),
  );
}

/** The corners with a narrow quad that is flat at its next vertex. A pillow for that would halve its angle at the corner. */
function crampedCorners(draft: Draft): Set<number> {
  const halves = halvesOf(draft);
  const sectors = sectorsOf(draft, halves);
  const flat = new Set(sectors.filter(isFlat).map((sector) => sector.halves[0] >> 2));
  const cramped = sectors.filter(
    ({ halves: [first, second], angle }) => second === undefined && angle < NARROW && flat.has(first >> 2),
  );
  return new Set(cramped.map((sector) => halves.nodes[sector.halves[0]]));
}

/**
 * How many quads of a sector a pillow should leave out. It turns the others into two, so this brings their angles nearest to
 * right ones.
 */
function sparedIn(sector: Sector): number {
  const {
    halves: { length },
    angle,
  } = sector;
  if (angle > Math.PI + SLACK && !isFlat(sector)) return length;
  const skewOf = (spared: number): number => Math.abs(angle / (spared === length ? length : spared + 2) - Math.PI / 2);
  return range(length + 1).reduce((best, spared) => (skewOf(spared) < skewOf(best) - 1e-6 ? spared : best));
}

/** The quads of a patch that are to be pillowed: those of its flat sectors, and the others within some rings that no corner spares. */
function regionFor(draft: Draft, patch: Patch, rings: number): WallQuad[] {
  const halves = halvesOf(draft);
  const sectors = sectorsOf(draft, halves).filter((sector) => sector.patch === patch);
  const quadsOf = (some: readonly number[]): number[] => some.map((half) => half >> 2);
  const region = new Set(sectors.filter(isFlat).flatMap((sector) => quadsOf(sector.halves.slice(sparedIn(sector)))));
  const spared = new Set(
    sectors
      .filter((sector) => draft.corners.has(halves.nodes[sector.halves[0]]))
      .flatMap((sector) => quadsOf(sector.halves.slice(0, sparedIn(sector)))),
  );
  // A chain with this patch on both sides would run through the pillow, and gain no quads from it.
  for (const { halves: own } of sectors)
    if (draft.quads[own[0] >> 2].chains[own[0] % 4]!.uses.every((use) => use.patch === patch))
      for (const quad of quadsOf(own)) spared.add(quad);
  for (let ring = 0, front = [...region]; ring < rings && front.length > 0; ring++) {
    const beside = front.flatMap((quad) =>
      range(4).flatMap((k) => (draft.quads[quad].chains[k] ? [] : halves.twins[4 * quad + k] >> 2)),
    );
    front = beside.filter((quad) => quad >= 0 && !spared.has(quad) && isNewIn(region, quad));
  }
  return Array.from(region, (quad) => draft.quads[quad]);
}

/** The draft must have been traced. It gains cells, vertices and quads, which do not lie on the body yet. */
export function pad(skeleton: Skeleton, draft: Draft): void {
  const { patches } = skeleton;
  const sheets = sheetsOf(skeleton);
  const members = groupedBy(range(2 * patches.length), (side) => [sheets.rootOf(side)]);
  const solidOf = (side: number): number => (side % 2 === 0 ? patches[side >> 1].back : patches[side >> 1].front);
  const padUnder = (some: Iterable<Patch>): void => {
    for (const side of [...some].flatMap((patch) => [0, 1].map((k) => 2 * patches.indexOf(patch) + k))) {
      const own = new Set(members.get(sheets.rootOf(side))?.map((member) => patches[member >> 1]));
      members.delete(sheets.rootOf(side));
      if (own.size > 0 && solidOf(side) !== OUTSIDE)
        extrude(
          draft,
          draft.quads.filter(({ patch }) => own.has(patch)),
          solidOf(side),
        );
    }
  };
  const flatPatches = (): Set<Patch> =>
    new Set(
      sectorsOf(draft, halvesOf(draft))
        .filter(isFlat)
        .map(({ patch }) => patch),
    );
  padUnder(roughPatches(draft, halvesOf(draft)));
  padUnder(flatPatches());
  // A shell about such a corner puts a row of quads between it and the pillow.
  for (const corner of crampedCorners(draft))
    pillow(
      draft,
      draft.cells.filter(({ nodes }) => nodes.includes(corner)),
    );
  // A corner of nearly a full turn needs a second pillow.
  for (const rings of [Infinity, 0])
    for (const patch of flatPatches()) pillow(draft, cellsOn(draft, regionFor(draft, patch, rings)));
}

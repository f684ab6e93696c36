/*
 * The sheets that let the grid's cells follow the body. A virtual face that lies in a plane of the grid needs none. Under any other runs
 * a sheet, which leaves the solid at a convex chain and goes on under the next virtual face at any other, as in the fundamental meshes of
 * Ledoux and Shepherd, "Topological and geometrical properties of hexahedral meshes" (2010).
 *
 *     o---o---o---o      Where the sheets of two virtual faces
 *     |   |   |   |      leave the solid they cross, and
 *     o---c---c---c      one row of cells lies on the chain.
 *     |   |
 *     o---c   core       c: the walls of the core
 *
 * A quad that is then left with two edges on one chain would be flat. The cells under its virtual face are pillowed.
 */
import { range } from "../../../base/lists.js";
import { groupedBy } from "../../../base/lookup.js";
import { OUTSIDE } from "../../../geometry/faceted-model.js";
import { cross, dot, subtract } from "../../../geometry/vector.js";
import type { HalfEdges } from "../body/half-edges.js";
import type { Skeleton, VirtualFace } from "../body/skeleton.js";
import { quadKey, sidesOf } from "../hex-faces.js";
import { type Cell, WorkingMesh } from "../working-mesh.js";
import { type Draft, groundOf, halvesOf, type WallQuad } from "./draft.js";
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

/** The virtual faces whose quads cannot lie on them as they are: they make steps, or their cells do not fill the angle at a chain. */
function roughSurfaces(draft: Draft, halves: HalfEdges): Set<VirtualFace> {
  const rough = new Set<VirtualFace>();
  for (const [half, twin] of halves.twins.entries()) {
    const { normal, surface, chains } = draft.quads[half >> 2];
    const chain = chains[half % 4];
    if (twin < 0) continue;
    const other = draft.quads[twin >> 2].normal!;
    const [from, to] = [draft.points[halves.nodes[half]], draft.points[halves.to(half)]];
    const turn = normal === other ? 0 : Math.sign(dot(cross(normal!, other), subtract(to, from)));
    const wanted = chain?.footOf(from).segment.dihedralAngle ?? Math.PI;
    if (Math.abs(Math.PI - (turn * Math.PI) / 2 - wanted) > SLACK) rough.add(surface);
  }
  return rough;
}

function extrude(draft: Draft, quads: readonly WallQuad[], solid: number): void {
  const vertices = new Set(quads.flatMap(({ nodes }) => nodes));
  const cells = draft.cells.filter((cell) => cell.solid === solid && cell.nodes.some((node) => vertices.has(node)));
  insertSheet(draft, cells, new Set(quads.map(({ nodes }) => quadKey(nodes))));
}

/** Pillows some cells. The sheet ends on the outer walls that they have. */
function pillow(draft: Draft, cells: readonly Cell[]): void {
  const keys = boundOf(cells);
  for (const { nodes, front } of draft.quads) if (front === OUTSIDE) keys.delete(quadKey(nodes));
  insertSheet(draft, cells, keys);
}

function cellsOn(draft: Draft, quads: readonly WallQuad[]): Cell[] {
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

/**
 * The quads of a virtual face, or of one of its banks, that are to be pillowed: those of its flat sectors, and if it `spreads` all
 * that hang together with those and that no corner spares.
 */
function regionFor(whole: Draft, sample: WallQuad, spreads: boolean): WallQuad[] {
  const draft = new WorkingMesh(
    whole.points,
    whole.cells,
    whole.quads.filter(({ surface }) => surface === sample.surface),
    whole.corners,
  );
  const halves = halvesOf(draft);
  const sectors = sectorsOf(draft, halves);
  const quadsOf = (some: readonly number[]): number[] => some.map((half) => half >> 2);
  const isOwn = (quad: number): boolean => draft.quads[quad].bank === sample.bank;
  const flat = sectors.filter((sector) => isFlat(sector) && isOwn(sector.halves[0] >> 2));
  const region = new Set(flat.flatMap((sector) => quadsOf(sector.halves.slice(sparedIn(sector)))));
  const spared = new Set(
    sectors
      .filter((sector) => draft.corners.has(halves.nodes[sector.halves[0]]))
      .flatMap((sector) => quadsOf(sector.halves.slice(0, sparedIn(sector)))),
  );
  for (const quad of spreads ? region : []) {
    const beside = range(4).flatMap((k) => (draft.quads[quad].chains[k] ? [] : halves.twins[4 * quad + k] >> 2));
    for (const other of beside) if (other >= 0 && isOwn(other) && !spared.has(other)) region.add(other);
  }
  return Array.from(region, (quad) => draft.quads[quad]);
}

/** The draft must have been traced. It gains cells, vertices and quads, which do not lie on the body yet. */
export function pad(skeleton: Skeleton, draft: Draft): void {
  const { surfaces } = skeleton;
  const sheets = sheetsOf(skeleton);
  const members = groupedBy(range(2 * surfaces.length), (side) => [sheets.rootOf(side)]);
  const solidOf = (side: number): number => (side % 2 === 0 ? surfaces[side >> 1].back : surfaces[side >> 1].front);
  const padUnder = (some: Iterable<VirtualFace>): void => {
    for (const side of [...some].flatMap((surface) => [0, 1].map((k) => 2 * surfaces.indexOf(surface) + k))) {
      const own = new Set(members.get(sheets.rootOf(side))?.map((member) => surfaces[member >> 1]));
      members.delete(sheets.rootOf(side));
      if (own.size > 0 && solidOf(side) !== OUTSIDE)
        extrude(
          draft,
          draft.quads.filter(({ surface }) => own.has(surface)),
          solidOf(side),
        );
    }
  };
  /** One for each virtual face or bank that has any. */
  const flatQuads = (): WallQuad[] => {
    const quads = sectorsOf(draft, halvesOf(draft))
      .filter(isFlat)
      .map(({ halves }) => draft.quads[halves[0] >> 2]);
    return Array.from(groupedBy(quads, (quad) => [groundOf(quad)]).values(), ([first]) => first);
  };
  padUnder(roughSurfaces(draft, halvesOf(draft)));
  padUnder(flatQuads().map(({ surface }) => surface));
  // A shell about such a corner puts a row of quads between it and the pillow.
  for (const corner of crampedCorners(draft))
    pillow(
      draft,
      draft.cells.filter(({ nodes }) => nodes.includes(corner)),
    );
  // A corner of nearly a full turn needs a second pillow.
  for (const spreads of [true, false])
    for (const quad of flatQuads()) pillow(draft, cellsOn(draft, regionFor(draft, quad, spreads)));
}

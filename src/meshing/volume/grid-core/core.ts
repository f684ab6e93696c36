/*
 * Hexahedra for any solids: a grid inside, whose walls are given the body's topology, and sheets that lead from it to the surfaces.
 * Where an attempt fails, the next has a finer grid there. A chain that fails again and again is given up.
 */
import { attempted, DipusError } from "../../../base/errors.js";
import { counted, pointText } from "../../../base/words.js";
import { distance, type Vec } from "../../../geometry/vector.js";
import { FLAT } from "../../../mesh/quality/scaled-jacobian.js";
import { assess, type Assessed, betterOf } from "../body/assessment.js";
import { bluntSlivers } from "../body/blunting.js";
import type { Body, Segment } from "../body/body.js";
import { type Offset, strayedShare, TOLERANCES } from "../body/fidelity.js";
import { type Chain, Skeleton } from "../body/skeleton.js";
import type { Request } from "../request.js";
import { MAX_HEXES, tooManyHexes } from "../working-mesh.js";
import { classified } from "./classifying.js";
import { demandsAt, sizeDemands, thinDemands } from "./demands.js";
import type { Draft } from "./draft.js";
import { fit } from "./fitting.js";
import { axesFor, type Demand, gridFor } from "./grid-planes.js";
import { mendPoorCells } from "./mending.js";
import { pad } from "./padding.js";
import { trace, type Trouble } from "./tracing.js";
import { Voxels } from "./voxels.js";
import { ZonedGrid } from "./zones.js";

/** Faces that are within this of running straight on are merged, unless a group needs their border. It is about 3 degrees. */
const SMOOTH = 0.05;
/** How many grids may be traced, which is quick, and how many of those may be fitted. */
const MOST_GRIDS = 16;
const MOST_FITS = 3;
/** How many may be passed over just because a chain has too few edges. */
const MOST_SLIGHTS = 2;
/** A sharp chain is given up when it has failed so often. Any other is given up when it fails on a finer grid too. */
const MOST_FAILURES = 4;
/** Finer planes may bring the grid to so many times its cells, or to so many more if it is small. */
const GROWTH = 2.6;
const SPARE_CELLS = 15_000;
/** Once a mesh is faithful, the next may have so many times the cells that were asked for, its sheets included. A small grid may grow further. */
const MOST_FOR_QUALITY = 2.9;
const LEAST_BOUND = 8000;
/** No spacing is less than the first of these shares of the size that keeps the grid within that. */
const FINEST = [0.12, 0.2, 0.3, 0.45, 0.7, 1];
/** The cells on a rim are skewed, so zones are used only if they add less than this share of the cells that whole planes do. */
const WORTH_ZONES = 0.6;
/** A mesh is made again if it comes within this share of a tolerance, or misses a volume by more than the second. */
const MARGIN = 0.9;
const VOLUME_ERROR = 0.015;
/** For its volume, the whole grid gets this share of its spacing. */
const FINER = 0.75;

export interface Cored extends Assessed {
  /** The names of the curves that it should have followed, and gave up. */
  givenUp: string[];
}

class Search {
  best?: Cored;
  private readonly wanted: readonly Segment[];
  private skeleton: Skeleton;
  private kept: Segment[];
  private readonly axes: Vec[];
  private readonly asked: Demand[];
  private readonly needed: Demand[];
  private readonly failures = new Map<Segment, number>();
  /** How many cells the sizes alone give the grid, and how many it may have. */
  private readonly askedCells: number;
  private mostCells: number;
  /** Of the size. */
  private share = 1;
  private fits = 0;
  /** Once a grid with zones has failed, whole planes are taken wherever the bound allows them. */
  private hasTroubledZones = false;

  constructor(
    private readonly body: Body,
    private readonly request: Request,
  ) {
    this.kept = body.segments.filter(
      ({ feature, dihedralAngle }) =>
        dihedralAngle === undefined || feature.isNamed || (feature.bend ?? Math.PI) > SMOOTH,
    );
    this.wanted = this.kept;
    this.skeleton = this.newSkeleton();
    this.axes = axesFor(body);
    this.asked = request.isGraded ? sizeDemands(body, this.axes, request) : [];
    const cells = Math.max(body.volume / request.size ** 3, this.voxelsFor([]).count);
    this.askedCells = cells;
    if (cells > MAX_HEXES) throw tooManyHexes();
    this.mostCells = Math.max(cells, Math.min(MAX_HEXES / 2, Math.max(GROWTH * cells, cells + SPARE_CELLS)));
    this.needed = thinDemands(this.skeleton, this.axes, request.size);
  }

  private newSkeleton(): Skeleton {
    const skeleton = new Skeleton(this.body, this.kept);
    bluntSlivers(skeleton, this.request.size);
    return skeleton;
  }

  /** The planes that some demands ask for run through the whole grid, and those for others only through zones. */
  private voxelsFor(whole: readonly Demand[], local: readonly Demand[] = []): Voxels {
    const { body, axes, request } = this;
    const grid = gridFor(body, axes, this.share * request.size, [...this.asked, ...whole]);
    return new Voxels(body, new ZonedGrid(body, grid, local));
  }

  /** The finest grid that the demands and the bound on cells allow. */
  private nextGrid(): Voxels {
    const { request, needed } = this;
    const plain = this.voxelsFor([]);
    const added = (made: Voxels | DipusError): number =>
      made instanceof DipusError ? Infinity : Math.max(0, made.count - plain.count);
    for (const finest of needed.length > 0 ? FINEST : []) {
      const demands = needed.map((demand) => ({ ...demand, spacing: Math.max(demand.spacing, finest * request.size) }));
      const [whole, local] = [attempted(() => this.voxelsFor(demands)), attempted(() => this.voxelsFor([], demands))];
      const isWorth = added(local) < WORTH_ZONES * added(whole);
      for (const made of !isWorth ? [whole] : this.hasTroubledZones ? [whole, local] : [local]) {
        if (!(made instanceof DipusError) && made.count <= this.mostCells) return made;
      }
    }
    return plain;
  }

  private refineAt(grid: ZonedGrid, places: readonly { place: Vec }[]): void {
    for (const { place } of places) this.needed.push(...demandsAt(grid.at(place), place));
  }

  /** Counts a failure against some chains, and gives up those that have had too many. */
  private blame(chains: Iterable<Chain>): void {
    const lost = new Set<Segment>();
    for (const { segments } of new Set(chains)) {
      const count = (this.failures.get(segments[0]) ?? 0) + 1;
      this.failures.set(segments[0], count);
      const isSharp = segments.some(({ bend }) => bend > this.request.angle);
      if (count >= (isSharp ? MOST_FAILURES : 2))
        for (const segment of segments) if (segment.dihedralAngle !== undefined) lost.add(segment);
    }
    if (lost.size === 0) return;
    this.kept = this.kept.filter((segment) => !lost.has(segment));
    this.skeleton = this.newSkeleton();
  }

  private finish(skeleton: Skeleton, draft: Draft): Assessed {
    const { body, request } = this;
    this.fits++;
    pad(skeleton, draft);
    if (draft.cells.length > MAX_HEXES) throw tooManyHexes();
    // Later attempts have more cells still, so this is known before the long work.
    if (this.fits === 1 && draft.cells.length > request.room) throw tooManyHexes(request.room);
    const tell = (activity: string): void => request.tell(`grid core, attempt ${this.fits}: ${activity}`);
    tell(`fitting ${counted(draft.cells.length, "cell")}`);
    fit(body, draft, request);
    tell("mending the worst cells");
    mendPoorCells(body, draft, request);
    tell("measuring");
    const followed = new Set(skeleton.isLoose ? [] : this.kept);
    const lost = this.wanted.flatMap((segment) => (followed.has(segment) ? [] : (segment.feature.entity?.name ?? [])));
    const result = { ...assess(body, classified(body, draft), request), givenUp: [...new Set(lost)] };
    this.best = betterOf(this.best, result);
    return result;
  }

  /** Prepares the next attempt by what is wrong with a mesh. Returns false if nothing is. */
  private learnFrom({ fidelity, poor }: Assessed, grid: ZonedGrid): boolean {
    const { body, request } = this;
    const beyond = (offsets: readonly Offset[], tolerance: number): Offset[] =>
      offsets.filter(({ share }) => share > MARGIN * tolerance);
    const strays = strayedShare(fidelity, MARGIN * TOLERANCES.curve) > TOLERANCES.strayed / 2;
    const troubles = [
      ...poor,
      ...beyond(fidelity.gaps, TOLERANCES.gap),
      ...(strays ? beyond(fidelity.curves, TOLERANCES.curve) : []),
    ];
    this.refineAt(grid, troubles);
    const folds = poor.filter(({ quality }) => quality <= FLAT).map(({ place }) => place);
    this.blame(
      this.skeleton.chains.filter((chain) =>
        folds.some((place) => distance(chain.footOf(place).point, place) < request.size),
      ),
    );
    const isRough = fidelity.solids.some(({ volumeError }) => Math.abs(volumeError) > VOLUME_ERROR);
    const mayRefine = isRough && body.volume / (FINER * this.share * request.size) ** 3 <= this.mostCells;
    if (mayRefine) this.share *= FINER;
    return troubles.length > 0 || mayRefine;
  }

  run(): void {
    const { request } = this;
    let slights = 0;
    for (let grids = 1; grids <= MOST_GRIDS && this.fits < MOST_FITS; grids++) {
      request.tell(`grid core: laying the model's curves on grid ${grids}`);
      const voxels = this.nextGrid();
      const grid = voxels.zoned;
      const draft = voxels.toDraft();
      const troubles: Trouble[] = trace(this.skeleton, grid, draft, request.size);
      if (troubles.length > 0 && grid.hasZones && !this.hasTroubledZones) {
        this.hasTroubledZones = true;
        continue;
      }
      if (troubles.some(({ isSlight }) => !isSlight) || (troubles.length > 0 && slights++ < MOST_SLIGHTS)) {
        this.refineAt(grid, troubles);
        this.blame(troubles.flatMap(({ chain }) => chain ?? []));
        continue;
      }
      const result = this.finish(this.skeleton, draft);
      // Better cells alone are not worth many more of them.
      if (result.misses.length === 0 && result.worst > FLAT) {
        const bound = Math.max(1, (MOST_FOR_QUALITY * this.askedCells) / draft.cells.length) * voxels.count;
        this.mostCells = Math.min(this.mostCells, Math.max(bound, LEAST_BOUND));
      }
      if (!this.learnFrom(result, grid)) return;
      this.hasTroubledZones ||= grid.hasZones;
    }
  }

  /** The last resort follows no curve, and takes whatever topology the grid has. */
  runLoosely(): void {
    const skeleton = new Skeleton(this.body, [], true);
    const voxels = this.nextGrid();
    if (voxels.count === 0) throw cannotMesh("no cell of the grid is inside it; ask for a smaller size");
    const draft = voxels.toDraft();
    trace(skeleton, voxels.zoned, draft, this.request.size);
    this.finish(skeleton, draft);
  }
}

function cannotMesh(cause: string): DipusError {
  return new DipusError("topology", `the grid core cannot mesh this solid: ${cause}`);
}

/**
 * Meshes a body with a grid core, after Castro Sobrinho (5.8) and Gao, Shen and Panozzo, "Feature preserving octree-based hexahedral
 * meshing" (2019). Gives the first mesh that is faithful and has no poor cell, or else the best. It throws if every one has an
 * inverted cell. The body is not changed.
 */
export function gridCore(body: Body, request: Request): Cored {
  if (!(body.volume / request.size ** 3 <= MAX_HEXES)) throw tooManyHexes();
  const search = new Search(body, request);
  search.run();
  if (!(search.best && search.best.worst > FLAT)) search.runLoosely();
  const folded = search.best!.poor.filter(({ quality }) => quality <= FLAT);
  if (folded.length === 0) return search.best!;
  throw cannotMesh(
    `${counted(folded.length, "cell stays", "cells stay")} flat or inverted, the worst at ${pointText(folded[0].place)}`,
  );
}

/*
 * A *sheet* is the edges that can be reached from one by going to the opposite edge of a cube (Postat et al., section
 * 3.1). A *chord* is the same for the faces of hexahedra. Both pass through a cube along one of its axes, or several,
 * and each such passage is a *slice*.
 */
import { DipusError } from "../base/errors.js";
import { IntList } from "../base/lists.js";
import { obtain } from "../base/lookup.js";
import { norm, subtract, type Vec } from "../geometry/vector.js";
import { along, baseOf, Cube } from "./cubes.js";
import { EDGE, FACE, type GMap, REMOVED, SEEN } from "./gmap.js";
import { placeOf } from "./measuring/measurer.js";
import { distinctOrbits, type Orbit, orbitOf, unmark, unmarkAll } from "./orbits.js";

export const SHEET: Orbit = [[0], [2], [3], [1, 0, 1]];
export const CHORD: Orbit = [[0], [1], [3], [2, 1, 0, 1, 2]];

export function isOrbit(orbit: Orbit, kind: Orbit): boolean {
  return orbit === kind || JSON.stringify(orbit) === JSON.stringify(kind);
}

/** For an edit on a surface, a chord is a single quad. */
export function orbitOn(map: GMap, orbit: Orbit): Orbit {
  return map.dimension === 2 && isOrbit(orbit, CHORD) ? FACE : orbit;
}

/** Walks sheets or chords slice by slice, which is several times faster than walking their orbits. */
class SliceWalker {
  private readonly cube: Cube;
  /** The numbers of the cube's darts in the slice of dart 0, and of one of those on each facet that has some. */
  private readonly members: number[];
  private readonly exits: number[];

  constructor(
    private readonly map: GMap,
    kind: Orbit,
  ) {
    const cube = (this.cube = Cube.of(map.dimension));
    const axis = kind === SHEET ? 0 : 2;
    const last = map.dimension - 1;
    this.members = [...cube.axes.keys()].filter((dart) => cube.axes[dart][axis] === axis);
    // Leaving by the near ends of a sheet's edges makes all its slices point the same way through it.
    const near = this.members.filter((dart) => kind === CHORD || (cube.corners[dart] & 1) === 0);
    const facets = near.map((dart) => `${cube.axes[dart][last]} ${(cube.corners[dart] >> cube.axes[dart][last]) & 1}`);
    this.exits = near.filter((_, k) => facets.indexOf(facets[k]) === k);
  }

  /** Appends a dart of each slice to `slices`, and marks all their darts `SEEN`. `marked` is given those. */
  walk(start: number, slices: IntList, marked?: IntList): void {
    const { map, members, exits } = this;
    const { flags } = map;
    const waiting = [start];
    for (let next = 0; next < waiting.length; next++) {
      if (flags[waiting[next]] & SEEN) continue;
      const darts = this.cube.dartsAt(map, waiting[next]) ?? this.refuse(waiting[next]);
      slices.push(darts[0]);
      for (let k = 0; k < members.length; k++) flags[darts[members[k]]] |= SEEN;
      if (marked) for (let k = 0; k < members.length; k++) marked.push(darts[members[k]]);
      for (let k = 0; k < exits.length; k++) {
        const beyond = map.alpha(map.dimension, darts[exits[k]]);
        if ((flags[beyond] & SEEN) === 0) waiting.push(beyond);
      }
    }
  }

  private refuse(dart: number): never {
    unmarkAll(this.map);
    return refuseCell(this.map, dart, "sheets");
  }
}

/** For a cell that is no cube, among `things` that are made of cubes. */
export function refuseCell(map: GMap, dart: number, things: string): never {
  const [one, many] = map.dimension === 2 ? ["quad", "quads"] : ["hexahedron", "hexahedra"];
  throw new DipusError(
    "topology",
    `${things} are made of ${many}, and the cell at ${placeOf(map, dart)} is not a ${one}`,
  );
}

const walkers = new WeakMap<GMap, SliceWalker[]>();

function walkerOf(map: GMap, kind: Orbit): SliceWalker {
  return (obtain(walkers, map, () => [])[kind === SHEET ? map.dimension : 0] ??= new SliceWalker(map, kind));
}

export interface Sheet {
  /** A dart of each slice, on an edge that the sheet crosses. All point the same way, unless it has only one side. */
  slices: Int32Array;
  /** All the darts of those edges. */
  darts: Int32Array;
}

/** The sheet across a dart's edge, in time that follows its size. It is an error if it meets a cell that is no cube. */
export function sheetAt(map: GMap, dart: number): Sheet {
  const slices = new IntList();
  const darts = new IntList();
  walkerOf(map, SHEET).walk(dart, slices, darts);
  unmark(map, darts);
  return { slices: slices.view(), darts: darts.view() };
}

/** The slices of the sheets across some edges. Each sheet is given once, and starts at the first of its darts there. */
function distinctSheets(map: GMap, darts: Iterable<number>): Int32Array[] {
  const sheets: Int32Array[] = [];
  const marked = new IntList();
  for (const dart of darts) {
    if (map.flags[dart] & SEEN) continue;
    const slices = new IntList();
    walkerOf(map, SHEET).walk(dart, slices, marked);
    sheets.push(slices.view());
  }
  unmark(map, marked);
  return sheets;
}

/**
 * The sheets, chords or cells that some darts are in, each once. Each is given by enough of its darts to be known again
 * after an edit, starting with the first that was asked about.
 */
export function distinctCells(map: GMap, darts: Iterable<number>, orbit: Orbit): Int32Array[] {
  if (isOrbit(orbit, SHEET)) return distinctSheets(map, darts);
  const kind = orbitOn(map, orbit);
  return distinctOrbits(map, darts, kind).map((dart) => orbitOf(map, dart, kind));
}

/**
 * The slices of every sheet, or of every chord. A surface has no chords. All cells must be cubes. In `numbers`, each dart gets the place of
 * its own.
 */
export function allSlices(map: GMap, kind: Orbit, numbers?: Int32Array): Int32Array[] {
  if (kind === CHORD && map.dimension === 2) return [];
  const walker = walkerOf(map, kind);
  const [slices, marked] = [new IntList(), new IntList()];
  const ends = [0];
  for (let dart = 0; dart < map.size; dart++) {
    if (map.flags[dart] & (SEEN | REMOVED)) continue;
    walker.walk(dart, slices, numbers && marked.emptied());
    for (let k = 0; k < marked.length; k++) numbers![marked.items[k]] = ends.length - 1;
    ends.push(slices.length);
  }
  unmarkAll(map);
  return ends.slice(1).map((end, k) => slices.items.subarray(ends[k], end));
}

/** The same with those numbers. */
export function numberedSlices(map: GMap, kind: Orbit): { slices: Int32Array[]; numbers: Int32Array } {
  const numbers = new Int32Array(map.size);
  return { slices: allSlices(map, kind, numbers), numbers };
}

/** A sheet that is none of these is regular. */
export interface SheetKind {
  /** It passes through some cell along two axes. */
  selfIntersecting: boolean;
  /** Two of its slices lie side by side. */
  selfTouching: boolean;
  /** Some slice lies along the mesh's boundary. */
  boundary: boolean;
}

/** `holds` says whether a dart is the sheet's. */
export function kindOf(map: GMap, slices: Int32Array, holds: (dart: number) => boolean): SheetKind {
  const kind = { selfIntersecting: false, selfTouching: false, boundary: false };
  const last = map.dimension - 1;
  for (const slice of slices) {
    if (holds(along(map, slice, 1)) || holds(along(map, slice, last))) kind.selfIntersecting = true;
    for (const end of [slice, map.alpha(0, slice)]) {
      const side = baseOf(map, end);
      const beyond = map.alpha(map.dimension, side);
      if (beyond === side) kind.boundary = true;
      else if (holds(along(map, beyond, last))) kind.selfTouching = true;
    }
  }
  return kind;
}

export function kindAt(map: GMap, dart: number): SheetKind {
  const { slices, darts } = sheetAt(map, dart);
  const members = new Set(darts);
  return kindOf(map, slices, (other) => members.has(other));
}

/** The darts on one side of a sheet. */
export const SIDE: Orbit = [[2], [3], [1, 0, 1]];

export function isOneSided(map: GMap, dart: number): boolean {
  return orbitOf(map, dart, SIDE).includes(map.alpha(0, dart));
}

/** The mean length of the edges that a sheet crosses. */
export function thicknessOf(map: GMap, dart: number): number {
  const edges = distinctOrbits(map, orbitOf(map, dart, SIDE), EDGE);
  return edges.reduce((sum, edge) => sum + norm(spanOf(map, edge)), 0) / edges.length;
}

/** From a dart's vertex to the other end of its edge. */
export function spanOf(map: GMap, dart: number): Vec {
  return subtract(map.point(map.alpha(0, dart)), map.point(dart));
}

/*
 * Makes the tetrahedra of a chain positive, and keeps its boundary. One change does the work of flips, collapses and
 * Steiner points: a cavity is replaced by the cone from one point to its faces. Coupez, Digonnet and Ducloux mesh in this
 * way, from a chain that overlaps itself ("Parallel meshing and remeshing", 2000).
 */
import { sequence } from "../../../base/random.js";
import { add, AXES, distance, mean, scale, type Vec } from "../../../geometry/vector.js";
import { areOpposite, type Chain, facesOf, volumeLength } from "./chain.js";

/** A tetrahedron of a lower quality than this counts as tangled, since rounding could give it either sign. */
const FLAT = 1e-5;
/** One of a lower quality than this is a sliver, which is replaced in the first rounds if that is easy. */
const SLIVER = 0.2;
const SLIVER_ROUNDS = 4;
/** Below about this quality the cost stops growing as its inverse, and goes on in a straight line through zero. */
const SOFTENING = 0.002;
/** The bound on the rounds. Nearly all tangles are gone in the first few. */
const ROUNDS = 60;
/** The search is given up when it has tried this many tangled tetrahedra for each that it began with, and `SPARE_TRIES` more. */
const TRIES_EACH = 10;
const SPARE_TRIES = 2000;
/** The most tetrahedra in a cavity about a sliver, and about a tangle. A Steiner point may have twice as many. */
const SMALL_CAVITY = 8;
const LARGE_CAVITY = 30;
/** How many places are tried for a Steiner point, at a sliver and at a tangle. */
const FEW_PLACES = 2;
const MANY_PLACES = 8;
/** The steps that a point tries, as shares of the mean distance to the faces about it. */
const STEPS = [0.2, 0.07, 0.02, 0.005];
/** A change must save this share of the cost, so that rounding cannot send the search round in a circle. */
const LEAST_GAIN = 0.01;

/** About the inverse of a quality, less 1, softened as Escobar et al. do (2003) so that an inverted tetrahedron has a way out. */
function costOf(quality: number): number {
  return (2 * (Math.sqrt(quality * quality + SOFTENING ** 2) - quality)) / SOFTENING ** 2 - 1;
}

/** The tetrahedra that go, and the faces that are joined to the apex in their place. A new apex has no `node` yet. */
interface Cone {
  cavity: number[][];
  faces: number[][];
  apex: Vec;
  node?: number;
  gain: number;
}

/** A face of a cavity, and the cost of the tetrahedron from it to the apex. It `isOpen` until the cavity has tried to pass it. */
interface Wall {
  face: number[];
  cost: number;
  isOpen: boolean;
}

class Untangler {
  /** A tangled tetrahedron weighs more with each round that it outlasts, which leads out of a local minimum (Morris, 1993). */
  private readonly weights = new Map<number[], number>();
  private readonly random = sequence();

  constructor(
    private readonly chain: Chain,
    private readonly facesToSee: (node: number) => readonly number[][] | undefined,
  ) {}

  private weighed(nodes: number[]): number {
    return costOf(this.chain.qualityOf(nodes)) * (this.weights.get(nodes) ?? 1);
  }

  private costOver(face: readonly number[], apex: Vec): number {
    const { points } = this.chain;
    return costOf(volumeLength(points[face[0]], points[face[1]], points[face[2]], apex));
  }

  /** A pattern search for the apex of a cone. Returns the place, and the cost that it saves. */
  private bestApex(faces: readonly number[][], start: Vec): { apex: Vec; gain: number } {
    const costAt = (apex: Vec): number => faces.reduce((sum, face) => sum + this.costOver(face, apex), 0);
    const reach = faces.reduce((sum, [node]) => sum + distance(start, this.chain.points[node]), 0) / faces.length;
    const first = costAt(start);
    let apex = start;
    let least = first;
    for (const step of STEPS.flatMap((share) => [share, -share, share, -share])) {
      for (const axis of AXES) {
        const place = add(apex, scale(axis, step * reach));
        const cost = costAt(place);
        if (cost >= least) continue;
        apex = place;
        least = cost;
      }
    }
    return { apex, gain: first - least };
  }

  private move(node: number): void {
    const { chain } = this;
    const fixed = this.facesToSee(node);
    if (!fixed) return;
    const link = chain.at(node).map((nodes) => facesOf(nodes)[nodes.indexOf(node)]);
    const { apex } = this.bestApex([...link, ...fixed], chain.points[node]);
    const isSeen = ([a, b, c]: number[]): boolean =>
      volumeLength(chain.points[a], chain.points[b], chain.points[c], apex) > FLAT;
    if (fixed.every(isSeen)) chain.points[node] = apex;
  }

  /** The tetrahedron behind the costliest wall that has one. */
  private behindWorst(walls: readonly Wall[], cavity: readonly number[][]): number[] | undefined {
    for (const wall of walls.filter(({ isOpen }) => isOpen).sort((a, b) => b.cost - a.cost)) {
      wall.isOpen = false;
      const other = this.chain.behind(wall.face);
      if (other && !cavity.includes(other)) return other;
    }
    return undefined;
  }

  /** Grows a cavity from a tetrahedron, always through the face that the apex sees worst. Returns the best cone on the way. */
  private grow(seed: number[], most: number, apex: Vec, node?: number): Cone {
    const cavity: number[][] = [];
    const walls: Wall[] = [];
    let best: Cone = { cavity: [], faces: [], apex, gain: -Infinity };
    let gain = 0;
    for (let next: number[] | undefined = seed; next && cavity.length < most;) {
      cavity.push(next);
      gain += this.weighed(next);
      for (const face of facesOf(next)) {
        if (node !== undefined && face.includes(node)) continue;
        const met = walls.findIndex((wall) => areOpposite(face, wall.face));
        if (met >= 0) {
          gain += walls[met].cost;
          walls.splice(met, 1);
        } else {
          const cost = this.costOver(face, apex);
          walls.push({ face, cost, isOpen: true });
          gain -= cost;
        }
      }
      // A cone from one of the seed's own nodes may be the seed again.
      const isChange = node === undefined || !seed.includes(node) || !walls.some(({ face }) => isIn(face, seed));
      if (isChange && gain > best.gain)
        best = { cavity: [...cavity], faces: walls.map(({ face }) => face), apex, node, gain };
      next = this.behindWorst(walls, cavity);
    }
    return best;
  }

  /** A cone from a new point somewhere near a tetrahedron. */
  private steinerCone(seed: number[], most: number): Cone {
    const corners = seed.map((node) => this.chain.points[node]);
    const centre = mean(corners);
    const reach = 2 * this.random() * distance(centre, corners[0]);
    const cone = this.grow(seed, most, centre.map((x) => x + reach * (this.random() - 0.5)) as Vec);
    const { apex, gain } = this.bestApex(cone.faces, cone.apex);
    return { ...cone, apex, gain: cone.gain + gain };
  }

  /** Puts a cone in place of its cavity if that is worth it, and says whether it was. */
  private accept(seed: number[], cones: Cone[]): boolean {
    const { chain } = this;
    const { cavity, faces, apex, node, gain } = cones.reduce((a, b) => (b.gain > a.gain ? b : a));
    if (!(gain > LEAST_GAIN * this.weighed(seed))) return false;
    const top = node ?? chain.points.push(apex) - 1;
    for (const nodes of cavity) chain.remove(nodes);
    for (const face of faces) chain.add([...face, top]);
    return true;
  }

  /** Tries the nodes that are there, then moves them, and only then adds one. */
  mend(seed: number[]): void {
    const { chain } = this;
    const isTangled = chain.qualityOf(seed) < FLAT;
    const most = isTangled ? LARGE_CAVITY : SMALL_CAVITY;
    const near = new Set(isTangled ? [...seed, ...facesOf(seed).flatMap((face) => chain.behind(face) ?? [])] : seed);
    const cones = [...near].map((node) => this.grow(seed, most, chain.points[node], node));
    if (this.accept(seed, cones)) return;
    for (const node of seed) this.move(node);
    if (chain.qualityOf(seed) >= (isTangled ? FLAT : SLIVER)) return;
    const tries = Array.from({ length: isTangled ? MANY_PLACES : FEW_PLACES }, () => this.steinerCone(seed, 2 * most));
    if (!this.accept(seed, tries) && isTangled) this.weights.set(seed, 2 * (this.weights.get(seed) ?? 1));
  }
}

function isIn(face: readonly number[], nodes: readonly number[]): boolean {
  return face.every((node) => nodes.includes(node));
}

/**
 * Changes the tetrahedra of a chain, adds points and moves some, and returns the tetrahedra that are still flat or
 * inverted. `facesToSee` gives nothing for a node that must stay, and for another the triangles that it must stay in front of.
 */
export function untangle(chain: Chain, facesToSee: (node: number) => readonly number[][] | undefined): number[][] {
  const untangler = new Untangler(chain, facesToSee);
  const below = (limit: number): number[][] => [...chain.tetrahedra].filter((nodes) => chain.qualityOf(nodes) < limit);
  let tangled = below(FLAT);
  let tries = TRIES_EACH * tangled.length + SPARE_TRIES;
  for (let round = 0; round < ROUNDS && tries > 0 && (round < SLIVER_ROUNDS || tangled.length > 0); round++) {
    const limit = round < SLIVER_ROUNDS ? SLIVER : FLAT;
    for (const nodes of below(limit))
      if (chain.tetrahedra.has(nodes) && chain.qualityOf(nodes) < limit) untangler.mend(nodes);
    tangled = below(FLAT);
    tries -= tangled.length;
  }
  return tangled;
}

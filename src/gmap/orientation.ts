import { IntList } from "../base/lists.js";
import { UnionFind } from "../base/union-find.js";
import { measureCone } from "../mesh/measures.js";
import { type GMap, POLYGON, REMOVED, REVERSED, SEEN, VOLUME } from "./gmap.js";
import { BATCH_DARTS, inTurn } from "./machine.js";
import { Measurer } from "./measuring/measurer.js";
import { distinctOrbits, unmarkAll } from "./orbits.js";

/** The volume of a component with more cells is summed over its boundary, since the inner faces cancel. */
const MANY_CELLS = 500;

/**
 * Brings the `REVERSED` flags up to date, and says whether the map is orientable. A surface turns the way most of its
 * faces were flagged; volumes turn so that each component's total volume is positive. Where the map is not
 * orientable, each cell is still consistent within itself.
 */
export function orient(map: GMap): boolean {
  const free = map.orientation === "stale" && map.size >= BATCH_DARTS && boundaryIfConsistent(map);
  if (free) {
    if (map.dimension === 3) turnOutwards(map, free);
    map.orientation = "consistent";
  }
  if (map.orientation === "stale") {
    const orienter = new Orienter(map);
    for (let dart = 0; dart < map.size; dart++)
      if ((map.flags[dart] & (SEEN | REMOVED)) === 0) orienter.component(dart);
    unmarkAll(map);
    map.orientation = orienter.orientable ? "consistent" : "impossible";
    if (map.dimension === 3) orienter.orientPositively();
  }
  return map.orientation === "consistent";
}

/**
 * If the flags agree with each other, as they do after most edits: the darts on the boundary of volumes that are not reversed. It reads the map
 * in order, which is far quicker than colouring it.
 */
function boundaryIfConsistent(map: GMap): Int32Array | undefined {
  const { links, flags, size, dimension } = map;
  const free = new IntList();
  let holds = true;
  inTurn(size, (from, to) => {
    let wrong = 0;
    for (let dart = from; dart < to && holds; dart++) {
      const own = flags[dart];
      if (own & REMOVED) continue;
      const at = dart << 2;
      // A free link counts as wrong, but for the highest.
      const against = (own ^ flags[dart + links[at]]) & (own ^ flags[dart + links[at | 1]]);
      wrong |= ~(dimension === 3 ? against & (own ^ flags[dart + links[at | 2]]) : against);
      const step = links[at | dimension];
      if (step > 0) wrong |= ~(own ^ flags[dart + step]);
      else if (step === 0 && dimension === 3 && (own & REVERSED) === 0) free.push(dart);
    }
    holds &&= (wrong & REVERSED) === 0;
  });
  return holds ? free.view() : undefined;
}

/**
 * Turns over each component that encloses a negative volume. `free` has the darts of the boundary that are not reversed. Faces that share a vertex
 * count as one shell, since they are in one component. Only if some shell is negative, as that of a cavity is, need the components be found.
 */
function turnOutwards(map: GMap, free: Int32Array): void {
  const { links, flags } = map;
  const { slotOf, slots } = map.vertices;
  const parts = new UnionFind(slots);
  for (let k = 0; k < free.length; k++) parts.join(slotOf[free[k]], slotOf[map.alpha(0, free[k])]);
  const volumes = shellVolumes(map, free, parts);
  if (![...volumes.values()].some((volume) => volume < 0)) return;
  // An edge's lowest dart has no link that leads down.
  inTurn(map.size, (from, to) => {
    for (let dart = from; dart < to; dart++) {
      const at = dart << 2;
      if ((links[at] | links[at | 2] | links[at | 3]) >= 0 && (flags[dart] & REMOVED) === 0)
        parts.join(slotOf[dart], slotOf[dart + links[at]]);
    }
  });
  const totals = new Float64Array(slots);
  for (const [shell, volume] of volumes) totals[parts.rootOf(shell)] += volume;
  const turns = new Uint8Array(slots).map((_, slot) => (totals[parts.rootOf(slot)] < 0 ? REVERSED : 0));
  inTurn(turns.includes(REVERSED) ? map.size : 0, (from, to) => {
    for (let dart = from; dart < to; dart++) if ((flags[dart] & REMOVED) === 0) flags[dart] ^= turns[slotOf[dart]];
  });
}

/** By the lowest vertex slot of each shell: the volume that it encloses. */
function shellVolumes(map: GMap, free: Int32Array, shells: UnionFind): Map<number, number> {
  const { flags } = map;
  const { slotOf, slots } = map.vertices;
  const volumes = new Float64Array(slots);
  const [firsts, ring] = [new IntList(), new IntList()];
  const isMet = new Uint8Array(slots);
  for (let k = 0; k < free.length; k++) {
    if (flags[free[k]] & SEEN) continue;
    const shell = shells.rootOf(slotOf[free[k]]);
    if (!isMet[shell]) firsts.push(shell);
    isMet[shell] = 1;
    polygonRing(map, free[k], ring);
    for (let own = 0; own < ring.length; own++) {
      flags[ring.items[own]] |= SEEN;
      ring.items[own] = slotOf[ring.items[own]];
    }
    volumes[shell] += measureCone(map.position.values, shell, ring)[0];
  }
  for (let k = 0; k < free.length; k++) flags[free[k]] &= ~SEEN;
  return new Map(Array.from(firsts.view(), (shell) => [shell, volumes[shell]]));
}

/** Colours a map cell by cell, across the links between cells. */
class Orienter {
  orientable = true;
  /** Cell after cell, in the order of the walk. */
  private readonly darts = new IntList();
  private readonly cellStarts = new IntList();
  private readonly componentEnds: { darts: number; cells: number }[] = [];
  /** Darts of the current cell that changed colour, and the lead of turned cells over the others in its component. */
  private changed = 0;
  private turned = 0;

  constructor(private readonly map: GMap) {
    this.darts.reserve(map.dartCount);
  }

  component(root: number): void {
    const { links, flags, dimension } = this.map;
    const { items } = this.darts;
    const from = this.darts.length;
    this.turned = 0;
    this.cell(root, flags[root] & REVERSED);
    for (let next = from; next < this.darts.length; next++) {
      const dart = items[next];
      const other = dart + links[4 * dart + dimension];
      if ((flags[other] & SEEN) === 0) this.cell(other, ~flags[dart] & REVERSED);
      else if (other !== dart && ((flags[other] ^ flags[dart]) & REVERSED) === 0) this.orientable = false;
    }
    if (this.turned > 0) this.flip(from, this.darts.length);
    this.componentEnds.push({ darts: this.darts.length, cells: this.cellStarts.length });
  }

  private cell(root: number, reversed: number): void {
    const { links, flags, dimension } = this.map;
    const { items } = this.darts;
    this.cellStarts.push(root);
    const from = this.darts.length;
    this.changed = 0;
    this.colour(root, reversed);
    for (let next = from; next < this.darts.length; next++) {
      const dart = items[next];
      for (let label = 0; label < dimension; label++) {
        const other = dart + links[4 * dart + label];
        if ((flags[other] & SEEN) === 0) this.colour(other, ~flags[dart] & REVERSED);
        else if (other !== dart && ((flags[other] ^ flags[dart]) & REVERSED) === 0) this.orientable = false;
      }
    }
    this.turned += Math.sign(2 * this.changed - (this.darts.length - from));
  }

  private colour(dart: number, reversed: number): void {
    const { flags } = this.map;
    if ((flags[dart] & REVERSED) !== reversed) this.changed++;
    flags[dart] = (flags[dart] & ~REVERSED) | reversed | SEEN;
    this.darts.items[this.darts.length++] = dart;
  }

  private flip(from: number, to: number): void {
    for (let k = from; k < to; k++) this.map.flags[this.darts.items[k]] ^= REVERSED;
  }

  orientPositively(): void {
    const measurer = new Measurer(this.map);
    let from = 0;
    let cell = 0;
    for (const end of this.componentEnds) {
      const rim = this.orientable && end.cells - cell > MANY_CELLS ? this.boundaryAmong(from, end.darts) : [];
      let volume = rim.reduce((sum, face) => sum + measurer.flux(face, rim[0]), 0);
      for (; cell < end.cells && rim.length === 0; cell++)
        volume += measurer.volume(this.cellStarts.items[cell], VOLUME);
      if (volume < 0) this.flip(from, end.darts);
      [from, cell] = [end.darts, end.cells];
    }
  }

  /** A dart of each free face among some of the darts. It finds none if a volume is open, since they then enclose nothing. */
  private boundaryAmong(from: number, to: number): number[] {
    const { links } = this.map;
    const { items } = this.darts;
    const free = new IntList();
    for (let k = from; k < to; k++) {
      const at = 4 * items[k];
      if (links[at] === 0 || links[at + 1] === 0 || links[at + 2] === 0) return [];
      if (links[at + 3] === 0) free.push(items[k]);
    }
    return distinctOrbits(this.map, free.view(), POLYGON);
  }
}

/**
 * Fills `ring` with a dart at each vertex of one side of a face, in the order of its orientation.
 * Returns false if the face is open.
 */
export function polygonRing(map: GMap, dart: number, ring: IntList): boolean {
  const start = map.flags[dart] & REVERSED ? map.alpha(1, dart) : dart;
  ring.length = 0;
  let at = start;
  do {
    ring.push(at);
    const end = map.alpha(0, at);
    if (end === at || map.alpha(1, end) === end) return false;
    at = map.alpha(1, end);
  } while (at !== start);
  return true;
}

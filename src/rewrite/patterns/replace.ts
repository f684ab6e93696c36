// Replaces faces and volumes by the insides of the patterns that they match (Damiand and Nivoliers, section 5).
// The darts of a target all stay: the pattern's inner darts are added and linked to them.
import { IntList } from "../../base/lists.js";
import { attach } from "../../gmap/attach.js";
import { NO_SLOT } from "../../gmap/attributes.js";
import { cornerKind } from "../../gmap/corners.js";
import { type GMap, NOT_VOLUME_CORNER, POLYGON, REMOVED, REVERSED, SEEN, VOLUME } from "../../gmap/gmap.js";
import { unmarkAll } from "../../gmap/orbits.js";
import { orient } from "../../gmap/orientation.js";
import { reconcileNewDarts } from "../../gmap/reconcile.js";
import type { Replay } from "../../gmap/replay.js";
import type { Mark } from "./pattern.js";
import type { PatternSet } from "./pattern-set.js";
import { Query } from "./query.js";
import type { Landing } from "./stamp.js";

/** The matches of some cells, found before anything changes. */
export interface Replacements {
  set: PatternSet;
  roots: IntList;
  replays: Replay[];
  landings: Landing[];
  unmatched: IntList;
  /** How many darts they add. */
  darts: number;
}

/**
 * Matches each of `cells`, which must be distinct; without them, all the map's cells of the set's dimension.
 * Where a pattern can land in several ways, `choose` is given their number and picks one; without it, the one with
 * the shortest inner edges is taken.
 */
export function matchCells(
  map: GMap,
  set: PatternSet,
  cells?: Int32Array,
  choose?: (ways: number) => number,
): Replacements {
  const { oriented, dimension } = set.options;
  if (oriented) orient(map);
  const query = new Query(map, set);
  const found: Replacements = {
    set,
    roots: new IntList(),
    replays: [],
    landings: [],
    unmatched: new IntList(),
    darts: 0,
  };
  const { links, flags, size } = map;

  // Matching lists a cell's darts anyway, so marking them here saves a walk to find the cells first.
  function match(root: number): void {
    const { replay, landings } = query.ask(root);
    const { darts } = replay;
    for (let k = 0; k < darts.length; k++) flags[darts[k]] |= SEEN;
    const twoSided = dimension === 2 && links[4 * root + 3] !== 0;
    // A face that is sewn to itself has no second side to copy the pattern to.
    const ownBack = twoSided && (flags[map.alpha(3, root)] & SEEN) !== 0;
    if (twoSided) for (let k = 0; k < darts.length; k++) flags[darts[k] + links[4 * darts[k] + 3]] |= SEEN;
    if (landings.length === 0 || ownBack) return found.unmatched.push(root);
    const way = landings.length === 1 ? 0 : choose ? choose(landings.length) : shortest(map, darts, landings);
    found.roots.push(root);
    found.replays.push(replay);
    found.landings.push(landings[way]);
    found.darts += landings[way].stamp.vertexOf.length * (twoSided ? 2 : 1);
  }

  if (cells) for (let k = 0; k < cells.length; k++) match(cells[k]);
  else if (dimension <= map.dimension)
    for (let dart = 0; dart < size; dart++) if ((flags[dart] & (SEEN | REMOVED)) === 0) match(dart);
  unmarkAll(map);
  return found;
}

function shortest(map: GMap, darts: Int32Array, landings: Landing[]): number {
  const { values, layer } = map.position;
  let best = 0;
  let least = Infinity;
  for (let way = 0; way < landings.length; way++) {
    const landing = landings[way];
    const { innerEdges, anchors, weights } = landing.stamp;
    const { anchorDarts } = landing;
    const coordinate = (vertex: number, c: number): number => {
      if (vertex < anchors) return values[3 * layer.slotOf[darts[anchorDarts[vertex]]] + c];
      let sum = 0;
      for (let a = 0; a < anchors; a++) sum += weights[(vertex - anchors) * anchors + a] * coordinate(a, c);
      return sum;
    };
    let total = 0;
    for (let e = 0; e < innerEdges.length; e += 2) {
      for (let c = 0; c < 3; c++) total += (coordinate(innerEdges[e], c) - coordinate(innerEdges[e + 1], c)) ** 2;
    }
    // Ties go to the first, also when rounding tells them apart.
    if (total < least * (1 - 1e-6)) [best, least] = [way, total];
  }
  return best;
}

/** Carries out the matches. The map must be as it was when they were found. */
export function replaceCells(map: GMap, { set, roots, replays, landings, darts }: Replacements): void {
  map.reserve(darts);
  const first = map.size;
  const stamper = new Stamper(map, set.options.dimension);
  for (let k = 0; k < roots.length; k++) stamper.stamp(replays[k].follow(map, roots.items[k]), landings[k]);
  reconcileNewDarts(map, first);
  for (const [{ attribute, value }, darts] of stamper.settings) {
    const column = attach(map, attribute);
    for (const dart of darts.view()) column.store(dart, value);
  }
}

class Stamper {
  /** The darts that get each value, once every new cell has a slot. */
  readonly settings = new Map<Mark, IntList>();
  /** By the stamp's vertices: the slot of each, and the corner flag that its new darts get. */
  private readonly slots = new IntList();
  private readonly cornerFlags = new IntList();

  constructor(
    private readonly map: GMap,
    private readonly dimension: 2 | 3,
  ) {}

  stamp(darts: Int32Array, landing: Landing): void {
    const { map } = this;
    const size = landing.stamp.vertexOf.length;
    const twoSided = this.dimension === 2 && map.alpha(3, darts[0]) !== darts[0];
    const base = map.addDarts(twoSided ? 2 * size : size);
    map.links.set(landing.stamp.links[twoSided ? 1 : 0], 4 * base);
    this.placeVertices(darts, landing);
    this.stampSide(darts, landing, base);
    if (!twoSided) return;
    for (let k = 0; k < darts.length; k++) darts[k] = map.alpha(3, darts[k]);
    this.stampSide(darts, landing, base + size);
  }

  private placeVertices(darts: Int32Array, { stamp, anchorDarts }: Landing): void {
    const { anchors, weights, points } = stamp;
    const layer = this.map.vertices;
    const slots = this.slots.reset(points.length);
    for (let a = 0; a < anchors; a++) slots[a] = layer.slotOf[darts[anchorDarts[a]]];
    for (let vertex = anchors, row = 0; vertex < points.length; vertex++, row += anchors) {
      const slot = (slots[vertex] = layer.addSlots(1));
      for (const attribute of layer.attributes) {
        if (!attribute.interpolates) continue;
        const { values, width } = attribute;
        for (let c = 0; c < width; c++) {
          // Summing differences keeps the digits of a part that is far from the origin.
          const origin = values[width * slots[0] + c];
          let sum = 0;
          for (let a = 1; a < anchors; a++) sum += weights[row + a] * (values[width * slots[a] + c] - origin);
          values[width * slot + c] = origin + sum;
        }
      }
    }
  }

  private stampSide(darts: Int32Array, landing: Landing, base: number): void {
    const { map, dimension } = this;
    const { links, flags } = map;
    const { slotOf } = map.vertices;
    const { rim, anchorDarts } = landing;
    const { vertexOf, reversed, anchors, points } = landing.stamp;
    const label = dimension - 1;
    for (let k = 0; k < rim.length; k += 2) {
      const outer = darts[rim[k]];
      const inner = base + rim[k + 1];
      links[4 * outer + label] = inner - outer;
      links[4 * inner + label] = outer - inner;
    }

    // The cells made here have only corners. A face pattern adds no corner to the volume behind it.
    const inherited = dimension === 2 && map.dimension === 3 ? NOT_VOLUME_CORNER : 0;
    const turn = (flags[darts[0]] & REVERSED) ^ landing.rootReversed;
    const cornerFlags = this.cornerFlags.reset(points.length);
    for (let vertex = 0; vertex < points.length; vertex++) {
      cornerFlags[vertex] = turn | (vertex < anchors ? flags[darts[anchorDarts[vertex]]] & inherited : inherited);
    }
    const slots = this.slots.items;
    for (let k = 0; k < vertexOf.length; k++) {
      slotOf[base + k] = slots[vertexOf[k]];
      flags[base + k] = reversed[k] ^ cornerFlags[vertexOf[k]];
    }
    const keep = ~cornerKind(dimension).flag;
    for (let k = 0; k < darts.length; k++) flags[darts[k]] &= keep;

    const replaced = dimension === 2 ? POLYGON : VOLUME;
    for (let l = 1; l < map.layers.length; l++) {
      const { orbit, slotOf } = map.layers[l];
      slotOf.fill((orbit & replaced) === replaced ? slotOf[darts[0]] : NO_SLOT, base, base + vertexOf.length);
    }
    for (const { mark, dart } of landing.settings) {
      if (!this.settings.has(mark)) this.settings.set(mark, new IntList());
      this.settings.get(mark)!.push(dart < 0 ? darts[~dart] : base + dart);
    }
  }
}

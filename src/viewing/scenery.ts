// Makes scenes of one map. What every scene needs is found once, so that a cutting plane can be dragged.
import { IntList, RealList } from "../base/lists.js";
import { obtain, once } from "../base/lookup.js";
import { grouped } from "../base/words.js";
import { between, boundsOf, distance, dot, mean, scale, subtract, type Vec, vecAt } from "../geometry/vector.js";
import { type GMap, highestOrbit, POLYGON } from "../gmap/gmap.js";
import { forEachOrbit, orbitOf } from "../gmap/orbits.js";
import { orient, polygonRing } from "../gmap/orientation.js";
import { type Colouring, colouringOf } from "./colouring.js";
import { blend, INK, LINK_COLOURS } from "./palette.js";
import { type Colour, NO_RIBBON, type Scene } from "./scene.js";

export interface Staging {
  /** One of `colouringsOf` the map. */
  colour?: string;
  /** Keeps the cells whose centres are within this share of the mesh's extent along a direction. */
  cut?: { along: Vec; share: number };
  /** Draws the cells apart, with their darts and links. */
  darts?: boolean;
  /** If those are too many, a dart that the ones drawn are to be around. */
  focus?: number;
  /**
   * By cell: whether it may be shown.
   * @internal
   */
  passing?: readonly boolean[];
  /**
   * In place of the one that `colour` names.
   * @internal
   */
  colouring?: Colouring;
}

/** How far a dart is drawn towards the middle of its edge, then of its face, then of its volume. */
const PULLS = [0.3, 0.2, 0.32];
const MOST_DARTS_SHOWN = 100_000;

class SceneBuilder {
  private readonly points = new RealList();
  private readonly offsets = new IntList();
  private readonly darts = new IntList();
  private readonly colours = new IntList();
  private readonly lines = new Map<Colour, RealList>();

  constructor(private readonly scenery: Scenery) {
    this.offsets.push(0);
  }

  face(dart: number, corners: readonly Vec[], colours: readonly Colour[]): void {
    for (const corner of corners) for (const number of this.scenery.inScene(corner)) this.points.push(number);
    this.offsets.push(this.points.length / 3);
    this.darts.push(dart);
    for (let k = 0; k < 3; k++) this.colours.push(colours[k] ?? NO_RIBBON);
  }

  line(colour: Colour, ...ends: Vec[]): void {
    const list = obtain(this.lines, colour, () => new RealList());
    for (const end of ends) for (const number of this.scenery.inScene(end)) list.push(number);
  }

  finish(places = new Map<number, Vec>()): Scene {
    const [offsets, darts, colours] = [this.offsets, this.darts, this.colours].map((list) => list.view().slice());
    const lines = [...this.lines].map(([colour, list]) => ({ colour, points: Float32Array.from(list.view()) }));
    const { centre, radius } = this.scenery;
    const dots = {
      darts: Int32Array.from(places.keys()),
      points: Float32Array.from([...places.values()].flatMap((place) => this.scenery.inScene(place))),
    };
    return { centre, radius, points: Float32Array.from(this.points.view()), offsets, darts, colours, lines, dots };
  }
}

export class Scenery {
  readonly centre: Vec;
  readonly radius: number;
  /** By dart: the number of its highest cell. */
  readonly cellOf: Int32Array;
  readonly centres: Vec[] = [];
  /** A dart of each cell, and one of each side of each face. */
  readonly roots = new IntList();
  private readonly sides = new IntList();
  private readonly colouring: (name: string) => Colouring;

  /** The map must not change while this is in use. */
  constructor(readonly map: GMap) {
    orient(map);
    this.colouring = once((name: string) => colouringOf(map, name));
    this.cellOf = new Int32Array(map.size);
    const { values } = map.position;
    const { slotOf } = map.vertices;
    const box = [Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity];
    forEachOrbit(map, highestOrbit(map), ({ items, length }) => {
      const sum: Vec = [0, 0, 0];
      for (let k = 0; k < length; k++) {
        this.cellOf[items[k]] = this.roots.length;
        for (let c = 0; c < 3; c++) {
          const value = values[3 * slotOf[items[k]] + c];
          sum[c] += value;
          if (value < box[c]) box[c] = value;
          if (value > box[c + 3]) box[c + 3] = value;
        }
      }
      this.roots.push(items[0]);
      this.centres.push(scale(sum, 1 / length));
    });
    forEachOrbit(map, POLYGON, ({ items }) => this.sides.push(items[0]));
    const bounds = map.dartCount > 0 ? [vecAt(box, 0), vecAt(box, 1)] : boundsOf([[0, 0, 0]]);
    [this.centre, this.radius] = [mean(bounds), distance(bounds[0], bounds[1]) / 2 || 1];
  }

  inScene(point: Vec): Vec {
    return scale(subtract(point, this.centre), 1 / this.radius);
  }

  /** Where a dart is drawn. With `isApart`, its volume is drawn apart from the others. */
  placesIn(face: Int32Array, isApart: boolean): Vec[] {
    const { map } = this;
    const points = Array.from(face, (dart) => map.point(dart));
    const centre = mean(points);
    const cell = this.centres[this.cellOf[face[0]]];
    return points.map((point, k) => {
      const inFace = between(between(point, map.point(map.alpha(0, face[k])), PULLS[0] / 2), centre, PULLS[1]);
      return isApart && map.dimension === 3 ? between(inFace, cell, PULLS[2]) : inFace;
    });
  }

  /** By cell: whether it passes, and the cut leaves it. */
  keptBy({ cut, passing }: Staging): boolean[] {
    const heights = this.centres.map((centre) => (cut ? dot(centre, cut.along) : 0));
    const [low, high] = [Math.min, Math.max].map((pick) => heights.reduce((a, b) => pick(a, b), heights[0]));
    const isLeft = (height: number): boolean => !cut || height - low <= cut.share * (high - low) + 1e-9 * (high - low);
    return heights.map((height, cell) => isLeft(height) && (!passing || passing[cell]));
  }

  private drawSolid(builder: SceneBuilder, outer: Int32Array, colouring: Colouring): void {
    const { map } = this;
    const list = new IntList();
    const drawEdge = (colour: Colour | undefined, dart: number): void => {
      if (colour !== undefined) builder.line(colour, map.point(dart), map.point(map.alpha(0, dart)));
    };
    for (const side of outer) {
      if (!polygonRing(map, side, list) || list.length < 3) {
        for (const dart of orbitOf(map, side, POLYGON)) drawEdge(INK, dart);
        continue;
      }
      const ring = list.view();
      const ribbons = colouring.ribbon ? [colouring.ribbon(ring[0]), colouring.ribbon(ring[1])] : [];
      builder.face(
        side,
        Array.from(ring, (dart) => map.point(dart)),
        [colouring.face(ring), ...ribbons],
      );
      if (colouring.edge) for (const dart of ring) drawEdge(colouring.edge(dart), dart);
    }
  }

  private drawApart(builder: SceneBuilder, shown: ReadonlySet<number>, colouring: Colouring): Scene {
    const { map } = this;
    const list = new IntList();
    const places = new Map<number, Vec>();
    for (const side of this.sides.view().filter((dart) => shown.has(this.cellOf[dart]))) {
      const darts = orbitOf(map, side, POLYGON);
      this.placesIn(darts, true).forEach((place, k) => places.set(darts[k], place));
      if (!polygonRing(map, side, list) || list.length < 2) continue;
      const corners = [...list.view()].flatMap((dart) => [places.get(dart)!, places.get(map.alpha(0, dart))!]);
      builder.face(side, corners, [blend(colouring.face(list.view()), 0xffffff, 0.45)]);
    }
    for (const [dart, place] of places) {
      for (let label = 0; label < 4; label++) {
        const other = map.alpha(label, dart);
        if (other > dart && places.has(other)) builder.line(LINK_COLOURS[label], place, places.get(other)!);
      }
    }
    return builder.finish(places);
  }

  /** All the cells that are kept, if their darts are not too many. Otherwise as many as fit of those that show, from the focus or one corner on. */
  private cellsApart(kept: readonly boolean[], outer: Int32Array, focus?: number): Set<number> {
    const most = Math.floor((MOST_DARTS_SHOWN * this.roots.length) / this.map.dartCount);
    const all = [...kept.keys()].filter((cell) => kept[cell]);
    if (all.length <= most) return new Set(all);
    const start: Vec = focus === undefined ? [1, -1, 1] : this.inScene(this.map.point(focus));
    const gapOf = (cell: number): number => distance(this.inScene(this.centres[cell]), start);
    const showing = [...new Set(outer.map((side) => this.cellOf[side]))].map((cell) => [cell, gapOf(cell)]);
    return new Set(
      showing
        .sort((a, b) => a[1] - b[1])
        .slice(0, most)
        .map(([cell]) => cell),
    );
  }

  scene(staging: Staging): Scene {
    const { colour = "plain", darts, focus } = staging;
    const { map, cellOf } = this;
    const kept = this.keptBy(staging);
    const builder = new SceneBuilder(this);
    const colouring = staging.colouring ?? this.colouring(colour);
    const outer = this.sides.view().filter((side) => {
      const behind = map.alpha(3, side);
      return kept[cellOf[side]] && (behind === side || !kept[cellOf[behind]]);
    });
    if (!darts) {
      this.drawSolid(builder, outer, colouring);
      return { ...builder.finish(), legend: colouring.legend };
    }
    const shown = this.cellsApart(kept, outer, focus);
    const all = kept.filter(Boolean).length;
    const scene = this.drawApart(builder, shown, colouring);
    const entries = LINK_COLOURS.slice(0, map.dimension + 1).map((own, label): [string, Colour] => [
      `link ${label}`,
      own,
    ]);
    const note =
      shown.size < all ? `the darts of ${grouped(shown.size)} of ${grouped(all)} cells are shown` : undefined;
    return {
      ...scene,
      legend: { title: "", ...colouring.legend, entries: [...(colouring.legend?.entries ?? []), ...entries] },
      note,
    };
  }
}

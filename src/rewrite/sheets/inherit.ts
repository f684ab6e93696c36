/*
 * Gives inserted cubes their attributes. An insertion makes *copies* of the vertices, edges and faces on its course, and
 * *upright* cells between the copies. One copy is the *heir*, which stays on the old cell's entity and in its groups.
 * The others, and the upright cells, are cut from what lies beside the course, and belong where that does.
 */
import { range } from "../../base/lists.js";
import { append } from "../../base/lookup.js";
import { intersection, union } from "../../base/sets.js";
import { mergedEntity, outranks, UNTIED } from "../../geometry/entities/entity.js";
import { type Attribute, type Layer, NO_SLOT } from "../../gmap/attributes/attributes.js";
import { GROUP_SETS, nodeSetsOf } from "../../gmap/attributes/groups.js";
import { dartsFrom, SlotPlan } from "../../gmap/attributes/reconcile.js";
import { tiesOf } from "../../gmap/classification/ties.js";
import { Cube, facetDarts, mirror, nextFree } from "../../gmap/cubes.js";
import { cellOrbit, type GMap, highestOrbit, VERTEX } from "../../gmap/gmap.js";
import type { Journal } from "../../gmap/journal.js";
import { distinctOrbits, orbitOf } from "../../gmap/orbits.js";
import { isSpacing } from "./spacing.js";

export interface NewCube {
  /** Its dart 0, which the others follow. */
  root: number;
  /** The old dart that it is made from, in the same frame. */
  origin: number;
  /** The bits of the axes along which it has no thickness yet. */
  flat: number;
}

/** A dart of each copy of one cell, the heir first. */
export type Copies = number[];

/** The attributes of a cell that do not say how it is meshed, and that a split hands down whole. */
function labelsOn({ attributes }: Layer): Attribute[] {
  return attributes.filter(({ spec }) => spec.split === "copy" && !isSpacing(spec));
}

class Inheritance {
  private readonly map: GMap;
  private readonly cube: Cube;
  private readonly ties: Attribute[];
  private readonly top: number;
  private readonly first: number;

  constructor(
    private readonly journal: Journal,
    private readonly cubes: readonly NewCube[],
  ) {
    this.map = journal.map;
    this.top = this.map.dimension;
    this.cube = Cube.of(this.map.dimension);
    this.ties = tiesOf(this.map);
    this.first = cubes[0].root;
  }

  private cubeOf(dart: number): NewCube {
    return this.cubes[Math.floor((dart - this.first) / this.cube.size)];
  }

  /** The highest dimension in which a new dart's cell is a copy. Its higher cells are upright. */
  private copiedUpTo(dart: number): number {
    const { root, flat } = this.cubeOf(dart);
    return this.cube.axes[dart - root].findIndex((axis) => (flat >> axis) & 1);
  }

  /** The old dart whose cells a new dart's are copies of, as far as they are. */
  private originOf(dart: number): number {
    const { map, cube } = this;
    const { root, origin, flat } = this.cubeOf(dart);
    const far = cube.corners[dart - root] & ~flat;
    const near = far & 1 ? map.alpha(0, origin) : origin;
    const corner = far & 2 ? mirror(map, near, 1) : near;
    return flat === 0b100 && cube.axes[dart - root].find((axis) => axis < 2) === 1 ? map.alpha(1, corner) : corner;
  }

  /** The layers of the cells of one dimension. A surface can have two, since its 3-links do not count. */
  private layersOf(dimension: number): Layer[] {
    const labels = 2 ** (this.top + 1) - 1;
    return this.map.layers.filter(({ orbit }) => (orbit & labels) === (cellOrbit(dimension) & labels));
  }

  private tieOf(dart: number, dimension: number): number {
    const tie = this.ties[dimension];
    return tie.values[tie.rowOf(dart)];
  }

  private isFree(dart: number): boolean {
    return this.map.alpha(this.top, dart) === dart;
  }

  /** Gives each new dart the slots of the cells that its own are copies of, and of the host. */
  copySlots(): void {
    const { map, top } = this;
    // By layer: the dimension of the cell that its orbits are parts of, or 0 if they hold whole cubes.
    const needs = map.layers.map(({ orbit }) =>
      (~orbit & highestOrbit(map)) === 0 ? 0 : range(top + 1).findLast((label) => ((orbit >> label) & 1) === 0)!,
    );
    for (let dart = this.first; dart < map.size; dart++) {
      const origin = this.originOf(dart);
      const copied = this.copiedUpTo(dart);
      for (const [l, { slotOf }] of map.layers.entries()) slotOf[dart] = needs[l] <= copied ? slotOf[origin] : NO_SLOT;
    }
  }

  /** The old facet that a slab's wall is cut from, looking from the host: the boundary, or one that the sheet crosses. */
  private facetBeside(half: number, free: boolean): number | undefined {
    const { map, top } = this;
    let best: number | undefined;
    let count = 0;
    for (
      let at = map.alpha(top - 1, half);
      map.alpha(top, at) < this.first;
      at = map.alpha(top - 1, map.alpha(top, at))
    ) {
      if (this.isFree(at)) return free ? at : undefined;
      if (count++ === 0 || outranks(map.model!, this.tieOf(at, top - 1), this.tieOf(best!, top - 1))) best = at;
    }
    return !free && best !== undefined && (count === 1 || this.isFeature(best)) ? best : undefined;
  }

  private isFeature(facet: number): boolean {
    return this.map.model![this.tieOf(facet, this.top - 1)].dimension < this.top;
  }

  /** Gives upright facets the slots of those that they are cut from, and returns a dart of each of those. */
  extendFacets(): number[] {
    const { map, top, cube } = this;
    const { slotOf } = this.ties[top - 1].layer;
    const layers = this.layersOf(top - 1);
    const sources: number[] = [];
    const extend = (facet: number, from: number | undefined): void => {
      if (from === undefined || slotOf[facet] !== NO_SLOT) return;
      sources.push(from);
      for (const dart of orbitOf(map, facet, cellOrbit(top - 1)))
        for (const layer of layers) layer.slotOf[dart] = layer.slotOf[from];
    };
    const [slabs, crossings] = [true, false].map((wanted) =>
      this.cubes.filter(({ flat }) => (flat === 1 << (top - 1)) === wanted),
    );
    for (const half of slabs.flatMap(({ origin }) => facetDarts(map, origin))) {
      const wall = map.alpha(top - 1, map.alpha(top, half));
      extend(wall, this.facetBeside(half, this.isFree(wall)));
    }
    // What is left follows its neighbours: on the boundary, and where a rod passes through a surface.
    const rest = crossings.flatMap(({ root }) => range(cube.size).map((number) => root + number));
    const walls = slabs.flatMap(({ root }) => range(cube.size).map((number) => root + number));
    for (const dart of [...rest, ...rest, ...walls]) {
      if (slotOf[dart] !== NO_SLOT) continue;
      const { root, flat } = this.cubeOf(dart);
      if (this.isFree(dart)) {
        const next = nextFree(map, dart);
        if (slotOf[next] !== NO_SLOT) extend(dart, next);
      } else if (top === 3 && flat === 0b110 && cube.axes[dart - root][2] === 0) {
        const beyond = map.alpha(2, map.alpha(3, map.alpha(2, dart)));
        if (slotOf[beyond] !== NO_SLOT) extend(dart, beyond);
      }
    }
    return sources;
  }

  /** The copies of each cell of a dimension. Call it before the copies get slots of their own. */
  copiesOf(dimension: number): Copies[] {
    const { map } = this;
    const { slotOf } = this.ties[dimension].layer;
    const copied = [...dartsFrom(map, this.first)].filter((dart) => this.copiedUpTo(dart) >= dimension);
    const byOrigin = new Map<number, Copies>();
    for (const dart of distinctOrbits(map, copied, cellOrbit(dimension))) append(byOrigin, slotOf[dart], dart);
    return [...byOrigin.values()];
  }

  /** The entities of the cells of the next dimension about a cell. */
  private around(darts: Int32Array, dimension: number): number[] {
    return [...new Set(darts.map((dart) => this.tieOf(dart, dimension + 1)))];
  }

  /**
   * Puts the heir first, and ties the other copies to the lowest entity around them. The heir is the copy that is held
   * the most by what is around it, and otherwise the one on the ceilings.
   */
  chooseHeir(copies: Copies, dimension: number): void {
    const { map, journal } = this;
    const ranked = copies.map((dart) => {
      const darts = orbitOf(map, dart, cellOrbit(dimension));
      const merged = mergedEntity(map.model!, this.around(darts, dimension));
      const entity = typeof merged === "number" ? merged : undefined;
      const onFloor = darts.some((each) => each >= this.first && this.isFloor(each));
      return { dart, entity, rank: 2 * (entity === undefined ? -1 : map.model![entity].dimension) + Number(onFloor) };
    });
    ranked.sort((a, b) => a.rank - b.rank);
    for (const [k, { dart, entity }] of ranked.entries()) {
      copies[k] = dart;
      if (k === 0 || entity === undefined) continue;
      for (const layer of this.layersOf(dimension)) {
        // Data on vertices are samples of a field, which the copies share.
        const lost = labelsOn(layer).filter(({ spec }) => dimension > 0 || spec.name === GROUP_SETS[0].name);
        journal.saveRow(layer, layer.slotOf[dart]);
        for (const attribute of lost) attribute.store(dart, attribute.spec.initial);
      }
      journal.store(this.ties[dimension], dart, entity);
    }
  }

  /** A copy that is not the heir stays in the node sets that hold the whole of an old cell beside it on its entity. */
  trimNodeSets(vertices: Copies[], sets: Attribute): void {
    const { map, first } = this;
    const setAt = (dart: number): number => sets.values[sets.rowOf(dart)];
    const copies = vertices.flatMap((each) => each.slice(1));
    const kept = copies.map((copy) => {
      const entity = this.tieOf(copy, 0);
      const dimension = Math.min(this.top, map.model![entity].dimension);
      const beside = orbitOf(map, copy, VERTEX).filter(
        (dart) => dart < first && this.tieOf(dart, dimension) === entity,
      );
      const cells = distinctOrbits(map, beside, cellOrbit(dimension));
      const whole = cells.map((cell) =>
        Array.from(orbitOf(map, cell, cellOrbit(dimension)), setAt).reduce(intersection),
      );
      return whole.length > 0 ? whole.reduce(union) : setAt(copy);
    });
    copies.forEach((copy, k) => this.journal.store(sets, copy, kept[k]));
  }

  private isFloor(dart: number): boolean {
    const { root, flat } = this.cubeOf(dart);
    const last = this.top - 1;
    return flat === 1 << last && ((this.cube.corners[dart - root] >> last) & 1) === 0;
  }

  /** Ties the upright cells of a dimension that are cut from nothing in particular. */
  tieUprights(dimension: number): void {
    const { map } = this;
    const untied = [...dartsFrom(map, this.first)].filter((dart) => this.tieOf(dart, dimension) === UNTIED);
    for (const dart of distinctOrbits(map, untied, cellOrbit(dimension))) {
      const around = this.around(orbitOf(map, dart, cellOrbit(dimension)), dimension);
      const merged = mergedEntity(map.model!, around);
      const curve =
        dimension === 1 && this.top === 3 ? this.curveThrough(dart, around, typeof merged !== "number") : undefined;
      if (curve === undefined) this.ties[dimension].store(dart, [typeof merged === "number" ? merged : around[0]]);
      else
        for (const attribute of labelsOn(this.ties[1].layer))
          attribute.store(dart, attribute.values, attribute.rowOf(curve));
    }
  }

  /** An edge on the curve that an upright edge continues. If it lies `between` two surfaces, one end is enough. */
  private curveThrough(upright: number, around: number[], between: boolean): number | undefined {
    const { map } = this;
    const [near, far] = [upright, map.alpha(0, upright)].map((end) =>
      orbitOf(map, end, VERTEX).filter((dart) => {
        const { dimension, bounds } = map.model![this.tieOf(dart, 1)];
        return dimension === 1 && around.every((entity) => bounds.has(entity));
      }),
    );
    const through = near.find((dart) => far.some((other) => this.tieOf(other, 1) === this.tieOf(dart, 1)));
    return through ?? (between ? (near.at(0) ?? far.at(0)) : undefined);
  }
}

/** Settles all attributes of a classified map after an insertion, and returns the copies of each vertex. */
export function inherit(journal: Journal, cubes: readonly NewCube[]): Copies[] {
  const { map } = journal;
  const inheritance = new Inheritance(journal, cubes);
  inheritance.copySlots();
  const copies = range(map.dimension).map((dimension) => inheritance.copiesOf(dimension));
  const seeds = inheritance.extendFacets();
  // The old darts beside the course are seeds too, since their orbits may have lost darts without gaining any.
  for (const dart of dartsFrom(map, cubes[0].root)) seeds.push(dart, map.alpha(map.dimension, dart));
  const whole = 2 ** (map.dimension + 1) - 1;
  for (const layer of map.layers)
    if ((layer.orbit & whole) !== whole) new SlotPlan().make(map, layer, seeds).commit(journal);
  for (let dimension = map.dimension - 1; dimension >= 0; dimension--) {
    for (const each of copies[dimension]) inheritance.chooseHeir(each, dimension);
    inheritance.tieUprights(dimension);
  }
  const nodeSets = nodeSetsOf(map);
  if (nodeSets) inheritance.trimNodeSets(copies[0], nodeSets);
  return copies[0];
}

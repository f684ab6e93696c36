/*
 * The hexahedra between the core and the surfaces (Castro Sobrinho, 5.8). Each pane of the core is given a surface, and
 * gets one hexahedron. Where a pane would have two edges on one curve, that hexahedron would be flat. Its whole surface
 * is then pillowed: a second sheet runs under it and comes up along its border.
 *
 *     o---O-------O---o      o outer, shared with the next surface
 *     |   |       |   |      O outer, of the pillowed surface
 *     |   I-------I   |      I inner, of the pillowed surface
 *     | /           \ |
 *     c---------------c      c core
 */
import { Partition } from "../../base/partition.js";
import { add, angleBetween, between, dot, mean, scale, subtract, type Vec } from "../../geometry/vector.js";
import type { Body, Foot } from "./body.js";
import type { Core } from "./voxels.js";

export interface Layered {
  points: Vec[];
  hexes: number[][];
  /** The boundary, counter-clockwise from outside. */
  quads: { nodes: number[]; surface: number }[];
}

/** Surfaces whose normals differ by more than this meet at a curve that is to be kept. */
const SHARP = Math.PI / 7;
/** In sizes: how thick the layer starts, and how far a surface may be from a vertex that is to lie on it. */
const [THICKNESS, REACH] = [0.5, 1.6];

/** The feet of a point on some surfaces, the nearest first, less those that are far or that run on from a nearer one. */
export function sharpFeet(body: Body, point: Vec, surfaces: Iterable<number>, size: number): Foot[] {
  const feet = Array.from(surfaces, (surface) => body.footOf(point, surface)).sort((a, b) => a.gap - b.gap);
  const kept = [feet[0]];
  for (const foot of feet.slice(1)) {
    const angles = kept.map(({ normal }) => angleBetween(normal, foot.normal));
    if (foot.gap < REACH * size && angles.every((angle) => angle > SHARP && angle < Math.PI - SHARP)) kept.push(foot);
  }
  return kept;
}

/** For side k of pane p, at 4p + k: the same of the pane beyond it. */
function twinsOf({ panes, points }: Core): number[] {
  const keyOf = (from: number, to: number): number => from * points.length + to;
  const sides = new Map(
    panes.flatMap(({ nodes }, p) => nodes.map((node, k) => [keyOf(node, nodes[(k + 1) % 4]), 4 * p + k])),
  );
  return panes.flatMap(({ nodes }) => nodes.map((node, k) => sides.get(keyOf(nodes[(k + 1) % 4], node))!));
}

/** Each pane takes the surface that is near and looks its way, and leans to that of its neighbours. */
function surfacesOf(body: Body, { panes, points }: Core, twins: readonly number[], size: number): number[] {
  const costs = panes.map(({ nodes, normal }) => {
    const centre = mean(nodes.map((node) => points[node]));
    const near = body.surfacesNear(centre, size);
    const feet = near.size === 0 ? [body.footOf(centre)] : [...near].map((surface) => body.footOf(centre, surface));
    return feet.map((foot) => ({
      surface: foot.surface,
      cost: foot.gap / size + 0.7 * (1 - dot(foot.normal, normal)),
    }));
  });
  const labels = panes.map(() => -1);
  for (let sweep = 0; sweep < 5; sweep++) {
    costs.forEach((choices, p) => {
      const strangers = (surface: number): number =>
        twins.slice(4 * p, 4 * p + 4).filter((twin) => labels[twin >> 2] !== surface).length;
      const total = ({ surface, cost }: (typeof choices)[number]): number =>
        cost + (sweep > 0 ? 0.2 * strangers(surface) : 0);
      labels[p] = choices.reduce((a, b) => (total(b) < total(a) ? b : a)).surface;
    });
  }
  return labels;
}

export function addLayers(body: Body, core: Core, size: number): Layered {
  const [{ panes }, points, hexes, twins] = [core, [...core.points], [...core.hexes], twinsOf(core)];
  const labels = surfacesOf(body, core, twins, size);
  const around = new Map<number, number[]>();
  panes.forEach(({ nodes }, p) => nodes.forEach((node) => around.set(node, [...(around.get(node) ?? []), p])));

  const pillowed = new Set<number>();
  for (const [node, own] of around) {
    const surfaces = new Set(own.map((p) => labels[p]));
    const feet = surfaces.size > 1 ? sharpFeet(body, points[node], surfaces, size) : [];
    for (const { surface, normal } of feet.length === 2 ? feet : []) {
      const isAlike = (p: number): boolean =>
        angleBetween(body.footOf(points[node], labels[p]).normal, normal) <= SHARP;
      if (own.filter(isAlike).length === 1) pillowed.add(surface);
    }
  }

  const outer = new Map<number, number>();
  for (const [node, own] of around) {
    const way = [...new Set(own.map((p) => panes[p].normal))].reduce(add);
    outer.set(node, points.push(add(points[node], scale(way, THICKNESS * size))) - 1);
  }
  // The corners of panes, in fans: those about one vertex that follow each other on one surface.
  const [fans, next] = [new Partition(twins.length), (side: number): number => (side & ~3) | ((side + 1) & 3)];
  twins.forEach((twin, side) => labels[twin >> 2] === labels[side >> 2] && fans.join(side, next(twin)));
  const copies = new Map<number, { inner: number; outer: number }>();
  const copyAt = (corner: number): { inner: number; outer: number } => {
    const [fan, node] = [fans.rootOf(corner), panes[corner >> 2].nodes[corner & 3]];
    if (copies.has(fan)) return copies.get(fan)!;
    const own = around.get(node)!.filter((p) => fans.rootOf(4 * p + panes[p].nodes.indexOf(node)) === fan);
    const isBorder = own.length < around.get(node)!.length;
    const shift = scale(
      subtract(mean(own.flatMap((p) => panes[p].nodes.map((k) => points[k]))), points[node]),
      isBorder ? 0.6 : 0,
    );
    const top = points[outer.get(node)!];
    const inner = points.push(add(between(points[node], top, 0.5), shift)) - 1;
    return copies.set(fan, { inner, outer: isBorder ? points.push(add(top, shift)) - 1 : outer.get(node)! }).get(fan)!;
  };

  const quads = panes.flatMap(({ nodes }, p) => {
    const [surface, tops] = [labels[p], nodes.map((node) => outer.get(node)!)];
    if (!pillowed.has(surface)) {
      hexes.push([...nodes, ...tops]);
      return { nodes: tops, surface };
    }
    const own = nodes.map((_, k) => copyAt(4 * p + k));
    const [inner, top] = [own.map((copy) => copy.inner), own.map((copy) => copy.outer)];
    hexes.push([...nodes, ...inner], [...inner, ...top]);
    const rims = nodes.flatMap((a, k) => {
      if (labels[twins[4 * p + k] >> 2] === surface) return [];
      const n = (k + 1) % 4;
      hexes.push([a, nodes[n], inner[n], inner[k], tops[k], tops[n], top[n], top[k]]);
      return [[tops[k], tops[n], top[n], top[k]]];
    });
    return [top, ...rims].map((quad) => ({ nodes: quad, surface }));
  });
  return { points, hexes, quads };
}

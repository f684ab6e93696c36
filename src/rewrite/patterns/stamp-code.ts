// Stamps one landing on many cells, by code that is written for it. It does just what `Stamper.fill` does from tables.
import { compiled, Listing } from "../../base/listing.js";
import { cornerKind } from "../../gmap/corners.js";
import { type GMap, NOT_VOLUME_CORNER, REVERSED } from "../../gmap/gmap.js";
import { BATCH_DARTS, type Kernel, machine } from "../../gmap/machine.js";
import type { Replay } from "../../gmap/replay.js";
import type { Landing } from "./stamp.js";

interface Job extends Pick<GMap, "links" | "flags">, Pick<Landing, "rootReversed"> {
  slotOf: Int32Array;
  /** The vertices' attributes that are blended. */
  columns: { values: Float64Array; width: number }[];
  /** The inner darts' links, for one side and for two. */
  inner: [Int32Array, Int32Array];
  isFace: boolean;
  sizes: { darts: number; vertices: number; batch: number };
  sources: Record<"find" | "blend" | "side", string>;
  /** For each cell: its root, its first new dart, and its first new vertex slot. */
  places: Int32Array;
}

/** Lists the target's darts, and the slot of each of the stamp's vertices. */
function findSource(replay: Replay, { stamp, anchorDarts }: Landing): string {
  const listing = replay.follower(new Listing("links, slotOf, darts, slots, first"));
  for (let vertex = 0; vertex < stamp.points.length; vertex++) {
    const slot =
      vertex < stamp.anchors
        ? `slotOf[${listing.read("darts", anchorDarts[vertex])}]`
        : `first + ${vertex - stamp.anchors}`;
    listing.write("slots", vertex, slot);
  }
  return listing.source;
}

/** For one component of one attribute. */
function blendSource({ stamp: { anchors, weights, points } }: Landing): string {
  const listing = new Listing("values, slots, width, c");
  const valueAt = (vertex: number): string => `values[width * ${listing.read("slots", vertex)} + c]`;
  for (let vertex = anchors, row = 0; vertex < points.length; vertex++, row += anchors) {
    const terms = Array.from(weights.subarray(row, row + anchors), (weight, a) =>
      a > 0 && weight !== 0 ? ` + ${weight} * (${valueAt(a)} - origin)` : "",
    );
    listing.add(`{ const origin = ${valueAt(0)}; ${valueAt(vertex)} = origin + (0${terms.join("")}); }`);
  }
  return listing.source;
}

/** `turn` is `REVERSED` if the pattern lands as its mirror image. `inherited` are the flags that a new dart takes from its vertex. */
function sideSource({ stamp, rim, anchorDarts }: Landing, inherited: number): string {
  const { vertexOf, reversed, anchors, pattern } = stamp;
  const [listing, label] = [new Listing("links, flags, slotOf, darts, slots, base, turn"), pattern.dimension - 1];
  for (let k = 0; k < rim.length; k += 2) {
    const [outer, inner] = [listing.read("darts", rim[k]), `(base + ${rim[k + 1]} | 0)`];
    listing.add(
      `links[(${outer} << 2) + ${label} | 0] = ${inner} - ${outer} | 0; links[(${inner} << 2) + ${label} | 0] = ${outer} - ${inner} | 0;`,
    );
  }
  for (const [k, vertex] of vertexOf.entries()) {
    const corner =
      inherited && vertex < anchors ? `flags[${listing.read("darts", anchorDarts[vertex])}] & ${inherited}` : inherited;
    listing.add(
      `slotOf[base + ${k} | 0] = ${listing.read("slots", vertex)}; flags[base + ${k} | 0] = ${reversed[k]} ^ turn | ${corner};`,
    );
  }
  for (let k = 0; k < pattern.outer.length; k++)
    listing.add(`flags[${listing.read("darts", k)}] &= ${~cornerKind(pattern.dimension).flag};`);
  return listing.source;
}

/** Cells share no dart, and each has room of its own. */
export const stampKernel: Kernel<Job> = (job) => {
  const { links, flags, slotOf, columns, inner, isFace, sizes, sources, places, rootReversed } = job;
  const [find, blend, side] = [sources.find, sources.blend, sources.side].map(compiled);
  const [darts, slots, size] = [new Int32Array(sizes.darts), new Int32Array(sizes.vertices), inner[0].length / 4];
  return (batch) => {
    for (let at = 3 * batch * sizes.batch; at < Math.min(places.length, 3 * (batch + 1) * sizes.batch); at += 3) {
      const root = (darts[0] = places[at]);
      const base = places[at + 1];
      const isTwoSided = isFace && links[4 * root + 3] !== 0;
      find(links, slotOf, darts, slots, places[at + 2]);
      for (const { values, width } of columns) for (let c = 0; c < width; c++) blend(values, slots, width, c);
      links.set(inner[isTwoSided ? 1 : 0], 4 * base);
      side(links, flags, slotOf, darts, slots, base, (flags[root] & REVERSED) ^ rootReversed);
      if (!isTwoSided) continue;
      for (let k = 0; k < darts.length; k++) darts[k] += links[4 * darts[k] + 3];
      side(links, flags, slotOf, darts, slots, base + size, (flags[darts[0]] & REVERSED) ^ rootReversed);
    }
  };
};

/** The cells must have the replay's word, and the room that `places` names must have been added. */
export function stampMany(map: GMap, replay: Replay, landing: Landing, places: Int32Array): void {
  const [{ links, flags }, { slotOf, attributes }, { stamp, rootReversed }] = [map, map.vertices, landing];
  const columns = attributes.flatMap(({ interpolates, values, width }) => (interpolates ? { values, width } : []));
  const isFace = stamp.pattern.dimension === 2;
  const batch = Math.ceil(BATCH_DARTS / (replay.darts.length + stamp.vertexOf.length));
  const sources = {
    find: findSource(replay, landing),
    blend: blendSource(landing),
    side: sideSource(landing, isFace && map.dimension === 3 ? NOT_VOLUME_CORNER : 0),
  };
  const sizes = { darts: replay.darts.length, vertices: stamp.points.length, batch };
  const job = { links, flags, slotOf, columns, inner: stamp.links, isFace, sizes, sources, places, rootReversed };
  machine.share(stampKernel, job, Math.ceil(places.length / 3 / batch), [
    links,
    flags,
    slotOf,
    ...columns.map(({ values }) => values),
  ]);
}

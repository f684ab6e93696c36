// Tells the creases of a designed surface from those that a scan or a coarse mesh of a smooth shape has by chance.
import { groupedBy } from "../../../base/lookup.js";
import { UnionFind } from "../../../base/union-find.js";
import { distance } from "../../../geometry/vector.js";
import { Body, type Segment } from "./body.js";
import type { Standard } from "./fidelity.js";

/** A crease with a free end is noise if it is shorter than so many sizes. */
const SHORTEST = 2;
/** Creases that hang together are noise if they bend less than this on average, unless they have no free end. */
const LEAST_BEND = Math.PI / 3;
/** They are noise too if they have more than one free end for each so many sizes of their length. */
const LENGTH_AN_END = 6;

function noiseIn(body: Body, { size, angle }: Standard): Set<Segment> {
  const sharp = body.segments.filter(({ bend, dihedralAngle }) => dihedralAngle !== undefined && bend > angle);
  const at = groupedBy(body.segments, ({ ends }) => ends);
  const lengthOf = (some: readonly Segment[]): number =>
    some.reduce((sum, { ends }) => sum + distance(body.point(ends[0]), body.point(ends[1])), 0);
  const nets = new UnionFind(body.model.points.length / 3);
  for (const { ends } of sharp) nets.join(...ends);
  const noise = new Set<Segment>();
  for (const net of groupedBy(sharp, ({ ends }) => [nets.rootOf(ends[0])]).values()) {
    const free = net.flatMap(({ ends }) => ends).filter((point) => at.get(point)!.length === 1);
    const bend = net.reduce((sum, segment) => sum + segment.bend * lengthOf([segment]), 0) / lengthOf(net);
    const isNoise = free.length > 0 && (bend < LEAST_BEND || lengthOf(net) < LENGTH_AN_END * size * free.length);
    for (const segment of isNoise ? net : []) noise.add(segment);
    for (let point of free) {
      const spur: Segment[] = [];
      while (spur.length === 0 || at.get(point)!.length === 2) {
        spur.push(at.get(point)!.find((segment) => segment !== spur.at(-1))!);
        point = spur.at(-1)!.ends.find((end) => end !== point)!;
      }
      for (const segment of lengthOf(spur) < SHORTEST * size ? spur : []) noise.add(segment);
    }
  }
  return noise;
}

/** A body whose creases were found by their angles, without those that are noise at a size. Also how many edges those had. */
export function withoutNoise(body: Body, standard: Standard): { body: Body; dropped: number } {
  const noise = noiseIn(body, standard);
  if (noise.size === 0) return { body, dropped: 0 };
  const edges = new Set(Array.from(noise, ({ ends }) => body.keyOf(...ends)));
  const ends = new Set([...noise].flatMap((segment) => segment.ends));
  const left = new Set(body.segments.flatMap((segment) => (noise.has(segment) ? [] : segment.ends)));
  const featureAmong: Body["model"]["featureAmong"] = (a, b) => {
    const feature = body.model.featureAmong(a, b);
    if (a !== b) return edges.has(body.keyOf(a, b)) ? undefined : feature;
    if (!ends.has(a)) return feature;
    return feature && left.has(a) ? { ...feature, isNamed: false } : undefined;
  };
  return { body: new Body({ ...body.model, featureAmong }), dropped: noise.size };
}

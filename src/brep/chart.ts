/*
 * The plane in which a face is meshed: its parameters, scaled to about its own proportions. A pole is a whole side
 * in the parameters and one point in space, so there the plane is polar, and the pole is one point of it too.
 */
import { range } from "../base/lists.js";
import type { Pair } from "../geometry/plane/outline.js";
import { distance, norm, type Vec } from "../geometry/vector.js";
import type { Face } from "./face.js";
import { endOf } from "./loops.js";
import type { Vertex } from "./vertex.js";

/** A whole turn about a pole would bring the two sides of the seam together. Between two poles, half a turn makes a disc. */
const WIDEST_WEDGE = 1.4 * Math.PI;

interface Planar {
  toPlane(uv: readonly number[]): Pair;
  toParameters(xy: readonly number[]): Pair;
}

/** Whether all points of a face at one value of a parameter are at one place, or within a tolerance of it. */
function isCollapsed(face: Face, axis: number, value: number, tolerance: number): boolean {
  const [from, to] = face.domain.slice(2 - 2 * axis);
  const side = range(4).map((step) => {
    const free = from + (step / 3.3) * (to - from);
    return (axis === 1 ? face.at(free, value) : face.at(value, free)).point;
  });
  return side.every((point) => distance(point, side[0]) <= Math.max(1e-4 * distance(...face.box), tolerance));
}

/** Where the loops jump along a side: the parameter that stays, and its value. */
function polesOf(face: Face): { axis: number; value: number; vertex: Vertex }[] {
  const { domain } = face;
  return face.loops.flatMap((loop) =>
    loop.flatMap((trim, k) => {
      const end = endOf(trim, 1);
      const start = endOf(loop[(k + 1) % loop.length], 0);
      const jumps = [0, 1].map(
        (axis) => Math.abs(end.uv[axis] - start.uv[axis]) / (domain[2 * axis + 1] - domain[2 * axis]),
      );
      const axis = Number(jumps[0] > jumps[1]);
      const isPoint = isCollapsed(face, axis, end.uv[axis], 2 * end.vertex.tolerance);
      return jumps[1 - axis] > 1e-6 && isPoint
        ? { axis, value: (end.uv[axis] + start.uv[axis]) / 2, vertex: end.vertex }
        : [];
    }),
  );
}

function scaled(face: Face): Planar {
  const [u0, u1, v0, v1] = face.domain;
  const jets = [0.3, 0.5, 0.8].map((share) => face.at(u0 + share * (u1 - u0), v0 + share * (v1 - v0)));
  const [su, sv] = (["du", "dv"] as const).map((way) => Math.max(...jets.map((jet) => norm(jet[way]))) || 1);
  return {
    toPlane: ([u, v]) => [(u - u0) * su, (v - v0) * sv],
    toParameters: ([x, y]) => [u0 + x / su, v0 + y / sv],
  };
}

/** The first pole is at the origin. A second is at infinity, which z / (1 + z) then brings to 1. */
function polar(face: Face, axis: number, near: number, far?: number): Planar {
  const [from, to] = face.domain.slice(2 - 2 * axis);
  const [low, high] = face.domain.slice(2 * axis);
  const reach = (far ?? (high - near > near - low ? high : low)) - near;
  const place = (around: number, out: number): Pair => (axis === 1 ? [around, out] : [out, around]);
  const ring = range(17).map((k) => face.at(...place(from + (k / 16) * (to - from), near + 0.05 * reach)).point);
  const girth = ring.slice(1).reduce((sum, point, k) => sum + distance(point, ring[k]), 0);
  const wedge = Math.min(
    far === undefined ? WIDEST_WEDGE : Math.PI,
    Math.max(0.1, girth / distance(ring[0], face.at(...place(from, near)).point)),
  );
  // Its sign keeps left and right as they are in the parameters.
  const rate = ((axis === 1 ? -1 : 1) * Math.sign(reach) * wedge) / (to - from);
  return {
    toPlane(uv) {
      const angle = rate * (uv[1 - axis] - (from + to) / 2);
      const share = Math.max(0, (uv[axis] - near) / reach);
      const x = share * Math.cos(angle);
      const y = share * Math.sin(angle);
      if (far === undefined) return [x, y];
      const rest = Math.max(0, 1 - share);
      const square = (rest + x) ** 2 + y * y;
      return [(x * (rest + x) + y * y) / square, (y * rest) / square];
    },
    toParameters([x, y]) {
      const own = Math.hypot(x, y);
      const rest = Math.hypot(1 - x, y);
      const angle = far === undefined ? Math.atan2(y, x) : Math.atan2(y, x * (1 - x) - y * y);
      return place((from + to) / 2 + angle / rate, near + reach * (far === undefined ? own : own / (own + rest)));
    },
  };
}

export class Chart {
  private readonly planar: Planar;
  protected readonly domain: readonly number[];
  private readonly step: number;
  /** Where the vertices at poles are. */
  readonly poles = new Map<Vertex, Pair>();

  constructor(readonly face: Face) {
    const domain = (this.domain = face.domain);
    const all = polesOf(face);
    const [first] = all;
    // The plane can be polar in one parameter only. A pole in the other is a corner that the outline cuts across.
    const poles = all.filter(({ axis }) => axis === first.axis);
    const width = first && domain[2 * first.axis + 1] - domain[2 * first.axis];
    const isFar = ({ value }: { value: number }): boolean => Math.abs(value - first.value) > width / 2;
    // An edge may pass right by the other pole, which would otherwise be a long arc of the plane.
    const opposite =
      first &&
      domain
        .slice(2 * first.axis, 2 * first.axis + 2)
        .find((value) => isFar({ value }) && isCollapsed(face, first.axis, value, 0));
    this.planar = first ? polar(face, first.axis, first.value, poles.find(isFar)?.value ?? opposite) : scaled(face);
    for (const pole of poles) this.poles.set(pole.vertex, [Number(isFar(pole)), 0]);
    this.step = 1e-7 * (first ? 1 : distance(...face.box));
  }

  toPlane(uv: readonly number[]): Pair {
    return this.planar.toPlane(uv);
  }

  toParameters(xy: readonly number[]): Pair {
    const [u, v] = this.planar.toParameters(xy);
    const [u0, u1, v0, v1] = this.domain;
    return [Math.min(u1, Math.max(u0, u)), Math.min(v1, Math.max(v0, v))];
  }

  pointAt(xy: readonly number[]): Vec {
    return this.face.at(...this.toParameters(xy)).point;
  }

  /** How the parameters change with x, and with y. */
  ratesAt(x: number, y: number): [Pair, Pair] {
    const { planar, step } = this;
    const [u, v] = planar.toParameters([x, y]);
    const rateTo = (there: Pair): Pair => [(there[0] - u) / step, (there[1] - v) / step];
    return [rateTo(planar.toParameters([x + step, y])), rateTo(planar.toParameters([x, y + step]))];
  }
}

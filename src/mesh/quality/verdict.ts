/*
 * Cell quality as the Verdict library defines it. Most measures take the worst
 * *frame*: the edges that leave a corner, or the axes through the middle of a hexahedron. Prisms and pyramids are judged
 * by the same formulas, against the cell whose edges are all equal.
 */
import { CellType, dimensionOf, REFERENCE_CELLS } from "../reference-cells.js";

export const MEASURES = ["scaledJacobian", "jacobian", "shape", "condition", "edgeRatio", "skew"] as const;
export type Measure = (typeof MEASURES)[number];
export type Quality = Record<Measure, number>;

// The places of the measures in `MEASURES`, and in what `measureQuality` returns.
export const SCALED_JACOBIAN = 0;
const JACOBIAN = 1;
export const SHAPE = 2;
const CONDITION = 3;
const EDGE_RATIO = 4;
const SKEW = 5;

/** What Verdict gives for a ratio that has no bound. */
export const UNBOUNDED = 1e30;

/** A cosine this small is a right angle. */
const ROUNDING = 1e-12;

const SINE = Math.sqrt(3) / 2;
/** By cell type: the regular corner's second edge as x and y, then its third as x, y and z. The first is (1, 0, 0). */
const REGULAR_CORNERS = [
  [0.5, SINE, 0, 0, 1],
  [0, 1, 0, 0, 1],
  [0.5, SINE, 0.5, SINE / 3, Math.sqrt(2 / 3)],
  [0, 1, 0.5, 0.5, Math.SQRT1_2],
  [0.5, SINE, 0, 0, 1],
  [0, 1, 0, 0, 1],
];

// The three vectors of the frame being judged. A face has its unit normal for the third.
const [u, v, w] = [0, 1, 2].map(() => new Float64Array(3));
// The measures so far. The functions here pass no reals to each other, since V8 would allocate for each.
const measures = new Float64Array(MEASURES.length);

/** Raises the skew to the cosine between two axes. */
function judgeAxes(a: Float64Array, b: Float64Array): void {
  const lengths =
    Math.sqrt(a[0] * a[0] + a[1] * a[1] + a[2] * a[2]) * Math.sqrt(b[0] * b[0] + b[1] * b[1] + b[2] * b[2]);
  const cosine = Math.abs(a[0] * b[0] + a[1] * b[1] + a[2] * b[2]) / (lengths || 1);
  if (cosine > ROUNDING) measures[SKEW] = Math.max(measures[SKEW], cosine);
}

/** Makes w the unit normal of u and v. */
function setNormal(): void {
  const x = u[1] * v[2] - u[2] * v[1];
  const y = u[2] * v[0] - u[0] * v[2];
  const z = u[0] * v[1] - u[1] * v[0];
  const area = Math.sqrt(x * x + y * y + z * z) || 1;
  w[0] = x / area;
  w[1] = y / area;
  w[2] = z / area;
}

function setEdge(edge: Float64Array, at: Float64Array, from: number, to: number): void {
  for (let c = 0; c < 3; c++) edge[c] = at[3 * to + c] - at[3 * from + c];
}

/** The mean of a quad's or a hexahedron's edges along one of its axes. */
function setAxis(edge: Float64Array, type: number, nodes: ArrayLike<number>, at: Float64Array, axis: number): void {
  const { points } = REFERENCE_CELLS[type];
  for (let c = 0; c < 3; c++) {
    let sum = 0;
    for (let k = 1; k < points.length; k++)
      sum += (points[k][axis] - 1) * (at[3 * nodes[k] + c] - at[3 * nodes[0] + c]);
    edge[c] = (2 * sum) / points.length;
  }
}

/** The determinant of the frame, as a multiple of the regular corner's. */
const frameSize = new Float64Array(1);

/** Lowers the two Jacobians to those of the frame, and finds its size. */
function judgeJacobians(type: number): void {
  const regular = REGULAR_CORNERS[type];
  const jacobian =
    (u[1] * v[2] - u[2] * v[1]) * w[0] + (u[2] * v[0] - u[0] * v[2]) * w[1] + (u[0] * v[1] - u[1] * v[0]) * w[2];
  frameSize[0] = jacobian / (regular[1] * regular[4]);
  const lengths =
    Math.sqrt(u[0] * u[0] + u[1] * u[1] + u[2] * u[2]) *
    Math.sqrt(v[0] * v[0] + v[1] * v[1] + v[2] * v[2]) *
    Math.sqrt(w[0] * w[0] + w[1] * w[1] + w[2] * w[2]);
  const scaled = frameSize[0] / (lengths || 1);
  const earlier = measures[SCALED_JACOBIAN];
  measures[JACOBIAN] = Math.min(measures[JACOBIAN], jacobian);
  // A tetrahedron is scaled by its longest frame, whichever its sign.
  measures[SCALED_JACOBIAN] =
    type === CellType.tetrahedron && earlier < 0 ? Math.max(earlier, scaled) : Math.min(earlier, scaled);
}

/** The sum of the squared areas that each two vectors of the frame span. */
const spanned = new Float64Array(1);

function addSpanned(a: Float64Array, b: Float64Array): void {
  const x = a[1] * b[2] - a[2] * b[1];
  const y = a[2] * b[0] - a[0] * b[2];
  const z = a[0] * b[1] - a[1] * b[0];
  spanned[0] += x * x + y * y + z * z;
}

function judgeFrame(type: number, isCorner: boolean): void {
  judgeJacobians(type);
  const regular = REGULAR_CORNERS[type];
  const size = frameSize[0];
  let shape = 0;
  let condition = UNBOUNDED;
  for (let c = 0; c < 3; c++) v[c] = (v[c] - regular[0] * u[c]) / regular[1];
  let squares = u[0] * u[0] + u[1] * u[1] + u[2] * u[2] + (v[0] * v[0] + v[1] * v[1] + v[2] * v[2]);
  if (size > 0 && dimensionOf(type) === 2) {
    shape = (2 * size) / squares;
    condition = 1 / shape;
  } else if (size > 0) {
    for (let c = 0; c < 3; c++) w[c] = (w[c] - regular[2] * u[c] - regular[3] * v[c]) / regular[4];
    squares += w[0] * w[0] + w[1] * w[1] + w[2] * w[2];
    shape = (3 * Math.cbrt(size) ** 2) / squares;
    spanned[0] = 0;
    addSpanned(u, v);
    addSpanned(v, w);
    addSpanned(w, u);
    condition = Math.sqrt(squares * spanned[0]) / (3 * size);
  }
  measures[SHAPE] = Math.min(measures[SHAPE], shape);
  if (isCorner) measures[CONDITION] = Math.min(UNBOUNDED, Math.max(measures[CONDITION], condition));
}

/** All the measures of a standard cell, in the order of `MEASURES`. The next call overwrites them. */
export function measureQuality(type: number, nodes: ArrayLike<number>, at: Float64Array): Float64Array {
  measures[SCALED_JACOBIAN] = measures[SHAPE] = measures[CONDITION] = 1;
  measures[JACOBIAN] = Infinity;
  measures[SKEW] = NaN;
  if (type === CellType.quad || type === CellType.hexahedron) {
    setAxis(u, type, nodes, at, 0);
    setAxis(v, type, nodes, at, 1);
    measures[SKEW] = 0;
    judgeAxes(u, v);
  } else if (type === CellType.triangle) {
    setEdge(u, at, nodes[0], nodes[1]);
    setEdge(v, at, nodes[0], nodes[2]);
  }
  if (type === CellType.hexahedron) {
    setAxis(w, type, nodes, at, 2);
    judgeAxes(u, w);
    judgeAxes(v, w);
    judgeFrame(type, false);
  } else if (dimensionOf(type) === 2) setNormal();
  let shortest = Infinity;
  let longest = 0;
  const { frames } = REFERENCE_CELLS[type];
  for (let f = 0; f < frames.length; f++) {
    const frame = frames[f];
    for (let k = 1; k < frame.length; k++) {
      const edge = k === 1 ? u : k === 2 ? v : w;
      setEdge(edge, at, nodes[frame[0]], nodes[frame[k]]);
      const squared = edge[0] * edge[0] + edge[1] * edge[1] + edge[2] * edge[2];
      shortest = Math.min(shortest, squared);
      longest = Math.max(longest, squared);
    }
    judgeFrame(type, true);
  }
  measures[EDGE_RATIO] = UNBOUNDED;
  if (shortest > 0) measures[EDGE_RATIO] = Math.sqrt(longest / shortest);
  return measures;
}

/** The same by name. Only quads and hexahedra have a skew; that of the others is NaN. */
export function qualityOf(type: number, nodes: ArrayLike<number>, at: Float64Array): Quality {
  measureQuality(type, nodes, at);
  return {
    scaledJacobian: measures[SCALED_JACOBIAN],
    jacobian: measures[JACOBIAN],
    shape: measures[SHAPE],
    condition: measures[CONDITION],
    edgeRatio: measures[EDGE_RATIO],
    skew: measures[SKEW],
  };
}

const HEXAHEDRON_FRAMES = Uint8Array.from(REFERENCE_CELLS[CellType.hexahedron].frames.flat());

/** As `measureQuality`, to the last bit, where only the scaled Jacobian is wanted. For a hexahedron it takes a fraction of the time. */
export function measureReportedJacobian(type: number, nodes: ArrayLike<number>, at: Float64Array): Float64Array {
  if (type !== CellType.hexahedron) return measureQuality(type, nodes, at);
  setAxis(u, type, nodes, at, 0);
  setAxis(v, type, nodes, at, 1);
  setAxis(w, type, nodes, at, 2);
  measures[SCALED_JACOBIAN] = 1;
  judgeJacobians(type);
  for (let k = 0; k < HEXAHEDRON_FRAMES.length; k += 4) {
    const corner = nodes[HEXAHEDRON_FRAMES[k]];
    setEdge(u, at, corner, nodes[HEXAHEDRON_FRAMES[k + 1]]);
    setEdge(v, at, corner, nodes[HEXAHEDRON_FRAMES[k + 2]]);
    setEdge(w, at, corner, nodes[HEXAHEDRON_FRAMES[k + 3]]);
    judgeJacobians(type);
  }
  return measures;
}

/** The `scaledJacobian` of `qualityOf`. */
export function reportedScaledJacobian(type: number, nodes: ArrayLike<number>, at: Float64Array): number {
  return measureReportedJacobian(type, nodes, at)[SCALED_JACOBIAN];
}

// Quick answers for the plain cells of a surface, by going round them. Each gives up on any other, and has then added nothing.
import type { IntList } from "../../base/lists.js";
import { type GMap, REVERSED } from "../gmap.js";

/** A face with more sides than this is not worth going round to see that it is plain. */
const MOST_SIDES = 12;

/** Whether a dart's face is closed, and comes to the dart's vertex only once. */
export function passesOnce(links: Int32Array, slotOf: Int32Array, dart: number): boolean {
  const slot = slotOf[dart];
  for (let at = dart, sides = 0; sides < MOST_SIDES; sides++) {
    const end = (at + links[at << 2]) | 0;
    const step = links[(end << 2) + 1];
    if (end === at || step === 0) return false;
    at = (end + step) | 0;
    if (slotOf[at] === slot) return at === dart;
  }
  return false;
}

/** Whether a dart's face has three sides, where links 1 and 0 lead from the dart to `last`. */
export function closesTriangle(links: Int32Array, dart: number, last: number): boolean {
  const next = (dart + links[dart << 2]) | 0;
  const onwards = (next + links[(next << 2) + 1]) | 0;
  const far = (onwards + links[onwards << 2]) | 0;
  return far + links[(far << 2) + 1] === last && far !== last;
}

/** A dart of each edge, or of each face, about an inner vertex. */
export function aboutVertex({ links, layers }: GMap, dart: number, wantsFaces: boolean, found: IntList): boolean {
  const { slotOf } = layers[0];
  const { length } = found;
  for (let at = dart; ;) {
    const turn = links[(at << 2) + 1];
    const across = links[((at + turn) << 2) + 2];
    const isOnce = wantsFaces ? passesOnce(links, slotOf, at) : slotOf[at + links[at << 2]] !== slotOf[at];
    if (turn === 0 || across === 0 || !isOnce) break;
    found.push(at);
    if ((at = (at + turn + across) | 0) === dart) return true;
  }
  found.length = length;
  return false;
}

/** A dart of each of the two faces at an inner edge. */
export function besideEdge({ links, layers }: GMap, dart: number, found: IntList): boolean {
  const across = links[(dart << 2) + 2];
  if (across === 0 || across === links[(dart << 2) + 1] || !passesOnce(links, layers[0].slotOf, dart)) return false;
  found.push(dart);
  found.push(dart + across);
  return true;
}

/** The vertices or the edges of a triangle whose vertices are distinct, in the order of a walk. */
export function aboutTriangle({ links, layers }: GMap, dart: number, wantsEdges: boolean, found: IntList): boolean {
  const { slotOf } = layers[0];
  const next = (dart + links[dart << 2]) | 0;
  const turned = (dart + links[(dart << 2) + 1]) | 0;
  const last = (turned + links[turned << 2]) | 0;
  const onwards = (next + links[(next << 2) + 1]) | 0;
  if (!closesTriangle(links, dart, last)) return false;
  if (slotOf[dart] === slotOf[next] || slotOf[dart] === slotOf[last] || slotOf[next] === slotOf[last]) return false;
  found.push(dart);
  found.push(wantsEdges ? turned : next);
  found.push(wantsEdges ? onwards : last);
  return true;
}

/** Puts the centre of a triangle or a quad in `result`. It sums the vertices in the order of a walk. */
export function polygonCentre({ links, layers }: GMap, dart: number, result: Float64Array): boolean {
  const { slotOf, attributes } = layers[0];
  const { values } = attributes[0];
  const next = (dart + links[dart << 2]) | 0;
  const turned = (dart + links[(dart << 2) + 1]) | 0;
  const last = (turned + links[turned << 2]) | 0;
  const onwards = (next + links[(next << 2) + 1]) | 0;
  const far = (onwards + links[onwards << 2]) | 0;
  const beyond = (far + links[(far << 2) + 1]) | 0;
  const a = 3 * slotOf[dart];
  const b = 3 * slotOf[next];
  const c = 3 * slotOf[last];
  const d = 3 * slotOf[far];
  if (a === b || a === c || b === c) return false;
  if (beyond === last) {
    for (let k = 0; k < 3; k++) result[k] = (values[a + k] + values[b + k] + values[c + k]) / 3;
    return true;
  }
  if (beyond + links[beyond << 2] !== last + links[(last << 2) + 1] || d === a || d === b || d === c) return false;
  for (let k = 0; k < 3; k++) result[k] = (values[a + k] + values[b + k] + values[c + k] + values[d + k]) / 4;
  return true;
}

/** Puts a triangle's area in `fan`, then its area vector, then its centre as seen from the vertex of dart `origin`. */
export function triangleFan({ links, flags, layers }: GMap, dart: number, origin: number, fan: Float64Array): boolean {
  const { slotOf, attributes } = layers[0];
  const at = attributes[0].values;
  const next = (dart + links[dart << 2]) | 0;
  const turned = (dart + links[(dart << 2) + 1]) | 0;
  const last = (turned + links[turned << 2]) | 0;
  const a = 3 * slotOf[dart];
  const b = 3 * slotOf[next];
  const c = 3 * slotOf[last];
  if (!closesTriangle(links, dart, last) || a === b || a === c || b === c) return false;
  const ux = at[b] - at[a];
  const uy = at[b + 1] - at[a + 1];
  const uz = at[b + 2] - at[a + 2];
  const vx = at[c] - at[a];
  const vy = at[c + 1] - at[a + 1];
  const vz = at[c + 2] - at[a + 2];
  const half = flags[dart] & REVERSED ? -0.5 : 0.5;
  const x = (fan[1] = half * (uy * vz - uz * vy));
  const y = (fan[2] = half * (uz * vx - ux * vz));
  const z = (fan[3] = half * (ux * vy - uy * vx));
  const o = 3 * slotOf[origin];
  fan[0] = Math.sqrt(x * x + y * y + z * z);
  fan[4] = at[a] - at[o] + (ux + vx) / 3;
  fan[5] = at[a + 1] - at[o + 1] + (uy + vy) / 3;
  fan[6] = at[a + 2] - at[o + 2] + (uz + vz) / 3;
  return true;
}

/** Puts the sum of the area vectors of the triangles about an inner vertex in `result`, as `triangleFan` would give each. */
export function fanAbout({ links, flags, layers }: GMap, dart: number, result: Float64Array): boolean {
  const { slotOf, attributes } = layers[0];
  const at = attributes[0].values;
  const a = 3 * slotOf[dart];
  const first = 3 * slotOf[dart + links[dart << 2]];
  let ux = at[first] - at[a];
  let uy = at[first + 1] - at[a + 1];
  let uz = at[first + 2] - at[a + 2];
  let x = 0;
  let y = 0;
  let z = 0;
  for (let own = dart, b = first; ;) {
    const turned = (own + links[(own << 2) + 1]) | 0;
    const last = (turned + links[turned << 2]) | 0;
    const across = links[(turned << 2) + 2];
    const c = 3 * slotOf[last];
    if (across === 0 || a === b || a === c || b === c || !closesTriangle(links, own, last)) return false;
    const vx = at[c] - at[a];
    const vy = at[c + 1] - at[a + 1];
    const vz = at[c + 2] - at[a + 2];
    const half = flags[own] & REVERSED ? -0.5 : 0.5;
    x += half * (uy * vz - uz * vy);
    y += half * (uz * vx - ux * vz);
    z += half * (ux * vy - uy * vx);
    if ((own = (turned + across) | 0) === dart) break;
    b = c;
    ux = vx;
    uy = vy;
    uz = vz;
  }
  result[0] = x;
  result[1] = y;
  result[2] = z;
  return true;
}

// Quick answers for the plain cells of a surface, by going round them. Each gives up on any other, and has then added nothing.
import type { IntList } from "../../base/lists.js";
import type { GMap } from "../gmap.js";

/** A face with more sides than this is not worth going round to see that it is plain. */
const MOST_SIDES = 12;

/** Whether a dart's face is closed, and comes to the dart's vertex only once. */
function passesOnce(links: Int32Array, slotOf: Int32Array, dart: number): boolean {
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

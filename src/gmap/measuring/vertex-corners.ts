// The volumes about a vertex, found corner by corner. A *corner* is the ring of darts that one volume has at the vertex.
import { SEEN } from "../gmap.js";
import { unmark, walkRing } from "../orbits.js";
import type { WalkRoom } from "./walk-room.js";

/**
 * Makes the candidates one dart of each corner at a dart's vertex, breadth first. The two darts that a corner has in a face lead to the
 * same neighbour, so it is enough to mark one of them, and to go on from that.
 */
export function listCorners({ map, candidates, marked }: WalkRoom, dart: number): void {
  const { links, flags } = map;
  candidates.length = marked.length = 0;
  for (let root = dart, next = 0; ;) {
    candidates.push(root);
    const a = (root + links[(root << 2) + 1]) | 0;
    const b = (root + links[(root << 2) + 2]) | 0;
    const c = (a + links[(a << 2) + 2]) | 0;
    const d = (b + links[(b << 2) + 1]) | 0;
    const e = (c + links[(c << 2) + 1]) | 0;
    // Nearly all corners have three faces: those of the root, of b and of c.
    if (d + links[(d << 2) + 2] !== e || a === root || b === root || c === d || e === c || e === d)
      walkRing(map, root, 1, 2, marked);
    else {
      marked.reserve(3);
      const { items, length } = marked;
      flags[(items[length] = root)] |= SEEN;
      flags[(items[length + 1] = b)] |= SEEN;
      flags[(items[length + 2] = c)] |= SEEN;
      marked.length = length + 3;
    }
    const { items, length } = marked;
    do {
      if (next === length) return unmark(map, marked);
      const at = items[next++];
      root = (at + links[(at << 2) + 3]) | 0;
    } while ((flags[root] | flags[(root + links[(root << 2) + 1]) | 0]) & SEEN);
  }
}

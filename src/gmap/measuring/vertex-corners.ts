// The volumes about a vertex, found corner by corner. A *corner* is the ring of darts that one volume has at the vertex.
import { IntList } from "../../base/lists.js";
import { type GMap, SEEN } from "../gmap.js";
import { unmark, walkRing } from "../orbits.js";

export class VertexCorners {
  private readonly corners = new IntList();
  private readonly darts = new IntList();

  constructor(private readonly map: GMap) {}

  /** A dart of each corner at a dart's vertex. The next call overwrites the list. */
  at(dart: number): IntList {
    const { map, corners, darts } = this;
    const { links, flags } = map;
    corners.length = darts.length = 0;
    this.add(dart);
    for (let next = 0; next < darts.length; next++) {
      const at = darts.items[next];
      const across = (at + links[(at << 2) + 3]) | 0;
      if ((flags[across] & SEEN) === 0) this.add(across);
    }
    unmark(map, darts);
    return corners;
  }

  /** Marks and lists a corner's darts. Nearly all corners have three faces, and so take the same six steps. */
  private add(root: number): void {
    const { map, darts } = this;
    const { links, flags } = map;
    this.corners.push(root);
    const a = (root + links[(root << 2) + 1]) | 0;
    const b = (root + links[(root << 2) + 2]) | 0;
    const c = (a + links[(a << 2) + 2]) | 0;
    const d = (b + links[(b << 2) + 1]) | 0;
    const e = (c + links[(c << 2) + 1]) | 0;
    if (d + links[(d << 2) + 2] !== e || a === root || b === root || c === d || e === c || e === d) {
      walkRing(map, root, 1, 2, darts);
      return;
    }
    darts.reserve(6);
    const { items, length } = darts;
    flags[(items[length] = root)] |= SEEN;
    flags[(items[length + 1] = a)] |= SEEN;
    flags[(items[length + 2] = b)] |= SEEN;
    flags[(items[length + 3] = c)] |= SEEN;
    flags[(items[length + 4] = d)] |= SEEN;
    flags[(items[length + 5] = e)] |= SEEN;
    darts.length = length + 6;
  }
}

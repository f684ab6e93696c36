// Finds the vertices that may have come apart where volumes were taken away. That is far quicker than planning the slots of all.
import { IntList } from "../base/lists.js";
import { type GMap, SEEN } from "./gmap.js";
import { inTurn } from "./machine.js";
import { unmarkAll } from "./orbits.js";

/** Marks the darts that have no volume behind them, in a ring about the vertex of one. Where a volume is open, the ring turns back. */
function markRim({ links, flags }: GMap, start: number): void {
  let dart = start;
  do {
    flags[dart] |= SEEN;
    dart = (dart + links[(dart << 2) | 1]) | 0;
    flags[dart] |= SEEN;
    for (dart = (dart + links[(dart << 2) | 2]) | 0; links[(dart << 2) | 3] !== 0;) {
      dart = (dart + links[(dart << 2) | 3]) | 0;
      dart = (dart + links[(dart << 2) | 2]) | 0;
    }
  } while (dart !== start);
}

/** Those of the `bared` darts whose vertices may have come apart. Each part would have some, so a vertex is whole if its own lie in one ring. */
export function atPartedVertices(map: GMap, bared: Int32Array): Int32Array {
  const { flags } = map;
  const { slotOf, slots } = map.vertices;
  const rings = new Uint8Array(slots);
  inTurn(bared.length, (from, to) => {
    for (let k = from; k < to; k++) {
      if (flags[bared[k]] & SEEN) continue;
      markRim(map, bared[k]);
      rings[slotOf[bared[k]]] = Math.min(2, rings[slotOf[bared[k]]] + 1);
    }
  });
  unmarkAll(map);
  const found = new IntList();
  for (let k = 0; k < bared.length; k++) if (rings[slotOf[bared[k]]] > 1) found.push(bared[k]);
  return found.view();
}

// What the statements that rewrite a case have in common.
import { cellOrbit, type GMap } from "../../../gmap/gmap.js";
import type { Knowledge } from "../knowledge/knowledge.js";
import { ANYTHING, isFalse } from "../knowledge/values.js";
import { GROUPS } from "../sources.js";

/**
 * Forgets, in a copy of the map that `knowledge` is about, what will no longer hold once some cells of one dimension are
 * divided. Lower cells stay as they are. Higher ones gain vertices, which moves their centres.
 */
export function forgetAbout(map: GMap, { ledger, surroundings }: Knowledge, dimension: number, cells: number[]): void {
  const orbit = cellOrbit(dimension);
  const lower = [0, 1, 2].slice(0, dimension).map(cellOrbit);
  for (const quantity of ledger.heldBy(map)) {
    // All the vertices of a part may be in a node set where those of the whole are not.
    const mayJoin = quantity.sources.has(GROUPS) && quantity.orbit === orbit && dimension > 1;
    if (quantity.declared || lower.includes(quantity.orbit!) || (quantity.isInherited && !mayJoin)) continue;
    for (const holder of cells.flatMap((cell) => surroundings.incident(cell, orbit, quantity.orbit!))) {
      if (!mayJoin || isFalse(ledger.read(map, quantity, holder))) ledger.write(map, quantity, holder, ANYTHING);
    }
  }
}

// What the statements that rewrite a case have in common.
import { cellOrbit, type GMap } from "../../../gmap/gmap.js";
import { CellFunctions } from "../knowledge/cell-functions.js";
import type { Knowledge } from "../knowledge/knowledge.js";
import { TRUTHS } from "../knowledge/ranges.js";
import { ANYTHING, isFalse } from "../knowledge/values.js";
import type { Needs } from "../plan.js";
import { attributeSource, boundarySource, GROUPS } from "../sources.js";

/** Asks those questions about a cell that its parts will be asked. They inherit the answers, and so cannot disagree. */
export function askBeforeDividing(knowledge: Knowledge, needs: Needs, cell: number, orbit: number): void {
  const { ledger, state } = knowledge;
  for (const quantity of ledger.heldBy(state.map)) {
    const { declared, isInherited } = quantity;
    if (declared?.type === "bool" && isInherited && declared.orbit === orbit && needs.has(attributeSource(declared)))
      knowledge.needing(knowledge.valueOf(quantity, cell, TRUTHS));
  }
  if (needs.has(boundarySource(orbit)) && orbit !== cellOrbit(state.map.dimension))
    knowledge.needing(new CellFunctions(knowledge, false).boundary(cell, orbit));
}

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

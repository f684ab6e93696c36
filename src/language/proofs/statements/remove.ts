// remove: the parts that are left go on, but may now hang together in the mesh where they do not in the case.
import { detach } from "../../../gmap/attributes/attach.js";
import { compact } from "../../../gmap/compaction.js";
import { cellOrbit, COMPONENT } from "../../../gmap/gmap.js";
import { PINCH } from "../../../gmap/indexed/pinches.js";
import { orient } from "../../../gmap/orientation.js";
import { removeCells } from "../../../gmap/removal.js";
import type { Step } from "../../model.js";
import type { Of } from "../../syntax.js";
import { picks, selections, undecidedIn, type Visit } from "../cases/branching.js";
import { after, type Case, forgetting } from "../cases/case.js";
import { cellsWords } from "../cases/words.js";

export function* followRemove({ selector, span }: Of<Step, "remove">, visit: Visit): Iterable<Case> {
  const { ledger, surroundings } = visit;
  const { dimension } = surroundings;
  const orbit = selector.orbit as number;
  if (surroundings.map.dartCount === 0) return yield visit.state;
  // A run refuses any other selection, and stops.
  if (orbit !== COMPONENT && orbit !== cellOrbit(dimension)) return;
  const cells = surroundings.cells(orbit);
  const all = selections(visit, selector, cells);
  const isChoice = undecidedIn(all).size > 0;
  for (const { knowledge, picked } of picks(visit, all)) {
    const doomed = cells.filter((_, k) => picked[k]);
    const settled = knowledge.settled();
    removeCells(settled.map, orbit, doomed);
    detach(settled.map, PINCH.name);
    compact(settled.map);
    settled.map.dimension = dimension;
    orient(settled.map);
    // Taking a neighbour away can bare a face, and divide a vertex or an edge.
    const state = forgetting(
      { ...settled, isTorn: true, isOriented: false, hasChanged: doomed.length > 0 },
      ledger,
      ({ declared, isInherited, orbit }) =>
        declared ? !isInherited && ((orbit! >> dimension) & 1) === 1 : orbit !== undefined,
    );
    yield isChoice ? after(state, span, () => `removes ${cellsWords(surroundings.map, orbit, doomed)}`) : state;
  }
}

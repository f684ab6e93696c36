// Merges vertices that are near each other. The result is the map that a file with those points merged would give.
import { DipusError, type Warn } from "../../base/errors.js";
import { IntList } from "../../base/lists.js";
import { counted, pointText } from "../../base/words.js";
import { NO_SLOT } from "../attributes/attributes.js";
import { conflictError, SlotPlan } from "../attributes/reconcile.js";
import { CORNER_KINDS, makeAnew } from "../corners.js";
import { EDGE, FACE, type GMap, NOT_FACE_CORNER, REVERSED } from "../gmap.js";
import { pinchTogether, unpinch } from "../indexed/pinches.js";
import { wholeOrNothing } from "../journal.js";
import { placeOf } from "../measuring/measurer.js";
import { closureOf } from "../orbits.js";
import { orient } from "../orientation.js";
import { Closer } from "./closing.js";
import { FacetSewer } from "./facets.js";
import { MERGED, Seam, SHARED } from "./seam.js";

/** The darts whose vertices may have changed, and the point and the kind of point that each is at. */
interface Touched {
  darts: Int32Array;
  points: Int32Array;
  kinds: Uint8Array;
}

/**
 * Merges those of `vertices` that steps of at most `reach` lead between, closes up the cells that collapse, and joins
 * those that then meet. Returns on how many faces (on a surface, edges) they do. If it throws, the map is as it was.
 */
export function weld(map: GMap, vertices: Int32Array, reach: number, warn: Warn): number {
  if (vertices.length === 0) return 0;
  if (map.dimension === 3) orient(map);
  const { closed, joined, crowded, touched } = wholeOrNothing(map, (journal) => {
    const seam = new Seam(journal, vertices, reach);
    const closer = new Closer(seam);
    closer.closeAll();
    if (map.dartCount === 0)
      throw new DipusError("topology", "cannot weld at this distance: every cell would collapse");
    const sewer = new FacetSewer(seam);
    sewer.sewAll();
    const touched = reconcile(seam, closer);
    return { closed: closer.closed.view(), joined: sewer.joined.view(), crowded: sewer.crowded.view(), touched };
  });
  if (map.orientation === "impossible" || touched.darts.some((dart) => !turnsAt(map, dart))) map.orientation = "stale";
  renewCorners(map, closed, joined);
  const pinches = renewPinches(map, touched);
  if (crowded.length > 0) {
    const [edges, place] = [counted(crowded.length, "edge"), placeOf(map, crowded[0], EDGE)];
    warn(`three or more faces now meet on ${edges}, and share points there without being sewn (first at ${place})`);
  } else if (pinches.length > 0) {
    const place = pointText(map.point(pinches[0]));
    warn(`cells now touch without being sewn at ${counted(pinches.length, "point")} (first at ${place})`);
  }
  return joined.length;
}

/** Merges the attributes by their rules. */
function reconcile(seam: Seam, closer: Closer): Touched {
  const { map, journal } = seam;
  const darts = seam.changedDarts(SHARED);
  const points = new Int32Array(darts.length);
  const kinds = new Uint8Array(darts.length);
  for (let k = 0; k < darts.length; k++) {
    points[k] = seam.pointOf(darts[k]);
    kinds[k] = seam.kindOf(darts[k]);
  }
  const relinked = map.layers.length > 1 ? seam.changedDarts() : [];
  const plan = new SlotPlan();
  for (const layer of map.layers) {
    if (layer === map.vertices) plan.make(map, layer, darts, seam);
    else plan.make(map, layer, relinked, closer.joinedIn(layer));
    if (plan.conflicts.length > 0) throw conflictError(map, plan.conflicts[0]);
    plan.commit(journal);
  }
  return { darts, points, kinds };
}

/** Whether each link of a dart leads to one that runs the other way. */
function turnsAt(map: GMap, dart: number): boolean {
  for (let label = 0; label < 4; label++) {
    const other = map.alpha(label, dart);
    if (other !== dart && ((map.flags[dart] ^ map.flags[other]) & REVERSED) === 0) return false;
  }
  return true;
}

/** A cell that is closed up or merged counts as made anew. */
function renewCorners(map: GMap, closed: Int32Array, joined: Int32Array): void {
  const walked = new IntList();
  const darts = closureOf(map, closed, CORNER_KINDS[map.dimension - 2].cell);
  for (const { dimension, cell, flag } of CORNER_KINDS)
    if (dimension <= map.dimension) makeAnew(map, cell, flag, darts, walked);
  if (map.dimension === 3) makeAnew(map, FACE, NOT_FACE_CORNER, joined, walked);
}

/** Pinches the points that are left with several vertices, and no others. Returns a dart at each merged one of them. */
function renewPinches(map: GMap, { darts, points, kinds }: Touched): Int32Array {
  const { slotOf, slots } = map.vertices;
  const firsts = new Int32Array(slots).fill(NO_SLOT);
  const isMet = new Uint8Array(slots);
  const isPinch = new Uint8Array(slots);
  const [pairs, shared, merged] = [new IntList(), new IntList(), new IntList()];
  for (let k = 0; k < darts.length; k++) {
    const slot = slotOf[darts[k]];
    const point = points[k];
    if (isMet[slot]) continue;
    isMet[slot] = 1;
    if (firsts[point] === NO_SLOT) {
      firsts[point] = slot;
      if (kinds[k] & SHARED) shared.push(point);
      continue;
    }
    pairs.pushAll([firsts[point], slot]);
    if (!isPinch[point] && kinds[k] & MERGED) merged.push(darts[k]);
    isPinch[point] = 1;
  }
  const single = shared.view().filter((point) => !isPinch[point]);
  unpinch(
    map,
    single.map((point) => firsts[point]),
  );
  pinchTogether(map, pairs.view());
  return merged.view();
}

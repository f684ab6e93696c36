import { IntList } from "../../base/lists.js";
import { SlotPlan } from "../../gmap/attributes/reconcile.js";
import { type GMap, highestOrbit } from "../../gmap/gmap.js";
import type { ClusterMatch } from "./match-clusters.js";
import { Stamper } from "./stamper.js";

/**
 * Merges the cells of each match into one, then divides that as the right side says. Attributes merge and split by
 * their rules on the way. The matches must share no cell, and the map must be as it was when they were found.
 */
export function replaceClusters(map: GMap, dimension: 2 | 3, matches: readonly ClusterMatch[]): void {
  map.reserve(matches.reduce((darts, { cluster }) => darts + cluster.right.inner.length, 0));
  const kept = new IntList();
  for (const match of matches) dissolve(map, match, kept);
  for (const layer of map.layers.slice(1)) new SlotPlan().make(map, layer, kept.view()).commit();
  const stamper = new Stamper(map, dimension);
  for (const { cluster, darts } of matches) stamper.stamp(darts, cluster.landing);
  stamper.finish();
}

/** Removes the inside of a match, and appends the darts that stay to `kept`. */
function dissolve(map: GMap, { cluster, darts }: ClusterMatch, kept: IntList): void {
  const { boundary, dimension } = cluster.right;
  const highest = highestOrbit({ dimension });
  // A cell with no dart on the boundary must still bring its values to the merge, so each lends its slot to one.
  for (const { orbit, slotOf } of map.layers) {
    if ((orbit & highest) !== highest) continue;
    const slots = cluster.cells.map((cell) => slotOf[darts[cell]]);
    for (let k = 0; k < boundary.size; k++) slotOf[darts[k]] = slots[k % slots.length];
  }
  for (let k = 0; k < boundary.size; k++) {
    map.link(dimension - 1, darts[k], darts[boundary.alpha(dimension - 1, k)]);
    kept.push(darts[k]);
  }
  for (let k = boundary.size; k < darts.length; k++) map.removeDart(darts[k]);
}

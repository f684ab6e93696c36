// Sewing and unsewing keep the cycle condition and the attributes. An edit succeeds whole or changes nothing.
import { DipusError } from "../base/errors.js";
import { IntList } from "../base/lists.js";
import { conflictError, SlotPlan } from "./attributes/reconcile.js";
import { CORNER_KINDS, makeAnew } from "./corners.js";
import { type GMap, labelsOf } from "./gmap.js";
import { orbitOf } from "./orbits.js";

/** By label: the links that must commute with it, and so the darts that are sewn together. */
const SEWN_TOGETHER = [0b1100, 0b1000, 0b0001, 0b0011];

/** The darts that sewing joins, side by side, or the reason that it cannot. */
function pairUp(map: GMap, label: number, a: number, b: number): [Int32Array, Int32Array] | string {
  const [ours, theirs] = [a, b].map((dart) => orbitOf(map, dart, SEWN_TOGETHER[label]));
  const taken = [...ours, ...theirs].find((dart) => map.alpha(label, dart) !== dart);
  if (taken !== undefined) return `dart ${taken} is not ${label}-free`;
  // Both walks are breadth first, so orbits of one shape list their darts in the same order.
  const partner = new Map([...ours].map((dart, k) => [dart, theirs[k]]));
  const fits = (dart: number, k: number): boolean =>
    (partner.get(theirs[k]) ?? dart) === dart &&
    labelsOf(SEWN_TOGETHER[label]).every((i) => partner.get(map.alpha(i, dart)) === map.alpha(i, theirs[k]));
  return a !== b && ours.length === theirs.length && ours.every(fits) ? [ours, theirs] : "their cells differ in shape";
}

/** Joins darts `a` and `b`, and all that must go with them, by link `label`. Attributes merge by their rules. */
export function sew(map: GMap, label: number, a: number, b: number): void {
  const pairs = label > map.dimension ? "a surface has no 3-links" : pairUp(map, label, a, b);
  if (typeof pairs === "string") throw new DipusError("topology", `cannot ${label}-sew darts ${a} and ${b}: ${pairs}`);
  const [ours, theirs] = pairs;
  ours.forEach((dart, k) => map.link(label, dart, theirs[k]));
  const plans = planLayers(map, label, ours);
  const conflict = plans.flatMap((plan) => plan.conflicts)[0];
  if (conflict) {
    for (const dart of [...ours, ...theirs]) map.link(label, dart, dart);
    throw conflictError(map, conflict);
  }
  settle(map, label, ours, plans);
  map.orientation = "stale";
}

/** Frees link `label` at a dart and at all that must go with it. Attributes split by their rules. */
export function unsew(map: GMap, label: number, dart: number): void {
  if (map.alpha(label, dart) === dart)
    throw new DipusError("topology", `cannot unsew dart ${dart}: it is ${label}-free`);
  const freed = orbitOf(map, dart, SEWN_TOGETHER[label] | (1 << label));
  for (const end of freed) map.link(label, end, end);
  settle(map, label, freed, planLayers(map, label, freed));
  if (map.orientation === "impossible") map.orientation = "stale";
}

function planLayers(map: GMap, label: number, seeds: Int32Array): SlotPlan[] {
  return map.layers.filter(({ orbit }) => (orbit >> label) & 1).map((layer) => new SlotPlan().make(map, layer, seeds));
}

function settle(map: GMap, label: number, seeds: Int32Array, plans: SlotPlan[]): void {
  for (const plan of plans) plan.commit();
  for (const kind of CORNER_KINDS) {
    if ((kind.cell >> label) & 1 && kind.dimension <= map.dimension)
      makeAnew(map, kind.cell, kind.flag, seeds, new IntList());
  }
}

// The cells that a scheme splits or merges wholly within a match. For one shape of the hook's orbit, the scheme alone says
// which darts each of them gets and which old cells it comes from. So a rewrite neither walks them nor searches them for slots.
import { range } from "../../base/lists.js";
import { type CellClass, partsOf } from "./cell-classes.js";
import type { OrbitShape } from "./orbit-shapes.js";
import { rowsOf, type Scheme } from "./scheme.js";

export interface Merge {
  /** Where its darts are among those of the match. The new darts follow the matched ones, in the order of their numbers. */
  places: Int32Array;
  /** So many of the first of them lie one in each old cell that it comes from. */
  origins: number;
}

/** The cells of a closed class, on a layer of some orbit type. */
export function planMerges(scheme: Scheme, shape: OrbitShape, orbit: number, cells: CellClass): Merge[] {
  const { size } = shape;
  const rows = rowsOf(scheme);
  const created = rows.filter((row) => row < 0).length;
  const placeOf = (node: number, x: number): number =>
    rows[node] < 0 ? (rows.length - created) * size + x * created + ~rows[node] : rows[node] * size + x;
  const before = partsOf(scheme.left, orbit);
  /** A number for the old cell whose slot a dart holds once it is relinked, or -1. */
  const originOf = (node: number, x: number): number => {
    const part = before.findIndex(({ nodes }) => nodes.includes(cells.parent ?? node));
    return part < 0 ? -1 : part * size + shape.grouping(before[part].positions).groupOf[x];
  };
  return shape.grouping(cells.positions).members.map((xs) => {
    const darts = cells.nodes.flatMap((node) => Array.from(xs, (x) => [node, x]));
    const origins = darts.map(([node, x]) => originOf(node, x));
    const isFirst = (k: number): boolean => origins[k] >= 0 && origins.indexOf(origins[k]) === k;
    const firsts = range(darts.length).filter(isFirst);
    const order = [...firsts, ...range(darts.length).filter((k) => !isFirst(k))];
    return { places: Int32Array.from(order, (k) => placeOf(darts[k][0], darts[k][1])), origins: firsts.length };
  });
}

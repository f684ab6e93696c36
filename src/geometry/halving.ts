// The step that builds a tree over points: dividing some of them at a coordinate.

/**
 * Of the points from one place up to another, puts those first that are below `limit` on an axis, and returns where the
 * others start. Their `numbers` move with them.
 */
export function partitionBelow(
  points: Float64Array,
  numbers: Int32Array,
  from: number,
  to: number,
  axis: number,
  limit: number,
): number {
  let cut = from;
  for (let k = from; k < to; k++) {
    if (points[3 * k + axis] >= limit) continue;
    for (let c = 0; c < 3; c++) {
      const coordinate = points[3 * k + c];
      points[3 * k + c] = points[3 * cut + c];
      points[3 * cut + c] = coordinate;
    }
    const number = numbers[k];
    numbers[k] = numbers[cut];
    numbers[cut++] = number;
  }
  return cut;
}

// Clears flags on every dart of a map, four darts at a time.
import type { GMap } from "./gmap.js";
import { BATCH_DARTS, inBatches, type Kernel, machine } from "./machine.js";
import { specialised } from "./specialising.js";

interface Job extends Pick<GMap, "flags" | "size"> {
  bits: number;
}

function clearing([flags]: [Uint8Array]): (from: number, to: number, bits: number) => void {
  const fours = new Int32Array(flags.buffer, 0, flags.length >> 2);
  return (from, to, bits) => {
    const kept = ~Math.imul(bits, 0x01010101);
    for (let k = from >> 2, end = to >> 2; k < end; k++) fours[k] &= kept;
  };
}

export const clearKernel: Kernel<Job> = ({ flags, size, bits }) => {
  const clear = specialised(clearing, [flags], {});
  return inBatches(size, BATCH_DARTS, (from, to) => clear(from, to, bits));
};

export function clearFlags({ flags, size }: GMap, bits: number): void {
  for (let dart = size & ~3; dart < size; dart++) flags[dart] &= ~bits;
  machine.share(clearKernel, { flags, size, bits }, Math.ceil(size / BATCH_DARTS), [flags]);
}

// Clears or looks for flags on every dart of a map, four darts at a time.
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

/** The flags that some dart has. */
export function flagsIn({ flags, size }: GMap): number {
  const fours = new Int32Array(flags.buffer, 0, size >> 2);
  let bits = 0;
  for (let k = 0; k < fours.length; k++) bits |= fours[k];
  for (let dart = size & ~3; dart < size; dart++) bits |= flags[dart];
  return (bits | (bits >> 8) | (bits >> 16) | (bits >> 24)) & 0xff;
}

export function clearFlags({ flags, size }: GMap, bits: number): void {
  for (let dart = size & ~3; dart < size; dart++) flags[dart] &= ~bits;
  machine.share(clearKernel, { flags, size, bits }, Math.ceil(size / BATCH_DARTS), [flags]);
}

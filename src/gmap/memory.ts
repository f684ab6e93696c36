// Where maps get their storage. The first write to each fresh page stops the program while the system supplies it,
// and for a large rewrite that costs more than the rewriting. So room that is reserved is touched ahead of its use.

export interface Memory {
  /** Zeroed. */
  allocate(bytes: number): ArrayBufferLike;
  /** Has the system supply these stretches of unused room, now or in the background, leaving their bytes as they are. */
  touch(stretches: Uint8Array[]): void;
}

export const PAGE_BYTES = 4096;

/** Touching pages in one sweep is cheaper than meeting them one by one between other work. */
export const LOCAL_MEMORY: Memory = {
  allocate: (bytes) => new ArrayBuffer(bytes),
  touch(stretches) {
    for (const bytes of stretches) for (let at = 0; at < bytes.length; at += PAGE_BYTES) bytes[at] = 0;
  },
};

export let memory = LOCAL_MEMORY;

export function useMemory(provider: Memory): void {
  memory = provider;
}

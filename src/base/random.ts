/** Numbers from 0 up to 1 that are the same in every run (Lehmer's generator). `state` is a whole number from 1 to 2³¹ - 2. */
export function sequence(state = 1): () => number {
  return () => (state = (state * 48271) % 2147483647) / 2147483647;
}

export const T: Record<string, number> = {
  lead: 1.6, enough: 0.02, kite: 0.8, skew: 1, noise: 1, shortest: 0.35, stretch: 0.45, hold: 0.7, irregular: 0.4, piece: 0.5, free: 0.6, length: 1, clear: 0.75, crowd: 10, row: 0.8, para: 0.3, short: 0.72,
  seam: 0.5, long: 1.4, tight: 0.68, pull: 0.5, sliver: 0.8, tip: 1.3, poor: 0.72, tries: 4, height: 0.3, ahead: 2.5, sweeps: 20,
  ...JSON.parse((globalThis as unknown as { process: { env: Record<string, string> } }).process.env.TUNE ?? "{}"),
};

import fc from "fast-check";

// Every run is the same unless SEED or RUNS asks for another.
fc.configureGlobal({ seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 40) });

/** For a slow property: that share of the usual runs, without shrinking. */
export const share = (part) => ({ numRuns: Math.ceil(fc.readConfigureGlobal().numRuns * part), endOnFailure: true });

import fc from "fast-check";

// Every run is the same unless SEED or RUNS asks for another.
fc.configureGlobal({ seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 60) });

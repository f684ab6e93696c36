// What is allocated on the JavaScript heap, by V8's sampling profiler.
import { readFileSync } from "node:fs";
import { Session } from "node:inspector";
import { readMesh, Rules } from "../dist/api/index.js";
import { Worklist } from "../dist/rewrite/local/worklist.js";

/** Returns a function that ends the sampling, and gives the bytes since its start. */
function startSampling() {
  const session = new Session();
  session.connect();
  session.post("HeapProfiler.startSampling", {
    samplingInterval: 4096,
    includeObjectsCollectedByMajorGC: true,
    includeObjectsCollectedByMinorGC: true,
  });
  const bytesIn = ({ selfSize, children }) => children.reduce((sum, child) => sum + bytesIn(child), selfSize);
  return () => {
    let bytes;
    // A session on its own thread answers at once.
    session.post("HeapProfiler.stopSampling", (_, { profile }) => (bytes = bytesIn(profile.head)));
    session.disconnect();
    return bytes;
  };
}

export function bytesOf(work) {
  const stop = startSampling();
  work();
  return stop();
}

/** The bytes for each turn of the one worklist that some work runs. V8 has the first `skipped` turns to optimise the loop. */
export function bytesPerTurn(work, skipped) {
  const { step } = Worklist.prototype;
  let turns = 0;
  let stop;
  let bytes;
  Worklist.prototype.step = function (reader) {
    if (++turns === skipped) stop = startSampling();
    const goesOn = step.call(this, reader);
    if (!goesOn) bytes = stop();
    return goesOn;
  };
  try {
    work();
  } finally {
    Worklist.prototype.step = step;
  }
  return bytes / (turns - skipped);
}

/** The same over the second half of the collapses, when a closed surface is decimated to so many triangles. */
export function bytesPerCollapse(file, faces) {
  const map = readMesh(readFileSync(file), file);
  const collapses = (map.dartCount / 6 - faces) / 2;
  return bytesPerTurn(
    () => Rules.library("decimate").run(map, { parameters: { faces, angle: 180 } }),
    Math.floor(collapses / 2),
  );
}

// What is allocated on the JavaScript heap, by V8's sampling profiler.
import { readFileSync } from "node:fs";
import { Session } from "node:inspector/promises";
import { readMesh, Rules } from "../dist/api/index.js";

/** The bytes that some work allocates within the calls whose frames `counts` takes. */
export async function bytesOf(work, counts = () => true) {
  const session = new Session();
  session.connect();
  await session.post("HeapProfiler.startSampling", {
    samplingInterval: 4096,
    includeObjectsCollectedByMajorGC: true,
    includeObjectsCollectedByMinorGC: true,
  });
  work();
  const { profile } = await session.post("HeapProfiler.stopSampling");
  session.disconnect();
  const bytesIn = ({ callFrame, selfSize, children }, isWithin) => {
    isWithin ||= counts(callFrame);
    return children.reduce((sum, child) => sum + bytesIn(child, isWithin), isWithin ? selfSize : 0);
  };
  return bytesIn(profile.head, false);
}

/** The bytes for each collapse, within the turns of the worklist, when a closed surface is decimated to so many triangles. */
export async function bytesPerCollapse(file, faces) {
  const map = readMesh(readFileSync(file), file);
  const collapses = (map.dartCount / 6 - faces) / 2;
  const bytes = await bytesOf(
    () => Rules.library("decimate").run(map, { parameters: { faces, angle: 180 } }),
    ({ functionName, url }) => functionName === "step" && url.endsWith("worklist.js"),
  );
  return bytes / collapses;
}

// What a worklist allocates on the JavaScript heap, by V8's sampling profiler.
import { readFileSync } from "node:fs";
import { Session } from "node:inspector/promises";
import { readMesh, Rules } from "../dist/api/index.js";

/** The bytes that are allocated within the turns of worklists. */
function bytesInTurns({ callFrame: { functionName, url }, selfSize, children }, isWithin = false) {
  isWithin ||= functionName === "step" && url.endsWith("worklist.js");
  return children.reduce((sum, child) => sum + bytesInTurns(child, isWithin), isWithin ? selfSize : 0);
}

/** The bytes for each collapse when a closed surface is decimated to so many triangles. */
export async function bytesPerCollapse(file, faces) {
  const map = readMesh(readFileSync(file), file);
  const collapses = (map.dartCount / 6 - faces) / 2;
  const session = new Session();
  session.connect();
  await session.post("HeapProfiler.startSampling", {
    samplingInterval: 4096,
    includeObjectsCollectedByMajorGC: true,
    includeObjectsCollectedByMinorGC: true,
  });
  Rules.library("decimate").run(map, { parameters: { faces, angle: 180 } });
  const { profile } = await session.post("HeapProfiler.stopSampling");
  session.disconnect();
  return bytesInTurns(profile.head) / collapses;
}

// From STEP to XML and to triangles, beside Gmsh's way from the same file to triangles of the same size.
import { writeFileSync } from "node:fs";
import { box, cylinder, difference, sphere, writeBrep } from "../dist/api/brep.js";
import { median, output, ROUNDS, secondsOf, timed } from "./measuring.js";

const [PART, SIZE] = ["build/part.step", 0.12];

/** A block with 20 slanting holes and 14 dimples, so 40 faces. */
export async function part() {
  let solid = box([0, 0, 0], [20, 8, 2]);
  for (let k = 0; k < 20; k++) solid = await difference(solid, cylinder([k + 0.45, 1, -1], [k + 0.55, 3, 3], 0.3));
  for (let k = 0; k < 14; k++) solid = await difference(solid, sphere([1.4 * k + 0.9, 6, 2.2], 0.6));
  return solid;
}

export async function benchBreps() {
  const solid = await part();
  writeFileSync(PART, writeBrep(solid, PART));
  const jobs = {
    "STEP to XML": ["convert", PART, "build/part.xml"],
    "info on the XML": ["info", "build/part.xml"],
    "STEP to triangles": ["convert", PART, "build/part.vtu", "--size", SIZE],
  };
  const rounds = Array.from({ length: ROUNDS }, () => ({
    peer: secondsOf(() => output("gmsh", "-v", 0, "-2", PART, "-clmax", SIZE, "-bin", "-o", "build/peer.vtk")),
    ours: Object.values(jobs).map((words) => timed(words)),
  }));
  const [own, theirs] = ["build/part.vtu", "build/peer.vtk"].map(
    (file) => JSON.parse(output(process.execPath, "../dist/cli/main.js", "info", file, "--json")).faces,
  );
  console.log(`a part of ${solid.faces.length} faces, in ${own} triangles where Gmsh makes ${theirs}:`);
  for (const [k, name] of Object.keys(jobs).entries()) {
    const [seconds, ratio] = [() => 1, (round) => round.peer].map((unit) =>
      median(rounds.map((round) => round.ours[k].seconds / unit(round))),
    );
    console.log(
      `  ${name}: ${seconds.toFixed(1)} s, ${ratio.toFixed(2)} times Gmsh's, peak ${rounds[0].ours[k].megabytes.toFixed(0)} MB`,
    );
  }
}

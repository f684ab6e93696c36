// Hexahedra in STEP parts, and the share of each that decomposition alone gives a scheme.
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { box, cylinder, difference, readBrep, summarizeBrep, union, writeBrep } from "../dist/api/brep.js";
import { part } from "./breps.js";
import { timed } from "./measuring.js";

const CELLS = 20_000;

/** A plate with seven studs, seven holes and a notch, and a wall with seven holes: 40 faces that can be swept. */
async function fixture() {
  let solid = await union(box([0, 0, 0], [28, 12, 2]), box([0, 10, 0], [28, 12, 9]));
  for (let k = 0; k < 7; k++) solid = await union(solid, cylinder([2 + 4 * k, 6.5, 1], [2 + 4 * k, 6.5, 5], 1.2));
  for (let k = 0; k < 7; k++) solid = await difference(solid, cylinder([2 + 4 * k, 9, 6], [2 + 4 * k, 13, 6], 1));
  for (let k = 0; k < 7; k++) solid = await difference(solid, cylinder([2 + 4 * k, 2.5, -1], [2 + 4 * k, 2.5, 3], 1));
  return difference(solid, box([12, -1, -1], [16, 0.8, 3]));
}

export async function benchHexes() {
  execFileSync(process.execPath, ["../../examples/paving-parts.js"], { cwd: "build" });
  const parts = { fixture: await fixture(), block: await part() };
  for (const file of ["../examples/lug.step", "build/crossing.xml", "build/sector.xml"])
    parts[/(\w+)\.\w+$/.exec(file)[1]] = await readBrep(readFileSync(file), file);
  for (const [name, solid] of Object.entries(parts)) {
    const [file, size] = [`build/${name}.step`, Math.cbrt(summarizeBrep(solid).volume / CELLS)];
    writeFileSync(file, writeBrep(solid, file));
    const pieces = JSON.parse(timed(["run", "decompose", file, "--json"]).printed).report;
    const { seconds, megabytes, printed } = timed([
      "run",
      "hex-mesh",
      file,
      "--set",
      `size=${size}`,
      "-o",
      "build/hexes.vtu",
      "--json",
    ]);
    const { mesh, report } = JSON.parse(printed);
    console.log(
      `${name}, ${solid.faces.length} faces: decompose reaches ${pieces.volumeRatio} and ${pieces.countRatio}`,
    );
    console.log(
      `  ${report.schemes}; ${mesh.volumes} cells, least ${report.worst}, mean ${report.mean}; ${seconds.toFixed(1)} s, peak ${megabytes.toFixed(0)} MB`,
    );
  }
}

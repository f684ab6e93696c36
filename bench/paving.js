// Quads on STEP parts, beside Gmsh's of the same size: frontal-Delaunay at twice that, Blossom, and one split.
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { readBrep, summarizeBrep, writeBrep } from "../dist/brep-index.js";
import { part } from "./breps.js";
import { median, output, secondsOf, timed } from "./measuring.js";

const [ROUNDS, COUNTS] = [3, [4000, 25_000, 100_000]];
const GMSH = { Algorithm: 6, RecombineAll: 1, RecombinationAlgorithm: 1, SubdivisionAlgorithm: 1, Binary: 1 };

function figuresOf(file) {
  const { report } = JSON.parse(
    output(process.execPath, "../dist/cli/main.js", "run", "quads.rules", file, "--json", "--quiet"),
  );
  const { quads, least, mean, irregular } = report;
  return `${quads} quads, least ${least.toFixed(2)}, mean ${mean.toFixed(3)}, ${(100 * irregular).toFixed(1)}% irregular`;
}

function compare(file, size) {
  const options = Object.entries({ ...GMSH, MeshSizeMin: 2 * size, MeshSizeMax: 2 * size });
  writeFileSync("build/quads.geo", options.map(([name, value]) => `Mesh.${name} = ${value};\n`).join(""));
  const rounds = Array.from({ length: ROUNDS }, () => ({
    peer: secondsOf(() => output("gmsh", "-v", 0, "-2", file, "build/quads.geo", "-o", "build/peer.vtk")),
    ours: timed(["run", "pave", file, "--set", `size=${size}`, "-o", "build/quads.vtu", "--quiet"]),
  }));
  const [seconds, ratio] = [() => 1, (round) => round.peer].map((unit) =>
    median(rounds.map((round) => round.ours.seconds / unit(round))),
  );
  console.log(
    `  ${figuresOf("build/quads.vtu")}; ${seconds.toFixed(1)} s, ${ratio.toFixed(2)} times Gmsh's, peak ${rounds[0].ours.megabytes.toFixed(0)} MB`,
  );
  console.log(`    Gmsh: ${figuresOf("build/peer.vtk")}`);
}

export async function benchPaving() {
  execFileSync(process.execPath, ["../../examples/paving-parts.js"], { cwd: "build" });
  const parts = { block: await part() };
  for (const name of ["crossing", "fillet", "sector"])
    parts[name] = await readBrep(readFileSync(`build/${name}.xml`), "a.xml");
  for (const [name, solid] of Object.entries(parts)) {
    writeFileSync(`build/${name}.step`, writeBrep(solid, "a.step"));
    console.log(`${name}:`);
    for (const count of COUNTS) compare(`build/${name}.step`, Math.sqrt(summarizeBrep(solid).area / count));
  }
}

// Quads on STEP parts, beside Gmsh's of the same size: frontal-Delaunay at twice that, Blossom, and one split.
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { readBrep, summarizeBrep, writeBrep } from "../dist/api/brep.js";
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

/** With one split, Dipus goes about it as Gmsh does. */
const SPLITS = [0, 1];

function compare(file, size) {
  const options = Object.entries({ ...GMSH, MeshSizeMin: 2 * size, MeshSizeMax: 2 * size });
  writeFileSync("build/quads.geo", options.map(([name, value]) => `Mesh.${name} = ${value};\n`).join(""));
  const rounds = Array.from({ length: ROUNDS }, () => {
    const peer = secondsOf(() => output("gmsh", "-v", 0, "-2", file, "build/quads.geo", "-o", "build/peer.vtk"));
    const reading = secondsOf(() => output("gmsh", "-v", 0, file, "-parse_and_exit"));
    return SPLITS.map((splits) => {
      const settings = ["--set", `size=${size}`, "--set", `splits=${splits}`];
      const ours = timed(["run", "pave", file, ...settings, "-o", `build/quads${splits}.vtu`, "--quiet", "--json"]);
      const meshing = JSON.parse(ours.printed).seconds.run;
      return { ...ours, meshing, inMeshing: meshing / (peer - reading), inAll: ours.seconds / peer };
    });
  });
  console.log(`  Gmsh: ${figuresOf("build/peer.vtk")}`);
  for (const splits of SPLITS) {
    const of = (key) => median(rounds.map((round) => round[splits][key])).toFixed(1);
    console.log(`    splits=${splits}: ${figuresOf(`build/quads${splits}.vtu`)}`);
    console.log(
      `      meshing ${of("meshing")} s, ${of("inMeshing")} times Gmsh's; file to file ${of("seconds")} s, ${of("inAll")} times; peak ${of("megabytes")} MB`,
    );
  }
}

export async function benchPaving() {
  execFileSync(process.execPath, ["../../examples/paving-parts.js"], { cwd: "build" });
  const parts = {};
  for (const name of ["crossing", "fillet"]) parts[name] = await readBrep(readFileSync(`build/${name}.xml`), "a.xml");
  for (const [name, solid] of Object.entries(parts)) {
    writeFileSync(`build/${name}.step`, writeBrep(solid, "a.step"));
    console.log(`${name}:`);
    for (const count of COUNTS) compare(`build/${name}.step`, Math.sqrt(summarizeBrep(solid).area / count));
  }
}

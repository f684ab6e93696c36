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

function compare(file, size) {
  const options = Object.entries({ ...GMSH, MeshSizeMin: 2 * size, MeshSizeMax: 2 * size });
  writeFileSync("build/quads.geo", options.map(([name, value]) => `Mesh.${name} = ${value};\n`).join(""));
  const rounds = Array.from({ length: ROUNDS }, () => {
    const peer = secondsOf(() => output("gmsh", "-v", 0, "-2", file, "build/quads.geo", "-o", "build/peer.vtk"));
    const reading = secondsOf(() => output("gmsh", "-v", 0, file, "-parse_and_exit"));
    const ours = timed(["run", "pave", file, "--set", `size=${size}`, "-o", "build/quads.vtu", "--quiet", "--json"]);
    const meshing = JSON.parse(ours.printed).seconds.run;
    return { ...ours, meshing, inMeshing: meshing / (peer - reading), inAll: ours.seconds / peer };
  });
  const [meshing, inMeshing, seconds, inAll, megabytes] = ["meshing", "inMeshing", "seconds", "inAll", "megabytes"].map(
    (key) => median(rounds.map((round) => round[key])).toFixed(1),
  );
  console.log(`  ${figuresOf("build/quads.vtu")}`);
  console.log(
    `    meshing ${meshing} s, ${inMeshing} times Gmsh's; file to file ${seconds} s, ${inAll} times; peak ${megabytes} MB`,
  );
  console.log(`    Gmsh: ${figuresOf("build/peer.vtk")}`);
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

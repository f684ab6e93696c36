// The pace of the library's programs on meshes with groups and data, beside that of CGAL's refine on a bare one.
import { median, output, timed } from "./measuring.js";

const ROUNDS = 3;
const specimen = (program, cells) => ["specimen.rules", "--program", program, "--set", `cells=${cells}`];
/** What makes each input. */
const INPUTS = {
  hexahedra: specimen("volumes", 125_000),
  few: specimen("volumes", 10_000),
  tetrahedra: ["to-tets", "build/few.msh"],
  triangles: specimen("surface", 200_000),
  profile: specimen("surface", 20_000),
};
/** A program, its input, and its settings. */
const JOBS = [
  ["refine", "hexahedra"],
  ["refine", "triangles"],
  ["tet-to-hex", "tetrahedra"],
  ["to-tets", "hexahedra"],
  ["adapt", "tetrahedra"],
  ["catmull-clark", "triangles"],
  ["loop", "triangles"],
  ["extrude", "profile", "layers=10"],
  ["mirror", "hexahedra", "through=-1,0,0", "normal=1,0,0"],
  ["flip", "triangles"],
  ["recombine", "tetrahedra"],
  ["smooth", "hexahedra"],
  ["boundary-layers", "hexahedra"],
  ["polyhedral", "tetrahedra"],
];

/** The cells that a program leaves, and its time without reading and writing. */
function run(words) {
  const { mesh, seconds } = JSON.parse(timed(["run", ...words, "--quiet", "--json"]).printed);
  return { cells: mesh.volumes || mesh.faces, seconds: seconds.run };
}

export function benchLibrary() {
  const sizes = {};
  for (const [name, words] of Object.entries(INPUTS))
    sizes[name] = run([...words, "-o", `build/${name}.msh`, "--encoding", "binary"]).cells;
  const rounds = Array.from({ length: ROUNDS }, () => {
    const peer = JSON.parse(output("build/cgal_peer", "refine", 25, 2));
    return JOBS.map(([program, input, ...settings]) => {
      const { cells, seconds } = run([program, `build/${input}.msh`, ...settings.flatMap((own) => ["--set", own])]);
      return { cells, seconds, pace: Math.max(cells, sizes[input]) / seconds / (peer.cells / peer.seconds) };
    });
  });
  for (const [k, [program, input]] of JOBS.entries()) {
    const of = (key) => median(rounds.map((round) => round[k][key]));
    console.log(
      `${program}, ${sizes[input].toLocaleString("en")} ${input} to ${of("cells").toLocaleString("en")} cells in ${of("seconds").toFixed(1)} s, ` +
        `${of("pace").toPrecision(2)} times the cells a second of CGAL's refine`,
    );
  }
}

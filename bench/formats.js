// Whether reading and writing take linear time and memory, and how they compare with Gmsh's.
import { mkdirSync, rmSync } from "node:fs";
import { median, output, secondsOf, timed } from "./measuring.js";

const SIZES = [50_000, 500_000];
const ROUNDS = 3;
const FOLDER = "build/formats";

const FORMATS = {
  volumes: [
    ...["msh text", "msh binary", "msh text 2.2", "msh binary 2.2", "inp", "exo", "foam text", "foam binary"],
    ...["vtk text", "vtk binary", "vtu text", "vtu binary", "vtu compressed", "mesh", "meshb", "gmap"],
  ],
  surface: ["stl text", "stl binary", "ply text", "ply binary", "vtp", "obj", "off"],
};

/** Writes the specimen in a format, and gives the command that converts that file to another of its kind. */
function conversion(specimen, format) {
  const [extension, encoding, version] = format.split(" ");
  const flags = [...(encoding ? ["--encoding", encoding] : []), ...(version ? ["--msh-version", version] : [])];
  const file = `${specimen}-${format.replaceAll(" ", "-")}/a.${extension}`;
  mkdirSync(file.slice(0, file.lastIndexOf("/")));
  timed(["convert", `${specimen}.gmap`, file, ...flags]);
  return ["convert", file, `${FOLDER}/out.${extension}`, ...flags];
}

/** By format: the seconds, their ratio to Gmsh's for a text .msh in the same round, and the megabytes. */
function measure(kind, cells) {
  const specimen = `${FOLDER}/${kind}`;
  rmSync(FOLDER, { recursive: true, force: true });
  mkdirSync(FOLDER);
  timed(["run", "specimen.rules", "--program", kind, "--set", `cells=${cells}`, "--quiet", "-o", `${specimen}.gmap`]);
  timed(["convert", `${specimen}.gmap`, `${specimen}.msh`]);
  const commands = FORMATS[kind].map((format) => conversion(specimen, format));
  const rounds = Array.from({ length: ROUNDS }, () => {
    const peer = secondsOf(() => output("gmsh", "-v", 0, "-0", `${specimen}.msh`, "-o", `${FOLDER}/peer.msh`));
    return commands.map((words) => timed(words)).map(({ seconds, megabytes }) => [seconds, seconds / peer, megabytes]);
  });
  rmSync(FOLDER, { recursive: true });
  return commands.map((_, k) => [0, 1, 2].map((figure) => median(rounds.map((round) => round[k][figure]))));
}

export function benchFormats() {
  console.log(`converting ${SIZES[1].toLocaleString("en")} cells; in brackets, the ratio to a tenth as many:`);
  for (const [kind, formats] of Object.entries(FORMATS)) {
    const [small, large] = SIZES.map((cells) => measure(kind, cells));
    for (const [k, [seconds, ratio, megabytes]] of large.entries()) {
      console.log(
        `  ${formats[k].padEnd(15)} ${seconds.toFixed(1)} s (${(seconds / small[k][0]).toFixed(1)}), ${ratio.toFixed(2)} times Gmsh's, ` +
          `peak ${megabytes.toFixed(0)} MB (${(megabytes / small[k][2]).toFixed(1)})`,
      );
    }
  }
}

// The figures that the project is judged by: beside C++ on CGAL, beside Gmsh, and at both ends of the scale.
import { existsSync, statSync } from "node:fs";
import { box, median, output, ROUNDS, secondsOf, timed } from "./measuring.js";

export function buildPeer(name = "cgal_peer") {
  if (existsSync(`build/${name}`) && statSync(`build/${name}`).mtime > statSync(`${name}.cpp`).mtime) return;
  try {
    output(
      "g++",
      "-O3",
      "-DNDEBUG",
      "-std=c++17",
      "-I/usr/include/eigen3",
      `${name}.cpp`,
      "-o",
      `build/${name}`,
      "-lgmp",
      "-lmpfr",
    );
  } catch {
    console.error("The peer needs g++ and CGAL. On Debian: apt-get install g++ libcgal-dev libeigen3-dev");
    process.exit(1);
  }
}

/** The process with `levels` steps, less the same process with none. */
function rewriting(program, input, levels, threads) {
  const [idle, busy] = [0, levels].map((count) =>
    timed(["run", program, input, "--set", `levels=${count}`, "--threads", threads, "--quiet"]),
  );
  return { seconds: busy.seconds - idle.seconds, megabytes: busy.megabytes };
}

function race(program, input, levels, peerWords) {
  const rounds = Array.from({ length: ROUNDS }, () => ({
    peer: JSON.parse(output("build/cgal_peer", ...peerWords)),
    ours: [1, 2].map((threads) => rewriting(program, input, levels, threads)),
  }));
  const { cells } = rounds[0].peer;
  const { mesh } = JSON.parse(
    output(process.execPath, "../dist/cli/main.js", "run", program, input, "--set", `levels=${levels}`, "--json"),
  );
  if ((mesh.volumes || mesh.faces) !== cells) throw new Error(`${program} and its peer made different meshes`);
  console.log(
    `${program} to ${cells.toLocaleString("en")} cells: CGAL ${median(rounds.map(({ peer }) => peer.seconds)).toFixed(1)} s`,
  );
  for (const [k, name] of ["one thread ", "two threads"].entries()) {
    const ratios = rounds.map(({ peer, ours }) => peer.seconds / ours[k].seconds);
    const [least, middle, most] = [Math.min(...ratios), median(ratios), Math.max(...ratios)].map((ratio) =>
      ratio.toFixed(2),
    );
    const peak = Math.max(...rounds.map(({ ours }) => ours[k].megabytes)).toFixed(0);
    console.log(`  ${name}  ${middle} times its speed (${least} to ${most}), peak ${peak} MB`);
  }
  const bytes = 21 * mesh.darts + 24 * mesh.vertices;
  const seconds = medianOf(() => floor(bytes));
  const best = median(rounds.map(({ peer }) => peer.seconds)) / seconds;
  console.log(
    `  the floor: one thread writes its ${(bytes / 1e6).toFixed(0)} MB in ${seconds.toFixed(2)} s, ${best.toFixed(2)} times CGAL's speed`,
  );
}

/** Seconds to write so many bytes to fresh memory, in a process of its own. */
function floor(bytes) {
  const code = `const t = performance.now(); new Uint8Array(${bytes}).fill(1); (performance.now() - t) / 1000`;
  return Number(output(process.execPath, "-p", code));
}

const medianOf = (measure) => median(Array.from({ length: ROUNDS }, measure));

export const HEADLINES = {
  refine: () => race("refine", box(25), 2, ["refine", 25, 2]),
  "catmull-clark": () => race("catmull-clark", box(40, "build/skin.off"), 4, ["catmull-clark", "build/skin.off", 4]),
  files() {
    output("gmsh", "-v", 0, box(50), "-save", "-bin", "-o", "build/box.msh");
    const rounds = Array.from({ length: ROUNDS }, () => [
      secondsOf(() => output("gmsh", "-v", 0, "build/box.msh", "-refine", "-bin", "-o", "build/peer.msh")),
      timed(["run", "refine", "build/box.msh", "-o", "build/out.vtu", "--quiet"]).seconds,
    ]);
    const [peer, ratio] = [([theirs]) => theirs, ([theirs, ours]) => theirs / ours].map((figure) =>
      median(rounds.map(figure)),
    );
    console.log(
      `refine from file to file, to 1,000,000 cells: Gmsh ${peer.toFixed(1)} s, ${ratio.toFixed(2)} times its speed`,
    );
  },
  convert() {
    const words = ["nx=100", "ny=100", "nz=50"].flatMap((setting) => ["--set", setting]);
    timed(["run", "box", ...words, "-o", "build/block.vtk", "--quiet"]);
    for (const [encoding, flags] of Object.entries({ text: [], binary: ["-bin"] })) {
      const save = (from, to) => secondsOf(() => output("gmsh", "-v", 0, from, "-save", ...flags, "-o", to));
      save("build/block.vtk", "build/block.msh");
      const rounds = Array.from({ length: ROUNDS }, () => [
        save("build/block.msh", "build/peer.msh"),
        timed(["convert", "build/block.msh", "build/out.msh", "--encoding", encoding]).seconds,
      ]);
      const [peer, ratio] = [([theirs]) => theirs, ([theirs, ours]) => theirs / ours].map((figure) =>
        median(rounds.map(figure)),
      );
      console.log(
        `convert 500,000 hexahedra as ${encoding}: Gmsh ${peer.toFixed(1)} s, ${ratio.toFixed(2)} times its speed`,
      );
    }
  },
  growth() {
    const inputs = [box(25), box(54)];
    const ratio = medianOf(() =>
      inputs.map((input) => rewriting("refine", input, 1, 2).seconds).reduce((small, large) => large / small),
    );
    console.log(`refine on ten times the cells: ${ratio.toFixed(1)} times as long`);
  },
  start() {
    const runs = { "node alone": ["-e", "0"], "--help": ["../dist/cli/main.js", "--help"] };
    for (const line of ["run box", "run refine ../examples/elbow.mesh"])
      runs[line] = ["../dist/cli/main.js", ...line.split(" "), "-o", "build/out.vtu"];
    for (const [name, words] of Object.entries(runs))
      console.log(`${name}: ${medianOf(() => secondsOf(() => output(process.execPath, ...words))).toFixed(2)} s`);
  },
};

export function benchLargest() {
  const { seconds, megabytes } = timed([
    "run",
    "refine",
    box(50),
    "--set",
    "levels=2",
    "-o",
    "build/out.vtu",
    "--quiet",
  ]);
  console.log(
    `refine from file to file, to 8,000,000 cells, once: ${seconds.toFixed(0)} s, peak ${megabytes.toFixed(0)} MB`,
  );
}

// Times library programs beside hand-written C++ on CGAL, turn and turn about. docs/performance.md has the method.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, statSync } from "node:fs";
import { cpus } from "node:os";
import { fileURLToPath } from "node:url";
import { lookupSeconds } from "./lookup.js";

const ROUNDS = 5;
process.chdir(fileURLToPath(new URL(".", import.meta.url)));
mkdirSync("build", { recursive: true });

const output = (command, ...words) =>
  execFileSync(command, words.map(String), { encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] });
const dipus = (...words) =>
  output(process.execPath, "--import", "./peak-memory.js", "../dist/cli/main.js", ...words, "--quiet");
const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

function buildPeer() {
  if (existsSync("build/cgal_peer") && statSync("build/cgal_peer").mtime > statSync("cgal_peer.cpp").mtime) return;
  try {
    output("g++", "-O3", "-DNDEBUG", "-std=c++17", "cgal_peer.cpp", "-o", "build/cgal_peer", "-lgmp", "-lmpfr");
  } catch {
    console.error("The peer needs g++ and CGAL. On Debian: apt-get install g++ libcgal-dev");
    process.exit(1);
  }
}

/** The process with `levels` steps, less the same process with none. */
function rewriting(program, input, levels, threads) {
  const [idle, busy] = [0, levels].map((count) => {
    const start = performance.now();
    const kilobytes = Number(dipus("run", program, input, "--set", `levels=${count}`, "--threads", threads));
    return { seconds: (performance.now() - start) / 1000, megabytes: kilobytes / 1024 };
  });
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
}

/** Seconds to write the bytes of so many darts to fresh memory, in a process of its own. */
function floor(darts) {
  return Number(
    output(
      process.execPath,
      "-p",
      `const t = performance.now(); new Uint8Array(${21 * darts}).fill(1); (performance.now() - t) / 1000`,
    ),
  );
}

buildPeer();
console.log(`${cpus().length} cores of ${cpus()[0].model}, Node ${process.versions.node}; medians of ${ROUNDS} rounds`);
const boxOf = (n) => ["nx", "ny", "nz"].flatMap((name) => ["--set", `${name}=${n}`]);
dipus("run", "box", ...boxOf(25), "-o", "build/box.vtk");
race("refine", "build/box.vtk", 2, ["refine", 25, 2]);
console.log(
  `  writing the result's bytes to fresh memory alone takes ${median(Array.from({ length: ROUNDS }, () => floor(48e6))).toFixed(1)} s`,
);

dipus("run", "box", ...boxOf(40), "-o", "build/skin.off");
race("catmull-clark", "build/skin.off", 4, ["catmull-clark", "build/skin.off", 4]);

const [few, many] = lookupSeconds(ROUNDS);
const [first, later] = [many.first / few.first, median(many.later) / median(few.later)].map((ratio) =>
  ratio.toFixed(2),
);
console.log(
  `replace with ${many.count} patterns beside ${few.count}: ${first} times as long at first, ${later} once the shapes are known`,
);

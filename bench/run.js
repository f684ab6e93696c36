// Times Dipus beside its peers, turn and turn about. docs/performance.md has the method.
import { existsSync, mkdirSync, statSync, writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { fileURLToPath } from "node:url";
import { benchBreps } from "./breps.js";
import { benchPaving } from "./paving.js";
import { benchHexes } from "./hexes.js";
import { benchPlayground } from "./playground.js";
import { benchFormats } from "./formats.js";
import { knot } from "./knot.js";
import { benchLimits } from "./limits.js";
import { lookupTimes } from "./lookup.js";
import { median, output, ROUNDS, timed } from "./measuring.js";
import { sheetTimes } from "./sheets.js";

process.chdir(fileURLToPath(new URL(".", import.meta.url)));
mkdirSync("build", { recursive: true });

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
console.log(
  `${cpus().length} cores of ${cpus()[0].model}, Node ${process.versions.node}; medians of up to ${ROUNDS} rounds`,
);
const boxOf = (n) => ["nx", "ny", "nz"].flatMap((name) => ["--set", `${name}=${n}`]);

const PARTS = {
  refine() {
    timed(["run", "box", ...boxOf(25), "-o", "build/box.vtk"]);
    race("refine", "build/box.vtk", 2, ["refine", 25, 2]);
    const seconds = median(Array.from({ length: ROUNDS }, () => floor(48e6)));
    console.log(`  writing the result's bytes to fresh memory alone takes ${seconds.toFixed(1)} s`);
  },
  "catmull-clark"() {
    timed(["run", "box", ...boxOf(40), "-o", "build/skin.off"]);
    race("catmull-clark", "build/skin.off", 4, ["catmull-clark", "build/skin.off", 4]);
  },
  /** CGAL has no such programs, so the peer only gives the machine's pace. */
  octrees() {
    writeFileSync("build/knot.obj", knot());
    const jobs = { octree: ["--set", "keep=all"], conformal: ["--set", "keep=all"], "marching-cubes": [] };
    for (const [program, more] of Object.entries(jobs)) {
      const words = ["run", program, "build/knot.obj", "--set", "levels=7", ...more, "-o", "build/out.vtu"];
      const rounds = Array.from({ length: ROUNDS }, () => ({
        peer: JSON.parse(output("build/cgal_peer", "refine", 25, 2)),
        ...timed([...words, "--quiet"]),
      }));
      const { mesh } = JSON.parse(output(process.execPath, "../dist/cli/main.js", ...words, "--json"));
      const [seconds, ratio] = [({ seconds }) => seconds, ({ seconds, peer }) => seconds / peer.seconds].map((figure) =>
        median(rounds.map(figure)),
      );
      console.log(
        `${program} at level 7, ${(mesh.volumes || mesh.faces).toLocaleString("en")} cells, file to file: ${seconds.toFixed(1)} s, ` +
          `${ratio.toFixed(2)} times CGAL's refine, peak ${Math.max(...rounds.map(({ megabytes }) => megabytes)).toFixed(0)} MB`,
      );
    }
  },
  lookup() {
    const { sets, withoutSignatures } = lookupTimes([1, 15, 227], ROUNDS);
    const [least, most] = [sets[0], sets.at(-1)].map(({ later }) => median(later));
    for (const { count, first, later } of sets) {
      console.log(
        `lookup among ${count}: ${median(later).toFixed(1)} microseconds a cell, ${(median(later) / least).toFixed(2)} times that among 1; ` +
          `${first.toFixed(1)} on first use`,
      );
    }
    console.log(`  trying each of the 227 in turn takes ${(withoutSignatures / most).toFixed(0)} times as long`);
  },
  sheets() {
    for (const [name, times] of Object.entries(sheetTimes([10_000, 1_000_000], ROUNDS))) {
      const [small, large] = times.map(median);
      console.log(
        `${name}, at a sheet of 400 cells: ${small.toFixed(0)} ms among 10,000 cells, ${(large / small).toFixed(2)} times that among 1,000,000`,
      );
    }
  },
  formats: benchFormats,
  limits: benchLimits,
  breps: benchBreps,
  paving: benchPaving,
  hexes: benchHexes,
  playground: benchPlayground,
};

for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS)) {
  if (!Object.hasOwn(PARTS, name)) throw new Error(`the parts are ${Object.keys(PARTS).join(", ")}`);
  await PARTS[name]();
}

// Times Dipus beside its peers, turn and turn about. docs/performance.md has the method.
import { mkdirSync, writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { fileURLToPath } from "node:url";
import { benchBreps, benchReading } from "./breps.js";
import { benchPaving } from "./paving.js";
import { benchHexes } from "./hexes.js";
import { benchPlayground } from "./playground.js";
import { benchFormats } from "./formats.js";
import { benchLargest, buildPeer, HEADLINES } from "./headlines.js";
import { benchImproving } from "./improving.js";
import { knot } from "./knot.js";
import { benchLibrary } from "./library.js";
import { benchLimits } from "./limits.js";
import { benchLocal } from "./local.js";
import { lookupTimes } from "./lookup.js";
import { median, output, ROUNDS, timed } from "./measuring.js";
import { benchProjection } from "./projection.js";
import { schemeTimes } from "./sheet-schemes.js";
import { sheetTimes } from "./sheets.js";
import { benchTricks } from "./tricks.js";

process.chdir(fileURLToPath(new URL(".", import.meta.url)));
mkdirSync("build", { recursive: true });

buildPeer();
console.log(
  `${cpus().length} cores of ${cpus()[0].model}, Node ${process.versions.node}; medians of up to ${ROUNDS} rounds`,
);

const PARTS = {
  ...HEADLINES,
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
    const sizes = [10_000, 1_000_000];
    for (const [name, times] of Object.entries({ ...sheetTimes(sizes, ROUNDS), ...schemeTimes(sizes, ROUNDS) })) {
      const [small, large] = times.map(median);
      console.log(
        `${name}, at a sheet of 400 cells: ${small.toFixed(0)} ms among 10,000 cells, ${(large / small).toFixed(2)} times that among 1,000,000`,
      );
    }
  },
  library: benchLibrary,
  tricks: benchTricks,
  improve: benchImproving,
  local: benchLocal,
  largest: benchLargest,
  formats: benchFormats,
  limits: benchLimits,
  breps: benchBreps,
  reading: benchReading,
  projection: benchProjection,
  paving: benchPaving,
  hexes: benchHexes,
  playground: benchPlayground,
};

const asked = process.argv.slice(2);
for (const name of asked.length === 0 ? Object.keys(HEADLINES) : asked.includes("all") ? Object.keys(PARTS) : asked) {
  if (!Object.hasOwn(PARTS, name)) throw new Error(`the parts are ${Object.keys(PARTS).join(", ")}`);
  await PARTS[name]();
}

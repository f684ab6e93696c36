// decimate and remesh beside CGAL's own, each run from a copy of its rule file as a user's would be.
import { copyFileSync, writeFileSync } from "node:fs";
import { bytesPerCollapse } from "./allocation.js";
import { buildPeer } from "./headlines.js";
import { knot } from "./knot.js";
import { median, output, ROUNDS, timed } from "./measuring.js";

const dipus = (...words) => JSON.parse(output(process.execPath, "../dist/cli/main.js", ...words, "--json"));

/** A knot of about so many triangles, as an OFF file. */
function knotOf(faces) {
  const around = Math.round(Math.sqrt(faces / 30));
  writeFileSync("build/knot.obj", knot(Math.round(faces / 2 / around), around));
  output(process.execPath, "../dist/cli/main.js", "convert", "build/knot.obj", "build/knot.off");
  return dipus("info", "build/knot.off");
}

/** By program: what the peer is given, and our parameters for the same job. */
const JOBS = {
  decimate({ faces }) {
    const target = 2 * Math.floor(faces / 20);
    return { amount: target, settings: [`faces=${target}`] };
  },
  remesh({ faces, area }) {
    const size = Math.sqrt(area / (1.5 * faces) / (Math.sqrt(3) / 4));
    return { amount: size, settings: [`size=${size}`, "rounds=5"] };
  },
};

/** Ours is the whole process, less one that only reads the file. */
function race(name, mesh, count) {
  const { amount, settings } = JOBS[name](mesh);
  const flags = [...settings, "angle=180"].flatMap((text) => ["--set", text]);
  copyFileSync(`../rules/${name}.rules`, `build/${name}.rules`);
  const rounds = Array.from({ length: count }, () => {
    const peer = JSON.parse(output("build/cgal_local_peer", name, "build/knot.off", amount, "build/out.off"));
    const busy = timed(["run", `build/${name}.rules`, "build/knot.off", ...flags, "--quiet"]);
    const idle = timed(["run", "refine", "build/knot.off", "--set", "levels=0", "--quiet"]);
    return { theirs: peer.seconds, ours: busy.seconds - idle.seconds, megabytes: busy.megabytes };
  });
  const ratios = rounds.map(({ theirs, ours }) => theirs / ours);
  const [theirs, ours] = ["theirs", "ours"].map((side) => median(rounds.map((round) => round[side])));
  console.log(
    `${name} of ${mesh.faces.toLocaleString("en")} triangles: CGAL ${theirs.toFixed(2)} s, ours ${ours.toFixed(2)} s, ` +
      `${median(ratios).toFixed(2)} times its speed (${Math.min(...ratios).toFixed(2)} to ${Math.max(...ratios).toFixed(2)}), ` +
      `peak ${Math.max(...rounds.map(({ megabytes }) => megabytes)).toFixed(0)} MB`,
  );
  return ours;
}

export function benchLocal() {
  buildPeer("cgal_local_peer");
  const [small, large] = [
    [100_000, ROUNDS],
    [1_000_000, 1],
  ].map(([faces, rounds]) => {
    const mesh = knotOf(faces);
    return Object.keys(JOBS).map((name) => race(name, mesh, rounds));
  });
  for (const [k, name] of Object.keys(JOBS).entries())
    console.log(`${name}: ten times the input takes ${(large[k] / small[k]).toFixed(1)} times as long`);
  const bytes = bytesPerCollapse("build/knot.off", 100_000);
  console.log(`a collapse in the larger mesh allocates ${bytes.toFixed(1)} bytes`);
}

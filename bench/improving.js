// How long improve takes on about 20,000 hexahedra, beside the peer that gives the machine's pace.
import { writeFileSync } from "node:fs";
import { median, output, timed } from "./measuring.js";

const ROUNDS = 3;

const PRESSED = `import "box"
  // A grid of 27 by 27 by 27, pressed into a cylinder or a ball.
  program pressed(isBall: bool) {
    box(27, 27, 27)
    set v.position = let p = v.position / 13.5 - (1, 1, 1) in let q = if isBall then p else (p.x, p.y, 0) in
      p - q + max(abs(q.x), abs(q.y), abs(q.z)) * unit(q) for vertices v
  }`;

const MESHES = {
  cylinder: ["build/pressed.rules", "--set", "isBall=false"],
  ball: ["build/pressed.rules", "--set", "isBall=true"],
};

export function benchImproving() {
  writeFileSync("build/pressed.rules", PRESSED);
  for (const [name, words] of Object.entries(MESHES)) {
    timed(["run", ...words, "--quiet", "-o", "build/poor.vtu"]);
    const rounds = Array.from({ length: ROUNDS }, () => ({
      peer: JSON.parse(output("build/cgal_peer", "refine", 25, 2)).seconds,
      ...timed(["run", "improve", "build/poor.vtu", "-o", "build/out.vtu", "--json"]),
    }));
    const { report, mesh } = JSON.parse(rounds[0].printed);
    console.log(
      `improve, ${name}: ${report.cellsBefore} cells to ${mesh.volumes}, minimum scaled Jacobian ${report.worstBefore.toFixed(2)} to ${report.worst.toFixed(2)}; ` +
        `${median(rounds.map(({ seconds }) => seconds)).toFixed(1)} s, ${median(rounds.map(({ seconds, peer }) => seconds / peer)).toFixed(1)} times CGAL's refine, ` +
        `peak ${rounds[0].megabytes.toFixed(0)} MB`,
    );
  }
}

// What each trick of the command gains: a copy of the command that lacks it takes turns with one that has it.
import { execFileSync } from "node:child_process";
import { cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { box, median, secondsOf } from "./measuring.js";

const ROUNDS = 7;
const REFINE = () => ["run", "refine", box(25), "--set", "levels=2", "--quiet"];
const CATMULL_CLARK = () => ["run", "catmull-clark", box(40, "build/skin.off"), "--set", "levels=4", "--quiet"];
const SMALL = () => ["run", "refine", "../examples/elbow.mesh", "-o", "build/out.vtu"];

/** A trick is turned off by making the size from which it is used infinite. */
const TRICKS = {
  "specialised kernels": { constant: "LASTING_LENGTH", jobs: [REFINE, CATMULL_CLARK] },
  "the code cache": { jobs: [SMALL] },
};

/** An edited bundle cannot use the code cache, so no copy has one. */
function copyOfCommand(name, constant) {
  const root = `build/${name}`;
  cpSync("../dist/cli", `${root}/dist/cli`, { recursive: true });
  cpSync("../package.json", `${root}/package.json`);
  rmSync(`${root}/dist/cli/commands.cache`);
  let edits = 0;
  for (const file of constant ? ["commands.cjs", "worker.js"] : []) {
    const text = readFileSync(`${root}/dist/cli/${file}`, "latin1");
    const edited = text.replace(new RegExp(`\\b${constant}\\s*=\\s*2\\s*\\*\\*\\s*\\d+`), `${constant} = Infinity`);
    writeFileSync(`${root}/dist/cli/${file}`, edited, "latin1");
    edits += Number(edited !== text);
  }
  if (constant && edits === 0) throw new Error(`the command has no ${constant}`);
  return `${root}/dist/cli/main.js`;
}

export function benchTricks() {
  for (const [name, { constant, jobs }] of Object.entries(TRICKS)) {
    const commands = [constant ? copyOfCommand("with") : "../dist/cli/main.js", copyOfCommand("without", constant)];
    for (const words of jobs.map((job) => job())) {
      const rounds = Array.from({ length: ROUNDS }, () =>
        commands.map((command) => secondsOf(() => execFileSync(process.execPath, [command, ...words]))),
      );
      const ratios = rounds.map(([own, other]) => other / own);
      const [middle, least, most] = [median(ratios), Math.min(...ratios), Math.max(...ratios)].map((x) => x.toFixed(2));
      console.log(`without ${name}, ${words[1]} takes ${middle} times as long (${least} to ${most})`);
    }
  }
  for (const name of ["with", "without"]) rmSync(`build/${name}`, { recursive: true });
}

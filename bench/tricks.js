// What each trick of the command gains: a copy of the command that lacks it takes turns with one that has it.
import { execFileSync } from "node:child_process";
import { cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { box, median, secondsOf } from "./measuring.js";

const ROUNDS = 7;
const REFINE = () => ["run", "refine", box(25), "--set", "levels=2", "--quiet"];
const CATMULL_CLARK = () => ["run", "catmull-clark", box(40, "build/skin.off"), "--set", "levels=4", "--quiet"];
const SMALL = () => ["run", "refine", "../examples/elbow.mesh", "-o", "build/out.vtu"];
const PAVE = () => ["run", "pave", "../examples/lug.step", "-o", "build/out.vtu", "--quiet"];

/** A trick is turned off by an edit of the bundle. */
const TRICKS = {
  "specialised kernels": {
    edit: [/\bLASTING_LENGTH\s*=\s*2\s*\*\*\s*\d+/, "LASTING_LENGTH = Infinity"],
    jobs: [REFINE, CATMULL_CLARK],
  },
  "light optimising": { edit: [/await\s+optimiseLightly\(\)/, ""], jobs: [PAVE] },
  "lazy validation": { edit: [/--wasm-lazy-validation/, "--no-wasm-lazy-validation"], jobs: [PAVE] },
  "the code cache": { jobs: [SMALL, PAVE] },
};

/** An edited bundle cannot use the code cache, so no copy has one. */
function copyOfCommand(name, edit) {
  const root = `build/${name}`;
  cpSync("../dist/cli", `${root}/dist/cli`, { recursive: true });
  cpSync("../package.json", `${root}/package.json`);
  rmSync(`${root}/dist/cli/commands.cache`);
  let edits = 0;
  for (const file of edit ? ["commands.cjs", "worker.js"] : []) {
    const text = readFileSync(`${root}/dist/cli/${file}`, "latin1");
    const edited = text.replace(...edit);
    writeFileSync(`${root}/dist/cli/${file}`, edited, "latin1");
    edits += Number(edited !== text);
  }
  if (edit && edits === 0) throw new Error(`the command has no ${edit[0]}`);
  return `${root}/dist/cli/main.js`;
}

export function benchTricks() {
  for (const [name, { edit, jobs }] of Object.entries(TRICKS)) {
    const commands = [edit ? copyOfCommand("with") : "../dist/cli/main.js", copyOfCommand("without", edit)];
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

// What it costs to refuse a file that is past a limit, beside the command's cost for a single triangle.
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { EXCESSES } from "./excesses.js";
import { median, ROUNDS, timed } from "./measuring.js";

const FOLDER = "build/limits";
const TRIANGLE = "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n";

export function benchLimits() {
  for (const [title, make] of Object.entries(EXCESSES)) {
    const [name, files, words] = make();
    for (const [path, content] of Object.entries({ ...files, "least.obj": TRIANGLE })) {
      mkdirSync(dirname(`${FOLDER}/${path}`), { recursive: true });
      writeFileSync(`${FOLDER}/${path}`, content);
    }
    const rounds = Array.from({ length: ROUNDS }, () => ({
      least: timed(["info", `${FOLDER}/least.obj`]).seconds,
      ...timed(["info", `${FOLDER}/${name}`], 1),
    }));
    if (!rounds[0].messages.includes(words)) throw new Error(`${title} was refused with ${rounds[0].messages}`);
    const [seconds, ratio] = [({ seconds }) => seconds, ({ seconds, least }) => seconds / least].map((figure) =>
      median(rounds.map(figure)).toFixed(2),
    );
    console.log(`${title}: ${seconds} s, ${ratio} times a triangle's, peak ${rounds[0].megabytes.toFixed(0)} MB`);
    rmSync(FOLDER, { recursive: true });
  }
}

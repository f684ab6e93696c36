import { expect, test } from "vitest";
import { workspace } from "./support/command.js";

const size = (count) => `function size(): int = ${count}`;
const MAIN = 'import "grid"\nimport "./size.rules"\nprogram main { grid(size()) }';

test("run --watch runs again when a file that it read changes, also after an error", async () => {
  const { start, write, read } = workspace({ "main.rules": MAIN });
  const { until } = start("run", "main.rules", "-o", "out.obj", "--watch");
  await until(/cannot read size.rules[^]*Watching 2 files/);
  write("size.rules", size(2));
  await until(/size.rules changed[^]*2 quads[^]*Watching/);
  write("size.rules", size("oops"));
  await until(/oops[^]*Watching/);
  expect(`${read("out.obj")}`.match(/^f /gm)).toHaveLength(2);
  write("size.rules", size(3));
  await until(/3 quads[^]*Watching/);
});

test("a run that is out of date is stopped", async () => {
  const endless = "program main { repeat 10000 { repeat 10000 { repeat 10000 { let x = 1 } } } }";
  // Its warning shows that the file has been read.
  const { start, write } = workspace({
    "main.rules": `rule r {\nmatch { hook a<1,2,3> }\nreplace { a<1,2,3>; a.position = a@0.position }\n}\n${endless}`,
    "size.rules": size(4),
  });
  const { until } = start("run", "main.rules", "--watch");
  await until(/warning/);
  write("main.rules", MAIN);
  expect((await until(/(\d) quads/))[1]).toBe("4");
});

test("it refuses to write the file that it watches", () => {
  expect(workspace().dipus("run refine examples/elbow.mesh -o ./examples/elbow.mesh --watch").status).toBe(2);
});

import { execFileSync } from "node:child_process";
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { libraryNames } from "../src/language/modules.js";
import { workspace } from "./support/command.js";
import { TETRAHEDRA } from "./support/files.js";

const ELBOW = "examples/elbow.mesh";
const TANGLE =
  'import "box"\nprogram p { box(3); set v.position = v.position + (1.5, 0) for vertices v where v.position.x == 1 }';

test("the main job refines a mesh, and says what it made", () => {
  const { dipus } = workspace();
  const before = JSON.parse(dipus(`info ${ELBOW} --json`).stdout);
  const { mesh, report, seconds, warnings } = JSON.parse(
    dipus(`run refine ${ELBOW} -o fine.vtu --json --check-each`).stdout,
  );
  expect(mesh).toMatchObject({
    dimension: 3,
    cells: { hexahedron: 8 * 144 },
    volume: expect.closeTo(before.volume, 9),
  });
  expect(mesh.vertices).toBe(before.vertices + before.edges + before.faces + before.volumes);
  expect([report, Object.keys(seconds), warnings]).toEqual([{}, ["read", "run", "write"], []]);
  expect(JSON.parse(dipus("info fine.vtu --json").stdout)).toEqual(mesh);
});

test("the example mesh is what its rules make", () => {
  const { dipus, read } = workspace();
  expect(dipus("run examples/elbow.rules -o made.mesh --quiet")).toMatchObject({ status: 0, stdout: "", stderr: "" });
  const numbers = (name) => read(name).toString().split(/\s+/).map(Number).filter(Number.isFinite);
  expect(numbers("made.mesh")).toEqual(numbers(ELBOW).map((x) => expect.closeTo(x, 12)));
});

test.each([
  ["refine", "block.vtu --set levels=4"],
  ["catmull-clark", "frame.obj --set levels=7"],
  ["conformal", "frame.obj --set levels=6"],
])("a large run of %s writes the same bytes with any number of threads", (program, line) => {
  const { dipus, read } = workspace();
  dipus("run examples/samples.rules --program frame -o frame.obj --quiet");
  dipus("run box --set nx=5 --set ny=4 --set nz=3 -o block.vtu --quiet");
  for (const threads of [1, 3])
    expect(dipus(`run ${program} ${line} -o ${threads}.vtu --threads ${threads} --quiet`).status).toBe(0);
  expect(read("1.vtu").equals(read("3.vtu"))).toBe(true);
});

test("a large mesh with groups is refined the same with any number of threads, and its groups follow", () => {
  const { dipus, read, write } = workspace();
  const grouping = 'group faces f where center(f).x == 7 as "cut"; group volumes c where center(c).y < 5 as "low"';
  write("grouped.rules", `import "box"\nimport "refine"\nprogram p { box(20, 20, 20); ${grouping}; refine }`);
  for (const threads of [1, 3]) {
    const { stdout } = dipus(`run grouped.rules -o ${threads}.vtu --threads ${threads}`);
    expect(stdout).toMatch(/group "cut" +1,600 cells\ngroup "low" +16,000 cells/);
  }
  expect(read("1.vtu").equals(read("3.vtu"))).toBe(true);
});

test("V8 takes the code that the build has kept", () => {
  const [text, cachedData] = ["cjs", "cache"].map((kind) => `fs.readFileSync("dist/cli/commands.${kind}")`);
  const probe = `new vm.Script(${text}.toString("latin1"), { cachedData: ${cachedData} }).cachedDataRejected`;
  expect(execFileSync(process.execPath, ["-p", probe], { encoding: "utf8" })).toBe("false\n");
});

test("a large file is read and written the same with any number of threads", () => {
  const { dipus, read } = workspace();
  dipus("run box --set nx=50 --set ny=50 --set nz=40 -o block.msh --encoding binary --quiet");
  for (const threads of [1, 3]) {
    expect(dipus(`convert block.msh ${threads}.gmap --threads ${threads}`).status).toBe(0);
  }
  expect(read("1.gmap").equals(read("3.gmap"))).toBe(true);
});

test.each([
  ["", "Usage"],
  ["frobnicate", "unknown command"],
  ["run", "missing required argument"],
  [`run refine ${ELBOW} --set levels`, "name=value"],
  [`run refine ${ELBOW} --set level=2`, "did you mean levels?"],
  [`run refine ${ELBOW} --set levels=two`, 'levels must be an int, but is "two"'],
  [`run extrude ${ELBOW} --program thicken`, "needs a value for thickness"],
  [`run ${ELBOW}`, "neither a library name nor a .rules file"],
  ["run refine -o a.vtu", "makes no mesh of its own"],
  ["run catmull-clark", "makes no mesh of its own"],
  ["run edits", "makes no mesh of its own"],
])("dipus %s is wrong usage", (line, message) => {
  expect(workspace().dipus(line)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});

test.each([
  [`run refin ${ELBOW} -o out.vtu`, "error: the library has no refin; did you mean refine?"],
  ["run refine none.mesh -o out.vtu", "error: cannot read none.mesh: there is no such file or folder"],
  ["run refine examples -o out.vtu", "error: cannot read examples: it is a folder"],
  ["run refine short.off -o out.vtu", "short.off:"],
  [`run refine ${ELBOW} -o none/out.vtu`, "error: cannot write none/out.vtu"],
  [`run refine ${ELBOW} -o out.xyz`, "out.xyz: error:"],
  [`run refine ${ELBOW} -o out.vtu --set levels=12`, "dipus/rules/refine.rules:8:3: error: this needs"],
  [`run loop ${ELBOW} -o out.vtu --quiet`, "dipus/rules/loop.rules:4:3: error: loop works on a surface"],
  ["run wrong.rules -o out.vtu", "wrong.rules:1:13: error:"],
  ["run tangle.rules -o out.vtu", "out.vtu: error: 1 volume is flat or inverted"],
  ["convert short.off out.vtu", "short.off:"],
])("dipus %s fails and leaves the earlier output whole", (line, start) => {
  const files = {
    "out.vtu": "kept",
    "short.off": TETRAHEDRA["t.off"].slice(0, -4),
    "wrong.rules": "program p { q }",
    "tangle.rules": TANGLE,
  };
  const { dipus, read, list } = workspace(files);
  const { status, stdout, stderr } = dipus(line);
  expect([status, stdout, stderr.slice(0, start.length)]).toEqual([1, "", start]);
  expect(stderr).toMatch(/^[\t\n -~]*$/);
  expect([read("out.vtu").toString(), list()]).toEqual([
    "kept",
    ["examples", "node_modules", ...Object.keys(files)].sort(),
  ]);
});

test("a tangled mesh fails check, but can be converted and refined with a warning", () => {
  const { dipus } = workspace({ "tangle.rules": TANGLE });
  const warned = { status: 0, stderr: expect.stringMatching(/warning: .* flat or inverted/) };
  expect(dipus("run tangle.rules -o a.vtu --allow-inverted")).toMatchObject(warned);
  expect(dipus("convert a.vtu b.vtk")).toMatchObject(warned);
  expect(dipus("run refine b.vtk -o c.vtk")).toMatchObject(warned);
  expect(dipus(`check a.vtu ${ELBOW} refine`)).toMatchObject({
    status: 1,
    stdout: `${ELBOW}: ok\nrefine: ok\n`,
    stderr: expect.stringMatching(/^a.vtu: error: 1 volume/),
  });
});

test("imports and drawn patterns are found beside the file that names them, in any encoding", () => {
  const { dipus, folder, write } = workspace();
  mkdirSync(join(folder, "my (1)"));
  write("my (1)/fan.obj", "v 0 0 0\nv 3 0 0\nv 0 3 0\nv 1 1 0\nf 1 2 4\nf 2 3 4\nf 3 1 4\n");
  write("my (1)/set.rules", Buffer.from('\ufeffface patterns drawn { from "*.obj" }', "utf16le"));
  write(
    "main.rules",
    'import "./my (1)/set.rules"\nprogram p { replace faces with drawn else fail; report n = changed }',
  );
  write("t.off", TETRAHEDRA["t.off"]);
  expect(JSON.parse(dipus("run main.rules t.off --json").stdout)).toMatchObject({
    mesh: { faces: 12 },
    report: { n: 4 },
  });
});

test("verify prints JSON also when a proof fails", () => {
  const { status, stdout } = workspace({
    "a.rules": "face patterns s {}\nverify v { given quad; expect faces match s }",
  }).dipus("verify a.rules --json");
  expect([status, JSON.parse(stdout)]).toMatchObject([
    1,
    { proofs: [{ name: "v", holds: false, configurations: 1, classes: 1, missing: 1 }], duplicates: [] },
  ]);
});

test("list describes the library, and one file", () => {
  const { dipus } = workspace();
  const { library } = JSON.parse(dipus("list --json").stdout);
  expect(library.map(({ name, about }) => [name, about.endsWith(".")])).toEqual(
    libraryNames().map((name) => [name, true]),
  );
  expect(dipus("list refine").stdout).toBe(
    "program refine(levels: int = 1)\npatterns quarters\npatterns eighths\nverify everyCell\n",
  );
});

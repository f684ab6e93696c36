// Draws docs/pictures/ and writes docs/gallery.md, from the examples.
import { execFileSync, spawnSync } from "node:child_process";
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { commandsIn, fileNameOf, listingsIn } from "./listings.js";

const inRoot = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const folder = mkdtempSync(join(tmpdir(), "dipus-"));
const node = (script, ...words) => execFileSync(process.execPath, [inRoot(script), ...words], { cwd: folder });
const run = (...words) => node("dist/cli/main.js", "run", ...words, "--quiet");
const draw = (name, pixels, ...words) => run(...words, "-o", inRoot(`docs/pictures/${name}.png`), "--pixels", pixels);
const DIRECTIONS = { x: "1,0,0", y: "0,-1,0", z: "0,0,1" };

/** A file in examples/, or what a program of samples.rules makes. */
function inputOf(name) {
  if (name.includes(".")) return inRoot(`examples/${name}`);
  const file = join(folder, `${name}.gmap`);
  if (!existsSync(file)) run(inRoot("examples/samples.rules"), "--program", name, "-o", file);
  return file;
}

function drawEntry({ rules, input, set = {}, colour, cut, darts }) {
  const settings = Object.entries(set).map(([name, value]) => `${name}=${value}`);
  const look = [
    colour ? ["--colour", colour] : [],
    cut ? ["--cut", DIRECTIONS[cut]] : [],
    darts ? "--darts" : [],
  ].flat();
  // The playground knows the package's own files as dipus/...
  const flags = settings.flatMap((text) => ["--set", text.replace("=dipus/", `=${inRoot("")}`)]);
  draw(rules, 400, rules, ...(input ? [inputOf(input)] : []), ...flags, ...look);
  const caption = [
    input && `on ${input}`,
    ...settings.map((text) => `\`${text}\``),
    colour && `by ${colour}`,
    cut && "cut open",
  ];
  return `![](pictures/${rules}.png)<br>[${rules}](../rules/${rules}.rules) ${caption.filter(Boolean).join(", ")}`;
}

function drawGridCore() {
  node("examples/paving-parts.js");
  draw("grid-core", 700, "hex-mesh", "sector.xml", "--colour", "group");
  return "![](pictures/grid-core.png)<br>[hex-mesh](../rules/hex-mesh.rules) on [a sector](../examples/paving-parts.js), with a grid core";
}

async function drawZones() {
  const { box, cylinder, difference, union, writeBrep } = await import("../dist/api/brep.js");
  const finned = await union(box([0, 0, 0], [30, 22, 6]), box([22.3, 12, 5], [22.5, 17, 10]));
  const part = await difference(finned, cylinder([7.4, 6.5, -1], [7.4, 6.5, 7], 0.3));
  writeFileSync(join(folder, "finned.xml"), writeBrep(part, "finned.xml"));
  draw("zones", 700, "hex-mesh", "finned.xml", "--set", "size=1", "--set", "method=core");
}

function drawGallery() {
  const cells = [...JSON.parse(readFileSync(inRoot("examples/gallery.json"), "utf8")).map(drawEntry), drawGridCore()];
  const rows = Array.from(
    { length: Math.ceil(cells.length / 3) },
    (_, k) => `| ${cells.slice(3 * k, 3 * k + 3).join(" | ")} |`,
  );
  const head = `# Gallery

The [library](library.md), run on the files in \`examples/\` and on the meshes of [samples.rules](../examples/samples.rules).
\`npm run pictures\` draws them all and writes this page, from [gallery.json](../examples/gallery.json).

| | | |
| --- | --- | --- |`;
  writeFileSync(inRoot("docs/gallery.md"), [head, ...rows, ""].join("\n"));
}

function drawReadme() {
  writeFileSync(
    join(folder, "fan.rules"),
    /^\/\/ fan\.rules\n[^`]*/m.exec(readFileSync(inRoot("README.md"), "utf8"))[0],
  );
  draw("fan", 360, "fan.rules", inputOf("frame"));
}

function drawPaving() {
  node("examples/paving-parts.js");
  for (const name of ["crossing", "fillet", "sector"])
    draw(name, 900, inRoot("examples/paving.rules"), `${name}.xml`, "--program", name);
}

/** Follows each walk-through as a reader would, and keeps the pictures that it shows. The first needs CalculiX. */
function drawWalkThroughs() {
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(inRoot(""), join(folder, "node_modules/dipus"));
  symlinkSync(inRoot("examples"), join(folder, "examples"));
  const starts = { dipus: [process.execPath, inRoot("dist/cli/main.js")], node: [process.execPath], ccx: ["ccx"] };
  for (const name of ["step-to-calculix", "idea-to-operation"]) {
    const page = readFileSync(inRoot(`docs/${name}.md`), "utf8");
    for (const { text } of listingsIn(page)) {
      if (fileNameOf(text)) writeFileSync(join(folder, fileNameOf(text)), text);
      for (const { program, words } of commandsIn(text)) {
        const [file, ...first] = starts[program];
        // A command may be there to show an error, so only one that cannot start ends the drawing.
        const { error } = spawnSync(file, [...first, ...words], { cwd: folder });
        if (error) throw error;
      }
    }
    for (const [, picture] of page.matchAll(/\(pictures\/(.*)\)/g))
      copyFileSync(join(folder, picture), inRoot(`docs/pictures/${picture}`));
  }
}

mkdirSync(inRoot("docs/pictures"), { recursive: true });
try {
  for (const drawSome of [drawGallery, drawZones, drawReadme, drawPaving, drawWalkThroughs]) await drawSome();
} finally {
  rmSync(folder, { recursive: true });
}

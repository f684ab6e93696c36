// Draws the pictures in docs/pictures/ from the examples. Run it after a build.
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { areaVector, boundsOf, cross, dot, mean, unit } from "../dist/geometry/vector.js";

const inRoot = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const folder = mkdtempSync(join(tmpdir(), "dipus-"));
const node = (script, ...words) => execFileSync(process.execPath, [inRoot(script), ...words], { cwd: folder });

const WIDTH = 1000;
const EYE = unit([0.55, -0.65, 0.55]);
const RIGHT = unit(cross([0, 0, 1], EYE));
const UP = cross(EYE, RIGHT);
const LIGHT = unit([0.3, -0.5, 0.8]);

/** The faces that look towards the eye, painted from the back. */
function svgOf(obj) {
  const lines = obj.split("\n").map((line) => line.split(" "));
  const points = lines.filter(([key]) => key === "v").map((words) => words.slice(1).map(Number));
  const faces = lines.filter(([key]) => key === "f").map((words) => words.slice(1).map((word) => points[word - 1]));
  const flatten = (point) => [dot(point, RIGHT), -dot(point, UP), 0];
  const [low, high] = boundsOf(points.map(flatten));
  const place = (point) => [0, 1].map((c) => Math.round((WIDTH * (flatten(point)[c] - low[c])) / (high[0] - low[0])));
  const paths = faces
    .filter((face) => dot(areaVector(face), EYE) > 0)
    .sort((a, b) => dot(mean(a), EYE) - dot(mean(b), EYE))
    .map((face) => {
      const shade = Math.round(11 + 3 * dot(unit(areaVector(face)), LIGHT));
      const fill = [shade - 2, shade, shade + 1].map((part) => part.toString(16)).join("");
      return `<path fill="#${fill}" d="M${face.map(place).join(" ")}z"/>`;
    });
  const box = `-2 -2 ${WIDTH + 4} ${Math.ceil((WIDTH * (high[1] - low[1])) / (high[0] - low[0])) + 4}`;
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="${box}" stroke="#123" stroke-linejoin="round">${paths.join("")}</svg>\n`;
}

function draw(name, ...words) {
  node("dist/cli/main.js", "run", ...words, "-o", "picture.obj", "--quiet");
  writeFileSync(inRoot(`docs/pictures/${name}.svg`), svgOf(readFileSync(join(folder, "picture.obj"), "utf8")));
}

mkdirSync(inRoot("docs/pictures"), { recursive: true });
node("examples/paving-parts.js");
for (const name of ["crossing", "fillet", "sector"])
  draw(name, inRoot("examples/paving.rules"), `${name}.xml`, "--program", name);
rmSync(folder, { recursive: true });

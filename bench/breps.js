// From STEP to XML and to triangles, beside Gmsh's way from the same file to triangles of the same size. Also reading alone.
import { writeFileSync } from "node:fs";
import { box, cylinder, difference, sphere, writeBrep } from "../dist/api/brep.js";
import { median, output, ROUNDS, secondsOf, timed } from "./measuring.js";

const [PART, SIZE] = ["build/part.step", 0.12];

/** A block with 20 slanting holes and 14 dimples, so 40 faces. */
export async function part() {
  let solid = box([0, 0, 0], [20, 8, 2]);
  for (let k = 0; k < 20; k++) solid = await difference(solid, cylinder([k + 0.45, 1, -1], [k + 0.55, 3, 3], 0.3));
  for (let k = 0; k < 14; k++) solid = await difference(solid, sphere([1.4 * k + 0.9, 6, 2.2], 0.6));
  return solid;
}

export async function benchBreps() {
  const solid = await part();
  writeFileSync(PART, writeBrep(solid, PART));
  const jobs = {
    "STEP to XML": ["convert", PART, "build/part.xml"],
    "info on the XML": ["info", "build/part.xml"],
    "STEP to triangles": ["convert", PART, "build/part.vtu", "--size", SIZE],
  };
  const rounds = Array.from({ length: ROUNDS }, () => ({
    peer: secondsOf(() => output("gmsh", "-v", 0, "-2", PART, "-clmax", SIZE, "-bin", "-o", "build/peer.vtk")),
    ours: Object.values(jobs).map((words) => timed(words)),
  }));
  const [own, theirs] = ["build/part.vtu", "build/peer.vtk"].map(
    (file) => JSON.parse(output(process.execPath, "../dist/cli/main.js", "info", file, "--json")).faces,
  );
  console.log(`a part of ${solid.faces.length} faces, in ${own} triangles where Gmsh makes ${theirs}:`);
  for (const [k, name] of Object.keys(jobs).entries()) {
    const [seconds, ratio] = [() => 1, (round) => round.peer].map((unit) =>
      median(rounds.map((round) => round.ours[k].seconds / unit(round))),
    );
    console.log(
      `  ${name}: ${seconds.toFixed(1)} s, ${ratio.toFixed(2)} times Gmsh's, peak ${rounds[0].ours[k].megabytes.toFixed(0)} MB`,
    );
  }
}

/**
 * Gmsh makes these: about 1,000 planes and cylinders; a hub with 24 lofted blades whose splines have many knots; and a drum with
 * 200 blades of four free-form sides each.
 */
const LARGE_PARTS = {
  plate: `Box(1) = {0, 0, 0, 280, 120, 5};
    For k In {0:167}
      x = 10 * (k % 28) + 2; y = 20 * Floor(k / 28) + 2;
      Box(2 + 2 * k) = {x, y, 2, 6, 6, 9}; Cylinder(3 + 2 * k) = {x + 3, y + 12, -1, 0.5, 1, 8, 2};
    EndFor
    BooleanDifference{Volume{1}; Delete;}{Volume{2:337}; Delete;}`,
  fan: `Cylinder(1) = {0, 0, -9, 0, 0, 18, 40};
    For blade In {0:23}
      For section In {0:3}
        r = 36 + 25 * section; a = Pi * blade / 12 + 0.05; twist = 1.2 - r / 200; p = newp;
        For k In {0:15}
          x = 6 * Cos(Pi * k / 8); y = 0.35 * Sin(Pi * k / 8) * (1.2 + x / 9) + 0.03 * x * x; u = x * Cos(twist) - y * Sin(twist);
          Point(p + k) = {r * Cos(a) - u * Sin(a), r * Sin(a) + u * Cos(a), x * Sin(twist) + y * Cos(twist)};
        EndFor
        c = newc; Spline(c) = {p:p + 15, p}; loops[section] = 10000 + 100 * blade + 10 * section; Curve Loop(loops[section]) = {c};
      EndFor
      ThruSections(2 + blade) = {loops[]};
    EndFor
    BooleanUnion{Volume{1}; Delete;}{Volume{2:25}; Delete;}
    Delete{Curve{:};} Delete{Point{:};}`,
  rotor: `Cylinder(1) = {0, 0, -9, 0, 0, 118, 100};
    For blade In {0:199}
      z = 25 * Floor(blade / 40); a = Pi * blade / 20 + 0.05 + z / 900;
      For section In {0:3}
        r = 96 + 15 * section; twist = 1.6 - r / 200 + z / 900; p = newp;
        For k In {0:15}
          x = 6 * Cos(Pi * k / 8); y = 0.7 * Sin(Pi * k / 8) * (1.2 + x / 9) + 0.03 * x * x; u = x * Cos(twist) - y * Sin(twist);
          Point(p + k) = {r * Cos(a) - u * Sin(a), r * Sin(a) + u * Cos(a), z + x * Sin(twist) + y * Cos(twist)};
        EndFor
        c = newc; Spline(c) = {p:p + 4}; Spline(c + 1) = {p + 4:p + 8}; Spline(c + 2) = {p + 8:p + 12}; Spline(c + 3) = {p + 12:p + 15, p};
        loops[section] = 100000 + 100 * blade + 10 * section; Curve Loop(loops[section]) = {c:c + 3};
      EndFor
      ThruSections(2 + blade) = {loops[]};
    EndFor
    BooleanUnion{Volume{1}; Delete;}{Volume{2:201}; Delete;}
    Delete{Curve{:};} Delete{Point{:};}`,
};

/**
 * Each side's start-up is the time that it takes for a cube, and is taken off. A cube needs little of our code, so the first
 * reading of a part still pays for compiling the rest. What a second reading in the same process adds is the time without that.
 */
export function benchReading() {
  writeFileSync("build/cube.step", writeBrep(box([0, 0, 0], [1, 1, 1]), "cube.step"));
  const pairOf = (file) => ({
    peer: secondsOf(() => output("gmsh", "-v", 0, file, "-parse_and_exit")),
    ...timed(["check", file]),
  });
  for (const [name, script] of Object.entries(LARGE_PARTS)) {
    const file = `build/${name}.step`;
    writeFileSync("build/part.geo", `SetFactory("OpenCASCADE");\n${script}\n`);
    output("gmsh", "-v", 0, "-0", "build/part.geo", "-o", file);
    const rounds = Array.from({ length: ROUNDS }, () => [
      pairOf(file),
      pairOf("build/cube.step"),
      timed(["check", file, file]),
    ]);
    const figure = (of) => median(rounds.map((round) => of(...round))).toFixed(1);
    const { faces } = JSON.parse(timed(["info", file, "--json"]).printed);
    console.log(
      `reading the ${name}, ${faces} faces: ${figure((part, cube) => part.seconds - cube.seconds)} s after a start-up of ` +
        `${figure((_, cube) => cube.seconds)} s, ${figure((part, cube) => (part.seconds - cube.seconds) / (part.peer - cube.peer))} ` +
        `times Gmsh's, or ${figure((part, cube, twice) => (twice.seconds - part.seconds) / (part.peer - cube.peer))} once compiled, ` +
        `peak ${figure((part) => part.megabytes)} MB`,
    );
  }
}

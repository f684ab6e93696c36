// Writes the three parts that paving.rules is for.
import { writeFileSync } from "node:fs";
import { arc, box, cylinder, difference, extrusion, line, revolution, union, writeBrep } from "dipus/brep";

const [O, Y, Z] = [
  [0, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];
const path = (...points) => points.slice(1).map((point, k) => line(points[k], point));

// A branch half as wide as its pipe, at 60 degrees.
const crossing = await union(
  cylinder([-60, 0, 0], [60, 0, 0], 30),
  cylinder([-10, 0, 0], [25, 0, 35 * Math.sqrt(3)], 15),
);

const profile = [
  ...path([20, 0, 28], [20, 0, 60], [0, 0, 60], O, [90, 0, 0], [90, 0, 20], [28, 0, 20]),
  arc([28, 0, 20], [28, 0, 28], Y, 90),
];
const fillet = extrusion([profile], [0, 30, 0]);

const rim = [30 * Math.sqrt(3), 0, 30];
let sector = revolution([[...path([0, 0, 60], [0, 0, 30], rim), arc(rim, O, [0, -1, 0], 60)]], O, Z);
for (const hole of [
  cylinder([16, -14, 0], [16, -14, 70], 9),
  cylinder([4, 26, 0], [4, 26, 70], 5),
  box([-28, -20, 0], [-14, -4, 70]),
])
  sector = await difference(sector, hole);

for (const [name, part] of Object.entries({ crossing, fillet, sector }))
  writeFileSync(`${name}.xml`, writeBrep(part, `${name}.xml`));
console.log("Wrote crossing.xml, fillet.xml and sector.xml.");

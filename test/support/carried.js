// Groups and data on a map, as a file would have put them there.
import { expect } from "vitest";
import { hasMember } from "../../src/base/sets.js";
import { attach } from "../../src/gmap/attributes/attach.js";
import { cells } from "../../src/gmap/cells.js";
import { dataSpec } from "../../src/gmap/attributes/data.js";
import { cellOrbit, DART } from "../../src/gmap/gmap.js";
import { addGroups, addToGroup, holderOf } from "../../src/gmap/attributes/groups.js";
import { Measurer } from "../../src/gmap/measuring/measurer.js";
import { valueAt } from "../../src/api/index.js";
import { written } from "./dipus.js";

const centreOf = (map, cell, dimension) => new Measurer(map).centreOf(cell, cellOrbit(dimension));

/** `value` and `test` are given the centre of each cell. */
export function addArray(map, name, dimension, type, value) {
  const column = attach(map, dataSpec({ name, integer: type === "int" }, type, cellOrbit(dimension)));
  for (const cell of cells(map, cellOrbit(dimension)))
    column.store(cell, [value(centreOf(map, cell, dimension))].flat());
}

export function addGroup(map, label, test) {
  const { name, dimension } = addGroups(map, [label])[0];
  const members = cells(map, cellOrbit(dimension)).filter((cell) => test(centreOf(map, cell, dimension)));
  addToGroup(map, name, dimension, members);
}

export function isIn(map, dart, name) {
  const group = map.groups.find((group) => group.name === name);
  return hasMember(map.attribute(holderOf(group).name).get(dart), group.id);
}

/** The same everywhere, so that any cell which an edit forgets stands out. */
export function withUniform(map) {
  addGroup(map, { name: "cells", dimension: map.dimension }, () => true);
  addGroup(map, { name: "nodes", dimension: 0, nodeSet: true }, () => true);
  addArray(map, "heat", 0, "real", () => 5);
  addArray(map, "wind", 0, "vec", () => [1, 2, 3]);
  addArray(map, "density", map.dimension, "real", () => 0.5);
  addArray(map, "material", map.dimension, "int", () => 7);
  return map;
}

export function expectEverywhere(map, firstDart = 0) {
  const found = new Set();
  for (const dart of cells(map, DART).filter((dart) => dart >= firstDart)) {
    const values = ["heat", "wind", "density", "material"].map((name) => valueAt(map, dart, name));
    found.add([isIn(map, dart, "cells"), isIn(map, dart, "nodes"), ...values].join(" "));
  }
  expect([...found].filter((values) => values !== "true true 5 1,2,3 0.5 7")).toEqual([]);
}

/** Overlapping groups of every dimension, and arrays of every kind. */
export function withVarious(map, roll) {
  for (let dimension = 0; dimension <= map.dimension; dimension++)
    for (const name of ["a", "b"]) addGroup(map, { name: `${name}${dimension}`, dimension }, () => roll() < 0.4);
  addGroup(map, { name: "nodes", dimension: 0, nodeSet: true }, () => roll() < 0.5);
  addArray(map, "heat", 0, "real", () => roll() + 1 / 3);
  addArray(map, "wind", 0, "vec", ([x, y, z]) => [x / 3, y + 0.1, z]);
  addArray(map, "density", map.dimension, "real", () => roll() + 1 / 3);
  addArray(map, "material", map.dimension, "int", () => 2 + Math.floor(3 * roll()));
  return map;
}

/** Each group and each array by name, in terms of places alone, so that it compares across any numbering. */
export function carriedBy(map) {
  const mesh = written(map);
  const placeOf = (dimension, row) => {
    const { offsets, nodes } = dimension === mesh.dimension ? mesh : mesh.lower[dimension];
    const points = dimension === 0 ? [row] : [...nodes.subarray(offsets[row], offsets[row + 1])];
    return points
      .map((point) => Array.from(mesh.points.subarray(3 * point, 3 * point + 3), (x) => x.toFixed(9)).join())
      .sort()
      .join(" ");
  };
  const arrays = (list, dimension) =>
    list.map(({ name, width, values }) => [
      name,
      Array.from(
        { length: values.length / width },
        (_, row) => `${placeOf(dimension, row)}: ${values.subarray(width * row, width * (row + 1))}`,
      ).sort(),
    ]);
  return {
    groups: Object.fromEntries(
      mesh.groups.map(({ name, dimension, members }) => [
        name,
        Array.from(members, (row) => placeOf(dimension, row)).sort(),
      ]),
    ),
    data: Object.fromEntries([...arrays(mesh.pointData, 0), ...arrays(mesh.cellData, mesh.dimension)]),
  };
}

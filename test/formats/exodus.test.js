import { NetCDFReader } from "netcdfjs";
import { describe, expect, onTestFinished, test } from "vitest";
import { loadExodus } from "../../src/api/exodus.js";
import { summarize } from "../../src/api/index.js";
import { libraries } from "../../src/formats/exodus/libraries.js";
import { box, evaluate, execute, grid, read, run, save, thrown, written } from "../support/dipus.js";
import { classic, CUBE, hdf5, names, wholes } from "../support/exodus.js";
import { JOB } from "../support/jobs.js";

await loadExodus();

/** The variables of a written file as another library reads them, with the types of its blocks and its warnings. */
function contentsOf(map, options) {
  const { files, warnings } = save(map, "a.exo", options);
  const file = new NetCDFReader(files["a.exo"]);
  const entries = file.variables.map(({ name, type, offset, dimensions }) => {
    const [rows, width] = dimensions.map((axis) => file.dimensions[axis].size);
    const text = (row) =>
      Buffer.from(files["a.exo"].subarray(offset + row * width, offset + (row + 1) * width)).toString();
    const values =
      type === "char"
        ? Array.from({ length: rows }, (_, row) => text(row).replace(/\0+$/, ""))
        : file.getDataVariable(name).flat();
    return [name, values];
  });
  const types = file.variables.flatMap(
    ({ attributes }) => attributes.find(({ name }) => name === "elem_type")?.value ?? [],
  );
  return { ...Object.fromEntries(entries), types, warnings };
}

test("reading needs its library, and a file's bytes load only that", async () => {
  Object.assign(libraries, { classic: undefined, hdf5: undefined });
  onTestFinished(() => loadExodus());
  expect(thrown(() => read("a.exo", classic(CUBE))).message).toContain('"await loadExodus()"');
  await loadExodus(classic(CUBE));
  expect([summarize(read("a.exo", classic(CUBE))).volumes, libraries.hdf5]).toEqual([1, undefined]);
});

describe.each([classic, hdf5])("as $name", (encode) => {
  const cube = (changes, warnings) => read("a.e", encode({ ...CUBE, ...changes }), warnings);

  test("blocks and sets are groups", () => {
    const warnings = [];
    const map = cube({}, warnings);
    expect([summarize(map).groups, warnings]).toEqual([
      { cœur: 1, lid: 1, edge_30: 1, east: 1, under: 1, spare: 0, vertex_4: 4 },
      [],
    ]);
    expect(evaluate('mean(center(f) for f in faces where f in group("east"))', map)).toEqual([1, 0.5, 0.5]);
  });

  test("ids, names, numbers, types, attributes and sides are written as they were", () => {
    expect(contentsOf(cube())).toMatchObject({
      node_num_map: [10, 20, 30, 40, 50, 60, 70, 80],
      elem_num_map: [5, 6, 9],
      eb_prop1: [0, 20, 30],
      eb_names: ["cœur", "lid", ""],
      types: ["hex8", "SHELL4", "BEAM2"],
      connect1: [8, 7, 5, 6, 4, 3, 1, 2],
      connect2: [4, 2, 1, 3],
      connect3: [7, 8],
      attrib2: [0.25],
      attrib_name2: ["thick"],
      ss_prop1: [1, 2, 7],
      ss_status: [1, 1, 0],
      side_ss1: [2],
      side_ss2: [1],
      ns_prop1: [4],
      node_ns1: [5, 6, 7, 8],
      warnings: [],
    });
  });

  test("refinement divides shells, beams and sets", () => {
    const { attrib2, side_ss2, connect3, node_ns1, elem_num_map } = contentsOf(run("refine", cube()));
    expect([attrib2, side_ss2, connect3.length, node_ns1.length, elem_num_map[0]]).toEqual([
      Array(4).fill(0.25),
      Array(4).fill(1),
      4,
      9,
      10,
    ]);
  });

  test("variables are arrays, with three that end in x, y and z as one", () => {
    const heights = [[1, 8], CUBE.coordz[1]];
    const variables = {
      time_whole: [[1], Float64Array.of(2.5)],
      name_nod_var: names("u_x", "u_y", "u_z", "T"),
      ...Object.fromEntries([1, 2, 3, 4].map((k) => [`vals_nod_var${k}`, heights])),
      name_elem_var: names("p"),
      vals_elem_var1eb1: [[1, 1], Float64Array.of(7)],
    };
    const map = cube(variables);
    const { pointData, cellData } = written(map);
    expect([...pointData, ...cellData].map(({ name, width }) => `${name} ${width}`)).toEqual(["u 3", "T 1", "p 1"]);
    const file = contentsOf(map);
    expect(file).toMatchObject({
      time_whole: [2.5],
      name_nod_var: ["u_x", "u_y", "u_z", "T"],
      vals_nod_var4: file.coordz,
      vals_elem_var1eb1: [7],
    });
  });

  test.each([
    [{ dist_fact_ns1: [[4], Float64Array.of(1, 1, 2, 1)] }, "distribution factors of set 4"],
    [{ connect3: [[1, 2], Int32Array.of(1, 8), { elem_type: "BAR" }] }, 'left out 1 element of the block "30"'],
    [{ node_num_map: wholes(1, 1, 2, 3, 4, 5, 6, 7) }, "node_num_map has not one distinct number"],
    [{ frame_ids: wholes(1) }, "coordinate frames"],
  ])("what is not kept is named: %#", (changes, warning) => {
    const warnings = [];
    cube(changes, warnings);
    expect(warnings).toEqual([expect.stringContaining(warning)]);
  });

  test.each([
    [
      { connect3: [[1, 2], Int32Array.of(1, 9), { elem_type: "BAR" }] },
      "in element 1 of block 30, there is no point 9",
    ],
    [{ connect1: [[8], CUBE.connect1[1], { elem_type: "nfaced" }] }, 'elements of type "nfaced"'],
    [{ side_ss1: wholes(7) }, "side_ss1 has side 7 of element 1"],
    [{ elem_ss1: wholes(4) }, "elem_ss1 has element 4, but those are numbered from 1 to 3"],
    [{ coordy: [[7], new Float64Array(7)] }, "node 8 has no finite y"],
  ])("a fault is refused with its place: %#", (changes, cause) => {
    expect(thrown(() => cube(changes)).message).toMatch(new RegExp(`^a.e: error: .*${cause}`));
  });

  test("a file that is cut short is refused", () => {
    const file = encode(CUBE);
    for (const length of [6, 100, file.length - 8])
      expect(thrown(() => read("a.e", file.subarray(0, length))).message).toContain("cut short");
  });
});

test("of several time steps, the last is read", () => {
  const warnings = [];
  const steps = {
    time_whole: [[2], Float64Array.of(0, 1)],
    name_elem_var: names("p"),
    vals_elem_var1eb1: [[2, 1], Float64Array.of(3, 4)],
  };
  expect([...written(read("a.e", hdf5({ ...CUBE, ...steps }), warnings)).cellData[0].values]).toEqual([4]);
  expect(warnings).toEqual([expect.stringContaining("last of its 2 time steps")]);
});

test("groups that overlap, or that have several shapes, are element sets too", () => {
  const map = box(3, 1, 1);
  execute(map, 'group volumes c where center(c).x < 2 as "steel"; group volumes c where center(c).x < 1 as "probe"');
  expect(contentsOf(map)).toMatchObject({
    eb_names: ["steel", ""],
    els_names: ["probe"],
    elem_els1: [1],
    warnings: [expect.stringContaining('"probe"')],
  });
  const mixed = run(
    "refine",
    read(
      "a.vtk",
      "# vtk 2\n\nASCII\nDATASET UNSTRUCTURED_GRID POINTS 5 float 0 0 0 1 0 0 1 1 0 0 1 0 0 0 1 CELLS 1 6 5 0 1 2 3 4 CELL_TYPES 1 14",
    ),
  );
  execute(mixed, 'group volumes as "roof"');
  expect(contentsOf(mixed).eb_names.sort()).toEqual(["roof_PYRAMID5", "roof_TETRA4"]);
  expect(summarize(save(mixed, "a.exo").back()).groups.roof).toBe(10);
});

test("a flat mesh has two coordinates, and any other surface is of shells, whose edges start from 3", () => {
  const map = grid();
  execute(map, 'group edges e where center(e).y == 0 as "south"');
  const flat = contentsOf(map);
  execute(map, "set v.position = v.position + (0, 0, v.position.x) for vertices v");
  expect([flat.coor_names, flat.types]).toEqual([["x", "y"], ["QUAD4"]]);
  expect(contentsOf(map)).toMatchObject({ types: ["SHELL4"], side_ss1: [flat.side_ss1[0] + 2] });
});

test("a block of the second order stays so, unless the order is given", () => {
  const map = run("refine", save(box(), "a.exo", { order: 2 }).back());
  expect(contentsOf(map)).toMatchObject({ types: ["HEX20"], warnings: [] });
  expect(contentsOf(map, { order: 1 })).toMatchObject({
    types: ["HEX8"],
    warnings: [expect.stringContaining("HEX20 as HEX8")],
  });
});

test("the shells and beams of a deck are blocks, and a type that says more is named", () => {
  const { types, warnings } = contentsOf(read("a.inp", JOB));
  expect([types, warnings]).toEqual([["HEX8", "SHELL4", "BEAM2"], [expect.stringContaining('"C3D8R"')]]);
});

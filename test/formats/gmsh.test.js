import { expect, test } from "vitest";
import { referenceMap } from "../../src/gmap/indexed/from-indexed.js";
import { summarize } from "../../src/api/index.js";
import { CellType } from "../../src/mesh/reference-cells.js";
import { evaluate, execute, expectValid, read, save, written } from "../support/dipus.js";
import { binary, join, TETRA_POINTS, TETRAHEDRA } from "../support/files.js";

// Two tetrahedra on a triangle. The upper is in two groups and the lower in none; so with two of their faces.
const NAMES = '$PhysicalNames\n3\n2 1 "top # side"\n3 1 "steel"\n3 2 "all <of> it"\n$EndPhysicalNames\n';
const TAGS = [10, 20, 30, 40, 7];
const POINTS = [...TETRA_POINTS, 0, 0, -1];
const pointOf = (k) => POINTS.slice(3 * k, 3 * k + 3);

/** The sections of a file in one of its encodings. Each takes rows, of a type and its numbers or several such. */
function speller(version, order) {
  const spell = (row) =>
    order
      ? row.map(([type, ...numbers]) => binary(type, numbers, order))
      : [`${row.flatMap((part) => part.slice(1)).join(" ")}\n`];
  const section = (name, text, ...rows) =>
    join(`$${name}\n${text}`, ...rows.flatMap(spell), `${order ? "\n" : ""}$End${name}\n`);
  const header = section("MeshFormat", `${version} ${order ? 1 : 0} 8\n`, ...(order ? [[["Int32", 1]]] : []));
  const view = (name, title, width, rows) =>
    section(
      name,
      `1\n"${title}"\n1\n0.0\n3\n0\n${width}\n${rows.length}\n`,
      ...rows.map(([tag, ...values]) => [
        ["Int32", tag],
        ["Float64", ...values],
      ]),
    );
  const views = [
    view(
      "NodeData",
      "u",
      3,
      TAGS.map((tag, k) => [tag, ...pointOf(k).map((x) => x / 2)]),
    ),
    view("ElementData", "part", 1, [
      [4, 8],
      [3, 9],
    ]),
  ];
  return {
    header,
    section,
    file: (...sections) => join(header, NAMES, "$Comments\n$Nodes\n$EndComments\n", ...sections, ...views),
  };
}

function version4(order) {
  const { section, file } = speller("4.1", order);
  const entity = (tag, ...physicals) => [
    ["Int32", tag],
    ["Float64", 0, 0, 0, 1, 1, 1],
    ["UInt64", physicals.length],
    ["Int32", ...physicals],
    ["UInt64", 0],
  ];
  const block = (dimension, tag, kind, count) => [
    ["Int32", dimension, tag, kind],
    ["UInt64", count],
  ];
  const sizes = (...numbers) => [["UInt64", ...numbers]];
  return file(
    section("Entities", "", sizes(0, 0, 2, 2), entity(1, -1, 5), entity(2), entity(1, 1, 2), entity(2)),
    section(
      "Nodes",
      "",
      sizes(2, 5, 7, 40),
      block(3, 1, 0, 4),
      sizes(...TAGS.slice(0, 4)),
      [["Float64", ...TETRA_POINTS]],
      block(2, 2, 1, 1),
      sizes(7),
      [["Float64", 0, 0, -1, 0.5, 0.5]],
    ),
    section(
      "Elements",
      "",
      sizes(4, 4, 1, 4),
      block(2, 1, 2, 1),
      sizes(1, 20, 30, 40),
      block(2, 2, 2, 1),
      sizes(2, 20, 30, 7),
      block(3, 1, 4, 1),
      sizes(3, 10, 20, 30, 40),
      block(3, 2, 4, 1),
      sizes(4, 10, 30, 20, 7),
    ),
  );
}

function version2(order) {
  const { section, file } = speller("2.2", order);
  const element = (tag, type, physical, ...nodes) => [
    ["Int32", ...(order ? [type, 1, 2, tag] : [tag, type, 2]), physical, 1, ...nodes],
  ];
  return file(
    section(
      "Nodes",
      "5\n",
      ...TAGS.map((tag, k) => [
        ["Int32", tag],
        ["Float64", ...pointOf(k)],
      ]),
    ),
    section(
      "Elements",
      "6\n",
      element(1, 2, 1, 20, 30, 40),
      element(2, 2, 0, 20, 30, 7),
      element(3, 4, 1, 10, 20, 30, 40),
      element(4, 4, 0, 10, 30, 20, 7),
      element(5, 4, 2, 10, 20, 30, 40),
      element(6, 2, 5, 20, 30, 40),
    ),
  );
}

test.each(
  [version4, version2].flatMap((make) => [undefined, "LE", "BE"].map((order) => [make.name, order, make(order)])),
)("%s, in the byte order %s, has overlapping groups and data", (_, __, content) => {
  const warnings = [];
  const map = expectValid(read("a.msh", content, warnings));
  const { cells, groups } = summarize(map);
  expect([cells, groups]).toEqual([{ tetrahedron: 2 }, { "top # side": 1, face_5: 1, steel: 1, "all <of> it": 1 }]);
  const agrees = `all(v.u == v.position / 2 for v in vertices) and all((c in group("steel")) == (c.part == 9) for c in volumes)
      and all(c.part == (if center(c).z > 0 then 9 else 8) for c in volumes)
      and all(length(center(f) - (1, 1, 1) / 3) < 1e-9 for f in faces where f in group("face_5"))`;
  expect(evaluate(agrees, map, "attribute u: vec on vertex; attribute part: int on volume")).toBe(true);
  expect(warnings).toEqual(["a.msh: warning: left out 1 element of a lower dimension than the mesh, in no group"]);
});

test("a partition has the groups of its entity, and what lies between partitions has none", () => {
  const partitions =
    "$PartitionedEntities\n2\n0\n0 0 1 1\n8 3 9 2 1 2 0 0 0 1 1 1 1 6 0\n1 3 9 1 1 0 0 0 1 1 1 1 6 0\n$EndPartitionedEntities\n";
  const text = TETRAHEDRA["t.msh"]
    .replace("$Nodes", `${partitions}$&`)
    .replace("1 1 1 1\n3 1 4", "2 2 1 2\n2 8 2 1\n2 1 2 3\n3 1 4");
  expect(summarize(read("a.msh", text)).groups).toEqual({ volume_6: 1 });
});

test("third-order elements give their corners, and later steps of a view are further arrays", () => {
  const step = (number) => `$NodeData\n1\n"T"\n0\n3\n${number}\n1\n1\n6 2.5\n$EndNodeData\n`;
  const warnings = [];
  const map = read(
    "a.msh",
    TETRAHEDRA["t2.msh"].replace("1 4 0 5 6 7 8", "1 137 0 5 6 7 8 5 5 5 5 5 5 5 5 5 5 5 5") + step(0) + step(7),
    warnings,
  );
  expect(written(map).pointData.map(({ name, values }) => [name, ...values])).toEqual([
    ["T", 0, 2.5, 0, 0],
    ["T_7", 0, 2.5, 0, 0],
  ]);
  expect(warnings.join()).toMatch(/only the corners of 1 .*"T" has no values at some points/);
});

test("elements that lose their numbers are warned of, unless those only count them", () => {
  const [plain, numbered] = [[], []];
  read("a.msh", TETRAHEDRA["t2.msh"], plain);
  read("a.msh", TETRAHEDRA["t2.msh"].replace("1\n1 4", "1\n70 4"), numbered);
  expect([plain, numbered]).toEqual([
    [],
    ["a.msh: warning: its elements do not count up from 1, and lose the numbers that it gives them"],
  ]);
});

test("a face of a group that no volume has is left out, with a warning", () => {
  const warnings = [];
  const text = TETRAHEDRA["t2.msh"].replace("4\n5 0", "5\n9 2 2 2\n5 0").replace("1\n1 4", "2\n1 2 1 3 5 6 9\n2 4");
  expect(summarize(read("a.msh", text, warnings)).groups).toEqual({ face_3: 0 });
  expect(warnings).toEqual([
    expect.stringContaining('left out 1 face that no cell of the mesh has, the first in group "face_3"'),
  ]);
});

function tetrahedron() {
  const map = referenceMap(CellType.tetrahedron);
  const statements = `group faces f where center(f).z == 0 as "a \\"b\\""; group faces f where center(f).z == 0 as "face_7"
    set c.n = 3 for volumes c`;
  execute(map, statements, "attribute n: int on volume");
  return map;
}
const WRITTEN_NAMES = `$PhysicalNames\n3\n2 1 "a 'b'"\n2 7 "face_7"\n3 2 "ungrouped"\n$EndPhysicalNames\n`;
const view = (...rows) => `$ElementData\n1\n"n"\n1\n0\n3\n0\n1\n${rows.length}\n${rows.join("\n")}\n$EndElementData\n`;

test("version 4.1 is written as its specification has it", () => {
  const { text, warnings } = save(tetrahedron(), "a.msh");
  expect(text()).toBe(
    `$MeshFormat\n4.1 0 8\n$EndMeshFormat\n${WRITTEN_NAMES}` +
      "$Entities\n0 0 1 1\n1 0 0 0 2 2 0 2 1 7 0\n1 0 0 0 2 2 2 1 2 0\n$EndEntities\n" +
      "$Nodes\n1 4 1 4\n3 1 0 4\n1\n2\n3\n4\n0 0 0\n2 0 0\n0 2 0\n0 0 2\n$EndNodes\n" +
      `$Elements\n2 2 1 2\n2 1 2 1\n1 1 3 2\n3 1 4 1\n2 1 2 3 4\n$EndElements\n${view("1 0", "2 3")}`,
  );
  expect(warnings.join()).toMatch(/the group "ungrouped" is added for 1 cell.*cannot hold every name/);
});

test("and so is 2.2", () => {
  expect(save(tetrahedron(), "a.msh", { mshVersion: "2.2" }).text()).toBe(
    `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n${WRITTEN_NAMES}$Nodes\n4\n1 0 0 0\n2 2 0 0\n3 0 2 0\n4 0 0 2\n$EndNodes\n` +
      `$Elements\n3\n1 2 2 1 1 1 3 2\n2 2 2 7 2 1 3 2\n3 4 2 2 1 1 2 3 4\n$EndElements\n${view("1 0", "2 0", "3 3")}`,
  );
});

test("physical tags are kept through Gmsh's and Medit's files", () => {
  const map = read("a.msh", version4());
  expect(save(map, "a.msh").text()).toContain('2 1 "top # side"\n2 5 "face_5"\n3 1 "steel"\n3 2 "all <of> it"');
  // Group 5 has the face of group 1 turned over, which makes it another element.
  expect(Object.keys(summarize(save(map, "a.mesh").back()).groups)).toEqual(["face_1", "face_5", "volume_1"]);
});

test.each([undefined, "LE"])("one odd cell in a long block is mended or named by itself: %s", (order) => {
  const { section, header } = speller("4.1", order);
  const count = 700;
  const tags = Array.from({ length: 2 * count + 2 }, (_, k) => k + 1);
  const strip = (odd) =>
    join(
      header,
      section(
        "Nodes",
        "",
        [["UInt64", 1, tags.length, 1, tags.length]],
        [
          ["Int32", 2, 1, 0],
          ["UInt64", tags.length],
        ],
        ...tags.map((tag) => [["UInt64", tag]]),
        ...tags.map((tag) => [["Float64", (tag - 1) >> 1, (tag - 1) & 1, 0]]),
      ),
      section(
        "Elements",
        "",
        [["UInt64", 1, count, 1, count]],
        [
          ["Int32", 2, 1, 3],
          ["UInt64", count],
        ],
        ...tags.slice(0, count).map((k) => [["UInt64", k, 2 * k - 1, 2 * k + 1, 2 * k + 2, k === 300 ? odd : 2 * k]]),
      ),
    );
  const measures = (odd) =>
    evaluate("(count(faces), count(edges), sum(area(f) for f in faces))", read("a.msh", strip(odd)));
  expect(measures(600)).toEqual([700, 2101, 700]);
  expect(measures(599)).toEqual([700, 2101, 699.5]);
  expect(() => measures(5000)).toThrow("there is no node 5000");
});

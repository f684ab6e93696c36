import { expect, test } from "vitest";
import { referenceMap } from "../../src/gmap/indexed/from-indexed.js";
import { summarize } from "../../src/api/index.js";
import { CellType } from "../../src/mesh/reference-cells.js";
import { box, evaluate, execute, expectValid, grid, read, run, save } from "../support/dipus.js";
import { TETRAHEDRA } from "../support/files.js";

const NODES = "*node, nset=All\n10, 0, 0, 0\n20, 1., 0, 0\n30, 0, 1, 0,\n4000000000, 0, 0, 1\n5, 0, 0, -1\n";
const groupsOf = (...file) => summarize(expectValid(read("deck/a.inp", ...file))).groups;

test("trailing commas, continued lines, sparse numbers and sets of sets", () => {
  const deck = `${NODES}*Element, type=c3d4h,\n elset=Steel\n1, 10, 20, 30, 4000000000,\n** between\n7, 10, 30,\n** within\n 20, 5,
    *EL SET, ELSET="Upper, left"\n1,\n*Elset, elset=Both\n"upper, LEFT", 7, 1\n*ELSET,ELSET=Odd,GENERATE\n1,999999999999,2
    *Nset, nset=Tip, elset="Upper, left"\n*Nset, nset=tip\n5\n*Material, name=m\n*Elastic\n1., 0.3`;
  const warnings = [];
  expect(groupsOf(deck, warnings)).toEqual({ All: 5, Steel: 2, "Upper, left": 1, Both: 2, Odd: 2, Tip: 5 });
  expect(warnings).toEqual([
    expect.stringContaining("did not read its materials, steps and other keywords, which --deck keeps"),
    expect.stringContaining("its nodes have numbers above 2,147,483,647, so they get new ones"),
  ]);
});

test("surfaces by side, by free sides and by nodes; sets of faces; elements of other kinds", () => {
  const deck = `${NODES}*ELEMENT, TYPE=C3D4, ELSET=E\n1, 10, 20, 30, 4000000000\n2, 10, 30, 20, 5
    *ELEMENT, TYPE=CPS3, ELSET=Lid\n3, 20, 30, 5\n*ELEMENT, TYPE=B31, ELSET=Bar\n4, 10, 5, 20\n*ELEMENT, TYPE=SPRING1, ELSET=Spring\n5, 10
    *ELSET, ELSET=_Side_S2, INTERNAL\n1\n*SURFACE, NAME=Side\n_Side_S2, S2\n*SURFACE, NAME=Skin\nE,\n*SURFACE, NAME=Ends, TYPE=NODE\n5, 1.`;
  const map = read("a.inp", deck);
  expect(summarize(map).groups).toEqual({ All: 5, E: 2, Lid: 1, Bar: 1, Side: 1, Skin: 6, Ends: 1 });
  expect(evaluate('mean(center(f) for f in faces where f in group("Side"))', map)).toEqual([1 / 3, 0, 1 / 3]);
});

test("each instance of a part is placed, and its sets are named after it", () => {
  const deck = `*Part, name=P\n${TETRAHEDRA["t.inp"]}*Elset, elset=Body\n1\n*End Part\n*Part, name=Unused\n${TETRAHEDRA["t.inp"]}*End Part
    *Assembly, name=A\n*Instance, name=P-1, part=P\n*End Instance
    *Instance, name=P-2, part=p\n5., 0., 0.\n0., 0., 0., 0., 0., 1., 90.\n*End Instance
    *Nset, nset=Far, instance=P-2\n2\n*Elset, elset=Both\nP-1.Body, p-2.1\n*End Assembly`;
  const map = read("a.inp", deck);
  expect(summarize(map).groups).toEqual({ "P-1": 1, "P-1.Body": 1, "P-2": 1, "P-2.Body": 1, Far: 1, Both: 2 });
  expect(evaluate('mean(v.position for v in vertices where v in group("Far"))', map)).toEqual(
    [0, 6, 0].map((x) => expect.closeTo(x, 12)),
  );
});

test("parts without instances stand once each, though their numbers repeat", () => {
  const part = (name) => `*Part, name=${name}\n${TETRAHEDRA["t.inp"]}*End Part\n`;
  expect(summarize(read("a.inp", part("A") + part("B")))).toMatchObject({ vertices: 8, groups: { A: 1, B: 1 } });
});

test("included files are found beside the one that names them, and may hold only data lines", () => {
  const others = {
    "deck/in/nodes.txt": "*INCLUDE, INPUT=more.txt",
    "deck/in/more.txt": NODES.replace(/.*\n/, ""),
    "deck/e.txt": "1, 10, 20, 30, 5",
  };
  expect(
    groupsOf("*NODE, NSET=N\n*INCLUDE, INPUT=in\\nodes.txt\n*ELEMENT, TYPE=C3D4, ELSET=E, INPUT=e.txt", [], others),
  ).toEqual({ N: 4, E: 1 });
});

test("a higher-order element under the linear type, as Gmsh writes its prisms, gives its corners", () => {
  const elements =
    "*ELEMENT, TYPE=C3D4\n1, 10, 20, 30, 5, 10, 10, 10,\n10, 10, 10\n2, 10, 20, 30, 4000000000, 10,\n10, 10";
  const warnings = [];
  expect(summarize(read("a.inp", NODES + elements, warnings)).cells).toEqual({ tetrahedron: 2 });
  expect(warnings).toContainEqual(expect.stringContaining("only the corners of 2"));
});

test("a set of nodes grows with the face that it covers", () => {
  const map = read("a.inp", `${TETRAHEDRA["t.inp"]}*NSET, NSET=Fixed\n1, 2, 3`);
  expect(summarize(run("refine", map)).groups).toEqual({ Fixed: 6 });
});

test("it is written with sets, surfaces and their nodes, under names that it can hold", () => {
  const map = referenceMap(CellType.prism);
  execute(map, 'group faces f where center(f).x == 0 as "in let"; group volumes as "1.st"; group volumes as "In Let"');
  const { text, warnings } = save(map, "a.inp");
  expect(text()).toBe(
    "*HEADING\nWritten by Dipus\n*NODE\n1, 0, 0, 0\n2, 2, 0, 0\n3, 0, 2, 0\n4, 0, 0, 2\n5, 2, 0, 2\n6, 0, 2, 2\n" +
      '*ELEMENT, TYPE=C3D6\n1, 1, 2, 3, 4, 5, 6\n*ELSET, ELSET=g1_st\n1\n*ELSET, ELSET="In Let_2"\n1\n' +
      '*SURFACE, NAME="in let", TYPE=ELEMENT\n1, S5\n*NSET, NSET="in let"\n1, 3, 4, 6\n' +
      '*NSET, NSET=g1_st\n1, 2, 3, 4, 5, 6\n*NSET, NSET="In Let_2"\n1, 2, 3, 4, 5, 6\n',
  );
  expect(warnings).toEqual([expect.stringContaining('"1.st" as "g1_st" and "In Let" as "In Let_2"')]);
});

test("a number has 20 characters at most, and a line of a set 16 items", () => {
  const map = box(3, 3, 3);
  execute(map, 'set v.position = -v.position / 3e20 for vertices v; group volumes as "a"');
  const items = save(map, "a.inp")
    .text()
    .split("\n")
    .map((line) => line.split(", "));
  expect([
    Math.max(...items.flat().map(({ length }) => length)),
    Math.max(...items.map(({ length }) => length)),
  ]).toEqual([20, 16]);
});

test("a flat surface has plane elements, and any other has shells", () => {
  const map = grid();
  execute(map, 'group edges e where center(e).x == 0 as "a"');
  expect(save(map, "a.inp").text()).toMatch(/TYPE=CPS4.*\n1, S\d\n/s);
  execute(map, "set v.position = v.position + (0, 0, 1) for vertices v");
  const labelFor = (solver) => /TYPE=S4.*\n1, ([SE]\d)\n/s.exec(save(map, "a.inp", { solver }).text())[1];
  const [calculix, abaqus] = ["calculix", "abaqus"].map(labelFor);
  expect([labelFor(), calculix]).toEqual([calculix, `S${Number(abaqus.replace("E", "")) + 2}`]);
  expect(save(map, "a.inp").warnings).toEqual([expect.stringContaining("--solver abaqus labels them for Abaqus")]);
});

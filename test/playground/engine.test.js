// What the playground's workers compute, without a browser.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { summarize } from "../../src/api/index.js";
import { inspect } from "../../src/gmap/measuring/inspection.js";
import { MEASURES } from "../../src/mesh/quality/verdict.js";
import { Adviser } from "../../src/playground/engine/adviser.ts";
import { Engine } from "../../src/playground/engine/engine.ts";
import { Folder } from "../../src/playground/engine/folder.ts";
import { withGraphEdits } from "../../src/playground/engine/graph-edits.ts";
import { MeshStore } from "../../src/playground/engine/recipes.ts";
import { ROOT } from "../support/command.js";

let ids = 0;
function recipeOf(body, stopAt, imports = ["box", "grid", "o-grid"]) {
  const text = `${imports.map((name) => `import "${name}"\n`).join("")}program p {\n${body}\n}`;
  const from = { id: 0, kind: "empty" };
  return { id: ++ids, kind: "run", from, rules: { name: "p.rules", text }, program: "p", settings: {}, stopAt };
}

describe("stepping", () => {
  const BODY = `cube
    repeat 2 { if true { split edges into 2 } }
    try { split edges into 3 } keep if false
    report edges = count(edges)`;

  test("goes on from the last step, through calls, loops and trials, to the result of a whole run", async () => {
    const folder = new Folder();
    folder.add("cube.rules", new TextEncoder().encode('import "box"\nprogram cube { box() }'));
    const reads = vi.spyOn(folder, "read");
    const store = new MeshStore(folder);
    const make = (stopAt) => store.make(recipeOf(BODY, stopAt, ["./cube.rules"]));
    const steps = [await make(0)];
    while (steps.at(-1).next) steps.push(await make(steps.length));
    // A run reads its imports when it starts.
    expect(reads).toHaveBeenCalledTimes(1);
    expect(steps.slice(-4).map(({ map, next }) => [summarize(map).edges, next?.split(":")[1]])).toEqual([
      [12, "4"],
      [24, "4"],
      [48, "5"],
      [48, undefined],
    ]);
    expect(steps.at(-1).report).toEqual((await make()).report);
    await make(steps.length - 2);
    expect(summarize((await make(steps.length - 3)).map).edges).toBe(24);
  });
});

describe("inspecting", () => {
  const engine = new Engine(new Folder());
  const draw = (recipe, filters, staging = {}) =>
    engine.draw(recipe, staging, { measure: "scaledJacobian", peel: 0, ...filters });
  const shown = async (...args) => parseInt((await draw(...args)).findings.shown);
  const bent = recipeOf(
    "box(5, 4, 3)\nset v.position = v.position + 0.45 * (sin(v.position.y * v.position.x), 0, cos(3 * v.position.x)) for vertices v",
  );

  test.each(MEASURES)("the histogram of %s agrees with info, and each bar with its filter", async (measure) => {
    const { quality } = inspect((await new MeshStore(new Folder()).make(bent)).map);
    const { histogram, ranked } = (await draw(bent, { measure, rank: 0 })).findings;
    for (const end of ["min", "mean", "max"]) expect(histogram[end]).toBeCloseTo(quality[measure][end], 6);
    expect(ranked.value).toBe(
      ["scaledJacobian", "jacobian", "shape"].includes(measure) ? histogram.min : histogram.max,
    );
    expect(histogram.bars.reduce((sum, { count }) => sum + count, 0)).toBe(60);
    for (const { from, below, count } of histogram.bars)
      expect(await shown(bent, { measure, from, below })).toBe(count);
  });

  test("equal cells make one bar, inverted ones have no bound, and an empty mesh has no bars", async () => {
    const barsOf = async (recipe, measure) => (await draw(recipe, { measure, rank: 0 })).findings.histogram.bars;
    expect(await barsOf(recipeOf("box(3, 3, 3)"), "skew")).toMatchObject([{ from: 0, count: 27 }]);
    const folded = recipeOf("box(2, 1, 1)\nset v.position = (2, 2, 2) for vertices v where length(v.position) == 0");
    expect((await barsOf(folded, "condition")).map(({ count, below }) => [count, below > 0])).toEqual([
      [1, true],
      [1, false],
    ]);
    expect(await barsOf({ id: 0, kind: "empty" }, "shape")).toEqual([]);
  });

  test("peeling takes layers off volumes and surfaces, but never the last, and combines with a cut", async () => {
    const [block, square] = [recipeOf("box(5, 6, 7)"), recipeOf("grid(5, 6)")];
    for (const [peel, volumes, faces] of [
      [0, 210, 30],
      [1, 60, 12],
      [2, 6, 2],
      [9, 6, 2],
    ])
      expect([await shown(block, { peel }), await shown(square, { peel })]).toEqual([volumes, faces]);
    expect(await shown(block, { peel: 1 }, { cut: { along: [1, 0, 0], share: 0.5 } })).toBe(40);
    expect(await shown(recipeOf("box()\nskin volumes"), { peel: 1 })).toBe(6);
  });

  test("an O-grid has its singular edges, and a sheet around its core", async () => {
    const grid = recipeOf("box()\noGrid");
    const { overlays, findings } = await draw(grid, { singular: true });
    expect(overlays.map(({ name, points }) => [name, points.length / 6])).toEqual([
      ["singular, valence 3: 4", 4],
      ["singular, on the boundary: 8", 8],
    ]);
    const sheets = [];
    for (let sheet = 0; sheet < findings.sheets; sheet++) sheets.push(await shown(grid, { sheet }));
    expect(sheets.sort()).toEqual([3, 3, 4, 5]);
  });
});

describe("an edit of a graph", () => {
  const ruleOf = (lines) =>
    `rule r(t: real = 1) {\n  match { hook a<0> -2- b<0> }\n  replace {\n${lines.map((line) => `    ${line}\n`).join("")}  }\n}`;
  const CHAIN = "a<0> -2- c<0> -1- b<0> // why";
  const VALUE = "c.position = t * a.position";
  const edited = (text, ...edits) =>
    withGraphEdits(
      { name: "", text },
      "r",
      edits.map((edit) => ({ side: "right", ...edit })),
    );

  test.each([
    [{ kind: "addNode", node: "d" }, [CHAIN, "d<0>", VALUE]],
    [{ kind: "addArc", arc: { from: "a", label: 3, to: "b" } }, ["a<0> -2- c<0> -1- b<0> -3- a // why", VALUE]],
    [{ kind: "addArc", arc: { from: "c", label: 3, to: "c" } }, [CHAIN, "c -3- c", VALUE]],
    [{ kind: "removeArc", arc: { from: "b", label: 1, to: "c" } }, ["a<0> -2- c<0>; b<0> // why", VALUE]],
    [{ kind: "removeNode", node: "c" }, ["a<0>; b<0> // why"]],
    [{ kind: "declare", node: "c", labels: " _, 10" }, ["a<0> -2- c<_,10> -1- b<0> // why", VALUE]],
    [{ kind: "place", node: "c", position: "" }, [CHAIN]],
    [{ kind: "place", node: "b", position: "(1,2,3)" }, [CHAIN, VALUE, "b.position = (1, 2, 3)"]],
  ])("%j changes its lines and nothing else", (edit, lines) => {
    const around = (rule) => `function   f() = 1\n${rule} // end\n`;
    expect(edited(around(ruleOf([CHAIN, VALUE])), edit)).toBe(around(ruleOf(lines)));
  });

  test("a new name reaches both sides and the expressions", () => {
    const text = ruleOf([CHAIN, VALUE]);
    expect(edited(text, { kind: "rename", node: "a", name: "ö" })).toBe(text.replace(/\ba\b/g, "ö"));
  });

  test.each([
    [{ kind: "rename", node: "a", name: "t" }, "named t already"],
    [{ kind: "rename", node: "a", name: "a -0- b" }, "is no name"],
    [{ kind: "declare", node: "a", labels: "4" }, "is no list of labels"],
    [{ kind: "place", node: "c", position: "1 +" }, "is not an expression"],
    [{ kind: "removeNode", node: "z" }, "no longer there"],
  ])("%j is refused", (edit, message) => {
    expect(() => edited(ruleOf([CHAIN, VALUE]), edit)).toThrow(message);
  });

  test("each arc of the library's basic edits can be removed and added again, leaving the same graphs", () => {
    const rules = readFileSync(join(ROOT, "rules/edits.rules"), "utf8").match(/^rule [^]*?^\}/gm);
    const graphsOf = (text) =>
      new Adviser(new Folder()).figures({ name: "", text }, 1)[0].sides.map(({ nodes, arcs }) => ({
        nodes: nodes.map(({ name, labels, isHook }) => `${name} ${labels} ${isHook}`).sort(),
        arcs: arcs.map(({ from, label, to }) => [label, ...[nodes[from].name, nodes[to].name].sort()].join()).sort(),
      }));
    expect(rules.length).toBeGreaterThan(20);
    for (const text of rules.map((rule) => rule.replace(/^rule \w+/, "rule r"))) {
      const graphs = graphsOf(text);
      const edits = graphs.flatMap(({ arcs }, k) =>
        arcs
          .map((key) => key.split(","))
          .map(([label, from, to]) => ({ side: k ? "right" : "left", arc: { from, label: +label, to } })),
      );
      const bare = edited(text, ...edits.map((edit) => ({ kind: "removeArc", ...edit })));
      expect(graphsOf(bare)).toEqual(graphs.map(({ nodes }) => ({ nodes, arcs: [] })));
      expect(graphsOf(edited(bare, ...edits.map((edit) => ({ kind: "addArc", ...edit }))))).toEqual(graphs);
    }
  });
});

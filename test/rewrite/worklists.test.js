// Worklists, and rewrites that are tried and undone.
import fc from "fast-check";
import { expect, test } from "vitest";
import { isomorphic, summarize } from "../../src/api/index.js";
import { IntList } from "../../src/base/lists.js";
import { isScattered, renumberByCell } from "../../src/gmap/locality.js";
import { CACHED_DARTS } from "../../src/gmap/prefetching.js";
import { Ladder, Line } from "../../src/rewrite/local/queues.js";
import { withVarious } from "../support/carried.js";
import { contents, counts, errorsIn, evaluate, execute, expectValid, grid, run, thrown } from "../support/dipus.js";
import { anyMaps, dice, masses, surfaces, withMasses } from "../support/maps.js";
import { runs } from "../support/seed.js";
import { inSix, tetrahedralBox } from "../support/shapes.js";

test.each([
  ["ladder", () => new Ladder(), true],
  ["line", () => new Line(), false],
])("a %s gives its keys in order, each once", (_, make, hasCosts) => {
  const actions = fc.array(fc.option(fc.tuple(fc.nat(150), fc.nat(9)), { freq: 4 }), { maxLength: 600, size: "max" });
  const property = fc.property(actions, (list) => {
    const queue = make();
    let waiting = [];
    for (const action of [...list, ...Array(151).fill(null)]) {
      if (action === null) {
        const announced = new IntList();
        queue.announce?.(announced);
        expect([...announced.view()]).toEqual(
          waiting
            .sort((a, b) => a.cost - b.cost)
            .slice(0, announced.length)
            .map(({ key }) => key),
        );
        expect(queue.take()).toBe(waiting.sort((a, b) => a.cost - b.cost).shift()?.key ?? -1);
        continue;
      }
      const [key, cost] = [action[0], hasCosts ? action[1] : 0];
      expect(queue.has(key)).toBe(waiting.some((own) => own.key === key));
      if (hasCosts && cost === 9) {
        queue.drop(key);
        waiting = waiting.filter((own) => own.key !== key);
        continue;
      }
      queue.offer(key, Float64Array.of(cost));
      if (!waiting.some((own) => own.key === key && own.cost === cost))
        waiting = [...waiting.filter((own) => own.key !== key), { key, cost }];
    }
  });
  fc.assert(property, runs(1 / 2));
});

const STAMP = `attribute turn: int on vertex = -1
  rule stamp { match { hook v<1,2> } replace { v<1,2>; v.turn = changed } }`;

test("the cheapest cell goes first, and until sees the next one and the count so far", () => {
  const turns = (ending) => {
    const map = grid(4, 1);
    const { report } = execute(
      map,
      `repeat apply stamp at vertices v where v.turn < 0 and v.position.y == 0 ${ending}\nreport n = changed`,
      STAMP,
    );
    return [
      report.n,
      ...[0, 1, 2, 3, 4].map((x) => evaluate(`max(v.turn for v in vertices where v.position.x == ${x})`, map, STAMP)),
    ];
  };
  expect(turns("prefer least abs(v.position.x - 2.2)")).toEqual([5, 4, 2, 0, 1, 3]);
  expect(turns("prefer most v.position.x until changed == 2")).toEqual([2, -1, -1, -1, 1, 0]);
  expect(turns("\n prefer least v.position.x\n until v.position.x > 2.5")).toEqual([3, 0, 1, 2, -1, -1]);
  expect(turns("until true")).toEqual([0, -1, -1, -1, -1, -1]);
});

test("what a rewrite touches is looked at again, so a worklist finds shortest paths", () => {
  const declarations = `attribute way: real on vertex = 1e9
    function nearest(v: vertex): real = min(u.way + distance(u.position, v.position) for u in neighbours(v))
    rule reach { match { hook v<1,2> } replace { v<1,2>; v.way = nearest(v) } }`;
  const statements = `set v.way = 0 for vertices v where v.position == (2, 1)
    repeat apply reach at vertices v where nearest(v) < v.way prefer least nearest(v)
    report rewrites = changed
    report worst = max(abs(v.way - abs(v.position.x - 2) - abs(v.position.y - 1)) for v in vertices)`;
  // Cheapest first, each vertex is reached once.
  expect(execute(grid(6, 5), statements, declarations).report).toEqual({ rewrites: 41, worst: 0 });
});

const DELAUNAY = `import "flip"
  function across(d: dart): real = angle(d.position - d@1@0.position, d@0.position - d@1@0.position)
  function excess(e: edge): real = if boundary(e) then 0 else sum(across(d) for d in darts(e)) / 2 - pi
  rule turn { match { hook old<0,2> -1- side<_,_> -0- apex<1,_> } replace { new<2,0> -1- apex<_,_> -0- side<_,1> } }`;

test.each([
  "repeat apply turn at edges e where excess(e) > 1e-6",
  "repeat apply turn at edges e where excess(e) > 1e-6 prefer most excess(e)",
  "repeat apply turn at darts d where excess(d) > 1e-6",
  "repeat replace faces with edgeFlips",
  "repeat replace faces f with edgeFlips prefer most area(f)",
])("one statement ends at the Delaunay triangulation: %s", (statement) => {
  let flips = 0;
  const property = fc.property(surfaces({ kinds: ["disc"], triangles: [1] }), fc.boolean(), (recipe, isClassified) => {
    const map = recipe.build();
    execute(
      map,
      `set v.position = v.position + (4.3 * v.position.y, 0) for vertices v\n${isClassified ? "classify by angle 30" : ""}`,
    );
    const before = [counts(map), summarize(map).area];
    const { report } = execute(
      map,
      `${statement}\nreport n = changed\nreport worst = max(excess(e) for e in edges)`,
      DELAUNAY,
    );
    expect([counts(map), summarize(map).area]).toEqual([before[0], expect.closeTo(before[1], 9)]);
    expect(report.worst).toBeLessThan(1e-4);
    flips += report.n;
  });
  fc.assert(property, runs(5 / 8));
  expect(flips).toBeGreaterThan(100);
});

test("new darts take the numbers of deleted ones, so flips leave the map its size", () => {
  const map = run("triangulate", grid(6, 6));
  const { size, removed } = map;
  execute(map, "set v.position = v.position + (4.3 * v.position.y, 0) for vertices v");
  const flipping = "repeat apply turn at edges e where excess(e) > 1e-6 until changed == 5\nreport n = changed";
  expect([execute(map, flipping, DELAUNAY).report.n, map.size, map.removed]).toEqual([5, size, removed]);
});

test("on a map that is too large for the cache, the cheapest still goes first", () => {
  const map = grid(70, 70);
  expect(map.size).toBeGreaterThan(CACHED_DARTS);
  const statements = `repeat apply stamp at vertices v where v.turn < 0 prefer most 71 * v.position.y + v.position.x
    report wrong = count(v.turn != 71 * 71 - 1 - round(71 * v.position.y + v.position.x) for v in vertices)`;
  expect(execute(map, statements, STAMP).report.wrong).toBe(0);
});

test("a worklist that does not end is stopped, and changes nothing", () => {
  const map = run("triangulate", grid(1, 1));
  const before = contents(map);
  const { message } = thrown(() => execute(map, "repeat apply turn at edges e where not boundary(e)", DELAUNAY));
  expect(message).toMatch(/this worklist does not end within 1,000,\d+ rewrites/);
  expect(contents(map)).toEqual(before);
});

test("removed darts are cleared away during a long worklist", () => {
  const map = run("triangulate", grid(1, 1));
  let most = 0;
  const addDarts = map.addDarts.bind(map);
  map.addDarts = (count) => ((most = Math.max(most, map.size)), addDarts(count));
  execute(
    map,
    "repeat apply turn at edges e where not boundary(e) prefer least changed until changed == 100000",
    DELAUNAY,
  );
  expect([most < 200_000, counts(expectValid(map))]).toEqual([true, [5, 8, 4, 0]]);
});

const tetrahedra = (stream) => (stream.restart(), tetrahedralBox(2, inSix, () => 0.2 * stream.roll()));
const TWO_THREE = (keep) => `attribute tag: int on vertex
  volume patterns flips { pattern twoThree {
    corner a(0,0,0) b(3,0,0) c(0,3,0) p(1,1,2) q(1,1,-2)
    match   { tetrahedron a b c p; tetrahedron a c b q }
    replace { tetrahedron b a q p; tetrahedron c b q p; tetrahedron a c q p }
    set tag = 1 on p q
    ${keep} } }`;

test("a pattern's keep if reads its points before and after, and an undone pattern leaves no trace", () => {
  const property = fc.property(dice, (stream) => {
    const results = [
      "",
      "keep if count(neighbours(p)) == before(count(neighbours(p))) + 1 and count(volumes) == before(count(volumes)) + 1",
      "keep if q.tag == 0",
    ].map((keep) => {
      const map = withMasses(tetrahedra(stream));
      const { n } = execute(map, "replace volumes with flips\nreport n = changed", TWO_THREE(keep)).report;
      return { n, map };
    });
    const [plain, kept, undone] = results;
    const fresh = withMasses(tetrahedra(stream));
    execute(fresh, "set v.tag = 0 for vertices v", TWO_THREE(""));
    expect([plain.n > 0, kept.n, undone.n]).toEqual([true, plain.n, 0]);
    expect([counts(kept.map), masses(kept.map)]).toEqual([counts(plain.map), masses(plain.map)]);
    expect(contents(undone.map)).toEqual(contents(fresh));
  });
  fc.assert(property, runs(1 / 8));
});

test("patterns from a worklist keep random maps valid, with their groups and data", () => {
  let changed = 0;
  const statements = [
    "replace faces with edgeFlips(180)",
    "replace volumes with volumeFlips",
    "replace faces with quads(-1, 180)",
  ];
  const property = fc.property(
    anyMaps,
    dice,
    fc.constantFrom(...statements),
    fc.boolean(),
    (recipe, { roll }, statement, hasGroups) => {
      const map = hasGroups ? withVarious(recipe.build(), roll) : withMasses(recipe.build());
      const text = `${hasGroups ? "classify by angle 180" : ""}\nrepeat ${statement} until changed == 20\nreport n = changed`;
      changed += execute(map, text, 'import "flip"\nimport "recombine"').report.n;
    },
  );
  fc.assert(property);
  expect(changed).toBeGreaterThan(10);
});

test("keep if sees vertices on their entities, and undoes a merge of two entities", () => {
  const declarations = `rule lift { match { hook v<1,2> } replace { v<1,2>; v.position = v.position + (0.25, 0, 1) } keep if v.position.z == 0 }
    rule contract { match { hook a<0,2> -1- b<_,_> } replace { b<1,_>; b.position = center(a<0>) } keep if true }`;
  const map = grid(2, 2);
  const statements = `classify by angle 30\napply lift at vertices v where not boundary(v)\nreport lifted = changed`;
  expect(execute(map, statements, declarations).report.lifted).toBe(1);
  expect(evaluate("sum(v.position for v in vertices where not boundary(v))", map)).toEqual([1.25, 1, 0]);
  const square = grid(1, 1);
  expect(
    execute(square, "classify by angle 30\napply contract at edges\nreport n = changed", declarations).report.n,
  ).toBe(0);
  expect(isomorphic(square, grid(1, 1))).toBe(true);
});

test("a node that may be absent lets one rule work at the boundary and inside", () => {
  const statements = (at) => `apply collapse(center(e), 9) at edges e where center(e) == ${at}\nreport n = changed`;
  // The fan of a square: a spoke has both its triangles' far sides on the boundary, and a side has one triangle.
  for (const [at, expected] of [
    ["(0.25, 0.25)", [4, 5, 2, 0]],
    ["(0.5, 0)", [4, 6, 3, 0]],
  ]) {
    const map = run("triangulate", grid(1, 1));
    execute(map, 'group edges e where boundary(e) as "rim"');
    expect(execute(map, statements(at), 'import "remesh"').report.n).toBe(1);
    expect(counts(map)).toEqual(expected);
    expect(evaluate('all(boundary(e) == (groups(e) == "rim") for e in edges)', map)).toBe(true);
  }
});

test("renumbering brings neighbours together, and leaves the map what it was", () => {
  const property = fc.property(anyMaps, (recipe) => {
    const [map, other] = [recipe.build(), recipe.build()].map(withMasses);
    renumberByCell(map);
    expect([isomorphic(expectValid(map), other), masses(map)]).toEqual([true, masses(other)]);
  });
  fc.assert(property);
  const large = run("triangulate", grid(210, 210));
  expect(isScattered(large)).toBe(true);
  renumberByCell(large);
  expect(isScattered(large)).toBe(false);
});

test.each([
  ["program p { repeat apply r at edges times 2 }", "worklistForm"],
  ['import "refine"\nprogram p { repeat replace faces with quarters }', "worklistForm"],
  [
    "rule s { match { hook a<0,2> -1- b<_,_> } replace { b<1,_>; b.position = center(a<0>) } keep if a.position.x > 0 }",
    "readsDeletedNode",
  ],
  ["rule s { match { hook a } replace { a } keep if before(before(1)) > 0 }", "misplacedBefore"],
  ["rule s { match { hook a } where before(true) replace { a } }", "misplacedBefore"],
  ["rule s { match { hook a } replace { a } keep if before(a) == a }", "wrongType"],
  ["rule s { match { hook a<0> -2- b<0> } replace { a<0> -2- maybe b<0> } }", "misplacedMaybe"],
  ["rule s { match { hook a<3> -1- maybe b<3> } replace { a<3> -1- b<3> } }", "absentNode"],
  ["rule s { match { hook a<0> -2- maybe b<0> -1- c<_> } replace { a<0> -2- b<0> -1- c<_> } }", "absentNode"],
  ["face patterns f { pattern p { corner a(0,0) b(1,0) c(0,1); face a b c; keep if true } }", "keepForOneCell"],
])("check refuses %s", (text, tag) => {
  expect(errorsIn(`rule r { match { hook a } replace { a } }\n${text}`).map(([found]) => found)).toEqual([tag]);
});

test("the new words are still free as names", () => {
  const declarations = `attribute x: int on face\nprogram until { }\nprogram add(n: int) { }\nprogram note(n: int) { }\nprogram try { }
    rule r { match { hook maybe } replace { maybe } }`;
  const statements = `set until.x = 1 for faces until\nuntil\nadd (1)\nnote(2)\ntry\nlet apply = 1\nrepeat apply { }
    apply r at faces prefer where prefer.x == 1\ngroup faces until as "a"\nreport n = changed`;
  expect(execute(grid(2, 1), statements, declarations).report.n).toBe(2);
});

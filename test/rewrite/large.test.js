// The ways that are taken on large or plain meshes must give what the general ones do.
import fc from "fast-check";
import { afterEach, expect, test } from "vitest";
import { IntList } from "../../src/base/lists.js";
import { packed, unpacked } from "../../src/cli/machine/kernels.js";
import { walkedCells } from "../../src/gmap/cells.js";
import { EDGE, FACE, VERTEX } from "../../src/gmap/gmap.js";
import { ONE_THREAD, useMachine } from "../../src/gmap/machine.js";
import { Measurer } from "../../src/gmap/measuring/measurer.js";
import { listRing, orbitOf } from "../../src/gmap/orbits.js";
import { specialised } from "../../src/gmap/specialising.js";
import { toIndexed } from "../../src/gmap/indexed/to-indexed.js";
import { cells, isomorphic, Rules, summarize } from "../../src/api/index.js";
import { prepareRun } from "../../src/language/run/run.js";
import { CellType } from "../../src/mesh/reference-cells.js";
import { OrbitGroups } from "../../src/rewrite/schemes/orbit-groups.js";
import { box, execute, expectValid, library, run, sortedPoints } from "../support/dipus.js";
import { anyMaps, mapOf, surfaces, wildMaps } from "../support/maps.js";
import { share } from "../support/seed.js";

afterEach(() => useMachine(ONE_THREAD));

/** Hexahedra, and after the first hundred of them now and then a tetrahedron that stands alone. */
function mixed() {
  const { points: at, nodes } = toIndexed(box(12, 12, 12));
  const [all, list] = [Array.from({ length: at.length / 3 }, (_, k) => [...at.subarray(3 * k, 3 * k + 3)]), []];
  for (let cell = 0; cell < nodes.length / 8; cell++) {
    list.push([CellType.hexahedron, [...nodes.subarray(8 * cell, 8 * cell + 8)]]);
    const corners = [
      [0, 0, 0],
      [1, 0, 0],
      [0, 1, 0],
      [0, 0, 1],
    ];
    if (cell > 100 && cell % 50 === 0)
      list.push([CellType.tetrahedron, corners.map(([x, y, z]) => all.push([x + cell, y - 5, z]) - 1)]);
  }
  return mapOf(3, all, list);
}

test("batches give the same map in any order, and the mesh that matching cell by cell gives", () => {
  const [forwards, backwards, singly] = [mixed(), mixed(), mixed()];
  const refine = (map) => library("refine").run(map, { parameters: { levels: 2 } });
  refine(forwards);
  const jobs = [];
  const shareBackwards = (kernel, job, batches) => {
    const work = kernel(job);
    jobs.push(kernel.name);
    for (let batch = batches - 1; batch >= 0; batch--) work(batch);
  };
  useMachine({ ...ONE_THREAD, share: shareBackwards });
  refine(backwards);
  expect(new Set(jobs)).toEqual(
    new Set(["clearKernel", "ringKernel", "cutKernel", "chainKernel", "scanKernel", "imprintKernel"]),
  );
  const bytesOf = ({ links, flags, size, vertices, position }) =>
    Buffer.concat(
      [links.slice(0, 4 * size), flags.slice(0, size), vertices.slotOf.slice(0, size), position.values].map(
        ({ buffer }) => Buffer.from(buffer),
      ),
    );
  expect(bytesOf(backwards).equals(bytesOf(forwards))).toBe(true);
  useMachine(ONE_THREAD);
  const each =
    "split edges e where true into 2\nreplace faces f where true with quarters\nreplace volumes c where true with eighths";
  Rules.load(`import "refine"\nprogram p { repeat 2 {\n${each}\n} }`).run(singly);
  expect(summarize(expectValid(forwards))).toMatchObject({
    cells: { hexahedron: 64 * 1728, tetrahedron: 64 * 32 },
    inverted: 0,
    volume: expect.closeTo(1728 + 32 / 6, 6),
  });
  expect(sortedPoints(forwards).join(" ") === sortedPoints(singly).join(" ")).toBe(true);
});

test("splitting every edge at once gives what splitting them one by one does", () => {
  const property = fc.property(anyMaps, fc.integer({ min: 2, max: 4 }), (recipe, parts) => {
    const [together, singly] = [recipe.build(), recipe.build()];
    execute(together, `split edges into ${parts}`);
    execute(singly, `split edges e where true into ${parts}`);
    expect([isomorphic(together, singly), sortedPoints(together)]).toEqual([true, sortedPoints(singly)]);
  });
  fc.assert(property, share(0.5));
});

test("rewriting all components at once gives what rewriting them in turn does", () => {
  const inTurn = Rules.load('import "catmull-clark"\nprogram p { apply subdivide at components c where true }');
  const property = fc.property(surfaces(), (recipe) => {
    const [together, singly] = [run("catmull-clark", recipe.build()), recipe.build()];
    inTurn.run(singly);
    expect([isomorphic(together, singly), sortedPoints(together)]).toEqual([true, sortedPoints(singly)]);
  });
  fc.assert(property, share(0.5));
});

test("a rule that reads the whole mesh still sees each component after the one before it", () => {
  const map = box(3, 1, 1);
  const rule =
    "rule lift { match { hook a<0,1,2,3> }\nreplace { a<0,1,2,3>; a.position = a.position + (0, 0, max(v.position.z for v in vertices)) } }";
  execute(
    map,
    "remove volumes c where center(c).x == 1.5\nrefine\napply lift at components",
    `import "refine"\n${rule}`,
  );
  expect(summarize(map).bounds[1][2]).toBe(3);
});

test("going round a cell finds what walking it does", () => {
  const property = fc.property(anyMaps, (recipe) => {
    const map = recipe.build();
    const measurer = new Measurer(map);
    const lowest = (darts, kind) =>
      Array.from(darts, (dart) => Math.min(...orbitOf(map, dart, kind))).sort((a, b) => a - b);
    for (const dart of cells(map, "dart").subarray(0, 40)) {
      expect(listRing(map, dart, 2, 3, new IntList()).view()).toEqual(orbitOf(map, dart, EDGE & VERTEX));
      for (const [orbit, kind] of [
        [VERTEX, EDGE],
        [VERTEX, FACE],
        [EDGE, FACE],
      ]) {
        const [found, darts] = [new IntList(), orbitOf(map, dart, orbit)];
        measurer.incident(dart, orbit, kind, found);
        expect(lowest(found.view(), kind)).toEqual([...new Set(lowest(darts, kind))]);
        expect(measurer.onBoundary(dart, orbit)).toBe(darts.some((own) => map.alpha(map.dimension, own) === own));
      }
      for (const orbit of [EDGE, FACE]) {
        const own = measurer.points(dart, orbit);
        const centre = [0, 1, 2].map((c) =>
          expect.closeTo(own.reduce((sum, point) => sum + point[c], 0) / own.length, 9),
        );
        expect(measurer.centreOf(dart, orbit)).toEqual(centre);
      }
    }
  });
  fc.assert(property);
});

test("numbering rings in one pass finds the orbits that walking does", () => {
  const labels = fc.shuffledSubarray([0, 1, 2, 3], { minLength: 2, maxLength: 2 });
  const property = fc.property(fc.oneof(anyMaps, wildMaps), labels, (recipe, [i, j]) => {
    const map = recipe.build();
    fc.pre(map.removed === 0);
    const [groups, orbit] = [new OrbitGroups([i, j]), (1 << i) | (1 << j)];
    const out = new Int32Array(1 + 2 * map.size);
    groups.number(map.links, map.size, { out, start: 1, stride: 2, first: 5 });
    const [lowest, expected] = [walkedCells(map, orbit), new Int32Array(out.length)];
    lowest.forEach((first, k) => orbitOf(map, first, orbit).forEach((dart) => (expected[1 + 2 * dart] = 5 + k)));
    expect([[...groups.firsts.view()], out]).toEqual([[...lowest], expected]);
  });
  fc.assert(property);
});

test("slots that were given back hold the initial value when they are added again", () => {
  const { vertices, position } = box(1, 1, 1);
  vertices.reserve(1000);
  const first = vertices.addSlots(200);
  position.values.fill(7, 3 * first, 3 * vertices.slots);
  vertices.slots = first;
  vertices.addSlots(300);
  expect(new Set(position.values.subarray(3 * first, 3 * vertices.slots))).toEqual(new Set([0]));
});

test("a program's room is foreseen only where the mesh's size tells it", () => {
  const foresight = (text, parameters) => prepareRun(Rules.load(text).unit, { parameters }).foresee?.(3, 100);
  expect(foresight("program p(n: int) { assert n > 0; reserve count(darts) * dimension * n darts }", { n: 2 })).toBe(
    600,
  );
  expect(foresight("program p { reserve count(faces) darts }")).toBeUndefined();
  expect(foresight("program p(n: int = count(edges)) { reserve n darts }")).toBeUndefined();
  expect(foresight("program p { split edges into 2; reserve count(darts) darts }")).toBeUndefined();
});

test("an array of more than 4 GB reaches another thread whole", () => {
  const job = { arrays: [new Int32Array(new SharedArrayBuffer(2 ** 32 + 8)), Uint8Array.of(7)], size: 1 };
  const { arrays, size } = unpacked(structuredClone(packed(job)));
  expect([arrays[0].length, arrays[1][0], size]).toEqual([2 ** 30 + 2, 7, 1]);
});

test("a long array that is sent twice arrives as one object, and part of one arrives as that part", () => {
  const whole = new Uint8Array(new SharedArrayBuffer(2 ** 21));
  whole[5] = 9;
  const send = () => unpacked(structuredClone(packed({ whole, part: whole.subarray(5) })));
  const [first, second] = [send(), send()];
  expect(second.whole === first.whole).toBe(true);
  expect([first.whole[5], first.part[0], first.part.length]).toEqual([9, 9, 2 ** 21 - 5]);
});

test("specialised loops are kept for the same arrays and equal tables, and for no others", () => {
  const filling =
    ([array], { values }) =>
    () =>
      array.set(values);
  const [one, other] = [new Int32Array(2 ** 20), new Int32Array(2 ** 20)];
  const of = (array, ...values) => specialised(filling, [array], { values: Int32Array.from(values) });
  expect(of(one, 1, 2)).toBe(of(one, 1, 2));
  of(one, 1, 3)();
  of(other, 1, 2)();
  expect([one[1], other[1]]).toEqual([3, 2]);
});

test("loops that a bundler has tied to a helper still run", () => {
  const named = (loop) => loop;
  const array = new Int32Array(2 ** 20);
  specialised(([own]) => named(() => own.fill(4)), [array], {})();
  expect(array[9]).toBe(4);
});

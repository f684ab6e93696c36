// A script that prints the bytes that a turn of a worklist allocates once it is optimised, or a projection on a model.
import { readFileSync } from "node:fs";
import { bytesOf, bytesPerTurn } from "../../bench/allocation.js";
import { readBrep } from "../../dist/api/brep.js";
import { emptyMap, Rules } from "../../dist/api/index.js";

/** So many turns let V8 optimise a loop, and as many are then measured. */
const TURNS = 15_000;

const SLIDE = `
  temporary attribute moves: int on vertex merge first
  rule slide(p: vec) {
    match { hook v<1,2,3> }
    replace { v<1,2,3>; v.position = p; v.moves = v.moves + 1 }
    keep if length(v) < 2 * before(length(v))
  }`;

const WORKLISTS = {
  faces: `import "grid" ${SLIDE}
    program p(most: int) {
      grid(12, 12)
      group faces f where center(f).x > 0.5 as "right"
      repeat apply slide(sum(area(f) * center(f) for f in faces(v)) / area(v)) at vertices v
        where not boundary(v) and (v in group("right") or groups(v) == "")
        prefer least v.moves + min(shape(f) + scaledJacobian(f) + skew(f) for f in faces(v)) / 7
        until changed >= most
      assert changed == most
    }`,
  volumes: `import "box"\nimport "to-tets" ${SLIDE}
    program p(most: int) {
      box(3, 3, 3)
      toTets()
      repeat apply slide(mean(u.position for u in neighbours(v))) at vertices v where not boundary(v)
        prefer least v.moves + min(shape(c) * volume(c) for c in volumes(v)) / 7
        until changed >= most
      assert changed == most
    }`,
  clusters: `import "grid"\nimport "to-tets"
    face patterns turn {
      pattern twoTwo {
        corner a(0,0) b(2,0) c(2,2) d(0,2)
        match   { face a b c; face a c d }
        replace { face a b d; face b c d }
        where newQuality > 0.2 * oldQuality and newQuality > 0.1 and newLength > 0
        keep if area(b) > 0.1 * before(area(b))
        prefer most newQuality
      }
    }
    program p(most: int) {
      grid(12, 12)
      toTets()
      classify by angle 30
      repeat replace faces f where entity(f) != "" with turn until changed >= most
      assert changed == most
    }`,
};

async function bytesPerProjection() {
  const { faces, edges, vertices } = await readBrep(
    readFileSync(new URL("../../examples/lug.step", import.meta.url)),
    "lug.step",
  );
  const entities = [...faces, ...edges, ...vertices];
  const points = edges.map(({ box: [low] }) => low.map((x) => x + 0.3));
  const projected = [NaN, NaN, NaN];
  const work = () => {
    for (let k = 0; k < TURNS; k++) entities[k % entities.length].project(points[k % points.length], projected);
  };
  work();
  work();
  return bytesOf(work) / TURNS;
}

function bytesInWorklist(source) {
  const options = { program: "p", parameters: { most: 2 * TURNS } };
  return bytesPerTurn(() => Rules.load(source).run(emptyMap(), options), TURNS);
}

const [name] = process.argv.slice(2);
console.log(name === "projections" ? await bytesPerProjection() : bytesInWorklist(WORKLISTS[name]));

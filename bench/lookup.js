// Whether looking a cell up costs more in a large pattern set than in a small one.
import { cells, emptyMap, Rules } from "../dist/api/index.js";
import { orbitOf } from "../dist/gmap/orbits.js";
import { PatternSet } from "../dist/rewrite/patterns/pattern-set.js";
import { matchCells } from "../dist/rewrite/patterns/replace.js";

const ROUGH_BOX = `import "box"
  import "refine"
  import "conformal"
  function noise(p: vec) = sin(dot(p, (91.7, 57.3 * p.y, 33.1 * p.x)))
  program rough {
    box(40, 40, 40)
    split edges e where noise(center(e)) > -0.6 into 2
    replace faces f where count(edges(f)) == 8 and noise(center(f)) > 0 with quarters
    replace faces with transitionFaces
  }`;

function seconds(work) {
  const start = performance.now();
  work();
  return (performance.now() - start) / 1000;
}

/** What a lookup would cost without signatures: each pattern in turn, from each dart. */
function tryEach(map, set, volumes) {
  const speller = set.speller(map);
  const words = set.patterns.map(({ boundary }) => set.speller(boundary).wordOf(0));
  return seconds(() => {
    for (const volume of volumes) {
      const darts = orbitOf(map, volume, speller.orbit);
      if (!words.some((word) => darts.some((dart) => speller.has(dart, word))))
        throw new Error("a cell has no pattern");
    }
  });
}

/** Microseconds a cell, with so many of the library's transitions: on first use, once shapes are known, and without signatures. */
export function lookupTimes(counts, rounds) {
  const map = emptyMap();
  Rules.load(ROUGH_BOX).run(map);
  const volumes = cells(map, "volume");
  const all = Rules.library("conformal").unit.patternSets.find(({ name }) => name === "transitions").set;
  const time = (set) => (1e6 * seconds(() => matchCells(map, set, volumes, (_, [first]) => first))) / volumes.length;
  time(all);
  const sets = counts.map((count) => new PatternSet(all.options, all.patterns.slice(-count)));
  const first = sets.map(time);
  const later = Array.from({ length: rounds }, () => sets.map(time));
  const sample = volumes.filter((_, k) => k % 64 === 0);
  return {
    sets: counts.map((count, k) => ({ count, first: first[k], later: later.map((round) => round[k]) })),
    withoutSignatures: (1e6 * tryEach(map, all, sample)) / sample.length,
  };
}

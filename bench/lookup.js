// Whether looking a cell up costs more in a large pattern set than in a small one.
import { emptyMap, Rules } from "../dist/index.js";

const CUTTING = `attribute cut: bool on edge
  volume patterns all {}
  verify classes { given hexahedron; choose cut on edges; split edges e where e.cut into 2; expect volumes match all }`;
const ROUGH_BOX = `import "box"
  program rough {
    box(40, 40, 40)
    split edges e where sin(dot(center(e), (91.7, 57.3 * center(e).y, 33.1 * center(e).x))) > 0 into 2
  }`;

/** The patterns leave their cells whole, so the time is that of finding them. */
export function lookupSeconds(rounds) {
  const patterns = Rules.load(CUTTING)
    .verify()
    .proofs[0].missingPatterns.map(({ text }) => text);
  const map = emptyMap();
  Rules.load(ROUGH_BOX).run(map);
  return [1, patterns.length].map((count) => {
    const rules = Rules.load(
      `volume patterns some {\n${patterns.slice(0, count).join("\n")}\n}\nprogram p { replace volumes with some }`,
    );
    const time = () => {
      const [copy, start] = [map.clone(), performance.now()];
      rules.run(copy);
      return (performance.now() - start) / 1000;
    };
    return { count, first: time(), later: Array.from({ length: rounds }, time) };
  });
}

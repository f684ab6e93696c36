// The short walks about a cell as code, for the loops of expressions. The kinds of the two cells are known when a loop is compiled,
// so its walk is written out in place. It meets the cells that `Measurer.incident` does, in the same order, and leaves any
// cell that is not plain to that. The walks among volumes are longer, so each is a function: see `compiledWalk`.
import { DART, EDGE, FACE, POLYGON, VERTEX } from "../../gmap/gmap.js";
import type { Orbit } from "../../gmap/orbits.js";

/** The most darts that a walk lists without asking for room. A cell with more about it is not plain. */
const MOST_DARTS = 64;

export function stepCode(dart: string, label: number | string): string {
  return `links[(${dart} << 2) + ${label} | 0]`;
}

export function alphaOf(dart: string, label: number): string {
  return `(${dart} + ${stepCode(dart, label)} | 0)`;
}

/** Names the darts of the face of dart `at`, and gives up unless it is a triangle or a quad whose vertices are distinct. */
const PLAIN_FACE = `
  const next = ${alphaOf("at", 0)}, turned = ${alphaOf("at", 1)}, last = ${alphaOf("turned", 0)};
  const onwards = ${alphaOf("next", 1)}, far = ${alphaOf("onwards", 0)}, beyond = ${alphaOf("far", 1)};
  const a = slots[at], b = slots[next], c = slots[last], isQuad = beyond !== last;
  if (a === b || a === c || b === c || far === last) break walk;
  if (isQuad && (${alphaOf("beyond", 0)} !== ${alphaOf("last", 1)} || slots[far] === a || slots[far] === b || slots[far] === c)) break walk;`;

const ON_SURFACE = "if (r.map.dimension !== 2) break walk;";

function found(...darts: string[]): string {
  return darts.map((dart) => `list[end++] = ${dart};`).join(" ");
}

/** Goes round an inner vertex of a surface. `check` may give up at each dart `at`. */
function aboutVertex(check: string): string {
  return `${ON_SURFACE} const root = at;
    do {
      const turn = ${stepCode("at", 1)}, across = ${stepCode("(at + turn)", 2)};
      if (turn === 0 || across === 0 || end === limit) break walk;
      ${check} ${found("at")}
      at = at + turn + across | 0;
    } while (at !== root);`;
}

/** Two walkers go round a closed ring of darts both ways, until they meet. */
function ring(i: number, j: number): string {
  return `${ON_SURFACE} ${found("at")}
    for (let back = at, label = ${i};; label ^= ${i ^ j}) {
      const forth = ${stepCode("at", "label")}, other = ${stepCode("back", `(label ^ ${i ^ j})`)};
      if (forth === 0 || other === 0 || end + 2 > limit) break walk;
      if ((at = at + forth | 0) === back) break;
      ${found("at")}
      if ((back = back + other | 0) === at) break;
      ${found("back")}
    }`;
}

/** The statements of a walk from dart `at`, if there is code for these kinds of cell. */
function walkBetween(orbit: Orbit, kind: Orbit): string | undefined {
  const wantsFaces = kind === FACE || kind === POLYGON;
  if (orbit === EDGE && kind === VERTEX)
    return `const next = ${alphaOf("at", 0)}; ${found("at")} if (slots[next] !== slots[at]) ${found("next")}`;
  if (orbit === FACE && kind === VERTEX)
    return `${PLAIN_FACE} ${found("at", "next", "last")} if (isQuad) ${found("far")}`;
  if (orbit === FACE && kind === EDGE)
    return `${PLAIN_FACE} ${found("at", "turned", "onwards")} if (isQuad) ${found(alphaOf("last", 1))}`;
  if (orbit === VERTEX && kind === EDGE)
    return aboutVertex(`if (slots[${alphaOf("at", 0)}] === slots[at]) break walk;`);
  if (orbit === VERTEX && wantsFaces) return aboutVertex(PLAIN_FACE);
  if (orbit === EDGE && wantsFaces)
    return `${ON_SURFACE} ${PLAIN_FACE} const twin = ${alphaOf("at", 2)};
      ${found("at")} if (twin !== at) ${found("twin")}`;
  if (kind === DART && (orbit === VERTEX || orbit === EDGE)) return ring(orbit === EDGE ? 0 : 1, 2);
  return undefined;
}

/**
 * Code that appends to `stack` one dart of each cell of type `kind` about the cell of a dart. `general` is the statement
 * that does so for any cell.
 */
export function walkCode(dart: string, orbit: Orbit, kind: Orbit, general: string): string {
  const walk = walkBetween(orbit, kind);
  if (!walk) return general;
  return `listed: { walk: {
    const limit = stack.length + ${MOST_DARTS} | 0, list = stack.items, links = r.map.links, slots = r.map.vertices.slotOf;
    if (limit > list.length) { stack.reserve(${MOST_DARTS}); break walk; }
    let at = ${dart} | 0, end = stack.length;
    ${walk}
    stack.length = end; break listed; }
    ${general} }`;
}

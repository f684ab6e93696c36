// Straight code for the walks within one standard cell, which is written from its reference cell. It sets no marks, and has no loop.
import { range } from "../../base/lists.js";
import { type CellType, REFERENCE_CELLS } from "../../mesh/reference-cells.js";
import { labelsOf, VERTEX, VOLUME } from "../gmap.js";

/** By dart and by label from 0 to 2: where the link leads. A dart is a face, one end of an edge of it, and the other end. */
function linksOf(type: CellType): number[][] {
  const darts = REFERENCE_CELLS[type].faces.flatMap((ring, face) =>
    ring.flatMap((from, k) => [ring[(k + 1) % ring.length], ring.at(k - 1)!].map((to) => ({ face, from, to }))),
  );
  return darts.map(({ face, from, to }) => [
    darts.findIndex((other) => other.face === face && other.from === to && other.to === from),
    darts.findIndex((other) => other.face === face && other.from === from && other.to !== to),
    darts.findIndex((other) => other.face !== face && other.from === from && other.to === to),
  ]);
}

/** The darts of an orbit within the cell, in the order of `walk`. */
function orbitIn(links: number[][], start: number, orbit: number): number[] {
  const darts = new Set([start]);
  for (const dart of darts) for (const label of labelsOf(orbit & VOLUME)) darts.add(links[dart][label]);
  return [...darts];
}

/** The first of some darts in each cell of a kind. */
function firstsAmong(links: number[][], darts: number[], kind: number): number[] {
  const seen = new Set<number>();
  return darts.filter((dart) => !seen.has(dart) && orbitIn(links, dart, kind).map((own) => seen.add(own)));
}

/**
 * Statements that name the darts of the volume of `dart`, and return false unless it is of this type and its vertices are distinct. No
 * two of its parts can then be one cell of the map. The type must look the same from every dart, as tetrahedra and hexahedra do.
 */
function recognitionCode(links: number[][]): string {
  const order = orbitIn(links, 0, VOLUME);
  const lines = ["const d0 = dart | 0;"];
  const named = new Set([0]);
  const followed = links.map(() => [false, false, false]);
  for (const dart of order) {
    for (const [label, other] of links[dart].entries()) {
      if (followed[dart][label]) continue;
      const step = `(d${dart} + links[(d${dart} << 2) + ${label} | 0] | 0)`;
      // In a valid map, three sides of a cycle 0, 2, 0, 2 give the fourth.
      const across = label ^ 2;
      const isImplied =
        label !== 1 && followed[dart][across] && followed[other][across] && followed[links[dart][across]][label];
      if (!named.has(other)) lines.push(`const d${other} = ${step};`);
      else if (!isImplied) lines.push(`if (${step} !== d${other}) return false;`);
      named.add(other);
      followed[dart][label] = followed[other][label] = true;
    }
  }
  for (const [k, vertex] of firstsAmong(links, order, VERTEX).entries()) {
    lines.push(`const v${k} = slots[d${vertex}];`);
    lines.push(...range(k).map((earlier) => `if (v${k} === v${earlier}) return false;`));
  }
  return lines.join("\n");
}

/**
 * The source of a function of `links`, the vertices' `slots`, a `dart` and a list. It returns whether the dart's volume is of this type,
 * with distinct vertices. If so, and there is a `kind`, it has appended the first dart that `walk` meets in each cell of that kind.
 */
export function cellCode(type: CellType, kind?: number): string {
  const links = linksOf(type);
  const firsts = kind === undefined ? [] : firstsAmong(links, orbitIn(links, 0, VOLUME), kind);
  const listing = `found.reserve(${firsts.length}); const { items, length } = found;
    ${firsts.map((dart, k) => `items[length + ${k} | 0] = d${dart};`).join(" ")}
    found.length = length + ${firsts.length} | 0;`;
  return `(links, slots, dart, found) => { ${recognitionCode(links)} ${kind === undefined ? "" : listing} return true; }`;
}

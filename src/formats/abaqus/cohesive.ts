// Spells cohesive cells as Abaqus's elements: the nodes of the bottom face, then those of the top face.
import { append } from "../../base/lookup.js";
import { CellList } from "../../mesh/cell-list.js";
import type { IndexedMesh, Lips } from "../../mesh/indexed-mesh.js";
import { nodesOf } from "../../mesh/point-lists.js";
import { CellType } from "../../mesh/reference-cells.js";

/** By the number of points in a lip. */
const TYPES: Partial<Record<number, CellType>> = { 2: CellType.quad, 3: CellType.prism, 4: CellType.hexahedron };

/** Turns cells over until neighbours have their bottoms on one side, so that the sign of a shear means one thing. */
function stackedAlike(cohesive: ReadonlyMap<number, Lips>): Map<number, Lips> {
  const keysOf = ({ bottom, top }: Lips): string[] =>
    bottom.flatMap((point, k) => (point === top[k] ? [] : `${point} ${top[k]}`));
  const turned = ({ bottom, top }: Lips): Lips => ({ bottom: [...top].reverse(), top: [...bottom].reverse() });
  const cellsAt = new Map<string, number[]>();
  for (const [cell, lips] of cohesive)
    for (const key of [lips, turned(lips)].flatMap(keysOf)) append(cellsAt, key, cell);
  const stacked = new Map<number, Lips>();
  for (const [start, lips] of cohesive) {
    if (stacked.has(start)) continue;
    stacked.set(start, lips);
    const waiting = keysOf(lips);
    for (const key of waiting) {
      for (const cell of cellsAt.get(key)!.filter((each) => !stacked.has(each))) {
        const own = cohesive.get(cell)!;
        stacked.set(cell, keysOf(own).includes(key) ? own : turned(own));
        waiting.push(...keysOf(stacked.get(cell)!));
      }
    }
  }
  return stacked;
}

/** The mesh with each cohesive cell as a quad, a prism or a hexahedron. At a crack front, that has points twice. */
export function withCohesiveElements(mesh: IndexedMesh): IndexedMesh {
  if (!mesh.cohesive) return mesh;
  const cohesive = stackedAlike(mesh.cohesive);
  const cells = new CellList(mesh.dimension);
  mesh.types.forEach((type, cell) => {
    const { bottom = [], top = [] } = cohesive.get(cell) ?? {};
    const element = TYPES[bottom.length];
    if (element === undefined) cells.add(type, nodesOf(mesh, cell));
    else cells.add(element, [...bottom, ...(mesh.dimension === 2 ? [...top].reverse() : top)]);
  });
  const { types, offsets, nodes } = cells.toMesh(mesh.points);
  return { ...mesh, types, offsets, nodes };
}

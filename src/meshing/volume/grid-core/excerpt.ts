// A copy of the cells about one place of a draft, on which edits can be tried at a cost that follows its size.
import { obtain } from "../../../base/lookup.js";
import { quadKey, sidesOf } from "../hex-faces.js";
import { type Cell, WorkingMesh } from "../working-mesh.js";
import type { Draft, WallQuad } from "./draft.js";

export class Excerpt {
  /** Its vertices have numbers of their own. The free ones come first, and have all their cells and quads in it. */
  readonly draft: Draft;
  /** The whole draft's number of each. */
  private readonly vertices: number[];
  private readonly cells: Set<Cell>;
  private readonly quads: Set<WallQuad>;

  constructor(
    private readonly whole: Draft,
    readonly free: ReadonlySet<number>,
  ) {
    const vertices = (this.vertices = [...free]);
    const numbers = new Map(vertices.map((vertex, k) => [vertex, k]));
    const numberOf = (vertex: number): number => obtain(numbers, vertex, () => vertices.push(vertex) - 1);
    this.cells = new Set(whole.cells.filter(({ nodes }) => nodes.some((node) => free.has(node))));
    const cells = Array.from(this.cells, (cell) => ({ ...cell, nodes: cell.nodes.map(numberOf) }));
    const keys = new Set([...this.cells].flatMap(({ nodes }) => sidesOf(nodes)).map(quadKey));
    this.quads = new Set(whole.quads.filter(({ nodes }) => numbers.has(nodes[0]) && keys.has(quadKey(nodes))));
    this.draft = new WorkingMesh(
      vertices.map((vertex) => whole.points[vertex]),
      cells,
      Array.from(this.quads, (quad) => ({ ...quad, nodes: quad.nodes.map(numberOf) })),
      new Map(
        [...whole.corners].flatMap(([vertex, station]) => (numbers.has(vertex) ? [[numberOf(vertex), station]] : [])),
      ),
    );
  }

  /** Puts an edited copy of its draft in the whole one. Only free vertices may have moved, and no corner. */
  commit(edited: Draft): void {
    const { whole, vertices } = this;
    const numbers = edited.points.map((point, k) => vertices[k] ?? whole.points.push(point) - 1);
    for (const [k, point] of edited.points.entries()) whole.points[numbers[k]] = point;
    const renumbered = <T extends { nodes: number[] }>(part: T): T => ({
      ...part,
      nodes: part.nodes.map((node) => numbers[node]),
    });
    whole.cells = [...whole.cells.filter((cell) => !this.cells.has(cell)), ...edited.cells.map(renumbered)];
    whole.quads = [...whole.quads.filter((quad) => !this.quads.has(quad)), ...edited.quads.map(renumbered)];
  }
}

// The elements of an Abaqus model as its file has them, by the builder's numbers. Surfaces, sets and loads refer to them.
import { IntList } from "../../base/lists.js";
import { lieTogether } from "../../mesh/cohesive.js";
import type { LooseElement, NumberedElements } from "../../mesh/metadata.js";
import { PointSets } from "../../mesh/point-lists.js";
import { SPANS } from "../../mesh/second-order/shape-functions.js";
import type { MeshBuilder } from "../reading/mesh-builder.js";
import { type ElementType, midNodesOf, SIDES } from "./elements.js";

export class ElementList {
  readonly types: ElementType[] = [];
  /** The number of each, once those of instances are told apart. */
  readonly numbers = new IntList();
  /** Those that are no cell, face or edge of the mesh. For a connector it has the numbers of the nodes, which need not exist. */
  readonly loose = new Map<number, number[] | undefined>();
  /** The beams that name one more node, for their orientation, each with that point. */
  readonly orienting = new Map<number, number>();
  private readonly ends = new IntList();
  /** The points of each, corners first. */
  private readonly points = new IntList();
  /** The sides of all elements, and how many have each. */
  private sides: { known: PointSets; uses: IntList } | undefined;

  constructor(readonly mesh: MeshBuilder) {}

  get length(): number {
    return this.types.length;
  }

  /** Elements must be added before anything else is added to the builder. */
  add(type: ElementType, points: Int32Array): number {
    const { mesh } = this;
    for (let k = 0; k < points.length; k++) this.points.push(points[k]);
    this.ends.push(this.points.length);
    this.types.push(type);
    if (type.dimension < 0) return mesh.addNothing();
    // At a crack front, a cohesive element is meant to have nodes twice.
    return type.shape === undefined
      ? mesh.addPolygon(points, type.corners)
      : mesh.add(type.shape, points, type.corners, type.isCohesive);
  }

  pointsOf(element: number): Int32Array {
    return this.points.items.subarray(element > 0 ? this.ends.items[element - 1] : 0, this.ends.items[element]);
  }

  forEachPoint(element: number, visit: (point: number) => void, count = Infinity): void {
    const from = element > 0 ? this.ends.items[element - 1] : 0;
    for (let at = from; at < Math.min(from + count, this.ends.items[element]); at++) visit(this.points.items[at]);
  }

  cornersOf(element: number): Int32Array {
    return this.pointsOf(element).subarray(0, this.types[element].corners);
  }

  /** Whether it is a cohesive element of no thickness. */
  isFlat(element: number): boolean {
    if (!this.types[element].isCohesive) return false;
    const corners = [...this.cornersOf(element)];
    const top = corners.splice(corners.length / 2);
    return lieTogether(this.mesh.points.items, { bottom: corners, top: top.length === 2 ? top.reverse() : top });
  }

  /** The corners of each side, wound outwards. */
  sidesOf(element: number): number[][] {
    const corners = this.cornersOf(element);
    return (SIDES[this.types[element].shape ?? -1] ?? []).map((side) => [...new Set(side.map((k) => corners[k]))]);
  }

  /** The numbers of the sides that no other element of its dimension has. */
  freeSidesOf(element: number): number[] {
    if (!this.sides) {
      const { known, uses } = (this.sides = { known: new PointSets(), uses: new IntList() });
      for (const each of this.types.keys()) {
        for (const number of this.sidesOf(each).map((side) => known.add(side))) {
          if (number === uses.length) uses.push(0);
          uses.items[number]++;
        }
      }
    }
    const { known, uses } = this.sides;
    return this.sidesOf(element).flatMap((side, k) => (uses.items[known.find(side)] === 1 ? k : []));
  }

  /** Once all are added: finds the loose ones, and gives the mesh the mid nodes of the others. */
  settle(): void {
    const { mesh, types, loose } = this;
    const dimensions = mesh.dimensions.items;
    const lower = new PointSets();
    // By their numbers in `lower`: the first element with those corners.
    const firsts: number[] = [];
    for (let element = 0; element < types.length; element++) {
      if (dimensions[element] === mesh.dimension || loose.has(element)) continue;
      loose.set(element, undefined);
      if (dimensions[element] > 0) firsts[lower.add(mesh.nodesOf(element))] ??= element;
    }
    for (let element = 0; element < types.length && lower.length > 0; element++) {
      if (dimensions[element] !== mesh.dimension) continue;
      const corners = this.cornersOf(element);
      const edges = SPANS[types[element].shape!][0].map((edge) => edge.map((k) => corners[k]));
      for (const part of [...edges, ...(mesh.dimension === 3 ? this.sidesOf(element) : [])])
        loose.delete(firsts[lower.find(part)]);
    }
    types.forEach((type, element) => {
      if (type.nodes > type.corners && !loose.has(element))
        mesh.addMidNodes(this.pointsOf(element), type.corners, midNodesOf(type));
    });
  }

  /** By dimension: those that are not loose. `nodeNumbers` has the number of each point. */
  listed(nodeNumbers: Float64Array): NumberedElements[] {
    return [0, 1, 2, 3].map((dimension) => {
      const [numbers, ends, nodes] = [new IntList(), new IntList(), new IntList()];
      ends.push(0);
      if (dimension === this.mesh.dimension) nodes.reserve(this.points.length);
      this.types.forEach((type, element) => {
        if (type.dimension !== dimension || this.loose.has(element)) return;
        const from = element > 0 ? this.ends.items[element - 1] : 0;
        for (let k = 0; k < type.corners; k++) nodes.push(nodeNumbers[this.points.items[from + k]]);
        ends.push(nodes.length);
        numbers.push(this.numbers.items[element]);
      });
      return { numbers: numbers.view().slice(), offsets: ends.view().slice(), nodes: nodes.view().slice() };
    });
  }

  /** As the file had them, with a line's middle node between its ends. */
  listedLoose(nodeNumbers: Float64Array): LooseElement[] {
    return [...this.loose]
      .sort(([a], [b]) => a - b)
      .map(([element, given]) => {
        const type = this.types[element];
        const own = Array.from(this.pointsOf(element), (point) => nodeNumbers[point]);
        const nodes = given ?? (type.dimension === 1 && type.nodes === 3 ? [own[0], own[2], own[1]] : own);
        if (this.orienting.has(element)) nodes.push(nodeNumbers[this.orienting.get(element)!]);
        return { type: type.name, number: this.numbers.items[element], nodes };
      });
  }
}

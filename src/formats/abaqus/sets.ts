// Makes groups of the sets and surfaces of an Abaqus model, and of its types of element.
import type { Deck, DeckPart, SetKind } from "../../mesh/metadata.js";
import { Way } from "../../mesh/windings.js";
import type { Heading } from "../reading/group-list.js";
import type { ElementList } from "./element-list.js";
import { midNodesOf } from "./elements.js";
import type { DeckScope, NamedSet } from "./model.js";
import { sideNumber, Whole } from "./surfaces.js";

const WAYS: Record<number, number> = {
  [Whole.positive]: Way.asListed,
  [Whole.negative]: Way.against,
  [Whole.both]: Way.both,
};

export class SetGroups {
  /** What the sets have that the mesh has not. */
  readonly rest: Deck["sets"] = [];
  /** By point: the mark of the last set that implied it, or one more if the set also lists it. */
  private marks: Int32Array | undefined;
  private lastMark = 0;

  /** `isUsed` is set for the points of the mesh. If it `keepsAll`, the rest is to be written again. */
  constructor(
    private readonly elements: ElementList,
    private readonly isUsed: Uint8Array,
    private readonly keepsAll: boolean,
  ) {}

  private isLower(element: number): boolean {
    return this.elements.types[element].dimension < this.elements.mesh.dimension;
  }

  /** A point mass marks its vertex, unless the deck keeps it. */
  private isInMesh(element: number): boolean {
    const { loose, types } = this.elements;
    return !loose.has(element) || (types[element].dimension === 0 && !this.keepsAll);
  }

  addTypes(): void {
    const { types, loose, mesh } = this.elements;
    let join: (element: number) => void;
    types.forEach((type, element) => {
      if (type !== types[element - 1]) join = mesh.groups.open({ name: type.name, role: "type" });
      if (loose.size > 0 && loose.has(element)) mesh.groups.excuse(element);
      else join(element);
    });
  }

  /** Beams and shells beside higher cells are groups of their own, so that they are not taken for surfaces. */
  addElements(name: string, members: Iterable<number>): void {
    const { groups } = this.elements.mesh;
    const [highest, lower] = [groups.open({ name }), groups.open({ name, role: "elements" })];
    const others: DeckPart[][] = [];
    let count = 0;
    for (const element of members) {
      if (!this.isInMesh(element)) others.push([{ element: this.elements.numbers.items[element] }]);
      else (this.isLower(element) ? lower : highest)(element);
      count++;
    }
    this.keepRest("elset", name, others, count);
  }

  /** An empty set is kept too, since the deck may name it. */
  private keepRest(kind: SetKind, name: string, lines: DeckPart[][], count: number): void {
    if (this.keepsAll && (lines.length > 0 || count === 0)) this.rest.push({ kind, name, lines });
  }

  /** Adds a side of an element to a group, as a new element that is wound out of it. */
  addSide(heading: Heading, element: number, side: number): void {
    const { mesh } = this.elements;
    const corners = this.elements.sidesOf(element)[side];
    // A side of a cell that repeats points may have closed up.
    if (corners.length >= this.elements.types[element].dimension) mesh.groups.add(heading, [mesh.addPolygon(corners)]);
  }

  /** Adds a shell or a plane element to a group, from one `Way` or both. */
  addFace(heading: Heading, element: number, way: number): void {
    const { mesh } = this.elements;
    if (!this.isLower(element)) return mesh.groups.addSides(heading, [element], way);
    if (way & Way.asListed) mesh.groups.add(heading, [element]);
    if (way & Way.against) mesh.groups.add(heading, [mesh.addPolygon(mesh.nodesOf(element).toReversed())]);
  }

  private addSurface(name: string, { members, labels }: NamedSet): void {
    const { elements } = this;
    const { mesh } = elements;
    const others: DeckPart[][] = [];
    members.view().forEach((element, k) => {
      const type = elements.types[element];
      const side = sideNumber(type, labels[k])!;
      const heading: Heading = { name, role: this.isLower(element) ? "skin" : "surface" };
      if (type.isShell && side >= 0) mesh.metadata.solver ??= labels[k].startsWith("E") ? "abaqus" : "calculix";
      if (side === Whole.other || elements.loose.has(element)) {
        others.push([{ element: elements.numbers.items[element] }, labels[k]]);
        if (!this.keepsAll && this.isInMesh(element)) mesh.groups.add(heading, [element]);
      } else if (side >= 0 || side === Whole.free) {
        for (const each of side >= 0 ? [side] : elements.freeSidesOf(element)) this.addSide(heading, element, each);
      } else this.addFace(heading, element, WAYS[side]);
    });
    this.keepRest("surface", name, others, members.length);
  }

  private addNodes(kind: "nset" | "nodes", name: string, members: Int32Array): void {
    const { mesh } = this.elements;
    const heading: Heading = kind === "nodes" ? { name, role: "surface" } : { name };
    mesh.groups.addNodeSet(
      heading,
      members.filter((point) => this.isUsed[point]),
    );
    const others = Array.from(
      members.filter((point) => !this.isUsed[point]),
      (point) => [{ node: mesh.pointNumbers![point] }],
    );
    this.keepRest(kind, name, others, members.length);
  }

  /** The nodes of a set of elements or of a surface, under its name, say nothing more. They are written again with it. */
  private isImplied({ sets }: DeckScope, key: string, given: Int32Array): boolean {
    const { elements } = this;
    const [elset, surface, nodes] = [sets.elset, sets.surface, sets.nodes].map((own) =>
      own.get(key)?.hidden ? undefined : own.get(key),
    );
    if (!elset && !surface && !nodes) return false;
    const marks = (this.marks ??= new Int32Array(elements.mesh.pointCount));
    const mark = (this.lastMark += 2);
    let count = 0;
    const imply = (point: number): void => {
      if (marks[point] !== mark) count++;
      marks[point] = mark;
    };
    nodes?.members.view().forEach(imply);
    elset?.members.view().forEach((element) => elements.forEachPoint(element, imply));
    surface?.members.view().forEach((element, k) => {
      const [type, points] = [elements.types[element], elements.pointsOf(element)];
      const side = sideNumber(type, surface.labels[k])!;
      const sides = side === Whole.free ? elements.freeSidesOf(element) : [side];
      for (const corners of sides.map((each) => elements.sidesOf(element)[each] ?? [...points])) {
        corners.forEach(imply);
        midNodesOf(type).forEach((edge, node) => {
          if (edge.every((end) => corners.includes(points[end]))) imply(points[type.corners + node]);
        });
      }
    });
    for (const point of given) {
      if (marks[point] < mark) return false;
      if (marks[point] === mark) count--;
      marks[point] = mark + 1;
    }
    return count === 0;
  }

  addAll(scope: DeckScope): void {
    const { sets, prefix } = scope;
    const shown = (kind: SetKind): [string, NamedSet][] =>
      [...sets[kind]].filter(([, { hidden }]) => this.keepsAll || !hidden);
    for (const [, { name, members }] of shown("elset")) this.addElements(prefix + name, members.view());
    for (const [, set] of shown("surface")) this.addSurface(prefix + set.name, set);
    for (const [, { name, members }] of shown("nodes")) this.addNodes("nodes", prefix + name, members.view());
    for (const [key, set] of shown("nset")) {
      const [name, members] = [prefix + set.name, set.members.view()];
      if (this.keepsAll || !this.isImplied(scope, key, members)) this.addNodes("nset", name, members);
      this.keepOrder(name, set);
    }
  }

  private keepOrder(name: string, { members, isUnsorted }: NamedSet): void {
    const { metadata, pointNumbers } = this.elements.mesh;
    const points = members.view();
    if (!isUnsorted && points.every((point, k) => k === 0 || pointNumbers![point] > pointNumbers![points[k - 1]]))
      return;
    const nodes = Array.from(points, (point) => pointNumbers![point]);
    (metadata.setOrders ??= []).push({ name, nodes, isUnsorted });
  }
}

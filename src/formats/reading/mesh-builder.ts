import { DipusError, type Warn } from "../../base/errors.js";
import { IntList, range, RealList } from "../../base/lists.js";
import { counted, listed } from "../../base/words.js";
import { CellList } from "../../mesh/cell-list.js";
import { closedUp, facesOf, faceStream, type IndexedMesh } from "../../mesh/indexed-mesh.js";
import type { Metadata } from "../../mesh/metadata.js";
import { repeats } from "../../mesh/point-lists.js";
import { countFaces, hasPlainFaces, unpairedEdge } from "../../mesh/polyhedra.js";
import { CellType, dimensionOf, polygonType } from "../../mesh/reference-cells.js";
import { MidNodes, type NodeOrder } from "../../mesh/second-order/mid-nodes.js";
import { ArrayList } from "./array-list.js";
import type { Elements } from "./elements.js";
import { GroupList } from "./group-list.js";

/**
 * Gathers what a reader finds. Each point, line, face or volume that it adds is an *element*, numbered from 0, which
 * groups and arrays refer to. Those of the highest dimension are the mesh.
 */
export class MeshBuilder implements Elements {
  readonly points = new RealList();
  readonly groups = new GroupList(this);
  readonly arrays = new ArrayList(this);
  /** Elements of which only the corners were taken. */
  secondOrder = 0;
  /** The number of each point, if the file has such and they say more than their order does. */
  pointNumbers: Float64Array | undefined;
  readonly metadata: Metadata = {};
  midNodes = new MidNodes();
  private lostMidNodes = 0;
  /** What the file holds beside its mesh, and what else to warn of. */
  readonly ignored = new Set<string>();
  readonly warnings = new Set<string>();
  readonly dimensions = new IntList();
  readonly rows = new IntList();
  private cells = noCells();
  private collapsed = 0;
  private flat = 0;

  constructor(
    readonly file: string,
    readonly dartLimit = Infinity,
    /** Whether to keep the materials, steps and loads of an Abaqus job. */
    readonly keepsDeck = false,
    /** Told how many nodes some volumes have in all, where the file says so before it lists them. */
    private readonly onVolumes?: (nodes: number) => void,
  ) {}

  get pointCount(): number {
    return this.points.length / 3;
  }

  get elementCount(): number {
    return this.rows.length;
  }

  get dimension(): 2 | 3 {
    return this.cells[3].length > 0 ? 3 : 2;
  }

  private append(dimension: number, type: number, nodes: ArrayLike<number>, count = nodes.length): number {
    this.dimensions.push(dimension);
    this.rows.push(this.cells[dimension]?.length ?? -1);
    this.cells[dimension]?.add(type, nodes, count);
    return this.elementCount - 1;
  }

  /** Makes room for so many more elements, of so many nodes each. */
  reserve(dimension: number, count: number, nodes: number): void {
    for (const list of [this.dimensions, this.rows]) list.reserve(count);
    this.cells[dimension].reserve(count, Math.floor(nodes));
    if (dimension === 3) this.onVolumes?.(count * Math.floor(nodes));
  }

  /** An element that only takes up a number. */
  addNothing(): number {
    return this.append(-1, 0, []);
  }

  /**
   * Adds a face or a volume. The reader has checked that the nodes are points of the file. One that repeats points is
   * closed up, with a warning unless it `mayRepeat` them.
   */
  add(type: number, nodes: ArrayLike<number>, count = nodes.length, mayRepeat = false): number {
    const dimension = dimensionOf(type);
    if (type === CellType.polyhedron ? isWhole(nodes, count) : !repeats(nodes, 0, count))
      return this.append(dimension, type, nodes, count);
    // Writers spell a prism as a hexahedron with points repeated, and the like. Such edges and faces are closed up.
    const given = facesOf(
      type,
      Array.from({ length: count }, (_, k) => nodes[k]),
    );
    const faces = closedUp(given, dimension);
    if (!faces) {
      this.flat++;
      return this.addNothing();
    }
    if (!mayRepeat && faces.flat().length < given.flat().length) this.collapsed++;
    return dimension === 2
      ? this.append(2, polygonType(faces[0].length), faces[0])
      : this.append(3, CellType.polyhedron, faceStream(faces));
  }

  /** Adds standard cells of `count` nodes each, none of which has a point twice. */
  addAll(type: CellType, count: number, nodes: Int32Array): void {
    const dimension = dimensionOf(type);
    const { length } = this.cells[dimension];
    this.cells[dimension].addAll(type, count, nodes);
    this.rows.pushRange(length, this.cells[dimension].length);
    this.dimensions.pushCopies(dimension, nodes.length / count);
  }

  /** Notes the further nodes of a second-order element, which follow its `corners` among the `nodes`. */
  addMidNodes(nodes: ArrayLike<number>, corners: number, order: NodeOrder): void {
    this.lostMidNodes += this.midNodes.addAll(nodes, corners, order);
  }

  /** The points of an element, as they were kept. */
  nodesOf(element: number): Int32Array {
    return this.cells[this.dimensions.items[element]].nodesOf(this.rows.items[element]);
  }

  /** The same, but a polyhedron has only points, and not the sizes of its faces. */
  pointsOf(element: number): Int32Array {
    const [cells, row] = [this.cells[this.dimensions.items[element]], this.rows.items[element]];
    const nodes = cells.nodesOf(row);
    return cells.typeOf(row) === CellType.polyhedron
      ? Int32Array.from(facesOf(CellType.polyhedron, nodes).flat())
      : nodes;
  }

  /** Takes out some elements, before any group or array refers to them. Returns how many. */
  leaveOut(isAbsent: (element: number) => boolean): number {
    const [dimensions, rows] = [this.dimensions.view(), this.rows.items];
    const kept = noCells();
    let count = 0;
    dimensions.forEach((dimension, element) => {
      if (dimension < 0) return;
      if (isAbsent(element)) [dimensions[element], rows[element], count] = [-1, -1, count + 1];
      else {
        kept[dimension].add(this.cells[dimension].typeOf(rows[element]), this.nodesOf(element));
        rows[element] = kept[dimension].length - 1;
      }
    });
    this.cells = kept;
    return count;
  }

  /** Gives the elements other points, before any group refers to those. No element may come to have one twice. */
  replacePoints(others: Int32Array): void {
    for (const cells of this.cells) cells.replacePoints(others);
    const old = this.midNodes;
    this.midNodes = new MidNodes();
    old.points.forEach((point, node) => {
      const corners = old.cornersOf(node).map((corner) => others[corner]);
      this.midNodes.add(corners, corners.length, point);
    });
  }

  /** The elements so far, as a mesh without groups or data. */
  get mesh(): IndexedMesh {
    const lists = this.cells.map((cells) => cells.toMesh(this.points.view()));
    return { ...lists[this.dimension], lower: lists.slice(0, this.dimension) };
  }

  /** One node is a point, and two are a line. */
  addPolygon(nodes: ArrayLike<number>, count = nodes.length): number {
    return count < 3
      ? this.append(count - 1, CellType.polygon, nodes, count)
      : this.add(polygonType(count), nodes, count);
  }

  /** The triangle of a strip that ends at `nodes[last]`. Every other one is turned, so that all face one way. */
  addStripTriangle(nodes: ArrayLike<number>, last: number): number {
    return this.addPolygon([nodes[last - 2 + (last & 1)], nodes[last - 1 - (last & 1)], nodes[last]]);
  }

  finish(warn: Warn): IndexedMesh {
    const { mesh, pointNumbers, midNodes, metadata } = this;
    if (mesh.types.length === 0 && !metadata.wireframe)
      throw new DipusError("format", `${this.file}: error: the file has no faces and no volumes`);
    Object.assign(mesh, this.arrays.finish());
    const { groups, ungrouped } = this.groups.finish(mesh);
    if (ungrouped > 0)
      warn(`left out ${counted(ungrouped, "element")} of a lower dimension than the mesh, in no group`);
    if (this.secondOrder > 0) warn(`took only the corners of ${counted(this.secondOrder, "higher-order element")}`);
    if (this.lostMidNodes > 0)
      warn(
        `left out ${counted(this.lostMidNodes, "mid-side node")}, since the same corners have another, or are one point`,
      );
    if (this.collapsed > 0) warn(`closed up the repeated points of ${counted(this.collapsed, "cell")}`);
    if (this.flat > 0) warn(`left out ${counted(this.flat, "cell")} with too few distinct points`);
    const ignored = [...this.ignored].slice(0, 12).concat(this.ignored.size > 12 ? ["more"] : []);
    if (ignored.length > 0) warn(`did not read its ${listed(ignored, "and")}`);
    for (const warning of [...this.warnings].slice(0, 20)) warn(warning);
    return {
      ...mesh,
      groups,
      ...(pointNumbers && { pointNumbers }),
      ...(midNodes.length > 0 && { midNodes }),
      ...(Object.keys(metadata).length > 0 && { metadata }),
    };
  }
}

/** By dimension. */
function noCells(): CellList[] {
  return range(4).map((dimension) => new CellList(dimension === 3 ? 3 : 2));
}

/** Whether a polyhedron is taken as it is given. Three faces can enclose a volume, but only if they close up. */
function isWhole(nodes: ArrayLike<number>, count: number): boolean {
  const faces = countFaces(nodes, count);
  return hasPlainFaces(nodes, count) && (faces > 3 || (faces === 3 && !unpairedEdge(nodes, count)));
}

/** `first` is the number that the format gives its first point. */
export function noSuchPoint(number: number, points: number, first: number): string {
  return `there is no point ${number}: ${points === 0 ? "the file has none" : `they are numbered from ${first} to ${points + first - 1}`}`;
}

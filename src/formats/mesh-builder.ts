import { DipusError, type Warn } from "../base/errors.js";
import { RealList } from "../base/lists.js";
import { counted, listed } from "../base/words.js";
import { CellList } from "../mesh/cell-list.js";
import { facesOf, faceStream, type IndexedMesh } from "../mesh/indexed-mesh.js";
import { CellType, dimensionOf, polygonType } from "../mesh/reference-cells.js";

/** Gathers what a reader finds. The cells of the highest dimension are the mesh. */
export class MeshBuilder {
  readonly points = new RealList();
  /** Elements of dimension 0 and 1. */
  pointsAndLines = 0;
  /** Elements of which only the corners were given. */
  secondOrder = 0;
  /** What the file holds beside its mesh. */
  readonly ignored = new Set<string>();
  private readonly faces = new CellList(2);
  private readonly volumes = new CellList(3);
  private collapsed = 0;
  private flat = 0;

  constructor(readonly file: string) {}

  get pointCount(): number {
    return this.points.length / 3;
  }

  /** The reader has checked that the nodes are points of the file. */
  add(type: number, nodes: ArrayLike<number>, count = nodes.length): void {
    const cells = dimensionOf(type) === 2 ? this.faces : this.volumes;
    if (type !== CellType.polyhedron && !repeats(nodes, count)) return cells.add(type, nodes, count);
    // Writers spell a prism as a hexahedron with points repeated, and the like. Such edges and faces are closed up.
    const given = facesOf(type, Array.from(nodes).slice(0, count));
    const faces = given
      .map((face) => face.filter((node, k) => node !== face.at(k - 1)))
      .filter((face) => new Set(face).size >= 3);
    if (faces.length < (cells.dimension === 2 ? 1 : 4)) return void this.flat++;
    if (faces.flat().length < given.flat().length) this.collapsed++;
    if (cells.dimension === 2) cells.add(polygonType(faces[0].length), faces[0]);
    else cells.add(CellType.polyhedron, faceStream(faces));
  }

  addPolygon(nodes: ArrayLike<number>, count = nodes.length): void {
    if (count < 3) this.pointsAndLines++;
    else this.add(polygonType(count), nodes, count);
  }

  finish(warn: Warn): IndexedMesh {
    const cells = this.volumes.length > 0 ? this.volumes : this.faces;
    if (cells.length === 0) throw new DipusError("format", `${this.file}: error: the file has no faces and no volumes`);
    const lower = this.pointsAndLines + (cells === this.volumes ? this.faces.length : 0);
    if (lower > 0) warn(`left out ${counted(lower, "element")} of a lower dimension than the mesh`);
    if (this.secondOrder > 0) warn(`took only the corners of ${counted(this.secondOrder, "higher-order element")}`);
    if (this.collapsed > 0) warn(`closed up the repeated points of ${counted(this.collapsed, "cell")}`);
    if (this.flat > 0) warn(`left out ${counted(this.flat, "cell")} with too few distinct points`);
    if (this.ignored.size > 0) warn(`did not read its ${listed([...this.ignored].slice(0, 12), "and")}`);
    return cells.toMesh(this.points.view());
  }
}

function repeats(nodes: ArrayLike<number>, count: number): boolean {
  if (count > 8) return new Set(Array.from({ length: count }, (_, k) => nodes[k])).size < count;
  for (let k = 1; k < count; k++) for (let j = 0; j < k; j++) if (nodes[j] === nodes[k]) return true;
  return false;
}

/** `first` is the number that the format gives its first point. */
export function noSuchPoint(number: number, points: number, first: number): string {
  return `there is no point ${number}: ${points === 0 ? "the file has none" : `they are numbered from ${first} to ${points + first - 1}`}`;
}

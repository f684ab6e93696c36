// Writes groups as sets and surfaces. Each group is also a set of nodes, as boundary conditions need.
import { obtain } from "../../base/lookup.js";
import { some } from "../../base/words.js";
import { type Group, shownGroups } from "../../mesh/indexed-mesh.js";
import type { SetKind, Solver } from "../../mesh/metadata.js";
import { nodesOf } from "../../mesh/point-lists.js";
import { Way } from "../../mesh/windings.js";
import type { Target } from "../writing/target.js";
import type { Listing } from "./listing.js";
import type { SideFinder } from "./sides.js";
import { FIRST_SHELL_EDGE } from "./surfaces.js";

/** By kind and name: numbers, or for a surface of elements its lines. */
export type Sets = Record<SetKind, Map<string, (number | string)[]>>;

export class SetLister {
  readonly sets: Sets = { elset: new Map(), surface: new Map(), nodes: new Map(), nset: new Map() };
  private readonly edgesOfVolumes: string[] = [];
  private readonly shellEdges: string[] = [];
  /** By point: the last call of `addPoints` that met it, counted from 1. */
  private lastIn: Int32Array | undefined;
  private turns = 0;

  constructor(
    private readonly listing: Listing,
    private readonly sides: SideFinder,
    private readonly solver: Solver | undefined,
  ) {}

  open(kind: SetKind, name: string): (number | string)[] {
    return obtain(this.sets[kind], name, () => []);
  }

  /** The sets that a deck has must be open already. */
  addGroups({ warn }: Target): void {
    const groups = shownGroups(this.listing.mesh);
    for (const group of groups) this.add(group);
    // A name that has a set of nodes of its own, or a group of vertices, gets no others.
    const own = new Set(this.sets.nset.keys());
    for (const group of groups) if (!own.has(group.name)) this.addPoints(this.open("nset", group.name), group);
    for (const [name, numbers] of this.sets.nset)
      this.sets.nset.set(name, [...new Set(Float64Array.from(numbers as number[]).sort())]);
    for (const { name, nodes } of this.listing.mesh.metadata?.setOrders ?? []) {
      const [now, old] = [new Set(this.sets.nset.get(name)), new Set<number | string>(nodes)];
      if (now.size > 0)
        this.sets.nset.set(name, [
          ...nodes.filter((node) => now.has(node)),
          ...[...now].filter((node) => !old.has(node)),
        ]);
    }
    if (this.edgesOfVolumes.length > 0)
      warn(`the format has no edges of volumes, so it holds only the nodes of ${some("group", this.edgesOfVolumes)}`);
    if (this.shellEdges.length > 0 && !this.solver)
      warn(
        `the edges of shells in ${some("group", this.shellEdges)} are labelled as CalculiX has them; --solver abaqus labels them for Abaqus`,
      );
  }

  private add(group: Group): void {
    const { listing } = this;
    const { name, dimension, role, members } = group;
    const top = listing.mesh.dimension;
    const rows = dimension > 0 && dimension < top ? members.map((row) => listing.elementAt(dimension, row)) : members;
    const areElements = !rows.includes(-1);
    if (dimension === 0) this.addPoints(this.open(role === "surface" ? "nodes" : "nset", name), group);
    else if (dimension === 2 && areElements && role === (top === 2 ? "surface" : "skin")) this.addFaces(group, rows);
    else if (dimension === top || (role === "elements" && areElements)) {
      const set = this.open("elset", name);
      for (const row of rows) set.push(listing.elements[dimension].numbers[row]);
    } else if (dimension === top - 1 || role === "skin") this.addSides(group);
    else this.edgesOfVolumes.push(name);
  }

  /** Shells and plane elements, each from the side that its normal points to or from the other. */
  private addFaces(group: Group, rows: Int32Array): void {
    const { types, numbers } = this.listing.elements[2];
    const lines = this.open("surface", group.name);
    rows.forEach((row, k) => {
      const way = this.listing.wayOf(group, k, row);
      const [positive, negative] = types[row]!.isShell ? ["SPOS", "SNEG"] : ["SP", "SN"];
      if (way & Way.asListed) lines.push(`${numbers[row]}, ${positive}`);
      if (way & Way.against) lines.push(`${numbers[row]}, ${negative}`);
    });
  }

  private addSides({ name, dimension, members, sided = false }: Group): void {
    const { types, numbers } = this.listing.elements[dimension + 1];
    const lines = this.open("surface", name);
    for (const member of members) {
      const found = this.sides.at(dimension, member, sided);
      if (!found) continue;
      const { isShell } = types[found.row]!;
      if (isShell && this.shellEdges.at(-1) !== name) this.shellEdges.push(name);
      const label = !isShell
        ? `S${found.side + 1}`
        : this.solver === "abaqus"
          ? `E${found.side + 1}`
          : `S${found.side + FIRST_SHELL_EDGE}`;
      lines.push(`${numbers[found.row]}, ${label}`);
    }
  }

  private addPoints(set: (number | string)[], { dimension, members }: Group): void {
    const { mesh, nodes, isWritten } = this.listing;
    const { midNodes } = mesh;
    const lastIn = (this.lastIn ??= new Int32Array(isWritten.length));
    const turn = ++this.turns;
    const add = (point: number): void => {
      if (!isWritten[point] || lastIn[point] === turn) return;
      lastIn[point] = turn;
      set.push(nodes.numbers[point]);
    };
    for (const row of members) {
      const corners = dimension === 0 ? [row] : nodesOf(mesh.lower[dimension] ?? mesh, row);
      for (let k = 0; k < corners.length; k++) {
        add(corners[k]);
        for (let other = 0; midNodes && other < k; other++) add(midNodes.between(corners, [other, k]));
      }
    }
  }
}

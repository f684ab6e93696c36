// What a file says beside its cells, groups and data. A map carries it unchanged, and a writer applies as much as still holds.
import type { PointLists } from "./point-lists.js";

/** Elements as a file lists them. Their `nodes` are the numbers of their corners, in the file's order. */
export interface NumberedElements extends PointLists {
  numbers: Int32Array;
}

/** A part of a line of a deck: text, the name of a set, or the number of a node or an element. */
export type DeckPart = string | { set: string } | { node: number } | { element: number };

export interface DeckLine {
  /** With commas between them. */
  parts: DeckPart[];
  /** Set if the line is written only while the mesh has the file's own nodes and elements, or only once it has not. */
  when?: "same" | "changed";
  /** The name of a group with the role "load". The line is written for each member, whose number goes before the parts. */
  load?: string;
  /** If the members are sides of elements: what stands before and after a side's number, and the number of the first side. */
  label?: [string, string, number];
}

export interface DeckBlock {
  /** The keyword's line, with nothing between its parts. */
  heading: DeckPart[];
  lines: DeckLine[];
  /** What to warn of once the mesh has other nodes or elements. */
  caveat?: string;
}

/** An element that is no cell, face or edge of the mesh, such as a spring. */
export interface LooseElement {
  type: string;
  number: number;
  nodes: number[];
}

/** The last is a surface of nodes. */
export const SET_KINDS = ["nset", "elset", "surface", "nodes"] as const;
export type SetKind = (typeof SET_KINDS)[number];

/** What an Abaqus model has beside the cells of its mesh. */
export interface LooseParts {
  /** The nodes that no cell has: the number of each, and its coordinates. */
  nodes: number[][];
  elements: LooseElement[];
  /** The members of sets that the mesh does not have. A surface has lines of a number and a side. */
  sets: { kind: SetKind; name: string; lines: DeckPart[][] }[];
}

/** All of an Abaqus job but its mesh. */
export interface Deck extends LooseParts {
  blocks: DeckBlock[];
  /** The lowest and the highest corner of the mesh. */
  bounds: number[];
}

export type Solver = "abaqus" | "calculix";

export interface Metadata {
  /** By dimension. */
  elements?: NumberedElements[];
  /** The points of the faces of OpenFOAM's patches. A field has their values in this order. */
  patchFaces?: PointLists;
  /** The greatest numbers that the file has used. */
  lastNode?: number;
  lastElement?: number;
  /** The sets of nodes that do not rise. A constraint may go by the order of a set. */
  setOrders?: { name: string; nodes: number[]; isUnsorted: boolean }[];
  deck?: Deck;
  /** All of a model that has no faces and no volumes, such as a frame of beams. Its map is empty, and is never stored. */
  wireframe?: LooseParts;
  /** Set if the file shows which of the two it was written for. */
  solver?: Solver;
  /** Arrays that belong to no point and no cell, such as a time. */
  fields?: { name: string; width: number; integer: boolean; values: number[] }[];
}

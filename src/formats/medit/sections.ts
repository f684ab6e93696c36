// The sections of Medit's format that hold elements.
import { CellType } from "../../mesh/reference-cells.js";
import { nodeOrder, type NodeOrder } from "../../mesh/second-order/mid-nodes.js";

export interface Section {
  keyword: string;
  /** What stands for the keyword in binary. */
  code: number;
  /** An edge has none. */
  type?: CellType;
  nodes: number;
  /** Where the nodes after the corners lie, unless the file has a section that says otherwise. */
  midNodes?: NodeOrder;
}

export const CODES = { dimension: 3, vertices: 4, end: 54 };
/** The sections that give elements another order of nodes have higher codes than any of these. */
export const LAST_CODE = 87;

/** Those that are written come first. */
export const SECTIONS: readonly Section[] = [
  { keyword: "Edges", code: 5, nodes: 2 },
  { keyword: "Triangles", code: 6, type: CellType.triangle, nodes: 3 },
  { keyword: "Quadrilaterals", code: 7, type: CellType.quad, nodes: 4 },
  { keyword: "Tetrahedra", code: 8, type: CellType.tetrahedron, nodes: 4 },
  { keyword: "Pyramids", code: 49, type: CellType.pyramid, nodes: 5 },
  { keyword: "Prisms", code: 9, type: CellType.prism, nodes: 6 },
  { keyword: "Hexahedra", code: 10, type: CellType.hexahedron, nodes: 8 },
  { keyword: "Quads", code: 7, type: CellType.quad, nodes: 4 },
  { keyword: "Pentahedra", code: 9, type: CellType.prism, nodes: 6 },
  { keyword: "EdgesP2", code: 25, nodes: 3, midNodes: nodeOrder("01") },
  { keyword: "TrianglesP2", code: 24, type: CellType.triangle, nodes: 6, midNodes: nodeOrder("01 12 20") },
  { keyword: "QuadrilateralsQ2", code: 27, type: CellType.quad, nodes: 9, midNodes: nodeOrder("01 12 23 30 0123") },
  {
    keyword: "TetrahedraP2",
    code: 30,
    type: CellType.tetrahedron,
    nodes: 10,
    midNodes: nodeOrder("01 12 20 03 13 23"),
  },
  { keyword: "PyramidsP2", code: 87, type: CellType.pyramid, nodes: 14 },
  { keyword: "PrismsP2", code: 86, type: CellType.prism, nodes: 18 },
  { keyword: "HexahedraQ2", code: 33, type: CellType.hexahedron, nodes: 27 },
];
export const WRITTEN_SECTIONS = SECTIONS.slice(0, 7);

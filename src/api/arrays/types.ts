// A mesh as flat arrays. `fromArrays` takes any lists of numbers, and `toArrays` gives typed arrays.

/**
 * The points of the cells of each type, end to end and in Gmsh's order. A polygon is its number of points and then those.
 * A polyhedron is its number of faces and then each face as a polygon. Cells are numbered in the order of these fields.
 */
export interface CellArrays<Indices = ArrayLike<number>> {
  triangle?: Indices;
  quad?: Indices;
  tetrahedron?: Indices;
  pyramid?: Indices;
  prism?: Indices;
  hexahedron?: Indices;
  polygon?: Indices;
  polyhedron?: Indices;
}

/** The members of the groups with one name. */
export interface GroupArrays<Indices = ArrayLike<number>> {
  /** Numbers of cells. */
  cells?: Indices;
  /** In a mesh of volumes: faces by their points. The way that each is wound gives its side. */
  faces?: Pick<CellArrays<Indices>, "triangle" | "quad" | "polygon">;
  /** Two points for each edge. */
  edges?: Indices;
  /** Numbers of points, which stand for those very points. */
  vertices?: Indices;
  /** Numbers of points, which stand for the region between them. */
  nodeSet?: Indices;
}

export interface MeshArrays {
  /** x, y and z of each point. */
  points: ArrayLike<number>;
  cells: CellArrays;
  /** By name: the same number of values for each point. A typed array of integers holds labels, which are not blended. */
  pointData?: Record<string, ArrayLike<number>>;
  /** The same for each cell. */
  cellData?: Record<string, ArrayLike<number>>;
  groups?: Record<string, GroupArrays>;
}

/** What `toArrays` gives. It shares no memory with the map. */
export interface MeshOutput extends MeshArrays {
  points: Float64Array;
  cells: CellArrays<Uint32Array>;
  pointData: Record<string, Float64Array | Int32Array>;
  cellData: Record<string, Float64Array | Int32Array>;
  groups: Record<string, GroupArrays<Uint32Array>>;
}

// What a file format can do.
import type { Group, GroupRole, IndexedMesh } from "../mesh/indexed-mesh.js";
import type { MeshBuilder } from "./reading/mesh-builder.js";
import type { FileSource } from "./reading/source.js";
import type { Encoding, Target } from "./writing/target.js";

export interface Format {
  read(source: FileSource, mesh: MeshBuilder): void;
  write(mesh: IndexedMesh, target: Target): Uint8Array[];
  /** The first is the usual one. */
  encodings: Encoding[];
  dimensions: (2 | 3)[];
  /** Whether it takes polygons and polyhedra, and data arrays. */
  anyShape?: boolean;
  data?: boolean;
  /** Lists the cells as the format wants them, before it is asked whether it takes them. */
  respell?: (mesh: IndexedMesh) => IndexedMesh;
  /** Which groups it holds, if not all. */
  holds?: (group: Group, encoding: Encoding) => boolean;
  /** The roles of groups that it tells apart. It is given no hidden group with any other. */
  roles?: GroupRole[];
  /** Whether it takes a group that has no members. */
  holdsEmpty?: (group: Group, target: Target) => boolean;
  /** What else it writes: second-order cells, the numbers of nodes or of elements, the types of patches or of blocks, field data, or lines alone. */
  keeps?: ("midNodes" | "nodeNumbers" | "elementNumbers" | "patches" | "blocks" | "fields" | "wireframes")[];
}

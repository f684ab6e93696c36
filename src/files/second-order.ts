// Gives a mesh that is about to be written its mid nodes, and makes sure that its curved cells have a positive Jacobian.
import { DipusError } from "../base/errors.js";
import { counted, pointText } from "../base/words.js";
import { elementType, isQuadratic } from "../formats/abaqus/elements.js";
import { isCurvedType } from "../formats/exodus/elements.js";
import type { Format } from "../formats/format.js";
import type { Target } from "../formats/writing/target.js";
import { vecAt } from "../geometry/vector.js";
import { hasMidNodes } from "../gmap/attributes/mid-nodes.js";
import type { GMap } from "../gmap/gmap.js";
import { mobilityOf, withMidNodes } from "../gmap/indexed/mid-nodes-out.js";
import type { Indexing } from "../gmap/indexed/to-indexed.js";
import type { IndexedMesh } from "../mesh/indexed-mesh.js";
import { cellCentre } from "../mesh/measures.js";
import { CellType } from "../mesh/reference-cells.js";
import { untangle } from "../mesh/second-order/untangling.js";

/** Without an order, a format that keeps types of element keeps quadratic ones too. */
function wantsMidNodes({ groups }: IndexedMesh, { keeps }: Format, { order }: Target): boolean {
  const types = groups.flatMap(
    ({ role, name, members }) => (role === "type" && members.length > 0 && elementType(name)) || [],
  );
  const blocks = keeps?.includes("blocks") ? groups.flatMap(({ block }) => block?.type ?? []) : [];
  return order === 2 || (order === undefined && (types.some(isQuadratic) || blocks.some(isCurvedType)));
}

/** The mesh as it is, with a warning if that loses mid nodes; or the mesh with those. */
export function inOrder(
  map: GMap,
  indexing: Indexing,
  linear: IndexedMesh,
  { format, target, mayBeInverted }: { format: Format; target: Target; mayBeInverted: () => boolean },
): IndexedMesh {
  const { warn } = target;
  if (!wantsMidNodes(linear, format, target)) {
    const hint = format.keeps?.includes("midNodes")
      ? "--order 2 keeps their mid-side nodes"
      : "the format has no mid-side nodes";
    if (hasMidNodes(map) && target.order === undefined)
      warn(`only the corners of the second-order cells are written; ${hint}`);
    return linear;
  }
  const odd = linear.types.findIndex((type) => type >= CellType.polygon);
  if (odd >= 0)
    target.fail(
      `only standard cells can be of the second order, and that at ${pointText(cellCentre(linear, odd))} is none`,
    );
  const curved = withMidNodes(map, indexing, linear);
  const { mesh } = curved;
  const { straightened, inverted } = untangle(mesh, mobilityOf(map, curved));
  if (straightened.length > 0) {
    const place = pointText(vecAt(mesh.points, straightened[0]));
    warn(
      `to avoid inverted cells, ${counted(straightened.length, "mid-side node is", "mid-side nodes are")} drawn off the curved shape, the first at ${place}; a finer mesh would follow it`,
    );
  }
  if (inverted.length === 0) return mesh;
  const fault = `${counted(inverted.length, "curved cell is", "curved cells are")} inverted in part, the first at ${pointText(cellCentre(mesh, inverted[0]))}`;
  if (!mayBeInverted()) throw new DipusError("topology", `${fault}; --allow-inverted writes the mesh all the same`);
  warn(fault);
  return mesh;
}

// Gives an indexed mesh that was made from a map the groups and data that it can hold of that map's.
import type { Warn } from "../../base/errors.js";
import { append } from "../../base/lookup.js";
import { quoted } from "../../base/words.js";
import type { DataArray, GroupRole, IndexedMesh } from "../../mesh/indexed-mesh.js";
import type { Attribute } from "../attributes/attributes.js";
import { NODE_NUMBERS } from "../attributes/node-numbers.js";
import { type GMap, highestOrbit, VERTEX } from "../gmap.js";
import { listGroups } from "./list-groups.js";
import type { Indexing } from "./to-indexed.js";

/** Of the hidden groups, it lists those with some `roles`. */
export function withCarried(map: GMap, indexing: Indexing, warn: Warn, roles: readonly GroupRole[] = []): IndexedMesh {
  const numbers = map.attribute(NODE_NUMBERS.name)?.values;
  return {
    ...indexing.mesh,
    ...listData(map, indexing, warn),
    ...listGroups(map, indexing, warn, roles),
    ...(numbers && { pointNumbers: Float64Array.from(indexing.slots, (slot) => numbers[slot]) }),
    metadata: map.metadata,
  };
}

function listData(map: GMap, indexing: Indexing, warn: Warn): Pick<IndexedMesh, "pointData" | "cellData"> {
  const highest = highestOrbit(indexing.mesh);
  const onPoints: Attribute[] = [];
  const onCells: Attribute[] = [];
  for (const attribute of map.attributes) {
    const { name, array, orbit, temporary, type } = attribute.spec;
    const shown = array ? quoted(array.name) : name;
    if (temporary || attribute === map.position) continue;
    if (type === "string") warn(`${shown} is not written, since it holds text`);
    else if (orbit === VERTEX) onPoints.push(attribute);
    else if ((orbit & highest) === highest) onCells.push(attribute);
    else warn(`${shown} is not written, since it is on neither the vertices nor the cells`);
  }
  return {
    pointData: byArray(onPoints).map((parts) => gather(parts, indexing.slots)),
    cellData: byArray(onCells).map((parts) =>
      gather(
        parts,
        indexing.roots.map((dart) => parts[0].layer.slotOf[dart]),
      ),
    ),
  };
}

/** Brings the components of each wide array together again. */
function byArray(attributes: Attribute[]): Attribute[][] {
  const arrays = new Map<unknown, Attribute[]>();
  for (const attribute of attributes) {
    const { array, orbit } = attribute.spec;
    const key = array?.component === undefined ? attribute : `${orbit} ${array.name}`;
    append(arrays, key, attribute);
  }
  const place = ({ spec }: Attribute): number => spec.array?.component ?? 0;
  return [...arrays.values()].map((parts) => parts.sort((a, b) => place(a) - place(b)));
}

function gather(parts: Attribute[], slots: Int32Array): DataArray {
  const width = parts.reduce((sum, part) => sum + part.width, 0);
  const rows = new Float64Array(width * slots.length);
  let first = 0;
  for (const { values, width: own } of parts) {
    for (let k = 0; k < slots.length; k++)
      for (let c = 0; c < own; c++) rows[width * k + first + c] = values[own * slots[k] + c];
    first += own;
  }
  const { name, type, array, orbit } = parts[0].spec;
  const integer = (type === "int" || type === "bool" || !!array?.integer) && rows.every(Number.isSafeInteger);
  const isSampled = integer && orbit === VERTEX && array && !array.isLabel;
  return { name: array?.name ?? name, width, integer, values: rows, ...(isSampled && { isUntyped: true }) };
}

// Finds an array of a mesh by a name that is known only when the program runs.
import { DipusError } from "../../base/errors.js";
import { alternatives, quoted } from "../../base/words.js";
import { CELL_WORDS } from "../../mesh/reference-cells.js";
import { cellOrbit, type GMap, POSITION } from "../gmap.js";
import type { Attribute } from "./attributes.js";
import { attributeName } from "./data.js";

/** The name in its file, and the one that a declaration would have. A component of a wide array has only the second. */
function namesOf({ spec: { array, name } }: Attribute): string[] {
  if (!array) return [name];
  return array.component === undefined ? [array.name, attributeName(array)] : [attributeName(array)];
}

/** The array, or the lasting attribute, that has one number on each cell of some dimension. */
export function arrayNamed(map: GMap, name: string, dimension: number): Attribute {
  const all = map.attributes.filter(
    ({ spec }) => spec.array || !(spec.temporary || spec === POSITION || spec.name.startsWith("(")),
  );
  const fits = ({ spec, width }: Attribute): boolean =>
    spec.orbit === cellOrbit(dimension) && width === 1 && spec.type !== "string";
  const namesakes = all.filter((column) => namesOf(column).includes(name));
  const found = namesakes.find(fits);
  if (found) return found;
  if (namesakes.length > 0)
    throw new DipusError(
      "rules",
      `the array ${quoted(name)} does not have one number on each ${CELL_WORDS[dimension]}`,
    );
  const names = all.filter(fits).map((column) => namesOf(column)[0]);
  throw new DipusError("rules", `the mesh has no array named ${quoted(name)}; ${alternatives(name, names, quoted)}`);
}

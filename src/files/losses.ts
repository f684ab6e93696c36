// Warns of what a map has from its file, beside groups and data, and another format has no place for.
import type { Warn } from "../base/errors.js";
import { quoted, some } from "../base/words.js";
import type { Format } from "../formats/format.js";
import { HALF_FACES, Sides } from "../gmap/attributes/sides.js";
import type { GMap } from "../gmap/gmap.js";
import type { Indexing } from "../gmap/indexed/to-indexed.js";
import type { GroupRole, IndexedMesh } from "../mesh/indexed-mesh.js";
import { Way } from "../mesh/windings.js";

function hasTurnedShells(map: GMap, { roots }: Indexing): boolean {
  if (map.dimension === 3 || !map.attribute(HALF_FACES.holders[1].name)) return false;
  const sides = new Sides(map, HALF_FACES);
  return map.groups.some(
    ({ id, role }) => role === "type" && roots.some((face) => sides.wayAt(face, id) === Way.against),
  );
}

/** `mesh` is that of the indexing, with what it carries. */
export function warnOfLosses(map: GMap, indexing: Indexing, mesh: IndexedMesh, format: Format, warn: Warn): void {
  const { roles = [], keeps = [] } = format;
  const lacking = (role: GroupRole): string[] =>
    roles.includes(role) ? [] : map.groups.filter((group) => group.role === role).map(({ name }) => name);
  const types = lacking("type");
  if (types.length > 0) warn(`the format has no place for ${some("element type", types)}`);
  if (types.length > 0 && hasTurnedShells(map, indexing)) warn("some shells are turned over, to agree with the rest");
  for (const name of lacking("slave").slice(0, 1))
    warn(`the format has no place for periodic pairs, such as that ${name}`);
  const patches = keeps.includes("patches") ? [] : map.groups.filter(({ patch = "patch" }) => patch !== "patch");
  if (patches.length > 0)
    warn(
      `the format has no place for the types and settings of patches, such as that ${quoted(patches[0].name)} is ${quoted(patches[0].patch!)}`,
    );
  const blocks = keeps.includes("blocks")
    ? []
    : map.groups.filter(({ block }) => block?.attributes.length).map(({ name }) => name);
  if (blocks.length > 0) warn(`the format has no place for the attributes of ${some("block", blocks)}`);
  const fields = keeps.includes("fields") ? [] : (map.metadata?.fields ?? []).map(({ name }) => name);
  if (fields.length > 0) warn(`the format has no field data, so it lacks ${some("array", fields)}`);
  const elements = map.metadata?.elements?.[mesh.dimension]?.numbers;
  warnOfNumbers(
    !keeps.includes("nodeNumbers") &&
      !!mesh.pointNumbers?.some((number, point) => number !== 0 && number !== point + 1),
    !keeps.includes("elementNumbers") && !!elements?.some((number, cell) => number !== cell + 1),
    warn,
  );
}

export function warnOfNumbers(ofNodes: boolean, ofElements: boolean, warn: Warn): void {
  const renumbered = [ofNodes && "nodes", ofElements && "elements"].filter(Boolean);
  if (renumbered.length > 0) warn(`the ${renumbered.join(" and ")} lose the numbers that their file gave them`);
}

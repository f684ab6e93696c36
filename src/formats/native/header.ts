// Checks the header of a .gmap. Its checksum was right, so a fault here is that of whatever wrote the file.
import { VERTEX } from "../../gmap/gmap.js";
import { MAX_GROUPS } from "../../mesh/indexed-mesh.js";
import { MAX_COLUMNS } from "../limits.js";
import { printable } from "../names.js";
import { type Header, ROLES, type StoredAttribute } from "./layout.js";

type Test = (value: never) => boolean;

const below = (end: number) => (value: number) => Number.isInteger(value) && value >= 0 && value < end;
const oneOf =
  (...known: unknown[]) =>
  (value: unknown) =>
    known.includes(value);
const optional = (test: Test) => (value: never) => value === undefined || test(value);
const listOf =
  (test: Test, most = Infinity) =>
  (list: never[]) =>
    Array.isArray(list) && list.length <= most && list.every((item) => test(item));
const having = (tests: Record<string, Test>) => (value: Record<string, never>) =>
  typeof value === "object" && value !== null && Object.entries(tests).every(([key, test]) => test(value[key]));
const isText = (value: unknown): boolean => typeof value === "string";
const isName = (value: string): boolean => isText(value) && value !== "" && printable(value) === value;
const isBool = oneOf(true, false);
const anything = (): boolean => true;

const VALUES: Record<string, Test> = {
  bool: isBool,
  int: Number.isInteger,
  real: Number.isFinite,
  string: isText,
  vec: (value: never[]) => listOf(Number.isFinite)(value) && value.length === 3,
};

const hasAttributeFields = having({
  name: optional((name: string) => isText(name) && /^[\p{L}_][\p{L}\p{M}0-9_]*$/u.test(name)),
  type: oneOf(...Object.keys(VALUES)),
  merge: oneOf("equal", "first", "mean", "sum", "min", "max", "label"),
  split: oneOf("copy", "share", "reset"),
  array: optional(having({ name: isName, component: optional(below(MAX_COLUMNS)), integer: isBool })),
});

function isAttribute(entry: string | StoredAttribute): boolean {
  if (typeof entry === "string") return ROLES.has(entry);
  if (!hasAttributeFields(entry as never)) return false;
  const { name, array, type, initial, merge, split } = entry;
  const computes = merge === "mean" || split === "share" || (type !== "int" && merge === "sum");
  return !!(name || array) && VALUES[type](initial as never) && (!computes || type === "real" || type === "vec");
}

const FIELDS: Record<keyof Header, Test> = {
  dimension: oneOf(2, 3),
  darts: below(2 ** 53),
  oriented: isBool,
  layers: listOf(having({ orbit: below(16), attributes: listOf(isAttribute, 2 * MAX_COLUMNS) }), 16),
  strings: listOf(isText),
  groups: listOf(
    having({
      id: below(MAX_GROUPS),
      name: isName,
      dimension: below(4),
      nodeSet: optional(isBool),
      number: optional(Number.isInteger),
      patch: optional(isText),
    }),
  ),
  sets: listOf(listOf(below(MAX_GROUPS))),
  model: optional(having({ entities: listOf(anything), geometries: listOf(anything), parts: below(2 ** 53) })),
  brep: optional(isText),
};

function modelHolds({ entities, geometries, parts }: NonNullable<Header["model"]>): boolean {
  const isEntity = below(entities.length + 1);
  const isGeometry = below(geometries.length);
  const isSimple = (place: number): boolean => isGeometry(place) && geometries[place]?.kind !== "meeting";
  const geometryHolds = (geometry: never, place: number): boolean => {
    const isPart = (other: number): boolean => isSimple(other) && other < place;
    return [
      having({ kind: oneOf("anywhere") }),
      having({ kind: oneOf("entities"), ids: listOf(isText) }),
      having({ kind: oneOf("point", "segments", "polygons", "extendedPolygons"), parts: below(parts) }),
      having({ kind: oneOf("meeting"), of: listOf(isPart), course: optional(isPart) }),
    ].some((test) => test(geometry));
  };
  const entityHolds = having({
    dimension: below(4),
    name: isText,
    bounds: listOf(isEntity),
    geometry: isGeometry,
    extended: optional(isGeometry),
  });
  return (geometries as never[]).every(geometryHolds) && (entities as never[]).every(entityHolds);
}

/** The name of the first field that is not as the format has it. */
export function faultyField(header: Header): string | undefined {
  const malformed = Object.entries(FIELDS).find(([key, test]) => !having({ [key]: test })(header as never));
  if (malformed) return malformed[0];
  const { dimension, layers, groups, model } = header;
  const roles = layers.flatMap(({ attributes }) => attributes.filter(isText) as string[]);
  const inPlace = layers.every(
    ({ orbit, attributes }, k) =>
      attributes.length > 0 &&
      layers.findIndex((layer) => layer.orbit === orbit) === k &&
      attributes.every((entry) => typeof entry !== "string" || ROLES.get(entry)!.orbit === orbit),
  );
  if (!inPlace || layers[0]?.orbit !== VERTEX || layers[0].attributes[0] !== "position") return "layers";
  const rising = groups.every(({ id }, k) => id > (groups[k - 1]?.id ?? -1));
  if (!rising || groups.some((group) => group.dimension > (group.nodeSet ? 0 : 3))) return "groups";
  const tied = [0, 1, 2, 3].every((k) => roles.includes(`ties${k}`) === (!!model && k <= dimension));
  return tied && (!model || modelHolds(model)) ? undefined : "model";
}

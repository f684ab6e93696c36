// The attributes, arrays and groups of a map that a picture can be coloured by, and their names.
import { range } from "../base/lists.js";
import { groupedBy } from "../base/lookup.js";
import { EMPTY, membersIn } from "../base/sets.js";
import type { Vec } from "../geometry/vector.js";
import { type Attribute, declaredName, type Value } from "../gmap/attributes/attributes.js";
import { attributeName } from "../gmap/attributes/data.js";
import { holderOf } from "../gmap/attributes/groups.js";
import { cellOrbit, COMPONENT, type GMap, VERTEX } from "../gmap/gmap.js";
import { shownGroups } from "../mesh/indexed-mesh.js";

/** A value on each cell of an orbit type. */
export interface Field {
  name: string;
  /** What rules call it, if that may be something else. */
  alias?: string;
  orbit: number;
  kind: "number" | "vector" | "string";
  read(dart: number): Exclude<Value, Vec> | number[];
}

function attributeField(attribute: Attribute): Field {
  const { spec } = attribute;
  const { array, orbit, type } = spec;
  const own = spec.name.startsWith("(") ? attributeName(array!) : spec.temporary ? declaredName(spec) : spec.name;
  const name = !array ? own : array.component === undefined ? array.name : `${array.name}_${array.component}`;
  const kind = type === "vec" ? "vector" : type === "string" ? "string" : "number";
  return { name, alias: own, orbit, kind, read: (dart) => attribute.get(dart) };
}

/** An array that is neither 1 nor 3 wide is held as an attribute for each component. This gives each as a whole. */
function wideFields(attributes: readonly Attribute[]): Field[] {
  const arrays = groupedBy(attributes, ({ spec: { array, orbit } }) =>
    array?.component === undefined ? [] : [`${orbit} ${array.name}`],
  );
  return Array.from(arrays.values(), (parts) => {
    const { array, orbit } = parts[0].spec;
    const read = (dart: number): number[] => parts.map((part) => Number(part.get(dart)));
    return {
      name: array!.name,
      alias: attributeName({ ...array!, component: undefined }),
      orbit,
      kind: "vector",
      read,
    };
  });
}

function componentsOf({ name, alias, orbit, read }: Field): Field[] {
  return range(3).map((c) => ({
    name: `${name}_${c}`,
    alias: `${alias}_${c}`,
    orbit,
    kind: "number",
    read: (dart) => (read(dart) as Vec)[c],
  }));
}

/** Readers take an array of bytes that are all 0 or 1 for a group. So a group can be shown as such an array again. */
function groupFields(map: GMap): Field[] {
  return Array.from(
    groupedBy(shownGroups(map), ({ name }) => [name]),
    ([name, groups]) => {
      const held = groups.map((group) => ({ id: group.id, sets: map.attribute(holderOf(group).name) }));
      const read = (dart: number): boolean =>
        held.some(({ id, sets }) => membersIn((sets?.get(dart) ?? EMPTY) as number).includes(id));
      const orbit = groups.reduce((shared, { dimension }) => shared & cellOrbit(dimension), COMPONENT);
      return { name, orbit, kind: "number", read };
    },
  );
}

function shownAttributes(map: GMap): Attribute[] {
  return map.attributes.filter(
    (attribute) => attribute !== map.position && (attribute.spec.array || !attribute.spec.name.startsWith("(")),
  );
}

/**
 * The fields that are offered, by the name to ask for. One whose name is `reserved` is known as `attribute NAME`.
 * Where the points and the cells each have an array of one name, those are `point NAME` and `cell NAME`.
 */
export function fieldsOf(map: GMap, reserved: readonly string[]): Map<string, Field> {
  const attributes = shownAttributes(map);
  const fields = [...wideFields(attributes), ...attributes.map(attributeField)];
  const namesakes = groupedBy(fields, ({ name }) => [name]);
  const keyOf = ({ name, orbit }: Field): string => {
    if (namesakes.get(name)!.length > 1) return `${orbit === VERTEX ? "point" : "cell"} ${name}`;
    return reserved.includes(name) ? `attribute ${name}` : name;
  };
  return new Map(fields.map((field) => [keyOf(field), field]));
}

/** A field that is not offered under this name but answers to it: by its name in rules, as a component, or as a group. */
export function otherField(map: GMap, name: string): Field | undefined {
  const attributes = shownAttributes(map);
  const own = attributes.map(attributeField);
  const components = own.filter(({ kind }) => kind === "vector").flatMap(componentsOf);
  const fields = [...own, ...wideFields(attributes), ...components, ...groupFields(map)];
  return fields.find((field) => [field.name, field.alias, `attribute ${field.name}`].includes(name));
}

import { DipusError } from "../../base/errors.js";
import type { GMap } from "../gmap.js";
import { numberOrbits } from "../orbit-numbers.js";
import { Attribute, type AttributeSpec, Layer } from "./attributes.js";

/** The map's attribute of that name. If it has none yet, every cell gets the initial value. */
export function attach(map: GMap, spec: AttributeSpec): Attribute {
  const known = map.attribute(spec.name);
  if (known) {
    if (known.spec.type === spec.type && known.spec.orbit === spec.orbit) return known;
    throw new DipusError("rules", `two attributes are named ${spec.name}, with different types or on different cells`);
  }
  const layer = map.layerOf(spec.orbit) ?? addLayer(map, spec.orbit);
  const attribute = new Attribute(spec, layer);
  layer.attributes.push(attribute);
  return attribute;
}

function addLayer(map: GMap, orbit: number): Layer {
  const layer = new Layer(orbit, map.flags.length);
  layer.addSlots(numberOrbits(map, orbit, layer.slotOf));
  map.layers.push(layer);
  return layer;
}

/** Drops an attribute, and its layer when it was the last there. */
export function detach(map: GMap, name: string): void {
  const attribute = map.attribute(name);
  if (!attribute) return;
  const { attributes } = attribute.layer;
  attributes.splice(attributes.indexOf(attribute), 1);
  map.layers = map.layers.filter((layer) => layer.attributes.length > 0);
}

import { IntList } from "../base/lists.js";
import { attach, detach } from "./attributes/attach.js";
import { Attribute, Layer } from "./attributes/attributes.js";
import { dataSpec, undeclaredData } from "./attributes/data.js";
import { dropGroups, GROUP_SETS } from "./attributes/groups.js";
import { conflictError, SlotPlan } from "./attributes/reconcile.js";
import { unclassify } from "./classification/classification.js";
import { compact } from "./compaction.js";
import { FACE, GMap, NOT_FACE_CORNER, REVERSED, SEEN, VOLUME } from "./gmap.js";
import { dropLonePinches, pinchTogether } from "./indexed/pinches.js";
import { inTurn } from "./machine.js";
import { markCells } from "./marking.js";
import { numberOrbits } from "./orbit-numbers.js";
import { unmarkAll } from "./orbits.js";
import { orient } from "./orientation.js";
import { atPartedVertices } from "./parting.js";

/**
 * The surface around some volumes of a map, facing out of them. Faces, edges and vertices keep their attributes; those
 * of volumes are reset and no longer written, but undeclared data goes to their faces. Where the volumes touch only at an edge or a vertex, the surface passes there once for each.
 */
export function skinOf(map: GMap, volumes: Int32Array): GMap {
  orient(map);
  markCells(map, VOLUME, volumes);
  const outer = outerDarts(map);
  unmarkAll(map);
  const skin = new GMap(2);
  skin.dartLimit = map.dartLimit;
  skin.layers = map.layers.map((layer) => emptyCopy(layer));
  skin.addDarts(outer.length);
  linkSkin(map, outer.view(), skin);
  for (const [l, layer] of skin.layers.entries()) {
    if (layer.orbit === VOLUME) layer.addSlots(numberOrbits(skin, VOLUME, layer.slotOf));
    else gatherSlots(layer.slotOf, map.layers[l].slotOf, outer);
  }
  unclassify(skin);
  skin.groups = map.groups;
  dropGroups(skin, [GROUP_SETS[3]]);
  settleAttributes(skin);
  for (const data of undeclaredData(map).filter(({ spec }) => spec.orbit === VOLUME)) {
    detach(skin, data.spec.name);
    const lowered = attach(skin, dataSpec(data.spec.array!, data.spec.type, FACE));
    outer.view().forEach((dart, number) => lowered.store(number, data.values, data.rowOf(dart)));
  }
  return skin;
}

/** Those of the darts that are `SEEN` that have no such dart behind them. */
function outerDarts({ links, flags, size }: GMap): IntList {
  const outer = new IntList();
  inTurn(size, (from, to) => {
    for (let dart = from; dart < to; dart++) {
      if ((flags[dart] & SEEN) === 0) continue;
      const step = links[(dart << 2) | 3];
      if (step === 0 || (flags[dart + step] & SEEN) === 0) outer.push(dart);
    }
  });
  return outer;
}

/** The skin has a dart for each of the `outer` ones, which gets its links and its flags. */
function linkSkin(map: GMap, outer: Int32Array, { links, flags }: GMap): void {
  const numbers = map.scratch();
  for (let number = 0; number < outer.length; number++) numbers[outer[number]] = number + 1;
  inTurn(outer.length, (from, to) => {
    for (let number = from; number < to; number++) {
      flags[number] = map.flags[outer[number]] & (NOT_FACE_CORNER | REVERSED);
      for (let label = 0; label < 3; label++) {
        // Turning about an edge through the chosen volumes comes out at the skin again.
        let other = map.alpha(label, outer[number]);
        while (numbers[other] === 0) other = map.alpha(2, map.alpha(3, other));
        links[(number << 2) | label] = numbers[other] - 1 - number;
      }
    }
  });
  for (let number = 0; number < outer.length; number++) numbers[outer[number]] = 0;
}

function gatherSlots(slotOf: Int32Array, old: Int32Array, { items, length }: IntList): void {
  for (let number = 0; number < length; number++) slotOf[number] = old[items[number]];
}

/** The same slots and values, without darts. That of the volumes has no slots either. */
function emptyCopy(layer: Layer): Layer {
  if (layer.orbit !== VOLUME) return layer.clone(0);
  const copy = new Layer(VOLUME, 0);
  for (const { spec } of layer.attributes) copy.attributes.push(new Attribute({ ...spec, temporary: true }, copy));
  return copy;
}

function settleAttributes(skin: GMap): void {
  const all = new IntList();
  all.pushRange(0, skin.size);
  const darts = all.view();
  const plans = skin.layers
    .filter(({ orbit }) => orbit !== VOLUME)
    .map((layer) => new SlotPlan().make(skin, layer, layer === skin.vertices ? atPartedVertices(skin, darts) : darts));
  const conflict = plans.flatMap((plan) => plan.conflicts)[0];
  if (conflict) throw conflictError(skin, conflict);
  for (const plan of plans) plan.commit();
  pinchTogether(skin, plans[0].splits.view());
  compact(skin);
  dropLonePinches(skin);
}

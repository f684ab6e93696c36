// Takes a case apart into its highest cells. Each is then a case of its own, which knows of the others no more than
// of any neighbour. That is what lets a proof go round a loop any number of times.
import { obtain } from "../../../base/lookup.js";
import { Attribute, Layer } from "../../../gmap/attributes/attributes.js";
import { walkedCells } from "../../../gmap/cells.js";
import { cellOrbit, EDGE, GMap, highestOrbit, VERTEX } from "../../../gmap/gmap.js";
import type { Span } from "../../source.js";
import { boundaryQuantity } from "../knowledge/cell-functions.js";
import type { Ledger } from "../knowledge/ledger.js";
import { Surroundings } from "../knowledge/surroundings.js";
import { FALSE } from "../knowledge/values.js";
import { after, type Case, lost } from "./case.js";
import { cellsWords } from "./words.js";

/** A map of some darts, with their attributes. Links that lead to other darts are freed. */
function partOf(map: GMap, darts: Int32Array): GMap {
  const part = new GMap(map.dimension);
  const numbers = new Map(Array.from(darts, (dart, number) => [dart, number]));
  part.addDarts(darts.length);
  part.orientation = map.orientation;
  darts.forEach((dart, number) => {
    part.flags[number] = map.flags[dart];
    for (let label = 0; label < 4; label++) part.link(label, number, numbers.get(map.alpha(label, dart)) ?? number);
  });
  part.layers = map.layers.map(({ orbit, slotOf, attributes }) => {
    const layer = new Layer(orbit, part.flags.length);
    const slots = new Map<number, number>();
    darts.forEach((dart, number) => (layer.slotOf[number] = obtain(slots, slotOf[dart], () => slots.size)));
    layer.addSlots(slots.size);
    for (const { spec, values, width } of attributes) {
      const copy = new Attribute(spec, layer);
      for (const [old, slot] of slots) copy.values.set(values.subarray(width * old, width * (old + 1)), width * slot);
      layer.attributes.push(copy);
    }
    return layer;
  });
  return part;
}

export function hasSeveralCells({ map }: Case): boolean {
  return Surroundings.of(map).holders(highestOrbit(map)).length > 1;
}

/** `span` is the statement that they are taken apart at. */
export function isolated(state: Case, ledger: Ledger, span: Span): Case[] {
  const { map } = state;
  if (!hasSeveralCells(state)) return [state.isTorn ? { ...state, isTorn: false } : state];
  const surroundings = Surroundings.of(map);
  const orbit = highestOrbit(map);
  return surroundings.holders(orbit).map((cell) => {
    const darts = surroundings.darts(cell, orbit).toSorted();
    const part = partOf(map, darts);
    const touchesItself = [VERTEX, EDGE].some(
      (kind) => walkedCells(part, kind).length !== surroundings.incident(cell, orbit, kind).length,
    );
    if (touchesItself) return lost(state, { span, cause: "a cell that is made here touches itself" });
    const boundary = boundaryQuantity(ledger, map.dimension - 1);
    darts.forEach((dart, number) => surroundings.isOuter(dart) || ledger.write(part, boundary, number, FALSE));
    const words = (): string => `goes on with ${cellsWords(map, cellOrbit(map.dimension), [cell])}`;
    return after({ ...state, map: part, isComplete: false, isTorn: false }, span, words);
  });
}

// The layers of a new map's highest cells and of their facets. The darts of each lie in a row, so no orbit need be found.
import type { IndexedMesh } from "../../mesh/indexed-mesh.js";
import { Layer } from "../attributes/attributes.js";
import { cellOrbit, type GMap } from "../gmap.js";
import { inTurn } from "../machine.js";
import type { Facets } from "./facets.js";
import type { Twins } from "./twins.js";

/** `slotFor` gives the slot of each facet in turn, which for a new cell must be the next. */
function addLayer(
  map: GMap,
  dimension: number,
  { count, starts }: Facets,
  slotFor: (facet: number, layer: Layer, next: number) => number,
): void {
  const layer = new Layer(cellOrbit(dimension), map.flags.length);
  const { slotOf } = layer;
  let slots = 0;
  inTurn(count, (from, to) => {
    for (let facet = from; facet < to; facet++) {
      const slot = slotFor(facet, layer, slots);
      if (slot === slots) slots++;
      for (let dart = starts[facet], end = starts[facet + 1]; dart < end; dart++) slotOf[dart] = slot;
    }
  });
  layer.addSlots(slots);
  map.layers.push(layer);
}

/** Adds those that the mesh's groups and data will need, numbered as `attach` would number them. They have no attributes yet. */
export function addLayers(
  map: GMap,
  { dimension, groups, cellData }: IndexedMesh,
  facets: Facets,
  { twinOf }: Twins,
): void {
  const { cellOf, starts } = facets;
  const hasGroups = (own: number): boolean => groups.some((group) => group.dimension === own);
  if (cellData.length > 0 || hasGroups(dimension)) addLayer(map, dimension, facets, (facet) => cellOf[facet]);
  if (hasGroups(dimension - 1))
    addLayer(map, dimension - 1, facets, (facet, { slotOf }, next) =>
      twinOf[facet] > 0 && twinOf[facet] <= facet ? slotOf[starts[twinOf[facet] - 1]] : next,
    );
}

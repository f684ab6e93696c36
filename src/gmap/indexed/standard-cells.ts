// Recognises the standard cells of an oriented map, and lists their nodes in order.
import { IntList } from "../../base/lists.js";
import { type Quality, qualityOf } from "../../mesh/quality/verdict.js";
import { CELL_NAMES, CellType, polygonType, REFERENCE_CELLS } from "../../mesh/reference-cells.js";
import { cells } from "../cells.js";
import { cellOrbit, type GMap, REMOVED, REVERSED, VOLUME } from "../gmap.js";
import { inTurn } from "../machine.js";
import { closesTriangle } from "../measuring/surface-cells.js";
import { polygonRing } from "../orientation.js";
import { Lexicon } from "../words/lexicon.js";
import { Replay } from "../words/replay.js";
import { Speller, UNCOLOURED } from "../words/signature.js";
import { referenceMap } from "./from-indexed.js";

/** A standard volume as seen from one of its darts, and the number in that word of a dart at each node. */
interface Recogniser {
  type: CellType;
  replay: Replay;
  nodeDarts: number[];
}

const VOLUME_TYPES = [CellType.hexahedron, CellType.tetrahedron, CellType.prism, CellType.pyramid];

/** Each way that a standard volume can look from a dart that is not reversed. */
const VOLUMES = new Lexicon<Recogniser>();
/** How many of the types it has. Most meshes need only the first. */
let learnt = 0;

function learn(type: CellType): void {
  const speller = new Speller(referenceMap(type), VOLUME, UNCOLOURED);
  for (let root = 0; root < speller.map.size; root += 2) {
    if (VOLUMES.find(speller.map, root)) continue;
    speller.spell(root);
    const nodes = speller.darts.view().map((dart) => speller.map.vertices.slotOf[dart]);
    const nodeDarts = REFERENCE_CELLS[type].points.map((_, node) => nodes.indexOf(node));
    VOLUMES.add(speller, { type, replay: new Replay(speller), nodeDarts });
  }
}

/** What a dart's volume is, if it is a standard one. */
export function recogniseVolume(map: GMap, dart: number): Recogniser | undefined {
  const root = map.flags[dart] & REVERSED ? map.alpha(1, dart) : dart;
  for (;;) {
    const found = VOLUMES.find(map, root);
    if (found || learnt === VOLUME_TYPES.length) return found;
    learn(VOLUME_TYPES[learnt++]);
  }
}

/** Those of the volume that was last recognised, by their number in its word. The array may be longer. */
export function recognisedDarts(): Int32Array {
  return VOLUMES.darts;
}

/** The type of a dart's face or volume if it is a standard one. `nodes` is then given a dart at each of its nodes. */
export function standardCell(map: GMap, dart: number, dimension: number, nodes: IntList): CellType | undefined {
  if (dimension === 2)
    return polygonRing(map, dart, nodes) && nodes.length > 2 && nodes.length < 5
      ? polygonType(nodes.length)
      : undefined;
  const found = recogniseVolume(map, dart);
  nodes.length = 0;
  for (let k = 0; found && k < found.nodeDarts.length; k++) nodes.push(recognisedDarts()[found.nodeDarts[k]]);
  return found?.type;
}

const NODES = new IntList();

/** One pass over the darts, which is quicker than listing the faces. */
function hasOnlyTriangles({ links, flags, size }: GMap): boolean {
  let holds = true;
  inTurn(size, (from, to) => {
    for (let dart = from; dart < to && holds; dart++) {
      const turned = (dart + links[(dart << 2) | 1]) | 0;
      const last = (turned + links[turned << 2]) | 0;
      if (turned > dart)
        holds = links[dart << 2] !== 0 && last !== turned && last !== dart && closesTriangle(links, dart, last);
      else if (turned === dart) holds = (flags[dart] & REMOVED) !== 0;
    }
  });
  return holds;
}

/** How many of a map's highest cells have each type. Any that is not standard is a polygon or a polyhedron. */
export function countTypes(map: GMap): Map<CellType, number> {
  const { dimension } = map;
  if (dimension === 2 && map.dartCount > 0 && hasOnlyTriangles(map))
    return new Map([[CellType.triangle, map.dartCount / 6]]);
  const counts = new Int32Array(CELL_NAMES.length);
  const other = dimension === 2 ? CellType.polygon : CellType.polyhedron;
  for (const cell of cells(map, cellOrbit(dimension)))
    counts[(dimension === 2 ? standardCell(map, cell, 2, NODES) : recogniseVolume(map, cell)?.type) ?? other]++;
  return new Map([...counts.entries()].filter(([, count]) => count > 0) as [CellType, number][]);
}

/** A measure of a dart's face or volume, if it is a standard one. */
export function measured<T>(
  map: GMap,
  dart: number,
  dimension: number,
  measure: (type: number, nodes: Int32Array, at: Float64Array) => T,
): T | undefined {
  const type = standardCell(map, dart, dimension, NODES);
  if (type === undefined) return undefined;
  for (let k = 0; k < NODES.length; k++) NODES.items[k] = map.vertices.slotOf[NODES.items[k]];
  return measure(type, NODES.items, map.position.values);
}

/** The quality of a dart's face or volume, if it is a standard one. */
export function qualityAt(map: GMap, dart: number, dimension: number): Quality | undefined {
  return measured(map, dart, dimension, qualityOf);
}

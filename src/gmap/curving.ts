/*
 * Takes a second-order mesh through a run. Edits know only corners, so the mid nodes are put aside in a *curving* while it
 * lasts. Afterwards each vertex and each new mid node goes to where the curved cells had that place.
 *
 * Each vertex gets a random *tag*, which edits blend as they do positions. A node with the tag of an old mid node is that
 * node, wherever it has been moved, and has its number and its sets. Nodes of two parts that touch are so told apart.
 */
import type { Warn } from "../base/errors.js";
import { IntList, range } from "../base/lists.js";
import { obtain } from "../base/lookup.js";
import { affineFit } from "../geometry/affine-fit.js";
import { isExact } from "../geometry/entities/entity.js";
import { add, distance, mean, norm, setVec, subtract, type Vec, vecAt } from "../geometry/vector.js";
import { scrambled } from "../mesh/point-lists.js";
import { Chart } from "../mesh/second-order/chart.js";
import { attach, detach } from "./attributes/attach.js";
import type { Attribute, AttributeSpec } from "./attributes/attributes.js";
import { nodeSetsOf } from "./attributes/groups.js";
import { forEachSpan, hasMidNodes, MID_NODES } from "./attributes/mid-nodes.js";
import { NODE_NUMBERS } from "./attributes/node-numbers.js";
import { cells } from "./cells.js";
import { unclassify } from "./classification/classification.js";
import type { Curving, OldNode } from "./curving-state.js";
import { type GMap, POSITION, VERTEX } from "./gmap.js";
import { withMidNodes } from "./indexed/mid-nodes-out.js";
import { indexingIfPossible } from "./indexed/to-indexed.js";
import { Measurer } from "./measuring/measurer.js";

const TAGS: AttributeSpec = { ...POSITION, name: "(tags)", temporary: true, isCarried: true };
/** Where a vertex is in the straight mesh that the run began with. Until a statement may have moved the mesh, that is its position. */
const STRAIGHT: AttributeSpec = { ...TAGS, name: "(straight positions)" };

/** Tags that are blended in different ways agree to about this. */
const TAG_TOLERANCE = 1e-11;
/** Tags are looked up by their first numbers, in steps of this. */
const TAG_STEP = 2 ** -30;

/** As a share of an edge. Landing on a model moves a vertex that is on it already by less. */
const SAME_PLACE = 1e-7;

function valuesAt({ values, layer }: Attribute, { items, length }: IntList): Vec[] {
  return range(length).map((k) => vecAt(values, layer.slotOf[items[k]]));
}

function meanAt(attribute: Attribute, darts: IntList): Vec {
  return mean(valuesAt(attribute, darts));
}

/** Puts a map's mid nodes aside, if it has any. */
export function beginCurving(map: GMap, note: Warn): void {
  if (!hasMidNodes(map)) return;
  const indexing = indexingIfPossible(map);
  if (indexing) {
    const chart = new Chart(withMidNodes(map, indexing, indexing.mesh).mesh);
    const curving = (map.curving = { chart, isComplete: hasMidNodes(map, 2), nodes: new Map() });
    const tags = attach(map, TAGS);
    for (let at = 0; at < 3 * map.vertices.slots; at++) tags.values[at] = (scrambled(scrambled(at)) >>> 0) / 2 ** 32;
    for (let dimension = 0; dimension <= (curving.isComplete ? 3 : 1); dimension++) {
      const [offsets, numbers, sets] = Object.values(MID_NODES[dimension]).map(({ name }) => map.attribute(name));
      forEachSpan(map, dimension, (cell, corners) => {
        const straight = meanAt(map.position, corners);
        const node: OldNode = {
          tag: meanAt(tags, corners),
          straight,
          reach: SAME_PLACE * distance(straight, map.point(cell)) + 4 * Number.EPSILON * norm(straight),
          offset: (offsets?.get(cell) ?? [0, 0, 0]) as Vec,
          number: (numbers?.get(cell) ?? 0) as number,
          sets: (sets?.get(cell) ?? 0) as number,
        };
        obtain(curving.nodes, Math.floor(node.tag[0] / TAG_STEP), () => []).push(node);
      });
    }
  } else note("the mesh has an open or folded cell, which ends its mid-side nodes");
  for (const { name } of MID_NODES.flatMap(Object.values)) detach(map, name);
}

/** To be called before a statement that may put vertices anywhere, rather than elsewhere on the same shape. */
export function keepStraightPositions(map: GMap): void {
  if (!map.curving || map.model || map.attribute(STRAIGHT.name)) return;
  attach(map, STRAIGHT).values.set(map.position.values.subarray(0, 3 * map.vertices.slots));
}

/** How the run has moved the mesh about one vertex, as an affine map of offsets, and how far that is from the truth. */
interface Motion {
  move(offset: Vec): Vec;
  misfit: number;
}

/** Finds the old node, and the displacement, at the middle of some vertices. */
class Bender {
  private readonly tags: Attribute;
  private readonly straight: Attribute;
  /** By vertex slot. */
  private readonly motions = new Map<number, Motion>();
  private readonly measurer: Measurer;

  constructor(
    private readonly map: GMap,
    private readonly curving: Curving,
  ) {
    this.tags = attach(map, TAGS);
    this.straight = map.attribute(STRAIGHT.name) ?? map.position;
    this.measurer = new Measurer(map);
  }

  oldNodeAt(corners: IntList): OldNode | undefined {
    const tag = meanAt(this.tags, corners);
    const among = (shift: number): OldNode | undefined =>
      this.curving.nodes
        .get(Math.floor((tag[0] + shift) / TAG_STEP))
        ?.find((node) => distance(node.tag, tag) < TAG_TOLERANCE);
    return among(-TAG_TOLERANCE) ?? among(TAG_TOLERANCE);
  }

  /** Whether they lie where an old node did. */
  isAt(corners: IntList, node: OldNode | undefined): node is OldNode {
    return !!node && distance(meanAt(this.straight, corners), node.straight) <= node.reach;
  }

  displacementAt(corners: IntList, node: OldNode | undefined): Vec {
    const found = this.isAt(corners, node)
      ? node.offset
      : this.curving.chart.displacementAt(valuesAt(this.straight, corners));
    if (!found || norm(found) === 0 || this.straight === this.map.position) return found ?? [0, 0, 0];
    // Beside a mirror's plane, only the corners off the plane have moved as all their neighbours have.
    const motions = Array.from(corners.view(), (dart) => this.motionAt(dart));
    return motions.reduce((best, motion) => (motion.misfit < best.misfit ? motion : best)).move(found);
  }

  private motionAt(dart: number): Motion {
    const { map, straight } = this;
    return obtain(this.motions, map.vertices.slotOf[dart], () => {
      const star = [dart, ...this.measurer.neighbours(dart, new IntList()).view()];
      const [from, to] = [straight, map.position].map((column) => star.map((each) => column.get(each) as Vec));
      const fit = affineFit(from, to);
      return {
        move: (offset) => subtract(fit(add(from[0], offset)), fit(from[0])),
        misfit: Math.max(...from.map((point, k) => distance(fit(point), to[k]))),
      };
    });
  }
}

/** Bends the map as its old cells were bent, and gives it mid nodes again. A mesh on a model takes its shape from that instead. */
function bend(map: GMap, curving: Curving, note: Warn): void {
  const bender = new Bender(map, curving);
  const isOnModel = map.model?.some((entity) => entity.dimension < 3 && isExact(entity)) ?? false;
  const { slotOf, slots } = map.vertices;
  const moves = new Float64Array(3 * slots);
  const [nodeSets, nodeNumbers] = [nodeSetsOf(map), map.attribute(NODE_NUMBERS.name)];
  forEachSpan(map, 0, (vertex, corners) => {
    const node = bender.oldNodeAt(corners);
    if (!isOnModel) setVec(moves, slotOf[vertex], bender.displacementAt(corners, node));
    if (!node?.number) return;
    nodeSets?.store(vertex, [node.sets]);
    nodeNumbers?.store(vertex, [Math.max(0, node.number)]);
  });
  for (let dimension = 1; dimension <= (curving.isComplete ? map.dimension : 1); dimension++) {
    const specs = MID_NODES[dimension];
    const [offsets, numbers, sets] = [
      attach(map, specs.offset),
      attach(map, specs.number),
      nodeSets && attach(map, specs.sets),
    ];
    forEachSpan(map, dimension, (cell, corners) => {
      const node = bender.oldNodeAt(corners);
      if (isOnModel && !bender.isAt(corners, node)) return;
      const cornersMove = mean(Array.from(corners.view(), (dart) => vecAt(moves, slotOf[dart])));
      offsets.store(cell, subtract(bender.displacementAt(corners, node), cornersMove));
      numbers.store(cell, [node?.number ?? 0]);
      sets?.store(cell, [node?.sets ?? 0]);
    });
  }
  for (const vertex of cells(map, VERTEX))
    map.position.store(vertex, add(map.point(vertex), vecAt(moves, slotOf[vertex])));
  if (!map.model || moves.every((move) => move === 0)) return;
  unclassify(map);
  note(
    "new vertices follow the curved cells rather than the facets that the mesh was classified on, so the classification ends",
  );
}

/** Ends the curving, if there is one. */
export function endCurving(map: GMap, note: Warn): void {
  const { curving } = map;
  if (!curving) return;
  if (map.dartCount > 0) bend(map, curving, note);
  dropCurving(map);
}

/** For a map that has lost all its cells. */
export function dropCurving(map: GMap): void {
  map.curving = undefined;
  for (const { name } of [TAGS, STRAIGHT]) detach(map, name);
}

// Rewrites at one cell after another, the cheapest first, and looks again at the cells about each rewrite.
import { IntList, RealList, resized } from "../../base/lists.js";
import type { Layer } from "../../gmap/attributes/attributes.js";
import { compact } from "../../gmap/compaction.js";
import { type GMap, REMOVED, VERTEX } from "../../gmap/gmap.js";
import { inTurn } from "../../gmap/machine.js";
import { Measurer } from "../../gmap/measuring/measurer.js";
import { collect } from "../../gmap/orbits.js";
import { CACHED_DARTS, Prefetcher } from "../../gmap/prefetching.js";
import { ReadAhead } from "../../gmap/read-ahead.js";
import { DistinctSlots } from "./distinct-slots.js";
import type { LocalEditor } from "./editor.js";
import { Ladder, Line, type Queue } from "./queues.js";

export interface Task {
  /** The type of the cells that wait. */
  orbit: number;
  /** Whether costs differ. */
  isOrdered: boolean;
  /** Whether `look` reads no more than the attributes of the cell itself and of its vertices. */
  looksOnlyAtCell: boolean;
  /** Whether a cell is selected. If it is, its cost is left in `cost[0]`. */
  look(cell: number): boolean;
  readonly cost: Float64Array;
  /** Whether the work is over, when this cell is next. */
  isOver(cell: number): boolean;
  /** Rewrites at a cell through the editor, and says whether it did. */
  rewriteAt(cell: number): boolean;
}

/** Removed darts are cleared away when the map has grown by at least so many, and doubled. */
const LEAST_GROWTH = 2 ** 16;

export class Worklist {
  private readonly queue: Queue;
  /** A cell's key is its slot here, or else its lowest dart. */
  private readonly layer: Layer | undefined;
  /** By key: a dart of the cell. */
  private darts = new Int32Array(0);
  /** By key: the last rewrite that came to it. */
  private visits = new Int32Array(0);
  private visit = 0;
  /** By the slots of vertices: whether a cell there has had its turn in vain since it was last looked at. */
  private parked = new Uint8Array(0);
  private readonly measurer: Measurer;
  private readonly prefetcher: Prefetcher;
  private readonly ahead = new IntList();
  private readonly distinct = new DistinctSlots();
  private readonly found = new IntList();
  private readonly walked = new IntList();

  constructor(
    private readonly map: GMap,
    private readonly editor: LocalEditor,
    private readonly task: Task,
  ) {
    this.layer = map.layerOf(task.orbit);
    this.queue = task.isOrdered ? new Ladder(this.layer?.slots) : new Line();
    this.measurer = new Measurer(map);
    this.prefetcher = new Prefetcher(map);
  }

  /** Starts from some cells, and goes on until none waits or the task is over. */
  run(cells: Int32Array): void {
    const { map } = this;
    const first = new ReadAhead(map, cells.length);
    let offered = 0;
    inTurn(cells.length, (from, to) => {
      for (let k = from; k < to; k++) {
        first.reach(cells[k]);
        if (this.offer(cells[k], this.keyOf(cells[k]))) offered++;
      }
    });
    // A line takes its first cells in the same order.
    const second = new ReadAhead(map, this.task.isOrdered ? 0 : offered);
    for (let tidySize = map.size; this.step(second);) {
      if (map.size < 2 * tidySize + LEAST_GROWTH) continue;
      if (2 * map.removed > map.size) this.tidy();
      tidySize = map.size;
    }
  }

  /** Gives the next cell its turn, and says whether to go on. */
  private step(reader: ReadAhead): boolean {
    const { map, task, queue } = this;
    if (queue instanceof Ladder && map.size > CACHED_DARTS) this.lookAhead(queue);
    const key = queue.take();
    if (key < 0) return false;
    const cell = this.darts[key];
    reader.reach(cell);
    if (map.flags[cell] & REMOVED || this.keyOf(cell) !== key || !task.look(cell)) return true;
    // A rewrite further away has made it dearer.
    if (task.isOrdered && task.cost[0] > queue.cost) queue.offer(key, task.cost);
    else if (task.isOver(cell)) return false;
    else if (task.rewriteAt(cell)) this.revisit();
    else this.park(cell);
    return true;
  }

  /** The cheapest cells lie anywhere in memory. */
  private lookAhead(ladder: Ladder): void {
    const { ahead, darts, layer, prefetcher } = this;
    ladder.announce(ahead.emptied());
    if (ahead.length === 0) return;
    for (let k = 0; k < ahead.length; k++) ahead.items[k] = darts[ahead.items[k]];
    prefetcher.aboutEdges(ahead);
    if (!layer) return;
    prefetcher.turnTo(layer);
    prefetcher.rows(this.visits, 1);
    prefetcher.rows(darts, 1);
    ladder.prefetch(prefetcher);
  }

  private keyOf(cell: number): number {
    let key = cell;
    if (this.layer) key = this.layer.slotOf[cell];
    else {
      const { items, length } = collect(this.map, cell, this.task.orbit, this.walked);
      for (let k = 1; k < length; k++) key = Math.min(key, items[k]);
    }
    if (key >= this.darts.length) {
      const room = Math.max(2 * key + 1, this.layer?.slots ?? 0);
      this.darts = resized(this.darts, room, this.darts.length);
      this.visits = resized(this.visits, room, this.visits.length);
    }
    return key;
  }

  private offer(cell: number, key: number): boolean {
    this.darts[key] = cell;
    const isSelected = this.task.look(cell);
    if (isSelected) this.queue.offer(key, this.task.cost);
    return isSelected;
  }

  private park(cell: number): void {
    const { slotOf } = this.map.vertices;
    this.makeRoomForVertices();
    this.measurer.incident(cell, this.task.orbit, VERTEX, this.found.emptied());
    for (let k = 0; k < this.found.length; k++) this.parked[slotOf[this.found.items[k]]] = 1;
  }

  private makeRoomForVertices(): void {
    const { slots, room } = this.map.vertices;
    if (this.parked.length < slots) this.parked = resized(this.parked, room, this.parked.length);
  }

  /**
   * Looks at each cell that has a vertex of the last rewrite. Where vertices wait, those are its neighbours too. If a look
   * reads only its cell, it can give another answer only where the rewrite has written.
   */
  private revisit(): void {
    this.editor.reuseDarts();
    const { touched, written, matched } = this.editor;
    const { flags, vertices } = this.map;
    const { slotOf } = vertices;
    const mustLook = !this.task.looksOnlyAtCell || this.task.orbit === VERTEX;
    this.makeRoomForVertices();
    const { parked, layer } = this;
    const visit = ++this.visit;
    for (let k = 0; k < touched.length; k++) this.meet(touched.items[k], true);
    const corners = this.distinct.among(touched, vertices);
    // Those that may have new costs come first, since a cell is met only once.
    for (let pass = 0; pass < (mustLook ? 1 : 2); pass++) {
      for (let k = 0; k < corners.length; k++) {
        const slot = slotOf[corners.items[k]];
        if (!(pass === 0 ? mustLook || written.includes(slot) : parked[slot])) continue;
        parked[slot] = 0;
        const { items, length } = this.cellsAt(corners.items[k]);
        for (let c = 0; c < length; c++) this.meet(items[c], pass === 0);
      }
    }
    for (let k = 0; layer && k < matched.length; k++) {
      const key = layer.slotOf[matched.items[k]];
      if (flags[matched.items[k]] & REMOVED && key < this.visits.length && this.visits[key] !== visit)
        this.queue.drop(key);
    }
  }

  private cellsAt(vertex: number): IntList {
    const { found, measurer } = this;
    found.length = 0;
    if (this.task.orbit === VERTEX) measurer.neighbours(vertex, found);
    else measurer.incident(vertex, VERTEX, this.task.orbit, found);
    return found;
  }

  private meet(cell: number, mayHaveNewCost: boolean): void {
    const key = this.keyOf(cell);
    if (this.visits[key] === this.visit) return;
    this.visits[key] = this.visit;
    if ((this.task.isOrdered && mayHaveNewCost) || !this.queue.has(key)) this.offer(cell, key);
    else this.darts[key] = cell;
  }

  private tidy(): void {
    const { map, queue, task } = this;
    const cells = new IntList();
    const costs = new RealList();
    for (let key = queue.take(); key >= 0; key = queue.take()) {
      if (map.flags[this.darts[key]] & REMOVED) continue;
      cells.push(this.darts[key]);
      costs.push(queue.cost);
    }
    const renumbered = compact(map);
    this.parked.fill(1);
    for (let k = 0; k < cells.length; k++) {
      const cell = renumbered(cells.items[k]);
      const key = this.keyOf(cell);
      this.darts[key] = cell;
      task.cost[0] = costs.items[k];
      queue.offer(key, task.cost);
    }
  }
}

// Mends a map's orientation after a small edit. A link whose two darts run the same way is a *clash*, and the clashes
// divide the darts into regions that are each consistent. Turning one region over mends every clash on its border.
import { IntList } from "../base/lists.js";
import { type GMap, REVERSED } from "./gmap.js";
import type { Journal } from "./journal.js";

/** The darts of one region that have been reached, and how many of them have been followed. */
interface Flood {
  darts: IntList;
  followed: number;
  /** What they have in the map's scratch numbers. */
  mark: number;
}

export class Reorienter {
  private readonly floods: Flood[] = [1, 2].map((mark) => ({ darts: new IntList(), followed: 0, mark }));

  constructor(private readonly map: GMap) {}

  /**
   * The map's orientation must have been `before`, and not stale, until the darts of `touched` were relinked. The smaller region is turned at
   * each clash, so the cost follows the edit, unless it has joined two large parts that face opposite ways.
   */
  mend({ items, length }: IntList, before: GMap["orientation"], journal?: Journal): void {
    const { map } = this;
    const { links, flags } = map;
    // Where the map is not orientable, only the links within its cells count.
    let labels = before === "consistent" ? 4 : map.dimension;
    for (let k = 0; k < length; k++) {
      const dart = items[k];
      for (let label = 0; label < labels; label++) {
        const step = links[4 * dart + label];
        if (step === 0 || ((flags[dart] ^ flags[dart + step]) & REVERSED) !== 0) continue;
        if (this.turnSmallerSide(dart, dart + step, labels, journal) || labels < 4) continue;
        // Each cell must still be consistent within itself, so this dart is looked at again.
        labels = map.dimension;
        label = -1;
      }
    }
    map.orientation = labels === 4 ? "consistent" : "impossible";
  }

  /** Floods the regions on both sides of a clash in turns. Returns false if they are one, which shows a twisted band. */
  private turnSmallerSide(dart: number, other: number, labels: number, journal?: Journal): boolean {
    const { map, floods } = this;
    const marks = map.scratch();
    for (let side = 0; side < 2; side++) {
      const flood = floods[side];
      flood.followed = 0;
      flood.darts.emptied().push(side === 0 ? dart : other);
      marks[flood.darts.items[0]] = flood.mark;
    }
    let side = 0;
    let areApart = true;
    for (; areApart && floods[side].followed < floods[side].darts.length; side ^= 1)
      areApart = this.follow(floods[side], labels, marks);
    const { items, length } = floods[side].darts;
    for (let k = 0; areApart && k < length; k++) {
      if (journal) journal.setFlags(items[k], map.flags[items[k]] ^ REVERSED);
      else map.flags[items[k]] ^= REVERSED;
    }
    for (const { darts } of floods) for (let k = 0; k < darts.length; k++) marks[darts.items[k]] = 0;
    return areApart;
  }

  /** Adds the neighbours of a flood's next dart. Returns false if it meets the other flood. */
  private follow(flood: Flood, labels: number, marks: Int32Array): boolean {
    const { links, flags } = this.map;
    const dart = flood.darts.items[flood.followed++];
    for (let label = 0; label < labels; label++) {
      const next = dart + links[4 * dart + label];
      if (((flags[dart] ^ flags[next]) & REVERSED) === 0 || marks[next] === flood.mark) continue;
      if (marks[next] !== 0) return false;
      marks[next] = flood.mark;
      flood.darts.push(next);
    }
    return true;
  }
}

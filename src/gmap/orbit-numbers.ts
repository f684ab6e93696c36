// Tells the orbits of a map apart without walking any. It reads the darts in order, and joins each to the lower ones that it is linked to.
import { IntList } from "../base/lists.js";
import { type GMap, REMOVED } from "./gmap.js";
import { inTurn, sharedInts } from "./machine.js";
import { LASTING_LENGTH, specialised } from "./specialising.js";

/** Does the darts from one up to another, once those before are done. */
type Joining = (from: number, to: number, parents: Int32Array) => void;

function joining([links]: [Int32Array], { orbit }: { orbit: number }): Joining {
  /** Joins the set whose lowest dart is `root` to that of another dart, and gives the lowest of both. */
  function join(root: number, dart: number, parents: Int32Array): number {
    let other = parents[dart];
    if (other === root) return root;
    while (parents[other] !== other) other = parents[other] = parents[parents[other]];
    parents[Math.max(root, other)] = Math.min(root, other);
    return Math.min(root, other);
  }
  return (from, to, parents) => {
    for (let dart = from | 0; dart < to; dart = (dart + 1) | 0) {
      const at = dart << 2;
      let root = (parents[dart] = dart);
      if (orbit & 1 && links[at] < 0) root = join(root, (dart + links[at]) | 0, parents);
      if (orbit & 2 && links[at | 1] < 0) root = join(root, (dart + links[at | 1]) | 0, parents);
      if (orbit & 4 && links[at | 2] < 0) root = join(root, (dart + links[at | 2]) | 0, parents);
      if (orbit & 8 && links[at | 3] < 0) root = join(root, (dart + links[at | 3]) | 0, parents);
      parents[dart] = root;
    }
  };
}

/** Gives each dart a lower one of its orbit, and the lowest itself. */
function findParents({ links, size }: GMap, orbit: number, parents: Int32Array): void {
  const join = specialised(joining, [links], { orbit }, size >= LASTING_LENGTH);
  inTurn(size, (from, to) => join(from, to, parents));
}

/** Gives each dart the number of its orbit, counting them by their lowest darts, and returns how many there are. */
export function numberOrbits(map: GMap, orbit: number, numbers: Int32Array): number {
  const { flags } = map;
  findParents(map, orbit, numbers);
  let count = 0;
  inTurn(map.size, (from, to) => {
    for (let dart = from; dart < to; dart++) {
      const parent = numbers[dart];
      numbers[dart] = parent < dart ? numbers[parent] : flags[dart] & REMOVED ? 0 : count++;
    }
  });
  return count;
}

/** The lowest dart of each orbit, in rising order. */
export function lowestDarts(map: GMap, orbit: number): Int32Array {
  const { flags } = map;
  const [parents, found] = [sharedInts(map.size), new IntList()];
  findParents(map, orbit, parents);
  inTurn(map.size, (from, to) => {
    for (let dart = from; dart < to; dart++) if (parents[dart] === dart && !(flags[dart] & REMOVED)) found.push(dart);
  });
  return found.view();
}

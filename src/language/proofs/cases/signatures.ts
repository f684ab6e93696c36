// Two cases with one signature have the same future, so only one of them is followed.
import { obtain } from "../../../base/lookup.js";
import { mean, norm, subtract } from "../../../geometry/vector.js";
import { cells } from "../../../gmap/cells.js";
import { type GMap, NOT_FACE_CORNER, NOT_VOLUME_CORNER, REVERSED, VERTEX } from "../../../gmap/gmap.js";
import { mapSignature } from "../../../gmap/words/signature.js";
import { type Ledger, NOTHING_KNOWN } from "../knowledge/ledger.js";
import { textOf } from "../knowledge/values.js";
import type { Case } from "./case.js";

export interface Likeness {
  /** Whether a case differs from its mirror image. */
  isOriented?: boolean;
  /** Whether cases of different shapes differ. Synthesis needs to see each. */
  hasShape?: boolean;
  /** The darts below this number differ from all others. */
  fixed?: number;
}

export class Signatures {
  private readonly colours = new Map<string, number>();

  constructor(private readonly ledger: Ledger) {}

  of(state: Case, likeness: Likeness): string {
    if (state.loss) return "lost";
    const { map, variables, facts, isComplete, isTorn, isOriented, hasChanged } = state;
    const values = Array.from(
      variables,
      ([{ slot }, value]) => `${slot}=${"kind" in value ? textOf(value) : `#${value.id}`}`,
    );
    const answers = Array.from(facts, ([{ id }, value]) => `#${id}=${textOf(value)}`);
    const flags = [isComplete, isTorn, isOriented, hasChanged].map(Number).join("");
    return `${flags} ${values.sort()} ${answers.sort()} ${this.ofMap(map, likeness)}`;
  }

  ofMap(map: GMap, { isOriented, hasShape, fixed = 0 }: Likeness): string {
    const texts = hasShape ? shapeAtDarts(map) : Array<string>(map.size).fill("");
    for (const quantity of this.ledger.heldBy(map)) {
      const { values, layer } = this.ledger.columnOf(map, quantity);
      for (let dart = 0; dart < map.size; dart++) {
        const value = values[layer.slotOf[dart]];
        if (value !== NOTHING_KNOWN) texts[dart] += ` ${quantity.id}:${value}`;
      }
    }
    const values = Float64Array.from(texts, (text, dart) =>
      obtain(this.colours, dart < fixed ? `${text} at ${dart}` : text, () => this.colours.size),
    );
    const flags = NOT_FACE_CORNER | NOT_VOLUME_CORNER | (isOriented ? REVERSED : 0);
    return mapSignature(map, { flags, attributes: [{ values, width: 1, rowOf: (dart) => dart }] });
  }
}

/** For each dart, lengths that fix the corner of its face and the angle at its edge, whatever the scale. */
function shapeAtDarts(map: GMap): string[] {
  const points = Array.from(cells(map, VERTEX), (dart) => map.point(dart));
  const centre = mean(points);
  const radius = points.reduce((most, point) => Math.max(most, norm(subtract(point, centre))), 0);
  const beside = (dart: number): number => map.alpha(0, map.alpha(1, dart));
  return Array.from({ length: map.size }, (_, dart) => {
    const [own, end, next, across] = [dart, map.alpha(0, dart), beside(dart), beside(map.alpha(2, dart))].map((each) =>
      map.point(each),
    );
    const lengths = [subtract(own, centre), subtract(own, end), subtract(end, next), subtract(next, across)].map(norm);
    return lengths.map((length) => Math.round((1e5 * length) / radius)).join();
  });
}

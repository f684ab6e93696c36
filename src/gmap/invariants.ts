import type { Layer } from "./attributes/attributes.js";
import { walkedCells } from "./cells.js";
import { classificationOf } from "./classification/classification.js";
import { CORNER_KINDS } from "./corners.js";
import { type GMap, NOT_FACE_CORNER, NOT_VOLUME_CORNER, REMOVED, REVERSED, SEEN } from "./gmap.js";
import { inTurn } from "./machine.js";

/** The first broken invariant of a map. */
export interface Fault {
  kind: "involution" | "cycle" | "attribute" | "corner" | "orientation" | "mark" | "classification";
  dart: number;
  message: string;
}

/** The labels i and j ≥ i + 2, for which αiαj must be an involution. */
export const COMMUTING: readonly (readonly [number, number])[] = [
  [0, 2],
  [0, 3],
  [1, 3],
];

/** Checks the involutions, the cycle condition, the attributes and the flags, and names the first dart at fault. */
export function findFault(map: GMap): Fault | undefined {
  return (
    (hasSoundDarts(map) ? undefined : dartFault(map)) ??
    map.layers.reduce<Fault | undefined>((found, layer) => found ?? layerFault(map, layer), undefined) ??
    (map.model && classificationFault(map))
  );
}

/**
 * The first fault of the links and the flags, by kind and then by dart.
 * @internal
 */
export function dartFault(map: GMap): Fault | undefined {
  return (
    firstFault(map, "involution", brokenLink) ??
    firstFault(map, "cycle", brokenCycle) ??
    firstFault(map, "mark", (_, dart) => (map.flags[dart] & SEEN ? "a walk left its mark" : undefined)) ??
    firstFault(map, "corner", brokenCorner) ??
    (map.orientation === "consistent" ? firstFault(map, "orientation", brokenOrientation) : undefined)
  );
}

/**
 * Whether `dartFault` would find nothing. It makes all those tests in one pass, and names no fault, which is several times quicker.
 * @internal
 */
export function hasSoundDarts({ links, flags, size, dimension, orientation }: GMap): boolean {
  const turned = orientation === "consistent" ? REVERSED : 0;
  const barred = dimension === 2 ? SEEN | NOT_VOLUME_CORNER : SEEN;
  /** 0 if a link leads to a dart that leads back, and that has the `kept` flags alike. */
  const flawIn = (dart: number, label: number, kept: number): number => {
    const step = links[(dart << 2) | label];
    const other = dart + step;
    if (step === 0) return 0;
    if (other < 0 || other >= size || label > dimension) return 1;
    const change = flags[dart] ^ flags[other] ^ turned;
    return (links[(other << 2) | label] + step) | (change & (kept | turned | REMOVED));
  };
  /** 0 if two links commute at a dart. Both must lead to darts. */
  const gapOf = (dart: number, i: number, j: number): number => {
    const first = links[(dart << 2) | i];
    const second = links[(dart << 2) | j];
    return first + links[((dart + first) << 2) | j] - (second + links[((dart + second) << 2) | i]);
  };
  let holds = true;
  inTurn(size, (from, to) => {
    for (let dart = from; dart < to && holds; dart++) {
      if (flags[dart] & REMOVED) continue;
      const flaws =
        (flags[dart] & barred) |
        flawIn(dart, 0, 0) |
        flawIn(dart, 1, NOT_FACE_CORNER | NOT_VOLUME_CORNER) |
        flawIn(dart, 2, NOT_VOLUME_CORNER) |
        flawIn(dart, 3, NOT_FACE_CORNER);
      holds = flaws === 0 && gapOf(dart, 0, 2) === 0 && gapOf(dart, 0, 3) === 0 && gapOf(dart, 1, 3) === 0;
    }
  });
  return holds;
}

type Test = (map: GMap, dart: number) => string | undefined;

function fault(kind: Fault["kind"], dart: number, cause: string): Fault {
  return { kind, dart, message: `at dart ${dart}, ${cause}` };
}

function firstFault(map: GMap, kind: Fault["kind"], test: Test): Fault | undefined {
  for (let dart = 0; dart < map.size; dart++) {
    const cause = map.flags[dart] & REMOVED ? undefined : test(map, dart);
    if (cause) return fault(kind, dart, cause);
  }
  return undefined;
}

function brokenLink(map: GMap, dart: number): string | undefined {
  for (let label = 0; label < 4; label++) {
    const other = map.alpha(label, dart);
    if (other < 0 || other >= map.size || map.flags[other] & REMOVED) return `link ${label} leads to no dart`;
    if (map.alpha(label, other) !== dart) return `link ${label} leads to dart ${other}, which does not lead back`;
    if (label > map.dimension && other !== dart) return "a surface has a 3-link";
  }
  return undefined;
}

function brokenCycle(map: GMap, dart: number): string | undefined {
  for (let k = 0; k < COMMUTING.length; k++) {
    const i = COMMUTING[k][0];
    const j = COMMUTING[k][1];
    if (map.alpha(i, map.alpha(j, dart)) !== map.alpha(j, map.alpha(i, dart)))
      return `links ${i} and ${j} do not commute`;
  }
  return undefined;
}

function brokenCorner(map: GMap, dart: number): string | undefined {
  for (let k = 0; k < CORNER_KINDS.length; k++) {
    const { dimension, flag, corner } = CORNER_KINDS[k];
    if (dimension > map.dimension && map.flags[dart] & flag) return "a surface has a volume's corner flag";
    for (let label = 1; label < 4; label++) {
      if ((corner >> label) & 1 && (map.flags[dart] ^ map.flags[map.alpha(label, dart)]) & flag) {
        return `the corner flag changes across link ${label}`;
      }
    }
  }
  return undefined;
}

function brokenOrientation(map: GMap, dart: number): string | undefined {
  for (let label = 0; label < 4; label++) {
    const other = map.alpha(label, dart);
    if (other !== dart && ((map.flags[dart] ^ map.flags[other]) & REVERSED) === 0)
      return `link ${label} keeps the direction`;
  }
  return undefined;
}

/** Postat's condition 4. Condition 3, that a cell has one entity, holds of every attribute. */
function classificationFault(map: GMap): Fault | undefined {
  const classification = classificationOf(map);
  return firstFault(map, "classification", (_, dart) => {
    const dimension = classification.findIndex(
      (entityNumbers, k) => !(map.model![entityNumbers.values[entityNumbers.rowOf(dart)]]?.dimension >= k),
    );
    return dimension < 0 ? undefined : `a cell of dimension ${dimension} is classified on something lower`;
  });
}

function layerFault(map: GMap, { orbit, slotOf, slots, attributes }: Layer): Fault | undefined {
  const names = attributes.map(({ spec }) => spec.name).join(", ");
  const split = firstFault(map, "attribute", (_, dart) => {
    if (slotOf[dart] < 0 || slotOf[dart] >= slots) return `there is no value of ${names}`;
    for (let label = 0; label < 4; label++)
      if ((orbit >> label) & 1 && slotOf[map.alpha(label, dart)] !== slotOf[dart])
        return `one cell has two values of ${names}`;
    return undefined;
  });
  if (split) return split;
  const taken = new Uint8Array(slots);
  for (const dart of walkedCells(map, orbit)) {
    if (taken[slotOf[dart]]++) return fault("attribute", dart, `two cells share one value of ${names}`);
    for (const { values, width, spec } of attributes) {
      for (let c = 0; c < width; c++) {
        if (!Number.isFinite(values[width * slotOf[dart] + c]))
          return fault("attribute", dart, `${spec.name} is not finite`);
      }
    }
  }
  return undefined;
}

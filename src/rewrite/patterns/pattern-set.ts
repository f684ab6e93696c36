import { attach } from "../../gmap/attach.js";
import type { AttributeSpec } from "../../gmap/attributes.js";
import { cornerKind } from "../../gmap/corners.js";
import { COMPONENT, DART, type GMap, POLYGON, POSITION, REVERSED, VOLUME } from "../../gmap/gmap.js";
import { orbitOf } from "../../gmap/orbits.js";
import { Speller } from "../../gmap/signature.js";
import type { Pattern } from "./pattern.js";
import { Landing, Stamp } from "./stamp.js";

export interface PatternSetOptions {
  name: string;
  dimension: 2 | 3;
  /** Whether a pattern must not match its mirror image. */
  oriented: boolean;
  /** The attributes that are part of the signature. */
  keys: readonly AttributeSpec[];
}

/** Patterns of one dimension, by the signatures of their boundaries. */
export class PatternSet {
  private readonly bySignature = new Map<string, Pattern[]>();
  private readonly boundarySizes = new Set<number>();
  private readonly stamps = new Map<Pattern, Stamp>();

  constructor(
    readonly options: PatternSetOptions,
    readonly patterns: readonly Pattern[],
  ) {
    for (const pattern of patterns) {
      pattern.colourBoundary(options.keys);
      const signature = this.speller(pattern.boundary).signature(0);
      this.bySignature.set(signature, [...this.patternsWith(signature), pattern]);
      this.boundarySizes.add(pattern.boundary.size);
    }
  }

  /** Spells the cells of a map, or a pattern's boundary, as this set sees them. */
  speller(map: GMap): Speller {
    const { dimension, oriented, keys } = this.options;
    return new Speller(map, dimension === 2 ? POLYGON : VOLUME, {
      flags: cornerKind(dimension).flag | (oriented ? REVERSED : 0),
      attributes: keys.map((key) => map.attribute(key.name) ?? attach(map, key)),
    });
  }

  /** False when no pattern's boundary has that many darts, which saves computing a signature. */
  mayMatch(darts: number): boolean {
    return this.boundarySizes.has(darts);
  }

  patternsWith(signature: string): readonly Pattern[] {
    return this.bySignature.get(signature) ?? [];
  }

  /** Groups of patterns with one boundary. Only the first of a group is ever used. */
  duplicates(): Pattern[][] {
    return [...this.bySignature.values()].filter((patterns) => patterns.length > 1);
  }

  /** The ways that a pattern can lie on a cell whose root has this word, without those that give the same result. */
  landings(pattern: Pattern, word: Float64Array): Landing[] {
    if (!this.stamps.has(pattern)) this.stamps.set(pattern, new Stamp(pattern));
    const boundary = this.speller(pattern.boundary);
    const whole = resultSpeller(pattern);
    const byResult = new Map<string, Landing>();
    for (let root = 0; root < pattern.boundary.size; root++) {
      if (boundary.spell(root, word) !== 0) continue;
      whole.spell(pattern.outer[root]);
      const result = whole.word.view().join();
      if (!byResult.has(result)) byResult.set(result, new Landing(this.stamps.get(pattern)!, boundary.darts.view()));
    }
    return [...byResult.values()];
  }
}

/** Spells a whole pattern, with the values that it sets as colours. */
function resultSpeller(pattern: Pattern): Speller {
  const attributes = pattern.source.settings.map((mark) => {
    const name = `${mark.attribute.name} = ${mark.value.join()}`;
    const isSet = attach(pattern.map, { ...POSITION, name, type: "bool", orbit: DART, temporary: true });
    for (const cell of pattern.cellsOf(mark)) {
      for (const dart of orbitOf(pattern.map, cell, mark.attribute.orbit)) isSet.store(dart, [1]);
    }
    return isSet;
  });
  return new Speller(pattern.map, COMPONENT, { flags: 0, attributes: [...new Set(attributes)] });
}

import { append } from "../../base/lookup.js";
import { attach } from "../../gmap/attributes/attach.js";
import type { AttributeSpec } from "../../gmap/attributes/attributes.js";
import { cells } from "../../gmap/cells.js";
import { cornerKind } from "../../gmap/corners.js";
import { DART, type GMap, highestOrbit, REVERSED } from "../../gmap/gmap.js";
import { Speller, Symmetries } from "../../gmap/words/signature.js";
import type { CellType } from "../../mesh/reference-cells.js";
import type { Pattern } from "./pattern.js";
import { Landing, Stamp } from "./stamp.js";

export interface PatternSetOptions {
  name: string;
  dimension: 2 | 3;
  /** Whether a pattern must not match its mirror image. */
  oriented: boolean;
  /** The attributes that are part of the signature. */
  keys: readonly AttributeSpec[];
  /** The only types of cell that its patterns make, if that is stated. */
  types?: readonly CellType[];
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
      append(this.bySignature, signature, pattern);
      this.boundarySizes.add(pattern.boundary.size);
    }
  }

  /** Spells the cells of a map, or a pattern's boundary, as this set sees them. */
  speller(map: GMap): Speller {
    const { dimension, oriented, keys } = this.options;
    return new Speller(map, highestOrbit({ dimension }), {
      flags: cornerKind(dimension).flag | (oriented ? REVERSED : 0),
      attributes: keys.map((key) => map.attribute(key.name) ?? attach(map, key)),
    });
  }

  /** False when no pattern's boundary has that many darts, which saves computing a signature. */
  mayMatch(darts: number): boolean {
    return this.boundarySizes.has(darts);
  }

  /** The patterns that a cell with this signature may get. One without a condition hides later ones, unless both compete. */
  patternsWith(signature: string): readonly Pattern[] {
    const patterns = this.bySignature.get(signature) ?? [];
    const sure = patterns.findIndex(({ source }) => !source.conditional);
    return patterns.filter(
      ({ source }, k) => sure < 0 || k <= sure || (source.competes && patterns[sure].source.competes),
    );
  }

  /** Groups of patterns with one boundary, of which the first hides the others. */
  duplicates(): Pattern[][] {
    return [...this.bySignature].flatMap(([signature, patterns]) => {
      const hidden = patterns.filter((pattern) => !this.patternsWith(signature).includes(pattern));
      return hidden.length > 0 ? [[patterns.find(({ source }) => !source.conditional)!, ...hidden]] : [];
    });
  }

  /** The ways that a pattern can lie on a cell whose root has this word. Of those with one result only the first is given, unless it tells them apart. */
  landings(pattern: Pattern, word: Float64Array): Landing[] {
    if (!this.stamps.has(pattern)) this.stamps.set(pattern, new Stamp(pattern));
    return this.ways(pattern, word, pattern.source.readsPoints).map(
      ({ order, result }) => new Landing(this.stamps.get(pattern)!, order, result),
    );
  }

  /** How many different results a pattern can give on one cell. */
  results(pattern: Pattern): number {
    return this.ways(pattern, this.speller(pattern.boundary).wordOf(0)).length;
  }

  /** A way is an echo if an earlier one has its result. */
  private ways(pattern: Pattern, word: Float64Array, withEchoes = false): { order: Int32Array; result: number }[] {
    const boundary = this.speller(pattern.boundary);
    const whole = pattern.resultSpeller();
    const symmetries = new Symmetries(cells(pattern.map, DART));
    const results: { word: Float64Array; darts: Int32Array }[] = [];
    return pattern.outer.flatMap((dart, root) => {
      let result = results.findIndex(({ darts }) => symmetries.firstLike(darts[0]) === symmetries.firstLike(dart));
      if ((result >= 0 && !withEchoes) || !boundary.has(root, word)) return [];
      if (result < 0) {
        result = results.findIndex((known) => whole.has(dart, known.word));
        if (result >= 0) symmetries.learn(results[result].darts, whole.darts.items);
      }
      if (result >= 0 && !withEchoes) return [];
      if (result < 0) result = results.push({ word: whole.wordOf(dart), darts: whole.darts.view().slice() }) - 1;
      return { order: boundary.darts.view().slice(), result };
    });
  }
}

import { DipusError } from "../../base/errors.js";
import { obtain } from "../../base/lookup.js";
import { type BaseComplex, baseComplexOf, isSingular, valenceOf } from "../../gmap/base-complex.js";
import { NOT_CLASSIFIED } from "../../gmap/classification/classification.js";
import type { GMap } from "../../gmap/gmap.js";
import type { Orbit } from "../../gmap/orbits.js";
import {
  allSlices,
  CHORD,
  kindAt,
  numberedSlices,
  SHEET,
  sheetAt,
  type SheetKind,
  thicknessOf,
} from "../../gmap/sheets.js";
import { type Forecast, forecastCollapse } from "../../meshing/sheets/collapsing.js";
import { intervalsOf } from "../../rewrite/sheets/spacing.js";

interface Answers {
  darts: Int32Array;
  thickness?: number;
  intervals?: number;
  kind?: SheetKind;
  forecast?: Forecast;
}

/** Answers expressions about sheets, chords and the base complex, and remembers the costly answers until the next edit. */
export class SheetQueries {
  private readonly lists = new Map<Orbit, { slices: Int32Array[]; numbers?: Int32Array }>();
  /** By dart: 1 + the place in `answers` of its sheet, if that has been asked about. */
  private asked = new Int32Array(0);
  private readonly answers: Answers[] = [];
  private complex: BaseComplex | undefined;

  constructor(protected readonly map: GMap) {}

  forgetSheets(): void {
    this.complex = undefined;
    if (this.lists.size + this.answers.length === 0) return;
    this.lists.clear();
    for (const { darts } of this.answers.splice(0)) for (const dart of darts) this.asked[dart] = 0;
  }

  private listOf(kind: Orbit): { slices: Int32Array[]; numbers?: Int32Array } {
    return obtain(this.lists, kind, () => ({ slices: allSlices(this.map, kind) }));
  }

  /** A dart of each `SHEET`, or of each `CHORD`. */
  all(kind: Orbit): Int32Array {
    return Int32Array.from(this.listOf(kind).slices, (slices) => slices[0]);
  }

  private numbersOf(kind: Orbit): Int32Array {
    if (!this.lists.get(kind)?.numbers) this.lists.set(kind, numberedSlices(this.map, kind));
    return this.lists.get(kind)!.numbers!;
  }

  sheetNumber(dart: number): number {
    return this.numbersOf(SHEET)[dart];
  }

  chordNumber(dart: number): number {
    if (this.map.dimension === 2) throw new DipusError("rules", "a surface has no chords");
    return this.numbersOf(CHORD)[dart];
  }

  /** Answers are kept by sheet, so that a condition on every edge does not walk a sheet for each. */
  private about(dart: number): Answers {
    const { map, answers } = this;
    if (this.asked.length < map.size) this.asked = new Int32Array(map.flags.length);
    if (this.asked[dart] === 0) {
      const { darts } = sheetAt(map, dart);
      answers.push({ darts });
      for (const each of darts) this.asked[each] = answers.length;
    }
    return answers[this.asked[dart] - 1];
  }

  thickness(dart: number): number {
    return (this.about(dart).thickness ??= thicknessOf(this.map, dart));
  }

  intervals(dart: number): number {
    return (this.about(dart).intervals ??= intervalsOf(this.map, this.about(dart).darts));
  }

  kind(dart: number): SheetKind {
    return (this.about(dart).kind ??= kindAt(this.map, dart));
  }

  /** Without entities it would promise collapses that the statement, which finds them, then refuses. */
  forecast(dart: number): Forecast {
    if (!this.map.model) throw new DipusError("rules", NOT_CLASSIFIED);
    return (this.about(dart).forecast ??= forecastCollapse(this.map, dart));
  }

  valence(dart: number, orbit: number): number {
    return valenceOf(this.map, dart, orbit);
  }

  isSingular(dart: number, orbit: number): boolean {
    return isSingular(this.map, dart, orbit);
  }

  baseComplex(): BaseComplex {
    return (this.complex ??= baseComplexOf(this.map));
  }

  blockNumber(dart: number, dimension: number): number {
    if (dimension === this.map.dimension) return this.baseComplex().blockOf[dart];
    throw new DipusError(
      "rules",
      `blockNumber takes ${this.map.dimension === 2 ? "a face on a surface" : "a volume among volumes"}`,
    );
  }

  isSeparatrix(dart: number, dimension: number): boolean {
    if (dimension === this.map.dimension - 1) return this.baseComplex().isSeparatrix[dart] === 1;
    throw new DipusError(
      "rules",
      `separatrix takes ${this.map.dimension === 2 ? "an edge on a surface" : "a face among volumes"}`,
    );
  }
}

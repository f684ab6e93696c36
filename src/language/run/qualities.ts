import { DipusError } from "../../base/errors.js";
import { IntList } from "../../base/lists.js";
import { cellOrbit, GMap } from "../../gmap/gmap.js";
import { measured, standardCell } from "../../gmap/indexed/standard-cells.js";
import { placeOf } from "../../gmap/measuring/measurer.js";
import { tetrahedronShape } from "../../gmap/measuring/tetrahedra.js";
import {
  type Measure,
  measureQuality,
  measureReportedJacobian,
  MEASURES,
  SCALED_JACOBIAN,
  SHAPE,
} from "../../mesh/quality/verdict.js";
import { CELL_WORDS } from "../../mesh/reference-cells.js";

/** Answers expressions about the quality of cells. It needs only the map, so any thread can have one. */
export class Qualities {
  /** By the slot of a highest cell. */
  private readonly jacobians = new Map<number, number>();
  /** Where a real is returned, since V8 would allocate for the number itself. */
  private readonly real = new Float64Array(1);
  private readonly nodes = new IntList();

  /** `isSteady` says whether every change of the map is followed by `forget`, so that qualities may be kept until then. */
  constructor(
    private readonly map: GMap,
    private readonly isSteady: () => boolean = () => false,
  ) {}

  forget(): void {
    if (this.jacobians.size > 0) this.jacobians.clear();
  }

  isStandard(dart: number, dimension: number): boolean {
    return standardCell(this.map, dart, dimension, this.nodes) !== undefined;
  }

  /** Leaves it in `real`, or NaN if the cell has none. */
  private measure(dart: number, dimension: number, measure: number): void {
    const all = measured(
      this.map,
      dart,
      dimension,
      measure === SCALED_JACOBIAN ? measureReportedJacobian : measureQuality,
    );
    this.real[0] = NaN;
    if (all) this.real[0] = all[measure];
  }

  private findScaledJacobian(dart: number, dimension: number): void {
    const { map, jacobians, real } = this;
    const layer = dimension === map.dimension && this.isSteady() && map.layerOf(cellOrbit(dimension));
    const known = layer ? jacobians.get(layer.slotOf[dart]) : undefined;
    if (known !== undefined) real[0] = known;
    else {
      this.measure(dart, dimension, SCALED_JACOBIAN);
      if (layer) jacobians.set(layer.slotOf[dart], real[0]);
    }
  }

  /** `measure` is a place in `MEASURES`. */
  of(dart: number, dimension: number, measure: number): Float64Array {
    const { real } = this;
    if (measure === SHAPE && dimension === 3 && tetrahedronShape(this.map, dart, real)) return real;
    if (measure === SCALED_JACOBIAN) this.findScaledJacobian(dart, dimension);
    else this.measure(dart, dimension, measure);
    return Number.isNaN(real[0]) ? this.refuseQuality(dart, dimension, MEASURES[measure]) : real;
  }

  private refuseQuality(dart: number, dimension: number, measure: Measure): never {
    const place = placeOf(this.map, dart, cellOrbit(dimension));
    const kinds = measure === "skew" ? "quads and hexahedra" : "standard cells";
    throw new DipusError(
      "rules",
      `${measure} is defined for ${kinds}, and the ${CELL_WORDS[dimension]} at ${place} is none`,
    );
  }
}

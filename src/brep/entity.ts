// The one kind of thing that a B-rep is made of. None has a position of its own: the entities that it bounds place it.
import { DipusError } from "../base/errors.js";
import { quoted } from "../base/words.js";
import type { Curve } from "../geometry/nurbs/curve.js";
import type { Surface } from "../geometry/nurbs/surface.js";
import { boundsOf, copyInto, distance, type Vec } from "../geometry/vector.js";
import { CELL_WORDS } from "../mesh/reference-cells.js";

/** With 0, the entity lies inside the one that it bounds, as a crack does. */
export type Orientation = 1 | -1 | 0;

/** From the parameters of a vertex, an edge or a face into those of a higher entity. A volume's are x, y and z. */
export type Mapping = readonly number[] | Curve | Surface;

export interface Bounding {
  readonly entity: GeoEntity;
  readonly orientation: Orientation;
  readonly mapping: Mapping;
}

/** The lowest corner and the highest. */
export type Box = [Vec, Vec];

export abstract class GeoEntity {
  abstract readonly dimension: 0 | 1 | 2 | 3;
  /** How far apart its images in space may be. */
  tolerance = 0;
  readonly bounds: readonly Bounding[] = [];
  /** Where it is among the bounds of others. */
  readonly uses: readonly (Bounding & { readonly owner: GeoEntity })[] = [];
  /**
   * What the CAD file that it was read from calls it, such as `#17`.
   * @internal
   */
  origin?: string;
  private readonly known = new Map<string, unknown>();
  private revision = 0;

  /** @internal */
  constructor(
    readonly id: string,
    /** @internal */
    readonly model: { revision: number },
  ) {}

  /**
   * As messages give it.
   * @internal
   */
  get title(): string {
    return `${CELL_WORDS[this.dimension]} ${quoted(this.id)}${this.origin ? ` (${this.origin} in the file)` : ""}`;
  }

  /**
   * What is derived from the mappings is kept until the model is edited. `make` is given the entity, so that a loop need make no closure.
   * @internal
   */
  kept<T>(key: string, make: (entity: this) => T): T {
    if (this.revision !== this.model.revision) this.known.clear();
    this.revision = this.model.revision;
    if (!this.known.has(key)) this.known.set(key, make(this));
    return this.known.get(key) as T;
  }

  /**
   * For what is derived from tolerances too, when those change.
   * @internal
   */
  forget(key: string): void {
    this.known.delete(key);
  }

  /** @internal */
  protected placed<T>(image: T | undefined): T {
    if (image === undefined) throw new DipusError("topology", `${this.title} bounds no volume, so it has no position`);
    return image;
  }

  abstract nearest(point: Vec): { point: Vec };

  /**
   * Overwrites `projected` with the point of `nearest`, and returns it. It must be another vector than `point`. A vertex, an edge
   * and a face allocate nothing for it.
   * @internal
   */
  project(point: Vec, projected: Vec): Vec {
    return copyInto(projected, this.nearest(point).point);
  }

  /** The least box, to a ten-millionth of its size. */
  abstract get box(): Box;
}

/** An edge or a face as its bounds know it: what each chain of mappings makes of it, a path or a surface in space. */
export type Placed<Image> = GeoEntity & { readonly images: Image[] };

/** The box of whatever lies in a rough one, from its points that are nearest to six far away. */
export function tightBox(entity: GeoEntity, [low, high]: Box): Box {
  const reach = 1e7 * distance(low, high);
  const far = [0, 1, 2].flatMap((axis) => [-reach, reach].map((step) => low.with(axis, low[axis] + step) as Vec));
  return boundsOf(far.map((point) => entity.nearest(point).point));
}

/** The error that rounding alone gives to a position in a box. */
export function roundingIn([low, high]: Box): number {
  return 1e-12 * distance(low, high) + 32 * Number.EPSILON * Math.max(...low.map(Math.abs), ...high.map(Math.abs));
}

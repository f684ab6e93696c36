import type { Path } from "../geometry/nurbs/curve.js";
import type { Surface } from "../geometry/nurbs/surface.js";
import { copyInto, type Vec } from "../geometry/vector.js";
import { type Box, GeoEntity, type Placed } from "./entity.js";

export class Vertex extends GeoEntity {
  readonly dimension = 0;

  /**
   * Where each chain of mappings puts it.
   * @internal
   */
  get images(): Vec[] {
    return this.kept("images", imagesOf);
  }

  get point(): Vec {
    return [...this.placed(this.images[0])];
  }

  get box(): Box {
    return [this.point, this.point];
  }

  nearest(): { point: Vec } {
    return { point: this.point };
  }

  /** @internal */
  override project(_: Vec, projected: Vec): Vec {
    return copyInto(projected, this.placed(this.images[0]));
  }
}

function imagesOf({ uses }: Vertex): Vec[] {
  return uses.flatMap(({ owner, mapping }): Vec[] => {
    const [a, b, c] = mapping as number[];
    if (owner.dimension === 1) return (owner as Placed<Path>).images.map((path) => path.pointAt(a));
    return owner.dimension === 2
      ? (owner as Placed<Surface>).images.map((surface) => surface.pointAt(a, b))
      : [[a, b, c]];
  });
}

import { DipusError, type Warn } from "../../base/errors.js";
import { pointText } from "../../base/words.js";
import { Implicit } from "../../geometry/shapes/implicit.js";
import type { Shape } from "../../geometry/shapes/shape.js";
import { norm, subtract, type Vec } from "../../geometry/vector.js";
import type { GMap } from "../../gmap/gmap.js";
import { toSurface } from "../../gmap/indexed/to-surface.js";

/** A mesh that a program is given. It stands for its surface where a shape is wanted, which is made only then. */
class MeshShape implements Shape {
  private made?: Shape;

  constructor(
    readonly map: GMap,
    private readonly note: Warn,
  ) {}

  private get surface(): Shape {
    return (this.made ??= toSurface(this.map, this.note));
  }

  get triangles(): Shape["triangles"] {
    return this.surface.triangles;
  }

  get portable(): Shape["portable"] {
    return this.made?.portable;
  }

  inside(point: Vec): boolean {
    return this.surface.inside(point);
  }

  intersects(points: readonly Vec[]): boolean {
    return this.surface.intersects(points);
  }

  nearest(point: Vec): Vec {
    return this.surface.nearest(point);
  }

  crossing(from: Vec, to: Vec): Vec | undefined {
    return this.surface.crossing(from, to);
  }

  solid(): Shape {
    return this.surface.solid();
  }
}

/**
 * The shapes and meshes of a run. Generated code holds one by its number here. A shape can only be passed inwards, so those made
 * within a block or an expression are dropped at its end.
 */
export class Shapes {
  readonly all: Shape[] = [];
  /** Not yet passed on to the user. */
  readonly notes: string[] = [];
  /** The surface of the run's mesh, until that is next edited. */
  private current: Shape | undefined;

  scoped<T>(work: () => T): () => T {
    const { all } = this;
    return () => {
      const { length } = all;
      const result = work();
      this.keepFirst(length);
      return result;
    };
  }

  keepFirst(count: number): void {
    if (this.all.length > count) this.all.length = count;
  }

  private add(shape: Shape): number {
    return this.all.push(shape) - 1;
  }

  copyOf(map: GMap): number {
    return this.add(map.isCad ? map.cad! : toSurface(map, (note) => this.notes.push(note)));
  }

  /** The map must not change from now on. */
  mesh(map: GMap): number {
    return this.add(new MeshShape(map, (note) => this.notes.push(note)));
  }

  mapOf(mesh: number): GMap {
    return (this.all[mesh] as MeshShape).map;
  }

  modelOf({ cad }: GMap): number {
    if (cad) return this.add(cad);
    throw new DipusError("rules", "there is no model; start from a STEP or XML file, or give one with --model");
  }

  surfaceOf(map: GMap): number {
    return this.add((this.current ??= this.all[this.copyOf(map)]));
  }

  meshChanged(): void {
    this.current = undefined;
  }

  implicit(field: (x: number, y: number, z: number) => number): number {
    return this.add(new Implicit(field));
  }

  solid(shape: number): number {
    return this.add(this.all[shape].solid());
  }

  distance(point: Vec, shape: number): number {
    return norm(subtract(this.all[shape].nearest(point), point));
  }

  crossing(from: Vec, to: Vec, shape: number): Vec {
    const point = this.all[shape].crossing(from, to);
    if (point) return point;
    throw new DipusError("rules", `the way from ${pointText(from)} to ${pointText(to)} does not cross the shape`);
  }
}

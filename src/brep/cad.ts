// A B-rep as maps and rules see it: a shape, and something to be classified on.
import type { Warn } from "../base/errors.js";
import { some } from "../base/words.js";
import { ANYWHERE, NOTHING, type Projection, withRecipe } from "../geometry/entities/entity.js";
import { Surface } from "../geometry/shapes/surface.js";
import { Triangles } from "../geometry/shapes/triangles.js";
import { distance, subtract, type Vec } from "../geometry/vector.js";
import type { Cad } from "../gmap/classification/cad.js";
import { type Building, tieTheRest } from "../gmap/classification/features.js";
import { adoptModel } from "../gmap/classification/ties.js";
import { cells } from "../gmap/cells.js";
import { fromIndexed } from "../gmap/from-indexed.js";
import { type GMap, VERTEX, VOLUME } from "../gmap/gmap.js";
import { orient } from "../gmap/orientation.js";
import type { IndexedMesh } from "../mesh/indexed-mesh.js";
import type { Brep } from "./brep.js";
import { shapeFaults } from "./checks.js";
import { cannotTie, facetsOf, solidsOf } from "./classification/facets.js";
import { Features } from "./classification/features.js";
import type { GeoEntity } from "./entity.js";
import type { Face } from "./face.js";
import { outwardness, toMesh, type TriangulationOptions } from "./triangulation/to-mesh.js";
import { nearestAmong } from "./volume.js";

/** Triangles say what is inside it and what touches it. Its nearest points and its crossings are on the true surfaces. */
export class BrepCad implements Cad {
  private facets?: Surface;
  private nearestFace?: ReturnType<typeof nearestAmong<Face>>;

  constructor(
    private readonly brep: Brep,
    readonly text: () => string,
    private readonly options: TriangulationOptions = {},
    private readonly warn: Warn = () => {},
  ) {}

  /** Its triangles, classified on it. */
  toMap(dartLimit?: number): GMap {
    const { mesh, faceOf } = toMesh(this.brep, this.options, this.warn);
    const map = fromIndexed(mesh, this.warn, dartLimit);
    if (!this.options.inner) this.facets = surfaceOf(mesh, this.warn);
    map.cad = this;
    map.isCad = true;
    // Faces that are not sewn to each other have no features in common to be tied to.
    if (!this.options.inner) this.classify(map, this.warn, faceOf);
    return map;
  }

  private get surface(): Surface {
    return (this.facets ??= surfaceOf(toMesh(this.brep, { ...this.options, inner: false }, () => {}).mesh, this.warn));
  }

  get triangles(): Triangles {
    return this.surface.triangles;
  }

  inside(point: Vec): boolean {
    return this.surface.inside(point);
  }

  intersects(points: readonly Vec[]): boolean {
    return this.surface.intersects(points);
  }

  solid(): Cad {
    this.surface.solid();
    return this;
  }

  private footOf(point: Vec): { entity: Face; point: Vec } {
    return (this.nearestFace ??= nearestAmong(this.brep.faces.filter((face) => outwardness(face) !== 0)))(point);
  }

  nearest(point: Vec): Vec {
    return this.footOf(point).point;
  }

  /** Where the triangles are crossed and the true surface is just missed, it is the nearest point of that. */
  crossing(from: Vec, to: Vec): Vec | undefined {
    const rough = this.surface.crossing(from, to);
    if (!rough) return undefined;
    const { entity: face, point } = this.footOf(rough);
    if (distance(point, rough) <= face.margin) return rough;
    const hits = face.meetRay(from, subtract(to, from)).filter((hit) => hit.distance <= distance(from, to));
    return hits.sort((a, b) => distance(a.point, rough) - distance(b.point, rough))[0]?.point ?? point;
  }

  onto(ids: readonly string[]): Projection | undefined {
    const entities = ids
      .flatMap((id) => this.brep.entity(id) ?? [])
      .filter(({ dimension, uses }) => dimension < 3 && uses.length > 0);
    if (entities.length < Math.max(1, ids.length)) return undefined;
    let nearest: ((point: Vec) => { point: Vec }) | undefined =
      entities.length === 1 ? (point) => entities[0].nearest(point) : undefined;
    return withRecipe((point) => (nearest ??= nearestAmong(entities))(point).point, {
      kind: "entities",
      ids,
      of: this,
    });
  }

  /** `faceOf` has the face of each of the map's, if that is known. */
  classify(map: GMap, note: Warn, faceOf?: readonly Face[]): void {
    const [{ brep }, [fault]] = [this, shapeFaults(this.brep)];
    if (fault || map.dartCount === 0) throw cannotTie(fault?.message ?? "there is no mesh");
    orient(map);
    const solids = solidsOf(map, brep);
    const facets = facetsOf(map, brep, solids, faceOf);
    const { patches, chains, lines, corners, missed } = new Features(map, brep, facets);
    if (missed.length > 0)
      note(
        `the mesh has nothing on ${some(
          "face",
          missed.map(({ id }) => id),
        )} of the model`,
      );

    const [model, numbers] = [[{ ...NOTHING, bounds: new Set<number>() }] as Building[], new Map<GeoEntity, number>()];
    const [ties, sets] = [adoptModel(map, model), new Map<GeoEntity, GeoEntity[]>([...patches.sets, ...chains.sets])];
    const tie = (dart: number, root: GeoEntity): void => {
      const { dimension } = root;
      if (!numbers.has(root)) {
        const ids = (sets.get(root) ?? [root]).map(({ id }) => id);
        numbers.set(
          root,
          model.push({
            dimension,
            name: ids.join(" + "),
            bounds: new Set(),
            project: dimension < 3 ? this.onto(ids)! : ANYWHERE,
          }) - 1,
        );
      }
      ties[dimension].store(dart, [numbers.get(root)!]);
    };
    for (const { values } of ties) values.fill(0);
    if (map.dimension === 3) for (const dart of cells(map, VOLUME)) tie(dart, brep.volumes[solids[dart]]);
    for (const { ring, face } of facets) tie(ring[0], patches.rootOf(face));
    for (const { ends, edge } of lines) tie(ends[0], chains.rootOf(edge));
    for (const [vertex, dart] of corners) tie(dart, vertex);
    tieTheRest(map, ties, model);
    map.cad = this;
    if (faceOf) return;
    for (const dart of cells(map, VERTEX))
      map.position.store(dart, model[ties[0].get(dart) as number].project(map.point(dart)));
    if (map.dimension === 3) map.orientation = "stale";
  }
}

function surfaceOf({ points, nodes }: IndexedMesh, note: Warn): Surface {
  const triangles = new Triangles();
  for (const coordinate of points) triangles.points.push(coordinate);
  triangles.corners.pushAll(nodes);
  return new Surface(triangles, note);
}

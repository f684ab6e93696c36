// A B-rep as maps and rules see it: a shape, and something to be classified on.
import type { Warn } from "../base/errors.js";
import { once } from "../base/lookup.js";
import { some } from "../base/words.js";
import type { CutStage } from "../geometry/cut-stage.js";
import { ANYWHERE, NOTHING, type Projection, withRecipe } from "../geometry/entities/entity.js";
import { orStaying } from "../geometry/entities/projections.js";
import type { FacetedModel } from "../geometry/faceted-model.js";
import type { EntitySpec, ModelTopology } from "../geometry/model-topology.js";
import { NearestPart } from "../geometry/nearest-part.js";
import { TriangleSurface } from "../geometry/shapes/surface.js";
import { Triangles } from "../geometry/shapes/triangles.js";
import { distance, subtract, type Vec } from "../geometry/vector.js";
import { cells } from "../gmap/cells.js";
import type { Cad } from "../gmap/classification/cad.js";
import { entityAt, modelBehind } from "../gmap/classification/classification.js";
import { classifyOn } from "../gmap/classification/features.js";
import { type GMap, VERTEX, VOLUME } from "../gmap/gmap.js";
import { fromIndexed } from "../gmap/indexed/from-indexed.js";
import { orient } from "../gmap/orientation.js";
import type { IndexedMesh } from "../mesh/indexed-mesh.js";
import type { Brep } from "./brep.js";
import { demandSound, demandUndamaged } from "./checks.js";
import { cannotClassify, facetsOf, solidsOf } from "./classification/facets.js";
import { Features } from "./classification/features.js";
import { demandFit, type ModelSource } from "./classification/fit.js";
import { labelCells } from "./classification/labels.js";
import type { GeoEntity } from "./entity.js";
import type { Face } from "./face.js";
import { topologyOf } from "./model-topology.js";
import { type Cutter, facetedPieces, inheritGroups, originsIn, type Pieces, topologyOfPieces } from "./pieces.js";
import { facetedModelOf, type Origins } from "./triangulation/faceted.js";
import { facesToMesh, toMesh, type TriangulationOptions } from "./triangulation/to-mesh.js";
import { nearestAmong, type Volume } from "./volume.js";

/** An edge shorter than this share of the model has next to no length. */
const SLIVER = 1e-5;

/** What other layers do for it. */
export interface CadTools {
  textOf(brep: Brep): string;
  cut: Cutter;
}

/** Triangles say what is inside it and what touches it. Its nearest points and its crossings are on the true surfaces. */
export class BrepCad implements Cad {
  /** If this is set, a mesh of another size or place is refused, and is not drawn onto the model. */
  mustFit?: ModelSource;
  private facets?: TriangleSurface;
  private nearestFace?: ReturnType<typeof nearestAmong<Face>>;

  constructor(
    readonly brep: Brep,
    private readonly tools: CadTools,
    private readonly options: TriangulationOptions = {},
    private readonly warn: Warn = () => {},
  ) {
    if (!options.allowDamaged) demandUndamaged(brep);
    demandSound(brep);
  }

  text(): string {
    return this.tools.textOf(this.brep);
  }

  cutting<T>(work: (whole: CutStage<Cad>) => T): T {
    const originOf = once(originsIn(this.brep));
    const specOf = this.specs(new Map());
    if (this.brep.entities.some(({ bounds }) => bounds.some(({ orientation }) => orientation === 0)))
      this.warn("what has orientation 0, as a crack has, is left out of the pieces");
    const stageOf = (pieces: Pieces): CutStage<Cad> => ({
      topology: topologyOfPieces(pieces, (entity) => (originOf(entity) ? specOf(originOf(entity)!) : NOTHING)),
      cut(piece, cutters) {
        const next = pieces.cut(piece, cutters);
        return next && stageOf(next);
      },
      only(kept) {
        const next = pieces.only(kept);
        return next && stageOf(next);
      },
      faceted: (kept, size) => {
        const { model, interfaces } = facetedPieces(pieces, kept, size, this.originsBy(originOf, specOf));
        return { model: this.withProjections(model), interfaces };
      },
      toModel: () => {
        const lost = inheritGroups(pieces.brep, this.brep, originOf);
        if (lost.length > 0) this.warn(`the pieces have no part in ${some("group", lost)}`);
        return new BrepCad(pieces.brep, this.tools, this.options);
      },
    });
    return this.tools.cut(this.brep, (pieces) => work(stageOf(pieces)));
  }

  faceted(size: number): FacetedModel {
    const { brep } = this;
    const glued = mayTouch(brep.volumes) ? this.tools.cut(brep, (pieces) => pieces.brep, true) : brep;
    if (glued.volumes.length > brep.volumes.length)
      this.warn("some solids overlap, and what they share goes to the first of them");
    const originOf = glued === brep ? (entity: GeoEntity): GeoEntity => entity : once(originsIn(brep));
    return this.withProjections(facetedModelOf(glued, size, this.originsBy(originOf, this.specs(new Map()))));
  }

  private originsBy(
    originOf: (entity: GeoEntity) => GeoEntity | undefined,
    specOf: (entity: GeoEntity) => EntitySpec,
  ): Origins {
    return {
      specOf: (entity) => originOf(entity) && specOf(originOf(entity)!),
      groupsOf: (entity) =>
        this.brep.groups.filter(({ members }) => members.includes(originOf(entity)!)).map(({ id }) => id),
    };
  }

  private withProjections(model: Omit<FacetedModel, "onto">): FacetedModel {
    return { ...model, onto: (entities) => this.onto(entities.map(({ name }) => name)) };
  }

  toMap(dartLimit?: number): GMap {
    const { options } = this;
    const { mesh, faceOf, entityAmong } = toMesh(this.brep, options, this.warn);
    const map = fromIndexed(mesh, this.warn, dartLimit);
    if (!options.inner) this.facets = surfaceOf(mesh, this.warn);
    // Each side of a triangle has two darts, in the order of the mesh's nodes.
    this.adopt(map, new Map(), (classify) =>
      mesh.nodes.forEach((point, k) => {
        const next = mesh.nodes[k % 3 === 2 ? k - 2 : k + 1];
        for (const entity of [faceOf[Math.floor(k / 3)], entityAmong(point, next), entityAmong(point, point)])
          if (entity) classify(2 * k, entity);
      }),
    );
    map.isCad = true;
    return map;
  }

  private get surface(): TriangleSurface {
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

  private projectionOf(point: Vec): { entity: Face; point: Vec } {
    return (this.nearestFace ??= nearestAmong(facesToMesh(this.brep, { inner: false })))(point);
  }

  nearest(point: Vec): Vec {
    return this.projectionOf(point).point;
  }

  /** Where the triangles are crossed and the true surface is just missed, it is the nearest point of that. */
  crossing(from: Vec, to: Vec): Vec | undefined {
    const rough = this.surface.crossing(from, to);
    if (!rough) return undefined;
    const { entity: face, point } = this.projectionOf(rough);
    if (distance(point, rough) <= face.margin) return rough;
    const hits = face.meetRay(from, subtract(to, from)).filter((hit) => hit.distance <= distance(from, to));
    return hits.sort((a, b) => distance(a.point, rough) - distance(b.point, rough))[0]?.point ?? point;
  }

  onto(ids: readonly string[]): Projection | undefined {
    const entities = ids
      .flatMap((id) => this.brep.entity(id) ?? [])
      .filter(({ dimension, uses }) => dimension < 3 && uses.length > 0);
    if (entities.length < Math.max(1, ids.length)) return undefined;
    let search: NearestPart | undefined;
    const project = orStaying((point, projected = [NaN, NaN, NaN]) => {
      if (entities.length === 1) return entities[0].project(point, projected);
      return (search ??= new NearestPart(entities)).find(point, projected) < 0 ? point : projected;
    });
    return withRecipe(project, { kind: "entities", ids, of: this });
  }

  classify(map: GMap, note: Warn): void {
    const { brep } = this;
    if (map.dartCount === 0) throw cannotClassify("there is no mesh");
    if (this.mustFit) demandFit(map, brep, this.mustFit);
    orient(map);
    const solids = solidsOf(map, brep);
    const facets = facetsOf(map, brep, solids);
    const { virtualFaces, chains, lines, corners, missed } = new Features(map, brep, facets);
    const ids = missed.map(({ id }) => id);
    if (ids.length > 0) note(`the mesh has nothing on ${some("face", ids)} of the model`);
    this.adopt(map, new Map<GeoEntity, GeoEntity[]>([...virtualFaces.sets, ...chains.sets]), (classify) => {
      if (map.dimension === 3) for (const dart of cells(map, VOLUME)) classify(dart, brep.volumes[solids[dart]]);
      for (const { ring, face } of facets) classify(ring[0], virtualFaces.rootOf(face));
      for (const { ends, edge } of lines) classify(ends[0], chains.rootOf(edge));
      for (const [vertex, dart] of corners) classify(dart, vertex);
    });
    for (const dart of cells(map, VERTEX)) map.position.store(dart, entityAt(map, dart, 0).project(map.point(dart)));
    if (map.dimension === 3) map.orientation = "stale";
    // Where a format takes one group for a cell, the model's could displace those that the mesh has.
    if (map.groups.length === 0) this.label(map);
  }

  get groupNames(): string[] {
    return this.brep.groups.filter(({ members }) => members[0].dimension >= 2).map(({ id }) => id);
  }

  label(map: GMap): void {
    labelCells(map, this.brep, modelBehind(map) === this);
  }

  topology(): ModelTopology {
    return topologyOf(facesToMesh(this.brep, this.options), this.specs(new Map()));
  }

  healedTopology(): { topology: ModelTopology; slivers: string[] } | undefined {
    const slivers = this.brep.edges.filter(({ length }) => length < SLIVER * distance(...this.brep.box));
    if (slivers.length === 0) return undefined;
    const topology = topologyOf(facesToMesh(this.brep, this.options), this.specs(new Map()), slivers);
    return { topology, slivers: slivers.map(({ id }) => id) };
  }

  /** Gives one spec for each entity. An entity with a set stands for all of that. */
  private specs(sets: ReadonlyMap<GeoEntity, GeoEntity[]>): (entity: GeoEntity) => EntitySpec {
    return once((entity: GeoEntity): EntitySpec => {
      const ids = (sets.get(entity) ?? [entity]).map(({ id }) => id);
      return { dimension: entity.dimension, name: ids.join(" + "), project: this.onto(ids) ?? ANYWHERE };
    });
  }

  private adopt(
    map: GMap,
    sets: ReadonlyMap<GeoEntity, GeoEntity[]>,
    classifyAll: (classify: (dart: number, entity: GeoEntity) => void) => void,
  ): void {
    const specOf = this.specs(sets);
    classifyOn(map, (classify) => classifyAll((dart, entity) => classify(dart, specOf(entity))));
    map.cad = this;
  }
}

/** Whether the boxes of any two solids touch. */
function mayTouch(solids: readonly Volume[]): boolean {
  const reaches = ({ box: [low] }: Volume, { box: [from, high] }: Volume): boolean =>
    low.every((value, c) => value <= high[c] + SLIVER * distance(from, high));
  return solids.some((a, k) => solids.slice(k + 1).some((b) => reaches(a, b) && reaches(b, a)));
}

function surfaceOf({ points, nodes }: IndexedMesh, note: Warn): TriangleSurface {
  return new TriangleSurface(new Triangles(points, nodes), note);
}

import type { Warn } from "../../base/errors.js";
import type { CutStage } from "../../geometry/cut-stage.js";
import type { Projection } from "../../geometry/entities/entity.js";
import type { FacetedModel } from "../../geometry/faceted-model.js";
import type { ModelTopology } from "../../geometry/model-topology.js";
import type { Shape } from "../../geometry/shapes/shape.js";

/** What a mesh needs of a B-rep. A map holds one, so the type of the mesh is left open here. */
export interface CadFor<Mesh> extends Shape {
  /** Classifies every cell of a map on its entities, and moves the vertices onto them. If it cannot, it changes nothing. */
  classify(map: Mesh, note: Warn): void;
  /** Those of its groups of faces and of solids. */
  readonly groupNames: readonly string[];
  /** Gives those groups to a mesh that was made from it: by the cells' entities, or by their places if it is not classified. */
  label(map: Mesh): void;
  /** Onto the nearest of some entities, if it has them all. */
  onto(ids: readonly string[]): Projection | undefined;
  /** The faces that its triangles are on. */
  topology(): ModelTopology;
  /** The same, with the edges that have next to no length shrunk to points. Nothing if there are none. */
  healedTopology(): { topology: ModelTopology; slivers: string[] } | undefined;
  /** Its triangles, classified on it. */
  toMap(dartLimit?: number): Mesh;
  /** Triangles that are fine enough to mesh it at a size. Solids that touch share theirs. */
  faceted(size: number): FacetedModel;
  /** Its solids can be cut while the work lasts. */
  cutting<T>(work: (whole: CutStage<CadFor<Mesh>>) => T): T;
  /** As a file holds it. */
  text(): string;
}

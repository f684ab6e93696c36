// A model while it is cut into pieces, and the surfaces that it is cut along.
import type { FacetedModel } from "./faceted-model.js";
import type { AnalyticSurface, EntitySpec, ModelTopology } from "./model-topology.js";
import type { Vec } from "./vector.js";

/** A push along `way`; or with an origin, a turn about the axis through that. */
export interface Motion {
  way: Vec;
  origin?: Vec;
}

/**
 * An analytic one cuts only where it touches an anchor, if it has any. Any other is made from the edges at its anchors: it is
 * what they sweep in a `motion`, or without one a surface that spans them.
 */
export interface CuttingSurface {
  analytic?: AnalyticSurface;
  motion?: Motion;
  anchors: Vec[];
}

/** The entities that are made up for the faces between some pieces and the others, and for the curves and the vertices of those. */
export interface Interfaces {
  all: ReadonlySet<EntitySpec>;
  /** By the number of a face. */
  faces: ReadonlyMap<number, EntitySpec>;
}

/** A model at one stage of being cut. Its entities are those of the model as it first was. */
export interface CutStage<Model> {
  topology: ModelTopology;
  /** Nothing if the cutting surfaces do not divide that piece; or without one, any. */
  cut(piece: number | undefined, cutters: readonly CuttingSurface[]): CutStage<Model> | undefined;
  /** Without the other pieces. Nothing if the kernel cannot take them apart. */
  only(pieces: readonly number[]): CutStage<Model> | undefined;
  /** The triangles about some pieces, fine enough to mesh them at a size. Cuts between those pieces are left out. */
  faceted(pieces: readonly number[], size: number): { model: FacetedModel; interfaces: Interfaces };
  toModel(): Model;
}

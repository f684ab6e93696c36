// What cells are classified on (Postat et al., section 2.2). Whatever supplies the geometry only has to fill in this.
import type { Vec } from "../vector.js";

/** Takes a point to the nearest one of some point, curve, surface or volume. */
export interface Projection {
  /** To save making a vector, it may return the point itself, or overwrite and return `projected`, which must be another. */
  (point: Vec, projected?: Vec): Vec;
  /** What it was made from, if a file can hold that. */
  recipe?: ProjectionRecipe;
}

export type ProjectionRecipe =
  | { kind: "anywhere" }
  | { kind: "point" | "segments" | "polygons" | "extendedPolygons"; parts(): readonly Vec[][] }
  | { kind: "entities"; ids: readonly string[]; of: object }
  | { kind: "meeting"; of: readonly Projection[]; course?: Projection };

export function withRecipe(project: Projection, recipe: ProjectionRecipe): Projection {
  return Object.assign(project, { recipe });
}

const GIVEN: Vec = [NaN, NaN, NaN];
const PROJECTED: Vec = [NaN, NaN, NaN];

/** Projects in place the point whose coordinates start at `numbers[at]`. */
export function land(project: Projection, numbers: Float64Array, at: number): void {
  for (let c = 0; c < 3; c++) GIVEN[c] = numbers[at + c];
  const projected = project(GIVEN, PROJECTED);
  for (let c = 0; c < 3; c++) numbers[at + c] = projected[c];
}

export interface Entity {
  /** 0 for a point, 1 for a curve, 2 for a surface and 3 for a volume. */
  dimension: number;
  /** As messages give it. */
  name: string;
  /** The higher entities that it is part of the boundary of, directly or not. */
  bounds: ReadonlySet<number>;
  project: Projection;
  /** Onto its continuation past its own border, for when that border is moved. Without it, `project` serves. */
  extended?: Projection;
}

/** The ids of what it stands for in a B-rep, or else its own name. One that is named by an id may slide onto others. */
export function namesOf({ name, project: { recipe } }: Entity): readonly string[] {
  return recipe?.kind === "entities" && !recipe.ids.includes(name) ? recipe.ids : [name];
}

/** Whether its geometry is a B-rep's or a formula's, rather than facets. */
export function isExact({ project: { recipe } }: Entity): boolean {
  return recipe === undefined || recipe.kind === "entities" || recipe.kind === "meeting";
}

/** Entities by their number. The first is `NOTHING`. */
export type Model = readonly Entity[];

export const ENTITY_WORDS = ["point", "curve", "surface", "volume"];

export const ANYWHERE = withRecipe((point) => point, { kind: "anywhere" });

/** The number of `NOTHING`. */
export const UNCLASSIFIED = 0;
export const NOTHING: Entity = { dimension: 3, name: "", bounds: new Set(), project: ANYWHERE };

export function liesOn(model: Model, part: number, whole: number): boolean {
  return part === whole || whole === UNCLASSIFIED || model[part].bounds.has(whole);
}

/** Whether the first of two entities is the one that a cell made from both is classified on. */
export function outranks(model: Model, a: number, b: number): boolean {
  return a !== UNCLASSIFIED && (b === UNCLASSIFIED || model[a].dimension < model[b].dimension);
}

/**
 * The entity of a cell that is merged from cells on these, which is the lowest (section 2.3). It must lie on all the
 * others, or the result is the two that cannot meet.
 */
export function mergedEntity(
  model: Model,
  entities: ArrayLike<number>,
  count = entities.length,
): number | [Entity, Entity] {
  let lowest = UNCLASSIFIED;
  for (let k = 0; k < count; k++) if (outranks(model, entities[k], lowest)) lowest = entities[k];
  let stranger = UNCLASSIFIED;
  for (let k = 0; k < count; k++)
    if (!liesOn(model, lowest, entities[k]) && outranks(model, entities[k], stranger)) stranger = entities[k];
  return stranger === UNCLASSIFIED ? lowest : [model[lowest], model[stranger]];
}

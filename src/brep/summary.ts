import type { Brep } from "./brep.js";
import { leaks, shapeFaults } from "./checks.js";
import type { Box } from "./entity.js";

export interface BrepSummary {
  volumes: number;
  faces: number;
  edges: number;
  vertices: number;
  watertight: boolean;
  /** The greatest of any entity. */
  tolerance: number;
  groups?: Record<string, number>;
  bounds?: Box;
  /** Of all faces, those inside too, each once. */
  area?: number;
  volume?: number;
}

/** A model with a shapeless entity has no measures, and one that is not watertight has no volume. */
export function summarizeBrep(brep: Brep): BrepSummary {
  const { volumes, faces, edges, vertices, groups } = brep;
  const watertight = volumes.length > 0 && [...volumes, ...faces].every((entity) => leaks(entity).length === 0);
  const placed = shapeFaults(brep).length === 0 ? faces.filter(({ uses }) => uses.length > 0) : [];
  const total = (values: number[]): number => values.reduce((sum, value) => sum + value, 0);
  return {
    volumes: volumes.length,
    faces: faces.length,
    edges: edges.length,
    vertices: vertices.length,
    watertight,
    tolerance: brep.entities.reduce((most, { tolerance }) => Math.max(most, tolerance), 0),
    ...(groups.length > 0 && { groups: Object.fromEntries(groups.map(({ id, members }) => [id, members.length])) }),
    ...(placed.length > 0 && { bounds: brep.box, area: total(placed.map(({ area }) => area)) }),
    ...(placed.length > 0 && watertight && { volume: total(volumes.map(({ volume }) => volume)) }),
  };
}

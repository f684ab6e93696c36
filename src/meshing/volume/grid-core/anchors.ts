// What holds each wall vertex of a draft on the model, and which cells a cusp keeps from being good.
import { once } from "../../../base/lookup.js";
import type { EntitySpec } from "../../../geometry/model-topology.js";
import {
  add,
  AXES,
  cross,
  distance,
  dot,
  scale,
  squareTo,
  subtract,
  unit,
  type Vec,
} from "../../../geometry/vector.js";
import { GuidedMesh } from "../../optimisation/guided.js";
import type { Guide } from "../../optimisation/guides.js";
import type { Body, Foot } from "../body/body.js";
import { type Chain, CUSP } from "../body/skeleton.js";
import { type Bank, type Draft, groundOf, halvesOf, type WallQuad } from "./draft.js";
import { sectorsOf } from "./sectors.js";

/** The most that the quality of a cell is multiplied by, which is where curves touch. */
const MOST_EASE = 8;
/** It is somewhat over that of the widest cusp, so that the neighbours of a cell in one come first. */
const EASED_SINE = 1.3 * Math.sin(CUSP);
/** The model's own tangents are found by projecting a point this share of a step away. */
const PROBE = 0.1;
/** They are taken if their cosine with those of the triangles is above this. It is not at the border of a face. */
const LIKE = 0.95;

function squaresTo(way: Vec): Vec[] {
  const first = unit(squareTo(way));
  return [first, cross(way, first)];
}

/** Whether a foot is exact already: it is on a flat face, and not on its border, which may be curved. */
function isOverFlat(body: Body, point: Vec, foot: Foot): boolean {
  const rounding = 1e-9 * Math.sqrt(body.areas[foot.triangle]);
  const height = Math.abs(dot(subtract(point, foot.point), foot.normal));
  return body.isFlat(foot.triangle) && height >= distance(point, foot.point) - rounding;
}

function pinnedAt(point: Vec): Guide {
  return { planesAt: () => AXES.map((normal) => ({ point, normal })), tangentsAt: () => [], project: () => point };
}

/** The triangles give the planes and the tangents, and say which of the model's own entities to land on. */
export function anchorsOf(body: Body, { quads, corners }: Draft): Map<number, Guide> {
  const onSurface = once(({ footOf }: Bank): Guide => {
    const entityAt = ({ triangle }: Foot): EntitySpec => body.model.faceOf[triangle].entity;
    return {
      planesAt: (point) => [footOf(point)],
      tangentsAt(point, step) {
        const foot = footOf(point);
        if (body.isFlat(foot.triangle)) return squaresTo(foot.normal);
        const above = add(point, scale(foot.normal, PROBE * step));
        const normal = unit(subtract(above, entityAt(foot).project(above)));
        return squaresTo(dot(normal, foot.normal) > LIKE ? normal : foot.normal);
      },
      project(point) {
        const foot = footOf(point);
        return isOverFlat(body, point, foot) ? foot.point : entityAt(foot).project(point);
      },
    };
  });
  const onChain = once(({ footOf }: Chain): Guide => ({
    planesAt(to) {
      const { point, tangent } = footOf(to);
      return squaresTo(tangent).map((normal) => ({ point, normal }));
    },
    tangentsAt(point, step) {
      const { tangent, segment } = footOf(point);
      const ahead = segment.feature.entity?.project(add(point, scale(tangent, PROBE * step))) ?? point;
      const exact = unit(subtract(ahead, point));
      return [dot(exact, tangent) > LIKE ? exact : tangent];
    },
    project(to) {
      const { point, segment } = footOf(to);
      return segment.feature.entity?.project(to) ?? point;
    },
  }));
  const anchors = new Map<number, Guide>();
  for (const quad of quads) for (const node of quad.nodes) anchors.set(node, onSurface(groundOf(quad)));
  for (const { nodes, chains } of quads)
    for (const [k, chain] of chains.entries())
      if (chain) anchors.set(nodes[k], onChain(chain)).set(nodes[(k + 1) % 4], onChain(chain));
  for (const [vertex, { place }] of corners) anchors.set(vertex, pinnedAt(place));
  return anchors;
}

/** A cell in a cusp counts as if the sine of that angle were `EASED_SINE`. */
function easeFor(angle: number): number {
  return angle < CUSP ? Math.min(MOST_EASE, EASED_SINE / Math.sin(angle)) : 1;
}

/** Its points are a copy of the draft's. Each cell is measured against its `lengths`. */
export function guidedMeshOf(draft: Draft, anchors: ReadonlyMap<number, Guide>): GuidedMesh {
  const eases = new Map<number, number>();
  const mesh = draft.guidedBy(anchors, eases);
  const { hexes } = mesh;
  const excuse = (nodes: readonly number[], ease: number): void => {
    for (const cell of ease > 1 ? mesh.cellsAt[nodes[0]] : [])
      if (nodes.every((node) => hexes[cell].includes(node))) eases.set(cell, Math.max(ease, eases.get(cell) ?? 1));
  };
  const beside = new Map<WallQuad, number>();
  for (const { halves, angle } of sectorsOf(draft, halvesOf(draft))) {
    for (const quad of halves.map((half) => draft.quads[half >> 2]))
      beside.set(quad, Math.max(easeFor(angle), beside.get(quad) ?? 1));
    const { nodes, chains } = draft.quads[halves[0] >> 2];
    const vertex = nodes[halves[0] % 4];
    excuse([vertex], easeFor(chains[halves[0] % 4]!.footOf(draft.points[vertex]).segment.dihedralAngle ?? Math.PI));
  }
  for (const [quad, ease] of beside) {
    const { nodes } = quad;
    excuse(nodes, ease);
    mesh.quads.push({ nodes, ease, normalAt: (point) => groundOf(quad).footOf(point).normal });
  }
  return mesh;
}

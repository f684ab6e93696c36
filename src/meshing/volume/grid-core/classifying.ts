// Puts the quads, edges and corners of a fitted draft on the model's entities.
import { once } from "../../../base/lookup.js";
import { pointText } from "../../../base/words.js";
import { ontoMeeting, ontoPoint, ontoSegments } from "../../../geometry/entities/projections.js";
import type { EntitySpec } from "../../../geometry/model-topology.js";
import { mean, type Vec } from "../../../geometry/vector.js";
import type { Body } from "../body/body.js";
import type { Chain, VirtualFace } from "../body/skeleton.js";
import { WorkingMesh } from "../working-mesh.js";
import type { Draft } from "./draft.js";

/** For each of some entities that are meshed as one: the same, but with a projection onto all of them. */
function merged({ model }: Body, entities: readonly EntitySpec[]): (entity: EntitySpec) => EntitySpec {
  const distinct = [...new Set(entities)];
  const project = distinct.length > 1 ? model.onto(distinct) : undefined;
  return once((entity: EntitySpec) => (project ? { ...entity, project } : entity));
}

/** A quad or an edge takes the entity of its virtual face or its chain that is nearest to its middle. */
export function classified(body: Body, draft: Draft): WorkingMesh {
  const { faceOf, solids } = body.model;
  const mesh = new WorkingMesh(draft.points, draft.cells);
  mesh.solids = solids;
  const middleOf = (nodes: readonly number[]): Vec => mean(nodes.map((node) => mesh.points[node]));
  const surfacesOf = once(({ triangles }: VirtualFace) =>
    merged(
      body,
      triangles.map((k) => faceOf[k].entity),
    ),
  );
  const curvesOf = once(({ segments }: Chain) =>
    merged(
      body,
      segments.flatMap(({ feature }) => feature.entity ?? []),
    ),
  );
  /** For a chain that the model has no curve for: where solids are imprinted on each other, or the tail of a cusp. */
  const madeCurveOf = once(({ course: points, uses }: Chain): EntitySpec => {
    const course = points.slice(1).map((point, k) => [points[k], point]);
    const faces = new Set(uses.map(({ surface }) => faceOf[surface.footOf(mean(course[0])).triangle].entity));
    const along = ontoSegments(course);
    const project =
      uses.length > 2
        ? ontoMeeting(
            Array.from(faces, (face) => face.project),
            along,
          )
        : along;
    return { dimension: 1, name: `curve through ${pointText(mean(course[0]))}`, project };
  });
  for (const { nodes, surface, chains } of draft.quads) {
    mesh.quads.push({ nodes, entity: surfacesOf(surface)(faceOf[surface.footOf(middleOf(nodes)).triangle].entity) });
    for (const [k, chain] of chains.entries()) {
      if (!chain) continue;
      const ends = [nodes[k], nodes[(k + 1) % 4]];
      const { entity } = chain.footOf(middleOf(ends)).segment.feature;
      mesh.lines.push({ nodes: ends, entity: entity ? curvesOf(chain)(entity) : madeCurveOf(chain) });
    }
  }
  for (const [vertex, { place, entity }] of draft.corners)
    mesh.corners.set(
      vertex,
      entity ?? { dimension: 0, name: `point at ${pointText(place)}`, project: ontoPoint(place) },
    );
  return mesh;
}

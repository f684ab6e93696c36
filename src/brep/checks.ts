// What a valid B-rep must satisfy. Each stage of checks needs those before it to hold.
import { DipusError } from "../base/errors.js";
import { counted, listed, pointText, quoted, rounded } from "../base/words.js";
import type { Curve } from "../geometry/nurbs/curve.js";
import { distance, type Vec } from "../geometry/vector.js";
import type { Brep, GroupEntity } from "./brep.js";
import type { GeoEntity } from "./entity.js";
import type { Face } from "./face.js";
import { cornerGaps, gapOf, roundingOf, samplesAmong } from "./gaps.js";
import { jointAt } from "./smoothness.js";
import type { Volume } from "./volume.js";

export interface BrepFault {
  kind: "hanging" | "ends" | "watertight" | "domain" | "tolerance" | "orientation" | "smoothness";
  /** Of the entity or the group at fault. */
  id: string;
  message: string;
}

function fault(kind: BrepFault["kind"], { id, title }: GeoEntity, cause: string): BrepFault {
  return { kind, id, message: `${title} ${cause}` };
}

/** The boundary of its boundary: the entities that its bounds do not use equally often both ways. It must be empty. */
function loose({ bounds }: GeoEntity): GeoEntity[] {
  const sums = new Map<GeoEntity, number>();
  for (const { entity, orientation } of bounds) {
    for (const lower of orientation === 0 ? [] : entity.bounds)
      sums.set(lower.entity, (sums.get(lower.entity) ?? 0) + orientation * lower.orientation);
  }
  return [...sums].filter(([, sum]) => sum !== 0).map(([entity]) => entity);
}

/** It reads no geometry. */
export function leaks(entity: GeoEntity): BrepFault[] {
  const parts = entity.dimension === 3 ? "faces" : "edges";
  const open = loose(entity);
  const names = open
    .slice(0, 4)
    .map(({ title }) => title)
    .concat(open.length > 4 ? `${open.length - 4} more` : []);
  if (entity.bounds.every(({ orientation }) => orientation === 0))
    return [fault("watertight", entity, `is not watertight: it has no ${parts} around it`)];
  return open.length === 0
    ? []
    : [
        fault(
          "watertight",
          entity,
          `is not watertight: its ${parts} are open or turned the wrong way at ${listed(names, "and")}`,
        ),
      ];
}

/** Faults that leave some entity with no shape at all. */
export function shapeFaults({ edges, faces }: Brep): BrepFault[] {
  const ofEdges = edges.flatMap((edge) => {
    if (!edge.span)
      return fault("ends", edge, "needs one vertex of orientation -1, and one of orientation 1 at a higher parameter");
    const [from, to] = edge.domain;
    const slack = 1e-9 * (to - from);
    const short = edge.uses.find(
      ({ mapping }) => (mapping as Curve).domain[0] > from + slack || (mapping as Curve).domain[1] < to - slack,
    );
    return short
      ? fault("domain", edge, `runs from ${from} to ${to}, which its curve in ${short.owner.title} does not`)
      : [];
  });
  const all = [...ofEdges, ...faces.flatMap(leaks)];
  return all.length > 0 ? all : faces.flatMap((face) => (face.uses.length > 0 ? strayTrims(face) : []));
}

function strayTrims(face: Face): BrepFault[] {
  const isWithin = (value: number, from: number, to: number): boolean =>
    Math.max(from - value, value - to) <= 1e-3 * (to - from);
  const domains = face.images.map(({ domain }) => domain);
  const isOn = (uv: Vec): boolean =>
    domains.every((domain) => isWithin(uv[0], domain[0], domain[1]) && isWithin(uv[1], domain[2], domain[3]));
  // A curve lies within the hull of its control points.
  const stray = face.trims.find(
    ({ curve }) => !curve.points.every(isOn) && !samplesAmong(curve.breaks).every((t) => isOn(curve.pointAt(t))),
  );
  if (stray) return [fault("domain", face, `has ${stray.edge.title} beyond the parameters of its surface`)];
  const [u0, u1, v0, v1] = face.domain;
  return u0 < u1 && v0 < v1 ? [] : [fault("domain", face, "has no area")];
}

function placedFaces({ faces }: Brep): Face[] {
  return faces.filter(({ uses }) => uses.length > 0);
}

function gapFaults(brep: Brep): BrepFault[] {
  const rounding = roundingOf(brep);
  const apart = [...brep.vertices, ...brep.edges, ...brep.faces].flatMap((entity) => {
    const { gap, place } = gapOf(entity);
    if (gap <= entity.tolerance + rounding) return [];
    return fault(
      "tolerance",
      entity,
      `has images ${rounded(gap)} apart at ${pointText(place!)}, and its tolerance is ${entity.tolerance}`,
    );
  });
  const open = placedFaces(brep).flatMap((face) => {
    const corner = cornerGaps(face).find(({ vertex, gap }) => !(gap <= 2 * vertex.tolerance + rounding));
    return corner
      ? fault("tolerance", face, `is open in its parameters at ${corner.vertex.title}; a closed surface needs a seam`)
      : [];
  });
  return [...apart, ...open];
}

/** Whether its edges are within their tolerances of each other all along, so that its area and its way round mean nothing. */
export function isSliver(face: Face): boolean {
  return Math.abs(face.area) < face.trims.reduce((sum, { edge }) => sum + edge.tolerance * edge.length, 0);
}

export function turnedFaces(brep: Brep): BrepFault[] {
  return placedFaces(brep).flatMap((face) =>
    face.area > 0 || isSliver(face) ? [] : fault("orientation", face, "has no area, or its edges run clockwise"),
  );
}

function turnedVolumes(volumes: readonly Volume[]): BrepFault[] {
  return volumes.flatMap((solid) => (solid.volume > 0 ? [] : fault("orientation", solid, "is flat or inside out")));
}

function roughJoints({ id, members, smoothness, tolerance, exceptions }: GroupEntity, size: number): BrepFault[] {
  if (smoothness === "none") return [];
  const own = new Set(members);
  const joints = new Set(members.flatMap(({ bounds }) => bounds.map(({ entity }) => entity)));
  return [...joints].flatMap((joint): BrepFault[] => {
    if (joint.dimension < members[0].dimension - 1 || exceptions.includes(joint)) return [];
    const { angle, jump } = jointAt(joint, (owner) => own.has(owner), 1 / size);
    const cause =
      angle > tolerance + 1e-9
        ? `it turns by ${rounded(angle)} radians`
        : smoothness === "G2" && jump > tolerance + 1e-6 && `its curvature jumps by a share of ${rounded(jump)}`;
    const message = `group ${quoted(id)} is not ${smoothness} at ${joint.title}: ${cause}, and its tolerance is ${tolerance}`;
    return cause ? [{ kind: "smoothness", id, message }] : [];
  });
}

export function hanging({ entities }: Brep): BrepFault[] {
  return entities.flatMap((entity) =>
    entity.dimension < 3 && entity.uses.length === 0
      ? fault("hanging", entity, "is left hanging: it bounds nothing")
      : [],
  );
}

function firstOf(...stages: (() => BrepFault[])[]): BrepFault[] {
  return stages.reduce((faults, stage) => (faults.length > 0 ? faults : stage()), [] as BrepFault[]);
}

/** The faults of the first stage that has any. */
export function findFaults(brep: Brep): BrepFault[] {
  return firstOf(
    () => [...shapeFaults(brep), ...brep.volumes.flatMap(leaks), ...hanging(brep)],
    () => gapFaults(brep),
    () => turnedFaces(brep),
    () => [
      ...turnedVolumes(brep.volumes),
      ...brep.groups.flatMap((group) => roughJoints(group, distance(...brep.box))),
    ],
  );
}

/** Throws if the model is known not to be the shape that its file meant. */
export function demandUndamaged({ damage }: Brep): void {
  if (damage.length === 0) return;
  const others = damage.length > 1 ? `, and ${counted(damage.length - 1, "more such fault")}` : "";
  throw new DipusError("format", `the model is damaged: ${damage[0]}${others}; --allow-damaged meshes it all the same`);
}

/** Throws unless the faces can be meshed or written. The volumes need not be watertight, but those that are must be the right way out. */
export function demandSound(brep: Brep): void {
  const [fault] = firstOf(
    () => shapeFaults(brep),
    () => gapFaults(brep),
    () => turnedFaces(brep),
    () => turnedVolumes(brep.volumes.filter((solid) => leaks(solid).length === 0)),
  );
  if (fault) throw new DipusError("topology", fault.message);
  if (!brep.volumes.some(({ walls }) => walls.length > 0))
    throw new DipusError("topology", "the model has no face around a volume");
}

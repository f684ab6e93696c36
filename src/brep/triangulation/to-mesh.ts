// A model's triangles as an indexed mesh, with its groups.
import { DipusError, type Warn } from "../../base/errors.js";
import { counted, some } from "../../base/words.js";
import { CellList } from "../../mesh/cell-list.js";
import type { Group, IndexedMesh } from "../../mesh/indexed-mesh.js";
import { CellType } from "../../mesh/reference-cells.js";
import type { Brep } from "../brep.js";
import { leaks } from "../checks.js";
import type { Face } from "../face.js";
import { type Fineness, settle } from "./fineness.js";
import { triangulateFaces, type Triangulation } from "./triangulate.js";

export interface TriangulationOptions extends Partial<Fineness> {
  /** Whether to take cracks, and faces between two volumes, too. The mesh is then no manifold. */
  inner?: boolean;
  /** Whether each face becomes a group, named by its id. The model's own groups always do. */
  faceGroups?: boolean;
  /** Whether to mesh a model that has `damage`, and to leave a hole for a face that cannot be triangulated. Otherwise both are errors. */
  allowDamaged?: boolean;
  /**
   * Whether a face that cannot be triangulated is an error, if that is not to depend on `allowDamaged`.
   * @internal
   */
  needsEveryFace?: boolean;
}

export function facesToMesh({ faces }: Brep, { inner }: TriangulationOptions): Face[] {
  return faces.filter((face) => (inner ? face.uses.length > 0 : face.outwardness !== 0));
}

/** The model must be sound. Also gives the face of each triangle, and what else is on the model's entities. */
export function toMesh(
  brep: Brep,
  options: TriangulationOptions,
  warn: Warn,
): { mesh: IndexedMesh; faceOf: Face[] } & Pick<Triangulation, "entityAmong"> {
  const placed = facesToMesh(brep, { inner: true });
  const faces = facesToMesh(brep, options);
  if (faces.length === 0) throw new DipusError("topology", "the model has no face around a volume");
  if (faces.length < placed.length)
    warn(`left out ${counted(placed.length - faces.length, "face")} inside the model; --inner takes them too`);
  for (const { message } of brep.volumes.flatMap(leaks)) warn(message);

  let failures = 0;
  const { points, triangles, pointsOf, entityAmong } = triangulateFaces(faces, settle(brep, options), {
    onFailure({ title }, cause) {
      const failure = `${title} cannot be triangulated: ${cause}`;
      if (options.needsEveryFace || ++failures === faces.length) throw new DipusError("topology", failure);
      if (options.needsEveryFace === undefined && !options.allowDamaged)
        throw new DipusError("topology", `${failure}; --allow-damaged leaves a hole there`);
      warn(`${title} cannot be triangulated, and leaves a hole: ${cause}`);
    },
    onCoarse: ({ title }) => warn(`${title} is folded or crumpled, so its triangles may be coarser than was asked`),
  });
  const cells = new CellList(2);
  const faceOf: Face[] = [];
  const rowsOf = new Map<unknown, number[]>();
  for (const [face, own] of triangles) {
    const isTurned = face.outwardness < 0;
    rowsOf.set(
      face,
      own.map((_, k) => cells.length + k),
    );
    for (const triangle of own) {
      cells.add(CellType.triangle, isTurned ? triangle.toReversed() : triangle);
      faceOf.push(face);
    }
  }
  // A solid's group has the triangles of its faces.
  for (const solid of brep.volumes)
    rowsOf.set(
      solid,
      solid.walls.flatMap(({ entity }) => rowsOf.get(entity) ?? []),
    );
  const lines = new CellList(2);
  for (const entity of new Set(brep.groups.flatMap(({ members }) => members))) {
    const own = pointsOf(entity);
    if (entity.dimension === 0) rowsOf.set(entity, own);
    if (entity.dimension !== 1) continue;
    rowsOf.set(
      entity,
      own.slice(1).map((_, k) => lines.length + k),
    );
    own.slice(1).forEach((point, k) => lines.add(CellType.polygon, [own[k], point]));
  }
  const wanted = [
    ...brep.groups,
    ...(options.faceGroups ? faces.map((face) => ({ id: face.id, members: [face] })) : []),
  ];
  const groups = wanted.map(({ id, members }): Group => {
    const rows = new Set(members.flatMap((member) => rowsOf.get(member) ?? []));
    return { name: id, dimension: Math.min(2, members[0].dimension), members: Int32Array.from(rows) };
  });
  const empty = groups.filter(({ members }) => members.length === 0).map(({ name }) => name);
  if (empty.length > 0) warn(`the triangles have no part in ${some("group", empty)}`);
  const mesh = cells.toMesh(Float64Array.from(points.flat()));
  mesh.lower[1] = lines.toMesh(mesh.points);
  return { mesh: { ...mesh, groups: groups.filter(({ members }) => members.length > 0) }, faceOf, entityAmong };
}

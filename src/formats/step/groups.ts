// A file's labels as the groups of its B-rep.
import type { Warn } from "../../base/errors.js";
import { obtain, once } from "../../base/lookup.js";
import { quoted } from "../../base/words.js";
import type { Brep } from "../../brep/brep.js";
import { leaks } from "../../brep/checks.js";
import type { GeoEntity } from "../../brep/entity.js";
import type { Volume } from "../../brep/volume.js";
import type { Label } from "./names.js";

/** Labels of one name are one group. If they are for both solids and faces, the faces get a name of their own. */
export function addGroups(brep: Brep, labels: readonly (Label & { faces: GeoEntity[] })[], note: Warn): void {
  const isSolid = once((volume: Volume) => leaks(volume).length === 0);
  const wallsOf = (volumes: Iterable<Volume>): Set<GeoEntity> =>
    new Set([...volumes].flatMap(({ walls }) => walls.map(({ entity }) => entity)));
  const members = new Map<string, { solids: Set<Volume>; faces: Set<GeoEntity> }>();
  for (const { name, isOfBodies, faces } of labels) {
    const group = obtain(members, name, () => ({ solids: new Set<Volume>(), faces: new Set<GeoEntity>() }));
    const own = new Set(faces);
    const owners = new Set(isOfBodies ? faces.flatMap(({ uses }) => uses.map(({ owner }) => owner as Volume)) : []);
    const solids = [...owners].filter(
      (volume) => isSolid(volume) && volume.walls.every(({ entity }) => own.has(entity)),
    );
    const walls = wallsOf(solids);
    for (const solid of solids) group.solids.add(solid);
    for (const face of faces) if (!walls.has(face)) group.faces.add(face);
  }
  for (const [name, { solids, faces }] of members) {
    if (solids.size > 0) brep.addGroup(name, [...solids]);
    const walls = wallsOf(solids);
    // Some programs repeat a solid's name or colour on each of its faces.
    const isRepeated = faces.size === walls.size && [...faces].every((face) => walls.has(face));
    if (faces.size === 0 || isRepeated) continue;
    let id = name;
    while (solids.size > 0 && members.has(id)) id += "_faces";
    if (id !== name) note(`both solids and faces are called ${quoted(name)}, so the faces are the group ${quoted(id)}`);
    brep.addGroup(id, [...faces]);
  }
}

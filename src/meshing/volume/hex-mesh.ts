// Replaces a solid by hexahedra: by decomposition where that meshes all of it well, and otherwise by the grid core.
import { attempted, DipusError, type Warn } from "../../base/errors.js";
import { append } from "../../base/lookup.js";
import { counted, pointText, some } from "../../base/words.js";
import { addToGroup } from "../../gmap/attributes/groups.js";
import { cells } from "../../gmap/cells.js";
import type { Cad } from "../../gmap/classification/cad.js";
import { entityAt, modelBehind } from "../../gmap/classification/classification.js";
import { replaceBy } from "../../gmap/classification/replacing.js";
import { cellOrbit, type GMap } from "../../gmap/gmap.js";
import type { Strategy } from "../decomposition/decompose.js";
import { betterOf, FAIR, isFair } from "./body/assessment.js";
import { Body } from "./body/body.js";
import { facetedSurface } from "./body/from-surface.js";
import { withoutNoise } from "./body/noise.js";
import { byDecomposition } from "./by-decomposition.js";
import type { Meshed } from "./finishing.js";
import { gridCore } from "./grid-core/core.js";
import { improved } from "./improving.js";
import type { Request } from "./request.js";
import { wallSidesOf } from "./wall/sides.js";
import { wallSweeps } from "./wall/wall.js";
import { MAX_HEXES, tooManyHexes } from "./working-mesh.js";

export const METHODS = ["any", "decomposition", "core"];

export interface Choices {
  method: string;
  strategy: Strategy;
  /** Whether a mesh that is not faithful gets a note, and is no error. */
  allowsMisses: boolean;
}

function bodyOf(map: GMap, cad: Cad | undefined, request: Request, note: Warn): Body {
  const { size } = request;
  if (!cad) {
    const { body, dropped } = withoutNoise(new Body(facetedSurface(map, note)), request);
    if (dropped > 0)
      note(
        `the mesh does not follow ${counted(dropped, "sharp edge")} of short or faint creases, which are taken as noise`,
      );
    return body;
  }
  // Fine triangles take long, so the rough ones say first whether there would be too many cells.
  const rough = map.dimension === 2 ? map : cad.toMap(map.dartLimit);
  if (new Body(facetedSurface(rough, () => {})).volume > MAX_HEXES * size ** 3) throw tooManyHexes();
  const body = new Body(cad.faceted(size));
  const isOpen = body.segments.some(({ ends }) => body.halves.over(...ends).length === 1);
  return isOpen ? new Body(facetedSurface(rough, note)) : body;
}

/**
 * The meshes that the schemes give, or why they give none, the likeliest first. A thin wall is swept before any cut is tried, unless
 * it is a flat plate. A thick one often has a better decomposition.
 */
function* bySchemes(cad: Cad, body: Body, request: Request, { method, strategy }: Choices): Generator<Meshed | string> {
  const wall = wallSidesOf(body);
  const isPlate = wall?.sides.every((side) => side.size === 1 && body.flats.has([...side][0]));
  const isThin = wall && !isPlate && wall.thickness < request.size;
  if (isThin) yield* wallSweeps(cad.topology(), body, wall, request);
  yield byDecomposition(cad, body, request, strategy, method === "any" && !wall);
  if (wall && !isThin) yield* wallSweeps(cad.topology(), body, wall, request);
}

function bestMesh(cad: Cad | undefined, body: Body, request: Request, choices: Choices, note: Warn): Meshed {
  const byCore = (): Meshed => ({
    ...gridCore(body, request),
    summary: { kinds: ["grid core"], volumeRatio: 0, countRatio: 0 },
  });
  const { method } = choices;
  if (method === "core" || (method === "any" && !cad)) return byCore();
  let swept: Meshed | undefined;
  let cause: string | undefined;
  for (const result of cad ? bySchemes(cad, body, request, choices) : ["it needs a B-rep"]) {
    if (typeof result === "string") cause ??= result;
    else if (isFair(result)) return result;
    else swept = betterOf(swept, result);
  }
  if (!swept) {
    if (method === "decomposition") throw new DipusError("topology", `decomposition cannot mesh this solid: ${cause}`);
    note(`the grid core is used, since decomposition fails: ${cause}`);
    return byCore();
  }
  const cored = method === "any" ? attempted(byCore) : swept;
  if (cored instanceof DipusError || betterOf(swept, cored) === swept) return swept;
  const [what, quality] =
    swept.worst < FAIR ? ["its worst cell has a", swept.worst] : ["its cells have a mean", swept.mean];
  const fault = swept.misses[0] ?? `${what} scaled Jacobian of ${quality.toFixed(2)}`;
  note(`the grid core is used, since it does better than the swept mesh: ${fault}`);
  return cored;
}

/** Each face and each solid of the model becomes a group, unless its name is `taken` by one of the model's own. */
function groupByEntity(map: GMap, taken: readonly string[]): void {
  for (const dimension of [2, 3]) {
    const members = new Map<string, number[]>();
    for (const cell of cells(map, cellOrbit(dimension))) {
      const { name, dimension: own } = entityAt(map, cell, dimension);
      if (own === dimension && !taken.includes(name)) append(members, name, cell);
    }
    const names = [...members.keys()].sort((a, b) => a.length - b.length || (a < b ? -1 : 1));
    for (const name of names) addToGroup(map, name, dimension, members.get(name)!);
  }
}

/**
 * Replaces the map by a classified mesh of hexahedra. The map must be classified and oriented: on a B-rep, or else a
 * closed surface. If the mesh misses the model, it throws and the map is as it was.
 */
export function meshWithHexes(map: GMap, request: Request, choices: Choices, note: Warn): Meshed {
  const cad = modelBehind(map);
  if (!cad && map.dimension === 3)
    throw new DipusError("rules", "this needs a B-rep or a closed surface; skin the volumes first");
  const body = bodyOf(map, cad, request, note);
  const [made, result] = improved(body, bestMesh(cad, body, request, choices, note), request, map.dartLimit, note);
  const { misses, poor, givenUp = [], merged = 0, summary } = result;
  const missed = `the mesh misses the model: ${misses.join("; ")}`;
  const remedy = cad ? "A smaller size" : "A smaller size, or on a scan angle=180,";
  if (misses.length > 0 && !choices.allowsMisses)
    throw new DipusError("topology", `${missed}. ${remedy} may help, and allowMisses takes the mesh as it is`);
  if (misses.length > 0) note(missed);
  if (summary.volumeRatio > 0 && summary.volumeRatio < 1)
    note(
      `the grid core is used for ${Math.ceil(100 * (1 - summary.volumeRatio))}% of the volume, which no scheme fits`,
    );
  if (merged > 0)
    note(`${counted(merged, "narrow or tangent face is", "narrow or tangent faces are")} merged with a neighbour`);
  if (givenUp.length > 0) note(`the grid core could not follow ${some("curve", givenUp)}, so no edges lie there`);
  if (poor.length > 0)
    note(
      `${counted(poor.length, "cell has", "cells have")} a scaled Jacobian below ${FAIR}, the worst at ${pointText(poor[0].place)}`,
    );
  replaceBy(map, made, note);
  cad?.label(map);
  if (cad) groupByEntity(map, cad.groupNames);
  return result;
}

// Abaqus input files, flat or with parts and instances. CalculiX reads the same.
import { range } from "../../base/lists.js";
import { counted, grouped, listed, quoted } from "../../base/words.js";
import { add, cross, dot, scale, subtract, unit, type Vec, vecAt } from "../../geometry/vector.js";
import { COHESIVE, namesCohesive } from "../../mesh/cohesive.js";
import { type LooseParts, SET_KINDS } from "../../mesh/metadata.js";
import { MAX_NUMBER } from "../limits.js";
import type { MeshBuilder } from "../reading/mesh-builder.js";
import type { FileSource } from "../reading/source.js";
import { keyOf, type KeywordBlock, readDeck } from "./deck.js";
import { ElementList } from "./element-list.js";
import { JobReader } from "./job-reader.js";
import { boundsOfUsed } from "./job-writer.js";
import { DeckScope } from "./model.js";
import { SetGroups } from "./sets.js";

const STRUCTURE = /^(end)?(part|instance|assembly)$/;
/** These say nothing of the physics. */
const REMARKS = /^(heading|preprint)$/;
/** Skipping these would give another mesh. */
const UNSUPPORTED = /^(ngen|nfill|ncopy|nmap|elgen|elcopy|system)$/;
/** These have directions, which would have to turn with an instance. */
const DIRECTED = /^(orientation|beam(general)?section|transform|normal)$/;

interface Instance {
  name: string;
  blocks: KeywordBlock[];
  /** Its data lines place it. */
  placing?: KeywordBlock;
}

/** A surface that is a curve, or is made of other surfaces, is not. */
function isOfMesh({ keyword, parameters }: KeywordBlock): boolean {
  if (keyword !== "surface") return /^(node|element|nset|elset)$/.test(keyword);
  return /^(element|node)$/.test(keyOf(parameters.get("type") ?? "element")) && !parameters.has("combine");
}

/** Sorts the keywords into the model's own and those of each instance. Without instances, each part stands once. */
function arrange(source: FileSource, mesh: MeshBuilder): { own: KeywordBlock[]; instances: Instance[] } {
  const own: KeywordBlock[] = [];
  const parts = new Map<string, Instance>();
  const instances: Instance[] = [];
  let current = own;
  for (const block of readDeck(source, (warning) => mesh.warnings.add(warning))) {
    const { keyword } = block;
    if (STRUCTURE.test(keyword) || block.text.includes('"')) mesh.metadata.solver = "abaqus";
    if (keyword === "part") {
      const name = block.required("name");
      parts.set(name.toLowerCase(), { name, blocks: (current = []) });
    } else if (keyword === "instance") {
      const name = block.required("part");
      const { blocks } = parts.get(name.toLowerCase()) ?? block.fail(`there is no part ${quoted(name)}`);
      source.unpack(
        blocks.reduce((size, each) => size + each.size, 2000),
        block.scanner,
        block.at,
      );
      instances.push({ name: block.required("name"), blocks: (current = [...blocks]), placing: block });
    } else if (keyword === "endpart" || keyword === "endinstance") current = own;
    else if (UNSUPPORTED.test(keyword) && (keyword !== "system" || block.data.length > 0))
      block.fail(
        "this keyword makes or moves nodes or elements, and is not supported; have the model written out in full",
      );
    else if (!STRUCTURE.test(keyword) && keyword !== "system") current.push(block);
  }
  return { own, instances: instances.length > 0 ? instances : [...parts.values()] };
}

/** The first line is a translation. The second is a turn after it: two points of the axis, and degrees. */
function place(mesh: MeshBuilder, block: KeywordBlock, [first, end]: [number, number]): void {
  const lines: number[][] = [];
  block.forEachLine((fields) => lines.length < 2 && lines.push(Array.from({ length: 7 }, () => fields.nextReal())));
  if (lines.length === 0) return;
  const shift = vecAt(lines[0], 0);
  const turn = lines[1];
  const rotate = (point: Vec): Vec => {
    const origin = vecAt(turn, 0);
    const angle = (turn[6] * Math.PI) / 180;
    const axis = unit(subtract(vecAt(turn, 1), origin));
    const arm = subtract(point, origin);
    const foot = scale(axis, dot(axis, arm));
    return add(
      add(origin, foot),
      add(scale(subtract(arm, foot), Math.cos(angle)), scale(cross(axis, arm), Math.sin(angle))),
    );
  };
  for (let point = first; point < end; point++) {
    const moved = add(vecAt(mesh.points.items, point), shift);
    const placed = turn?.[6] ? rotate(moved) : moved;
    if (!placed.every(Number.isFinite)) block.fail("this instance cannot be placed as its lines say");
    mesh.points.items.set(placed, 3 * point);
  }
}

/** The numbers of all nodes or all elements. A scope whose own are taken has a round number added to them. */
function numberAll(source: FileSource, mesh: MeshBuilder, scopes: DeckScope[], kind: "nset" | "elset"): Float64Array {
  const numbers = new Float64Array(scopes.at(-1)!.rangeOf(kind)[1]);
  let last = 0;
  for (const scope of scopes.filter(({ tags }) => tags[kind].length > 0)) {
    const tags = scope.tags[kind].tags.view();
    const [least, most] = [Math.min, Math.max].map((pick) => tags.reduce((a, b) => pick(a, b)));
    const step = 10 ** Math.floor(Math.log10(last || 1));
    const shift = (scope.shifts[kind] = least > last ? 0 : step * Math.ceil((last + 1 - least) / step));
    if (shift > 0 && last > 0)
      mesh.warnings.add("its instances have the same numbers, so all but the first get others");
    else if (shift > 0) mesh.warnings.add(`its numbers must start from 1, so ${shift} is added to them`);
    last = most + shift;
    numbers.set(
      tags.map((tag) => tag + shift),
      scope.rangeOf(kind)[0],
    );
  }
  const fits = last <= MAX_NUMBER;
  const cause = `its ${kind === "nset" ? "nodes" : "elements"} have numbers above ${grouped(MAX_NUMBER)}`;
  if (!fits && mesh.keepsDeck) source.fail(`${cause}, which --deck cannot keep`);
  if (!fits) mesh.warnings.add(`${cause}, so they get new ones`);
  mesh.metadata[kind === "nset" ? "lastNode" : "lastElement"] = fits ? last : numbers.length;
  return fits ? numbers : numbers.map((_, place) => place + 1);
}

/** The sets of a lone instance need no prefix, unless the model has some of the same names. */
function givePrefixes(model: DeckScope, scopes: DeckScope[], instances: Instance[]): void {
  scopes.forEach((scope, k) => {
    const clashes = SET_KINDS.some((kind) => [...scope.sets[kind].keys()].some((key) => model.sets[kind].has(key)));
    if (scopes.length > 1 || clashes) scope.prefix = `${instances[k].name}.`;
  });
}

function usedPoints(elements: ElementList): Uint8Array {
  const isUsed = new Uint8Array(elements.mesh.pointCount);
  const use = (point: number): void => void (isUsed[point] = 1);
  elements.types.forEach(({ corners }, element) => {
    if (!elements.loose.has(element)) elements.forEachPoint(element, use, corners);
  });
  for (const point of elements.mesh.midNodes.points) isUsed[point] = 1;
  return isUsed;
}

function warnOfJob(mesh: MeshBuilder, blocks: KeywordBlock[]): void {
  for (const block of blocks.filter((own) => !isOfMesh(own) && !REMARKS.test(own.keyword))) {
    const name = block.keyword === "surface" && block.parameters.get("name");
    mesh.ignored.add(name ? `surface ${quoted(name)}` : "materials, steps and other keywords, which --deck keeps");
  }
}

function warnOfLoose({ mesh, loose, types }: ElementList): void {
  const names = [...new Set([...loose.keys()].map((element) => quoted(types[element].name)))].slice(0, 8);
  if (names.length > 0)
    mesh.warnings.add(
      `left out ${counted(loose.size, "element")} of type ${listed(names, "or")}: only --deck keeps one that is not alone on an edge or a face of the mesh`,
    );
}

export function readAbaqus(source: FileSource, mesh: MeshBuilder): void {
  const { own, instances } = arrange(source, mesh);
  const elements = new ElementList(mesh);
  const model = new DeckScope(source, elements);
  const scopes = instances.map(({ name, blocks, placing }) => {
    const scope = new DeckScope(source, elements);
    scope.read(blocks.filter(isOfMesh));
    if (placing) place(mesh, placing, scope.rangeOf("nset"));
    model.instances.set(keyOf(name), scope);
    return scope;
  });
  model.read(own.filter(isOfMesh));
  const restart = own.find(({ keyword, parameters }) => keyword === "restart" && parameters.has("read"));
  if (elements.length === 0) restart?.fail("this job has no mesh of its own, but goes on from the results of another");
  const all = [...scopes, model];
  const nodeNumbers = (mesh.pointNumbers = numberAll(source, mesh, all, "nset"));
  elements.numbers.pushAll(numberAll(source, mesh, all, "elset"));
  for (const scope of all)
    for (const [element, nodes] of scope.shifts.nset > 0 ? elements.loose : [])
      if (element >= scope.rangeOf("elset")[0] && element < scope.rangeOf("elset")[1])
        elements.loose.set(
          element,
          nodes!.map((node) => node && node + scope.shifts.nset),
        );
  elements.settle();
  mesh.metadata.elements = elements.listed(nodeNumbers);
  givePrefixes(model, scopes, instances);

  const isUsed = usedPoints(elements);
  const isWireframe = elements.length > 0 && elements.types.every(({ dimension }) => dimension < 2);
  const keepsLoose = mesh.keepsDeck || isWireframe;
  const groups = new SetGroups(elements, isUsed, keepsLoose);
  scopes.forEach((scope, k) => {
    const [first, end] = scope.rangeOf("elset");
    if (scopes.length > 1)
      groups.addElements(
        instances[k].name,
        range(end - first).map((place) => first + place),
      );
    groups.addAll(scope);
  });
  groups.addAll(model);
  const sets = all.flatMap(({ sets, prefix }) => (prefix ? [] : [...sets.elset.values()]));
  const name = sets.find((set) => namesCohesive(set.name))?.name ?? COHESIVE;
  mesh.groups.add(
    { name },
    [...elements.types.keys()].filter((element) => elements.isFlat(element)),
  );
  groups.addTypes();
  if ([...elements.orienting.keys()].some((element) => !keepsLoose || !elements.loose.has(element)))
    mesh.ignored.add("nodes that orient beams");
  if (!mesh.keepsDeck) warnOfJob(mesh, [own, ...instances.map(({ blocks }) => blocks)].flat());
  if (!keepsLoose) return warnOfLoose(elements);
  const loose: LooseParts = {
    nodes: [...isUsed.keys()].flatMap((point) =>
      isUsed[point] ? [] : [[nodeNumbers[point], ...vecAt(mesh.points.items, point)]],
    ),
    elements: elements.listedLoose(nodeNumbers),
    sets: groups.rest,
  };
  if (isWireframe) mesh.metadata.wireframe = loose;
  if (!mesh.keepsDeck) return;

  const job = new JobReader(source, elements, groups, isUsed);
  const ofParts = instances.flatMap(({ blocks, placing }, k) =>
    blocks
      .filter((block) => !isOfMesh(block))
      .map((block) => {
        if (DIRECTED.test(block.keyword) && (placing?.lines.length ?? 0) > 0)
          block.fail("--deck cannot move this keyword with its instance; have the model written without parts");
        return job.read(scopes[k], block);
      }),
  );
  const [headings, rest] = [true, false].map((wanted) =>
    own
      .filter((block) => !isOfMesh(block) && (block.keyword === "heading") === wanted)
      .map((block) => job.read(model, block)),
  );
  mesh.metadata.deck = {
    blocks: [...headings, ...ofParts, ...rest],
    ...loose,
    bounds: boundsOfUsed(mesh.points.view(), isUsed),
  };
}

// Abaqus input files, flat or with parts and instances. CalculiX reads the same.
import { quoted } from "../../base/words.js";
import { add, cross, dot, scale, subtract, unit, type Vec, vecAt } from "../../geometry/vector.js";
import { COHESIVE, namesCohesive } from "../../mesh/cohesive.js";
import type { MeshBuilder } from "../reading/mesh-builder.js";
import type { FileSource } from "../reading/source.js";
import { type KeywordBlock, readDeck } from "./deck.js";
import { DeckScope, Elements } from "./model.js";

const READ = /^(node|element|nset|elset|surface)$/;
const STRUCTURE = /^(heading|preprint|(end)?(part|instance|assembly))$/;
/** Skipping these would give another mesh. */
const UNSUPPORTED = /^(ngen|nfill|ncopy|nmap|elgen|elcopy|system)$/;

interface Instance {
  name: string;
  blocks: KeywordBlock[];
  /** Its data lines place it. */
  placing?: KeywordBlock;
}

/** Sorts the keywords into the model's own and those of each instance. Without instances, each part stands once. */
function arrange(source: FileSource, mesh: MeshBuilder): { own: KeywordBlock[]; instances: Instance[] } {
  const own: KeywordBlock[] = [];
  const parts = new Map<string, Instance>();
  const instances: Instance[] = [];
  let current = own;
  for (const block of readDeck(source)) {
    const { keyword } = block;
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
    else if (READ.test(keyword)) current.push(block);
    else if (UNSUPPORTED.test(keyword) && (keyword !== "system" || block.data.length > 0))
      block.fail(
        "this keyword makes or moves nodes or elements, and is not supported; have the model written out in full",
      );
    else if (!STRUCTURE.test(keyword)) mesh.ignored.add("materials, steps and other keywords");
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

export function readAbaqus(source: FileSource, mesh: MeshBuilder): void {
  const { own, instances } = arrange(source, mesh);
  const elements = new Elements(mesh);
  const model = new DeckScope(source, elements);
  const scopes = instances.map(({ name, blocks, placing }) => {
    const scope = new DeckScope(source, elements);
    scope.read(blocks);
    if (placing) place(mesh, placing, scope.rangeOf("nset"));
    model.instances.set(name.toLowerCase(), scope);
    return scope;
  });
  model.read(own);
  scopes.forEach((scope, k) => {
    const { name } = instances[k];
    if (scopes.length > 1) mesh.groups.addRange({ name }, ...scope.rangeOf("elset"));
    addGroups(scope, elements, scopes.length > 1 ? `${name}.` : "");
  });
  addGroups(model, elements, "");
  const sets = [model, ...(scopes.length === 1 ? scopes : [])].flatMap(({ sets }) => [...sets.elset.values()]);
  const name = sets.find((set) => namesCohesive(set.name))?.name ?? COHESIVE;
  mesh.groups.add(
    { name },
    [...elements.types.keys()].filter((element) => elements.isFlat(element)),
  );
}

function addGroups({ sets }: DeckScope, elements: Elements, prefix: string): void {
  const { groups } = elements.mesh;
  for (const { name, members, hidden } of [...sets.elset.values(), ...sets.surface.values()])
    if (!hidden) groups.add({ name: prefix + name }, members.view());
  for (const [key, { name, members, hidden }] of sets.nset) {
    // The nodes of a set of elements or a surface, under its name, say nothing more. They are written again with it.
    const namesakes = [sets.elset.get(key), sets.surface.get(key)].flatMap((set) => (set && !set.hidden ? set : []));
    const implied = new Set<number>();
    for (const set of namesakes)
      for (const element of set.members.view()) for (const point of elements.cornersOf(element)) implied.add(point);
    const given = members.view();
    const isImplied = given.every((point) => implied.has(point)) && new Set(given).size === implied.size;
    if (!hidden && !isImplied) groups.addNodeSet({ name: prefix + name }, given);
  }
}

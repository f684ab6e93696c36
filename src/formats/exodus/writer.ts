// Exodus II, as classic NetCDF.
import { IntList } from "../../base/lists.js";
import { listed, some } from "../../base/words.js";
import type { IndexedMesh } from "../../mesh/indexed-mesh.js";
import { nodesOf } from "../../mesh/point-lists.js";
import { Listing } from "../abaqus/listing.js";
import { fitEach, shortened } from "../names.js";
import { NodeNumbers } from "../writing/numbering.js";
import type { Target } from "../writing/target.js";
import { blocksOf, type WrittenBlock } from "./blocks.js";
import { midNodesFor, topologyOf } from "./elements.js";
import { NetCdfWriter, TIME } from "./netcdf-writer.js";
import { LONGEST_NAME } from "./netcdf.js";
import {
  boundarySetsOf,
  elementSetsOf,
  type Entity,
  entityOf,
  idsOf,
  type Locate,
  type WrittenSet,
} from "./set-writer.js";
import { type Column, columnsOf, globalsOf } from "./variables.js";

/** The Exodus library gives a program no more of a name unless it asks. */
const USUAL_NAME = 32;
/** The types of Abaqus that say no more than the name of a block's type does. */
const PLAIN_TYPE = /^(C3D\d+|S[3468]|M3D\d|B3[12]|T3D[23])$/;

const KINDS = {
  eb: "num_el_blk",
  ss: "num_side_sets",
  ns: "num_node_sets",
  els: "num_elem_sets",
};

class ExodusWriter {
  private readonly file = new NetCdfWriter();
  /** They wait until the longest is known. */
  private readonly names: [variable: string, axis: string, names: string[]][] = [];
  private readonly listing: Listing;
  private readonly blocks: WrittenBlock[];
  /** The points in the order of the file, and the place there of each, from 1. */
  private points = new Int32Array(0);
  private readonly places: Int32Array;
  private readonly space: number;

  constructor(
    private readonly mesh: IndexedMesh,
    private readonly target: Target,
  ) {
    const listing = (this.listing = new Listing(mesh, target));
    const { blocks, sets } = blocksOf(listing, target);
    this.blocks = blocks;
    this.places = new Int32Array(mesh.points.length / 3);
    const isPlane =
      mesh.dimension === 2 &&
      mesh.points.every((z, k) => k % 3 < 2 || z === 0) &&
      !blocks.some(({ family, type }) => type?.dimension === 2 && topologyOf(family, type.corners, 2)?.hasFaces) &&
      !mesh.groups.some(({ dimension, role }) => dimension === 2 && role === "surface");
    this.space = isPlane ? 2 : 3;
    const connectivity = blocks.map((block) => this.nodesOf(block));
    this.addNodes(connectivity);
    const locate = this.addBlocks(connectivity);
    const { ss, ns } = boundarySetsOf(listing, locate, target);
    for (const set of ns)
      set.members = [...new Set(Int32Array.from(set.members, (point) => this.places[point]).sort())].filter(Boolean);
    this.addSets("ss", ss, "num_side_ss", "elem_ss");
    this.addSets("ns", ns, "num_nod_ns", "node_ns");
    this.addSets("els", elementSetsOf(listing, sets, locate), "num_ele_els", "elem_els");
    this.addVariables();
  }

  /** The points of each element in turn. */
  private nodesOf({ dimension, type, rows }: WrittenBlock): Int32Array {
    const { midNodes } = this.mesh;
    const order = midNodes && type ? midNodesFor(type.shape, midNodes.isComplete) : [];
    const nodes = new IntList();
    for (const row of rows) {
      const corners = nodesOf(this.listing.elements[dimension], row);
      nodes.pushAll(corners);
      for (const between of order) nodes.push(midNodes!.between(corners, between));
    }
    return nodes.view();
  }

  /** They are in the order of their numbers, so that most files need no map. */
  private addNodes(connectivity: Int32Array[]): void {
    const { file, mesh, places, space } = this;
    const isWritten = new Uint8Array(places.length);
    for (const nodes of connectivity) for (const point of nodes) isWritten[point] = 1;
    const { numbers } = new NodeNumbers(mesh, isWritten);
    const points = Int32Array.from(isWritten.keys()).filter((point) => isWritten[point]);
    this.points = mesh.pointNumbers ? points.sort((a, b) => numbers[a] - numbers[b]) : points;
    points.forEach((point, k) => (places[point] = k + 1));
    const axis = file.dimension("num_nodes", points.length);
    const letters = [..."xyz".slice(0, space)];
    this.names.push(["coor_names", file.dimension("num_dim", space), letters]);
    letters.forEach((letter, c) => {
      const values = new Float64Array(points.length).map((_, k) => mesh.points[3 * points[k] + c]);
      file.add(`coord${letter}`, "Float64", [axis], values);
    });
    this.addMap(
      "node_num_map",
      axis,
      points.map((point) => numbers[point]),
    );
  }

  private addMap(name: string, axis: string, numbers: Int32Array): void {
    if (numbers.some((number, k) => number !== k + 1)) this.file.add(name, "Int32", [axis], numbers);
  }

  private addNames(variable: string, axis: string, given: string[]): void {
    const fit = (name: string): string => shortened(name, undefined, LONGEST_NAME, LONGEST_NAME >> 2).trim() || "_";
    const fitted = fitEach(
      given.filter(Boolean).map((name) => ({ name })),
      fit,
      this.target.warn,
    ).reverse();
    this.names.push([variable, axis, given.map((name) => name && fitted.pop()!)]);
  }

  private addEntities(kind: keyof typeof KINDS, entities: Entity[], sizes: number[]): void {
    const { file } = this;
    if (entities.length === 0) return;
    const axis = file.dimension(KINDS[kind], entities.length);
    file.add(`${kind}_status`, "Int32", [axis], sizes.map(Math.sign));
    file.add(`${kind}_prop1`, "Int32", [axis], idsOf(entities), { name: "ID" });
    this.addNames(
      `${kind}_names`,
      axis,
      entities.map(({ name }) => name),
    );
  }

  private addBlocks(connectivity: Int32Array[]): Locate {
    const { file, blocks, listing, places, space } = this;
    const types = blocks.map(({ family, rows }, k) => `${family}${connectivity[k].length / rows.length}`);
    const entities = blocks.map(({ group, isPart }, k): Entity => {
      const entity = group ? entityOf(group) : { name: "" };
      return isPart && group ? { ...entity, name: `${group.name}_${types[k]}` } : entity;
    });
    this.addEntities(
      "eb",
      entities,
      blocks.map(({ rows }) => rows.length),
    );
    const respelt = blocks.flatMap(({ group, rows }, k) =>
      group?.block && rows.length > 0 && group.block.type !== types[k] ? `${group.block.type} as ${types[k]}` : [],
    );
    if (respelt.length > 0)
      this.target.warn(
        `a block's type must suit its shape and its order, so it has ${listed([...new Set(respelt)], "and")}`,
      );
    const numbers = new IntList();
    const found = listing.elements.map(({ types: { length } }) => ({
      places: new Int32Array(length),
      blocks: new Int32Array(length),
    }));
    blocks.forEach(({ group, dimension, rows }, k) => {
      if (rows.length === 0) return;
      const axis = file.dimension(`num_el_in_blk${k + 1}`, rows.length);
      const nodes = file.dimension(`num_nod_per_el${k + 1}`, connectivity[k].length / rows.length);
      file.add(
        `connect${k + 1}`,
        "Int32",
        [axis, nodes],
        connectivity[k].map((point) => places[point]),
        { elem_type: types[k] },
      );
      const attributes = group?.block?.attributes ?? [];
      if (attributes.length > 0) {
        const columns = file.dimension(`num_att_in_blk${k + 1}`, attributes.length);
        const values = new Float64Array(rows.length * attributes.length).map(
          (_, at) => attributes[at % attributes.length][1],
        );
        file.add(`attrib${k + 1}`, "Float64", [axis, columns], values);
        this.addNames(
          `attrib_name${k + 1}`,
          columns,
          attributes.map(([name]) => name),
        );
      }
      for (const row of rows) {
        numbers.push(listing.elements[dimension].numbers[row]);
        found[dimension].places[row] = numbers.length;
        found[dimension].blocks[row] = k;
      }
    });
    this.addMap("elem_num_map", file.dimension("num_elem", numbers.length), numbers.view());
    const topologies = blocks.map(
      ({ family, type }) => type && topologyOf(family, type.corners, type.dimension === 1 ? 2 : space),
    );
    return (dimension, row) => ({
      place: found[dimension].places[row],
      topology: topologies[found[dimension].blocks[row]]!,
    });
  }

  private addSets(kind: keyof typeof KINDS, sets: WrittenSet[], size: string, list: string): void {
    const { file } = this;
    this.addEntities(
      kind,
      sets,
      sets.map(({ members }) => members.length),
    );
    sets.forEach(({ members, sides }, k) => {
      if (members.length === 0) return;
      const axis = file.dimension(`${size}${k + 1}`, members.length);
      file.add(`${list}${k + 1}`, "Int32", [axis], members);
      if (kind === "ss") file.add(`side_ss${k + 1}`, "Int32", [axis], sides);
    });
  }

  private addVariables(): void {
    const { file, mesh, blocks, points } = this;
    const globals = globalsOf(mesh, this.target);
    const kinds = { nod: columnsOf(mesh.pointData), elem: columnsOf(mesh.cellData), glo: globals.columns };
    const hasStep = globals.time !== undefined || Object.values(kinds).flat().length > 0;
    file.add("time_whole", "Float64", [TIME], hasStep ? [globals.time ?? 0] : []);
    for (const [kind, columns] of Object.entries(kinds).filter(([, { length }]) => length > 0))
      this.addNames(
        `name_${kind}_var`,
        file.dimension(`num_${kind}_var`, columns.length),
        columns.map(({ name }) => name),
      );
    const add = (name: string, axis: string, { at }: Column, rows: Iterable<number>): void =>
      file.add(name, "Float64", [TIME, axis], Float64Array.from(rows, at));
    if (kinds.glo.length > 0)
      file.add(
        "vals_glo_var",
        "Float64",
        [TIME, "num_glo_var"],
        kinds.glo.map(({ at }) => at(0)),
      );
    kinds.nod.forEach((column, k) => add(`vals_nod_var${k + 1}`, "num_nodes", column, points));
    if (kinds.elem.length === 0) return;
    const haveData = blocks.map(({ dimension, rows }) => dimension === mesh.dimension && rows.length > 0);
    file.add(
      "elem_var_tab",
      "Int32",
      [KINDS.eb, "num_elem_var"],
      haveData.flatMap((has) => kinds.elem.map(() => Number(has))),
    );
    blocks.forEach(({ rows }, b) => {
      if (haveData[b])
        kinds.elem.forEach((column, k) =>
          add(`vals_elem_var${k + 1}eb${b + 1}`, `num_el_in_blk${b + 1}`, column, rows),
        );
    });
  }

  finish(): Uint8Array[] {
    const { file, names } = this;
    const lengths = names.flatMap(([, , own]) => own.map((name) => new TextEncoder().encode(name).length));
    const longest = lengths.reduce((a, b) => Math.max(a, b), USUAL_NAME);
    for (const [name, size] of Object.entries({ len_string: 33, len_line: 81, four: 4, len_name: longest + 1 }))
      file.dimension(name, size);
    for (const [variable, axis, own] of names) file.addTexts(variable, axis, "len_name", own);
    return file.finish({
      api_version: ["Float32", 6.02],
      version: ["Float32", 6.02],
      floating_point_word_size: ["Int32", 8],
      file_size: ["Int32", 1],
      maximum_name_length: ["Int32", longest],
      int64_status: ["Int32", 0],
      title: "Written by Dipus",
    });
  }
}

export function writeExodus(mesh: IndexedMesh, target: Target): Uint8Array[] {
  const types = mesh.groups
    .filter(({ role, name }) => role === "type" && !PLAIN_TYPE.test(name))
    .map(({ name }) => name);
  if (types.length > 0) target.warn(`the format has the shapes of elements, but no place for ${some("type", types)}`);
  return new ExodusWriter(mesh, target).finish();
}

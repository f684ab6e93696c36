import crc from "crc-32";
import { DipusError } from "../../base/errors.js";
import { IntList, range } from "../../base/lists.js";
import { setOf } from "../../base/sets.js";
import { intern } from "../../base/strings.js";
import { ANYWHERE, type Model, NOTHING, type Projection } from "../../geometry/entities/entity.js";
import { ontoMeeting, ontoPoint, ontoPolygons, ontoSegments } from "../../geometry/entities/projections.js";
import type { Vec } from "../../geometry/vector.js";
import { Attribute, type AttributeSpec, encode, Layer } from "../../gmap/attributes/attributes.js";
import { dataSpec } from "../../gmap/attributes/data.js";
import { holderOf } from "../../gmap/attributes/groups.js";
import { MID_NODES } from "../../gmap/attributes/mid-nodes.js";
import { ALL_HALVES } from "../../gmap/attributes/sides.js";
import type { Cad } from "../../gmap/classification/cad.js";
import { GMap, type MapGroup, MAX_DARTS, NOT_FACE_CORNER, NOT_VOLUME_CORNER, REVERSED } from "../../gmap/gmap.js";
import { findFault } from "../../gmap/invariants.js";
import { inTurn } from "../../gmap/machine.js";
import { numberOrbits } from "../../gmap/orbit-numbers.js";
import type { Metadata, NumberedElements } from "../../mesh/metadata.js";
import { isSpacing } from "../../rewrite/sheets/spacing.js";
import { viewOf } from "../binary.js";
import { Numbers } from "../reading/numbers.js";
import type { Scanner } from "../reading/scanner.js";
import type { FileSource } from "../reading/source.js";
import { faultyField } from "./header.js";
import {
  type Header,
  MAGIC,
  MAX_HEADER,
  PREFIX,
  ROLES,
  type StoredAttribute,
  storedGroup,
  type StoredMetadata,
  VERSION,
} from "./layout.js";

const STORED_FLAGS = NOT_FACE_CORNER | NOT_VOLUME_CORNER | REVERSED;

export function readNative(
  source: FileSource,
  readCad: (text: string, file: string) => Cad,
  dartLimit = MAX_DARTS,
): GMap {
  const { bytes } = source;
  const view = viewOf(source.bytes);
  if (bytes.length === 0) source.fail("the file is empty");
  if (!MAGIC.every((byte, k) => bytes[k] === byte)) source.fail("this does not start as a .gmap file does");
  const end = bytes.length - 4;
  if (end < PREFIX) source.fail("the file is cut short");
  const version = view.getUint32(8, true);
  const length = view.getUint32(12, true);
  if (crc.buf(bytes.subarray(0, end)) !== view.getInt32(end, true))
    source.fail("the file is damaged or cut short: its checksum is wrong");
  if (version < 1 || version > VERSION)
    source.fail(`the file has version ${version}, and this release reads versions 1 to ${VERSION}; upgrade Dipus`);
  const scanner = Object.assign(source.scanBinary(), { at: PREFIX + length, end });
  if (length > MAX_HEADER || scanner.at > end) scanner.fail("the header is too long", 12);
  let header: Header;
  try {
    header = JSON.parse(scanner.text(PREFIX, PREFIX + length));
  } catch {
    return scanner.fail("the header is not JSON", PREFIX);
  }
  const field = faultyField(header);
  if (field) scanner.fail(`the header's ${field} is not as the format has it`, PREFIX);
  const cad = header.brep === undefined ? undefined : readCad(header.brep, source.file);
  return new BodyReader(source, scanner, header, { dartLimit, cad }).read();
}

class BodyReader {
  private readonly map: GMap;
  private readonly numbers: Numbers;

  constructor(
    private readonly source: FileSource,
    private readonly scanner: Scanner,
    private readonly header: Header,
    settings: Pick<GMap, "dartLimit" | "cad">,
  ) {
    this.map = Object.assign(new GMap(header.dimension), settings);
    this.numbers = new Numbers(scanner, true);
  }

  read(): GMap {
    const { map, header, scanner, source } = this;
    map.groups = header.groups.map(storedGroup);
    this.readDarts();
    for (const [k, layer] of header.layers.entries()) this.readLayer(k, layer);
    if (header.model) map.model = this.readModel(header.model);
    if (header.metadata) map.metadata = this.readMetadata(header.metadata);
    if (scanner.at < scanner.end) scanner.fail("the file goes on after the map", scanner.at);
    const names = new Set(map.attributes.map(({ spec }) => spec.name));
    if (names.size < map.attributes.length) source.fail("two attributes have one name");
    if (!map.groups.every((group) => names.has(holderOf(group).name)))
      source.fail("a group has no attribute to hold it");
    map.orientation = header.oriented ? "consistent" : "stale";
    const fault = findFault(map);
    return fault ? source.fail(`the map is not valid: ${fault.message}`) : map;
  }

  /** Seven bits a byte, the lowest first. */
  private whole(): number {
    const { scanner } = this;
    scanner.tokenAt = scanner.at;
    for (let value = 0, scale = 1; scanner.at < scanner.end && scale < 2 ** 35; scale *= 128) {
      const byte = scanner.bytes[scanner.at++];
      value += (byte & 127) * scale;
      if (byte < 128) return value;
    }
    return scanner.fail("a number is cut short or too long");
  }

  private readDarts(): void {
    const { map, scanner } = this;
    const darts = scanner.roomFor(this.header.darts, "darts", 2);
    try {
      map.addDarts(darts);
    } catch (error) {
      throw error instanceof DipusError
        ? new DipusError(error.code, `${scanner.file}: error: ${error.message}`)
        : error;
    }
    const { links, flags, dimension } = map;
    for (let dart = 0; dart < darts; dart++) {
      const own = this.whole();
      if (own > STORED_FLAGS) scanner.fail(`dart ${dart} has unknown flags`);
      flags[dart] = own;
      for (let label = 0; label <= dimension; label++) {
        if (links[4 * dart + label] < 0) continue;
        const other = dart + this.whole();
        if (other >= darts || links[4 * other + label] !== 0)
          scanner.fail(`link ${label} of dart ${dart} leads to no free dart`);
        map.link(label, dart, other);
      }
    }
  }

  private readLayer(place: number, { orbit, attributes }: Header["layers"][number]): void {
    const { map, scanner } = this;
    const layer = (map.layers[place] = new Layer(orbit, map.flags.length));
    const { slotOf } = layer;
    const count = numberOrbits(map, orbit, slotOf);
    const rows = new Int32Array(count);
    let highest = -1;
    for (let cell = 0, slot = -1; cell < count; cell++) {
      const step = this.whole();
      rows[cell] = slot += step % 2 === 0 ? step / 2 : -(step + 1) / 2;
      highest = Math.max(highest, slot < 0 ? Infinity : slot);
    }
    inTurn(map.size, (from, to) => {
      for (let dart = from; dart < to; dart++) slotOf[dart] = rows[slotOf[dart]];
    });
    if (highest >= count) scanner.fail("the order of a layer's cells has a row that it lacks");
    layer.addSlots(scanner.roomFor(count, "values", 8 * attributes.length));
    for (const entry of attributes) {
      const column = new Attribute(typeof entry === "string" ? ROLES.get(entry)! : specOf(entry, orbit), layer);
      const convert = this.converter(column.spec);
      for (let at = 0; at < column.width * count; at++)
        column.values[at] =
          convert(this.numbers.read("Float64", "a value")) ?? scanner.fail("this value does not fit its attribute");
      layer.attributes.push(column);
    }
  }

  /** From a value in the file to one in the map, or to nothing if it is not one. */
  private converter(spec: AttributeSpec): (value: number) => number | undefined {
    const { strings, sets } = this.header;
    if (spec.type === "string") return (place) => (place in strings ? intern(strings[place]) : undefined);
    if (spec.merge === "union") {
      const holds = (group: MapGroup): boolean => {
        if (MID_NODES.some((own) => own.sets === spec)) return !!group.nodeSet;
        return ALL_HALVES.some(({ holders }) => holders.includes(spec)) || holderOf(group) === spec;
      };
      const own = new Set(this.map.groups.filter(holds).map(({ id }) => id));
      const known = sets.map((ids) => (ids.every((id) => own.has(id)) ? setOf(ids) : undefined));
      return (place) => known[place];
    }
    const [least, most] = spec.type === "bool" ? [0, 1] : [isSpacing(spec) ? 1 : -Infinity, Infinity];
    const isWhole = spec.type === "int" || spec.type === "bool";
    return (value) => (value >= least && value <= most && (!isWhole || Number.isInteger(value)) ? value : undefined);
  }

  private readLists(hasNumbers: boolean): NumberedElements {
    const { scanner } = this;
    const [numbers, ends, nodes] = [new IntList(), new IntList(), new IntList()];
    ends.push(0);
    for (let left = scanner.roomFor(this.whole(), "lists", 1); left > 0; left--) {
      if (hasNumbers) numbers.push(this.whole());
      for (let rest = scanner.roomFor(this.whole(), "points", 1); rest > 0; rest--) nodes.push(this.whole());
      ends.push(nodes.length);
    }
    return { numbers: numbers.view(), offsets: ends.view(), nodes: nodes.view() };
  }

  private readMetadata(stored: StoredMetadata): Metadata {
    const { lastNode, lastElement, setOrders, deck, solver, fields } = stored;
    const elements = stored.elements === undefined ? undefined : range(stored.elements).map(() => this.readLists(true));
    const patchFaces = stored.patchFaces ? this.readLists(false) : undefined;
    return { elements, patchFaces, lastNode, lastElement, setOrders, deck, solver, fields };
  }

  private readModel({ entities, geometries, parts: count }: NonNullable<Header["model"]>): Model {
    const { scanner, numbers } = this;
    const listOf = <T>(things: string, bytes: number, read: () => T): T[] =>
      Array.from({ length: scanner.roomFor(this.whole(), things, bytes) }, read);
    const point = (): Vec => [0, 1, 2].map(() => numbers.read("Float64", "a coordinate")) as Vec;
    const lists = range(scanner.roomFor(count, "lists of parts", 1)).map(() =>
      listOf("parts", 25, () => listOf("points", 24, point)),
    );
    const surfaces = lists.map((parts) => ontoPolygons(parts));
    const projections: Projection[] = [];
    const fewest = lists.map((parts) =>
      parts.reduce((least, { length }) => Math.min(least, length), parts[0]?.length ?? 0),
    );
    for (const { kind, parts = -1, of, course = -1, ids } of geometries) {
      if (kind === "anywhere") projections.push(ANYWHERE);
      else if (kind === "entities")
        projections.push(this.map.cad?.onto(ids!) ?? scanner.fail("a geometry names what the B-rep lacks"));
      else if (kind === "meeting")
        projections.push(
          ontoMeeting(
            of!.map((place) => projections[place]),
            projections[course],
          ),
        );
      else if (fewest[parts] < (kind === "segments" ? 2 : 1)) scanner.fail("a geometry has too few points");
      else if (kind === "point") projections.push(ontoPoint(lists[parts][0][0]));
      else if (kind === "segments") projections.push(ontoSegments(lists[parts]));
      else projections.push(surfaces[parts][kind === "polygons" ? "project" : "extended"]);
    }
    const model = entities.map(({ dimension, name, bounds, geometry, extended = -1 }) => ({
      dimension,
      name,
      bounds: new Set(bounds),
      project: projections[geometry],
      extended: projections[extended],
    }));
    return [NOTHING, ...model];
  }
}

function specOf({ name, type, initial, merge, split, array: stored }: StoredAttribute, orbit: number): AttributeSpec {
  const array = stored && {
    name: stored.name,
    component: stored.component,
    integer: stored.integer,
    isLabel: stored.isLabel,
  };
  if (name === undefined) return dataSpec(array!, type, orbit);
  return { name, type, orbit, initial: encode(initial), merge, split, temporary: false, array };
}

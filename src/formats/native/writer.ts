import crc from "crc-32";
import { sizeOfAll } from "../../base/lists.js";
import { membersIn } from "../../base/sets.js";
import { internedText } from "../../base/strings.js";
import { type Attribute, decode, type Layer } from "../../gmap/attributes/attributes.js";
import { undeclaredData } from "../../gmap/attributes/data.js";
import { cells } from "../../gmap/cells.js";
import { compact } from "../../gmap/compaction.js";
import type { GMap } from "../../gmap/gmap.js";
import { orient } from "../../gmap/orientation.js";
import type { Metadata } from "../../mesh/metadata.js";
import type { PointLists } from "../../mesh/point-lists.js";
import { MAX_FILE_BYTES } from "../limits.js";
import type { Target } from "../writing/target.js";
import { Writer } from "../writing/writer.js";
import {
  type Header,
  MAGIC,
  MAX_HEADER,
  ROLES,
  type StoredAttribute,
  storedGroup,
  type StoredMetadata,
  VERSION,
} from "./layout.js";
import { storeModel } from "./model-writer.js";
import { Table } from "./table.js";

function putWhole(writer: Writer, value: number): void {
  for (; value > 127; value >>>= 7) writer.put("UInt8", 128 | (value & 127));
  writer.put("UInt8", value);
}

/** Nothing for working data. */
function describe({ spec }: Attribute, isUndeclared: boolean): string | StoredAttribute | undefined {
  const { name, type, merge, split, array, temporary } = spec;
  const role = [...ROLES].find(([, builtIn]) => builtIn.name === name)?.[0];
  if (role || temporary) return role;
  return { ...(!isUndeclared && { name }), type, initial: decode(type, spec.initial), merge, split, array };
}

/** Each orbit's place among the rows, as a step from the last one's. Returns the slot of each row. */
function writeOrder(writer: Writer, map: GMap, { orbit, slotOf, slots }: Layer): Int32Array {
  const own = cells(map, orbit).map((dart) => slotOf[dart]);
  const rows = own.slice().sort();
  const rowOf = new Int32Array(slots);
  rows.forEach((slot, row) => (rowOf[slot] = row));
  let last = -1;
  for (const slot of own) {
    const step = rowOf[slot] - last;
    putWhole(writer, step > 0 ? 2 * step : -2 * step - 1);
    last = rowOf[slot];
  }
  return rows;
}

function writeLists(writer: Writer, { offsets, nodes }: PointLists, numbers?: Int32Array): void {
  putWhole(writer, offsets.length - 1);
  for (let list = 0; list < offsets.length - 1; list++) {
    if (numbers) putWhole(writer, numbers[list]);
    putWhole(writer, offsets[list + 1] - offsets[list]);
    for (let at = offsets[list]; at < offsets[list + 1]; at++) putWhole(writer, nodes[at]);
  }
}

function writeMetadata(writer: Writer, { elements, patchFaces, ...rest }: Metadata): StoredMetadata {
  for (const own of elements ?? []) writeLists(writer, own, own.numbers);
  if (patchFaces) writeLists(writer, patchFaces);
  return { ...rest, elements: elements?.length, patchFaces: patchFaces && true };
}

export function writeNative(given: GMap, target: Pick<Target, "warn" | "fail">): Uint8Array[] {
  const map = given.removed > 0 ? given.clone() : given;
  if (map !== given) compact(map);
  const { dimension, size: darts, links, flags, groups } = map;
  const oriented = orient(map);
  const body = new Writer(true);
  for (let dart = 0; dart < darts; dart++) {
    body.put("UInt8", flags[dart]);
    for (let label = 0; label <= dimension; label++)
      if (links[4 * dart + label] >= 0) putWhole(body, links[4 * dart + label]);
  }

  const strings = new Table<number>();
  const sets = new Table<number>();
  const undeclared = new Set(undeclaredData(map));
  const layers = map.layers.flatMap((layer) => {
    const stored = layer.attributes.flatMap((column) => {
      const entry = describe(column, undeclared.has(column));
      return entry ? { column, entry } : [];
    });
    if (stored.length === 0) return [];
    const rows = writeOrder(body, map, layer);
    for (const { spec, values, width } of stored.map(({ column }) => column)) {
      const table = spec.type === "string" ? strings : spec.merge === "union" ? sets : undefined;
      for (const slot of rows) {
        for (let at = width * slot; at < width * (slot + 1); at++)
          body.put("Float64", table ? table.placeOf(values[at]) : values[at]);
      }
    }
    return { orbit: layer.orbit, attributes: stored.map(({ entry }) => entry) };
  });

  const classification = map.model && storeModel(map, target.warn);
  for (const parts of classification?.parts ?? []) {
    putWhole(body, parts.length);
    for (const points of parts) {
      putWhole(body, points.length);
      body.putAll("Float64", points.flat());
    }
  }
  const ids = new Set(groups.map(({ id }) => id));
  const metadata = map.metadata && writeMetadata(body, map.metadata);
  const header: Header = {
    dimension,
    darts,
    oriented,
    layers,
    strings: strings.items.map(internedText),
    groups: groups.map(storedGroup),
    // The sides and the mid nodes may still hold groups that have ended.
    sets: sets.items.map((set) => membersIn(set).filter((id) => ids.has(id))),
    model: classification && { ...classification, parts: classification.parts.length },
    brep: map.cad?.text(),
    metadata,
  };
  const text = new TextEncoder().encode(JSON.stringify(header));
  const prefix = new Writer(true);
  const ending = new Writer(true);
  prefix.putAll("UInt32", [VERSION, text.length]);
  const pieces = [MAGIC, ...prefix.finish(), text, ...body.finish()];
  if (text.length > MAX_HEADER || sizeOfAll(pieces) + 4 > MAX_FILE_BYTES)
    target.fail("the file would be past the limits of the format, and could not be read again");
  ending.put(
    "Int32",
    pieces.reduce((sum, piece) => crc.buf(piece, sum), 0),
  );
  return [...pieces, ...ending.finish()];
}

// An Exodus file that is laid out by hand, in either kind of NetCDF.
import * as h5wasm from "h5wasm";
import { NetCdfWriter, TIME } from "../../src/formats/exodus/netcdf-writer.js";
import { CUBE_POINTS, join } from "./files.js";

const names = (...texts) => [
  [texts.length, 8],
  Uint8Array.from(texts.flatMap((text) => [...Buffer.concat([Buffer.from(text)], 8)])),
];
const wholes = (...numbers) => [[numbers.length], Int32Array.from(numbers)];
const block = (type, ...nodes) => [[1, nodes.length], Int32Array.from(nodes), { elem_type: type }];

/** By name: the shape, the values and any attributes. It is a cube with a shell on top, wound downwards, and a beam. */
export const CUBE = {
  ...Object.fromEntries(
    [..."xyz"].map((axis, c) => [`coord${axis}`, [[8], Float64Array.from(CUBE_POINTS, (point) => point[c])]]),
  ),
  node_num_map: wholes(80, 70, 60, 50, 40, 30, 20, 10),
  elem_num_map: wholes(5, 6, 9),
  eb_prop1: wholes(0, 20, 30),
  eb_names: names("cœur", "lid", ""),
  connect1: block("hex", 1, 2, 4, 3, 5, 6, 8, 7),
  connect2: block("SHELL4", 5, 7, 8, 6),
  attrib2: [[1, 1], Float64Array.of(0.25)],
  attrib_name2: names("thick"),
  connect3: block("BEAM2", 2, 1),
  ss_prop1: wholes(1, 2, 7),
  ss_names: names("east", "under", "spare"),
  elem_ss1: wholes(1),
  side_ss1: wholes(2),
  elem_ss2: wholes(2),
  side_ss2: wholes(1),
  ns_prop1: wholes(4),
  node_ns1: wholes(1, 2, 3, 4),
};

export function classic(variables) {
  const file = new NetCdfWriter();
  for (const [name, [shape, values, attributes]] of Object.entries(variables)) {
    const axes = shape.map((size, k) =>
      k === 0 && /^(time|vals)_/.test(name) ? TIME : file.dimension(`n${size}`, size),
    );
    file.add(name, values.constructor.name.replace("Array", "").replace("Uint", "UInt"), axes, values, attributes);
  }
  return join(...file.finish({}));
}

const { FS } = await h5wasm.ready;

/** Compressed, with integers of 64 bits. */
export function hdf5(variables) {
  const file = new h5wasm.File("sample", "w");
  for (const [name, [shape, values, attributes = {}]] of Object.entries(variables)) {
    const data = values instanceof Int32Array ? BigInt64Array.from(values, BigInt) : values;
    const dataset = file.create_dataset({ name, data, shape, chunks: shape, compression: "gzip" });
    for (const [key, value] of Object.entries(attributes)) dataset.create_attribute(key, value);
  }
  file.close();
  return FS.readFile("sample");
}

export { names, wholes };

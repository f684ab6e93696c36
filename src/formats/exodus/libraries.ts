// The libraries that read the two kinds of NetCDF file. A reader cannot wait, so they are loaded before it starts.
import type * as H5wasm from "h5wasm";
import type { NetCDFReader } from "netcdfjs";

export const libraries: { classic?: typeof NetCDFReader; hdf5?: typeof H5wasm } = {};

export const EXODUS_EXTENSIONS = [".exo", ".e", ".ex2", ".g"];

export function isExodus(file: string): boolean {
  return EXODUS_EXTENSIONS.some((extension) => file.toLowerCase().endsWith(extension));
}

/** A NetCDF-4 file is an HDF5 file. */
export function isHdf5(bytes: Uint8Array): boolean {
  return String.fromCharCode(...bytes.subarray(0, 4)) === "\x89HDF";
}

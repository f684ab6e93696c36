// Apart from libraries.ts, so that a bundle that reads no Exodus files does not pull HDF5 in.
import { isHdf5, libraries } from "./libraries.js";

/** Loads what reading Exodus files needs. Given a file's first bytes, it loads only what that file needs. */
export async function loadExodus(bytes?: Uint8Array): Promise<void> {
  if (!bytes || !isHdf5(bytes)) libraries.classic ??= (await import("netcdfjs")).NetCDFReader;
  if (libraries.hdf5 || (bytes && !isHdf5(bytes))) return;
  // This build sees only files in its own memory, so a link in a file cannot reach the disk.
  const hdf5 = await import("h5wasm");
  (await hdf5.ready).activate_throwing_error_handler();
  libraries.hdf5 = hdf5;
}

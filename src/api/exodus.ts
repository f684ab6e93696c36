// dipus/exodus. It is an entry of its own, so that a bundle of the library does not bring HDF5.
export { loadExodus } from "../formats/exodus/loading.js";

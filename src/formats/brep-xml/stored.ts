import { DipusError } from "../../base/errors.js";
import { BrepCad } from "../../brep/cad.js";
import { FileSource } from "../reading/source.js";
import { cutBrep } from "../step/cutting.js";
import { readBrepXml } from "./reader.js";
import { writeBrepXml } from "./writer.js";

/** The model that a .gmap holds. */
export function readStoredCad(text: string, file: string): BrepCad {
  const source = new FileSource(new TextEncoder().encode(text), file);
  const brep = readBrepXml(source);
  try {
    return new BrepCad(brep, { textOf: (own) => (own === brep ? text : writeBrepXml(own)), cut: cutBrep });
  } catch (error) {
    throw error instanceof DipusError ? source.fail(`its B-rep is not valid: ${error.message}`) : error;
  }
}

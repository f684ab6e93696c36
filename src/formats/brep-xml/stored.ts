import { DipusError } from "../../base/errors.js";
import type { Brep } from "../../brep/brep.js";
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
    const tools = { textOf: (own: Brep) => (own === brep ? text : writeBrepXml(own)), cut: cutBrep };
    // Any damage was allowed when the mesh was made.
    return new BrepCad(brep, tools, { allowDamaged: true });
  } catch (error) {
    throw error instanceof DipusError ? source.fail(`its B-rep is not valid: ${error.message}`) : error;
  }
}

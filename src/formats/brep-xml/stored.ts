import { BrepCad } from "../../brep/cad.js";
import { shapeFaults } from "../../brep/checks.js";
import { Source } from "../reading/source.js";
import { readBrepXml } from "./reader.js";

/** The model that a .gmap holds. */
export function readStoredCad(text: string, file: string): BrepCad {
  const source = new Source(new TextEncoder().encode(text), file);
  const brep = readBrepXml(source);
  const [fault] = shapeFaults(brep);
  return fault ? source.fail(`its model is not valid: ${fault.message}`) : new BrepCad(brep, () => text);
}

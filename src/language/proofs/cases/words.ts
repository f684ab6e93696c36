// Names the cells of a case by where their centres lie in the reference cell.
import { listed, pointText } from "../../../base/words.js";
import type { GMap } from "../../../gmap/gmap.js";
import { Measurer } from "../../../gmap/measuring/measurer.js";
import { typeName } from "../../check/types.js";

export function centreWords(map: GMap, orbit: number, cell: number): string {
  return pointText(new Measurer(map).centreOf(cell, orbit).map((x) => Math.round(100 * x) / 100));
}

/** "the edges at (1, 0, 0) and (0, 1, 0)", or "no edge" */
export function cellsWords(map: GMap, orbit: number, cells: readonly number[]): string {
  const name = typeName({ orbit });
  if (cells.length === 0) return `no ${name}`;
  const plural = name === "vertex" ? "vertices" : name.replace(/\w+/, "$&s");
  const places = cells.map((cell) => centreWords(map, orbit, cell));
  return `the ${cells.length > 1 ? plural : name} at ${listed(places, "and")}`;
}

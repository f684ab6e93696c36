// Finds the volumes of an indexed mesh that are inside out, or have a corner that is.
import type { IndexedMesh } from "../../mesh/indexed-mesh.js";
import { measureVolume } from "../../mesh/measures.js";
import { hasFoldedCorner } from "../../mesh/quality/scaled-jacobian.js";
import { CellType } from "../../mesh/reference-cells.js";
import { inBatches, type Kernel, machine, sharedBytes } from "../machine.js";

const INVERTED = 1;
const FOLDED = 2;
const BATCH_CELLS = 1024;

interface Job extends Pick<IndexedMesh, "points" | "types" | "offsets" | "nodes"> {
  faults: Uint8Array;
}

export const inversionKernel: Kernel<Job> = (job) => {
  const { types, faults } = job;
  return inBatches(types.length, BATCH_CELLS, (from, to) => {
    for (let cell = from; cell < to; cell++) {
      if (!(measureVolume(job, cell)[0] > 0)) faults[cell] = INVERTED;
      else if (types[cell] < CellType.polygon && hasFoldedCorner(job, cell)) faults[cell] = FOLDED;
    }
  });
};

/**
 * The volumes that are flat or inside out, and the other standard ones that have such a corner. Cohesive cells are left out, and a
 * surface has none.
 */
export function faultyCells(mesh: IndexedMesh): { inverted: number[]; folded: number[] } {
  const count = mesh.dimension === 3 ? mesh.types.length : 0;
  const faults = sharedBytes(count);
  if (count > 0) {
    const { shared } = machine;
    const job = {
      points: shared(mesh.points),
      types: shared(mesh.types),
      offsets: shared(mesh.offsets),
      nodes: shared(mesh.nodes),
      faults,
    };
    machine.share(inversionKernel, job, Math.ceil(count / BATCH_CELLS), [faults]);
  }
  const cellsWith = (fault: number): number[] => {
    const cells = [];
    for (let cell = faults.indexOf(fault); cell >= 0; cell = faults.indexOf(fault, cell + 1))
      if (!mesh.cohesive?.has(cell)) cells.push(cell);
    return cells;
  };
  return { inverted: cellsWith(INVERTED), folded: cellsWith(FOLDED) };
}

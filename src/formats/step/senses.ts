// A face on a closed surface whose sense flag is wrong is the rest of that surface. Its shell still closes, so neither the kernel nor
// the records show a fault: only the shape does. The flag is reversed if the file cannot be right, and a solid results that can.
import { groupedBy, once } from "../../base/lookup.js";
import type { Brep } from "../../brep/brep.js";
import { leaks } from "../../brep/checks.js";
import type { Face } from "../../brep/face.js";
import { isCrossedAt, outlineOf } from "../../brep/sides.js";
import type { Volume } from "../../brep/volume.js";
import type { StepRecord } from "./exchange-file.js";
import type { Imported } from "./importing.js";
import type { RecordShapes } from "./record-shapes.js";
import type { Reporter } from "./reporter.js";

/** Each trial reads the whole file again. */
const MAX_TRIALS = 4;

export interface Suspect {
  record: StepRecord;
  /** The records whose flags would make it the rest of its surface. */
  flagged: StepRecord[];
  area: number;
  hasKnifeEdges: boolean;
  /** Why the file cannot be right. A solid with knife edges alone is unlikely, but valid. */
  contradiction?: string;
}

export interface Reading {
  brep: Brep;
  shapes: RecordShapes;
  suspects: Suspect[];
  reporter: Reporter;
}

/** The faces of watertight solids that may be the wrong part of their surfaces. The kernel has `turned` some to match their neighbours. */
export function suspectsIn(imported: Imported, shapes: RecordShapes, turned: ReadonlySet<StepRecord>): Suspect[] {
  const reread = groupedBy(imported.faces.keys(), (face) => [imported.faces.get(face)!.record]);
  const isClosed = once(
    (solid: Volume) => leaks(solid).length === 0 && solid.walls.every(({ entity }) => entity.uses.length === 1),
  );
  const found = [...shapes.faces()].flatMap(([record, [shape]]) => {
    const [face] = (reread.get(record) ?? (shape ? imported.facesOf(shape) : [])) as Face[];
    if (!face?.outwardness || !shapes.isOnClosedSurface(record)) return [];
    const solid = face.uses[0].owner as Volume;
    const outline = isClosed(solid) ? outlineOf(face) : "smooth";
    if (outline === "smooth") return [];
    const isCrossed = solid.volume <= 0 || isCrossedAt(face, solid);
    return isCrossed || outline === "knife"
      ? { record, face, solid, isCrossed, hasKnifeEdges: outline === "knife" }
      : [];
  });
  const crossed = new Set(found.flatMap(({ solid, isCrossed }) => (isCrossed ? solid : [])));
  return found.map(({ record, face, solid, hasKnifeEdges }) => ({
    record,
    // A face that had to be turned disagrees with its neighbours on the way that its loops run.
    flagged: turned.has(record) ? shapes.file.partsOf(record).slice(0, -1) : [record],
    area: face.area,
    hasKnifeEdges,
    contradiction: crossed.has(solid)
      ? "makes its solid pass through itself"
      : turned.has(record)
        ? "runs against its neighbours"
        : undefined,
  }));
}

/** The faces to reverse in each trial. A wrong face may bury right ones, but is usually larger, and seldom gives them knife edges all round. */
function trialsFor(suspects: readonly Suspect[]): Suspect[][] {
  const wrong = suspects.filter(({ contradiction }) => contradiction).sort((a, b) => b.area - a.area);
  const knives = wrong.filter(({ hasKnifeEdges }) => hasKnifeEdges);
  const singles = [...new Set([...knives, ...wrong])].map((suspect) => [suspect]);
  return knives.length > 1 ? [...singles.slice(0, MAX_TRIALS - 1), knives] : singles.slice(0, MAX_TRIALS);
}

function isMended({ brep, suspects, reporter }: Reading, first: Reading): boolean {
  const solidsOf = ({ volumes }: Brep): Volume[] => volumes.filter((solid) => leaks(solid).length === 0);
  return (
    suspects.every(({ contradiction }) => !contradiction) &&
    reporter.damage.length <= first.reporter.damage.length &&
    solidsOf(brep).filter(({ volume }) => volume > 0).length >= solidsOf(first.brep).length
  );
}

function warnedOf(reading: Reading): Reading {
  for (const { record, contradiction } of reading.suspects) {
    const sign = contradiction ?? "meets its neighbours in knife edges, where the rest of its surface would be smooth";
    reading.reporter.warnAt(reading.shapes.originOf(record), `${sign}: its sense flag may be wrong, but is followed`);
  }
  return reading;
}

/** The first reading, or one in which the flags of the records with some numbers are reversed. It warns of each suspect, mended or not. */
export function withSensesChecked(first: Reading, readReversed: (numbers: number[]) => Reading | undefined): Reading {
  for (const reversed of trialsFor(first.suspects)) {
    const trial = readReversed(reversed.flatMap(({ flagged }) => flagged.map(({ number }) => number)));
    if (!trial || !isMended(trial, first)) continue;
    for (const { record, contradiction } of reversed)
      trial.reporter.warnAt(
        first.shapes.originOf(record),
        `${contradiction} as the file has it, so the rest of its surface is taken`,
      );
    return warnedOf(trial);
  }
  return warnedOf(first);
}

// STEP, as ISO 10303-21 has it. Assemblies are flattened, and names and colours become groups.
import type { TopoDS_Shape } from "replicad-opencascadejs";
import { DipusError } from "../../base/errors.js";
import { groupedBy, once } from "../../base/lookup.js";
import { toUtf8 } from "../../base/text.js";
import { type Unit, unitOf, UNITS } from "../../base/units.js";
import { listed, rounded } from "../../base/words.js";
import type { Brep } from "../../brep/brep.js";
import { leaks } from "../../brep/checks.js";
import type { GeoEntity } from "../../brep/entity.js";
import { Audit, type Replacement } from "./audit.js";
import { withoutDangling } from "./dangling.js";
import { ExchangeFile, isOf, SHELLS, SOLIDS, type StepRecord } from "./exchange-file.js";
import { addGroups } from "./groups.js";
import { type Imported, importShape, readingFile, reviewed } from "./importing.js";
import { labelsIn } from "./names.js";
import type { Job, OpenCascade } from "./open-cascade.js";
import { RecordShapes } from "./record-shapes.js";
import type { Origin, Reporter } from "./reporter.js";
import { type Reading, suspectsIn, withSensesChecked } from "./senses.js";
import { withTurnedSpheres } from "./spheres.js";
import { Transfer } from "./transfer.js";
import { toleranceIn, unitsIn } from "./units.js";

/** Names that are not UTF-8 are taken for Latin-1, as older programs write them. */
function textOf(bytes: Uint8Array): string {
  const plain = toUtf8(bytes);
  const text = new TextDecoder().decode(plain);
  return (text.includes("\ufffd") ? new TextDecoder("latin1").decode(plain) : text).replace(/\r\n?/g, "\n");
}

function noteUnits(file: ExchangeFile, unit: Unit, reporter: Reporter): void {
  const lengths = unitsIn(file);
  const { name } = UNITS[unit];
  if (lengths.length === 0) {
    const converted = unit === "mm" ? "" : `, and converted to ${name}`;
    return reporter.note(`it gives no unit, so its lengths are taken for millimetres${converted}`);
  }
  const units = lengths.map((length) => unitOf(length));
  if (units.every((own) => own === unit)) return;
  const names = units.map((own, k) => (own ? UNITS[own].name : `units of ${rounded(lengths[k])} mm`));
  const hint = units.length === 1 && units[0] ? `; --unit ${units[0]} keeps them` : "";
  reporter.note(`its lengths are converted from ${listed(names, "and")} to ${name}${hint}`);
}

function transferred(job: Job, given: ExchangeFile, reporter: Reporter): RecordShapes {
  const transferOf = ({ text, name }: ExchangeFile): Transfer =>
    new Transfer(job, text, (cause, line) => {
      throw new DipusError("format", `${name}${line ? `:${line}:1` : ""}: error: ${cause}`);
    });
  const file = withoutDangling(given, reporter);
  const transfer = transferOf(file);
  const turned = withTurnedSpheres(job, file, transfer);
  return new RecordShapes(job, turned ?? file, turned ? transferOf(turned) : transfer);
}

class StepReader {
  private readonly file: ExchangeFile;
  private readonly factor: number;

  constructor(
    private readonly job: Job,
    private readonly shapes: RecordShapes,
    private readonly unit: Unit,
    private readonly reporter: Reporter,
  ) {
    this.file = shapes.file;
    this.factor = 1 / UNITS[unit].millimetres;
  }

  /** The kernel makes only a shell of a solid whose faces do not close. */
  private unclosedSolids(replaced: readonly Replacement[]): TopoDS_Shape[][] {
    const { job, shapes } = this;
    if (job.partsOf(shapes.transfer.whole, "TopAbs_FACE", "TopAbs_SOLID").length === 0) return [];
    const records = this.file.ofType(...SOLIDS).filter((record) => !replaced.some(({ solid }) => solid === record));
    return shapes.transfer.shapesOf(records).flatMap((shape, k) => {
      const open = shape ? job.partsOf(shape, "TopAbs_FACE", "TopAbs_SOLID") : [];
      const instances = open.length > 0 ? shapes.instances().of(job.compoundOf(open)) : [];
      if (instances.length > 0) this.reporter.warnAt(shapes.originOf(records[k]), "is not closed in the file");
      return instances.map(({ faces }) => faces);
    });
  }

  private imported(replaced: Replacement[]): Imported {
    const { job, file, shapes, factor } = this;
    const origins = [...shapes.faces()].flatMap(([record, faces]) =>
      faces.map((face): [TopoDS_Shape, Origin] => [face, shapes.originOf(record)]),
    );
    const unclosed = this.unclosedSolids(replaced);
    const options = {
      factor,
      tolerance: toleranceIn(file),
      unclosed,
      replaced,
      origins,
      originOfRecord: shapes.originOf,
    };
    return importShape(job, shapes.transfer.whole, options, this.reporter);
  }

  /** The kernel drops what it cannot read without a word. That does no harm if it leaves no hole, or if no product has the face. */
  private reportDropped({ brep, faces }: Imported): void {
    const { file, shapes } = this;
    const reread = new Set([...faces.values()].map(({ record }) => record));
    const isDropped = (face: StepRecord): boolean => shapes.faces().get(face)!.length === 0 && !reread.has(face);
    const isOpen = once(() => brep.volumes.some((volume) => leaks(volume).length > 0));
    for (const shell of file.ofType(...SHELLS)) {
      const own = shapes.facesIn(shell);
      const dropped = own.filter(isDropped);
      if (dropped.length === 0) continue;
      const isMissed = dropped.length < own.length ? isOpen() : own.length === 1 && isOf(shell, "CLOSED_SHELL");
      const cause = "is left out: OpenCascade cannot read it, or no product has it";
      for (const face of dropped) this.reporter[isMissed ? "damageAt" : "warnAt"](shapes.originOf(face), cause);
    }
  }

  private group(imported: Imported, replaced: readonly Replacement[]): void {
    const { brep, bodies, faces } = imported;
    const volumesOf = this.job.onceEach((): GeoEntity[] => []);
    for (const [volume, body] of bodies)
      for (const face of replaced.find((own) => own === body)?.faces ?? []) volumesOf(face).push(volume);
    const reread = groupedBy(faces.keys(), (face) => [faces.get(face)!.record]);
    const labels = labelsIn(this.file);
    const instances = this.shapes.instancesOf(labels.map(({ record }) => record));
    const named = labels.map((label, k) => {
      const own = instances[k].flatMap((instance) => instance.faces);
      const walls = [...new Set(own.flatMap(volumesOf))].flatMap(({ bounds }) =>
        bounds.flatMap(({ entity, orientation }) => (orientation === 0 ? [] : entity)),
      );
      return { ...label, faces: reread.get(label.record) ?? [...own.flatMap(imported.facesOf), ...walls] };
    });
    addGroups(brep, named, (message) => this.reporter.note(message));
  }

  read(): Reading {
    const { job, file, shapes, reporter } = this;
    noteUnits(file, this.unit, reporter);
    const takeBack = reporter.checkpoint();
    let imported = this.imported([]);
    const audit = new Audit(job, shapes, imported, this.factor, reporter.progress);
    if (audit.replacements.length > 0) {
      takeBack();
      imported = this.imported(audit.replacements);
    }
    this.reportDropped(imported);
    audit.report(reporter);
    const confirmed = audit.confirmed.flatMap(imported.facesOf).flatMap(({ uses }) => uses.map(({ owner }) => owner));
    const brep = reviewed(imported, confirmed);
    this.group(imported, audit.replacements);
    return { brep, shapes, reporter, suspects: suspectsIn(imported, shapes, audit.turned) };
  }
}

/** The model's lengths are in that unit. */
export function readStep(kernel: OpenCascade, bytes: Uint8Array, file: string, unit: Unit, reporter: Reporter): Brep {
  return readingFile(kernel, bytes, file, (job) => {
    const given = new ExchangeFile(textOf(bytes), file);
    const read = (records: ExchangeFile, told: Reporter): Reading =>
      new StepReader(job, transferred(job, records, told), unit, told).read();
    const reading = withSensesChecked(read(given, reporter), (numbers) =>
      job.ifPossible(() => read(given.withFlagsReversed(numbers), reporter.forTrial())),
    );
    reporter.adopt(reading.reporter);
    return reading.brep;
  });
}

// STEP, as ISO 10303-21 has it. Assemblies are flattened, and names and colours become groups.
import type { TopoDS_Shape } from "replicad-opencascadejs";
import { DipusError } from "../../base/errors.js";
import { once } from "../../base/lookup.js";
import { toUtf8 } from "../../base/text.js";
import { type Unit, unitOf, UNITS } from "../../base/units.js";
import { listed, rounded } from "../../base/words.js";
import type { Brep } from "../../brep/brep.js";
import { withoutDangling } from "./dangling.js";
import { ExchangeFile, FACES, SHELLS, SOLIDS, type StepRecord } from "./exchange-file.js";
import { orientationOf } from "./faces.js";
import { addGroups } from "./groups.js";
import { importShape, readingFile } from "./importing.js";
import { Instances } from "./instances.js";
import { labelsIn } from "./names.js";
import type { Job, OpenCascade } from "./open-cascade.js";
import type { Origin, Reporter } from "./reporter.js";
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

class StepReader {
  private file: ExchangeFile;
  private transfer: Transfer;
  private readonly instances = once(() => new Instances(this.job, this.transfer.whole));

  constructor(
    private readonly job: Job,
    given: ExchangeFile,
    private readonly reporter: Reporter,
  ) {
    const transferOf = ({ text, name }: ExchangeFile): Transfer =>
      new Transfer(job, text, (cause, line) => {
        throw new DipusError("format", `${name}${line ? `:${line}:1` : ""}: error: ${cause}`);
      });
    this.file = withoutDangling(given, (record, message) =>
      reporter.warnAt(() => ({ title: "", place: given.placeOf(record.start) }), message),
    );
    this.transfer = transferOf(this.file);
    const turned = withTurnedSpheres(job, this.file, this.transfer);
    if (!turned) return;
    this.file = turned;
    this.transfer = transferOf(turned);
  }

  private originOf(kind: string, record: StepRecord): () => Origin {
    return () => ({ title: `${kind} #${record.number}`, place: this.file.placeOf(record.start) });
  }

  /** For each record: its faces in each of its instances. */
  private instancesOf(records: readonly StepRecord[]): TopoDS_Shape[][][] {
    return this.transfer.shapesOf(records).map((shape) => (shape ? this.instances().of(shape) : []));
  }

  /** The faces that some shell has. */
  private readonly faces = once(() => {
    const { file } = this;
    const held = new Set(file.ofType(...SHELLS).flatMap((shell) => file.referencesOf(shell)));
    return file.ofType(...FACES).filter(({ number }) => held.has(number));
  });

  /** For each of those: what it is in the whole, in all its instances. */
  private readonly placedFaces = once(() => this.instancesOf(this.faces()).map((instances) => instances.flat()));

  /** The kernel drops what it cannot read without a word. */
  private reportDropped(): void {
    this.placedFaces().forEach(({ length }, k) => {
      if (length > 0) return;
      const origin = this.originOf("face", this.faces()[k]);
      this.reporter.warnAt(origin, "is left out: OpenCascade cannot read it, or no product has it");
    });
  }

  /**
   * If the kernel takes the wrong side of a face's edges, it turns the neighbours over to match, and has a valid solid of
   * another shape. No volume shows that. A shell that is turned over as a whole is no harm.
   */
  private reportTurned(): void {
    const { file } = this;
    const isTurned = new Map<number, boolean>();
    this.faces().forEach((record, k) => {
      const [face] = this.placedFaces()[k];
      if (face) isTurned.set(record.number, orientationOf(face) > 0 === /\.F\.\s*\)\s*$/i.test(file.codeOf(record)));
    });
    for (const shell of file.ofType("CLOSED_SHELL")) {
      const sides = [true, false].map((side) =>
        file.partsOf(shell).filter(({ number }) => isTurned.get(number) === side),
      );
      const [face] = sides[0].length <= sides[1].length ? sides[0] : sides[1];
      if (!face) continue;
      const doubt = "OpenCascade has turned it over to match its neighbours, so one of them may be misread";
      this.reporter.warnAt(this.originOf("face", face), `does not face the way that the file says: ${doubt}`);
    }
  }

  /** The kernel makes only a shell of a solid whose faces do not close. */
  private unclosedSolids(): TopoDS_Shape[][] {
    const { job, transfer } = this;
    if (job.partsOf(transfer.whole, "TopAbs_FACE", "TopAbs_SOLID").length === 0) return [];
    const records = this.file.ofType(...SOLIDS);
    return transfer.shapesOf(records).flatMap((shape, k) => {
      const open = shape ? job.partsOf(shape, "TopAbs_FACE", "TopAbs_SOLID") : [];
      const instances = open.length > 0 ? this.instances().of(job.compoundOf(open)) : [];
      if (instances.length > 0) this.reporter.warnAt(this.originOf("solid", records[k]), "is not closed in the file");
      return instances;
    });
  }

  read(unit: Unit): Brep {
    const { job, file, reporter } = this;
    noteUnits(file, unit, reporter);
    this.reportDropped();
    this.reportTurned();
    const labels = labelsIn(file);
    const labelled = this.instancesOf(labels.map(({ record }) => record));
    const origins = (): [TopoDS_Shape, () => Origin][] =>
      this.placedFaces().flatMap((faces, k) =>
        faces.map((face): [TopoDS_Shape, () => Origin] => [face, this.originOf("face", this.faces()[k])]),
      );
    const factor = 1 / UNITS[unit].millimetres;
    const options = { factor, tolerance: toleranceIn(file), unclosed: this.unclosedSolids(), origins };
    const { brep, facesOf } = importShape(job, this.transfer.whole, options, reporter);
    const named = labels.map((label, k) => ({ ...label, faces: labelled[k].flat().flatMap(facesOf) }));
    addGroups(brep, named, (message) => reporter.note(message));
    return brep;
  }
}

/** The model's lengths are in that unit. */
export function readStep(kernel: OpenCascade, bytes: Uint8Array, file: string, unit: Unit, reporter: Reporter): Brep {
  return readingFile(kernel, bytes, file, (job) =>
    new StepReader(job, new ExchangeFile(textOf(bytes), file), reporter).read(unit),
  );
}

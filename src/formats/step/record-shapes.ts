// Which shapes of the kernel each record of a file has become.
import type { TopoDS_Shape } from "replicad-opencascadejs";
import { once } from "../../base/lookup.js";
import { type ExchangeFile, FACES, isOf, SHELLS, type StepRecord } from "./exchange-file.js";
import { type Instance, Instances } from "./instances.js";
import type { Job } from "./open-cascade.js";
import type { Origin } from "./reporter.js";
import type { Transfer } from "./transfer.js";

export class RecordShapes {
  constructor(
    private readonly job: Job,
    readonly file: ExchangeFile,
    readonly transfer: Transfer,
  ) {}

  readonly instances = once(() => new Instances(this.job, this.transfer.whole));

  /** Of a face, a shell or a solid. */
  readonly originOf = (record: StepRecord): Origin => ({
    title: `${isOf(record, ...FACES) ? "face" : isOf(record, ...SHELLS) ? "shell" : "solid"} #${record.number}`,
    place: () => this.file.placeOf(record.start),
  });

  instancesOf(records: readonly StepRecord[]): Instance[][] {
    return this.transfer.shapesOf(records).map((shape) => (shape ? this.instances().of(shape) : []));
  }

  facesIn(shell: StepRecord): StepRecord[] {
    return this.file.partsOf(shell).filter((part) => isOf(part, ...FACES));
  }

  /** Whether a loop on its surface can have a finite face on either side. That may be so if the kernel has no face. */
  hasTwoSides(face: StepRecord): boolean {
    const { job } = this;
    const [shape] = this.faces().get(face) ?? [];
    if (!shape) return true;
    const surface = job.keep(new job.oc.BRepAdaptor_Surface(job.keep(job.oc.TopoDS.Face(shape)), false));
    if (["GeomAbs_Cylinder", "GeomAbs_Cone", "GeomAbs_SurfaceOfExtrusion"].includes(surface.GetType())) return false;
    return surface.IsUClosed() || surface.IsVClosed();
  }

  /** For each face that some shell has: what it is in the whole, in all its instances. */
  readonly faces = once((): Map<StepRecord, TopoDS_Shape[]> => {
    const records = [...new Set(this.file.ofType(...SHELLS).flatMap((shell) => this.facesIn(shell)))];
    return new Map(this.instancesOf(records).map((own, k) => [records[k], own.flatMap(({ faces }) => faces)]));
  });
}

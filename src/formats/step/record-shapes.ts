// Which shapes of the kernel each record of a file has become.
import type { BRepAdaptor_Surface, TopoDS_Shape } from "replicad-opencascadejs";
import { once } from "../../base/lookup.js";
import { distance, type Vec } from "../../geometry/vector.js";
import { type ExchangeFile, FACES, isOf, SHELLS, type StepRecord } from "./exchange-file.js";
import { vecOf } from "./geometry.js";
import { type Instance, Instances } from "./instances.js";
import type { Job } from "./open-cascade.js";
import type { Origin } from "./reporter.js";
import type { Transfer } from "./transfer.js";

/** An end of a tube that is narrower than this share of its middle counts as a pole. */
const POLE_WIDTH = 0.02;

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

  private surfaceOf(face: StepRecord): BRepAdaptor_Surface | undefined {
    const { job } = this;
    const [shape] = this.faces().get(face) ?? [];
    return shape && job.keep(new job.oc.BRepAdaptor_Surface(job.keep(job.oc.TopoDS.Face(shape)), false));
  }

  /** Whether a loop on its surface can have a finite face on either side. That may be so if the kernel has no face. */
  hasTwoSides(face: StepRecord): boolean {
    const surface = this.surfaceOf(face);
    if (!surface) return true;
    if (["GeomAbs_Cylinder", "GeomAbs_Cone", "GeomAbs_SurfaceOfExtrusion"].includes(surface.GetType())) return false;
    return surface.IsUClosed() || surface.IsVClosed();
  }

  /** Whether its whole surface has no border: it closes both ways, or one way and between two poles. A tube has borders. */
  isOnClosedSurface(face: StepRecord): boolean {
    if (!this.hasTwoSides(face)) return false;
    const surface = this.surfaceOf(face);
    if (!surface || (surface.IsUClosed() && surface.IsVClosed())) return true;
    const us = [surface.FirstUParameter(), surface.LastUParameter()];
    const vs = [surface.FirstVParameter(), surface.LastVParameter()];
    const [[from, to], [first, last]] = surface.IsUClosed() ? [us, vs] : [vs, us];
    const at = (round: number, along: number): Vec =>
      vecOf(surface.IsUClosed() ? surface.Value(round, along) : surface.Value(along, round));
    const widthAt = (along: number): number => distance(at(from, along), at((from + to) / 2, along));
    const isClosed = (): boolean => Math.max(widthAt(first), widthAt(last)) < POLE_WIDTH * widthAt((first + last) / 2);
    return this.job.ifPossible(isClosed) ?? false;
  }

  /** For each face that some shell has: what it is in the whole, in all its instances. */
  readonly faces = once((): Map<StepRecord, TopoDS_Shape[]> => {
    const records = [...new Set(this.file.ofType(...SHELLS).flatMap((shell) => this.facesIn(shell)))];
    return new Map(this.instancesOf(records).map((own, k) => [records[k], own.flatMap(({ faces }) => faces)]));
  });
}

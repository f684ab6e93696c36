// Sorts what a file holds into volumes and what is loose. Faces that are in no solid are sewn first.
import type { TopoDS_Shape } from "replicad-opencascadejs";
import { counted, rounded } from "../../base/words.js";
import type { Job } from "./open-cascade.js";
import type { Reporter } from "./reporter.js";
import { boxOf, holds, imprint, sew, type Sewn, solidsWithin } from "./sewing.js";
import type { Bodies } from "./shapes.js";

/** The least tolerance of sewing, as a share of the faces' size. Many files declare one that they do not keep. */
const LEAST_TOLERANCE = 1e-6;
/** The greatest, so that sewing cannot change the shape to the eye. */
const GREATEST_TOLERANCE = 1e-3;

export interface SortingOptions {
  /** The file's own, in the kernel's lengths. */
  tolerance: number;
  /** What those are multiplied by for messages. */
  factor: number;
  /** The faces of each solid that the file declares, and that the kernel could not close. */
  unclosed: TopoDS_Shape[][];
  /** Solids that are read without the kernel. Its own faces of them are passed over. */
  replaced: { faces: TopoDS_Shape[] }[];
}

export class SortedBodies implements Bodies {
  readonly volumes: TopoDS_Shape[];
  readonly loose: TopoDS_Shape[];
  /** Each step that has replaced some faces by others. */
  private readonly steps: Sewn["heirsOf"][] = [];

  constructor(
    private readonly job: Job,
    whole: TopoDS_Shape,
    private readonly options: SortingOptions,
    private readonly reporter: Reporter,
  ) {
    const isReplaced = job.memberOf(options.replaced.flatMap(({ faces }) => faces));
    this.volumes = job
      .partsOf(whole, "TopAbs_SOLID")
      .filter((solid) => !job.partsOf(solid, "TopAbs_FACE").some(isReplaced));
    this.loose = [
      ...job.partsOf(whole, "TopAbs_EDGE", "TopAbs_FACE"),
      ...job.partsOf(whole, "TopAbs_VERTEX", "TopAbs_EDGE"),
    ];
    const isFirst = job.firstMeetings();
    const isNew = (face: TopoDS_Shape): boolean => !isReplaced(face) && isFirst(face);
    for (const faces of options.unclosed) this.addBody(faces.filter(isNew));
    const sheets = job.partsOf(whole, "TopAbs_FACE", "TopAbs_SOLID").filter(isNew);
    if (sheets.length > 0) this.addSheets(sheets);
  }

  /** The faces that one of the file's has become. */
  heirsOf(face: TopoDS_Shape): TopoDS_Shape[] {
    return this.steps.reduce((faces, step) => faces.flatMap((own) => step(own)), [face]);
  }

  /** Whether a face is nowhere much wider than the tolerance. */
  isSliver(face: TopoDS_Shape): boolean {
    const { job } = this;
    const width = job.ifPossible(() => Math.abs(job.areaOf(face)) / job.sizeOf(face));
    return width !== undefined && width < this.toleranceOf(job.compoundOf(this.volumes));
  }

  /** Takes some slivers out of their volumes, and sews the faces on their two sides together. */
  closeOver(slivers: readonly TopoDS_Shape[]): void {
    const isKept = (face: TopoDS_Shape): boolean => !slivers.some((sliver) => sliver.IsSame(face));
    for (const volume of this.volumes.splice(0)) {
      const faces = this.job.partsOf(volume, "TopAbs_FACE");
      if (faces.every(isKept)) this.volumes.push(volume);
      else this.addBody(faces.filter(isKept));
    }
  }

  /** The faces are one volume even if they do not close. */
  private addBody(faces: TopoDS_Shape[]): void {
    const open = faces.length > 0 ? this.join(faces, () => true) : [];
    if (open.length > 0) this.volumes.push(this.job.compoundOf(open));
  }

  private addSheets(faces: TopoDS_Shape[]): void {
    const { job } = this;
    const volumes = [...this.volumes, ...this.options.replaced.map(({ faces }) => job.compoundOf(faces))];
    // A closed surface within a solid marks something in it, and is no second body.
    const boxes = volumes.map((volume) => boxOf(job, volume, GREATEST_TOLERANCE * job.sizeOf(volume)));
    const open = this.join(faces, (shell) => !boxes.some((box) => holds(job, box, boxOf(job, shell))));
    if (open.length === 0) return;
    const taken = `the ${counted(open.length, "face is", "faces are")} taken as the boundary of one volume`;
    if (volumes.length === 0) this.reporter.warn(`there is no solid, so ${taken}`);
    (volumes.length === 0 ? this.volumes : this.loose).unshift(job.compoundOf(open));
  }

  private toleranceOf(faces: TopoDS_Shape): number {
    const { job } = this;
    const size = job.sizeOf(faces);
    const ofEdges = job.oc.BRep_Tool.MaxTolerance(faces, "TopAbs_EDGE");
    return Math.min(GREATEST_TOLERANCE * size, Math.max(this.options.tolerance, ofEdges, LEAST_TOLERANCE * size));
  }

  /** The edges of some faces, and how often they use them. Joining them changes one or the other. */
  private edgesIn(faces: readonly TopoDS_Shape[]): string {
    const uses = faces.flatMap((face) => this.job.partsOf(face, "TopAbs_EDGE"));
    return `${uses.filter(this.job.firstMeetings()).length} in ${uses.length}`;
  }

  /** Adds the solids that some faces close up into, if all of them do and `mayClose` agrees. Otherwise gives them back, joined. */
  private join(given: TopoDS_Shape[], mayClose: (shell: TopoDS_Shape) => boolean): TopoDS_Shape[] {
    const { job, reporter } = this;
    const tolerance = this.toleranceOf(job.compoundOf(given));
    const what = counted(given.length, "face");
    const within = `within ${rounded(Number((this.options.factor * tolerance).toPrecision(2)))}`;
    const sewn = job.ifPossible(() => sew(job, given, tolerance));
    if (!sewn) {
      reporter.warn(`OpenCascade cannot sew the ${what}, so a mesh of them will not conform`);
      return given;
    }
    this.steps.push(sewn.heirsOf);
    const lost = given.filter((face) => sewn.heirsOf(face).length === 0).length;
    if (lost > 0) reporter.warn(`sewing ${within} has closed over ${counted(lost, "face")}, narrower than that`);
    if (sewn.shells.every((shell) => job.oc.BRep_Tool.IsClosed(shell) && mayClose(shell))) {
      const solids = job.watched("making solids of the faces", () => solidsWithin(job, sewn.shells));
      this.volumes.push(...solids);
      reporter.note(`sewed ${what} into ${counted(solids.length, "solid")}, ${within}`);
      return [];
    }
    const joined = job.ifPossible(() => imprint(job, sewn.shells, tolerance));
    if (joined) this.steps.push(joined.heirsOf);
    else reporter.warn("OpenCascade cannot join the faces that stand on others, so a mesh will not conform there");
    const faces = joined?.faces ?? sewn.shells.flatMap((shell) => job.partsOf(shell, "TopAbs_FACE"));
    if (this.edgesIn(faces) !== this.edgesIn(given)) reporter.note(`sewed ${what} where they meet, ${within}`);
    return faces;
  }
}

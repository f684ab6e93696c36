// Where the faces of a part are in an assembly.
import type { TopLoc_Location, TopoDS_Shape } from "replicad-opencascadejs";
import type { Vec } from "../../geometry/vector.js";
import type { Job } from "./open-cascade.js";

export interface Instance {
  /** The faces of the whole that are the part's, oriented as they are there. */
  faces: TopoDS_Shape[];
  motion: TopLoc_Location;
}

export class Instances {
  private readonly identity: TopLoc_Location;
  private readonly placingsOf: (unplaced: TopoDS_Shape) => TopoDS_Shape[];

  constructor(
    private readonly job: Job,
    whole: TopoDS_Shape,
  ) {
    this.identity = job.keep(new job.oc.TopLoc_Location());
    this.placingsOf = job.onceEach(() => []);
    for (const face of job.partsOf(whole, "TopAbs_FACE")) this.copiesOf(face).push(face);
  }

  private copiesOf(face: TopoDS_Shape): TopoDS_Shape[] {
    return this.placingsOf(this.job.keep(face.Located(this.identity, false)));
  }

  /** A location is a chain of placements. One that undoes a placement leads out of an assembly, and is no instance of it. */
  private leadsInwards(location: TopLoc_Location): boolean {
    for (let rest = location; !rest.IsIdentity(); rest = this.job.keep(rest.NextLocation()))
      if (rest.FirstPower() < 0) return false;
    return true;
  }

  /** Each time that the whole has a part. */
  of(part: TopoDS_Shape): Instance[] {
    const { job } = this;
    const faces = job.partsOf(part, "TopAbs_FACE").filter((face) => this.copiesOf(face).length > 0);
    if (faces.length === 0) return [];
    return this.copiesOf(faces[0]).flatMap((first) => {
      const motion = job.keep(job.keep(first.Location()).Divided(job.keep(faces[0].Location())));
      const moved = faces.map((face) => job.keep(face.Moved(motion, false)));
      const placed = moved.flatMap((face) => this.copiesOf(face).find((copy) => copy.IsSame(face)) ?? []);
      return placed.length === faces.length && this.leadsInwards(motion) ? { faces: placed, motion } : [];
    });
  }
}

/** What an instance does to the points of its part. */
export function moveOf(job: Job, { motion }: Instance): (point: Vec) => Vec {
  const matrix = job.keep(motion.Transformation());
  const rows = [1, 2, 3].map((row) => [1, 2, 3, 4].map((column) => matrix.Value(row, column)));
  return ([x, y, z]) => rows.map(([a, b, c, shift]) => a * x + b * y + c * z + shift) as Vec;
}

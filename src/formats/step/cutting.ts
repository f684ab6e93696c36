// Cuts solids into pieces that share their faces. The kernel keeps each state, so cuts can be tried and left.
import type { BRepAlgoAPI_BuilderAlgo, TopoDS_Shape } from "replicad-opencascadejs";
import { DipusError } from "../../base/errors.js";
import type { Brep } from "../../brep/brep.js";
import { transformed } from "../../brep/making/copies.js";
import type { Cutter, Pieces } from "../../brep/pieces.js";
import type { CuttingSurface } from "../../geometry/cut-stage.js";
import { add, distance, mean, scale, subtract, type Vec } from "../../geometry/vector.js";
import { Tools } from "./cutting-tools.js";
import { Job, loadedKernel } from "./open-cascade.js";
import { brepOf } from "./shapes.js";
import { shapeOf } from "./transfer.js";
import { writeStep } from "./writer.js";

/** How wide the model is in the kernel, whose tolerances are fixed. Where faces touch, it may not read at one and do at another. */
const WIDTHS = [128, 16, 1024];
/** The share of the volume that a cut may lose. The kernel integrates a hundred times as closely. */
const SLACK = 1e-4;
/** Over a spline with many spans, its quick integration may be off by this share. The slow one then decides. */
const DOUBTFUL = 0.03;

class Splitter {
  private readonly centre: Vec;
  private readonly unit: number;

  constructor(
    private readonly job: Job,
    private readonly whole: Brep,
    private readonly width: number,
  ) {
    [this.centre, this.unit] = [mean(whole.box), 2 ** Math.round(Math.log2(distance(...whole.box) / width))];
  }

  private inwards(point: Vec): Vec {
    return scale(subtract(point, this.centre), 1 / this.unit);
  }

  start(mayOverlap: boolean): Pieces {
    const { job } = this;
    const fail = (cause: string): never => {
      throw new DipusError("topology", `the model cannot be cut: ${cause}`);
    };
    const text = writeStep(
      transformed(this.whole, (point) => this.inwards(point)),
      () => {},
    );
    const solids = job.partsOf(shapeOf(job, text, fail), "TopAbs_SOLID");
    if (solids.length === 0) fail("it has no solid");
    const shape = this.glued(solids);
    const volume = this.whole.volumes.reduce((sum, own) => sum + own.volume, 0);
    const overlaps = mayOverlap && shape && job.partsOf(shape, "TopAbs_SOLID").length > solids.length;
    const united = overlaps ? Math.min(volume, job.volumeOf(shape, 1e-6) * this.unit ** 3) : volume;
    return (shape && this.piecesOf(shape, united)) ?? fail("its solids overlap, or OpenCascade gets the wrong volume");
  }

  private glued(solids: readonly TopoDS_Shape[]): TopoDS_Shape | undefined {
    return solids.length === 1 ? solids[0] : this.built(new this.job.oc.BRepAlgoAPI_BuilderAlgo(), solids);
  }

  private built(algorithm: BRepAlgoAPI_BuilderAlgo, shapes: readonly TopoDS_Shape[]): TopoDS_Shape | undefined {
    this.job.keep(algorithm).SetArguments(this.job.listOf(shapes));
    algorithm.SetNonDestructive(true);
    this.job.watched("cutting the model", () => algorithm.Build());
    return algorithm.HasErrors() ? undefined : this.job.keep(algorithm.Shape());
  }

  private splitterWith(tools: readonly TopoDS_Shape[]): BRepAlgoAPI_BuilderAlgo {
    const splitter = new this.job.oc.BRepAlgoAPI_Splitter();
    splitter.SetTools(this.job.listOf(tools));
    return splitter;
  }

  /** The parts of the tool faces that lie inside a solid and touch their own anchors. Each ends where it meets another. */
  private facesOf(solid: TopoDS_Shape, cutters: readonly CuttingSurface[]): TopoDS_Shape[] {
    const { job } = this;
    const tools = new Tools(job, (point) => this.inwards(point), this.unit, this.width);
    const toolFaces = cutters.flatMap((cutter) =>
      tools.facesOf(cutter, solid).map((toolFace) => ({ toolFace, cutter })),
    );
    const splitter = this.splitterWith(toolFaces.map(({ toolFace }) => toolFace));
    const split = this.built(splitter, [solid]);
    const tally = job.onceEach(() => ({ uses: 0 }));
    for (const face of split ? job.partsOf(split, "TopAbs_FACE") : [])
      tally(face).uses += face.Orientation() === "TopAbs_INTERNAL" ? 2 : 1;
    return toolFaces.flatMap(({ toolFace, cutter }) => {
      const parts = job.itemsOf(splitter.Modified(toolFace)).map((part) => job.keep(part.Oriented("TopAbs_FORWARD")));
      const inner = (parts.length > 0 ? parts : [toolFace]).filter((part) => tally(part).uses > 1);
      const anchors = cutter.motion ? [] : cutter.anchors;
      return inner.filter((part) => anchors.length === 0 || anchors.some((anchor) => tools.touches(part, anchor)));
    });
  }

  /** Nothing if a face divides no piece from another, or if the pieces do not add up. */
  private piecesOf(shape: TopoDS_Shape, volume: number): Pieces | undefined {
    const { job, unit, centre } = this;
    const solids = job.partsOf(shape, "TopAbs_SOLID");
    const errorOf = (all: readonly number[]): number => Math.abs(all.reduce((a, b) => a + b, 0) / volume - 1);
    const quick = solids.map((solid) => job.volumeOf(solid, 1e-6) * unit ** 3);
    const isInDoubt = errorOf(quick) >= SLACK && errorOf(quick) < DOUBTFUL;
    const volumes = isInDoubt ? solids.map((solid) => job.volumeBySpans(solid, 0.1 * SLACK) * unit ** 3) : quick;
    if (!(errorOf(volumes) < SLACK) || volumes.some((own) => own < 1e-7 * volume)) return undefined;
    if (job.partsOf(shape, "TopAbs_FACE").some((face) => face.Orientation() === "TopAbs_INTERNAL")) return undefined;
    let brep: Brep | undefined;
    return {
      volumes,
      get brep(): Brep {
        return (brep ??= transformed(brepOf(job, shape), (point) => add(scale(point, unit), centre)));
      },
      only: (kept) =>
        job.ifPossible(() => {
          const rest = this.glued(kept.map((piece) => solids[piece]));
          return (
            rest &&
            this.piecesOf(
              rest,
              kept.reduce((sum, piece) => sum + volumes[piece], 0),
            )
          );
        }),
      cut: (piece, cutters) =>
        job.ifPossible(() => {
          const faces = this.facesOf(piece === undefined ? shape : solids[piece], cutters);
          const result = faces.length > 0 ? this.built(this.splitterWith(faces), [shape]) : undefined;
          const pieces = result && this.piecesOf(result, volume);
          return pieces && pieces.volumes.length > solids.length && pieces.brep ? pieces : undefined;
        }),
    };
  }
}

export const cutBrep: Cutter = (brep, work, mayOverlap = false) =>
  Job.run(loadedKernel(), (job) => {
    const startAt = (width: number): Pieces => new Splitter(job, brep, width).start(mayOverlap);
    return work(
      job.ifPossible(() => startAt(WIDTHS[0])) ?? job.ifPossible(() => startAt(WIDTHS[1])) ?? startAt(WIDTHS[2]),
    );
  });

// Joins loose faces along the edges that they have in common, and makes solids of those that close.
import type { Bnd_Box, TopoDS_Shape } from "replicad-opencascadejs";
import { append } from "../../base/lookup.js";
import type { Job } from "./open-cascade.js";

export interface Sewn {
  /** Each is connected. */
  shells: TopoDS_Shape[];
  /** The faces that one has become. One that was not given stays itself. */
  heirsOf(face: TopoDS_Shape): TopoDS_Shape[];
}

export function boxOf(job: Job, shape: TopoDS_Shape, margin = 0): Bnd_Box {
  const box = job.keep(new job.oc.Bnd_Box());
  job.oc.BRepBndLib.Add(shape, box, false);
  box.Enlarge(margin);
  return box;
}

export function holds(job: Job, outer: Bnd_Box, inner: Bnd_Box): boolean {
  return [inner.CornerMin(), inner.CornerMax()]
    .map((corner) => job.keep(corner))
    .every((corner) => outer.Contains(corner));
}

function shellOf(job: Job, face: TopoDS_Shape): TopoDS_Shape {
  const shell = job.keep(new job.oc.TopoDS_Shell());
  const builder = job.keep(new job.oc.TopoDS_Builder());
  builder.MakeShell(shell);
  builder.Add(shell, face);
  return shell;
}

/** Edges that are within the tolerance of each other become one. An edge is first cut where others end along it. */
export function sew(job: Job, faces: readonly TopoDS_Shape[], tolerance: number): Sewn {
  const sewing = job.keep(new job.oc.BRepBuilderAPI_Sewing(tolerance, true, true, true, false));
  for (const face of faces) sewing.Add(face);
  job.watched("sewing the faces", () => sewing.Perform());
  const result = job.keep(sewing.SewedShape());
  const single = job.partsOf(result, "TopAbs_FACE", "TopAbs_SHELL").map((face) => shellOf(job, face));
  const added = job.onceEach((): TopoDS_Shape[] => []);
  for (const face of faces) added(face).push(face);
  return {
    shells: [...job.partsOf(result, "TopAbs_SHELL"), ...single],
    heirsOf(face) {
      const [own] = added(face);
      return own ? job.partsOf(job.keep(sewing.Modified(own)), "TopAbs_FACE") : [face];
    },
  };
}

/** The shells must be closed. One that lies in an odd number of others is a cavity of the smallest of them. */
export function solidsWithin(job: Job, shells: readonly TopoDS_Shape[]): TopoDS_Shape[] {
  const { oc } = job;
  const bodies = shells.map((shell) => {
    const solid = job.keep(job.keep(new oc.ShapeFix_Solid()).SolidFromShell(job.keep(oc.TopoDS.Shell(shell))));
    return { solid, shell: job.partsOf(solid, "TopAbs_SHELL")[0], box: boxOf(job, solid) };
  });
  const isIn = (vertex: TopoDS_Shape, solid: TopoDS_Shape): boolean =>
    job.keep(new oc.BRepExtrema_DistShapeShape(solid, vertex)).InnerSolution();
  const holders = bodies.map((inner) =>
    bodies.filter(
      (outer) =>
        outer !== inner &&
        holds(job, outer.box, inner.box) &&
        job.partsOf(inner.shell, "TopAbs_VERTEX").every((vertex) => isIn(vertex, outer.solid)),
    ),
  );
  const cavities = new Map<unknown, TopoDS_Shape[]>();
  bodies.forEach(({ shell }, k) => {
    const holder = holders[k].find((outer) => holders[bodies.indexOf(outer)].length === holders[k].length - 1);
    if (holders[k].length % 2 === 1) append(cavities, holder ?? holders[k][0], job.keep(shell.Reversed()));
  });
  return bodies
    .filter((_, k) => holders[k].length % 2 === 0)
    .map((body) => {
      const maker = job.keep(new oc.BRepBuilderAPI_MakeSolid(body.solid));
      for (const cavity of cavities.get(body) ?? []) maker.Add(job.keep(oc.TopoDS.Shell(cavity)));
      return job.keep(maker.Solid());
    });
}

/** The edges that only one face has, and that only once. */
function freeEdgesOf(job: Job, faces: TopoDS_Shape): TopoDS_Shape[] {
  const tally = job.onceEach(() => ({ uses: 0 }));
  const edges = job.partsOf(faces, "TopAbs_EDGE");
  for (const edge of edges) tally(edge).uses++;
  return edges.filter(
    (edge) => tally(edge).uses === 1 && !job.oc.BRep_Tool.Degenerated(job.keep(job.oc.TopoDS.Edge(edge))),
  );
}

/**
 * Makes each free edge an edge of any other face that it lies on, as at the foot of a stiffener, which sewing does not. It gives
 * the faces, or nothing if the kernel fails or changes their area.
 */
export function imprint(
  job: Job,
  shells: readonly TopoDS_Shape[],
  tolerance: number,
): { faces: TopoDS_Shape[]; heirsOf: Sewn["heirsOf"] } | undefined {
  const all = shells.flatMap((shell) => job.partsOf(shell, "TopAbs_FACE"));
  const whole = job.compoundOf(all);
  const free = freeEdgesOf(job, whole);
  if (all.length < 2 || free.length === 0) return { faces: all, heirsOf: (face) => [face] };
  const fuse = job.keep(new job.oc.BRepAlgoAPI_BuilderAlgo());
  // The kernel intersects its arguments with each other, and none with itself. So it intersects no two faces, which
  // can take many minutes where they are tangent.
  fuse.SetArguments(job.listOf([...free, whole]));
  fuse.SetFuzzyValue(tolerance);
  job.watched("joining edges to the faces that they lie on", () => fuse.Build());
  if (fuse.HasErrors()) return undefined;
  const heirsOf = job.onceEach((face) => {
    const parts = job.itemsOf(fuse.Modified(face));
    return parts.length > 0 ? parts : [face];
  });
  const isKept = (face: TopoDS_Shape): boolean =>
    heirsOf(face).length === 1 ||
    Math.abs(job.areaOf(job.compoundOf(heirsOf(face)), 1e-5) / job.areaOf(face, 1e-5) - 1) < 1e-2;
  if (all.some((face) => fuse.IsDeleted(face)) || !all.every(isKept)) return undefined;
  return { faces: job.partsOf(job.keep(fuse.Shape()), "TopAbs_FACE").filter(job.firstMeetings()), heirsOf };
}

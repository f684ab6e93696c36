// An edge through or beside the pole of a sphere has parameters that swing by half a turn. The kernel follows those badly, and
// may then take the wrong side of the edge for the face. A sphere's axis is arbitrary, so it is turned away from the edges.
import type { TopoDS_Shape } from "replicad-opencascadejs";
import { range } from "../../base/lists.js";
import { between, distance, dot, squareTo, subtract, unit, type Vec } from "../../geometry/vector.js";
import { type ExchangeFile, FACES, isOf, type RecordEdit, type StepRecord } from "./exchange-file.js";
import { pcurveOf } from "./faces.js";
import { vecOf } from "./geometry.js";
import type { Job } from "./open-cascade.js";
import { real } from "./records.js";
import type { Transfer } from "./transfer.js";

/** The points that are looked at on each edge. */
const SAMPLES = 48;
/** A point is near a pole if the sine of its latitude is more than this, which is about 25 degrees from it. */
const POLAR = 0.9;
/** The share of the radius by which an edge's parameters may miss it there. */
const MISS = 1e-4;

/** Axes that are spread evenly over half of all directions, on a Fibonacci spiral. */
const AXES = range(200).map((k): Vec => {
  const height = (k + 0.5) / 200;
  const angle = k * Math.PI * (3 - Math.sqrt(5));
  return [Math.sqrt(1 - height ** 2) * Math.cos(angle), Math.sqrt(1 - height ** 2) * Math.sin(angle), height];
});

/** The file's own seam, or a loop that is one vertex, needs the axis that it was made for. */
function mayTurn(file: ExchangeFile, face: StepRecord): boolean {
  const loops = file
    .partsOf(face)
    .slice(0, -1)
    .flatMap((bound) => file.partsOf(bound));
  const edges = loops.flatMap((loop) => file.partsOf(loop)).flatMap((use) => file.partsOf(use));
  return loops.every((loop) => isOf(loop, "EDGE_LOOP")) && new Set(edges).size === edges.length;
}

/** A better axis for the faces that the kernel made of one record, if an edge is badly followed near a pole. */
function betterAxis(job: Job, shape: TopoDS_Shape): Vec | undefined {
  const { oc } = job;
  const directions: Vec[] = [];
  let isMissed = false;
  for (const face of job.partsOf(shape, "TopAbs_FACE").map((own) => job.keep(oc.TopoDS.Face(own)))) {
    const surface = job.keep(new oc.BRepAdaptor_Surface(face, false));
    const [north, south] = [1, -1].map((sign) => vecOf(surface.Value(0, (sign * Math.PI) / 2)));
    const centre = between(north, south, 0.5);
    const axis = unit(subtract(north, south));
    for (const edge of job.partsOf(face, "TopAbs_EDGE").map((own) => job.keep(oc.TopoDS.Edge(own)))) {
      if (oc.BRep_Tool.Degenerated(edge) || oc.BRepTools.IsReallyClosed(edge, face)) continue;
      const curve = job.keep(new oc.BRepAdaptor_Curve(edge));
      const pcurve = pcurveOf(job, edge, face);
      const [from, to] = [curve.FirstParameter(), curve.LastParameter()];
      for (const t of range(SAMPLES + 1).map((k) => from + (k / SAMPLES) * (to - from))) {
        const point = vecOf(curve.Value(t));
        const direction = unit(subtract(point, centre));
        directions.push(direction);
        if (Math.abs(dot(direction, axis)) < POLAR) continue;
        const image = unit(subtract(vecOf(surface.Value(...pcurve.at(t))), centre));
        isMissed ||= distance(image, direction) > MISS;
      }
    }
  }
  if (!isMissed) return undefined;
  const nearness = AXES.map((axis) => directions.reduce((most, own) => Math.max(most, Math.abs(dot(own, axis))), 0));
  return AXES[nearness.indexOf(Math.min(...nearness))];
}

/** The file with other axes for the spheres that need one. It has the same shape. Nothing if none does. */
export function withTurnedSpheres(job: Job, file: ExchangeFile, transfer: Transfer): ExchangeFile | undefined {
  if (file.ofType("SPHERICAL_SURFACE").length === 0) return undefined;
  const surfaceOf = (face: StepRecord): StepRecord | undefined => file.partsOf(face).at(-1);
  const faces = file
    .ofType(...FACES)
    .filter((face) => surfaceOf(face)?.types[0] === "SPHERICAL_SURFACE" && mayTurn(file, face));
  const edits = new Map<StepRecord, RecordEdit>();
  let next = file.nextNumber;
  transfer.shapesOf(faces).forEach((shape, k) => {
    const axis = shape && job.ifPossible(() => betterAxis(job, shape));
    const sphere = surfaceOf(faces[k])!;
    const centre = file.reach(sphere, "CARTESIAN_POINT");
    const [radius] = file.realsOf(sphere);
    if (!axis || !centre || !radius) return;
    const [z, x, frame, turned] = range(4).map(() => next++);
    edits.set(faces[k], {
      references: (numbers) => numbers.map((number) => (number === sphere.number ? turned : number)),
      added:
        `#${z}=DIRECTION('',(${axis.map(real)}));#${x}=DIRECTION('',(${squareTo(axis).map(real)}));` +
        `#${frame}=AXIS2_PLACEMENT_3D('',#${centre.number},#${z},#${x});` +
        `#${turned}=SPHERICAL_SURFACE('',#${frame},${real(radius)});`,
    });
  });
  return edits.size > 0 ? file.edited(edits) : undefined;
}

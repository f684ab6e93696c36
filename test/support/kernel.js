// CAD files that OpenCascade both shapes and writes, so that our writer has no part in them.
import { readBrep, summarizeBrep } from "../../src/api/brep.js";
import { loadOpenCascade } from "../../src/formats/step/load-open-cascade.js";
import { Job } from "../../src/formats/step/open-cascade.js";

function toolsOf(job) {
  const { oc } = job;
  const [point, way] = [(p) => new oc.gp_Pnt(...p), (p) => new oc.gp_Dir(...p)];
  const faceIn = (edges) => {
    const wire = new oc.BRepBuilderAPI_MakeWire();
    for (const edge of edges) wire.Add(edge.Edge());
    return new oc.BRepBuilderAPI_MakeFace(wire.Wire(), true).Face();
  };
  return {
    point,
    way,
    all: (shapes) => job.compoundOf(shapes),
    edgesOf: (shape) =>
      job
        .partsOf(shape, "TopAbs_EDGE")
        .filter(job.firstMeetings())
        .map((edge) => oc.TopoDS.Edge(edge)),
    ellipse: () =>
      faceIn([new oc.BRepBuilderAPI_MakeEdge(new oc.gp_Elips(new oc.gp_Ax2(point([5, 0, 0]), way([0, 1, 0])), 2, 1))]),
    polygon: (corners) =>
      faceIn(corners.map((corner, k) => new oc.BRepBuilderAPI_MakeEdge(point(corners.at(k - 1)), point(corner)))),
  };
}

const WRITERS = {
  step(oc, shape) {
    const writer = new oc.STEPControl_Writer();
    writer.Transfer(shape, "STEPControl_AsIs", true, new oc.Message_ProgressRange());
    writer.Write("/out.step");
    return oc.FS.readFile("/out.step", { encoding: "utf8" });
  },
  brep: (oc, shape) => oc.BRepToolsWrapper.Write(shape),
  binary(oc, shape) {
    oc.BinTools.Write(shape, "/out.brep", new oc.Message_ProgressRange());
    return oc.FS.readFile("/out.brep");
  },
};

export const byKernel = async (make, format = "step") =>
  Job.run(await loadOpenCascade(), (job) => WRITERS[format](job.oc, make(job.oc, toolsOf(job))));

/** The model, its summary, and all that was said of it as one text. */
export async function opened(content, name = "a.step", unit = undefined) {
  const said = [];
  const bytes = typeof content === "string" ? new TextEncoder().encode(content) : content;
  const brep = await readBrep(bytes, name, { unit, warn: (text) => said.push(text) });
  return { brep, ...summarizeBrep(brep), said: said.join("\n") };
}

export const withRecords = (text, records) => text.replace(/ENDSEC;\s*END-ISO/, (end) => `${records}\n${end}`);

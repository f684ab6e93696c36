// OpenCascade's own format, .brep, as text or binary. It has no unit and no names.
import type { TopoDS_Shape } from "replicad-opencascadejs";
import { DipusError } from "../../base/errors.js";
import { decodeText } from "../../base/text.js";
import type { Brep } from "../../brep/brep.js";
import { importShape, readingFile, reviewed } from "./importing.js";
import type { Job, OpenCascade } from "./open-cascade.js";
import type { Origin, Reporter } from "./reporter.js";

const PATH = "/part.brep";

function binaryShapeOf(job: Job, bytes: Uint8Array): TopoDS_Shape | undefined {
  const { oc } = job;
  const shape = job.keep(new oc.TopoDS_Shape());
  oc.FS.writeFile(PATH, bytes);
  const isRead = oc.BinTools.Read(shape, PATH, job.keep(new oc.Message_ProgressRange()));
  oc.FS.unlink(PATH);
  return isRead ? shape : undefined;
}

/** The kernel takes a line for another if it has anything after its last word. */
function linesOf(bytes: Uint8Array): string {
  return decodeText(bytes)
    .split(/\r\n?|\n/)
    .map((line) => line.trimEnd())
    .join("\n");
}

function textShapeOf(job: Job, text: string): TopoDS_Shape {
  if (!/^CASCADE Topology V\d/m.test(text.slice(0, 200)))
    throw new DipusError("format", 'a .brep file has "CASCADE Topology" in its first lines');
  // The kernel may never return from a file that ends early. Each shape's list of parts ends in a star.
  const shapes = /^TShapes +(\d+)$/m.exec(text);
  const rest = text.slice(shapes?.index);
  if (!shapes || (rest.match(/\*/g)?.length ?? 0) < Number(shapes[1]) || !/\*\s+[-+ie]\d+ +\d+[^*]*$/.test(rest))
    throw new DipusError("format", "the file is cut short");
  return job.keep(job.oc.BRepToolsWrapper.Read(text));
}

export function readOccBrep(kernel: OpenCascade, bytes: Uint8Array, file: string, reporter: Reporter): Brep {
  return readingFile(kernel, bytes, file, (job) => {
    const isBinary = /^\s*Open CASCADE Topology V/.test(decodeText(bytes.subarray(0, 64)));
    const whole = job.watched("building the shapes", () =>
      isBinary ? binaryShapeOf(job, bytes) : textShapeOf(job, linesOf(bytes)),
    );
    if (!whole || whole.IsNull()) throw new DipusError("format", "OpenCascade cannot read this .brep file");
    // Faces are numbered as the kernel's tools number them: in the order that they are first met.
    let count = 0;
    const originOf = job.onceEach((): Origin => ({ title: `face ${++count}` }));
    const origins = job.partsOf(whole, "TopAbs_FACE").map((face): [TopoDS_Shape, Origin] => [face, originOf(face)]);
    const options = { factor: 1, tolerance: 0, unclosed: [], replaced: [], origins };
    return reviewed(importShape(job, whole, options, reporter));
  });
}

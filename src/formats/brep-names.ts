// The names of the files that hold a B-rep.

/** By extension. `.brep` is OpenCascade's own format. */
const BREP_FORMATS = { ".step": "step", ".stp": "step", ".xml": "xml", ".brep": "occ" } as const;

export const BREPS_READ = Object.keys(BREP_FORMATS);
export const BREPS_WRITTEN = BREPS_READ.filter((extension) => extension !== ".brep");

/** Those of CAD programs, which all write STEP too. */
const OTHER_CAD = /\.(ige?s|x_[tb]|sa[tb]|sldprt|sldasm|catpart|catproduct|ipt|iam|prt|3dm|f3d|fcstd|jt)$/i;

/** The format of a file that holds a B-rep, by its name. */
export function brepFormatOf(file: string): "xml" | "step" | "occ" | undefined {
  return Object.entries(BREP_FORMATS).find(([extension]) => file.toLowerCase().endsWith(extension))?.[1];
}

export function isWrittenAsBrep(file: string): boolean {
  return (brepFormatOf(file) ?? "occ") !== "occ";
}

/** Whether OpenCascade is needed to read it. */
export function needsKernel(file: string): boolean {
  return (brepFormatOf(file) ?? "xml") !== "xml";
}

/** What to add to the refusal of a file that cannot be read, if it is of a CAD program. */
export function exportHint(file: string): string {
  if (!OTHER_CAD.test(file)) return "";
  return `; ${/\.ige?s$/i.test(file) ? "IGES" : "this CAD format"} is not read, so export the model as STEP`;
}

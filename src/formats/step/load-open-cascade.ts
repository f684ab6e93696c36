// Apart from open-cascade.ts, so that a bundle of the mesh library does not pull OpenCascade in.
import { loadedOpenCascade, type OpenCascade } from "./open-cascade.js";

/** It takes about a second, once. */
export function loadOpenCascade(): Promise<OpenCascade> {
  return (loadedOpenCascade.loading ??= import("replicad-opencascadejs").then(async ({ default: start }) => {
    const log: string[] = [];
    const print = (line: string): void => void log.push(line);
    return (loadedOpenCascade.ready = { oc: await start({ print, printErr: print }), log });
  }));
}

/** Calls the kernel's parser of STEP, and nothing else of it. */
export function parseOneRecord({ oc }: OpenCascade): void {
  const path = "/record.step";
  const reader = new oc.STEPControl_Reader();
  oc.FS.writeFile(path, "ISO-10303-21;HEADER;ENDSEC;DATA;#1=DIRECTION('',(1.,0.));ENDSEC;END-ISO-10303-21;");
  reader.ReadFile(path);
  oc.FS.unlink(path);
  reader.delete();
}

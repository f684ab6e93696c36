// The kernel's reading of a STEP file, and what it made of each record. Its lengths are millimetres.
import type { STEPControl_Reader, TopoDS_Shape } from "replicad-opencascadejs";
import { range } from "../../base/lists.js";
import { once } from "../../base/lookup.js";
import type { StepRecord } from "./exchange-file.js";
import type { Job } from "./open-cascade.js";

const PATH = "/part.step";

export type Fail = (cause: string, line?: number) => never;

export class Transfer {
  readonly whole: TopoDS_Shape;
  private readonly reader: STEPControl_Reader;

  constructor(
    private readonly job: Job,
    text: string,
    fail: Fail,
  ) {
    const { oc, log } = job;
    const reader = (this.reader = job.keep(new oc.STEPControl_Reader()));
    log.length = 0;
    oc.FS.writeFile(PATH, new TextEncoder().encode(text));
    const status = job.watched("parsing the records", () => reader.ReadFile(PATH));
    oc.FS.unlink(PATH);
    const [, line, cause] = /Line (\d+): (.*?)\s*\*/.exec(log.join("\n")) ?? [];
    if (status !== "IFSelect_RetDone" || line)
      fail(cause?.toLowerCase() ?? "this is not a STEP file that can be read", line ? Number(line) - 1 : undefined);
    if (log.some((message) => message.includes("Incorrect Syntax"))) fail("a record's syntax is incorrect");
    job.watched("building the shapes", () => reader.TransferRoots());
    this.whole = job.keep(reader.OneShape());
  }

  private readonly model = once(() => this.job.keep(this.reader.StepModel()));

  private numberAt(place: number): number {
    return this.model().IdentLabel(this.job.keep(this.model().Entity(place)));
  }

  /** The kernel's place for each record, by its number. It differs from ours only if the kernel has skipped some. */
  private readonly places = once(
    () => new Map(range(this.model().NbEntities()).map((k) => [this.numberAt(k + 1), k + 1])),
  );

  /** What the whole has of each record, before any assembly has placed it. The kernel remembers that, so it builds nothing again. */
  shapesOf(records: readonly StepRecord[]): (TopoDS_Shape | undefined)[] {
    const { job, reader } = this;
    const shapeOf = ({ number, place: own }: StepRecord): TopoDS_Shape | undefined => {
      const place = own <= this.model().NbEntities() && this.numberAt(own) === number ? own : this.places().get(number);
      reader.ClearShapes();
      if (!place || !reader.TransferOne(place)) return undefined;
      const shape = job.keep(reader.OneShape());
      return shape.IsNull() ? undefined : shape;
    };
    if (records.length === 0) return [];
    return job.watched("finding the records' shapes", () =>
      records.map((record) => job.ifPossible(() => shapeOf(record))),
    );
  }
}

export function shapeOf(job: Job, text: string, fail: Fail): TopoDS_Shape {
  return new Transfer(job, text, fail).whole;
}

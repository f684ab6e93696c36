// Turns the text of a pattern set, and the files that it names, into patterns.
import { readIndexed } from "../../formats/formats.js";
import type { AttributeSpec } from "../../gmap/attributes.js";
import { CellList } from "../../mesh/cell-list.js";
import { faceStream } from "../../mesh/indexed-mesh.js";
import { CellType, polygonType, REFERENCE_CELLS } from "../../mesh/reference-cells.js";
import { sharpCorners } from "../../rewrite/patterns/drawn.js";
import { type Mark, Pattern, type PatternSource } from "../../rewrite/patterns/pattern.js";
import { PatternSet, type PatternSetOptions } from "../../rewrite/patterns/pattern-set.js";
import { MAX_PATTERN_DARTS } from "../limits.js";
import type { PatternSetModel } from "../model.js";
import { askHost } from "../modules.js";
import type { Span } from "../source.js";
import type { Declaration, Name, Of, PatternLine, PatternMember, Setting } from "../syntax.js";
import { checkConstant } from "./constants.js";
import type { Scope } from "./scope.js";

/** A pattern's source, and where to point for each of its parts. */
interface Draft {
  source: PatternSource;
  span: Span;
  points: Name[];
  cells: Span[];
  marks: Map<Mark, Span>;
}

export function checkPatternSet(syntax: Of<Declaration, "patterns">, scope: Scope): PatternSetModel {
  const { dimension, oriented } = syntax;
  const keys = [...new Set(syntax.keys.flatMap((key) => scope.resolve("attribute", key) ?? []))];
  const options = { name: syntax.name.text, dimension, oriented, keys };
  const drafts = syntax.members.flatMap((member) =>
    member.kind === "from"
      ? readDrawn(member, dimension, scope)
      : (new PatternReader(options, scope).read(member) ?? []),
  );
  const [patterns, places, byName] = [[] as Pattern[], [] as PatternSetModel["places"], new Map<string, Span>()];
  for (const draft of drafts) {
    const { name } = draft.source;
    if (byName.has(name)) scope.report(draft.span, "redeclared", { name, earlier: byName.get(name)! });
    else byName.set(name, draft.span);
    const pattern = build(draft, scope);
    if (!pattern) continue;
    patterns.push(pattern);
    places.push({ span: draft.span, cells: draft.cells });
  }
  return { set: new PatternSet(options, patterns), places };
}

function build({ source, span, points, marks }: Draft, scope: Scope): Pattern | undefined {
  const made = Pattern.make(source, MAX_PATTERN_DARTS);
  if (made instanceof Pattern) return made;
  if ("mark" in made) return scope.report(marks.get(made.mark)!, made.kind, { attribute: made.mark.attribute.name });
  if (!("point" in made)) return scope.report(span, made.kind, { pattern: source.name });
  return scope.report(points[made.point]?.span ?? span, made.kind, {
    name: points[made.point]?.text ?? `${made.point} of ${source.name}`,
  });
}

/** A pattern from each file, named after it. Its corners are where its boundary has a kink. */
function readDrawn({ path, span }: Of<PatternMember, "from">, dimension: 2 | 3, scope: Scope): Draft[] {
  const { host, problems } = scope.checker;
  const files = askHost(host, span, problems, (files) => files.find(path, span.source.name)) ?? [];
  return files.flatMap((file) => {
    const drawn = askHost(host, span, problems, (files) => {
      const mesh = readIndexed(files.read(file), file, () => {});
      return mesh.dimension === dimension ? sharpCorners(mesh) : null;
    });
    if (drawn === null)
      scope.report(span, "unreadable", {
        cause: `${file} holds ${dimension === 2 ? "volumes, not faces" : "faces, not volumes"}`,
      });
    if (!drawn) return [];
    const source = { name: file.replace(/^.*[/\\]|\.[^.]*$/g, ""), ...drawn, keys: [], settings: [] };
    return { source, span, points: [], cells: Array.from(drawn.mesh.types, () => span), marks: new Map() };
  });
}

class PatternReader {
  private readonly points: Name[] = [];
  private readonly numbers = new Map<string, number>();
  private readonly coordinates: number[] = [];
  private readonly corners = new Set<number>();
  private readonly cells: CellList;
  private readonly cellSpans: Span[] = [];
  private readonly keys: Mark[] = [];
  private readonly settings: Mark[] = [];
  private readonly marks = new Map<Mark, Span>();

  constructor(
    private readonly set: PatternSetOptions,
    private readonly scope: Scope,
  ) {
    this.cells = new CellList(set.dimension);
  }

  read({ name, lines }: Of<PatternMember, "pattern">): Draft | undefined {
    const { problems } = this.scope.checker;
    const errors = problems.errors;
    for (const line of lines) if (line.kind === "points") this.addPoints(line);
    for (const line of lines) {
      if (line.kind === "cell") this.addCell(line);
      if (line.kind !== "mark") continue;
      for (const place of line.places ?? [undefined])
        this.addMark(line, line.key, place && this.numbered(place), line.span);
    }
    if (problems.errors > errors) return undefined;
    if (this.cells.length === 0) return this.scope.report(name.span, "emptyPattern", {});
    const { corners, keys, settings, points, marks } = this;
    const mesh = this.cells.toMesh(Float64Array.from(this.coordinates));
    return {
      source: { name: name.text, mesh, corners, keys, settings },
      span: name.span,
      points,
      cells: this.cellSpans,
      marks,
    };
  }

  private addPoints({ corner, points }: Of<PatternLine, "points">): void {
    for (const { name, at, span } of points) {
      const earlier = this.numbers.get(name.text);
      if (earlier !== undefined)
        this.scope.report(name.span, "redeclared", { name: name.text, earlier: this.points[earlier].span });
      if (at.length !== this.set.dimension)
        this.scope.report(span, "coordinateCount", { expected: this.set.dimension });
      if (!at.every(Number.isFinite)) this.scope.report(span, "notFinite", { what: name.text, value: at.join(", ") });
      if (corner) this.corners.add(this.points.length);
      this.numbers.set(name.text, this.points.push(name) - 1);
      this.coordinates.push(at[0], at[1], at[2] ?? 0);
    }
  }

  private numbered(names: Name[]): number[] {
    const seen = new Set<string>();
    return names.map(({ text, span }) => {
      if (!this.numbers.has(text))
        this.scope.report(span, "unknownName", { kind: "point", name: text, known: [...this.numbers.keys()] });
      if (seen.has(text)) this.scope.report(span, "repeatedPoint", { name: text });
      seen.add(text);
      return this.numbers.get(text) ?? 0;
    });
  }

  private addCell({ shape, lists, settings, span }: Of<PatternLine, "cell">): void {
    const { dimension } = this.set;
    if ((shape === "face") !== (dimension === 2)) return this.scope.report(span, "wrongShape", { shape, dimension });
    const standard = shape === "face" ? undefined : REFERENCE_CELLS[CellType[shape]]?.points.length;
    for (const { length: found, 0: first } of lists) {
      if (standard ? found === standard : found >= 3) continue;
      this.scope.report(first.span, "nodeCount", {
        shape: standard ? shape : "face",
        expected: `${standard ?? "three or more"}`,
        found,
      });
    }
    const numbers = lists.map((list) => this.numbered(list));
    if (shape === "polyhedron") this.cells.add(CellType.polyhedron, faceStream(numbers));
    else this.cells.add(shape === "face" ? polygonType(numbers[0].length) : CellType[shape], numbers[0]);
    this.cellSpans.push(span);
    for (const setting of settings) this.addMark(setting, false, [...new Set(numbers.flat())], span);
  }

  private addMark(
    { attribute: name, value: expression }: Setting,
    key: boolean,
    place: number[] | undefined,
    span: Span,
  ): void {
    const attribute: AttributeSpec | undefined = this.scope.resolve("attribute", name);
    const value = attribute && checkConstant(attribute.type, expression, this.scope);
    if (!value) return;
    if (key && !this.set.keys.includes(attribute))
      return this.scope.report(name.span, "notAKey", { attribute: name.text, set: this.set.name });
    const mark = { attribute, value, place };
    (key ? this.keys : this.settings).push(mark);
    this.marks.set(mark, span);
  }
}

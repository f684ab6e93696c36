// Reads the lines of one pattern into meshes, and the files of a `from`.
import { readIndexed } from "../../formats/formats.js";
import { FileSource } from "../../formats/reading/source.js";
import type { AttributeSpec } from "../../gmap/attributes/attributes.js";
import { CellList } from "../../mesh/cell-list.js";
import { facesOf, faceStream, type IndexedMesh } from "../../mesh/indexed-mesh.js";
import { nodesOf } from "../../mesh/point-lists.js";
import { CellType, polygonType, REFERENCE_CELLS } from "../../mesh/reference-cells.js";
import { sharpCorners } from "../../rewrite/patterns/drawn.js";
import type { Mark, PatternSource } from "../../rewrite/patterns/pattern.js";
import type { PatternSetOptions } from "../../rewrite/patterns/pattern-set.js";
import { askHost } from "../modules.js";
import type { Span } from "../source.js";
import type { CellLine, Choice, Name, Of, PatternLine, PatternMember, Setting } from "../syntax.js";
import { checkConstant } from "./constants.js";
import type { Scope } from "./scope.js";

/** A pattern's source, and where to point for each of its parts. */
export interface Draft {
  source: PatternSource;
  /** The left side of a pattern over several cells. */
  left?: PatternSource;
  choices: Choice[];
  span: Span;
  points: Name[];
  /** Those of `source`, then those of `left`. */
  cells: Span[];
  marks: Map<Mark, Span>;
}

/** A pattern from each file, named after it. Its corners are where its boundary has a kink. */
export function readDrawn({ path, span }: Of<PatternMember, "from">, dimension: 2 | 3, scope: Scope): Draft[] {
  const { host, problems } = scope.checker;
  const files = askHost(host, span, problems, (files) => files.find(path, span.source.name)) ?? [];
  return files.flatMap((file) => {
    const drawn = askHost(host, span, problems, (files) => {
      const mesh = readIndexed(new FileSource(files.read(file), file), () => {});
      return mesh.dimension === dimension ? sharpCorners(mesh) : null;
    });
    if (drawn === null)
      scope.report(span, "unreadable", {
        cause: `${file} holds ${dimension === 2 ? "volumes, not faces" : "faces, not volumes"}`,
      });
    if (!drawn) return [];
    const source = { name: file.replace(/^.*[/\\]|\.[^.]*$/g, ""), ...drawn, keys: [], settings: [] };
    return { source, choices: [], span, points: [], cells: Array.from(drawn.mesh.types, () => span), marks: new Map() };
  });
}

export class PatternReader {
  private readonly points: Name[] = [];
  private readonly numbers = new Map<string, number>();
  private readonly coordinates: number[] = [];
  private readonly corners = new Set<number>();
  private readonly keys: Mark[] = [];
  private readonly settings: Mark[] = [];
  private readonly marks = new Map<Mark, Span>();

  constructor(
    private readonly set: PatternSetOptions,
    private readonly scope: Scope,
  ) {}

  read({ name, lines }: Of<PatternMember, "pattern">): Draft | undefined {
    const { problems } = this.scope.checker;
    const errors = problems.errors;
    const loose = lines.filter((line) => line.kind === "cell");
    const sides = lines.filter((line) => line.kind === "side");
    if (sides.length > 0 && (sides.length !== 2 || sides[0].left === sides[1].left || loose.length > 0))
      return this.scope.report(name.span, "sides", {});
    for (const line of lines) if (line.kind === "points") this.addPoints(line);
    const [before, after] = [true, false].map((left) => sides.find((side) => side.left === left)?.cells);
    const made = after ?? loose;
    if (made.length === 0 || before?.length === 0) return this.scope.report(name.span, "emptyPattern", {});
    const mesh = this.meshOf(made, false);
    const leftMesh = before && this.meshOf(before, true);
    for (const line of lines) {
      if (line.kind !== "mark") continue;
      for (const place of line.places ?? [undefined])
        this.addMark(line, line.key, place && this.numbered(place), line.span);
    }
    if (problems.errors > errors) return undefined;

    const { corners, keys, settings, points, marks } = this;
    const source = { name: name.text, mesh, corners, keys, settings };
    const choices = lines.filter((line) => line.kind === "where" || line.kind === "prefer" || line.kind === "keep");
    const draft = {
      source,
      choices,
      span: name.span,
      points,
      cells: [...made, ...(before ?? [])].map(({ span }) => span),
      marks,
    };
    if (!leftMesh) return draft;
    // The left side spells out its cells, so corners have nothing to add.
    const side = (own: IndexedMesh, other: IndexedMesh): PatternSource => {
      const used = pointsUsed(own);
      return {
        ...source,
        mesh: own,
        corners: new Set(),
        spare: new Set([...pointsUsed(other)].filter((point) => !used.has(point))),
      };
    };
    return { ...draft, source: { ...side(mesh, leftMesh), keys: [] }, left: { ...side(leftMesh, mesh), settings: [] } };
  }

  /** On a `left` side, the values after `with` are those that the target must have. */
  private meshOf(lines: CellLine[], left: boolean): IndexedMesh {
    const cells = new CellList(this.set.dimension);
    for (const line of lines) this.addCell(line, cells, left);
    return cells.toMesh(Float64Array.from(this.coordinates));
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

  private addCell({ shape, lists, settings, span }: CellLine, cells: CellList, left: boolean): void {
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
    if (shape === "polyhedron") cells.add(CellType.polyhedron, faceStream(numbers));
    else cells.add(shape === "face" ? polygonType(numbers[0].length) : CellType[shape], numbers[0]);
    for (const setting of settings) this.addMark(setting, left, [...new Set(numbers.flat())], span);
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

function pointsUsed(mesh: IndexedMesh): Set<number> {
  return new Set([...mesh.types].flatMap((type, cell) => facesOf(type, nodesOf(mesh, cell)).flat()));
}

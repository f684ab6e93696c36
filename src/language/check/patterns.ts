// Checks a pattern set: the shape of each pattern, and the expressions that choose among them.
import { pluralOfCell } from "../../base/words.js";
import { FACE, VERTEX, VOLUME } from "../../gmap/gmap.js";
import { CELL_NAMES, CELL_WORDS, type CellName, CellType, dimensionOf, typesText } from "../../mesh/reference-cells.js";
import { Cluster } from "../../rewrite/patterns/cluster.js";
import { Pattern, type PatternSource } from "../../rewrite/patterns/pattern.js";
import { PatternSet, type PatternSetOptions } from "../../rewrite/patterns/pattern-set.js";
import { MAX_PATTERN_DARTS } from "../limits.js";
import {
  type ChoiceModel,
  mentions,
  type PatternModel,
  type PatternSetModel,
  type Reading,
  type Type,
} from "../model.js";
import type { Span } from "../source.js";
import type { Choice, Declaration, Name, Of } from "../syntax.js";
import { checkAs, checkKeep, checkParameters } from "./expressions.js";
import { type Draft, PatternReader, readDrawn } from "./pattern-reader.js";
import type { Scope } from "./scope.js";

export function checkPatternSet(syntax: Of<Declaration, "patterns">, scope: Scope): PatternSetModel {
  const { dimension, oriented, members, span } = syntax;
  const keys = [...new Set(syntax.keys.flatMap((key) => scope.resolve("attribute", key) ?? []))];
  const names = CELL_NAMES.filter((name) => dimensionOf(CellType[name]) === dimension);
  const types = checkCellTypes(syntax.types, names, `type of ${CELL_WORDS[dimension]}`, scope);
  const options = { name: syntax.name.text, dimension, oriented, keys, types };
  // The values that patterns set and match are constants, so only their choices see the parameters.
  const inner = scope.child();
  const parameters = checkParameters(syntax.parameters, inner, false);
  const shared = members.filter(
    (member) => member.kind === "where" || member.kind === "prefer" || member.kind === "keep",
  );
  const drafts = members.flatMap((member) => {
    if (member.kind === "from") return readDrawn(member, dimension, scope);
    return (member.kind === "pattern" && new PatternReader(options, scope).read(member)) || [];
  });

  const byName = new Map<string, Span>();
  const patterns = drafts.flatMap((draft) => {
    const { name } = draft.source;
    if (byName.has(name)) scope.report(draft.span, "redeclared", { name, earlier: byName.get(name)! });
    else byName.set(name, draft.span);
    if (!draft.left !== !drafts[0].left) return scope.report(draft.span, "mixedSet", { set: options.name }) ?? [];
    return checkPattern(draft, shared, inner) ?? [];
  });
  const set = new PatternSet(
    options,
    patterns.map(({ pattern }) => pattern),
  );
  for (const { pattern, cluster, preference, span, cells } of patterns) {
    if (options.types) checkMadeCells(pattern, cells, options, scope);
    const ways = cluster || preference || pattern.source.readsPoints ? 1 : set.results(pattern);
    if (ways > 1) scope.report(span, "severalLandings", { pattern: pattern.name, ways });
  }
  return { name: options.name, parameters, set, patterns, span };
}

/** Types of cell, which may be in the plural or the singular. */
export function checkCellTypes(types: Name[], names: CellName[], kind: string, scope: Scope): CellType[] | undefined {
  const found = types.flatMap(({ text, span }) => {
    const name = names.find((own) => [own, pluralOfCell(own)].includes(text.toLowerCase()));
    if (name) return CellType[name];
    return scope.report(span, "unknownName", { kind, name: text, known: names.map(pluralOfCell) }) ?? [];
  });
  return found.length > 0 && found.length === types.length ? [...new Set(found)] : undefined;
}

/** A cell counts as what it is written to a file as, so a `cell` of four triangles is a tetrahedron. */
function checkMadeCells(pattern: Pattern, cells: Span[], { name, types }: PatternSetOptions, scope: Scope): void {
  for (const [cell, type] of pattern.written.mesh.types.entries()) {
    if (types!.includes(type as CellType)) continue;
    const details = { set: name, pattern: pattern.name, found: CELL_NAMES[type], allowed: typesText(types!, "and") };
    return scope.report(cells[cell], "wrongCellType", details);
  }
}

function checkPattern(draft: Draft, shared: Choice[], scope: Scope): PatternModel | undefined {
  const { source, span, cells } = draft;
  const [left, pattern] = [draft.left, source].map((side) => side && build(side, draft, scope));
  if (!pattern || (draft.left && !left)) return undefined;
  const cluster = left && Cluster.make(left, pattern);
  if (cluster && !(cluster instanceof Cluster)) {
    return scope.report(span, "boundariesDiffer", {
      pattern: source.name,
      side: cluster.side,
      facet: pattern.dimension === 2 ? "edge" : "face",
      points: cluster.points.map((point) => draft.points[point].text),
    });
  }

  const [common, own] = [shared, draft.choices].map((choices) => choices.filter((choice) => choice.kind === "prefer"));
  for (const [first, second] of [common, own])
    if (second) scope.report(second.span, "redeclared", { name: "a preference", earlier: first.span });
  const preferred = own[0] ?? common[0];
  const check = choiceChecker(draft, pattern, left, scope);
  const conditions = [...shared, ...draft.choices].filter(({ kind }) => kind === "where").map(check);
  const preference = preferred && { ...check(preferred), most: preferred.most };
  const keeps = [...shared, ...draft.choices]
    .filter(({ kind }) => kind === "keep")
    .flatMap((choice) =>
      left
        ? checkPatternKeep(choice, draft, left, pattern, scope)
        : (scope.report(choice.span, "keepForOneCell", {}) ?? []),
    );
  source.competes = preferred !== undefined && preferred === common[0];
  source.conditional = conditions.length > 0;
  source.readsPoints = [...conditions, preference, ...keeps].some((choice) =>
    choice?.inputs.some(({ of }) => typeof of === "number"),
  );
  return { pattern, cluster, conditions, preference, keeps, span, cells };
}

function build(source: PatternSource, { span, points, marks }: Draft, scope: Scope): Pattern | undefined {
  const made = Pattern.make(source, MAX_PATTERN_DARTS);
  if (made instanceof Pattern) return made;
  if ("mark" in made) return scope.report(marks.get(made.mark)!, made.kind, { attribute: made.mark.attribute.name });
  if (!("point" in made)) return scope.report(span, made.kind, { pattern: source.name });
  return scope.report(points[made.point]?.span ?? span, made.kind, {
    name: points[made.point]?.text ?? `${made.point} of ${source.name}`,
  });
}

/** The points are those of the right side, and within `before(…)` those of the left. */
function checkPatternKeep(
  { value }: Choice,
  { points }: Draft,
  left: Pattern,
  right: Pattern,
  scope: Scope,
): PatternModel["keeps"][number] {
  const [earlier, later] = [left, right].map((side) => {
    const own = scope.child();
    const inputs = points.flatMap((name, point) => {
      if (side.written.points.includes(point)) return { of: point, variable: own.declare(name, { orbit: VERTEX }) };
      own.adopt(name, undefined, side === right);
      return [];
    });
    return { own, inputs };
  });
  const { before, condition } = checkKeep(value, later.own, earlier.own);
  const inputs = earlier.inputs.filter(({ variable }) => before.some((binding) => mentions(binding.value, variable)));
  return { before, condition, inputs, results: later.inputs.filter(({ variable }) => mentions(condition, variable)) };
}

/** In a pattern's expressions, a point that the target has is a vertex. Points hide the readings. */
function choiceChecker(
  { points, span }: Draft,
  pattern: Pattern,
  left: Pattern | undefined,
  scope: Scope,
): (choice: Choice) => ChoiceModel {
  const outer = scope.child();
  const inner = outer.child();
  const reading = (of: Reading, type: Type): ChoiceModel["inputs"][number] => ({
    of,
    variable: outer.declare({ text: of, span }, type),
  });
  const inputs = [
    left ? reading("oldQuality", "real") : reading("target", { orbit: pattern.dimension === 2 ? FACE : VOLUME }),
    reading("newQuality", "real"),
    reading("newLength", "real"),
  ];
  const existing = new Set(left ? left.written.points : pattern.outer.map((dart) => pattern.pointAt(dart)));
  for (const [point, name] of points.entries()) {
    if (existing.has(point)) inputs.push({ of: point, variable: inner.declare(name, { orbit: VERTEX }) });
    else inner.adopt(name, undefined);
  }
  return (choice) => {
    const value = checkAs(choice.kind === "where" ? "bool" : "real", choice.value, inner);
    return { value, span: choice.value.span, inputs: inputs.filter(({ variable }) => mentions(value, variable)) };
  };
}

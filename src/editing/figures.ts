// What there is to draw of a rule or a pattern. It comes from the syntax alone, so a rule that fails its checks still shows.
import type { Vec } from "../geometry/vector.js";
import type { Span } from "../language/source.js";
import type { CellLine, Chain, Declaration, Entry, Of, PatternMember } from "../language/syntax.js";
import { CellType, REFERENCE_CELLS } from "../mesh/reference-cells.js";
import type { Marker } from "./analysis.js";
import { holds } from "./tree.js";

export interface NodeFigure {
  name: string;
  labels: Entry[];
  isHook: boolean;
  isOptional: boolean;
  isKept: boolean;
  /** The attributes that it is given, and the expression for its position. */
  values: string[];
  position?: string;
  /** What the checker says of it. */
  faults: Pick<Marker, "severity" | "message">[];
}

export interface GraphFigure {
  nodes: NodeFigure[];
  /** Between places in `nodes`. */
  arcs: { from: number; to: number; label: number }[];
}

export interface SchemeFigure {
  kind: "scheme";
  name: string;
  /** The name of the source that it is in. */
  file: string;
  sides: GraphFigure[];
  condition?: string;
}

export interface PatternFigure {
  kind: "pattern";
  name: string;
  points: { name: string; at: Vec; isCorner: boolean }[];
  /** One, or the match and its replacement. Each is cells, each of faces, each of places in `points`. */
  sides: number[][][][];
}

export type Figure = SchemeFigure | PatternFigure;

/** Of a set, only so many patterns are drawn at once, since the drawing is made again as one types. */
const MOST_PATTERNS = 12;
/** A rule with more nodes is not drawn, since laying it out would hold up the editor. */
const MOST_NODES = 200;

const textOf = ({ source, start, end }: Span): string => source.text.slice(start, end);

function schemeFigure(rule: Of<Declaration, "rule">, markers: readonly Marker[]): SchemeFigure[] {
  const namesIn = (chains: Chain[]): string[] => [
    ...new Set(chains.flatMap(({ nodes }) => nodes.map(({ name }) => name.text))),
  ];
  const graphOf = (chains: Chain[], others: Chain[]): GraphFigure => {
    const names = namesIn(chains);
    const kept = namesIn(others);
    const mentions = chains.flatMap(({ nodes }) => nodes);
    const nodes = names.map((name) => {
      const own = mentions.filter((node) => node.name.text === name);
      const values = chains === rule.right ? rule.assignments.filter(({ target }) => target.text === name) : [];
      const position = values.find(({ attribute }) => attribute.text === "position");
      const faults = markers.filter(({ start }) => [...own, ...values].some(({ span }) => holds(span, start)));
      return {
        name,
        labels: own.find(({ labels }) => labels)?.labels ?? [],
        isHook: own.some(({ hook }) => hook),
        isOptional: own.some(({ optional }) => optional),
        isKept: kept.includes(name),
        values: values.map(({ attribute }) => attribute.text),
        position: position && textOf(position.value.span),
        faults: faults.map(({ severity, message }) => ({ severity, message })),
      };
    });
    const arcs = chains.flatMap((chain) =>
      chain.labels.map((label, k) => {
        const [from, to] = [k, k + 1].map((end) => names.indexOf(chain.nodes[end].name.text)).sort((a, b) => a - b);
        return { from, to, label };
      }),
    );
    return { nodes, arcs: [...new Map(arcs.map((arc) => [JSON.stringify(arc), arc])).values()] };
  };
  if (namesIn([...rule.left, ...rule.right]).length > MOST_NODES) return [];
  const sides = [graphOf(rule.left, rule.right), graphOf(rule.right, rule.left)];
  return [
    {
      kind: "scheme",
      name: rule.name.text,
      file: rule.span.source.name,
      sides,
      condition: rule.condition ? textOf(rule.condition.span) : undefined,
    },
  ];
}

/** A cell that names an unknown point, or has too few, is left out. */
export function patternFigure({ name, lines }: Of<PatternMember, "pattern">): PatternFigure {
  const points = lines
    .flatMap((line) =>
      line.kind === "points"
        ? line.points.map(({ name, at: [x, y, z = 0] }) => ({
            name: name.text,
            at: [x, y, z] as Vec,
            isCorner: line.corner,
          }))
        : [],
    )
    .filter(({ at }) => at.every(Number.isFinite));
  const numbers = new Map(points.map((point, k) => [point.name, k]));
  const cellsOf = (cells: CellLine[]): number[][][] =>
    cells
      .map(({ shape, lists }) => {
        const own = lists.map((list) => list.map(({ text }) => numbers.get(text)!));
        return shape === "face" || shape === "polyhedron"
          ? own
          : REFERENCE_CELLS[CellType[shape]].faces.map((face) => face.map((node) => own[0][node]));
      })
      .filter((faces) => faces.length > 0 && faces.flat().every((point) => point !== undefined));
  const sides = lines.filter((line) => line.kind === "side").sort((a, b) => Number(b.left) - Number(a.left));
  const cells = sides.length > 0 ? sides.map((side) => side.cells) : [lines.filter((line) => line.kind === "cell")];
  return { kind: "pattern", name: name.text, points, sides: cells.map(cellsOf) };
}

/** Within a set, but in none of its patterns, they are its first few. The markers are those of the declaration's file. */
export function figuresAt(
  declaration: Declaration | undefined,
  offset: number,
  markers: readonly Marker[] = [],
): Figure[] {
  if (declaration?.kind === "rule") return schemeFigure(declaration, markers);
  const patterns =
    declaration?.kind === "patterns" ? declaration.members.filter((member) => member.kind === "pattern") : [];
  const own = patterns.filter(({ span }) => holds(span, offset));
  return (own.length > 0 ? own : patterns.slice(0, MOST_PATTERNS)).map(patternFigure);
}

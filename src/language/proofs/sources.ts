// What an expression depends on.
import { obtain } from "../../base/lookup.js";
import type { AttributeSpec } from "../../gmap/attributes/attributes.js";
import { cellOrbit, POSITION } from "../../gmap/gmap.js";
import { subterms, type Term, type Variable } from "../model.js";
import type { Of } from "../syntax.js";

/** A variable, an attribute, a built-in function on cells, or one of the constants below. */
export type Source = Variable | string;

/** Two declarations with one name are one attribute of the mesh. */
export function attributeSource({ name }: AttributeSpec): Source {
  return `attribute ${name}`;
}

/** A list of the cells of one type. */
export function listSource(orbit: unknown): Source {
  return `list ${String(orbit)}`;
}

export function measureSource(name: string): Source {
  return `measure ${name}`;
}

/** Whether the cells of one type are on the boundary. */
export function boundarySource(orbit: unknown): Source {
  return `boundary ${String(orbit)}`;
}

export const GEOMETRY = attributeSource(POSITION);
export const BOUNDARY = "boundary";
export const GROUPS = "groups";
export const CHANGED = "changed";
/** The numbers of cells. */
export const NUMBERS = "numbers";
/** How the cells of a case lie against each other. */
export const NEIGHBOURS = "neighbours";
/** Which way round cells are. */
export const ORIENTATION = "orientation";
/** Which end of an edge is its start. */
export const DIRECTION = "direction";
/** The dart from which a cell is walked, if only through rounding or ties. */
export const START_DART = "start dart";
/** Read by no statement, so what depends on it is forgotten when the current one ends. */
export const THIS_STATEMENT = "this statement";

const SOURCES_OF_BUILTINS: Readonly<Record<string, readonly Source[]>> = {
  changed: [CHANGED],
  free: [BOUNDARY, NEIGHBOURS],
  commute: [NEIGHBOURS],
  inGroup: [GROUPS],
  in: [GROUPS],
  "not in": [GROUPS],
  start: [DIRECTION, START_DART],
  end: [DIRECTION, START_DART],
  "==": [],
  "!=": [],
  number: [NUMBERS],
  corner: [],
  standard: [],
};

export function takesCell({ operands }: Of<Term, "builtin">): boolean {
  return operands.some(({ type }) => typeof type === "object");
}

/**
 * The labels of an orbit type that can lead out of a highest cell: its top one, and those below it without a gap. They
 * commute with the rest, so every dart of the orbit is reached from a dart in that cell by them alone.
 */
export function outwardLabels(orbit: number, dimension: number): number {
  let labels = 0;
  for (let label = dimension; label >= 0 && (orbit >> label) & 1; label--) labels |= 1 << label;
  return labels;
}

/** Whether it is `count(volumes(f))` of a face, or on a surface `count(faces(e))` of an edge. */
export function countsSides({ aggregate, source, condition, body }: Of<Term, "aggregate">, dimension: number): boolean {
  const isPlain = aggregate === "count" && !condition && body.kind === "constant" && body.numbers[0] === 1;
  const from = (source.around?.type as { orbit: unknown } | undefined)?.orbit;
  return isPlain && from === cellOrbit(dimension - 1) && source.orbit === cellOrbit(dimension);
}

function ownSources(term: Term, dimension: number): readonly Source[] {
  switch (term.kind) {
    case "variable":
      return [term.variable];
    case "attribute":
      return [attributeSource(term.attribute), ...(term.attribute === POSITION ? [measureSource("center")] : [])];
    case "neighbour":
      return term.label === dimension ? [NEIGHBOURS] : [];
    case "builtin":
      if (term.name === "boundary")
        return [BOUNDARY, NEIGHBOURS, boundarySource((term.operands[0].type as { orbit: unknown }).orbit)];
      return (
        SOURCES_OF_BUILTINS[term.name] ?? (takesCell(term) ? [measureSource(term.name), GEOMETRY, START_DART] : [])
      );
    case "aggregate": {
      const { orbit, around } = term.source;
      const from = around && (around.type as { orbit: unknown }).orbit;
      const staysInCell =
        typeof from === "number" && typeof orbit === "number" && (outwardLabels(from, dimension) & ~orbit) === 0;
      const rounds = term.type !== "int" && (term.aggregate === "sum" || term.aggregate === "mean");
      const breaksTies = term.aggregate === "argmin" || term.aggregate === "argmax";
      if (countsSides(term, dimension)) return [listSource(orbit), NEIGHBOURS, BOUNDARY, boundarySource(from)];
      return [listSource(orbit), ...(staysInCell ? [] : [NEIGHBOURS]), ...(rounds || breaksTies ? [START_DART] : [])];
    }
    default:
      return [];
  }
}

/** By dimension. */
const FOUND = { 2: new WeakMap<Term, Set<Source>>(), 3: new WeakMap<Term, Set<Source>>() };

/** What it reads on a mesh of that dimension, also through functions. Its variables are those that it does not bind itself. */
export function sourcesOf(term: Term, dimension: 2 | 3): ReadonlySet<Source> {
  return obtain(FOUND[dimension], term, () => {
    const parts = [...subterms(term), ...(term.kind === "call" ? [term.callee.body] : [])];
    const sources = new Set([
      ...ownSources(term, dimension),
      ...parts.flatMap((part) => [...sourcesOf(part, dimension)]),
    ]);
    if (term.kind === "call") for (const { variable } of term.args) sources.delete(variable);
    else if (term.kind !== "variable" && "variable" in term) sources.delete(term.variable);
    return sources;
  });
}

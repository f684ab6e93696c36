// Works backwards through a proof, to find the statements that can matter to its claims, and what each must still know.
// Cases that differ only in what nothing reads any more can then be merged.
import { POSITION } from "../../gmap/gmap.js";
import { type Binding, overSeveralCells, type Selector, type Step, type Term } from "../model.js";
import type { Of } from "../syntax.js";
import {
  attributeSource,
  BOUNDARY,
  CHANGED,
  GROUPS,
  NEIGHBOURS,
  ORIENTATION,
  type Source,
  sourcesOf,
} from "./sources.js";
import { Undecided } from "./undecided.js";

/** What later statements read. If it is empty, nothing of interest follows. */
export type Needs = ReadonlySet<Source>;

/** Needed by every statement that a proof has to visit. */
const VISIT = "visit";

/** A program is planned again for each call, so a short file can ask for very many. */
const MOST_NODES = 100_000;

export interface Plan {
  nodes: PlanNode[];
  before: Needs;
}

export interface PlanNode {
  step: Step;
  before: Needs;
  after: Needs;
  /** The body of a loop, a `try` or a call, or the two branches of an `if`. */
  inner: Plan[];
  /** Whether it stands in a program, rather than in the proof itself. */
  isInProgram: boolean;
}

type Planned = { before: Needs; inner?: Plan[] };

const REWRITING =
  "split replace apply worklist remove skin add weld splitSheets collapse applyToSheets insert mesher".split(" ");

/** Whether it may change the links. */
export function rewrites({ kind }: Step): boolean {
  return REWRITING.includes(kind);
}

function valuesOf(bindings: Binding[]): Term[] {
  return bindings.map(({ value }) => value);
}

/** A `resample` runs its block, and then changes point data as a statement of its own. */
function inSequence(steps: Step[]): Step[] {
  return steps.flatMap((step) => (step.kind === "resample" ? [...inSequence(step.body), step] : step));
}

class Planner {
  private nodes = 0;

  constructor(private readonly dimension: 2 | 3) {}

  block(steps: Step[], after: Needs, isInProgram: boolean): Plan {
    const plan: Plan = { nodes: [], before: after };
    for (const step of inSequence(steps).toReversed()) {
      if (++this.nodes > MOST_NODES) throw new Undecided("its programs call each other too often");
      const planned = this.step(step, plan.before, isInProgram);
      if (!planned) continue;
      plan.nodes.unshift({ step, after: plan.before, isInProgram, inner: [], ...planned });
      plan.before = planned.before;
    }
    return plan;
  }

  /** What is needed before a statement that reads some terms or sources, and that overwrites or binds others. */
  private needs(
    after: Needs,
    reads: (Term | Source | undefined)[],
    writes: Source[] = [],
    binds: Source[] = [],
  ): Needs {
    const sources = reads.flatMap((read) =>
      read === undefined
        ? []
        : typeof read === "object" && "kind" in read
          ? [...sourcesOf(read, this.dimension)]
          : read,
    );
    const kept = [...after].filter((source) => !writes.includes(source));
    return new Set([VISIT, ...kept, ...sources].filter((source) => !binds.includes(source)));
  }

  private edit(
    after: Needs,
    selectors: Selector[],
    reads: (Term | Source | undefined)[],
    writes: Source[] = [],
  ): Planned {
    const conditions = selectors.map(({ condition }) => condition);
    const variables = selectors.map(({ variable }) => variable);
    return { before: this.needs(after, [...conditions, ...reads], [CHANGED, ...writes], variables) };
  }

  private step(step: Step, after: Needs, isInProgram: boolean): Planned | undefined {
    switch (step.kind) {
      case "given":
      case "reserve":
      case "report":
        return undefined;
      case "note":
      case "require":
        return after.size > 0 && (step.kind === "require" || step.refuses) ? { before: after } : undefined;
      case "let": {
        const { variable, value } = step.binding;
        return after.has(variable) ? { before: this.needs(after, [value], [variable]) } : undefined;
      }
      case "call": {
        const body = this.block(step.program.body, after, true);
        if (body.nodes.length === 0) return undefined;
        const variables = step.program.parameters.map(({ variable }) => variable);
        return { inner: [body], before: this.needs(body.before, valuesOf(step.args), [], variables) };
      }
      case "if": {
        const inner = [step.then, step.otherwise].map((steps) => this.block(steps, after, isInProgram));
        if (inner.every(({ nodes }) => nodes.length === 0)) return undefined;
        return { inner, before: this.needs(inner[0].before, [step.condition, ...inner[1].before]) };
      }
      case "try": {
        const body = this.block(step.body, after, isInProgram);
        // Undoing even an empty block makes `changed` 0.
        if (body.nodes.length === 0 && !after.has(CHANGED)) return undefined;
        return { inner: [body], before: this.needs(body.before, [...after]) };
      }
      case "repeat":
      case "while":
        return this.loop(step, after, isInProgram);
      case "assert":
      case "assume":
        return { before: this.needs(after, [step.condition, isInProgram ? undefined : NEIGHBOURS]) };
      case "choose": {
        const { attribute, selector } = step;
        const writes = selector.condition ? [] : [attributeSource(attribute)];
        // Its cells must all be in one case, for the configurations to be counted.
        return { before: this.needs(after, [selector.condition, NEIGHBOURS], writes, [selector.variable]) };
      }
      case "expect":
      case "replace":
        return this.matching(step, after);
      default:
        return after.size > 0 ? this.other(step, after) : undefined;
    }
  }

  private loop(step: Of<Step, "repeat" | "while">, after: Needs, isInProgram: boolean): Planned | undefined {
    let head = after;
    for (;;) {
      const body = this.block(step.body, head, isInProgram);
      if (body.nodes.length === 0) return undefined;
      const next = this.needs(head, [...body.before, step.kind === "while" ? step.condition : undefined]);
      if (next.size === head.size)
        return { inner: [body], before: step.kind === "while" ? head : this.needs(head, [step.count]) };
      head = next;
    }
  }

  private matching(step: Of<Step, "expect" | "replace">, after: Needs): Planned {
    const { set, patterns, parameters } = step.patterns;
    if (overSeveralCells(step.patterns)) return this.edit(after, [], []);
    const choices = patterns.flatMap(({ conditions, preference }) => [...conditions, preference ?? []].flat());
    const own = [...parameters, ...choices.flatMap(({ inputs }) => inputs)].map(({ variable }) => variable);
    const { oriented, keys, dimension } = set.options;
    const reads = [
      step.selector.condition,
      ...choices.map(({ value }) => value),
      ...keys.map(attributeSource),
      ...(oriented ? [ORIENTATION] : []),
      ...(oriented && dimension < this.dimension ? [BOUNDARY] : []),
      ...(step.kind === "replace" ? valuesOf(step.args) : []),
    ];
    return {
      before: this.needs(after, reads, step.kind === "replace" ? [CHANGED] : [], [step.selector.variable, ...own]),
    };
  }

  private other(step: Step, after: Needs): Planned | undefined {
    switch (step.kind) {
      case "split":
        return this.edit(after, [step.selector], [step.parts, ...this.variablesOf(step.places)]);
      case "remove":
        return this.edit(after, [step.selector], []);
      case "apply": {
        const { condition, assignments, nodes, parameters } = step.rule;
        const values = assignments.filter(({ attribute }) => attribute !== POSITION).map(({ value }) => value);
        const positions = assignments.filter(({ attribute }) => attribute === POSITION).map(({ value }) => value);
        const reads = [condition, ...values, ...this.variablesOf(positions), ...valuesOf(step.args), step.times];
        const { before } = this.edit(after, step.selectors, reads);
        return {
          before: this.needs(
            before,
            [],
            [],
            [...nodes, ...parameters].map(({ variable }) => variable),
          ),
        };
      }
      case "set":
      case "grow": {
        const { attribute, selector } = step;
        const source = attributeSource(attribute);
        if (attribute === POSITION) break;
        if (!after.has(source)) return after.has(CHANGED) ? this.edit(after, [], []) : undefined;
        const setsAll = step.kind === "set" && !selector.condition && selector.orbit === attribute.orbit;
        return this.edit(after, [selector], [step.kind === "set" ? step.value : undefined], setsAll ? [source] : []);
      }
      case "group":
        if (after.has(GROUPS)) return this.edit(after, [step.selector], [step.name]);
    }
    return this.edit(after, [], []);
  }

  /** The variables of terms that only place new vertices. Their values make the drawing of a case truer. */
  private variablesOf(terms: Term[]): Source[] {
    return terms.flatMap((term) => [...sourcesOf(term, this.dimension)].filter((source) => typeof source === "object"));
  }
}

export function planOf(body: Step[], dimension: 2 | 3): Plan {
  return new Planner(dimension).block(body, new Set(), false);
}

/** Its statements, with those of its branches, loops and calls. */
export function allNodes({ nodes }: Plan): PlanNode[] {
  return nodes.flatMap((node) => [node, ...node.inner.flatMap(allNodes)]);
}

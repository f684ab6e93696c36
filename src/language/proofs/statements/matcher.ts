// What a run can do with one cell that it looks up in a pattern set.
import { groupedBy, obtain } from "../../../base/lookup.js";
import { attach } from "../../../gmap/attributes/attach.js";
import { declaredName, isContinuous } from "../../../gmap/attributes/attributes.js";
import { type GMap, highestOrbit, REVERSED, VERTEX } from "../../../gmap/gmap.js";
import type { Replay } from "../../../gmap/words/replay.js";
import type { Pattern } from "../../../rewrite/patterns/pattern.js";
import { Query } from "../../../rewrite/patterns/query.js";
import type { Landing } from "../../../rewrite/patterns/stamp.js";
import type { ChoiceModel, PatternModel, PatternSetModel } from "../../model.js";
import type { Case } from "../cases/case.js";
import { comparisonOf } from "../knowledge/arithmetic.js";
import type { Evaluator } from "../knowledge/evaluator.js";
import type { Knowledge } from "../knowledge/knowledge.js";
import { FINITE, GREATER, LESS } from "../knowledge/ranges.js";
import { questionOf, unknown, type Value } from "../knowledge/values.js";
import { Undecided } from "../undecided.js";

/** A landing, and the word that numbers its cell's darts. */
export interface Way {
  landing: Landing;
  replay: Replay;
  /** Whether the pattern lands as the mirror image of what it is from this side. */
  isMirrored: boolean;
}

/** A cell as a run may see it. */
export interface View {
  /** It has the values of the set's keys, until the next cell is looked up. */
  map: GMap;
  signature: string;
  /** One for each result that the run can give it. */
  ways: Way[];
  mayBeLeft: boolean;
}

/** The two costs must differ by more than a run takes for rounding. */
const CLEAR_MARGIN = 1e-5;

function isPreferred(
  knowledge: Knowledge,
  a: Value,
  b: Value,
  { most, value }: NonNullable<PatternModel["preference"]>,
): boolean {
  const { ways, question } = comparisonOf(knowledge, a, b);
  if (value.type === "int" && knowledge.asks === "orders") knowledge.pending ??= questionOf(a, b) ?? question;
  if (ways !== (most ? GREATER : LESS)) return false;
  if (value.type === "int") return true;
  if (a.kind !== "known" || b.kind !== "known") return false;
  const [[x], [y]] = [a.numbers, b.numbers];
  return Math.abs(x - y) > CLEAR_MARGIN * Math.max(Math.abs(x), Math.abs(y));
}

export class Matcher {
  private readonly models: Map<Pattern, PatternModel>;
  /** The map as it is, and with every cell turned round. */
  private readonly sides: { map: GMap; query: Query }[] = [];
  /** By the first landing that has a result, so that equal outcomes are one object. */
  private readonly ways = new Map<Landing, Way>();

  constructor(
    private readonly model: PatternSetModel,
    private readonly state: Case,
  ) {
    this.models = new Map(model.patterns.map((own) => [own.pattern, own]));
  }

  /** Whether a run may take a cell the other way round. It looks at a face between two volumes from either. */
  mayMirror(cell: number, { functions, knowledge }: Evaluator): boolean {
    const { oriented, dimension } = this.model.set.options;
    const { surroundings } = knowledge;
    const hasTwoSides = (): boolean => !surroundings.isOuter(cell) || functions.isShared(cell, surroundings.facet);
    return oriented && (!this.state.isOriented || (dimension < surroundings.dimension && hasTwoSides()));
  }

  /** `evaluator` has the set's parameters. It gives nothing while a question about the cell's keys is pending. */
  views(cell: number, evaluator: Evaluator): View[] {
    const { knowledge } = evaluator;
    const { surroundings } = knowledge;
    const orbit = highestOrbit(this.model.set.options);
    const isOwnBack =
      orbit !== highestOrbit(surroundings) &&
      !surroundings.isOuter(cell) &&
      surroundings.darts(cell, orbit).includes(this.state.map.alpha(3, cell));
    if (isOwnBack) throw new Undecided("a face that comes here is sewn to itself");
    return (this.mayMirror(cell, evaluator) ? [false, true] : [false]).flatMap((isMirrored) => {
      const { map, query } = this.side(isMirrored);
      if (!this.writeKeys(map, cell, evaluator)) return [];
      const { landings, replay } = query.ask(cell);
      const { possible, mayBeLeft } = this.judge(landings, replay.follow(map, cell).slice(), evaluator);
      const ways = possible.map((landing) => {
        const first = landings.find(({ stamp, result }) => stamp === landing.stamp && result === landing.result)!;
        return obtain(this.ways, first, () => ({ landing: first, replay, isMirrored }));
      });
      return { map, signature: query.signature(cell), ways: [...new Set(ways)], mayBeLeft };
    });
  }

  private side(isMirrored: boolean): { map: GMap; query: Query } {
    const { set } = this.model;
    if (!this.sides[Number(isMirrored)]) {
      const map = isMirrored || set.options.keys.length > 0 ? this.state.map.clone() : this.state.map;
      for (let dart = 0; isMirrored && dart < map.size; dart++) map.flags[dart] ^= REVERSED;
      this.sides[Number(isMirrored)] = { map, query: new Query(map, set) };
    }
    return this.sides[Number(isMirrored)];
  }

  private writeKeys(map: GMap, cell: number, evaluator: Evaluator): boolean {
    const { knowledge } = evaluator;
    const { options } = this.model.set;
    for (const key of options.keys) {
      const name = declaredName(key);
      if (options.dimension < map.dimension && (key.orbit & 0b1000) === 0)
        throw new Undecided(`${options.name} goes by ${name}, which differs between the two sides of a face`);
      for (const holder of knowledge.surroundings.incident(cell, highestOrbit(options), key.orbit)) {
        const value = evaluator.attribute(key, holder);
        if (value.kind === "known") {
          attach(map, key).store(holder, value.numbers);
          continue;
        }
        if (!isContinuous(key.type)) knowledge.numbers(value);
        if (knowledge.pending) return false;
        throw new Undecided(`${options.name} goes by ${name}, which may have too many values; set it, or assume a few`);
      }
    }
    return true;
  }

  /** Follows `bestLanding`: a landing is ruled out only where it cannot be allowed, or another is sure to be taken first. */
  private judge(
    landings: Landing[],
    darts: Int32Array,
    evaluator: Evaluator,
  ): { possible: Landing[]; mayBeLeft: boolean } {
    const evaluate = ({ value, inputs }: ChoiceModel, landing: Landing): Value => {
      for (const { variable, of } of inputs) {
        const isPoint = typeof of === "number";
        const slack = isPoint ? VERTEX : (variable.type as { orbit: number }).orbit;
        const dart = darts[isPoint ? landing.pointDarts[of] : 0];
        evaluator.bind(
          variable,
          isPoint || of === "target" ? { kind: "cell", dart, slack, isLowest: !isPoint } : unknown(FINITE),
        );
      }
      return evaluator.evaluate(value);
    };
    const possible: Landing[] = [];
    let isTaken = false;
    for (const [pattern, own] of groupedBy(landings, ({ stamp }) => [stamp.pattern])) {
      if (isTaken && !pattern.source.competes) continue;
      const { conditions, preference } = this.models.get(pattern)!;
      const allowed = own.flatMap((landing) => {
        const truths = conditions.map((condition) => evaluator.knowledge.truths(evaluate(condition, landing)));
        if (!truths.every((each) => each.includes(true))) return [];
        return {
          landing,
          isSure: truths.every(({ length }) => length === 1),
          cost: preference && evaluate(preference, landing),
        };
      });
      // The cell is looked at again, once for each answer.
      if (evaluator.knowledge.pending) break;
      const sure = allowed.filter(({ isSure }) => isSure);
      for (const { landing, cost } of allowed)
        if (!preference || !sure.some((other) => isPreferred(evaluator.knowledge, other.cost!, cost!, preference)))
          possible.push(landing);
      isTaken ||= sure.length > 0;
    }
    return { possible, mayBeLeft: !isTaken };
  }
}

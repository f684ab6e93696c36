// Numbers the quantities and values of one proof, so that the map of a case can hold what is known of its cells as
// ordinary attributes. The engine then hands that down to the parts of divided cells, as it does real values.
import { obtain } from "../../../base/lookup.js";
import { attach, detach } from "../../../gmap/attributes/attach.js";
import {
  type Attribute,
  type AttributeSpec,
  isContinuous,
  type ValueType,
} from "../../../gmap/attributes/attributes.js";
import { type GMap, VERTEX } from "../../../gmap/gmap.js";
import type { Variable } from "../../model.js";
import type { Effort } from "../effort.js";
import { attributeSource } from "../sources.js";
import { ANYTHING, known, type Quantity, textOf, unknown, type Value } from "./values.js";

/** The number of a value of which nothing is known. */
export const NOTHING_KNOWN = 0;

export class Ledger {
  /** Whether some implicit shape reads the mesh, so that the same query may get another answer later. */
  shapesVary = false;
  /** Whether the proof has taken `thin` to be false of a mesh of volumes, which its verdict must then say. */
  assumesThick = false;
  private readonly quantities = new Map<string, Quantity>();
  private readonly byColumn = new Map<string, Quantity>();
  private readonly values: Value[] = [ANYTHING];
  private readonly numbers = new Map<string, number>();

  /** Takes every attribute that the file and its imports declare. */
  constructor(
    private readonly declared: readonly AttributeSpec[],
    readonly effort: Effort,
  ) {}

  /** The quantity with that name. `describe` is called if it is new, and may say what new and divided cells get. */
  quantity(
    name: string,
    describe: () => Omit<Quantity, "id" | "column"> & { rules?: Pick<AttributeSpec, "initial" | "split"> },
  ): Quantity {
    return obtain(this.quantities, name, () => {
      const { rules = { initial: [NOTHING_KNOWN], split: "copy" }, ...own } = describe();
      const quantity: Quantity = { ...own, id: this.quantities.size };
      if (own.orbit === undefined) return quantity;
      const column = `(quantity ${quantity.id})`;
      quantity.column = { name: column, type: "int", orbit: own.orbit, merge: "first", temporary: true, ...rules };
      this.byColumn.set(column, quantity);
      return quantity;
    });
  }

  attribute(spec: AttributeSpec): Quantity {
    return this.quantity(`attribute ${spec.orbit} ${spec.name}`, () => {
      const { type, orbit, split, initial } = spec;
      // Of two declarations with one name, a run follows whichever it meets first.
      const isDisputed = this.declared.some(
        (other) => other.name === spec.name && (other.split !== split || other.initial.join() !== initial.join()),
      );
      const isBlended = orbit === VERTEX && split === "copy" && isContinuous(type as ValueType);
      const isInherited = split === "copy" && !isDisputed;
      const isSure = !isBlended && !isDisputed && split !== "share";
      const first = isSure ? this.numberOf(known(...initial), type) : NOTHING_KNOWN;
      const rules = { initial: [first], split: isInherited ? ("copy" as const) : ("reset" as const) };
      return { type, orbit, sources: new Set([attributeSource(spec)]), isInherited, rules, declared: spec };
    });
  }

  variable(variable: Variable): Quantity {
    return this.quantity(`variable ${variable.slot}`, () => ({
      type: variable.type,
      sources: new Set([variable]),
      isInherited: true,
    }));
  }

  /** The number of what is known of a value of that type. What it is the value of is not kept. */
  numberOf(value: Value, type: Quantity["type"]): number {
    if (value.kind === "unknown") {
      const { low, high } = value.range;
      if (type === "bool" || (low === -Infinity && high === Infinity)) return NOTHING_KNOWN;
    }
    const kept = value.kind === "unknown" ? unknown(value.range) : value;
    return obtain(this.numbers, textOf(kept), () => this.values.push(kept) - 1);
  }

  valueOf(number: number): Value {
    return this.values[number];
  }

  read(map: GMap, quantity: Quantity, dart: number): Value {
    const column = map.attribute(quantity.column!.name);
    return column ? this.values[column.values[column.rowOf(dart)]] : ANYTHING;
  }

  write(map: GMap, quantity: Quantity, dart: number, value: Value): void {
    this.columnOf(map, quantity).store(dart, [this.numberOf(value, quantity.type)]);
  }

  /** A map that has no column for it yet knows nothing of it. */
  columnOf(map: GMap, { column }: Quantity): Attribute {
    const found = map.attribute(column!.name);
    if (found) return found;
    const added = attach(map, column!);
    added.values.fill(NOTHING_KNOWN, 0, added.layer.slots);
    return added;
  }

  /** The quantities that a map holds, in a fixed order. */
  heldBy(map: GMap): Quantity[] {
    return map.attributes.flatMap(({ spec }) => this.byColumn.get(spec.name) ?? []).sort((a, b) => a.id - b.id);
  }

  blur(map: GMap, quantity: Quantity): void {
    const { values, layer } = this.columnOf(map, quantity);
    values.fill(NOTHING_KNOWN, 0, layer.slots);
  }

  drop(map: GMap, quantity: Quantity): void {
    detach(map, quantity.column!.name);
  }
}

// The names and colours that a STEP file gives to its solids, products and faces.
import { colourName, isEntityId } from "../../base/group-names.js";
import { obtain } from "../../base/lookup.js";
import { type ExchangeFile, FACES, isOf, SHELLS, SOLIDS, type StepRecord } from "./exchange-file.js";

/** A name, and a record whose shape it is for. */
export interface Label {
  name: string;
  record: StepRecord;
  /** Whether it is meant for solids, if the shape has any, and not for their faces. */
  isOfBodies: boolean;
}

/** What CAD programs write where the user has given no name. */
const PLACEHOLDER =
  /^(NONE|None|NULL|[Uu]nnamed|[Uu]nknown|SOLID|SHELL|COMPOUND|#\d+|Open CASCADE STEP translator .*)?$/;
/** What `writeStep` calls its product. */
export const OWN_PRODUCT = "model";
const MAX_NAME_LENGTH = 240;

const PREDEFINED_COLOURS: Partial<Record<string, number[]>> = {
  black: [0, 0, 0],
  red: [1, 0, 0],
  green: [0, 1, 0],
  blue: [0, 0, 1],
  yellow: [1, 1, 0],
  magenta: [1, 0, 1],
  cyan: [0, 1, 1],
  white: [1, 1, 1],
};

/** The first of a record's strings that is a name, made fit for an id. */
function nameAmong(strings: readonly string[]): string | undefined {
  const cleaned = strings.map((string) =>
    [...string.replace(/[\p{Cc}\p{Cs}\ufffe\uffff]+/gu, " ")].slice(0, MAX_NAME_LENGTH).join("").trim(),
  );
  return cleaned.find((name) => !PLACEHOLDER.test(name) && !isEntityId(name));
}

function namesOf(file: ExchangeFile, types: string[], isOfBodies: boolean): Label[] {
  return file.ofType(...types).flatMap((record) => {
    const name = nameAmong(file.stringsOf(record).slice(0, 1));
    return name ? { name, record, isOfBodies } : [];
  });
}

/** A product has an id and then a name. Its shape is that of its definition. */
function productsOf(file: ExchangeFile): Label[] {
  return file.ofType("PRODUCT_DEFINITION", "PRODUCT_DEFINITION_WITH_ASSOCIATED_DOCUMENTS").flatMap((record) => {
    const product = file.reach(record, "PRODUCT");
    const name = product && nameAmong(file.stringsOf(product).slice(0, 2).reverse());
    return name && name !== OWN_PRODUCT ? { name, record, isOfBodies: true } : [];
  });
}

function colourOf(file: ExchangeFile, style: StepRecord): string | undefined {
  const side = file.reach(style, "SURFACE_STYLE_USAGE");
  const colour = side && file.reach(side, "COLOUR_RGB", "DRAUGHTING_PRE_DEFINED_COLOUR");
  if (!colour) return undefined;
  const parts = isOf(colour, "COLOUR_RGB")
    ? file.realsOf(colour)
    : PREDEFINED_COLOURS[file.stringsOf(colour)[0]?.toLowerCase()];
  return parts?.length === 3 ? colourName(parts) : undefined;
}

/** An item has one colour. A style that overrides another comes last, and wins. */
function coloursOf(file: ExchangeFile): Label[] {
  const labels = new Map<StepRecord, Label>();
  const colours = new Map<StepRecord, string>();
  for (const styled of [...file.ofType("STYLED_ITEM"), ...file.ofType("OVER_RIDING_STYLED_ITEM")]) {
    const parts = file.partsOf(styled);
    const record = parts.find((part) => isOf(part, ...FACES, ...SHELLS, ...SOLIDS, "SHELL_BASED_SURFACE_MODEL"));
    const styles = parts.filter(({ types }) => types.some((type) => type.startsWith("PRESENTATION_STYLE")));
    const name = styles.map((style) => obtain(colours, style, () => colourOf(file, style) ?? "")).find(Boolean);
    if (record && name) labels.set(record, { name, record, isOfBodies: isOf(record, ...SOLIDS) });
  }
  return [...labels.values()];
}

/** The names of solids, faces, sheets and products, and then the colours. */
export function labelsIn(file: ExchangeFile): Label[] {
  return [
    ...namesOf(file, SOLIDS, true),
    ...namesOf(file, FACES, false),
    ...namesOf(file, ["SHELL_BASED_SURFACE_MODEL"], true),
    ...namesOf(file, ["OPEN_SHELL"], false),
    ...productsOf(file),
    ...coloursOf(file),
  ];
}

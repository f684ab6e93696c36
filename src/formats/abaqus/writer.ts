// A flat Abaqus input file: a mesh for a deck to include, or with `deck` the whole job.
import { groupedBy } from "../../base/lookup.js";
import { type IndexedMesh, shownGroups } from "../../mesh/indexed-mesh.js";
import type { Deck, SetKind } from "../../mesh/metadata.js";
import { fitNames, Names } from "../names.js";
import type { Target } from "../writing/target.js";
import { Writer } from "../writing/writer.js";
import { ITEMS_ON_A_LINE, keyOf } from "./deck.js";
import type { ElementType } from "./elements.js";
import { JobWriter } from "./job-writer.js";
import { Listing } from "./listing.js";
import { SetLister } from "./set-writer.js";
import { SideFinder } from "./sides.js";
import { spelledAlike } from "./spelling.js";

/** CalculiX reads no more of a number. */
const NUMBER_WIDTH = 20;
const LONGEST_NAME = 80;

const HEADINGS: Record<SetKind, (name: string) => string> = {
  elset: (name) => `*ELSET, ELSET=${name}`,
  surface: (name) => `*SURFACE, NAME=${name}, TYPE=ELEMENT`,
  nodes: (name) => `*SURFACE, NAME=${name}, TYPE=NODE`,
  nset: (name) => `*NSET, NSET=${name}`,
};

/** A name is ASCII. Some readers split at any comma or equals sign. It starts with a letter, unless a deck has it otherwise. */
function fit(name: string, isFromDeck: boolean): string {
  const plain = name.replace(/[^ -~]|[",=.]| $/g, "_").replace(isFromDeck ? /^(?=[\d\s]*$|[ *])/ : /^(?![a-z])/i, "g");
  return plain.length > LONGEST_NAME ? plain.slice(0, LONGEST_NAME - 8) : plain;
}

function numberText(value: number): string {
  let text = String(value);
  for (let digits = 15; text.length > NUMBER_WIDTH; digits--) text = value.toExponential(digits);
  return text;
}

/** A record that `goesOn` ends each line but its last with a comma. */
function writeItems(writer: Writer, items: readonly (number | string)[], goesOn = false): void {
  if (goesOn && items.length <= ITEMS_ON_A_LINE) return writer.line(items.join(", "));
  for (let at = 0; at < items.length; at += ITEMS_ON_A_LINE) {
    const isCut = goesOn && at + ITEMS_ON_A_LINE < items.length;
    writer.line(`${items.slice(at, at + ITEMS_ON_A_LINE).join(", ")}${isCut ? "," : ""}`);
  }
}

function writeNodes(writer: Writer, { mesh: { points }, nodes, isWritten }: Listing, deck?: Deck): void {
  writer.line("*NODE");
  nodes.numbers.forEach((number, point) => {
    const at = 3 * point;
    if (isWritten[point])
      writer.line(`${number}, ${numberText(points[at])}, ${numberText(points[at + 1])}, ${numberText(points[at + 2])}`);
  });
  for (const node of deck?.nodes ?? []) writer.line(node.map(numberText).join(", "));
}

function writeElements(writer: Writer, listing: Listing): void {
  const { numbers } = listing.nodes;
  const types = new Map<string, ElementType>();
  listing.forEach((_, __, type) => types.set(type.name, type));
  for (const [name, { dimension }] of types) {
    const own = listing.elements[dimension];
    writer.line(`*ELEMENT, TYPE=${name}`);
    own.types.forEach((type, row) => {
      if (type?.name !== name) return;
      const items = [own.numbers[row]];
      for (const point of listing.nodesOf(dimension, row)) items.push(numbers[point]);
      writeItems(writer, items, true);
    });
  }
}

export function writeAbaqus(given: IndexedMesh, target: Target): Uint8Array[] {
  const { mesh, spell } = spelledAlike(given);
  const { metadata } = mesh;
  const deck = target.deck
    ? (metadata?.deck ?? target.fail("--deck needs a job, and this mesh was not read from one with --deck"))
    : metadata?.wireframe && { ...metadata.wireframe, blocks: [], bounds: [] };
  const solver = target.solver ?? metadata?.solver;
  const listing = new Listing(mesh, target);
  listing.warn();
  const sides = new SideFinder(listing);
  // CalculiX drops the blanks of a name, and takes quotes for letters of it. So a deck that had none gets none.
  const isBare = solver === "calculix" || (solver === undefined && metadata?.elements !== undefined);
  const named = [...shownGroups(mesh), ...(deck?.sets ?? [])];
  const fitted = fitNames(named, (name) => fit(name, !!metadata?.elements), target.warn, new Names(keyOf));
  const nameOf = (name: string): string => {
    const own = fitted(spell(name)) ?? fit(name, true);
    return isBare ? own : own.replace(/^.*[^\w-].*$/, '"$&"');
  };
  const job = deck && new JobWriter(deck, listing, sides, nameOf, target);
  const blocks = deck?.blocks.map((block) => job!.linesOf(block)) ?? [];
  job?.warn();

  const writer = new Writer();
  const heading = /^\*\s*heading/i.test(blocks[0]?.[0] ?? "") ? blocks.shift()! : ["*HEADING", "Written by Dipus"];
  for (const line of heading) writer.line(line);
  writeNodes(writer, listing, deck);
  writeElements(writer, listing);
  for (const [type, elements] of groupedBy(deck?.elements ?? [], ({ type }) => [type])) {
    writer.line(`*ELEMENT, TYPE=${type}`);
    for (const { number, nodes } of elements)
      writeItems(writer, [number, ...nodes.map((node) => node && job!.text({ node }, `element ${number}`))], true);
  }

  const lister = new SetLister(listing, sides, solver);
  for (const { kind, name, lines } of deck?.sets ?? []) {
    const set = lister.open(kind, name);
    for (const line of lines.map((parts) => parts.map((part) => job!.text(part, `the set ${name}`)).join(", ")))
      set.push(kind === "surface" ? line : Number(line));
  }
  lister.addGroups(target);
  const unsorted = new Set(metadata?.setOrders?.flatMap(({ name, isUnsorted }) => (isUnsorted ? name : [])));
  for (const [kind, sets] of Object.entries(lister.sets)) {
    for (const [name, items] of sets) {
      writer.line(
        HEADINGS[kind as SetKind](nameOf(name)) + (kind === "nset" && unsorted.has(name) ? ", UNSORTED" : ""),
      );
      if (kind === "nset" || kind === "elset") writeItems(writer, items);
      else for (const item of new Set(items)) writer.line(`${item}`);
    }
  }
  for (const line of blocks.flat()) writer.line(line);
  return writer.finish();
}

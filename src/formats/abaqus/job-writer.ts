// Writes the rest of a job after its mesh.
import { append } from "../../base/lookup.js";
import { counted } from "../../base/words.js";
import type { Group } from "../../mesh/indexed-mesh.js";
import type { Deck, DeckBlock, DeckLine, DeckPart } from "../../mesh/metadata.js";
import type { Target } from "../writing/target.js";
import type { Listing } from "./listing.js";
import type { SideFinder } from "./sides.js";

/** A mesh has been moved or scaled if its bounds have, by this share of its size. Following a curved wall changes them by less. */
const MOVED = 0.05;

/** The lowest and then the highest corner of some points. */
export function boundsOfUsed(points: Float64Array, isUsed: Uint8Array): number[] {
  const bounds = [Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity];
  points.forEach((x, at) => {
    if (!isUsed[Math.floor(at / 3)]) return;
    bounds[at % 3] = Math.min(bounds[at % 3], x);
    bounds[(at % 3) + 3] = Math.max(bounds[(at % 3) + 3], x);
  });
  return bounds;
}

export class JobWriter {
  private readonly loads = new Map<string, Group[]>();
  private readonly caveats = new Set<string>();
  private readonly looseNodes: Set<number>;
  private elementNumbers: Set<number> | undefined;

  /** `nameOf` gives a set's name as it is written. */
  constructor(
    private readonly deck: Deck,
    private readonly listing: Listing,
    private readonly sides: SideFinder,
    private readonly nameOf: (name: string) => string,
    private readonly target: Target,
  ) {
    for (const group of listing.mesh.groups) if (group.role === "load") append(this.loads, group.name, group);
    this.looseNodes = new Set(deck.nodes.map(([number]) => number));
  }

  private hasElement(number: number): boolean {
    this.elementNumbers ??= new Set([
      ...this.listing.elements.flatMap(({ numbers }) => [...numbers]),
      ...this.deck.elements.map((element) => element.number),
    ]);
    return this.elementNumbers.has(number);
  }

  /** Throws if it names what the mesh has lost. `user` is what names it, for that message. */
  text(part: DeckPart, user: string): string {
    if (typeof part === "string") return part;
    if ("set" in part) return this.nameOf(part.set);
    const [word, number] = "node" in part ? ["node", part.node] : ["element", part.element];
    const isThere =
      "node" in part ? this.looseNodes.has(number) || this.listing.nodes.pointOf(number) >= 0 : this.hasElement(number);
    if (isThere) return `${number}`;
    return this.target.fail(
      `${user} names ${word} ${number}, which the mesh no longer has; without --deck the mesh is written alone`,
    );
  }

  /** The start of a load's line for each of its members. */
  private membersOf({ load, label }: DeckLine): string[] {
    const { listing, sides } = this;
    return (this.loads.get(load!) ?? []).flatMap(({ dimension, members, sided = false }) =>
      [...members].flatMap((row) => {
        if (dimension === 0) return listing.isWritten[row] ? `${listing.nodes.numbers[row]}` : [];
        if (!label) return `${listing.elements[dimension].numbers[listing.elementAt(dimension, row)] ?? ""}` || [];
        const found = dimension < listing.mesh.dimension ? sides.at(dimension, row, sided) : undefined;
        return found
          ? `${listing.elements[dimension + 1].numbers[found.row]}, ${label[0]}${found.side + label[2]}${label[1]}`
          : [];
      }),
    );
  }

  linesOf({ heading, lines, caveat }: DeckBlock): string[] {
    const { isChanged } = this.listing;
    const keyword = String(heading[0]).trim().toUpperCase();
    if (caveat && isChanged) this.caveats.add(`the mesh has changed, and ${keyword} ${caveat}`);
    const body = lines.flatMap((line) => {
      if (line.when === (isChanged ? "same" : "changed")) return [];
      const text = line.parts.map((part) => this.text(part, keyword)).join(",");
      if (line.load === undefined) return text;
      const members = [...new Set(this.membersOf(line))];
      if (members.length === 0)
        this.target.fail(
          `nothing is left of what a line of ${keyword} applied to; without --deck the mesh is written alone`,
        );
      return members.map((member) => (line.parts.length > 0 ? `${member},${text}` : member));
    });
    return [heading.map((part) => this.text(part, keyword)).join(""), ...body];
  }

  /** Of what an edit has passed by. */
  warn(): void {
    const { deck, listing, target } = this;
    for (const caveat of this.caveats) target.warn(caveat);
    if (listing.isChanged && deck.elements.length > 0)
      target.warn(
        `the mesh has changed, but not the ${counted(deck.elements.length, "element")} on none of its edges or faces`,
      );
    const bounds = boundsOfUsed(listing.mesh.points, listing.isWritten);
    const size = Math.hypot(...[0, 1, 2].map((c) => deck.bounds[c + 3] - deck.bounds[c]));
    if (bounds.some((x, k) => Math.abs(x - deck.bounds[k]) > MOVED * size))
      target.warn(
        "the mesh has another place or size, and the job's own lengths, directions and loose nodes are as they were",
      );
  }
}

// All that the page asks of meshes and proofs. Any of it may take long, and be stopped.
import { obtain } from "../../base/lookup.js";
import { cellsText, counted } from "../../base/words.js";
import { patternFigure, type PatternFigure } from "../../editing/figures.js";
import { writeMesh } from "../../files/meshes.js";
import type { Vec } from "../../geometry/vector.js";
import type { Value } from "../../gmap/attributes/attributes.js";
import type { GMap } from "../../gmap/gmap.js";
import { summarize } from "../../gmap/measuring/summary.js";
import { importJerboa } from "../../jerboa/import.js";
import { Problems } from "../../language/diagnostics.js";
import { parse } from "../../language/parse.js";
import { complete } from "../../language/proofs/complete.js";
import { type MissingPattern, verdictOf, type Verification } from "../../language/proofs/results.js";
import { Rules } from "../../language/rules.js";
import type { Source } from "../../language/source.js";
import { colouringsOf } from "../../viewing/colouring.js";
import type { PictureOptions } from "../../viewing/picture.js";
import { Scenery, type Staging } from "../../viewing/scenery.js";
import { type Buffers, buffersOf } from "./buffers.js";
import type { Folder } from "./folder.js";
import { dartNear, type Picked, pickOf } from "./picking.js";
import { MeshStore, type Recipe } from "./recipes.js";

interface Description {
  /** The counts, in words. */
  summary: string;
  colourings: string[];
}

export interface MeshReport extends Description {
  report: Record<string, Value>;
  notes: string[];
  seconds: number;
  next?: string;
}

export interface MissingCase extends MissingPattern {
  figure?: PatternFigure;
}

export interface Proved extends Verification {
  /** One for each proof. */
  verdicts: string[];
  missing: MissingCase[];
}

function describe(map: GMap): Description {
  const { cells, darts, vertices, inverted } = summarize(map);
  const parts = [
    cells ? cellsText(cells) : "some cells open or folded",
    counted(vertices, "vertex", "vertices"),
    counted(darts, "dart"),
  ];
  if (inverted) parts.push(`${counted(inverted, "volume")} inverted`);
  return { summary: darts > 0 ? parts.join(" · ") : "No cells", colourings: colouringsOf(map) };
}

function figureOf(pattern: string): PatternFigure | undefined {
  const [set] = parse({ name: "", text: `volume patterns set {\n${pattern}\n}` }, new Problems()) ?? [];
  return set?.kind === "patterns" && set.members[0]?.kind === "pattern" ? patternFigure(set.members[0]) : undefined;
}

export class Engine {
  private readonly store: MeshStore;
  /** These go when the store lets their mesh go. */
  private readonly sceneries = new WeakMap<GMap, Scenery>();
  private readonly descriptions = new WeakMap<GMap, Description>();

  constructor(private readonly folder: Folder) {
    this.store = new MeshStore(folder);
  }

  addFile(name: string, bytes: Uint8Array): void {
    this.folder.add(name, bytes);
  }

  private async sceneryOf(recipe: Recipe): Promise<Scenery> {
    const { map } = await this.store.make(recipe);
    return obtain(this.sceneries, map, () => new Scenery(map));
  }

  private load({ name, text }: Source): Rules {
    return Rules.load(text, { name, files: this.folder });
  }

  async make(recipe: Recipe): Promise<MeshReport> {
    const { map, ...rest } = await this.store.make(recipe);
    return { ...rest, ...obtain(this.descriptions, map, () => describe(map)) };
  }

  async draw(recipe: Recipe, staging: Staging): Promise<Buffers> {
    return buffersOf((await this.sceneryOf(recipe)).scene(staging));
  }

  /** With a point, the dart only names the face that was clicked. */
  async pick(
    recipe: Recipe,
    dart: number,
    point: Vec | undefined,
    isApart: boolean,
    wantsSheet: boolean,
  ): Promise<Picked> {
    const scenery = await this.sceneryOf(recipe);
    return pickOf(scenery, point ? dartNear(scenery, dart, point, isApart) : dart, isApart, wantsSheet);
  }

  async write(recipe: Recipe, name: string, picture: PictureOptions): Promise<{ bytes: Uint8Array; notes: string[] }> {
    const { map } = await this.store.make(recipe);
    const notes: string[] = [];
    return { bytes: writeMesh(map, name, { picture, warn: (text) => notes.push(text) }), notes };
  }

  verify(source: Source): Proved {
    const verification = this.load(source).verify();
    const missing = verification.proofs.flatMap(({ missingPatterns }) => missingPatterns);
    return {
      ...verification,
      verdicts: verification.proofs.map(verdictOf),
      missing: missing.map((own) => ({ ...own, figure: figureOf(own.text) })),
    };
  }

  complete(source: Source): string {
    return complete(this.load(source).unit, { load: (text) => this.load({ ...source, text }).unit }).text;
  }

  importModeler(name: string): { text: string; notes: string[] } {
    const notes: string[] = [];
    return { text: importJerboa(this.folder.read(name), name, (text) => notes.push(text)).text, notes };
  }
}

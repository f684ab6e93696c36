// All that the page asks of meshes and proofs. Any of it may take long, and be stopped.
import { obtain } from "../../base/lookup.js";
import { cellsText, counted } from "../../base/words.js";
import { patternFigure, type PatternFigure } from "../../editing/figures.js";
import { writeMesh } from "../../files/meshes.js";
import type { Vec } from "../../geometry/vector.js";
import type { Cad } from "../../gmap/classification/cad.js";
import type { GMap } from "../../gmap/gmap.js";
import { summarize } from "../../gmap/measuring/summary.js";
import { infer, type InferOptions, obstacleText } from "../../inference/infer.js";
import { importJerboa } from "../../jerboa/import.js";
import { Problems } from "../../language/diagnostics.js";
import type { Unit } from "../../language/model.js";
import { parse } from "../../language/parse.js";
import { complete } from "../../language/proofs/complete.js";
import { type MissingPattern, verdictOf, type Verification } from "../../language/proofs/results.js";
import type { Source } from "../../language/source.js";
import { colouringsOf } from "../../viewing/colouring.js";
import type { PictureOptions } from "../../viewing/picture.js";
import { Scenery, type Staging } from "../../viewing/scenery.js";
import { buffersOf } from "./buffers.js";
import type { Folder } from "./folder.js";
import { type Filters, type Inspected, Inspector } from "./inspector.js";
import { dartNear, type Picked, pickOf } from "./picking.js";
import { type Made, MeshStore, type Recipe } from "./recipes.js";

interface Description {
  /** The counts, in words. */
  summary: string;
  colourings: string[];
  isEmpty: boolean;
  /** Whether it was made from a B-rep. */
  hasModel: boolean;
}

export type MeshReport = Description & Omit<Made, "map">;

export interface Inspection extends Filters {
  /** The B-rep whose edges are drawn. */
  model?: Recipe | "own";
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
  return {
    summary: darts > 0 ? parts.join(" · ") : "No cells",
    colourings: colouringsOf(map),
    isEmpty: darts === 0,
    hasModel: map.cad !== undefined,
  };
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
  private readonly inspectors = new WeakMap<GMap, Inspector>();
  private readonly modelTriangles = new WeakMap<Cad, GMap>();

  constructor(private readonly folder: Folder) {
    this.store = new MeshStore(folder);
  }

  addFile(name: string, bytes: Uint8Array): void {
    this.folder.add(name, bytes);
    this.store.forgetRun();
  }

  private async sceneryOf(recipe: Recipe): Promise<Scenery> {
    const { map } = await this.store.make(recipe);
    return obtain(this.sceneries, map, () => new Scenery(map));
  }

  private async inspectorOf(recipe: Recipe): Promise<Inspector> {
    const scenery = await this.sceneryOf(recipe);
    const { colourings } = await this.make(recipe);
    return obtain(this.inspectors, scenery.map, () => new Inspector(scenery, colourings.includes("sheet")));
  }

  /** The triangles of the B-rep that a mesh was made from, if there is one. */
  private async modelOf(recipe: Recipe): Promise<GMap | undefined> {
    const { map } = await this.store.make(recipe);
    const { cad } = map;
    return cad && obtain(this.modelTriangles, cad, () => (map.isCad ? map : cad.toMap()));
  }

  async make(recipe: Recipe): Promise<MeshReport> {
    const { map, ...rest } = await this.store.make(recipe);
    return { ...rest, ...obtain(this.descriptions, map, () => describe(map)) };
  }

  async draw(recipe: Recipe, staging: Staging, inspection?: Inspection): Promise<Inspected> {
    if (!inspection) return buffersOf((await this.sceneryOf(recipe)).scene(staging));
    const { model } = inspection;
    const triangles = model && (await this.modelOf(model === "own" ? recipe : model));
    return (await this.inspectorOf(recipe)).draw(staging, inspection, triangles);
  }

  async sheetOf(recipe: Recipe, dart: number): Promise<number> {
    return (await this.inspectorOf(recipe)).sheetOf(dart);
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

  /** The filters bear on a picture only. */
  async write(
    recipe: Recipe,
    name: string,
    options: PictureOptions,
    filters?: Filters,
  ): Promise<{ bytes: Uint8Array; notes: string[] }> {
    const { map } = await this.store.make(recipe);
    const picture = { ...options, ...(filters && (await this.inspectorOf(recipe)).staged(options, filters)) };
    const notes: string[] = [];
    return { bytes: writeMesh(map, name, { picture, warn: (text) => notes.push(text) }), notes };
  }

  verify(source: Source): Proved {
    const verification = this.store.load(source).verify();
    const missing = verification.proofs.flatMap(({ missingPatterns }) => missingPatterns);
    return {
      ...verification,
      verdicts: verification.proofs.map(verdictOf),
      missing: missing.map((own) => ({ ...own, figure: figureOf(own.text) })),
    };
  }

  complete(source: Source): string {
    const load = (text: string): Unit => this.store.load({ ...source, text }).unit;
    return complete(load(source.text), { load }).text;
  }

  /** Without a text, the notes say why there is none. */
  async infer(before: Recipe, after: Recipe, options: InferOptions): Promise<{ text?: string; notes: string[] }> {
    const [first, second] = [await this.store.make(before), await this.store.make(after)];
    const { text, warnings, noScheme, noPattern, draft } = infer(first.map, second.map, options);
    const notes = [
      ...warnings,
      noScheme && `No one rule scheme explains the example: ${obstacleText(noScheme)}.`,
      draft,
      noPattern && `Nor can it be a pattern: ${obstacleText(noPattern)}.`,
    ];
    return { text, notes: notes.filter((note) => note !== undefined) };
  }

  importModeler(name: string): { text: string; notes: string[] } {
    const notes: string[] = [];
    return { text: importJerboa(this.folder.read(name), name, (text) => notes.push(text)).text, notes };
  }
}

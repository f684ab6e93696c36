// Sews the facets that a weld leaves on the same points. A facet is one side of a face, or on a surface of an edge.
import { IntList } from "../../base/lists.js";
import { areaVector, distance, norm, unit, type Vec } from "../../geometry/vector.js";
import { PointSets, repeats } from "../../mesh/point-lists.js";
import { cellOrbit, POLYGON, REMOVED, REVERSED, SEEN, VOLUME } from "../gmap.js";
import { Measurer, placeOf } from "../measuring/measurer.js";
import { unmarkAll } from "../orbits.js";
import { refusal, type Seam, SELECTED, SHARED } from "./seam.js";

/** Two faces on one edge overlap if they open by less than this, in radians. Rounding in a file stays below it. */
const LEAST_ANGLE = 1e-6;
/** A volume below this share of the cube on its face is flat, and so lies on neither side of it. */
const FLAT = 1e-12;

export class FacetSewer {
  /** A dart of each facet where cells have come to meet. */
  readonly joined = new IntList();
  /** Those of them that are edges with three faces or more. */
  readonly crowded = new IntList();
  private readonly measurer: Measurer;
  private readonly darts = new IntList();
  private readonly others = new IntList();

  constructor(private readonly seam: Seam) {
    this.measurer = new Measurer(seam.map);
  }

  /** Throws where cells would overlap, or three volumes share a face. */
  sewAll(): void {
    const { facets, earlier, lasts } = this.findFacets();
    for (const last of lasts) {
      const alike = [];
      for (let k = last; k >= 0; k = earlier[k]) alike.push(facets[k]);
      if (alike.length === 2) this.sewPair(alike[1], alike[0]);
      else if (alike.length > 2) this.joinMany(alike);
    }
  }

  /**
   * The facets that may meet others: those at a shared point, and the free ones at a selected point. Those with the same
   * points are chained, from one of `lasts` through `earlier`.
   */
  private findFacets(): Record<"facets" | "earlier" | "lasts", Int32Array> {
    const { seam, darts } = this;
    const { map } = seam;
    const known = new PointSets();
    const points = new IntList();
    const [facets, earlier, lasts] = [new IntList(), new IntList(), new IntList()];
    for (let dart = 0; dart < map.size; dart++) {
      if (map.flags[dart] & (SEEN | REMOVED)) continue;
      if ((seam.kindOf(dart) & (map.alpha(map.dimension, dart) === dart ? SELECTED : SHARED)) === 0) continue;
      if (!this.list(dart, darts)) continue;
      points.length = 0;
      for (let k = 0; k < darts.length; k++) {
        map.flags[darts.items[k]] |= SEEN;
        if (k % 2 === 0 || map.dimension === 2) points.push(seam.pointOf(darts.items[k]));
      }
      if (repeats(points.items, 0, points.length)) continue;
      const number = known.add(points.items, points.length);
      if (number === lasts.length) lasts.push(-1);
      earlier.push(lasts.items[number]);
      lasts.items[number] = facets.length;
      facets.push(dart);
    }
    unmarkAll(map);
    return { facets: facets.view(), earlier: earlier.view(), lasts: lasts.view() };
  }

  /** Lists the darts of a facet in turn, by links 0 and 1. Returns false if it is open. */
  private list(start: number, darts: IntList): boolean {
    const { map } = this.seam;
    darts.length = 0;
    for (let dart = start, label = 0; dart !== start || darts.length === 0; label ^= 1) {
      darts.push(dart);
      const next = map.alpha(map.dimension === 2 ? 0 : label, dart);
      if (next === dart) return false;
      dart = next;
    }
    return true;
  }

  /** The dart of a facet that lies on a dart of another, if they share that edge. */
  private facing(dart: number, facet: number): number | undefined {
    const { seam, others } = this;
    const { map } = seam;
    const start = seam.pointOf(dart);
    const end = seam.pointOf(map.alpha(0, dart));
    this.list(facet, others);
    for (let k = 0; k < others.length; k++)
      if (seam.pointOf(others.items[k]) === start && seam.pointOf(others.items[k ^ 1]) === end) return others.items[k];
    return undefined;
  }

  private sewPair(dart: number, facet: number): void {
    const { seam, darts, others } = this;
    const { map } = seam;
    const { dimension } = map;
    const other = this.facing(dart, facet) ?? facet;
    if (map.alpha(dimension, dart) === other) return;
    this.list(dart, darts);
    this.list(other, others);
    for (let k = 0; k < darts.length; k++)
      if (seam.pointOf(darts.items[k]) !== seam.pointOf(others.items[k]))
        this.refuse(dart, "two faces would have the same vertices, in different orders");
    if (!seam.wasSewn(dart) || !seam.wasSewn(other)) {
      if (dimension === 3 ? this.volumesOverlap(dart, other) : this.facesOverlap([dart, other]))
        this.refuseOverlap(dart);
      this.joined.push(dart);
    }
    for (let k = 0; k < darts.length; k++) {
      seam.unsew(darts.items[k]);
      seam.unsew(others.items[k]);
      seam.link(dimension, darts.items[k], others.items[k]);
    }
  }

  /** No link joins three cells. As when a file is read, they are all left unsewn, and their vertices make pinches. */
  private joinMany(facets: number[]): void {
    const { seam, darts } = this;
    const { map } = seam;
    const [first] = facets;
    if (new Set(facets.map((facet) => this.oldPointsOf(facet))).size === 1) return;
    if (map.dimension === 3) this.refuse(first, `${facets.length} volumes would share one face`);
    const edges = facets.map((facet) => this.facing(first, facet)!);
    if (this.facesOverlap(edges)) this.refuseOverlap(first);
    for (const edge of edges) {
      this.list(edge, darts);
      for (const dart of darts.view()) seam.unsew(dart);
    }
    this.joined.push(first);
    this.crowded.push(first);
  }

  private oldPointsOf(facet: number): string {
    this.list(facet, this.darts);
    return Array.from(this.darts.view(), (dart) => this.seam.oldPointOf(dart))
      .sort()
      .join();
  }

  /** The map is oriented, so darts that lie on each other run the same way only if their volumes are on one side. */
  private volumesOverlap(a: number, b: number): boolean {
    const { measurer } = this;
    const { flags } = this.seam.map;
    if ((flags[a] ^ flags[b]) & REVERSED) return false;
    const least = FLAT * measurer.area(a, POLYGON) ** 1.5;
    return measurer.volume(a, VOLUME) > least && measurer.volume(b, VOLUME) > least;
  }

  /** The darts run the same way along one edge. */
  private facesOverlap(edges: number[]): boolean {
    const normals = edges.map((edge) => this.normalFrom(edge)).filter((normal) => norm(normal) > 0);
    return normals.some((normal, k) => normals.some((other, j) => j < k && distance(normal, other) < LEAST_ANGLE));
  }

  /** The normal of a face if it runs the way of this dart; zero if it is open. */
  private normalFrom(start: number): Vec {
    const { map } = this.seam;
    const corners = [];
    let dart = start;
    do {
      corners.push(map.point(dart));
      const end = map.alpha(0, dart);
      if (end === dart || map.alpha(1, end) === end) return [0, 0, 0];
      dart = map.alpha(1, end);
    } while (dart !== start);
    return unit(areaVector(corners));
  }

  private refuseOverlap(facet: number): never {
    const isSolid = this.seam.map.dimension === 3;
    this.refuse(
      facet,
      isSolid ? "two volumes overlap, on the same side of a face" : "two faces overlap beside an edge",
    );
  }

  private refuse(facet: number, cause: string): never {
    const { map } = this.seam;
    throw refusal(placeOf(map, facet, cellOrbit(map.dimension - 1)), cause);
  }
}

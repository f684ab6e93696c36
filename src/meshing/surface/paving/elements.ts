// What paving works on: nodes, quads, and the corners of fronts.
import type { BBox } from "rbush";
import { gap, Parametrization, type SurfacePoint } from "../../topology/parametrization.js";

/** With fewer quads about an inner node, one of them is not convex. */
export const LEAST_VALENCE = 3;

export class Node {
  readonly quads: Quad[] = [];
  /** Where it is on a front. */
  readonly corners: Corner[] = [];
  /** How many quads it should end with. Only a change of size asks for other than four. */
  valence = 4;
  /** The best quality that the outline's angle leaves a quad here. */
  limit = 1;
  /** The nodes that a curve within the face joins it to. */
  slits?: Node[];

  constructor(
    public position: SurfacePoint,
    /** How long the edges about it should be. */
    readonly size: number,
    /** The number of its point, if it is on the outline and so cannot move. */
    readonly point = -1,
  ) {}

  get isFixed(): boolean {
    return this.point >= 0;
  }

  /** Whether it can move, and is on a front just once. */
  get isLoose(): boolean {
    return !this.isFixed && this.corners.length === 1;
  }
}

export interface Quad {
  /** Counter-clockwise. */
  nodes: Node[];
  /** Whether paving gave up on its place. */
  isFallback: boolean;
}

/** A way from one node to another. */
export type Leg = [Node, Node];

/** Where a front passes a node. It also stands for the edge to the next, and its box holds that. */
export class Corner implements BBox {
  previous: Corner = this;
  next: Corner = this;
  isLive = true;
  /** Corners alternate between two tones, 2k and 2k + 1, where k is the loop that they come from. */
  tone = -1;
  /** The last round of rows that its edge was set for. */
  round = -1;
  minX = 0;
  minY = 0;
  maxX = 0;
  maxY = 0;

  private known: { position: SurfacePoint; from: SurfacePoint; to: SurfacePoint; angle: number } | undefined =
    undefined;

  constructor(
    private readonly parametrization: Parametrization,
    public node: Node,
  ) {}

  get position(): SurfacePoint {
    return this.node.position;
  }

  /** Of what is unpaved here. It is worked out again only when one of its three positions has changed. */
  get angle(): number {
    const { position, next, previous, known } = this;
    if (known?.position === position && known.from === next.position && known.to === previous.position)
      return known.angle;
    const from = next.position;
    const to = previous.position;
    return (this.known = { position, from, to, angle: this.parametrization.angle(position, from, to) }).angle;
  }

  get length(): number {
    return gap(this.node.position, this.next.node.position);
  }
}

// Has the optimiser move nodes that are not on a front, to make their quads square.
import { cross, unit, type Vec } from "../../../geometry/vector.js";
import { optimiseByVertex } from "../../optimisation/optimiser.js";
import type { MovableQuads, Star } from "../../optimisation/vertex-step.js";
import { isPole } from "../../topology/parametrization.js";
import type { Node } from "./elements.js";
import { type Pavement, worstOf } from "./pavement.js";

/** A node that moves by less than this share of its edges leaves its neighbours as good as they were. */
const SETTLED = 0.02;
/** A whole face gets at most so many sweeps. Few nodes are still moving by then. */
const MOST_SWEEPS = 20;
/** A closure is judged once no node moves by this share of its edges. That is close enough to compare it with others. */
const CLOSURE_SETTLED = 0.03;
/** The most sweeps before a closure is judged. Final smoothing does the rest. */
const CLOSURE_SWEEPS = 5;
/** On a curved face the step is planned in a tangent plane, so it is refused if it takes a quad below this quality. */
const SAFE_QUALITY = 0.3;

/** A pavement as the optimiser sees it. Nodes stay on the face. Convex quads stay so; others get no worse, unless they `mayFold` on the way. */
class MovablePavement implements MovableQuads<Node> {
  constructor(
    private readonly pavement: Pavement,
    private readonly mayFold = false,
  ) {}

  starOf(node: Node): Star | undefined {
    const { position, quads } = node;
    if (isPole(position) || quads.length === 0) return undefined;
    const around: Vec[] = [];
    for (const { nodes } of quads) {
      const own = nodes.indexOf(node);
      for (let k = 1; k < 4; k++) around.push(nodes[(own + k) & 3].position.point);
    }
    const u = unit(position.frame.gx);
    return { point: position.point, u, v: cross(position.frame.normal, u), around };
  }

  moveTo(node: Node, target: Vec, wasTangled: boolean): boolean {
    const { pavement, mayFold } = this;
    const { position, quads } = node;
    const there = pavement.parametrization.towards(position, target);
    if (wasTangled || !pavement.parametrization.face.isFlat) {
      node.position = there;
      const after = worstOf(quads);
      node.position = position;
      if (after < SAFE_QUALITY && after < worstOf(quads) && !(mayFold && worstOf(quads) <= 0)) return false;
    }
    pavement.move(node, there);
    return true;
  }
}

/** Sweeps over those of some nodes that are inside the pavement. After the first sweep it takes those that moved much, and their neighbours. */
export function relaxNodes(pavement: Pavement, nodes: Iterable<Node>, most = MOST_SWEEPS): void {
  const vertices = new Set<Node>();
  for (const node of nodes) if (!node.isFixed && node.corners.length === 0) vertices.add(node);
  const disturbs = ({ quads }: Node): Node[] => {
    const near: Node[] = [];
    for (const quad of quads) for (const other of quad.nodes) if (vertices.has(other)) near.push(other);
    return near;
  };
  optimiseByVertex(new MovablePavement(pavement), { vertices, most, settled: SETTLED, disturbs });
}

/** Sweeps over all the nodes that a closure has made or enclosed. Its quads may start folded. */
export function relaxClosure(pavement: Pavement, vertices: ReadonlySet<Node>): void {
  const sweeps = { vertices, most: CLOSURE_SWEEPS, settled: CLOSURE_SETTLED, disturbs: () => vertices };
  optimiseByVertex(new MovablePavement(pavement, true), sweeps);
}

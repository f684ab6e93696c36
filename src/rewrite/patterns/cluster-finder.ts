// Finds the matches of some patterns over several cells that have one given cell, for a worklist.
import { IntList, RealList } from "../../base/lists.js";
import type { GMap } from "../../gmap/gmap.js";
import type { LocalEditor } from "../local/editor.js";
import type { Cluster } from "./cluster.js";
import { Fit } from "./cluster-fit.js";
import { ClusterRewriter } from "./cluster-rewriter.js";
import { Additions } from "./match-clusters.js";
import type { PatternSetOptions } from "./pattern-set.js";
import { type Judge, type Judges, Placement } from "./placement.js";

interface Kind {
  fit: Fit;
  ways: number[][];
  judge: Judge | undefined;
  rewriter: ClusterRewriter;
}

export class ClusterFinder {
  private readonly kinds: Kind[];
  private readonly placement: Placement;
  private readonly additions: Additions;
  /** Of each match at the last cell: its kind and its root, and its cost. */
  private readonly found = new IntList();
  private readonly costs = new RealList();

  constructor(
    private readonly map: GMap,
    private readonly options: PatternSetOptions,
    clusters: readonly Cluster[],
    judges: Judges,
  ) {
    this.placement = new Placement(map);
    this.additions = new Additions(map);
    this.kinds = clusters.map((cluster) => {
      const fit = new Fit(map, cluster, options);
      const judge = judges.get(cluster.right);
      return { fit, ways: fit.waysToRoot(), judge, rewriter: new ClusterRewriter(map, cluster, judge) };
    });
  }

  /** Lists the matches that have a cell, and says whether there are any. */
  findAt(cell: number): boolean {
    const { map, found, costs, placement } = this;
    found.length = costs.length = 0;
    for (let kind = 0; kind < this.kinds.length; kind++) {
      const { fit, ways, judge } = this.kinds[kind];
      for (let w = 0; w < ways.length; w++) {
        let root = cell;
        for (let k = 0; k < ways[w].length; k++) root = map.alpha(ways[w][k], root);
        if (
          !fit.linksHoldAt(root) ||
          !fit.cluster.darts.includes(cell) ||
          this.isBetweenVolumes(fit.cluster) ||
          !fit.holds()
        )
          continue;
        placement.lay(fit.cluster.darts, fit.cluster.landing);
        if (judge?.allows && !judge.allows(placement)) continue;
        if (!fit.isDistinct() || !this.additions.areNew(fit.cluster)) continue;
        found.push(kind);
        found.push(root);
        costs.pushFirst(judge?.cost?.(placement));
      }
    }
    return costs.length > 0;
  }

  /** Puts the cost of the most preferred of them in `cost[0]`. */
  findLeastCost(cost: Float64Array): void {
    cost[0] = this.costs.items[this.best()];
  }

  /** Rewrites the most preferred of them that is not undone, and says whether there was one. */
  rewriteBest(editor: LocalEditor): boolean {
    const { found } = this;
    for (let k = this.best(); k >= 0; k = this.best()) {
      const { fit, rewriter } = this.kinds[found.items[2 * k]];
      fit.linksHoldAt(found.items[2 * k + 1]);
      if (editor.apply(rewriter)) return true;
      found.items[2 * k] = -1;
    }
    return false;
  }

  private best(): number {
    const { items, length } = this.costs;
    let best = -1;
    for (let k = 0; k < length; k++) if (this.found.items[2 * k] >= 0 && (best < 0 || items[k] < items[best])) best = k;
    return best;
  }

  private isBetweenVolumes({ cells, darts }: Cluster): boolean {
    for (let k = 0; k < cells.length && this.options.dimension === 2; k++)
      if (this.map.links[4 * darts[cells[k]] + 3] !== 0) return true;
    return false;
  }
}

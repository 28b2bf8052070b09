import type { Restrictions } from "../dual/relaxation.ts";
import type { Prices } from "../formulation/rows.ts";
import { type Branch, branchOnPair, branchOnPlant, branchOnUnit } from "./branching.ts";
import type { Explorer } from "./explorer.ts";

interface Node extends Branch {
  /** Those of its parent. */
  bound: number;
  prices: Prices;
  /** Branchings on plants since its line last tried for a schedule. */
  untried: number;
}

export interface TreeSettings {
  /** That of the root, if it is known. */
  bound: number;
  /** A node is pruned unless it may beat the best schedule by this share of the operating cost. */
  share: number;
  /** Whether its bound must be true. */
  proving: boolean;
  random: () => number;
}

/** Rounding the plants is dear next to a node, so a line of nodes tries it only this often. */
const NODES_BETWEEN_TRIES = 6;

/** Branch and price: it follows the likelier branch to a leaf, then goes on from the open node of least bound. */
export class Tree {
  /** Of the nodes proven infeasible, the one that missed by least. */
  nearestMiss?: Restrictions;
  private nearestMissAmount = Infinity;
  private readonly open: Node[] = [];
  private next?: Node;
  /** The least bound of the nodes that were closed without being proven infeasible. */
  private closedBound = Infinity;

  constructor(
    private readonly explorer: Explorer,
    restrictions: Restrictions,
    private readonly settings: TreeSettings,
  ) {
    this.next = {
      restrictions,
      bound: settings.bound,
      prices: explorer.settings.rootPrices,
      untried: Infinity,
    };
  }

  get exhausted(): boolean {
    return !this.next && this.open.length === 0;
  }

  /** No schedule under the root's restrictions costs less. Infinity if there is none. */
  get bound(): number {
    return this.open.reduce(
      (least, { bound }) => Math.min(least, bound),
      Math.min(this.closedBound, this.next?.bound ?? Infinity),
    );
  }

  /** Explores until the tree is exhausted or the explorer's work reaches `untilWork`. */
  async explore(untilWork: number): Promise<void> {
    while (!this.exhausted && this.explorer.work < untilWork) {
      if (!this.next) {
        const least = this.open.reduce(
          (best, node, i) => (node.bound <= this.open[best].bound ? i : best),
          0,
        );
        [this.next] = this.open.splice(least, 1);
      }
      // The node stays in `next` while it is solved, so that an interruption leaves the bound true.
      this.next = await this.visit(this.next);
    }
  }

  /** Returns the child to follow, if any. */
  private async visit(node: Node): Promise<Node | undefined> {
    const { explorer } = this;
    const { relaxation } = explorer;
    const { share, proving, random } = this.settings;
    if (node.bound >= explorer.cutoff(share)) return this.close(node.bound);
    const result = await explorer.solve(node.restrictions, node.prices, explorer.cutoff(share), proving);
    const gain = Math.min(result.bound, explorer.cutoff(0)) - node.bound;
    if (node.move && Number.isFinite(gain)) explorer.pseudoCosts.record(node.move, Math.max(0, gain));
    if (result.stop === "INFEASIBLE") return this.noteMiss(node, result.bound < Infinity);
    const bound = Math.max(node.bound, result.bound);
    if (result.stop === "CUT_OFF") return this.close(bound);

    const { prices } = result;
    let { untried } = node;
    let branches = branchOnUnit(relaxation, explorer.pseudoCosts, random) ?? branchOnPair(relaxation);
    if (!branches) {
      branches = branchOnPlant(relaxation, prices);
      if (result.balanced && (!branches || ++untried > NODES_BETWEEN_TRIES)) {
        await (branches ? explorer.complete(prices, true) : explorer.completeLeaf(prices, share));
        untried = 0;
      }
      // The leaf promises more than any schedule found in it.
      if (!branches && bound < explorer.cutoff(share)) branches = branchOnPlant(relaxation, prices, true);
    }
    if (!branches) return this.close(bound);
    this.open.push({ ...branches[1], bound, prices, untried });
    return { ...branches[0], bound, prices, untried };
  }

  private close(bound: number): undefined {
    this.closedBound = Math.min(this.closedBound, bound);
    return undefined;
  }

  private noteMiss({ restrictions }: Node, solved: boolean): undefined {
    const { master } = this.explorer.relaxation;
    if (!solved || this.explorer.hasSolution) return undefined;
    const amount = [...master.shortfalls().values()].reduce((sum, lack) => sum + Math.abs(lack), 0);
    if (amount < this.nearestMissAmount) [this.nearestMiss, this.nearestMissAmount] = [restrictions, amount];
    return undefined;
  }
}

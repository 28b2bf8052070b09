import type { StepKind } from "../../model/solve-result.ts";
import { type BundleResult, maximiseDual } from "../dual/bundle.ts";
import { type Relaxation, type Restrictions, workingGap } from "../dual/relaxation.ts";
import type { Prices } from "../formulation/rows.ts";
import { PseudoCosts } from "./pseudo-costs.ts";

/** Prices that are nearly right need only a small box, and a few iterations. */
const [NODE_RADIUS, NODE_ITERATIONS] = [0.05, 20];

/** As a share of the operating cost. */
const HURRIED_TOLERANCE = 0.01;

export interface ExplorerSettings {
  rootPrices: Prices;
  /** The target gap. */
  gap: number;
}

/** What a dive or a tree works on: a relaxation, and the best whole solution that is known. */
export abstract class Explorer {
  abstract readonly settings: ExplorerSettings;
  readonly pseudoCosts: PseudoCosts;
  /** Whether any schedule will do, because time is short. */
  isHurried = false;

  constructor(
    readonly relaxation: Relaxation,
    readonly onStep?: (step: StepKind, result: BundleResult) => void,
  ) {
    this.pseudoCosts = new PseudoCosts(relaxation.master.units.map(({ rules }) => rules.maxMw));
  }

  /** The cost to beat the best solution by this share of the operating cost; Infinity while there is none. */
  abstract cutoff(share: number): number;

  /** Makes a whole solution of the master's, in which no thermal unit may be fractional. `quick` spares second tries. */
  abstract complete(prices: Prices, quick?: boolean): Promise<void>;

  /** As `complete`, for a solution that no branching would change. Beating it by less than `share` is of no use. */
  abstract completeLeaf(prices: Prices, share: number): Promise<void>;

  get work(): number {
    return this.relaxation.bench.control.work;
  }

  /** Whether the best solution is known to be within the target gap. */
  get gapReached(): boolean {
    return false;
  }

  get hasSolution(): boolean {
    return this.cutoff(0) < Infinity;
  }

  /** Solves the relaxation under new restrictions, from prices that are nearly right. */
  async solve(
    restrictions: Restrictions,
    centre: Prices,
    cutoff: number,
    proving = false,
  ): Promise<BundleResult> {
    const { control } = this.relaxation.bench;
    await control.checkpoint();
    control.spend(1e-4);
    if (!this.relaxation.restrict(restrictions, centre))
      return { stop: "INFEASIBLE", balanced: false, bound: Infinity, prices: centre };
    const options = {
      centre,
      radius: NODE_RADIUS,
      tolerance: this.tolerance,
      allowance: this.allowance,
      cutoff,
      maxIterations: NODE_ITERATIONS,
      proving,
      mayBeRough: !this.hasSolution,
    };
    return maximiseDual(this.relaxation, options);
  }

  protected get allowance(): number {
    return 0;
  }

  protected get tolerance(): number {
    if (this.isHurried) return HURRIED_TOLERANCE;
    return Math.max(1e-8, Math.min(5e-4, workingGap(this.relaxation, this.settings.gap) / 10));
  }
}

import type { StageStopReason } from "../../model/solve-result.ts";
import type { Prices } from "../formulation/rows.ts";
import type { Evaluation } from "./evaluation.ts";
import type { Relaxation } from "./relaxation.ts";
import { TrustRegion } from "./trust-region.ts";

const CUT_PATIENCE = 12;
/** A step is good if it gains this share of what the master promised. */
const GOOD_STEP = 0.5;
/** An unbalanced solution is of no use to the next stage, so it gets this many times the iterations, and some more. */
const [UNBALANCED_FACTOR, UNBALANCED_EXTRA] = [2, 30];

/** An LP with this many entries takes seconds, so that it may be left this many times the tolerance from its end. */
const [HUGE_NONZEROS, ROUGHNESS] = [500_000, 3];

/** Prices, and the dual function there. */
export interface Proof {
  prices: Prices;
  evaluation: Evaluation;
}

export interface BundleStep extends Proof {
  serious: boolean;
}

export interface BundleOptions {
  centre: Prices;
  radius: number;
  /** Stop when the master's value is within this share of the operating cost from the best bound. */
  tolerance: number;
  /** Or within this amount. */
  allowance?: number;
  maxIterations: number;
  /** Solves after which an unused cut is dropped. */
  patience?: number;
  /** Stop when the bound reaches this. */
  cutoff?: number;
  /** Whether the bound must be true. An estimate is cheaper where heads move, and is all that a heuristic needs. */
  proving: boolean;
  /** Whether to settle for any balanced solution once time presses. */
  mayHurry?: boolean;
  /** Whether there is no schedule yet, which may well reach the gap without a close solution. */
  mayBeRough?: boolean;
  onStep?: (step: BundleStep) => void;
  /** Asked after each serious step. A bound that is enough ends the solve, so the master need not be balanced. */
  isEnough?: (proof: Proof) => Promise<boolean>;
}

export interface BundleResult {
  stop: Exclude<StageStopReason, "INTERRUPTED"> | "CUT_OFF";
  /** Whether the master's last solution meets every row. */
  balanced: boolean;
  bound: number;
  /** The best that it found. */
  prices: Prices;
}

/** What one solve of the master and the subproblems showed. */
interface Trial extends BundleStep {
  duals: Prices;
  unmetRows: number[];
  /** Whether the master's value and the best estimate have met. */
  tight: boolean;
  good: boolean;
}

/** A disaggregated bundle method with a box for a trust region (Marsten, Hogan and Blankenship, 1975). */
class Bundle {
  private readonly region: TrustRegion;
  private bound = -Infinity;
  private estimate = -Infinity;
  private previous?: Prices;

  constructor(
    private readonly relaxation: Relaxation,
    private readonly options: BundleOptions,
  ) {
    this.region = new TrustRegion(relaxation.bench, options.centre, options.radius);
  }

  async run(): Promise<BundleResult> {
    for (let iteration = 1; ; iteration++) {
      const trial = await this.tryPrices();
      this.options.onStep?.(trial);
      const stop = (await this.reasonToStop(trial, iteration)) ?? this.addCutsAndMoveBox(trial);
      if (stop)
        return {
          stop,
          balanced: trial.unmetRows.length === 0,
          bound: this.bound,
          prices: this.region.centre,
        };
      this.previous = trial.duals;
      for (const unit of this.relaxation.master.units) unit.age(this.options.patience ?? CUT_PATIENCE);
    }
  }

  private get hurries(): boolean {
    return this.options.mayHurry === true && this.relaxation.bench.control.isPressed;
  }

  private async tryPrices(): Promise<Trial> {
    const { relaxation, region, options } = this;
    const { master, bench } = relaxation;
    master.setBox(region.box(master));
    await master.solve();
    const pricing = master.pricing();
    const { prices, duals } = pricing;
    const roughness = options.mayBeRough && master.lp.nonzeros >= HUGE_NONZEROS ? ROUGHNESS : 1;
    const allowance =
      Math.max(options.allowance ?? 0, roughness * options.tolerance * master.operatingCost()) +
      1e-7 * bench.priceScale;
    const evaluation = await relaxation.evaluate(pricing, allowance / 4, options.proving);
    const [promised, gained] = [master.objective - this.estimate, evaluation.estimate - this.estimate];
    const serious = gained > 0;
    if (serious) [this.estimate, region.centre] = [evaluation.estimate, prices];
    this.bound = Math.max(this.bound, evaluation.value);
    const tight =
      master.objective - this.estimate <= allowance && evaluation.unsoundMw * bench.priceScale <= allowance;
    return {
      serious,
      prices,
      duals,
      evaluation,
      unmetRows: master.slacks.unmetRows(),
      tight,
      good: gained > GOOD_STEP * promised,
    };
  }

  private async reasonToStop(trial: Trial, iteration: number): Promise<BundleResult["stop"] | undefined> {
    const { maxIterations, cutoff = Infinity } = this.options;
    const balanced = trial.unmetRows.length === 0;
    if (this.bound >= cutoff) return "CUT_OFF";
    if ((balanced && trial.tight) || (trial.serious && (await this.options.isEnough?.(trial))))
      return "CONVERGED";
    if (!balanced && (await this.provesInfeasible(trial))) return "INFEASIBLE";
    if (balanced && this.hurries) return "ITERATION_LIMIT";
    const limit = balanced ? maxIterations : UNBALANCED_FACTOR * maxIterations + UNBALANCED_EXTRA;
    return iteration >= limit ? "ITERATION_LIMIT" : undefined;
  }

  private async provesInfeasible({ duals, unmetRows }: Trial): Promise<boolean> {
    const { relaxation, region, previous } = this;
    const { master } = relaxation;
    if (!region.isWide && unmetRows.every((row) => master.ruleRow(row)!.set.role === "MARKET")) return false;
    if (await relaxation.provesInfeasible(duals)) return true;
    // Once only the penalty rises, the change in prices is free of costs, and proves even a tiny shortfall.
    return (
      previous !== undefined &&
      region.ceilingHasRisen &&
      relaxation.provesInfeasible(duals.map((dual, row) => dual - (previous[row] ?? 0)))
    );
  }

  private addCutsAndMoveBox({
    evaluation,
    unmetRows,
    tight,
    good,
    serious,
  }: Trial): BundleResult["stop"] | undefined {
    const { region } = this;
    const exhausted = evaluation.addCuts() === 0;
    const balanced = unmetRows.length === 0;
    if (balanced && exhausted) return "CONVERGED";
    if (!balanced && (exhausted || tight || this.hurries) && !region.isWhole) region.widen();
    else if (!balanced && exhausted) return region.raiseCeiling() ? undefined : "STALLED";
    else if (!balanced && good) region.followGoodStep();
    else if (!serious) region.followNullStep();
    return undefined;
  }
}

/** Maximises the dual function. It leaves the master solved, so that its solution is the convexified one. */
export function maximiseDual(relaxation: Relaxation, options: BundleOptions): Promise<BundleResult> {
  return new Bundle(relaxation, options).run();
}

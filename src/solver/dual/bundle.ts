import type { StageStopReason } from "../../model/solve-result.ts";
import type { Prices } from "../master/network.ts";
import type { Evaluation, Relaxation } from "./relaxation.ts";

/** A radius is a share of the row's price. Beyond this one the box no longer stabilises: it is a penalty. */
const PENALTY_RADIUS = 100;
const LARGEST_RADIUS = 1e8;
/** Solves after which an unused cut is dropped. */
const CUT_PATIENCE = Number(process.env.CP ?? 20);

export interface BundleStep {
  serious: boolean;
  prices: Prices;
  evaluation: Evaluation;
}

export interface BundleOptions {
  centre: Prices;
  radius: number;
  /** Stop when the master's value is within this share of the operating cost from the best bound. */
  tolerance: number;
  maxIterations: number;
  /** Stop when the bound reaches this. */
  cutoff?: number;
  /** Give up, unproven, when rows are still unmet at this radius. */
  maxRadius?: number;
  onStep?: (step: BundleStep) => void;
}

export interface BundleResult {
  stop: Exclude<StageStopReason, "INTERRUPTED"> | "CUT_OFF";
  /** Whether the master's last solution meets every row. */
  balanced: boolean;
  bound: number;
  /** Those that gave the bound. */
  prices: Prices;
}

/**
 * Maximises the dual function by a disaggregated bundle method with a box for a trust region (Marsten, Hogan and
 * Blankenship, 1975). It leaves the master solved, so that its solution is the convexified one.
 */
export async function maximiseDual(relaxation: Relaxation, options: BundleOptions): Promise<BundleResult> {
  const { master, bench } = relaxation;
  const { tolerance, maxIterations, cutoff = Infinity, maxRadius = LARGEST_RADIUS } = options;
  let { centre, radius } = options;
  let bound = -Infinity;
  let waterPenalty = 1e4 * bench.priceScale;
  for (let iteration = 1; ; iteration++) {
    master.setBox((row) => {
      if (row >= bench.network.firstWaterRow) return [-waterPenalty, waterPenalty];
      const reach = radius * Math.max(Math.abs(centre[row]), 0.5 * bench.priceScale);
      return [centre[row] - reach, centre[row] + reach];
    });
    await master.solve();
    const prices = master.prices();
    const allowance = tolerance * master.operatingCost() + 1e-7 * bench.priceScale;
    const evaluation = await relaxation.evaluate(prices, allowance / 4);
    const promised = master.objective - evaluation.margin - bound;
    const gained = evaluation.value - bound;
    const serious = gained > 0;
    if (serious) [bound, centre] = [evaluation.value, prices];
    options.onStep?.({ serious, prices, evaluation });

    const balanced = !master.usesSlack();
    const modelIsTight = master.objective - evaluation.margin - bound <= allowance;
    if (process.env.BU)
      console.log(
        `  it ${iteration} r ${radius.toPrecision(3)} obj ${master.objective.toFixed(1)} val ${evaluation.value.toFixed(1)} open ${((master.objective - bound) / master.operatingCost()).toExponential(2)} margin ${evaluation.margin.toFixed(1)} cuts ${evaluation.cuts.length} bal ${balanced} t ${bench.control.elapsedSeconds.toFixed(2)}`,
      );
    const end = (stop: BundleResult["stop"]): BundleResult => ({ stop, balanced, bound, prices: centre });
    if (bound >= cutoff) return end("CUT_OFF");
    if (balanced && modelIsTight && !evaluation.unsound) return end("CONVERGED");
    const lacksWater = master.usesSlack(bench.network.firstWaterRow);
    const suspect = lacksWater || (!balanced && radius > 2);
    if (suspect && (await relaxation.provesInfeasible(prices))) return end("INFEASIBLE");
    // An unbalanced solution is of no use to the next stage, so that gets more iterations.
    if (iteration >= (balanced ? maxIterations : 2 * maxIterations + 30)) return end("ITERATION_LIMIT");

    const cutsAdded = evaluation.cuts.filter((cut) => cut()).length;
    if (cutsAdded === 0 && balanced) return end("CONVERGED");
    const exhausted = cutsAdded === 0 || modelIsTight;
    if (cutsAdded === 0 && (radius >= maxRadius || (lacksWater && maxRadius < LARGEST_RADIUS)))
      return end("STALLED");
    if (exhausted && lacksWater && maxRadius === LARGEST_RADIUS) waterPenalty *= 10;
    if (!balanced && exhausted) radius *= radius > PENALTY_RADIUS ? 100 : 4;
    else if (!balanced && iteration > 1 && gained > Number(process.env.GR ?? 0.5) * promised) radius *= 2;
    else if (gained < -Number(process.env.SH ?? 0) * promised) radius *= Number(process.env.SF ?? 0.6);
    radius = Math.min(radius, maxRadius);
    for (const unit of master.units) unit.age(CUT_PATIENCE);
  }
}

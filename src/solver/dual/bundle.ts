import type { StageStopReason } from "../../model/solve-result.ts";
import type { Prices } from "../master/network.ts";
import type { Evaluation, Relaxation } from "./relaxation.ts";

/** Ceilings on prices, in multiples of the dearest source. Near one, the box no longer stabilises: it is a penalty. */
const CEILINGS = [100, 200, 1e4, 2e4];
/** More MW than 1 m³/s makes on its way down any cascade. */
const WATER_PENALTY = 20;
/** Solves after which an unused cut is dropped. */
const CUT_PATIENCE = 12;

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
  /** Stop, once the rows are met, when the solve's work reaches this. */
  untilWork?: number;
  /** Stop when the bound reaches this. */
  cutoff?: number;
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
  const { tolerance, maxIterations, cutoff = Infinity, untilWork = Infinity } = options;
  const { firstWaterRow } = bench.network;
  let { centre, radius } = options;
  let bound = -Infinity;
  let level = 0;
  let previous: Prices | undefined;
  for (let iteration = 1; ; iteration++) {
    const ceiling = CEILINGS[level] * bench.dearestPrice;
    const capped = (price: number): number => Math.max(-ceiling, Math.min(ceiling, price));
    master.setBox((row) => {
      if (row >= firstWaterRow) return [-WATER_PENALTY * ceiling, WATER_PENALTY * ceiling];
      const reach = radius * Math.max(Math.abs(centre[row]), 0.5 * bench.priceScale);
      return [capped(centre[row] - reach), capped(centre[row] + reach)];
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
    const tight = master.objective - evaluation.margin - bound <= allowance && !evaluation.unsound;
    const end = (stop: BundleResult["stop"]): BundleResult => ({ stop, balanced, bound, prices: centre });
    if (bound >= cutoff) return end("CUT_OFF");
    if (balanced && tight) return end("CONVERGED");
    if (!balanced && (radius > 2 || master.usesSlack(firstWaterRow))) {
      // Once only the penalty rises, the change in prices is free of costs, and proves even a tiny shortfall.
      const rays =
        previous && level > 0 ? [prices, prices.map((price, row) => price - previous![row])] : [prices];
      for (const ray of rays) if (await relaxation.provesInfeasible(ray)) return end("INFEASIBLE");
    }
    // An unbalanced solution is of no use to the next stage, so that gets more iterations.
    if (iteration >= (balanced ? maxIterations : 2 * maxIterations + 30)) return end("ITERATION_LIMIT");

    if (balanced && !evaluation.unsound && bench.control.work >= untilWork) return end("ITERATION_LIMIT");

    const cutsAdded = evaluation.cuts.filter((cut) => cut()).length;
    if (cutsAdded === 0 && balanced) return end("CONVERGED");
    const boxIsWhole = radius * bench.priceScale > 4 * ceiling;
    if (!balanced && (cutsAdded === 0 || tight) && !boxIsWhole) radius *= radius > 10 ? 1e3 : 4;
    else if (!balanced && cutsAdded === 0) {
      if (relaxation.plantsFixed || ++level === CEILINGS.length) return end("STALLED");
      radius *= CEILINGS[level] / CEILINGS[level - 1];
    } else if (!balanced && iteration > 1 && gained > 0.5 * promised) radius *= 2;
    else if (!serious) radius *= 0.6;
    previous = prices;
    for (const unit of master.units) unit.age(CUT_PATIENCE);
  }
}

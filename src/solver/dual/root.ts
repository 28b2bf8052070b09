import type { Prices } from "../formulation/rows.ts";
import { type BundleResult, type BundleStep, maximiseDual } from "./bundle.ts";
import { followHeads } from "./heads.ts";
import type { Relaxation } from "./relaxation.ts";

const MAX_ITERATIONS = 300;
/** The trust region, as a share of each price, around prices from a merit order and around those of a similar solve. */
export const [COLD_RADIUS, WARM_RADIUS] = [0.3, 0.03];
/** The share of its old price that a head row keeps at each move of the levels. */
const HEAD_DAMPINGS = [0.3, 0.5];
/** Until the levels have settled, the bundle method need not be this exact. */
const [ROUGH_TOLERANCE, ROUGH_SHARE_OF_GAP] = [3e-4, 0.3];

export interface RootOptions {
  centre: Prices;
  radius: number;
  /** The target gap. */
  gap: number;
  onStep: (step: BundleStep) => void;
}

/** Maximises the dual function once, for a true bound. */
export function proveBound(relaxation: Relaxation, { gap, ...options }: RootOptions): Promise<BundleResult> {
  const tolerance = Math.max(1e-9, Math.min(gap / 10, Math.max(3e-5, gap / 20)));
  return maximiseDual(relaxation, { ...options, tolerance, maxIterations: MAX_ITERATIONS, proving: true });
}

/** The dual stage. Where heads move, it solves the relaxation a few times, each at the levels of the last solution. */
export async function solveRoot(relaxation: Relaxation, options: RootOptions): Promise<BundleResult> {
  const { master, bench } = relaxation;
  const tolerance = Math.max(ROUGH_TOLERANCE, ROUGH_SHARE_OF_GAP * options.gap);
  let { centre, radius } = options;
  let before = -Infinity;
  for (const damping of bench.formulation.setsOf("HEAD").length > 0 ? HEAD_DAMPINGS : []) {
    const result = await maximiseDual(relaxation, {
      ...options,
      centre,
      radius,
      tolerance,
      maxIterations: MAX_ITERATIONS,
      proving: false,
    });
    if (result.stop === "INFEASIBLE") return result;
    [centre, radius] = [result.prices.slice(), WARM_RADIUS];
    if (Math.abs(master.objective - before) < tolerance * master.operatingCost()) break;
    before = master.objective;
    followHeads(relaxation, centre, damping);
  }
  return proveBound(relaxation, { ...options, centre, radius });
}

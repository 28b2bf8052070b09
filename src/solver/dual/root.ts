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
const ROUGH_TOLERANCE = 3e-4;

export interface RootOptions {
  centre: Prices;
  radius: number;
  /** The target gap. */
  gap: number;
  onStep: (step: BundleStep) => void;
}

/** Maximises the dual function once, for a true bound. */
export function proveBound(relaxation: Relaxation, { gap, ...options }: RootOptions): Promise<BundleResult> {
  const tolerance = Math.max(1e-9, Math.min(3e-5, gap / 10));
  return maximiseDual(relaxation, { ...options, tolerance, maxIterations: MAX_ITERATIONS, proving: true });
}

/** The dual stage. Where heads move, it solves the relaxation a few times, each at the levels of the last solution. */
export async function solveRoot(relaxation: Relaxation, options: RootOptions): Promise<BundleResult> {
  let { centre, radius } = options;
  for (const damping of relaxation.bench.formulation.setsOf("HEAD").length > 0 ? HEAD_DAMPINGS : []) {
    const rough = {
      ...options,
      centre,
      radius,
      tolerance: ROUGH_TOLERANCE,
      maxIterations: MAX_ITERATIONS,
      proving: true,
    };
    const result = await maximiseDual(relaxation, rough);
    if (result.stop === "INFEASIBLE") return result;
    [centre, radius] = [result.prices.slice(), WARM_RADIUS];
    followHeads(relaxation, centre, damping);
  }
  return proveBound(relaxation, { ...options, centre, radius });
}

import type { Formulation } from "../formulation/formulation.ts";
import type { Prices } from "../formulation/rows.ts";
import { demandMwIn } from "../rules/balance.ts";
import { type BundleOptions, type BundleResult, type BundleStep, maximiseDual } from "./bundle.ts";
import { followHeads } from "./heads.ts";
import { isLarge, type Relaxation, workingGap } from "./relaxation.ts";

const MAX_ITERATIONS = 300;
/** The trust region, as a share of each price, around prices from a merit order and around those of a similar solve. */
export const [COLD_RADIUS, WARM_RADIUS] = [0.3, 0.03];
/** The master has the plants' curves from the start, so where they could meet this share of demand it needs no box. */
const [HYDRO_SHARE, HYDRO_RADIUS] = [0.8, 2];
/** The share of its old price that a head row keeps at each move of the levels. */
const HEAD_DAMPINGS = [0.3, 0.5];
/** Until the levels have settled, the bundle method need not be this exact. */
const [ROUGH_TOLERANCE, ROUGH_SHARE_OF_GAP] = [3e-4, 0.3];

/** The share of the target gap that the bound may fall short by. In a large case each further iteration is dear. */
const [SHARE_OF_GAP, SHARE_OF_GAP_WHEN_LARGE] = [0.05, 0.15];
/** In unit-periods. */
const LARGE_FLEET = 20_000;
/** A finer one is asked for only by a gap of under ten times this. */
const FINEST_TOLERANCE = 3e-5;

export interface RootOptions {
  centre: Prices;
  radius: number;
  /** The target gap. */
  gap: number;
  onStep: (step: BundleStep) => void;
  mayHurry: boolean;
  cutoff?: number;
  allowance?: number;
  isEnough?: BundleOptions["isEnough"];
}

/** The first trust region around prices from a merit order. */
export function coldRadius(formulation: Formulation): number {
  const { reservoirs, hours } = formulation.system;
  const hydroMw = reservoirs.reduce((sum, { model }) => sum + model.allUnits.topMw, 0);
  const peakMw = Math.max(...hours.map((_, t) => demandMwIn(formulation, t)));
  return hydroMw > HYDRO_SHARE * peakMw ? HYDRO_RADIUS : COLD_RADIUS;
}

/** Maximises the dual function once, for a true bound. */
export function proveBound(relaxation: Relaxation, { gap, ...options }: RootOptions): Promise<BundleResult> {
  const { units } = relaxation.master;
  const isDear =
    isLarge(relaxation) || units.length * relaxation.bench.formulation.system.periods >= LARGE_FLEET;
  const share = isDear ? SHARE_OF_GAP_WHEN_LARGE : SHARE_OF_GAP;
  const tolerance = Math.max(1e-9, Math.min(gap / 10, FINEST_TOLERANCE), share * workingGap(relaxation, gap));
  return maximiseDual(relaxation, {
    ...options,
    tolerance,
    mayBeRough: options.mayHurry,
    maxIterations: MAX_ITERATIONS,
    proving: true,
  });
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
    if (options.mayHurry && bench.control.isPressed) break;
    if (Math.abs(master.objective - before) < tolerance * master.operatingCost()) break;
    before = master.objective;
    followHeads(relaxation, centre, damping);
  }
  return proveBound(relaxation, { ...options, centre, radius });
}

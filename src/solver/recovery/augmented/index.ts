import type { SolveSettings } from "../../../model/solve-options.ts";
import { networkMultipliers } from "../../dual/multipliers.ts";
import { NO_RESTRICTIONS, type Relaxation } from "../../dual/relaxation.ts";
import type { Network, Prices } from "../../master/network.ts";
import type { Progress } from "../../progress.ts";
import type { ThermalPlan } from "../../subproblems/thermal/plan.ts";
import { ON } from "../../subproblems/thermal/rules.ts";
import { dive } from "../dive.ts";
import type { Choices, Lane } from "../lane.ts";
import { Copies } from "./copies.ts";
import { NetworkStep } from "./network-step.ts";
import { solveUnits } from "./unit-step.ts";

const FIRST_PENALTY = 0.1;
const PENALTY_GROWTH = 1.03;
const LAST_PENALTY = 1e3;
/** The multipliers' step shrinks as the penalty grows, so that units stop trading places. */
const STEP_DECAY = 0.997;
const MAX_ITERATIONS = 300;

/** Moves each reserve's price by its shortfall, and returns the largest shortfall as a share of the requirement. */
function updateReservePrices(network: Network, prices: Prices, plans: ThermalPlan[], rate: number): number {
  const { firstReserveRow, firstWaterRow, targets, system } = network;
  const shortMw = targets.slice(0, firstWaterRow);
  system.units.forEach(({ reserves }, unit) => {
    for (const reserve of reserves)
      plans[unit].reserveMw.forEach((mw, t) => (shortMw[network.reserveRow(reserve, t)] -= mw));
  });
  let worst = 0;
  for (let row = firstReserveRow; row < firstWaterRow; row++) {
    const share = Math.max(-1, shortMw[row] / Math.max(1e-3, targets[row]));
    prices[row] = Math.max(0, prices[row] + rate * share);
    worst = Math.max(worst, share);
  }
  return worst;
}

/**
 * The inexact augmented Lagrangian (Rodrigues, 2009, section 5.5). The term c/2·(copy − original)² would join the
 * subproblems, so by the auxiliary problem principle (Cohen, 1980) each side gets c·(own − middle)² instead.
 */
async function converge(
  lane: Lane,
  dual: Relaxation,
  settings: SolveSettings,
  progress: Progress,
): Promise<Choices> {
  const { relaxation, rootPrices } = lane;
  const { network, control, priceScale } = relaxation.bench;
  const copies = new Copies(network, dual, rootPrices, settings.recoveryStart);
  const { original, copy, multiplier, stiffness, range } = copies;
  const networkStep = new NetworkStep(network, copies, dual, rootPrices);
  const reservePrices = rootPrices.slice();
  for (let iteration = 0; ; iteration++) {
    await control.checkpoint();
    const penalty = Math.min(LAST_PENALTY, FIRST_PENALTY * PENALTY_GROWTH ** iteration);
    const step = penalty * STEP_DECAY ** iteration;
    const middles = original.map((_, k) => copies.middle(k));
    const choices = solveUnits(relaxation, copies, penalty, middles, reservePrices);
    control.timed(network.system.reservoirs.length > 0 ? "HYDRAULIC" : "DEMAND", () =>
      networkStep.solve(penalty, middles),
    );

    let worstShare = updateReservePrices(network, reservePrices, choices.plans, 0.1 * step * priceScale);
    let [maxMismatch, squares] = [0, 0];
    for (let k = 0; k < copy.length; k++) {
      const mismatch = copy[k] - original[k];
      multiplier[k] += step * stiffness[k] * mismatch;
      maxMismatch = Math.max(maxMismatch, Math.abs(mismatch));
      worstShare = Math.max(worstShare, Math.abs(mismatch) / range[k]);
      squares += mismatch ** 2;
    }
    const prices = networkStep.prices.slice();
    prices.set(
      reservePrices.subarray(network.firstReserveRow, network.firstWaterRow),
      network.firstReserveRow,
    );
    progress.step("PENALTY", {
      penalty,
      maxMismatch,
      subgradientNorm: Math.sqrt(squares),
      multipliers: () => [...networkMultipliers(network, prices), ...copies.series()],
    });
    if (worstShare <= settings.recoveryTolerance || iteration + 1 === MAX_ITERATIONS) return choices;
  }
}

/** Offers the lane a schedule, unless the unit choices that it converges to cannot be repaired. */
export async function recoverByAugmentedLagrangian(
  lane: Lane,
  dual: Relaxation,
  settings: SolveSettings,
  progress: Progress,
): Promise<void> {
  const choices = await converge(lane, dual, settings, progress);
  await lane.complete(lane.rootPrices, choices);
  if (lane.best) return;
  // The mismatch that was left needs more capacity: keep what is ON, and let a dive add the rest.
  const { units } = lane.relaxation.bench.network.system;
  const masks = choices.plans.map(({ state }, unit) =>
    units[unit].rules.allowed.map((mask, t) => (state[t] === ON ? ON : mask)),
  );
  const repaired = await lane.solve(
    { ...NO_RESTRICTIONS, units: new Map(masks.entries()) },
    lane.rootPrices,
    Infinity,
  );
  if (repaired.balanced) await dive(lane, repaired.prices);
}

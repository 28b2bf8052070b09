import type { SolveSettings } from "../../../model/solve-options.ts";
import { copyMultipliers, rowMultipliers } from "../../dual/multipliers.ts";
import { NO_RESTRICTIONS, type Relaxation } from "../../dual/relaxation.ts";
import type { Formulation } from "../../formulation/formulation.ts";
import { admissiblePrice, type Prices } from "../../formulation/rows.ts";
import type { Progress } from "../../progress.ts";
import { ON } from "../../subproblems/thermal/rules.ts";
import { dive } from "../dive.ts";
import type { Lane } from "../lane.ts";
import { Copies } from "./copies.ts";
import { RowStep } from "./row-step.ts";
import { solveUnits, type UnitChoices } from "./unit-step.ts";

const FIRST_PENALTY = 0.1;
const PENALTY_GROWTH = 1.03;
const LAST_PENALTY = 1e3;
/** The multipliers' step shrinks as the penalty grows, so that units stop trading places. */
const STEP_DECAY = 0.997;
const MAX_ITERATIONS = 300;
/** A row that has no copies moves its price by this share of a typical one, when it is missed by its whole size. */
const PRICED_ROW_STEP = 0.1;

/**
 * Moves the price of each row that has no copies, such as a reserve, by what it misses. Returns the largest miss of a row
 * that must hold, as a share of its size.
 */
function movePrices(
  formulation: Formulation,
  rows: number[],
  prices: Prices,
  values: Float64Array,
  rate: number,
): number {
  let worst = 0;
  for (const index of rows) {
    const row = formulation.rows[index];
    const value = formulation.valueOf(index, values);
    const side = Math.sign(prices[index]) || (value < row.lower ? 1 : value > row.upper ? -1 : 0);
    if (side === 0) continue;
    const bound = side > 0 ? row.lower : row.upper;
    const share = Math.max(-1, Math.min(1, (side * (bound - value)) / Math.max(1, Math.abs(bound))));
    prices[index] = admissiblePrice(row, side * Math.max(0, side * prices[index] + rate * share));
    if (row.penalty === Infinity) worst = Math.max(worst, share);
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
): Promise<UnitChoices> {
  const {
    relaxation,
    settings: { rootPrices },
  } = lane;
  const { formulation, control, priceScale } = relaxation.bench;
  const copies = new Copies(dual, rootPrices, settings.recoveryStart);
  const { original, copy, multiplier } = copies;
  const rowStep = new RowStep(copies, dual, rootPrices);
  const { otherRows } = rowStep;
  const otherPrices = new Float64Array(rootPrices.length);
  // Congestion keeps the prices of the dual stage, and the dispatch then holds the lines.
  const congestion = [...formulation.setsOf("FEED"), ...formulation.setsOf("MEAN_PRICE")].flatMap(
    ({ rows }) => rows,
  );
  for (const row of [...otherRows, ...congestion]) otherPrices[row] = rootPrices[row];
  multiplier.set(formulation.quantityPrices(rowStep.prices));
  const payments = (): Float64Array => {
    const paid = formulation.quantityPrices(otherPrices);
    for (const { quantity } of copies.all) paid[quantity] += multiplier[quantity];
    return paid;
  };
  for (let iteration = 0; ; iteration++) {
    await control.checkpoint();
    const penalty = Math.min(LAST_PENALTY, FIRST_PENALTY * PENALTY_GROWTH ** iteration);
    const step = penalty * STEP_DECAY ** iteration;
    const middles = copies.middles();
    const choices = solveUnits(relaxation, copies, penalty, middles, payments());
    control.timed(formulation.system.reservoirs.length > 0 ? "HYDRAULIC" : "DEMAND", () =>
      rowStep.solve(penalty, middles),
    );

    let worstShare = movePrices(
      formulation,
      otherRows,
      otherPrices,
      original,
      PRICED_ROW_STEP * step * priceScale,
    );
    let [maxMismatch, squares] = [0, 0];
    for (const { quantity, stiffness, range } of copies.all) {
      const mismatch = copy[quantity] - original[quantity];
      multiplier[quantity] += step * stiffness * mismatch;
      maxMismatch = Math.max(maxMismatch, Math.abs(mismatch));
      worstShare = Math.max(worstShare, Math.abs(mismatch) / range);
      squares += mismatch ** 2;
    }
    progress.step("PENALTY", {
      penalty,
      maxMismatch,
      subgradientNorm: Math.sqrt(squares),
      multipliers: () => [
        ...rowMultipliers(
          formulation,
          rowStep.prices.map((price, row) => price + otherPrices[row]),
        ),
        ...copyMultipliers(formulation, payments()),
      ],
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
  const { rootPrices } = lane.settings;
  const found = await converge(lane, dual, settings, progress);
  await lane.complete(rootPrices, false, found);
  if (lane.gapReached) return;
  // The mismatch that was left needs more capacity, or breaks limits: keep what is ON, and let a dive add the rest.
  const { units } = lane.relaxation.bench.formulation.system;
  const masks = found.states.map((state, unit) =>
    units[unit].rules.allowed.map((mask, t) => (state[t] === ON ? ON : mask)),
  );
  if (lane.best && !lane.best.cost.penalty) return;
  const repaired = await lane.solve(
    { ...NO_RESTRICTIONS, units: new Map(masks.entries()) },
    rootPrices,
    Infinity,
  );
  if (repaired.balanced) await dive(lane, repaired.prices);
}

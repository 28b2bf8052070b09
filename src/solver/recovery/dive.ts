import type { Relaxation, Restrictions } from "../dual/relaxation.ts";
import { thermalPricesAt } from "../dual/thermal-prices.ts";
import type { Prices } from "../master/network.ts";
import { commitThermalUnit } from "../subproblems/thermal/commit.ts";
import { ON } from "../subproblems/thermal/rules.ts";
import { commitmentsOf, fractionalUnits, shareIn, type WeightedStates } from "./commitments.ts";
import type { Lane } from "./lane.ts";

/** After each so many steps a dive accepts twice the loss in a step, so that it ends. */
const STEPS_TO_DOUBLE = 8;

const STEPS_BETWEEN_FINISHES = 3;
/** A try to finish is dropped once it has lost this share of the operating cost. */
const HOPELESS_LOSS = 0.02;

type Mask = [unit: number, allowed: Uint8Array];

interface Rounding {
  up: Mask;
  down: Mask;
  /** The weight that the solution already gives to rounding up. */
  share: number;
  /** The periods of running that rounding all its fractions up would add. */
  addedPeriods: number;
}

/** Rounds the periods in which a unit is most nearly ON. */
function roundingOf(unit: number, commitments: WeightedStates[], allowed: Uint8Array): Rounding {
  const shares = shareIn(commitments, ON).map((share) => (share > 1 - 1e-7 ? 0 : share));
  const share = Math.max(...shares);
  const [heaviest, rival] = commitments;
  // With no fractional period, the commitments differ only in a trajectory that the horizon cuts short.
  if (share <= 1e-7)
    return { up: [unit, heaviest.state], down: [unit, rival.state], share: heaviest.weight, addedPeriods: 0 };
  const period = shares.indexOf(share);
  const together = (t: number): boolean =>
    commitments.every(({ state }) => (state[t] === ON) === (state[period] === ON));
  const up = allowed.map((mask, t) => (together(t) ? ON : mask));
  const down = allowed.map((mask, t) => (together(t) ? mask & ~ON : mask));
  return {
    up: [unit, up],
    down: [unit, down],
    share,
    addedPeriods: shares.reduce((sum, part) => sum + (part > 1e-7 ? 1 - part : 0), 0),
  };
}

/** A whole commitment for every unit: ON wherever its share of ON passes the threshold, and where its rules then demand. */
function roundAll({ master, bench }: Relaxation, prices: Prices, threshold: number): Mask[] {
  const pricesOf = thermalPricesAt(bench.network, prices);
  return master.units.map((block, unit) => {
    const commitments = commitmentsOf(block);
    const [{ state, weight }] = commitments;
    if (weight >= 1 - threshold) return [unit, state];
    const shares = shareIn(commitments, ON);
    const allowed = block.allowed.map((mask, t) => (shares[t] > threshold ? ON : mask));
    return [unit, commitThermalUnit(block.unit.rules, pricesOf(block.unit), allowed)?.plan.state ?? state];
  });
}

/**
 * Fixes thermal states a few at a time, solving the relaxation again after each step, and completes the best
 * whole commitment that it meets. It prefers to round up, which keeps capacity in the system: rounding down only
 * hands the fraction to the next unit. The master must hold a balanced solution, found at `startPrices`.
 */
export async function dive(lane: Lane, startPrices: Prices, random?: () => number): Promise<void> {
  const { relaxation } = lane;
  const { master } = relaxation;
  const firstAllowance = Math.max(1e-5, lane.gap * 0.1) * master.operatingCost();
  const firstCost = master.objective;
  let prices = startPrices;
  let whole: { restrictions: Restrictions; prices: Prices } | undefined;
  let cutoff = lane.cutoff(1e-5);

  for (let step = 0; ; step++) {
    const roundings = fractionalUnits(master)
      .map(({ unit, commitments }) => roundingOf(unit, commitments, master.units[unit].allowed))
      .map((rounding) => ({
        ...rounding,
        share: rounding.share + (random ? 0.4 * (random() - 0.5) : 0),
      }))
      .sort((a, b) => b.share - a.share);
    if (roundings.length === 0) {
      if (master.objective < cutoff || !whole) return lane.complete(prices);
      break;
    }
    const parent = relaxation.restrictions;
    const centre = prices;
    const acceptable = master.objective + firstAllowance * 2 ** (step / STEPS_TO_DOUBLE);
    const hopeless = acceptable + HOPELESS_LOSS * master.operatingCost();
    const attempt = async (masks: Mask[], limit: number): Promise<number> => {
      const result = await lane.solve(
        { ...parent, units: new Map([...parent.units, ...masks]) },
        centre,
        limit,
      );
      lane.listener.onStep?.("DIVE", result);
      if (result.stop === "CUT_OFF" || !result.balanced) return Infinity;
      prices = result.prices;
      return master.objective;
    };

    const likely = roundings.filter(({ share }) => share >= 0.5);
    // Try to finish at once, with no unit free to step in: by dropping what is only slivers, or by rounding all up.
    const finishes = [];
    if (likely.length === 0) finishes.push(roundAll(relaxation, prices, 0.5));
    if (step % STEPS_BETWEEN_FINISHES === 0) finishes.push(roundAll(relaxation, prices, 1e-7));
    for (const masks of finishes) {
      const cost = await attempt(masks, Math.min(cutoff, hopeless));
      if (cost <= acceptable) return lane.complete(prices);
      if (cost >= cutoff) continue;
      [cutoff, whole] = [cost, { restrictions: relaxation.restrictions, prices }];
      if (lane.best) continue;
      // The first schedule is made at once, in case time runs out.
      await lane.complete(prices);
      if (lane.cutoff(lane.gap / 2) <= firstCost) return;
      if (lane.best) whole = undefined;
    }
    let size = Math.max(1, Math.ceil(0.6 * likely.length));
    if ((step + 1) % STEPS_BETWEEN_FINISHES !== 0) {
      // What spoils a finish is a large unit at a small share. Most steps settle one, while others can still adapt.
      const waste = ({ up: [unit], addedPeriods }: Rounding): number =>
        addedPeriods * master.units[unit].unit.rules.maxMw;
      roundings.sort((a, b) => waste(b) - waste(a));
      size = 1;
    }
    const roundUp = (limit: number): Promise<number> =>
      attempt(
        roundings.slice(0, size).map(({ up }) => up),
        limit,
      );
    while (size > 1 && (await roundUp(Math.min(cutoff, acceptable))) > acceptable)
      size = Math.floor(size / 2);
    if (size > 1) continue;
    const upCost = await roundUp(cutoff);
    if (upCost <= acceptable) continue;
    if ((await attempt([roundings[0].down], Math.min(cutoff, upCost))) < upCost) continue;
    if (upCost === Infinity || (await roundUp(Infinity)) === Infinity) break;
  }
  if (whole && (await lane.solve(whole.restrictions, whole.prices, Infinity)).balanced)
    await lane.complete(whole.prices);
}

import { isLarge, type Relaxation, type Restrictions, workingGap } from "../dual/relaxation.ts";
import { thermalPricesOf } from "../formulation/amounts.ts";
import type { Prices } from "../formulation/rows.ts";
import { commitThermalUnit } from "../subproblems/thermal/commit.ts";
import { ON } from "../subproblems/thermal/rules.ts";
import { commitmentsOf, fractionalUnits, shareIn, type WeightedStates } from "./commitments.ts";
import type { Explorer } from "./explorer.ts";

/** The first step may lose this share of the target gap, and at least the second share of the operating cost. */
const [STEP_SHARE_OF_GAP, LEAST_STEP_LOSS] = [0.1, 1e-5];
/** After each so many steps a dive accepts twice the loss in a step, so that it ends. */
const STEPS_TO_DOUBLE = 8;
const STEPS_BETWEEN_FINISHES = 3;
/** A try to finish is dropped once it has lost this share of the operating cost. */
const HOPELESS_LOSS = 0.02;
/** In a large case a schedule takes seconds to make, so the first is made once, at a further loss of this share of the gap. */
const HASTY_SHARE_OF_GAP = 0.2;
/** A batch takes this share of the units that are more ON than OFF. */
const BATCH_SHARE = 0.6;
/** A random dive moves each share by up to half of this. */
const NOISE = 0.4;
/** A share below this is rounding. */
const SLIVER = 1e-7;

type Mask = [unit: number, allowed: Uint8Array];

interface Rounding {
  up: Mask;
  down: Mask;
  /** The weight that the solution already gives to rounding up. */
  share: number;
  /** The MW, over all periods, that rounding all its fractions up would add. */
  addedMw: number;
}

/** Rounds the periods in which a unit is most nearly ON. */
function roundingOf({ master }: Relaxation, unit: number, commitments: WeightedStates[]): Rounding {
  const { allowed, rules } = master.units[unit];
  const shares = shareIn(commitments, ON).map((share) => (share > 1 - SLIVER ? 0 : share));
  const share = Math.max(...shares);
  const [heaviest, rival] = commitments;
  // With no fractional period, the commitments differ only in a trajectory that the horizon cuts short.
  if (share <= SLIVER)
    return { up: [unit, heaviest.state], down: [unit, rival.state], share: heaviest.weight, addedMw: 0 };
  const period = shares.indexOf(share);
  const together = (t: number): boolean =>
    commitments.every(({ state }) => (state[t] === ON) === (state[period] === ON));
  return {
    up: [unit, allowed.map((mask, t) => (together(t) ? ON : mask))],
    down: [unit, allowed.map((mask, t) => (together(t) ? mask & ~ON : mask))],
    share,
    addedMw: rules.maxMw * shares.reduce((sum, part) => sum + (part > SLIVER ? 1 - part : 0), 0),
  };
}

/** A whole commitment for every unit: ON wherever its share of ON passes the threshold, and where its rules then demand. */
function roundAll({ master, bench: { formulation } }: Relaxation, prices: Prices, threshold: number): Mask[] {
  const paid = formulation.quantityPrices(prices);
  return master.units.map((block, unit) => {
    const commitments = commitmentsOf(block);
    const [{ state, weight }] = commitments;
    if (weight >= 1 - threshold) return [unit, state];
    const shares = shareIn(commitments, ON);
    const allowed = block.allowed.map((mask, t) => (shares[t] > threshold ? ON : mask));
    return [
      unit,
      commitThermalUnit(block.rules, thermalPricesOf(formulation.items, unit, paid), allowed)?.plan.state ??
        state,
    ];
  });
}

/** Where a step begins, and what it may lose. */
interface Footing {
  restrictions: Restrictions;
  prices: Prices;
  acceptable: number;
  hopeless: number;
}

class Dive {
  private readonly relaxation: Relaxation;
  private readonly firstAllowance: number;
  private readonly firstCost: number;
  private readonly isHasty: boolean;
  private readonly hopelessShare: number;
  /** The cheapest whole commitment met so far that has no schedule yet, and the cost to beat. */
  private whole?: { restrictions: Restrictions; prices: Prices };
  private cutoff: number;

  constructor(
    private readonly explorer: Explorer,
    /** Those of the master's present solution. */
    private prices: Prices,
    private readonly random?: () => number,
  ) {
    const { master } = (this.relaxation = explorer.relaxation);
    const gap = workingGap(this.relaxation, explorer.settings.gap);
    this.firstAllowance = Math.max(LEAST_STEP_LOSS, STEP_SHARE_OF_GAP * gap) * master.operatingCost();
    this.firstCost = master.objective;
    this.isHasty = (explorer.isHurried || isLarge(this.relaxation)) && !explorer.hasSolution;
    this.hopelessShare = explorer.isHurried
      ? Infinity
      : this.isHasty
        ? HASTY_SHARE_OF_GAP * gap
        : HOPELESS_LOSS;
    this.cutoff = explorer.cutoff(LEAST_STEP_LOSS);
  }

  async run(): Promise<void> {
    const { explorer, relaxation } = this;
    for (let step = 0; ; step++) {
      const roundings = this.roundings();
      if (roundings.length === 0 && (relaxation.master.objective < this.cutoff || !this.whole))
        return explorer.complete(this.prices);
      if (roundings.length === 0) break;
      const footing = this.footing(step);
      if (await this.tryToFinish(footing, roundings, step)) return;
      // What spoils a finish is a large unit at a small share. Most steps settle one, while others can still adapt.
      const inBatch = (step + 1) % STEPS_BETWEEN_FINISHES === 0;
      if (inBatch && (await this.settleBatch(footing, roundings))) continue;
      const next = inBatch ? roundings[0] : roundings.reduce((a, b) => (b.addedMw > a.addedMw ? b : a));
      if (!(await this.settleOne(footing, next))) break;
    }
    const { whole } = this;
    if (whole && (await explorer.solve(whole.restrictions, whole.prices, Infinity)).balanced)
      await explorer.complete(whole.prices);
  }

  /** The likeliest first. */
  private roundings(): Rounding[] {
    const { relaxation, random } = this;
    return fractionalUnits(relaxation.master)
      .map(({ unit, commitments }) => roundingOf(relaxation, unit, commitments))
      .map((rounding) => ({ ...rounding, share: rounding.share + (random ? NOISE * (random() - 0.5) : 0) }))
      .sort((a, b) => b.share - a.share);
  }

  private footing(step: number): Footing {
    const { master, restrictions } = this.relaxation;
    const acceptable = master.objective + this.firstAllowance * 2 ** (step / STEPS_TO_DOUBLE);
    return {
      restrictions,
      prices: this.prices,
      acceptable,
      hopeless: acceptable + this.hopelessShare * (master.operatingCost() || 1),
    };
  }

  /** The master's cost with these masks added; Infinity if it passes the limit or leaves rows unmet. */
  private async attempt({ restrictions, prices }: Footing, masks: Mask[], limit: number): Promise<number> {
    const { explorer } = this;
    const result = await explorer.solve(
      { ...restrictions, units: new Map([...restrictions.units, ...masks]) },
      prices,
      limit,
    );
    explorer.onStep?.("DIVE", result);
    if (result.stop === "CUT_OFF" || !result.balanced) return Infinity;
    this.prices = result.prices;
    return this.relaxation.master.objective;
  }

  /** Fixes all units at once, by dropping what is only slivers or by rounding all up. True if that ends the dive. */
  private async tryToFinish(footing: Footing, roundings: Rounding[], step: number): Promise<boolean> {
    const { explorer, relaxation } = this;
    const thresholds = [
      ...(roundings[0].share < 0.5 ? [0.5] : []),
      ...(step % STEPS_BETWEEN_FINISHES === 0 ? [SLIVER] : []),
    ];
    for (const masks of thresholds.map((threshold) => roundAll(relaxation, this.prices, threshold))) {
      const cost = await this.attempt(footing, masks, Math.min(this.cutoff, footing.hopeless));
      if (cost <= (this.isHasty ? footing.hopeless : footing.acceptable))
        return explorer.complete(this.prices).then(() => true);
      if (cost >= this.cutoff || this.isHasty) continue;
      [this.cutoff, this.whole] = [cost, { restrictions: relaxation.restrictions, prices: this.prices }];
      if (explorer.hasSolution) continue;
      // The first schedule is made at once, in case time runs out.
      await explorer.complete(this.prices, true);
      if (explorer.gapReached || explorer.cutoff(explorer.settings.gap / 2) <= this.firstCost) return true;
      if (explorer.hasSolution) this.whole = undefined;
    }
    return false;
  }

  /** Rounds up as many of the likeliest units as lose little together. False if not even two do. */
  private async settleBatch(footing: Footing, roundings: Rounding[]): Promise<boolean> {
    const likely = roundings.filter(({ share }) => share >= 0.5).length;
    for (let size = Math.ceil(BATCH_SHARE * likely); size > 1; size = Math.floor(size / 2)) {
      const masks = roundings.slice(0, size).map(({ up }) => up);
      if (
        (await this.attempt(footing, masks, Math.min(this.cutoff, footing.acceptable))) <= footing.acceptable
      )
        return true;
    }
    return false;
  }

  /** Rounds a unit up, unless that is dear and down is cheaper. False if neither can beat the best. */
  private async settleOne(footing: Footing, { up, down }: Rounding): Promise<boolean> {
    const upCost = await this.attempt(footing, [up], this.cutoff);
    if (upCost <= footing.acceptable) return true;
    if ((await this.attempt(footing, [down], Math.min(this.cutoff, upCost))) < upCost) return true;
    return upCost < Infinity && (await this.attempt(footing, [up], Infinity)) < Infinity;
  }
}

/**
 * Fixes thermal states a few at a time, solving the relaxation again after each step, and completes the best
 * whole commitment that it meets. It prefers to round up, which keeps capacity in the system: rounding down only
 * hands the fraction to the next unit. The master must hold a balanced solution, found at `prices`.
 */
export function dive(explorer: Explorer, prices: Prices, random?: () => number): Promise<void> {
  return new Dive(explorer, prices, random).run();
}

import type { UnitGroup } from "../../../model/case.ts";
import type { Relaxation } from "../../dual/relaxation.ts";
import type { Combination } from "../../subproblems/hydro/combinations.ts";
import type { System } from "../../system/index.ts";

/** The share of the operating cost that calm may cost, and the share of the target gap. */
const [CALM_ALLOWANCE, CALM_SHARE_OF_GAP] = [2e-4, 0.25];
/** A run or a stop of one period is minded as much as this many starts. */
const BLIP = 4;
/** A change in spill of the flow of one unit is minded as much as this many starts. */
const SWING = 8;
/** Whatever the relaxation shows, a rounding with no tokens starts about one unit in this many plant-periods. */
const PERIODS_FOR_A_START = 12;

/** In typical prices: the least token, and that of a case that costs nothing whatever it does. */
const [LEAST_TOKEN, TOKEN_AT_NO_COST] = [1e-6, 0.05];

/** The share of the operating cost that calm may cost at this target gap. */
export function calmAllowance(gap: number): number {
  return Math.min(CALM_ALLOWANCE, CALM_SHARE_OF_GAP * gap);
}

/** Over all hydro units; 0 if there are none. */
export function meanStartCostPerMw({ reservoirs }: System): number {
  const groups = reservoirs.flatMap(({ source }) => source.plant?.unitGroups ?? []);
  const cost = groups.reduce((sum, { count, startCost = 0 }) => sum + count * startCost, 0);
  return cost / reservoirs.reduce((sum, { model }) => sum + model.allUnits.topMw, 0) || 0;
}

/** What it costs a plant to change its running units: the case's own start costs, or else a token for calm. */
export class Switching {
  /** The units that ran before the horizon; a group that does not say has no starts in the first period. */
  readonly initial: number[];
  /** For a change of 1 m³/s in spill. */
  readonly perSwing: number;

  constructor(
    private readonly groups: readonly UnitGroup[],
    private readonly token: number,
    /** The share of its usual token that a change in spill pays. */
    steadiness = 1,
  ) {
    // With no units to choose, smoothing is left to the dispatch, which sees what it does downstream.
    this.perSwing =
      groups.length === 0
        ? 0
        : (steadiness * SWING * token) / Math.max(1, ...groups.map(({ maxFlowM3s }) => maxFlowM3s));
    this.initial = groups.map(({ initialOnCount }) => initialOnCount ?? Infinity);
  }

  withSteadiness(share: number): Switching {
    return new Switching(this.groups, this.token, share);
  }

  /** `earlier` ran in the period before `before`, if that was within the horizon. */
  cost(earlier: readonly number[] | undefined, before: readonly number[], now: readonly number[]): number {
    let cost = 0;
    for (let group = 0; group < now.length; group++) {
      const change = now[group] - before[group];
      if (change === 0) continue;
      const { startCost } = this.groups[group];
      if (change > 0) cost += change * (startCost || this.token);
      const last = earlier ? before[group] - earlier[group] : 0;
      if (!startCost && last * change < 0)
        cost += BLIP * this.token * Math.min(Math.abs(last), Math.abs(change));
    }
    return cost;
  }
}

/** What switching costs over a whole schedule, given by slot. */
export function switchingCost(
  { reservoirs, periods }: System,
  combinations: readonly Combination[],
  token: number,
): number {
  let cost = 0;
  reservoirs.forEach(({ source }, reservoir) => {
    const switching = new Switching(source.plant?.unitGroups ?? [], token);
    const unitsIn = (t: number): number[] => combinations[reservoir * periods + t].unitsByGroup;
    for (let t = 0; t < periods; t++)
      cost += switching.cost(
        t > 1 ? unitsIn(t - 2) : undefined,
        t > 0 ? unitsIn(t - 1) : switching.initial,
        unitsIn(t),
      );
  });
  return cost;
}

/**
 * The token cost of a start that a case puts no price on. A schedule that is best with tokens costs no more than the
 * cheapest does with its own tokens, so they are sized for the relaxation's restlessness to use up the allowance.
 */
export function startToken({ master, bench }: Relaxation, gap: number): number {
  const { system } = bench.formulation;
  const heaviest = master.plants.map(
    (block) => block.mix().reduce((a, b) => (b.weight > a.weight ? b : a)).operation.combination,
  );
  const starts = switchingCost(system, heaviest, 1) - switchingCost(system, heaviest, 0);
  const allowance = calmAllowance(gap) * master.operatingCost();
  const token = allowance / Math.max(starts, 1 + heaviest.length / PERIODS_FOR_A_START);
  // Even with nothing to spend, ties go to the calmer schedule.
  return Math.max(
    token,
    (master.operatingCost() < 1e-6 * bench.priceScale ? TOKEN_AT_NO_COST : LEAST_TOKEN) * bench.priceScale,
  );
}

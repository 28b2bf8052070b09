import type { UnitGroup } from "../../model/case.ts";
import type { Proof } from "./bundle.ts";
import type { PlantSlot } from "./plant-slot.ts";
import type { Relaxation } from "./relaxation.ts";

/** Units that earn less than the best by more than this many starts are priced only roughly. */
const STARTS_IN_REACH = 0.5;

/** Every way to count the running units of a plant's groups, numbered like the digits of a number. */
class UnitCounts {
  readonly size: number;
  private readonly strides: number[];

  constructor(private readonly groups: readonly UnitGroup[]) {
    let size = 1;
    this.strides = groups.map(({ count }) => (size *= count + 1) / (count + 1));
    this.size = size;
  }

  indexOf(unitsByGroup: readonly number[]): number {
    return unitsByGroup.reduce((index, units, group) => index + units * this.strides[group], 0);
  }

  /** Turns the most earned with each count in one period into the most with which each can begin the next. */
  switchOver(earned: Float64Array): void {
    this.groups.forEach(({ count, startCost = 0 }, group) => {
      const stride = this.strides[group];
      const unitsAt = (index: number): number => Math.floor(index / stride) % (count + 1);
      for (let index = 0; index < this.size; index++)
        if (unitsAt(index) > 0) earned[index] = Math.max(earned[index], earned[index - stride] - startCost);
      for (let index = this.size - 1; index >= 0; index--)
        if (unitsAt(index) < count) earned[index] = Math.max(earned[index], earned[index + stride]);
    });
  }
}

/** The most that a plant can earn after its start costs, by dynamic programming over its counts of units. */
function mostEarned(groups: readonly UnitGroup[], slots: PlantSlot[], paid: Float64Array): number {
  const counts = new UnitCounts(groups);
  const earned = new Float64Array(counts.size).fill(-Infinity);
  // A group that does not say what ran before may begin with any number.
  earned[counts.indexOf(groups.map(({ initialOnCount, count }) => initialOnCount ?? count))] = 0;
  const reach = STARTS_IN_REACH * Math.max(...groups.map(({ startCost = 0 }) => startCost));
  for (const slot of slots) {
    counts.switchOver(earned);
    const best = new Float64Array(counts.size).fill(-Infinity);
    const { bands } = slot.frontier;
    slot.frontier.ceilings(slot.pricesAt(paid), slot.levels, reach).forEach((ceiling, k) => {
      const index = counts.indexOf(bands[k].combination.unitsByGroup);
      best[index] = Math.max(best[index], ceiling);
    });
    best.forEach((ceiling, index) => (earned[index] += ceiling));
  }
  return earned.reduce((most, amount) => Math.max(most, amount));
}

/**
 * What hydro starts add to a proof's bound, for the plants whose start rows the master leaves idle.
 * Such a plant is then priced over the whole horizon at once, where the master priced each period by itself.
 */
export async function startBound(
  { bench: { formulation, control }, master, slots }: Relaxation,
  { prices, evaluation }: Proof,
): Promise<number> {
  const { reservoirs, periods } = formulation.system;
  const paid = formulation.quantityPrices(prices);
  const sets = formulation.setsOf("STARTS");
  const held = new Set(
    sets
      .filter(({ rows }) => rows.some((row) => master.lp.rows[row].mode !== "IDLE"))
      .map(({ item }) => item),
  );
  let loss = 0;
  for (const item of new Set(sets.map((set) => set.item))) {
    if (held.has(item)) continue;
    await control.checkpoint();
    const own = slots.slice(item * periods, (item + 1) * periods);
    const unhindered = evaluation.plantCeilings
      .slice(item * periods, (item + 1) * periods)
      .reduce((sum, ceiling) => sum + ceiling);
    const earned = control.timed("HYDRO_UNITS", () =>
      mostEarned(reservoirs[item].source.plant!.unitGroups!, own, paid),
    );
    loss += Math.max(0, unhindered - earned);
  }
  return loss;
}

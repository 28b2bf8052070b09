import type { UnitGroup } from "../../model/case.ts";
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
function mostEarned(
  groups: readonly UnitGroup[],
  slots: PlantSlot[],
  paid: Float64Array,
  slack: number,
): number {
  const counts = new UnitCounts(groups);
  const earned = new Float64Array(counts.size).fill(-Infinity);
  // A group that does not say what ran before may begin with any number.
  earned[counts.indexOf(groups.map(({ initialOnCount, count }) => initialOnCount ?? count))] = 0;
  const reach = STARTS_IN_REACH * Math.max(...groups.map(({ startCost = 0 }) => startCost));
  for (const slot of slots) {
    counts.switchOver(earned);
    const best = new Float64Array(counts.size).fill(-Infinity);
    const { bands } = slot.frontier;
    slot.frontier.ceilings(slot.pricesAt(paid), slot.levels, reach, slack).forEach((ceiling, k) => {
      const index = counts.indexOf(bands[k].combination.unitsByGroup);
      best[index] = Math.max(best[index], ceiling);
    });
    best.forEach((ceiling, index) => (earned[index] += ceiling));
  }
  return earned.reduce((most, amount) => Math.max(most, amount));
}

/**
 * By reservoir: what hydro starts add to a bound in which its slots earn `ceilings`, with no price on its start rows.
 * The plant is priced over the whole horizon at once, where the master priced each period by itself.
 */
export async function startLosses(
  relaxation: Relaxation,
  paid: Float64Array,
  ceilings: number[],
  slack: number,
): Promise<number[]> {
  const {
    bench: { formulation, control },
    slots,
  } = relaxation;
  const { reservoirs, periods } = formulation.system;
  const sets = formulation.setsOf("STARTS");
  const losses = reservoirs.map(() => 0);
  for (const item of new Set(sets.map((set) => set.item))) {
    await control.checkpoint();
    const own = slots.slice(item * periods, (item + 1) * periods);
    const unhindered = ceilings
      .slice(item * periods, (item + 1) * periods)
      .reduce((sum, ceiling) => sum + ceiling);
    const earned = control.timed("HYDRO_UNITS", () =>
      mostEarned(reservoirs[item].source.plant!.unitGroups!, own, paid, slack),
    );
    losses[item] = Math.max(0, unhindered - earned);
  }
  return losses;
}

import { at } from "../../model/series.ts";
import type { Range } from "../system/own-ranges.ts";
import type { Reach } from "../system/rivers.ts";
import type { PlantSlot } from "./plant-slot.ts";
import type { Relaxation } from "./relaxation.ts";

// A schedule that is no dearer than the best known cannot have a plant give up more than the gap, at the prices of a
// bound. That limits the water that it can let go or hold back, and so the levels that the bound must allow for.

/** The trial prices on outflow, as shares of what a spill costs the plant. Just under that, spill is still ruled out. */
const NUDGES = [0.04, 0.2, 0.97];
/** Where spill costs less than this share of what the water could earn in the turbines, the latter sets the scale. */
const LEAST_NUDGE = 0.05;

/** By period: the water, in the solver's unit, that has passed a place by its end. */
type Totals = Range[];

/** Of a plant whose earnings at `paid` fall short of `ceilings`, slot by slot, by at most `budget` in all. */
function outflowTotals(
  slots: PlantSlot[],
  ceilings: number[],
  paid: Float64Array,
  weights: number[],
  budget: number,
): Totals {
  const own = slots.map((slot) => slot.pricesAt(paid));
  const sums = [0, 0];
  const totals = slots.map(({ conditions }, t): Range => [
    (sums[0] += weights[t] * conditions.minOutflowM3s),
    (sums[1] += weights[t] * conditions.maxOutflowM3s),
  ]);
  const spillCost = Math.min(...own.map(({ outflow }, t) => -outflow / weights[t]));
  const earning = Math.max(...own.map(({ mw }, t) => Math.abs(mw) / weights[t])) * slots[0].model.mwPerM3s;
  const scale = Math.max(spillCost, LEAST_NUDGE * earning);
  if (!(scale > 0)) return totals;
  for (const nudge of NUDGES.flatMap((share) => [share * scale, -share * scale])) {
    // nudge · total ≤ budget + Σ (the most earned with the nudge − the most earned without)
    let most = budget;
    slots.forEach(({ frontier, levels }, t) => {
      const prices = { ...own[t], outflow: own[t].outflow + nudge * weights[t] };
      const { worth, margin } = frontier.solve(prices, levels, Infinity);
      most += worth + margin - ceilings[t];
      if (nudge > 0) totals[t][1] = Math.min(totals[t][1], most / nudge);
      else totals[t][0] = Math.max(totals[t][0], most / nudge);
    });
  }
  return totals;
}

/** Adds to `gains` what arrives of a flow whose totals are known. */
function deliver(gains: Totals, { transit }: Reach, totals: Totals): void {
  const arrived = totals.map(() => 0);
  gains.forEach((gain, t) => {
    for (let sent = 0; sent <= t; sent++)
      for (const { period, share } of transit.arrivals[sent]) if (period === t) arrived[sent] += share;
    // Earlier water has arrived no less, so this is a mix of the totals with weights that are not negative.
    for (let sent = 0; sent <= t; sent++) {
      const weight = arrived[sent] - (arrived[sent + 1] ?? 0);
      gain[0] += weight * totals[sent][weight > 0 ? 0 : 1];
      gain[1] += weight * totals[sent][weight > 0 ? 1 : 0];
    }
  });
}

/** By reservoir: what it gains from its inflow and its channels. */
function firstGains({ bench: { formulation } }: Relaxation, weights: number[]): Totals[] {
  const { reservoirs, channels, source } = formulation.system;
  const running = (flowAt: (t: number) => number): number[] => {
    let total = 0;
    return weights.map((weight, t) => (total += weight * flowAt(t)));
  };
  const gains = reservoirs.map(({ inflowM3s }) =>
    running((t) => inflowM3s[t]).map((total): Range => [total, total]),
  );
  channels.forEach((channel, index) => {
    const most = running((t) => at(source.channels![index].maxM3s, t));
    most.forEach((total, t) => (gains[channel.from][t][0] -= total));
    deliver(
      gains[channel.to],
      channel,
      most.map((total) => [0, total]),
    );
  });
  return gains;
}

/**
 * Narrows each plant's levels to those of schedules in which it falls short of its `ceilings` by at most its budget.
 * The relaxation must have no restrictions.
 */
export async function narrowLevels(
  relaxation: Relaxation,
  paid: Float64Array,
  ceilings: number[],
  budgetOf: (reservoir: number) => number,
): Promise<void> {
  const { formulation, control } = relaxation.bench;
  const { items, system } = formulation;
  const { periods } = system;
  const weights = system.hours.map((length) => length / system.stepHours);
  const gains = firstGains(relaxation, weights);
  for (const index of system.upstreamFirst) {
    await control.checkpoint();
    const ownPart = <T>(all: T[]): T[] => all.slice(index * periods, (index + 1) * periods);
    const slots = ownPart(relaxation.slots);
    const totals = control.timed("HYDRO_UNITS", () =>
      outflowTotals(slots, ownPart(ceilings), paid, weights, budgetOf(index)),
    );
    let before: Range = [0, 0];
    totals.forEach((total, t) => {
      const { lower, upper } = items.quantities.variable(items.volumes[index] + t)!;
      const [least, most] = gains[index][t];
      const volume: Range = [Math.max(lower, least - total[1]), Math.min(upper, most - total[0])];
      totals[t] = [Math.max(total[0], least - upper), Math.min(total[1], most - lower)];
      slots[t].narrowTo([(before[0] + volume[0]) / 2, (before[1] + volume[1]) / 2]);
      before = volume;
    });
    const { downstream } = system.reservoirs[index];
    if (downstream) deliver(gains[downstream.to], downstream, totals);
  }
}

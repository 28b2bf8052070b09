import type { Relaxation } from "../../dual/relaxation.ts";
import type { Solution } from "../../formulation/program.ts";
import { locate, slopeBetween } from "../../subproblems/hydro/chain.ts";

/** Whatever the hull shows, water is taken to lose this share of its value when whole units must pass a change on. */
const PASSED_ON_LOSS = 0.03;

/** For less water, and for more. */
type BothWays = [less: number, more: number];

const sideOf = (change: number): number => Number(change > 0);

/**
 * What each reservoir stands to lose by a change in the water that reaches it. Water has its price there only while the
 * reservoir has room: beyond that its plant must pass the change on, away from where it earns most.
 */
export class Downstream {
  /** By slot: the volume that it can give up and take on, and what it loses on a unit that it passes on. */
  private readonly rooms: BothWays[] = [];
  private readonly losses: BothWays[] = [];
  private readonly periods: number;
  /** By reservoir: the one that its outflow reaches within the horizon. */
  private readonly next: (number | undefined)[];

  constructor({ bench: { formulation }, slots }: Relaxation, { values, prices }: Solution) {
    const { items, system } = formulation;
    const periods = (this.periods = system.periods);
    this.next = system.reservoirs.map(({ downstream }) =>
      downstream?.transit.arrivals[0].length ? downstream.to : undefined,
    );
    const paid = formulation.quantityPrices(prices);
    for (const reservoir of system.upstreamFirst.toReversed()) {
      const { downstream } = system.reservoirs[reservoir];
      for (let t = 0; t < periods; t++) {
        const index = reservoir * periods + t;
        const { quantity, lower, upper } = items.quantities.variable(items.volumes[reservoir] + t)!;
        this.rooms[index] = [Math.max(0, values[quantity] - lower), Math.max(0, upper - values[quantity])];

        const { frontier, levels } = slots[index];
        const own = slots[index].pricesAt(paid);
        const hull = frontier.outline(1, levels);
        const outflowM3s = values[items.plants[reservoir].outflow + t];
        const arrival = downstream?.transit.arrivals[t][0];
        const onward = arrival && downstream.to * periods + arrival.period;
        const weight = system.hours[t] / system.stepHours;
        this.losses[index] = [-1, 1].map((side) => {
          const edge = locate(hull, outflowM3s + side * 1e-3 * (1 + outflowM3s));
          const slope = edge + 1 < hull.length ? slopeBetween(hull[edge], hull[edge + 1]) : 0;
          const loss =
            Math.max(0, -side * (own.mw * slope + own.outflow)) + PASSED_ON_LOSS * Math.abs(own.outflow);
          const isPassedOn = onward !== undefined && this.rooms[onward][sideOf(side)] < 1e-3;
          return loss / weight + (isPassedOn ? this.losses[onward][sideOf(side)] : 0);
        }) as BothWays;
      }
    }
  }

  /** From this much more water in one period. */
  lossOnArrival(reservoir: number, period: number, extra: number): number {
    const slot = reservoir * this.periods + period;
    const side = sideOf(extra);
    return (
      this.losses[slot][side] *
      Math.abs(extra) *
      Math.min(1, Math.abs(extra) / (this.rooms[slot][side] + 1e-9))
    );
  }

  /**
   * From this much more water over the whole horizon: it passes on what its last volume cannot take, when that loses
   * least, but only after a given period.
   */
  lossInAll(reservoir: number, extra: number, after = -1): number {
    const [last, side] = [(reservoir + 1) * this.periods - 1, sideOf(extra)];
    const beyond = Math.abs(extra) - this.rooms[last][side];
    if (beyond <= 0) return 0;
    let loss = this.losses[last][side];
    for (
      let slot = last - 1;
      slot > last - this.periods + 1 + after && this.rooms[slot][1 - side] > beyond;
      slot--
    )
      loss = Math.min(loss, this.losses[slot][side]);
    const next = this.next[reservoir];
    return beyond * loss + (next === undefined ? 0 : this.lossInAll(next, Math.sign(extra) * beyond));
  }
}

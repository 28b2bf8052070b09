import type { RecoveryStart } from "../../../model/solve-options.ts";
import type { Relaxation } from "../../dual/relaxation.ts";
import { commitUnits } from "../../dual/workbench.ts";
import type { Prices } from "../../formulation/rows.ts";
import { pinned } from "../../subproblems/hydro/forebay.ts";

/** A quantity that both a subproblem and the rows set. */
export interface Copy {
  quantity: number;
  lower: number;
  upper: number;
  range: number;
  /** The weight of its quadratic term at a penalty of 1: a move across its range shifts its price by 100 %. */
  stiffness: number;
}

/**
 * The split variables: thermal outputs, plant outputs and outflows. The arrays go by quantity. Turbined flow and spill
 * enter the water balance only as their sum, so one copy serves both.
 */
export class Copies {
  readonly all: Copy[] = [];
  readonly byQuantity = new Map<number, Copy>();
  /** As the subproblems set them, and as the rows do. */
  readonly original: Float64Array;
  readonly copy: Float64Array;
  /** What the rows pay the subproblems for each. */
  readonly multiplier: Float64Array;

  constructor({ master, slots, bench }: Relaxation, prices: Prices, start: RecoveryStart) {
    const { formulation, priceScale } = bench;
    const { items, system } = formulation;
    this.copy = master.values();
    this.original = this.copy.slice();
    const paid = (this.multiplier = formulation.quantityPrices(prices));
    const add = (
      quantity: number,
      t: number,
      [lower, upper]: number[],
      range: number,
      mwEach: number,
      last: number,
    ): void => {
      const stiffness = (priceScale * mwEach) / Math.max(range, 1e-3);
      const copy = { quantity: quantity + t, lower, upper, range: Math.max(range, 1e-3), stiffness };
      this.all.push(copy);
      this.byQuantity.set(copy.quantity, copy);
      if (start === "LAST") this.original[copy.quantity] = last;
    };

    const masks = system.units.map(({ rules }) => rules.allowed);
    const commitments = commitUnits(formulation, { prices, costWeight: 1, masks });
    system.units.forEach(({ rules: { peakMw } }, unit) =>
      commitments[unit]!.plan.mw.forEach((mw, t) => add(items.units[unit].mw, t, [0, peakMw], peakMw, 1, mw)),
    );
    for (const slot of slots) {
      const {
        frontier,
        levels,
        model,
        block: { quantities, period },
      } = slot;
      const last = frontier.solve(slot.pricesAt(paid), pinned(levels)).operation;
      const { topMw, maxFlowM3s } = model.allUnits;
      const hull = frontier.hull(1, levels);
      const rangeM3s = topMw > 0 ? maxFlowM3s : 100 + this.copy[quantities.outflow + period];
      add(quantities.mw, period, [0, frontier.capacityMw], topMw, 1, last.mw);
      add(
        quantities.outflow,
        period,
        [hull[0].outflowM3s, hull.at(-1)!.outflowM3s],
        rangeM3s,
        model.mwPerM3s,
        last.outflowM3s,
      );
    }
  }

  /** Halfway between each variable and its copy: both sides are drawn to it. */
  middles(): Float64Array {
    return this.original.map((value, quantity) => (value + this.copy[quantity]) / 2);
  }
}

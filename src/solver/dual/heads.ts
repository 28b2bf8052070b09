import type { Prices } from "../formulation/rows.ts";
import { pinned } from "../subproblems/hydro/forebay.ts";
import type { Operation, PlantPrices } from "../subproblems/hydro/operation.ts";
import type { WeightedOperation } from "../master/plant-block.ts";
import type { PlantSlot } from "./plant-slot.ts";
import type { Relaxation } from "./relaxation.ts";

// Where the master does not hold a plant's head rows, it sees the plant at one level in each period, and is paid for the
// reservoir's volume what more head would earn there. Both follow the master's own solution.

/** An operation this near to its limit, as a share of it, is on it. */
const ON_LIMIT = 2e-4;
/** The step, as a share of the turbined flow, over which the last m³/s is measured. */
const PROBE = 0.005;

/** What a MW of extra head earns. At its limit a plant cannot sell it, and saves the water that made its last MW. */
function worthOfHead({ frontier, levels }: PlantSlot, operation: Operation, prices: PlantPrices): number {
  const { combination, outflowM3s, turbinedM3s, mw, limitMw, sense } = operation;
  if (sense * (limitMw - mw) > ON_LIMIT * Math.abs(limitMw)) return prices.mw;
  const { curves } = frontier.bands.find((band) => band.combination === combination)!;
  const less = curves.reached(outflowM3s - PROBE * turbinedM3s, 1);
  const lostMw = less ? operation.lowMw - less.lowMw + levels.share * (operation.gainMw - less.gainMw) : 0;
  const waterCost = -(prices.outflow + prices.turbined);
  const saved = lostMw > 0 ? (waterCost * PROBE * turbinedM3s) / lostMw : 0;
  return sense > 0 ? Math.max(0, Math.min(prices.mw, saved)) : 0;
}

/** `damping` is the share of the old price that is kept: a marginal plant's flow swings from one solve to the next. */
function priceHeads(
  relaxation: Relaxation,
  prices: Prices,
  damping: number,
  mixOf: (slot: PlantSlot, own: PlantPrices) => WeightedOperation[],
): void {
  const {
    master: { lp },
    slots,
    bench: { formulation },
  } = relaxation;
  const paid = formulation.quantityPrices(prices);
  for (const { item, rows } of formulation.setsOf("HEAD")) {
    rows.forEach((row, t) => {
      if (lp.rows[row].mode !== "IDLE") return;
      const slot = slots[item * formulation.system.periods + t];
      const own = slot.pricesAt(paid);
      const perShare = mixOf(slot, own).reduce(
        (sum, { operation, weight }) =>
          sum + (operation.gainMw === 0 ? 0 : weight * operation.gainMw * worthOfHead(slot, operation, own)),
        0,
      );
      const price = (-perShare * slot.levels.slope) / formulation.rows[row].scale;
      lp.givePrice(row, (prices[row] = damping * lp.givenPrices[row] + (1 - damping) * price));
    });
  }
}

/** Gives the idle head rows their first prices, here and in `prices`, from what each plant would do at those. */
export function priceFirstHeads(relaxation: Relaxation, prices: Prices): void {
  priceHeads(relaxation, prices, 0, ({ frontier, levels }, own) => [
    { operation: frontier.solve(own, pinned(levels), Infinity).operation, weight: 1 },
  ]);
}

/** Moves the levels and the prices of idle head rows to the master's last solution. It changes `prices` to match. */
export function followHeads(relaxation: Relaxation, prices: Prices, damping: number): void {
  const {
    master,
    slots,
    bench: { formulation },
  } = relaxation;
  const values = master.values();
  priceHeads(relaxation, prices, damping, ({ block }) => block.mix());
  for (const { item, rows } of formulation.setsOf("HEAD"))
    rows.forEach((_, t) =>
      slots[item * formulation.system.periods + t].anchorAt(formulation.items.meanVolume(values, item, t)),
    );
}

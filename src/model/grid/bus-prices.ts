import type { Case } from "../case.ts";
import { indexByName } from "../index-by-name.ts";
import type { GridSchedule } from "../schedule.ts";
import { at } from "../series.ts";
import type { Network } from "./network.ts";

/** By bus, per MWh. */
export interface BusPrices {
  /** The price at its island's reference, less each line's price times the bus's shift factor on that line. */
  nodal: Float64Array;
  /** The cost of more load: the nodal price, unless shedding that load is cheaper or the bus stands at a kink. */
  marginalCost: Float64Array;
}

/** Gives the prices at all buses in a period, each time from one solve with that period's network. */
export function busPricer(
  { grid, subsystems }: Case,
  prices: NonNullable<GridSchedule["prices"]>,
): (network: Network, period: number) => BusPrices {
  const { buses, lines = [] } = grid!;
  const [busAt, lineAt] = [indexByName(buses), indexByName(lines)];
  const deficitCosts = new Map(subsystems.map(({ name, deficitCost = Infinity }) => [name, deficitCost]));
  const references = new Map(prices.references.map(({ bus, price }) => [busAt.get(bus), price]));
  return (network, period) => {
    const energy = network.references.map((bus) => references.get(bus)?.[period] ?? 0);
    const nodal = network
      .shiftFactors(prices.lines.map(({ name, price }) => [lineAt.get(name)!, price[period]] as const))
      .map((congestion, bus) => energy[network.islandOf[bus]] - congestion + 0);
    const marginalCost = nodal.map((price, bus) =>
      at(buses[bus].demandMw, period) < 0 ? price : Math.min(price, deficitCosts.get(buses[bus].subsystem)!),
    );
    for (const stated of prices.buses) marginalCost[busAt.get(stated.name)!] = stated.marginalCost[period];
    return { nodal, marginalCost };
  };
}

/**
 * Gives each subsystem's mean of a figure by bus, weighted by demand in a period. Where the demands add up to nothing,
 * all its buses count alike.
 */
export function subsystemAverager({
  grid,
  subsystems,
}: Case): (byBus: ArrayLike<number>, period: number) => number[] {
  const { buses } = grid!;
  const subsystemAt = indexByName(subsystems);
  const members = subsystems.map((): number[] => []);
  buses.forEach(({ subsystem }, bus) => members[subsystemAt.get(subsystem)!].push(bus));
  return (byBus, period) =>
    members.map((own) => {
      let [plain, weighted, netMw, grossMw] = [0, 0, 0, 0];
      for (const bus of own) {
        const mw = at(buses[bus].demandMw, period);
        plain += byBus[bus];
        weighted += mw * byBus[bus];
        netMw += mw;
        grossMw += Math.abs(mw);
      }
      return Math.abs(netMw) > 1e-9 * grossMw ? weighted / netMw : plain / Math.max(1, own.length);
    });
}

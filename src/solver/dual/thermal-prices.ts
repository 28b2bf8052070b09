import type { Network, Prices } from "../master/network.ts";
import type { ThermalPrices } from "../subproblems/thermal/plan.ts";
import type { SystemUnit } from "../system.ts";

/** Returns each unit's view of the prices. Units of one subsystem share theirs. */
export function thermalPricesAt(
  network: Network,
  prices: Prices,
  costWeight = 1,
): (unit: SystemUnit) => ThermalPrices {
  const { periods } = network.system;
  const bySubsystem: ThermalPrices[] = [];
  const from = (row: number): Float64Array => prices.subarray(row, row + periods);
  const view = ({ subsystem, reserves }: SystemUnit): ThermalPrices => {
    const reserve = new Float64Array(periods);
    for (const index of reserves)
      from(network.reserveRow(index, 0)).forEach((price, t) => (reserve[t] += price));
    return { energy: from(network.balanceRow(subsystem, 0)), reserve, costWeight };
  };
  return (unit) => (bySubsystem[unit.subsystem] ??= view(unit));
}

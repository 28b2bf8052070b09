import type { Case, Grid } from "../../model/case.ts";
import { knownNetworksOf } from "../../model/grid/known-networks.ts";
import type { Network } from "../../model/grid/network.ts";
import { indexByName } from "../../model/index-by-name.ts";
import { at } from "../../model/series.ts";

/** A case's grid, with buses and lines by their places in its lists. */
export interface SystemGrid {
  source: Required<Omit<Grid, "overloadCost">>;
  /** Per MWh; Infinity if ratings must hold. */
  overloadCost: number;
  busAt: Map<string, number>;
  lineAt: Map<string, number>;
  /** By period. */
  networks: Network[];
  /** By period, then bus or line. */
  demandMw: Float64Array[];
  ratingsMw: Float64Array[];
  /** By bus, per MWh; Infinity where demand must be met. */
  deficitCosts: Float64Array;
  /** The buses that are the reference of an island in some period. An island goes by its reference. */
  references: number[];
}

export function gridOf({ grid, horizon, subsystems }: Case): SystemGrid | undefined {
  if (!grid) return undefined;
  const { buses, lines = [], links = [], overloadCost = Infinity } = grid;
  const networks = knownNetworksOf(grid, horizon.periods);
  const subsystemAt = indexByName(subsystems);
  const byPeriod = <T>(items: T[], valueAt: (item: T, t: number) => number): Float64Array[] =>
    networks.map((_, t) => new Float64Array(items.map((item) => valueAt(item, t))));
  return {
    source: { buses, lines, links },
    overloadCost,
    busAt: indexByName(buses),
    lineAt: indexByName(lines),
    networks,
    demandMw: byPeriod(buses, ({ demandMw }, t) => at(demandMw, t)),
    ratingsMw: byPeriod(lines, ({ maxMw }, t) => at(maxMw, t, Infinity)),
    deficitCosts: Float64Array.from(
      buses,
      ({ subsystem }) => subsystems[subsystemAt.get(subsystem)!].deficitCost ?? Infinity,
    ),
    references: [...new Set([...new Set(networks)].flatMap(({ references }) => references))],
  };
}

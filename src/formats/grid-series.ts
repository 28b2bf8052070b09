import type { Case } from "../model/case.ts";
import type { Schedule } from "../model/schedule.ts";
import { busMarginalCosts, lineFlowsMw, lineStandings } from "./grid-report.ts";

/** Flows and bus prices up to which an export has them all unasked. A national day has nine times as many. */
const WHOLE_GRID_VALUES = 100_000;

export interface GridExportOptions {
  /** Whether to give every line's flow and every bus's price. By default, if they are no more than 100,000 values. */
  wholeGrid?: boolean;
}

type Named<K extends string> = ({ name: string } & Record<K, number[]>)[];

export interface GridSeries {
  links: Named<"mw">;
  /** All lines, or those that reach their rating. */
  flows: Named<"mw">;
  fullLines: Named<"price">;
  deficits: Named<"deficitMw">;
  /** All buses, or none. */
  prices: Named<"marginalCost">;
  /** By subsystem. */
  spreads: Named<"lowestBusPrice" | "highestBusPrice">;
}

/** What an export shows of a grid. */
export function gridSeriesOf(source: Case, schedule: Schedule, { wholeGrid }: GridExportOptions): GridSeries {
  if (!source.grid) return { links: [], flows: [], fullLines: [], deficits: [], prices: [], spreads: [] };
  const { buses, lines = [] } = source.grid;
  const isWhole = wholeGrid ?? (buses.length + lines.length) * source.horizon.periods <= WHOLE_GRID_VALUES;
  const fullLines = lineStandings(source, schedule).map(({ line, mw, price }) => ({
    name: line.name,
    mw,
    price,
  }));
  const flowsMw = isWhole ? lineFlowsMw(source, schedule) : undefined;
  const costs = busMarginalCosts(source, schedule);
  const column = (rows: Float64Array[], index: number): number[] => rows.map((row) => row[index]);
  return {
    links: schedule.grid?.links ?? [],
    flows: flowsMw ? lines.map(({ name }, line) => ({ name, mw: column(flowsMw, line) })) : fullLines,
    fullLines,
    deficits: (schedule.grid?.deficits ?? []).map(({ bus, mw }) => ({ name: bus, deficitMw: mw })),
    prices:
      costs && isWhole ? buses.map(({ name }, bus) => ({ name, marginalCost: column(costs, bus) })) : [],
    spreads: costs ? spreadsOf(source, costs) : [],
  };
}

function spreadsOf({ subsystems, grid }: Case, costs: Float64Array[]): GridSeries["spreads"] {
  return subsystems.flatMap(({ name }) => {
    const own = grid!.buses.flatMap(({ subsystem }, bus) => (subsystem === name ? bus : []));
    if (own.length === 0) return [];
    const extreme = (pick: (a: number, b: number) => number): number[] =>
      costs.map((cost) => own.reduce((best, bus) => pick(best, cost[bus]), cost[own[0]]));
    return { name, lowestBusPrice: extreme(Math.min), highestBusPrice: extreme(Math.max) };
  });
}

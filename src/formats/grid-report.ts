import type { Case, Line } from "../model/case.ts";
import { busPricer } from "../model/grid/bus-prices.ts";
import { injectionsMw } from "../model/grid/injections.ts";
import { knownNetworksOf } from "../model/grid/known-networks.ts";
import { LEAST_PRICE } from "../model/limit-periods.ts";
import { hoursOf } from "../model/periods.ts";
import { TOLERANCE } from "../model/physics.ts";
import type { Schedule } from "../model/schedule.ts";
import { at } from "../model/series.ts";

/** How a line that reaches its rating fares over a whole schedule. */
export interface LineStanding {
  line: Line;
  /** A line is congested where its rating has a price. */
  status: "overloaded" | "congested" | "full";
  /** Those in which it has that status. Counted from 1. */
  periods: number[];
  largestExcessMw: number;
  penaltyCost: number;
  /** Per MWh. */
  highestPrice: number;
  /** By period. */
  mw: number[];
  price: number[];
}

const STATUSES = ["overloaded", "congested", "full"] as const;

/** By period and line. Worked out here, since a schedule need not state any. */
export function lineFlowsMw(source: Case, schedule: Schedule): Float64Array[] {
  const networks = knownNetworksOf(source.grid!, source.horizon.periods);
  return injectionsMw(source, schedule).map((busMw, period) => networks[period].flowsMw(busMw));
}

/** By period and bus, per MWh; undefined if the schedule lacks the prices from which they follow. */
export function busMarginalCosts(source: Case, { grid }: Schedule): Float64Array[] | undefined {
  if (!grid?.prices) return undefined;
  const pricesIn = busPricer(source, grid.prices);
  const networks = knownNetworksOf(source.grid!, source.horizon.periods);
  return networks.map((network, period) => pricesIn(network, period).marginalCost);
}

/** The lines that reach their rating: overloaded ones by their cost and excess, and then the others by their price. */
export function lineStandings(source: Case, schedule: Schedule): LineStanding[] {
  if (!source.grid) return [];
  const { lines = [], overloadCost = 0 } = source.grid;
  const hours = hoursOf(source.horizon);
  const flowsMw = lineFlowsMw(source, schedule);
  const prices = new Map(schedule.grid?.lines.map(({ name, price }) => [name, price]));
  const standings = lines.flatMap((line, index): LineStanding[] => {
    const excessMw = flowsMw.map((flowMw, t) =>
      at(line.inService, t, 1) ? Math.abs(flowMw[index]) - at(line.maxMw, t, Infinity) : -Infinity,
    );
    if (excessMw.every((mw) => mw < -TOLERANCE)) return [];
    const price = prices.get(line.name) ?? hours.map(() => 0);
    const holds = {
      overloaded: (t: number) => excessMw[t] > TOLERANCE,
      congested: (t: number) => price[t] >= LEAST_PRICE,
      full: (t: number) => excessMw[t] >= -TOLERANCE,
    };
    const status = STATUSES.find((each) => hours.some((_, t) => holds[each](t)))!;
    const overloadMw = excessMw.map((mw) => (mw > TOLERANCE ? mw : 0));
    return [
      {
        line,
        status,
        periods: hours.flatMap((_, t) => (holds[status](t) ? t + 1 : [])),
        largestExcessMw: Math.max(...overloadMw),
        penaltyCost: overloadMw.reduce((sum, mw, t) => sum + overloadCost * mw * hours[t], 0),
        highestPrice: Math.max(...price),
        mw: flowsMw.map((flowMw) => flowMw[index]),
        price,
      },
    ];
  });
  return standings.sort(
    (a, b) =>
      STATUSES.indexOf(a.status) - STATUSES.indexOf(b.status) ||
      b.penaltyCost - a.penaltyCost ||
      b.largestExcessMw - a.largestExcessMw ||
      b.highestPrice - a.highestPrice,
  );
}

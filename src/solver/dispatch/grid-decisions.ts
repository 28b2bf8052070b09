import type { GridSchedule } from "../../model/schedule.ts";
import { at } from "../../model/series.ts";
import type { GridBlock } from "../grid/grid-block.ts";
import type { System } from "../system/index.ts";
import type { StatedGridPrices } from "./grid-prices.ts";

/** A smaller deficit is rounding. */
const LEAST_DEFICIT_MW = 1e-9;
/** A flow this near to its rating has reached it: the dispatch is closed to a fifth of this. */
const REACHED_MW = 5e-4;

/** The last solution's deficits: by bus for those that have one, and by subsystem. */
export function deficitsOf(
  { periods }: GridBlock,
  { grid, source, hours }: System,
): { byBus: GridSchedule["deficits"]; bySubsystem: number[][] } {
  const { buses } = grid!.source;
  const byBus = new Map<number, number[]>();
  const bySubsystem = new Map(source.subsystems.map(({ name }) => [name, hours.map(() => 0)]));
  periods.forEach(({ sheds }, t) => {
    for (const [bus, { value, upper }] of sheds) {
      if (value < LEAST_DEFICIT_MW) continue;
      if (!byBus.has(bus))
        byBus.set(
          bus,
          hours.map(() => 0),
        );
      bySubsystem.get(buses[bus].subsystem)![t] += byBus.get(bus)![t] = Math.min(value, upper);
    }
  });
  return {
    byBus: [...byBus].sort(([a], [b]) => a - b).map(([bus, mw]) => ({ bus: buses[bus].name, mw })),
    bySubsystem: [...bySubsystem.values()],
  };
}

/** The lines that reach their rating while in service, given all flows by period. */
export function fullLinesOf(
  { grid, hours }: System,
  flowsMw: Float64Array[],
  { ratings }: StatedGridPrices,
): GridSchedule["lines"] {
  const { source, ratingsMw } = grid!;
  const isFull = (line: number, t: number): boolean =>
    Math.abs(flowsMw[t][line]) >= ratingsMw[t][line] - REACHED_MW &&
    at(source.lines[line].inService, t, 1) === 1;
  return source.lines.flatMap(({ name }, line) =>
    hours.some((_, t) => isFull(line, t))
      ? { name, mw: flowsMw.map((flows) => flows[line]), price: ratings.get(line) ?? hours.map(() => 0) }
      : [],
  );
}

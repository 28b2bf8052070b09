import type { Case, Limit, Reservoir } from "../../model/case.ts";
import { limitSpan } from "../../model/limit-checks.ts";
import type { Quantity } from "../../model/quantities.ts";
import { at } from "../../model/series.ts";

export type Range = [least: number, most: number];

/** The range of each of a reservoir's quantities in one period. */
export interface OwnRanges {
  HYDRO_MW: Range;
  HYDRO_RESERVE_MW: Range;
  TURBINED_M3S: Range;
  SPILL_M3S: Range;
  OUTFLOW_M3S: Range;
  VOLUME_HM3: Range;
}

/** What a reservoir's own fields allow in a period. */
export function statedRanges(reservoir: Reservoir, t: number): OwnRanges {
  return {
    HYDRO_MW: [0, Infinity],
    HYDRO_RESERVE_MW: [at(reservoir.plant?.reserveMw, t), Infinity],
    TURBINED_M3S: [0, Infinity],
    SPILL_M3S: [0, reservoir.maxSpillM3s ?? Infinity],
    OUTFLOW_M3S: [at(reservoir.minOutflowM3s, t), at(reservoir.maxOutflowM3s, t, Infinity)],
    VOLUME_HM3: [at(reservoir.minVolumeHm3, t), at(reservoir.maxVolumeHm3, t)],
  };
}

function narrow(range: Range, limit: Limit, t: number): void {
  const coefficient = limit.terms.reduce((sum, term) => sum + at(term.coefficient, t, 1), 0);
  if (coefficient === 0) return;
  const ends = [at(limit.min, t, -Infinity) / coefficient, at(limit.max, t, Infinity) / coefficient];
  range[0] = Math.max(range[0], Math.min(...ends));
  range[1] = Math.min(range[1], Math.max(...ends));
}

/** Whether a limit must hold, period by period, on a single quantity of a single item. */
export function isPlainBound({ penalty, on = "PERIOD", terms }: Limit): boolean {
  const [first] = terms;
  return (
    penalty === undefined &&
    on === "PERIOD" &&
    terms.every(({ quantity, name }) => quantity === first.quantity && name === first.name)
  );
}

/**
 * By reservoir and period: the stated ranges, narrowed by those of the given limits that must hold and bound a single
 * quantity. Inside the subproblem such a limit tightens the bound and guides the rounding, as a row would not.
 */
export function ownRanges({ horizon, reservoirs = [] }: Case, limits: readonly Limit[]): OwnRanges[][] {
  const byName = new Map(
    reservoirs.map((reservoir) => [
      reservoir.name,
      Array.from({ length: horizon.periods }, (_, t) => statedRanges(reservoir, t)),
    ]),
  );
  for (const limit of limits) {
    const [{ quantity, name }] = limit.terms;
    const ranges: Partial<Record<Quantity, Range>>[] | undefined = byName.get(name);
    if (!isPlainBound(limit) || !ranges?.[0][quantity]) continue;
    const { start, end } = limitSpan(limit, horizon);
    for (let t = start; t < end; t++) narrow(ranges[t][quantity]!, limit, t);
  }
  return [...byName.values()];
}

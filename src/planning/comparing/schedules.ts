import type { Case } from "../../model/case.ts";
import { TOLERANCE } from "../../model/physics.ts";
import type { CostBreakdown, Schedule } from "../../model/schedule.ts";
import { expand } from "../../model/series.ts";
import { labelOf } from "../../model/verifier/match.ts";
import { GridReading } from "../grid/reading.ts";
import { refuse } from "../refusal.ts";

export const DISPATCH_QUANTITIES = {
  MARGINAL_COST: "A subsystem's marginal cost, in $/MWh.",
  DEFICIT: "A subsystem's deficit, in MW.",
  INTERCHANGE: "An interchange's transfer, in MW.",
  RENEWABLE_OUTPUT: "A renewable's output, in MW.",
  THERMAL_OUTPUT: "A thermal unit's output, in MW.",
  THERMAL_COMMITMENT: "1 where a thermal unit is ON, else 0.",
  PLANT_OUTPUT: "A plant's output, in MW.",
  PLANT_COMMITMENT: "How many of a plant's units run.",
  TURBINED_FLOW: "A reservoir's turbined flow, in m³/s.",
  SPILL: "A reservoir's spill, in m³/s.",
  VOLUME: "A reservoir's volume, in hm³.",
  WATER_VALUE: "A reservoir's water value, in $/hm³.",
  CHANNEL_FLOW: "A channel's flow, in m³/s.",
  STORAGE_OUTPUT: "A storage's output, in MW; negative when it charges.",
  STORED_ENERGY: "A storage's energy, in MWh.",
  CONTRACT: "Power bought under a contract, in MW; negative when sold.",
  LIMIT_VALUE: "A limit's value, in its own unit.",
  LIMIT_PRICE: "A limit's price, in the unit of its penalty.",
  LINK_FLOW: "A direct-current link's flow, in MW.",
  LINE_FLOW: "A line's flow, in MW.",
  LINE_PRICE: "What easing a line's rating would save, in $/MWh.",
  BUS_PRICE: "A bus's marginal cost, in $/MWh.",
  BUS_DEFICIT: "A bus's deficit, in MW.",
};
export type DispatchQuantity = keyof typeof DISPATCH_QUANTITIES;

/** A series in which two schedules differ by more than the tolerance. Periods are matched by number. */
export interface DispatchDifference {
  quantity: DispatchQuantity;
  name: string;
  /** Counted from 1. */
  periods: number[];
  /** A missing value counts as 0. */
  maxDifference: number;
  /** Absent if that schedule lacks the item. */
  before?: number[];
  after?: number[];
}

type Reservoir = Schedule["reservoirs"][number];

function overUnits(field: "mw" | "flowM3s" | "on"): (reservoir: Reservoir) => number[] {
  return ({ unitGroups, volumeHm3 }) => {
    const units = unitGroups.flatMap((group) => group.units);
    return expand(0, volumeHm3.length).map((_, t) =>
      units.reduce((sum, unit) => sum + Number(unit[field][t]), 0),
    );
  };
}

function byLabel<T extends Parameters<typeof labelOf>[0]>(
  items: T[],
  read: (item: T) => number[],
): Map<string, number[]> {
  return new Map(items.map((item) => [labelOf(item), read(item)]));
}

function worked(items: { name: string }[], byPeriod: Float64Array[]): Map<string, number[]> {
  return new Map(items.map(({ name }, index) => [name, byPeriod.map((values) => values[index])]));
}

/** A schedule does not state these, and there are thousands. */
const WORKED_OUT: DispatchQuantity[] = ["LINE_FLOW", "BUS_PRICE"];
/** A schedule leaves out the items for which these are always 0. */
const SPARSE: DispatchQuantity[] = ["LINE_PRICE", "BUS_DEFICIT"];

const readers: Record<DispatchQuantity, (schedule: Schedule, grid?: GridReading) => Map<string, number[]>> = {
  MARGINAL_COST: ({ subsystems }) => byLabel(subsystems, (item) => item.marginalCost),
  DEFICIT: ({ subsystems }) => byLabel(subsystems, (item) => item.deficitMw),
  INTERCHANGE: ({ interchanges }) => byLabel(interchanges, (item) => item.mw),
  RENEWABLE_OUTPUT: ({ renewables }) => byLabel(renewables, (item) => item.mw),
  THERMAL_OUTPUT: ({ thermalUnits }) => byLabel(thermalUnits, (item) => item.mw),
  THERMAL_COMMITMENT: ({ thermalUnits }) =>
    byLabel(thermalUnits, (item) => item.state.map((state) => Number(state === "ON"))),
  PLANT_OUTPUT: ({ reservoirs }) => byLabel(reservoirs, overUnits("mw")),
  PLANT_COMMITMENT: ({ reservoirs }) => byLabel(reservoirs, overUnits("on")),
  TURBINED_FLOW: ({ reservoirs }) => byLabel(reservoirs, overUnits("flowM3s")),
  SPILL: ({ reservoirs }) => byLabel(reservoirs, (item) => item.spillM3s),
  VOLUME: ({ reservoirs }) => byLabel(reservoirs, (item) => item.volumeHm3),
  WATER_VALUE: ({ reservoirs }) => byLabel(reservoirs, (item) => item.waterValue),
  CHANNEL_FLOW: ({ channels }) => byLabel(channels, (item) => item.flowM3s),
  STORAGE_OUTPUT: ({ storages = [] }) => byLabel(storages, (item) => item.mw),
  STORED_ENERGY: ({ storages = [] }) => byLabel(storages, (item) => item.storedMwh),
  CONTRACT: ({ contracts = [] }) => byLabel(contracts, (item) => item.mw),
  LIMIT_VALUE: ({ limits = [] }) => byLabel(limits, (item) => item.value),
  LIMIT_PRICE: ({ limits = [] }) => byLabel(limits, (item) => item.price),
  LINK_FLOW: ({ grid }) => byLabel(grid?.links ?? [], (item) => item.mw),
  LINE_FLOW: (_, grid) =>
    grid
      ? worked(
          grid.lines,
          grid.hours.map((_, t) => grid.flowsMw(t)),
        )
      : new Map(),
  LINE_PRICE: ({ grid }) => byLabel(grid?.lines ?? [], (item) => item.price),
  BUS_PRICE: (_, grid) =>
    grid?.stated.prices
      ? worked(
          grid.buses,
          grid.hours.map((_, t) => grid.pricesAt(t).marginalCost),
        )
      : new Map(),
  BUS_DEFICIT: ({ grid }) => new Map(grid?.deficits.map(({ bus, mw }) => [bus, mw])),
};

function compareSeries(
  quantity: DispatchQuantity,
  name: string,
  before?: number[],
  after?: number[],
): DispatchDifference[] {
  const length = Math.max(before?.length ?? 0, after?.length ?? 0);
  const distances = Array.from({ length }, (_, t) => Math.abs((after?.[t] ?? 0) - (before?.[t] ?? 0)));
  const periods = distances.flatMap((distance, t) => (distance > TOLERANCE ? [t + 1] : []));
  return periods.length === 0
    ? []
    : [{ quantity, name, periods, maxDifference: Math.max(...distances), before, after }];
}

export interface ComparisonOptions {
  /** The two schedules' cases. Without them, lines' flows and buses' prices are not compared. */
  cases?: [Case, Case];
  /** Only the items with these names. */
  names?: string[] | null;
  /** Of the lines' flows, and of the buses' prices: the most to list. By default all. */
  largest?: number;
}

/** By quantity, and within each the largest difference first. */
export function compareSchedules(
  before: Schedule,
  after: Schedule,
  wanted?: DispatchQuantity[] | null,
  { cases, names, largest = Infinity }: ComparisonOptions = {},
): DispatchDifference[] {
  const lacking = !cases && wanted?.find((quantity) => WORKED_OUT.includes(quantity));
  if (lacking) refuse(`${lacking} is worked out from the schedules' cases. Give them as \`cases\`.`);
  const kept = names && new Set(names);
  const sides = [before, after].map((schedule, i) => ({
    schedule,
    grid: cases?.[i].grid && new GridReading(cases[i], schedule),
    zeros: schedule.grid && schedule.subsystems[0].deficitMw.map(() => 0),
  }));
  return [...new Set(wanted ?? (Object.keys(readers) as DispatchQuantity[]))].flatMap((quantity) => {
    const [first, second] = sides.map(({ schedule, grid }) => readers[quantity](schedule, grid));
    const unlisted = sides.map(({ zeros }) => (SPARSE.includes(quantity) ? zeros : undefined));
    return [...new Set([...first.keys(), ...second.keys()])]
      .filter((name) => kept?.has(name) ?? true)
      .flatMap((name) =>
        compareSeries(quantity, name, first.get(name) ?? unlisted[0], second.get(name) ?? unlisted[1]),
      )
      .sort((a, b) => b.maxDifference - a.maxDifference)
      .slice(0, WORKED_OUT.includes(quantity) ? largest : Infinity);
  });
}

/** The second cost less the first. A part that only one of them has counts as 0 in the other. */
export function compareCosts(before: CostBreakdown, after: CostBreakdown): CostBreakdown {
  const parts = Object.keys({ ...before, ...after }) as (keyof CostBreakdown)[];
  return Object.fromEntries(
    parts.map((part) => [part, (after[part] ?? 0) - (before[part] ?? 0)]),
  ) as CostBreakdown;
}

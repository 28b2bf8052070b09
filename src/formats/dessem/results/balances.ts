import type { Case, Reservoir } from "../../../model/case.ts";
import { demandMwOf } from "../../../model/demand.ts";
import { forebayM, HM3_PER_M3S_HOUR, plantHeadM, unitMw } from "../../../model/physics.ts";
import type { Schedule } from "../../../model/schedule.ts";
import { at } from "../../../model/series.ts";
import { sum } from "../mapping/numbers.ts";
import { ITAIPU_JUNCTION, IVAIPORA_JUNCTION, PARAGUAY_CONTRACT } from "../names.ts";
import { groupBy } from "../../../model/group-by.ts";

/** DESSEM gives stored energy as the mean power of a month of this many hours. */
const HOURS_IN_MONTH = 730.5;

/** One subsystem in one period, counted from 0. Powers are in MW. */
export interface Balance {
  period: number;
  subsystem: string;
  marginalCost: number;
  demand: number;
  renewable: number;
  hydro: number;
  thermal: number;
  pumping: number;
  bought: number;
  sold: number;
  /** Paraguay's load, which DESSEM counts in the balance and shows in no column. */
  paraguay: number;
  deficit: number;
  thermalMin: number;
  thermalMax: number;
  storedMwMonths: number;
}

type Figure = Exclude<keyof Balance, "period" | "subsystem">;

export function byName<T extends { name: string }>(items: T[] = []): (name: string) => T {
  const index = new Map(items.map((item) => [item.name, item]));
  return (name) => index.get(name)!;
}

/** By period and then subsystem. As in DESSEM, Itaipu counts in the subsystem of its 50 Hz half, and its junctions have no rows. */
export function balancesOf(source: Case, schedule: Schedule): Balance[] {
  const { periods } = source.horizon;
  const home = source.interchanges?.find(
    ({ from, to }) => from === ITAIPU_JUNCTION && to !== IVAIPORA_JUNCTION,
  )?.to;
  const isHidden = (name: string): boolean =>
    home !== undefined && [ITAIPU_JUNCTION, IVAIPORA_JUNCTION].includes(name);
  const shown = source.subsystems.map(({ name }) => name).filter((name) => !isHidden(name));
  const rows = Array.from({ length: periods }, (_, period) =>
    shown.map((subsystem): Balance => ({
      period,
      subsystem,
      ...{ marginalCost: 0, demand: 0, renewable: 0, hydro: 0, thermal: 0, pumping: 0, bought: 0, sold: 0 },
      ...{ paraguay: 0, deficit: 0, thermalMin: 0, thermalMax: 0, storedMwMonths: 0 },
    })),
  );
  const add: Add = (subsystem, figure, valueIn) => {
    const index = shown.indexOf(isHidden(subsystem) ? home! : subsystem);
    rows.forEach((row, period) => (row[index][figure] += valueIn(period)));
  };

  const subsystems = byName(schedule.subsystems);
  const demandMw = demandMwOf(source);
  for (const [index, { name }] of source.subsystems.entries()) {
    if (!isHidden(name)) add(name, "marginalCost", (period) => subsystems(name).marginalCost[period]);
    add(name, "demand", (period) => demandMw[index][period]);
    add(name, "deficit", (period) => subsystems(name).deficitMw[period]);
  }
  addTrade(source, schedule, add);
  addThermal(source, schedule, add);
  addHydro(source, schedule, add);
  return rows.flat();
}

type Add = (subsystem: string, figure: Figure, valueIn: (period: number) => number) => void;

function addTrade(source: Case, schedule: Schedule, add: Add): void {
  const renewables = byName(schedule.renewables);
  for (const { name, subsystem } of source.renewables ?? [])
    add(subsystem, "renewable", (period) => renewables(name).mw[period]);
  const contracts = byName(schedule.contracts);
  for (const { name, subsystem } of source.contracts ?? []) {
    add(subsystem, "bought", (period) => Math.max(0, contracts(name).mw[period]));
    add(subsystem, name === PARAGUAY_CONTRACT ? "paraguay" : "sold", (period) =>
      Math.max(0, -contracts(name).mw[period]),
    );
  }
  // The layout has no column for storage, so what it gives and takes counts as bought and sold.
  const storages = byName(schedule.storages);
  for (const { name, subsystem } of source.storages ?? []) {
    add(subsystem, "bought", (period) => Math.max(0, storages(name).mw[period]));
    add(subsystem, "sold", (period) => Math.max(0, -storages(name).mw[period]));
  }
}

/** A plant's bounds are those of its units, of which one configuration counts, and of the limits on their plain sum. */
function addThermal(source: Case, schedule: Schedule, add: Add): void {
  const scheduled = byName(schedule.thermalUnits);
  const units = source.thermalUnits ?? [];
  for (const { name, subsystem } of units) add(subsystem, "thermal", (period) => scheduled(name).mw[period]);

  const plantOf = (name: string): string => name.replace(/\.\d+\]$/, "");
  for (const own of groupBy(
    units,
    ({ name, configurationOf }) => configurationOf ?? plantOf(name),
  ).values()) {
    const limits = (source.limits ?? []).filter(
      ({ terms, on = "PERIOD" }) =>
        on === "PERIOD" &&
        terms.every(
          ({ quantity, name, coefficient = 1 }) =>
            quantity === "THERMAL_MW" && coefficient === 1 && own.some((unit) => unit.name === name),
        ) &&
        terms.length === own.length,
    );
    const boundsIn = (period: number, side: "min" | "max"): number[] =>
      limits
        .filter(
          (limit) =>
            limit[side] !== undefined &&
            period >= (limit.firstPeriod ?? 1) - 1 &&
            period < (limit.lastPeriod ?? Infinity),
        )
        .map((limit) => at(limit[side], period));
    add(own[0].subsystem, "thermalMin", (period) => Math.max(0, ...boundsIn(period, "min")));
    add(own[0].subsystem, "thermalMax", (period) => {
      const mws = own.map(
        (unit) =>
          at(unit.available, period, 1) *
          (1 - at(unit.forcedOutage, period)) *
          at(unit.availableMw, period, unit.maxMw),
      );
      return Math.min(
        own[0].configurationOf === undefined ? sum(mws) : Math.max(...mws),
        ...boundsIn(period, "max"),
      );
    });
  }
}

function addHydro(source: Case, schedule: Schedule, add: Add): void {
  const [reservoirs, scheduled, channels] = [
    byName(source.reservoirs),
    byName(schedule.reservoirs),
    byName(schedule.channels),
  ];
  for (const { name, pump } of source.channels ?? [])
    if (pump) add(pump.subsystem, "pumping", (period) => pump.mwPerM3s * channels(name).flowM3s[period]);
  for (const reservoir of source.reservoirs ?? []) {
    const { volumeHm3, unitGroups } = scheduled(reservoir.name);
    const units = unitGroups.flatMap((group) => group.units);
    if (reservoir.plant)
      add(reservoir.plant.subsystem, "hydro", (period) => sum(units.map(({ mw }) => mw[period])));

    // Water is stored energy for each plant that it will pass, in that plant's subsystem.
    const leastHm3 = Math.min(...[reservoir.minVolumeHm3].flat());
    for (
      let below: Reservoir | undefined = reservoir;
      below;
      below = below.downstream && reservoirs(below.downstream.reservoir)
    ) {
      const perHm3 = mwPerM3s(below) / HM3_PER_M3S_HOUR / HOURS_IN_MONTH;
      if (below.plant)
        add(below.plant.subsystem, "storedMwMonths", (period) => perHm3 * (volumeHm3[period] - leastHm3));
    }
  }
}

/** Of one unit at full flow, with the lake halfway down from its initial volume: the mean as it empties. */
function mwPerM3s({ plant, minVolumeHm3, initialVolumeHm3 }: Reservoir): number {
  const group = plant?.unitGroups?.find(({ maxFlowM3s }) => maxFlowM3s > 0);
  if (!plant || !group) return 0;
  const levelM = forebayM(plant, (at(minVolumeHm3, 0) + initialVolumeHm3) / 2);
  return Math.max(
    0,
    unitMw(group, group.maxFlowM3s, plantHeadM(plant, group.maxFlowM3s, 0, levelM)) / group.maxFlowM3s,
  );
}

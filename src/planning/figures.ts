import type { Horizon, Reservoir, ThermalUnit, UnitGroup } from "../model/case.ts";
import { hoursOf } from "../model/periods.ts";
import { forebayM, fuelCostPerHour } from "../model/physics.ts";
import type { Schedule } from "../model/schedule.ts";
import { at } from "../model/series.ts";
import { fuelCosts, startCosts } from "../model/verifier/index.ts";

// Figures of one item that a schedule does not state but implies. Periods count from 0.

type UnitEntry = Pick<Schedule["thermalUnits"][number], "state" | "mw">;

/** The most that the unit may give when ON. */
export function fullOutputMw(unit: ThermalUnit, t: number): number {
  const topMw = Math.min(at(unit.availableMw, t, unit.maxMw), unit.maxMw - at(unit.reserveMw, t));
  return Math.max(unit.minMw, topMw);
}

/** Fuel for each MWh at an output or, where that is 0, at full output. */
export function costPerMwh(unit: ThermalUnit, t: number, outputMw = 0): number {
  const mw = outputMw > 0 ? outputMw : fullOutputMw(unit, t) || unit.maxMw;
  return mw > 0 ? (at(unit.costFactor, t, 1) * fuelCostPerHour(unit, mw)) / mw : 0;
}

/** By period: the unit's output at the marginal cost, less its fuel, starts and stops. */
export function margins(
  unit: ThermalUnit,
  entry: UnitEntry,
  marginalCost: number[],
  horizon: Horizon,
): number[] {
  const [fuel, starts] = [fuelCosts(unit, entry, horizon), startCosts(unit, entry, horizon)];
  return hoursOf(horizon).map((hours, t) => marginalCost[t] * entry.mw[t] * hours - fuel[t] - starts[t]);
}

/** `number` counts the group's units from 1. */
export function hydroStarts(group: UnitGroup, number: number, on: boolean[]): boolean[] {
  const wasOn = number <= (group.initialOnCount ?? Infinity);
  return on.map((isOn, t) => isOn && !(t > 0 ? on[t - 1] : wasOn));
}

/** The upstream level of a reservoir's plant in each period. */
export function forebayLevelsM({ plant, initialVolumeHm3 }: Reservoir, volumeHm3: number[]): number[] {
  return volumeHm3.map((hm3, t) => forebayM(plant!, ((volumeHm3[t - 1] ?? initialVolumeHm3) + hm3) / 2));
}

export function outflowM3s({ spillM3s, unitGroups }: Schedule["reservoirs"][number]): number[] {
  const units = unitGroups.flatMap((group) => group.units);
  return spillM3s.map((spill, t) => units.reduce((sum, { flowM3s }) => sum + flowM3s[t], spill));
}

import type { Case, Reservoir, ThermalUnit } from "../../../../model/case.ts";
import { topMw } from "../../../../model/physics.ts";
import { type Quantity, termNameOf } from "../../../../model/quantities.ts";
import { at } from "../../../../model/series.ts";
import { sum } from "../numbers.ts";
import type { DraftTerm } from "./draft.ts";

/** Several times the Amazon, for a spillway with no limit. */
const ANY_SPILL_M3S = 1e6;

export type Range = [min: number, max: number];

/** The values that sums of a case's quantities can take, by the case's own fields. */
export class Ranges {
  private readonly scenario: Case;
  private readonly indexes = new Map<unknown, Map<string, unknown>>();

  constructor(scenario: Case) {
    this.scenario = scenario;
  }

  ofSum(terms: DraftTerm[], period: number): Range {
    const total: Range = [0, 0];
    // Of a plant's configurations only one runs.
    const byPlant = new Map<string, Range>();
    for (const { quantity, name, coefficient } of terms) {
      const ends = this.of(quantity, name, period).map((end) => end * at(coefficient, period));
      const [min, max] = [Math.min(...ends), Math.max(...ends)];
      const plant =
        quantity === "THERMAL_MW" ? this.find(this.scenario.thermalUnits, name).configurationOf : undefined;
      const before = (plant !== undefined && byPlant.get(plant)) || [0, 0];
      const after: Range =
        plant === undefined ? [min, max] : [Math.min(before[0], min), Math.max(before[1], max)];
      if (plant !== undefined) byPlant.set(plant, after);
      total[0] += after[0] - before[0];
      total[1] += after[1] - before[1];
    }
    return total;
  }

  private of(quantity: Quantity, name: string, period: number): Range {
    const { reservoirs, thermalUnits, renewables, contracts, channels, interchanges } = this.scenario;
    switch (quantity) {
      case "THERMAL_MW":
        return [0, mostMw(this.find(thermalUnits, name), period)];
      case "RENEWABLE_MW":
      case "CONTRACT_MW": {
        const item = this.find(quantity === "CONTRACT_MW" ? contracts : renewables, name);
        return [at(item.minMw, period), at(item.maxMw, period)];
      }
      case "CHANNEL_M3S":
        return [0, at(this.find(channels, name).maxM3s, period)];
      case "INTERCHANGE_MW":
        return [0, at(this.find(interchanges, name).maxMw, period)];
      default:
        return waterRange(quantity, this.find(reservoirs, name), period);
    }
  }

  private find<T extends Parameters<typeof termNameOf>[0]>(list: T[] | undefined, name: string): T {
    if (!this.indexes.has(list))
      this.indexes.set(list, new Map(list!.map((item) => [termNameOf(item), item])));
    return this.indexes.get(list)!.get(name) as T;
  }
}

function mostMw(unit: ThermalUnit, period: number): number {
  if (at(unit.available, period, 1) === 0 || at(unit.forcedOutage, period) === 1) return 0;
  const { startupTrajectoryMw = [], shutdownTrajectoryMw = [] } = unit;
  return Math.max(at(unit.availableMw, period, unit.maxMw), ...startupTrajectoryMw, ...shutdownTrajectoryMw);
}

function waterRange(quantity: Quantity, reservoir: Reservoir, period: number): Range {
  if (quantity === "VOLUME_HM3")
    return [at(reservoir.minVolumeHm3, period), at(reservoir.maxVolumeHm3, period)];
  const groups = reservoir.plant?.unitGroups ?? [];
  const each = groups.map((group) => (quantity === "HYDRO_MW" ? topMw(group) : group.maxFlowM3s));
  const units = sum(
    groups.map((group, index) => each[index] * at(group.availableCount, period, group.count)),
  );
  const spillM3s = reservoir.maxSpillM3s ?? ANY_SPILL_M3S;
  if (quantity === "SPILL_M3S") return [0, spillM3s];
  return [0, quantity === "OUTFLOW_M3S" ? units + spillM3s : units];
}

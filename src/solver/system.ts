import type { Case, Reservoir } from "../model/case.ts";
import { arrivalM3s, type Delay, delayOf, HM3_PER_M3S_HOUR, periodHours } from "../model/physics.ts";
import { at } from "../model/series.ts";
import { outflowRanges } from "./outflow-ranges.ts";
import { type Conditions, PlantModel } from "./subproblems/hydro/plant.ts";
import { type ThermalRules, thermalRules } from "./subproblems/thermal/rules.ts";

/** The way from one reservoir to another. */
export interface Reach {
  to: number;
  delay: Delay;
}

export interface SystemReservoir {
  source: Reservoir;
  plant: PlantModel;
  /** −1 with no plant. */
  subsystem: number;
  downstream?: Reach;
  /** Natural inflow plus the water that was already travelling, by period. */
  inflowM3s: number[];
  conditions: Conditions[];
}

export interface SystemUnit {
  rules: ThermalRules;
  subsystem: number;
  /** The spinning reserves that it counts toward. */
  reserves: number[];
}

/** A case with names resolved to indices and times to periods. */
export interface System {
  source: Case;
  periods: number;
  hours: number;
  /** The volume that 1 m³/s moves in one period. */
  hm3PerM3s: number;
  subsystemIndex: Map<string, number>;
  reservoirs: SystemReservoir[];
  /** Each reservoir comes before the one downstream of it. */
  upstreamFirst: number[];
  channels: (Reach & { from: number })[];
  units: SystemUnit[];
}

function indexByName(items: readonly { name: string }[]): Map<string, number> {
  return new Map(items.map(({ name }, index) => [name, index]));
}

function orderUpstreamFirst(reservoirs: SystemReservoir[]): number[] {
  const depths = reservoirs.map((reservoir) => {
    let depth = 0;
    for (let next = reservoir.downstream; next; next = reservoirs[next.to].downstream) depth++;
    return depth;
  });
  return reservoirs.map((_, index) => index).sort((a, b) => depths[b] - depths[a]);
}

/** `tight` narrows outflows to what the water allows: a better bound, but conflicts then show in the wrong place. */
export function compileSystem(source: Case, tight = true): System {
  const { periods } = source.horizon;
  const hours = periodHours(source);
  const subsystemIndex = indexByName(source.subsystems);
  const reservoirIndex = indexByName(source.reservoirs ?? []);
  const reservoirs: SystemReservoir[] = (source.reservoirs ?? []).map((reservoir) => ({
    source: reservoir,
    plant: new PlantModel(reservoir),
    subsystem: reservoir.plant ? subsystemIndex.get(reservoir.plant.subsystem)! : -1,
    inflowM3s: Array.from({ length: periods }, (_, t) => at(reservoir.inflowM3s, t)),
    conditions: [],
  }));
  const nothingSent = new Float64Array(periods);
  const connect = (name: string, travelHours?: number, pastM3s: number[] = []): Reach => {
    const reach = { to: reservoirIndex.get(name)!, delay: delayOf(travelHours, hours) };
    const { inflowM3s } = reservoirs[reach.to];
    for (let t = 0; t < periods; t++) inflowM3s[t] += arrivalM3s(reach.delay, nothingSent, pastM3s, t);
    return reach;
  };
  for (const reservoir of reservoirs) {
    const way = reservoir.source.downstream;
    if (way) reservoir.downstream = connect(way.reservoir, way.travelHours, way.pastOutflowM3s);
  }
  const system: System = {
    source,
    periods,
    hours,
    hm3PerM3s: HM3_PER_M3S_HOUR * hours,
    subsystemIndex,
    reservoirs,
    upstreamFirst: orderUpstreamFirst(reservoirs),
    channels: (source.channels ?? []).map((channel) => ({
      from: reservoirIndex.get(channel.from)!,
      ...connect(channel.to, channel.travelHours, channel.pastFlowM3s),
    })),
    units: (source.thermalUnits ?? []).map((unit) => ({
      rules: thermalRules(unit, source),
      subsystem: subsystemIndex.get(unit.subsystem)!,
      reserves: (source.spinningReserves ?? []).flatMap(({ subsystems }, index) =>
        !subsystems || subsystems.includes(unit.subsystem) ? [index] : [],
      ),
    })),
  };
  outflowRanges(system, tight).forEach((ranges, index) => {
    const reservoir = reservoirs[index];
    reservoir.conditions = ranges.map(([leastM3s, mostM3s], t) =>
      reservoir.plant.conditions(t, leastM3s, mostM3s),
    );
  });
  return system;
}

import type { Case } from "../../../src/model/case.ts";
import { cutValue, futureCost, HM3_PER_M3S_HOUR } from "../../../src/model/physics.ts";
import { at } from "../../../src/model/series.ts";
import { transitOf } from "../../../src/model/transit.ts";
import { addPlant } from "./hydro.ts";
import { Program, range, type Term, times } from "./program.ts";
import { addThermalUnit } from "./thermal.ts";

/** By name and period, the terms of a balance. */
type Ledger = Map<string, Term[][]>;

function ledgerOf(items: { name: string }[], periods: number): Ledger {
  return new Map(items.map(({ name }) => [name, range(0, periods).map(() => [])]));
}

/** Storage is the change from the initial volume, in m³/s for a period, which keeps the water rows well scaled. */
function addWater(program: Program, source: Case, supply: Ledger): number {
  const { reservoirs = [], channels = [], futureCost: cuts = [] } = source;
  const { periods } = source.horizon;
  const hm3PerM3s = (HM3_PER_M3S_HOUR * source.horizon.periodMinutes) / 60;
  const losses = ledgerOf(reservoirs, periods);
  const gainsM3s = new Map(
    reservoirs.map(({ name, inflowM3s }) => [name, range(0, periods).map((t) => at(inflowM3s, t))]),
  );
  const move = (
    flows: Term[][],
    from: string,
    to?: string,
    travelHours?: number,
    pastM3s: number[] = [],
  ): void => {
    const { arrivals, pastArrivalM3s } = transitOf(source.horizon, travelHours, pastM3s);
    flows.forEach((flow, t) => {
      losses.get(from)![t].push(...flow);
      if (to === undefined) return;
      for (const { period, share } of arrivals[t]) losses.get(to)![period].push(...times(-share, flow));
      gainsM3s.get(to)![t] += pastArrivalM3s[t];
    });
  };

  for (const {
    name,
    plant,
    downstream,
    maxSpillM3s = Infinity,
    minOutflowM3s,
    maxOutflowM3s,
  } of reservoirs) {
    const spills = range(0, periods).map((): Term => [program.column(0, maxSpillM3s), 1]);
    const operations = plant && addPlant(program, plant, spills, maxSpillM3s);
    const outflows = spills.map((spill, t) => {
      const outflow: Term[] = [spill, ...(operations?.[t].flowM3s ?? [])];
      const [least, most] = [at(minOutflowM3s, t), at(maxOutflowM3s, t, Infinity)];
      if (least > 0 || most < Infinity) program.between(least, outflow, most);
      if (operations) supply.get(plant.subsystem)![t].push(...operations[t].mw);
      return outflow;
    });
    move(outflows, name, downstream?.reservoir, downstream?.travelHours, downstream?.pastOutflowM3s);
  }
  for (const { from, to, maxM3s, travelHours, pastFlowM3s, pump } of channels) {
    const flows = range(0, periods).map((t): Term[] => [[program.column(0, at(maxM3s, t)), 1]]);
    if (pump) flows.forEach((flow, t) => supply.get(pump.subsystem)![t].push(...times(-pump.mwPerM3s, flow)));
    move(flows, from, to, travelHours, pastFlowM3s);
  }

  const finalStorage = new Map<string, Term[]>();
  for (const { name, minVolumeHm3, maxVolumeHm3, initialVolumeHm3 } of reservoirs) {
    for (const t of range(0, periods)) {
      const [lower, upper] = [minVolumeHm3, maxVolumeHm3].map(
        (hm3) => (at(hm3, t) - initialVolumeHm3) / hm3PerM3s,
      );
      const storage: Term[] = [[program.column(lower, upper), 1]];
      program.equal(
        [...storage, ...times(-1, finalStorage.get(name) ?? []), ...losses.get(name)![t]],
        gainsM3s.get(name)![t],
      );
      finalStorage.set(name, storage);
    }
  }

  const initialHm3 = new Map(reservoirs.map(({ name, initialVolumeHm3 }) => [name, initialVolumeHm3]));
  const initialCost = futureCost(cuts, (name) => initialHm3.get(name)!);
  const change = program.column(-initialCost, Infinity, 1);
  for (const cut of cuts) {
    const savings = Object.entries(cut.waterValues).flatMap(([name, value]) =>
      times(value * hm3PerM3s, finalStorage.get(name)!),
    );
    program.between(
      cutValue(cut, (name) => initialHm3.get(name)!) - initialCost,
      [[change, 1], ...savings],
      Infinity,
    );
  }
  return initialCost;
}

/** The whole case as one MILP. Its objective plus `constant` is the case's cost. */
export function formulate(source: Case): { program: Program; constant: number } {
  const { horizon, subsystems, spinningReserves = [] } = source;
  const periods = range(0, horizon.periods);
  const program = new Program();
  const supply = ledgerOf(subsystems, horizon.periods);
  const reserves = ledgerOf(spinningReserves, horizon.periods);

  for (const unit of source.thermalUnits ?? []) {
    const served = spinningReserves.filter(
      (reserve) =>
        (reserve.subsystems?.includes(unit.subsystem) ?? true) &&
        periods.some((t) => at(reserve.requirementMw, t) > 0),
    );
    addThermalUnit(program, unit, horizon, served.length > 0).forEach(({ mw, reserveMw }, t) => {
      supply.get(unit.subsystem)![t].push(...mw);
      for (const { name } of served) reserves.get(name)![t].push(...reserveMw);
    });
  }
  const constant = addWater(program, source, supply);
  for (const t of periods) {
    for (const { subsystem, minMw, maxMw } of source.renewables ?? [])
      supply.get(subsystem)![t].push([program.column(at(minMw, t), at(maxMw, t)), 1]);
    for (const { from, to, maxMw } of source.interchanges ?? []) {
      const transfer = program.column(0, at(maxMw, t));
      supply.get(from)![t].push([transfer, -1]);
      supply.get(to)![t].push([transfer, 1]);
    }
    for (const { name, demandMw, deficitCost } of subsystems) {
      const terms = supply.get(name)![t];
      if (deficitCost !== undefined)
        terms.push([
          program.column(0, Math.max(0, at(demandMw, t)), (deficitCost * source.horizon.periodMinutes) / 60),
          1,
        ]);
      program.equal(terms, at(demandMw, t));
    }
    for (const { name, requirementMw } of spinningReserves)
      program.between(at(requirementMw, t), reserves.get(name)![t], Infinity);
  }
  return { program, constant };
}

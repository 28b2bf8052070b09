import { scheduleCost, spinningReserveMw } from "../../../src/model/verifier/index.ts";
import { plantRivers } from "./planted-rivers.ts";
import { drawThermalUnit, runThermalUnit } from "./planted-thermal.ts";

function helpers({ real, int, chance, pick }) {
  return {
    chance,
    whole: int,
    between: (low, high) => Math.round(real(low, high) * 100) / 100,
    maybe: (share, value) => (chance(share) ? value : undefined),
    pick: (items) => pick(...items),
    list: (length, make) => Array.from({ length }, (_, index) => make(index)),
  };
}

/**
 * A small case that draws on every field. A random schedule comes first, and demand and limits are then drawn around
 * it. So the case is feasible, often barely, and no true bound lies above the planted cost.
 */
export function plantedCase(dice) {
  const d = helpers(dice);
  const { between, whole, chance, maybe, list, pick } = d;
  const horizon = { periods: whole(1, 6), periodMinutes: pick([30, 60, 60, 120]) };
  const { periods } = horizon;
  const subsystems = list(whole(1, 2), (index) => ({
    name: `Area ${index + 1}`,
    deficitCost: maybe(0.5, between(300, 3000)),
  }));
  const lists = () => ({ interchanges: [], renewables: [], reservoirs: [], channels: [], thermalUnits: [] });
  const source = { formatVersion: 1, name: "Planted", horizon, subsystems, ...lists() };
  const schedule = { formatVersion: 1, ...lists() };
  const supply = new Map(subsystems.map(({ name }) => [name, list(periods, () => 0)]));
  const deliver = (subsystem, mw, sign = 1) =>
    mw.forEach((value, t) => (supply.get(subsystem)[t] += sign * value));

  plantRivers(d, source, schedule, supply);
  list(whole(source.reservoirs.length > 0 ? 0 : 1, 4), (index) => {
    const unit = drawThermalUnit(d, `Unit ${index + 1}`, pick(subsystems).name, periods);
    source.thermalUnits.push(unit);
    schedule.thermalUnits.push(runThermalUnit(d, unit, periods, horizon.periodMinutes / 60));
    deliver(unit.subsystem, schedule.thermalUnits[index].mw);
  });
  list(whole(0, 2), (index) => {
    const mw = list(periods, () => between(0, 30));
    const [name, subsystem] = [`Wind ${index + 1}`, pick(subsystems).name];
    source.renewables.push({
      name,
      subsystem,
      maxMw: mw.map((value) => value + between(0, 15)),
      minMw: maybe(
        0.4,
        mw.map((value) => value / 2),
      ),
    });
    schedule.renewables.push({ name, mw });
    deliver(subsystem, mw);
  });
  for (const [from, to] of subsystems.length > 1 && chance(0.8)
    ? [
        ["Area 1", "Area 2"],
        ["Area 2", "Area 1"],
      ]
    : []) {
    const maxMw = between(5, 50);
    const mw = supply.get(from).map((own) => Math.max(0, Math.min(own, between(-maxMw, maxMw))));
    source.interchanges.push({ from, to, maxMw });
    schedule.interchanges.push({ from, to, mw });
    deliver(from, mw, -1);
    deliver(to, mw);
  }
  const zeros = list(periods, () => 0);
  for (const subsystem of subsystems) subsystem.demandMw = supply.get(subsystem.name);
  schedule.subsystems = subsystems.map(({ name }) => ({ name, deficitMw: zeros, marginalCost: zeros }));
  if (chance(0.4)) {
    const names = maybe(0.5, ["Area 1"]);
    const spare = source.thermalUnits.map((unit, index) =>
      !names || unit.subsystem === "Area 1"
        ? spinningReserveMw(unit, schedule.thermalUnits[index], horizon.periodMinutes / 60)
        : zeros,
    );
    const requirementMw = zeros.map((_, t) => spare.reduce((sum, mw) => sum + mw[t], 0) * pick([0.3, 0.9]));
    source.spinningReserves = [{ name: "Spinning", requirementMw, subsystems: names }];
  }
  const plain = JSON.parse(JSON.stringify(source));
  const { cost } = scheduleCost(plain, schedule);
  return { source: plain, planted: { ...schedule, cost, lowerBound: cost.total, gap: 0 } };
}

import { hoursOf } from "../../../src/model/periods.ts";
import { storedGainMwh } from "../../../src/model/physics.ts";
import { scheduleCost, spinningReserveMw } from "../../../src/model/verifier/index.ts";
import { drawsOf, plain } from "./draws.ts";
import { plantGrid } from "./planted-grid.ts";
import { limitsAround } from "./planted-limits.ts";
import { plantTotal } from "./planted-plant.ts";
import { plantRivers } from "./planted-rivers.ts";
import { plantThermalUnits } from "./planted-thermal.ts";

function plantRenewable({ between, maybe, list, pick }, source, schedule, name) {
  const mw = list(source.horizon.periods, () => between(0, 30));
  source.renewables.push({
    name,
    subsystem: pick(source.subsystems).name,
    maxMw: mw.map((value) => value + between(0, 15)),
    minMw: maybe(
      0.4,
      mw.map((value) => value / 2),
    ),
  });
  schedule.renewables.push({ name, mw });
}

function plantStorage({ between, chance, maybe, pick }, source, schedule) {
  const storage = {
    name: "Battery",
    subsystem: pick(source.subsystems).name,
    maxChargeMw: between(5, 25),
    maxDischargeMw: between(5, 25),
    initialMwh: 500,
    chargeEfficiency: maybe(0.7, between(0.7, 1)),
    dischargeEfficiency: maybe(0.7, between(0.7, 1)),
  };
  const hours = hoursOf(source.horizon);
  const mw = hours.map(() => (chance(0.2) ? 0 : between(-storage.maxChargeMw, storage.maxDischargeMw)));
  let energy = storage.initialMwh;
  const storedMwh = mw.map((value, t) => (energy += storedGainMwh(storage, value, hours[t])));
  const room = () => pick([0, 2, 30]);
  const leastMwh = Math.min(storage.initialMwh, ...storedMwh) - room();
  const minMwh = storedMwh.map((last, t) => (t === hours.length - 1 && chance(0.5) ? last : leastMwh));
  source.storages = [{ ...storage, minMwh, maxMwh: Math.max(storage.initialMwh, ...storedMwh) + room() }];
  schedule.storages = [{ name: storage.name, mw, storedMwh }];
}

function plantContract({ between, maybe, list, pick }, source, schedule) {
  const { periods } = source.horizon;
  const minMw = maybe(0.6, between(-30, 5));
  const maxMw = list(periods, () => (minMw ?? 0) + between(0, 40));
  const price = maybe(
    0.9,
    list(periods, () => between(-10, 120)),
  );
  source.contracts = [{ name: "Neighbour", subsystem: pick(source.subsystems).name, minMw, maxMw, price }];
  const mw = maxMw.map((most) => Math.min(most, between(minMw ?? 0, most)));
  schedule.contracts = [{ name: "Neighbour", mw }];
}

/** Sets each demand to what the schedule supplies there, with some of it sent between the subsystems. */
function fitDemand({ between, chance, list }, source, schedule) {
  const { subsystems, horizon } = source;
  const demandOf = (name) => subsystems.find((each) => each.name === name).demandMw;
  const deliver = (name, mw, factor = 1) => mw.forEach((value, t) => (demandOf(name)[t] += factor * value));
  for (const subsystem of subsystems) subsystem.demandMw = list(horizon.periods, () => 0);
  for (const key of ["thermalUnits", "renewables", "storages", "contracts"])
    source[key]?.forEach(({ subsystem }, index) => deliver(subsystem, schedule[key][index].mw));
  source.reservoirs.forEach(
    ({ plant }, index) => plant && deliver(plant.subsystem, plantTotal(schedule.reservoirs[index], "mw")),
  );
  source.channels.forEach(
    ({ pump }, index) => pump && deliver(pump.subsystem, schedule.channels[index].flowM3s, -pump.mwPerM3s),
  );
  if (subsystems.length === 1 || chance(0.2)) return;
  const names = subsystems.map(({ name }) => name);
  for (const [from, to] of [names, names.toReversed()]) {
    const maxMw = between(5, 50);
    const mw = demandOf(from).map((own) => Math.max(0, Math.min(own, between(-maxMw, maxMw))));
    source.interchanges.push({ from, to, maxMw });
    schedule.interchanges.push({ from, to, mw });
    deliver(from, mw, -1);
    deliver(to, mw);
  }
}

function fitReserve({ maybe, list, pick }, { horizon, thermalUnits }, schedule) {
  const subsystems = maybe(0.5, ["Area 1"]);
  const spare = thermalUnits.flatMap((unit, index) =>
    !subsystems || unit.subsystem === "Area 1"
      ? [spinningReserveMw(unit, schedule.thermalUnits[index], horizon)]
      : [],
  );
  const requirementMw = list(
    horizon.periods,
    (t) => spare.reduce((sum, mw) => sum + mw[t], 0) * pick([0.3, 0.9]),
  );
  return { name: "Spinning", requirementMw, subsystems };
}

/**
 * A small case that draws on every field. A random schedule comes first, and demand and limits are then drawn around
 * it. So the case is feasible, often barely, and no true bound lies above the planted cost. At a `richness` of 0 it
 * has only units, rivers, renewables and reserves, with equal periods and still forebays.
 */
export function plantedCase(dice, richness = dice.pick(0.2, 0.5, 1), onGrid = false) {
  const d = drawsOf(dice, richness);
  const { between, whole, chance, maybe, extra, list, pick } = d;
  const [periods, periodMinutes] = [whole(1, 6), pick([30, 60, 60, 120])];
  const durationsMinutes = extra(
    0.4,
    list(periods, () => periodMinutes * pick([0.5, 1, 1, 1.5, 2])),
  );
  const horizon = { periods, periodMinutes, durationsMinutes };
  const subsystems = list(whole(1, 2), (index) => ({
    name: `Area ${index + 1}`,
    deficitCost: maybe(0.5, between(300, 3000)),
  }));
  const lists = () => ({ interchanges: [], renewables: [], reservoirs: [], channels: [], thermalUnits: [] });
  const source = { formatVersion: 1, name: "Planted", horizon, subsystems, ...lists() };
  const zeros = list(periods, () => 0);
  const areas = subsystems.map(({ name }) => ({ name, deficitMw: zeros, marginalCost: zeros }));
  const schedule = { formatVersion: 1, subsystems: areas, ...lists() };

  plantRivers(d, source, schedule);
  plantThermalUnits(d, source, schedule, whole(source.reservoirs.length > 0 ? 0 : 1, 4));
  list(whole(0, 2), (index) => plantRenewable(d, source, schedule, `Wind ${index + 1}`));
  if (extra(0.5, true)) plantStorage(d, source, schedule);
  if (extra(0.4, true)) plantContract(d, source, schedule);
  (onGrid ? plantGrid : fitDemand)(d, source, schedule);
  if (chance(0.4)) source.spinningReserves = [fitReserve(d, source, schedule)];
  if (extra(1, true)) source.limits = limitsAround(d, source, schedule, whole(1, 4));
  const { cost } = scheduleCost(plain(source), schedule);
  return { source: plain(source), planted: { ...schedule, cost, lowerBound: cost.total, gap: 0 } };
}

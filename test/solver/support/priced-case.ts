import { MW_PER_M3S_M } from "../../../src/model/physics.ts";
import { drawsOf, plain } from "./draws.ts";

// Cases with no unit choices to make, so that a second solve keeps those of the first. Every figure is a multiple of
// ten, so that many limits are met exactly and the duals are not unique.

const EFFICIENCY = 0.9;
/** The volume of 10 m³/s for an hour. */
const STEP_HM3 = 0.036;

function drawUnit({ tens, maybe, extra, list, pick }, name, subsystem, periods, isCurved) {
  const minMw = tens(0, 2);
  const maxMw = minMw + tens(2, 5);
  const [slope, steeper] = [tens(1, 5), tens(0, 3)];
  const points = [minMw, minMw + 10, maxMw].map((mw) => ({
    mw,
    cost: slope * mw + steeper * Math.max(0, mw - minMw - 10),
  }));
  return {
    name,
    subsystem,
    minMw,
    maxMw,
    cost: isCurved
      ? { polynomial: [100, slope, pick([0.05, 0.2])] }
      : pick([{ polynomial: [100, slope] }, { points }]),
    costFactor: extra(
      0.2,
      list(periods, () => pick([0.5, 1, 2])),
    ),
    availableMw: extra(
      0.2,
      list(periods, () => maxMw - tens(0, 1)),
    ),
    rampUpMwPerHour: maybe(0.4, tens(1, 2)),
    rampDownMwPerHour: maybe(0.4, tens(1, 2)),
    mustRun: true,
    initial: { on: true, hours: 10, mw: minMw },
  };
}

/** Its reserve keeps its one unit on. Unless it is curved, that gives 1 or 0.5 MW for each m³/s. */
function drawLake({ tens, whole, chance, maybe, list, pick }, name, subsystem, periods, isCurved) {
  const levelM = 100 + pick([1, 0.5]) / (MW_PER_M3S_M * EFFICIENCY);
  const group = {
    name: "G",
    count: 1,
    zonesMw: [[0, tens(3, 5)]],
    maxFlowM3s: tens(2, 6),
    efficiency: [EFFICIENCY],
  };
  const plant = { subsystem, forebayM: levelM, tailraceM: [100], reserveMw: 10, unitGroups: [group] };
  if (isCurved) {
    plant.tailraceM = [100, pick([0.01, 0.05])];
    group.penstockLoss = 1e-3;
    if (chance(0.5)) Object.assign(plant, { forebayM: undefined, forebayCurveM: [levelM - 50 * 5, 5] });
  }
  return {
    name,
    initialVolumeHm3: 50,
    minVolumeHm3: 50 - STEP_HM3 * pick([0, 2, 4, 30]),
    maxVolumeHm3: 50 + STEP_HM3 * pick([0, 2, 30]),
    inflowM3s: list(periods, () => tens(0, 4)),
    minOutflowM3s: maybe(0.2, 10 * whole(0, 1)),
    plant,
  };
}

function drawLimit({ tens, chance, maybe, pick }, name, source) {
  const termsOf = (items, ...kinds) =>
    items.flatMap(({ name }) => kinds.map((quantity) => ({ quantity, name })));
  const offered = [
    ...termsOf(source.thermalUnits, "THERMAL_MW"),
    ...termsOf(source.renewables, "RENEWABLE_MW"),
    ...termsOf(source.reservoirs, "HYDRO_MW", "TURBINED_M3S", "OUTFLOW_M3S"),
  ];
  const terms = [...new Set([pick(offered), ...(chance(0.4) ? [pick(offered)] : [])])];
  const on = pick(["PERIOD", "PERIOD", "CHANGE", "TOTAL"]);
  const scale = on === "TOTAL" ? source.horizon.periods : 1;
  const bounds =
    on === "CHANGE"
      ? { min: -tens(0, 1), max: tens(0, 1) }
      : pick([{ min: scale * tens(1, 3) }, { max: scale * tens(1, 4) }]);
  return { name, terms, on, ...bounds, penalty: maybe(0.5, pick([7, 45, 2000])) };
}

/** It need not be feasible. */
export function pricedCase(dice, isCurved) {
  const d = { ...drawsOf(dice), tens: (low, high) => 10 * dice.int(low, high) };
  const { tens, whole, maybe, extra, list, pick } = d;
  const periods = whole(1, 4);
  const durationsMinutes = extra(
    0.3,
    list(periods, () => pick([30, 60, 120])),
  );
  const subsystems = list(whole(1, 2), (index) => ({
    name: `Area ${index + 1}`,
    demandMw: list(periods, () => (index === 0 ? tens(3, 12) : tens(0, 6))),
    deficitCost: pick([500, 500, 800]),
  }));
  const area = () => pick(subsystems).name;
  const names = subsystems.map(({ name }) => name);
  const reservoirs = list(whole(isCurved ? 1 : 0, 2), (index) =>
    drawLake(d, `Lake ${index + 1}`, area(), periods, isCurved),
  );
  if (reservoirs.length > 1)
    reservoirs[0].downstream = { reservoir: "Lake 2", travelHours: pick([0, 1, 0.5]) };
  const battery = {
    name: "Battery",
    subsystem: area(),
    maxChargeMw: 10,
    maxDischargeMw: tens(1, 2),
    initialMwh: tens(0, 2),
    maxMwh: 20,
  };
  const contract = {
    name: "Neighbour",
    subsystem: area(),
    minMw: -tens(0, 2),
    maxMw: tens(0, 2),
    price: list(periods, () => 5 + tens(0, 6)),
  };
  const source = {
    formatVersion: 1,
    name: "Priced",
    horizon: { periods, periodMinutes: pick([30, 60, 60]), durationsMinutes },
    subsystems,
    interchanges: (names.length > 1 ? [names, names.toReversed()] : []).map(([from, to]) => ({
      from,
      to,
      maxMw: tens(0, 3),
    })),
    thermalUnits: list(whole(1, 2), (index) =>
      drawUnit(d, `Unit ${index + 1}`, index === 0 ? names[0] : area(), periods, isCurved),
    ),
    renewables: list(whole(0, 1), () => ({
      name: "Wind",
      subsystem: area(),
      maxMw: list(periods, () => tens(0, 4)),
    })),
    spinningReserves: maybe(0.25, [{ name: "Spinning", requirementMw: 10 }]),
    storages: extra(0.3, [battery]),
    contracts: extra(0.3, [contract]),
    reservoirs,
    valueTravellingWater: extra(0.5, true),
    futureCost: list(reservoirs.length > 0 ? whole(0, 2) : 0, () => {
      // Cuts meet at the initial volumes.
      const values = reservoirs.map(({ name }) => [name, tens(0, 6) / 0.0036]);
      return {
        constant: 1e5 + 50 * values.reduce((sum, [, value]) => sum + value, 0),
        waterValues: Object.fromEntries(values),
      };
    }),
  };
  source.limits = list(whole(0, 2), (index) => drawLimit(d, `Limit ${index + 1}`, source));
  return plain(source);
}

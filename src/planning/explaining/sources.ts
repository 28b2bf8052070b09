import type { Channel, Reservoir, ThermalUnit } from "../../model/case.ts";
import { demandMwOf } from "../../model/demand.ts";
import {
  fuelCostPerHour,
  HM3_PER_M3S_HOUR,
  plantHeadM,
  TOLERANCE,
  topMw,
  unitMw,
} from "../../model/physics.ts";
import { at } from "../../model/series.ts";
import { forebayLevelsM, fullOutputMw } from "../figures.ts";
import type { Move, Reading } from "./reading.ts";

export const SOURCE_KINDS = {
  THERMAL: "A thermal unit that is ON gives more.",
  HYDRO: "A running hydro unit turbines more.",
  RENEWABLE: "Less of a renewable is curtailed.",
  CONTRACT: "More is bought, or less sold.",
  PUMP: "Less water is pumped.",
  STORAGE: "A storage gives more, and makes up for it in another period.",
  DEFICIT: "More load is shed.",
};

/** Something that could meet a little more load, with the units' states kept. */
export interface Source {
  kind: keyof typeof SOURCE_KINDS;
  name: string;
  subsystem: string;
  /** On a grid: its bus; for a plant, the one with most of its output. */
  bus?: string;
  /** On a grid: the price there; for a plant, the mean over its buses. */
  busPrice?: number;
  /** What it gives now. */
  mw: number;
  /** How much more it could give. */
  roomMw: number;
  /** Of its next MWh: fuel, water or the contract's price, plus `limitCost`. */
  costPerMwh: number;
  /** What the prices of the limits on it add. */
  limitCost: number;
  /** For water: its value here, less that where it arrives, by hm³. */
  netWaterValue?: number;
  /** For water: what a hm³ more gives. */
  mwhPerHm3?: number;
}

/** Its own cost, before limits, and what a MW more does to its quantities. */
type Offer = Omit<Source, "limitCost"> & { move: Move };

/** Small enough to read a slope, and large enough to pass a kink that an output sits on within the tolerance. */
const STEP = 0.01;

function thermalOffers(reading: Reading, unit: ThermalUnit, t: number): Offer[] {
  const { state, mw } = reading.entry("thermalUnits", unit);
  if (state[t] !== "ON") return [];
  const fallMw = (unit.rampDownMwPerHour ?? Infinity) * reading.hours[t + 1];
  const ceilingMw = Math.min(fullOutputMw(unit, t), state[t + 1] === "ON" ? mw[t + 1] + fallMw : Infinity);
  const slope = (fuelCostPerHour(unit, mw[t] + 2 * STEP) - fuelCostPerHour(unit, mw[t] + STEP)) / STEP;
  return [
    {
      kind: "THERMAL",
      name: unit.name,
      subsystem: unit.subsystem,
      mw: mw[t],
      roomMw: Math.min(ceilingMw - mw[t], reading.headroomMw(unit)[t]),
      costPerMwh: at(unit.costFactor, t, 1) * slope,
      move: { THERMAL_MW: 1, THERMAL_RESERVE_MW: -1 },
    },
  ];
}

function hydroOffers(reading: Reading, reservoir: Reservoir, t: number): Offer[] {
  const { name, plant } = reservoir;
  if (!plant) return [];
  const entry = reading.entry("reservoirs", reservoir);
  const running = (plant.unitGroups ?? []).flatMap((group) =>
    (entry.unitGroups.find((each) => each.name === group.name)?.units ?? [])
      .filter(({ on }) => on[t])
      .map(({ flowM3s, mw }) => ({ group, flowM3s: flowM3s[t], mw: mw[t] })),
  );
  const sum = (of: (unit: (typeof running)[number]) => number): number =>
    running.reduce((total, unit) => total + of(unit), 0);
  const [turbinedM3s, spillM3s] = [sum(({ flowM3s }) => flowM3s), entry.spillM3s[t]];
  // A plant that spills takes the water from its spill, and lets no more go.
  const spills = spillM3s > STEP;
  if (!spills && turbinedM3s > at(reservoir.maxOutflowM3s, t, Infinity) - STEP) return [];
  const levelM = forebayLevelsM(reservoir, entry.volumeHm3)[t];
  const plantMw = (raised?: object): number => {
    const more = raised ? STEP : 0;
    const headM = plantHeadM(plant, turbinedM3s + more, spillM3s - (spills ? more : 0), levelM);
    return sum((unit) => unitMw(unit.group, unit.flowM3s + (unit === raised ? STEP : 0), headM));
  };
  const roomOf = ({ group, flowM3s, mw }: (typeof running)[number]): number => {
    const [, zoneTopMw = mw] = group.zonesMw.find(([min, max]) => mw > min - STEP && mw < max + STEP) ?? [];
    return Math.max(0, Math.min(zoneTopMw - mw, (group.maxFlowM3s - flowM3s) * (mw / flowM3s || 0)));
  };
  const mw = plantMw();
  const mwPerM3s = Math.max(
    ...running.filter((unit) => roomOf(unit) > STEP).map((unit) => (plantMw(unit) - mw) / STEP),
  );
  if (!(mwPerM3s > 0)) return [];
  const netWaterValue = spills ? 0 : entry.waterValue[t] - reading.downstreamValue(reservoir)[t];
  const mwhPerHm3 = mwPerM3s / HM3_PER_M3S_HOUR;
  const water: Move = spills ? { SPILL_M3S: -1 / mwPerM3s } : { OUTFLOW_M3S: 1 / mwPerM3s };
  return [
    {
      kind: "HYDRO",
      name,
      subsystem: plant.subsystem,
      mw,
      roomMw: Math.min(sum(roomOf), sum((unit) => topMw(unit.group) - unit.mw) - at(plant.reserveMw, t)),
      costPerMwh: netWaterValue / mwhPerHm3,
      netWaterValue,
      mwhPerHm3,
      move: { HYDRO_MW: 1, HYDRO_RESERVE_MW: -1, TURBINED_M3S: 1 / mwPerM3s, ...water },
    },
  ];
}

function pumpOffers(reading: Reading, channel: Channel, t: number): Offer[] {
  const { name, pump, from, to, travelHours } = channel;
  if (!pump?.mwPerM3s) return [];
  const drawnMw = reading.entry("channels", channel).flowM3s[t] * pump.mwPerM3s;
  const netWaterValue =
    reading.valueOnArrival(to, travelHours)[t] - reading.entry("reservoirs", { name: from }).waterValue[t];
  const mwhPerHm3 = pump.mwPerM3s / HM3_PER_M3S_HOUR;
  return [
    {
      kind: "PUMP",
      name,
      subsystem: pump.subsystem,
      mw: -drawnMw,
      roomMw: drawnMw,
      costPerMwh: netWaterValue / mwhPerHm3,
      netWaterValue,
      mwhPerHm3,
      move: { CHANNEL_M3S: -1 / pump.mwPerM3s },
    },
  ];
}

/** Items whose cost and room stand in the case. */
function plainOffers(reading: Reading, t: number): Offer[] {
  const { renewables = [], contracts = [] } = reading.source;
  const offer = (
    kind: Source["kind"],
    { name, subsystem }: { name: string; subsystem: string },
    [mw, maxMw]: number[],
    costPerMwh: number,
    move: Move,
  ): Offer => ({ kind, name, subsystem, mw, roomMw: maxMw - mw, costPerMwh, move });
  return [
    ...renewables.map((item) =>
      offer("RENEWABLE", item, [reading.entry("renewables", item).mw[t], at(item.maxMw, t)], 0, {
        RENEWABLE_MW: 1,
      }),
    ),
    ...contracts.map((item) =>
      offer(
        "CONTRACT",
        item,
        [reading.entry("contracts", item).mw[t], at(item.maxMw, t)],
        at(item.price, t),
        {
          CONTRACT_MW: 1,
        },
      ),
    ),
  ];
}

/** On a grid, a subsystem sheds at the dearest of its buses that still has load. */
function deficitOffers(reading: Reading, t: number): Offer[] {
  const { source, pricedGrid: grid } = reading;
  const demandMw = demandMwOf(source);
  return source.subsystems.flatMap(({ name, deficitCost }, index): Offer[] => {
    if (deficitCost === undefined) return [];
    const offer = { kind: "DEFICIT" as const, name, subsystem: name, costPerMwh: deficitCost, move: {} };
    if (!grid) {
      const mw = reading.entry("subsystems", { name }).deficitMw[t];
      return [{ ...offer, mw, roomMw: demandMw[index][t] - mw }];
    }
    const servedMw = (bus: number): number => at(grid.buses[bus].demandMw, t) - at(grid.deficitMw(bus), t);
    const served = [...grid.buses.keys()].filter(grid.insideOf(name)).filter((bus) => servedMw(bus) > STEP);
    if (served.length === 0) return [];
    const { dearest } = grid.extremes(served, t);
    const place = { bus: grid.buses[dearest].name, busPrice: grid.pricesAt(t).marginalCost[dearest] };
    return [{ ...offer, ...place, mw: at(grid.deficitMw(dearest), t), roomMw: servedMw(dearest) }];
  });
}

/** A schedule gives no value of stored energy, but a storage between its power limits is worth just the price. */
function storageOffers(reading: Reading, t: number): Offer[] {
  return (reading.source.storages ?? []).flatMap((storage): Offer[] => {
    const { name, subsystem } = storage;
    const mw = reading.entry("storages", storage).mw[t];
    if (Math.abs(mw) <= TOLERANCE || -mw >= at(storage.maxChargeMw, t) - TOLERANCE) return [];
    const roomMw = mw < 0 ? -mw : at(storage.maxDischargeMw, t) - mw;
    return [
      {
        kind: "STORAGE",
        name,
        subsystem,
        mw,
        roomMw,
        costPerMwh: reading.priceFor("STORAGE_MW", storage, t),
        move: {},
      },
    ];
  });
}

const FEEDS = {
  THERMAL: "THERMAL_MW",
  HYDRO: "HYDRO_MW",
  RENEWABLE: "RENEWABLE_MW",
  CONTRACT: "CONTRACT_MW",
  PUMP: "CHANNEL_M3S",
  STORAGE: "STORAGE_MW",
} as const;

function placeOf(
  { pricedGrid: grid }: Reading,
  { kind, name }: Pick<Source, "kind" | "name">,
  t: number,
): Pick<Source, "bus" | "busPrice"> {
  if (!grid || kind === "DEFICIT") return {};
  const [{ bus }] = grid.terminalsOf(FEEDS[kind], name).sort((a, b) => b.share - a.share);
  return { bus: grid.buses[bus].name, busPrice: grid.priceOf(FEEDS[kind], name, t) };
}

/** All that could give more in a period, but for what a limit of its own holds still. */
export function sourcesIn(reading: Reading, t: number): Source[] {
  const { thermalUnits = [], reservoirs = [], channels = [] } = reading.source;
  const offers = [
    ...thermalUnits.flatMap((unit) => thermalOffers(reading, unit, t)),
    ...reservoirs.flatMap((reservoir) => hydroOffers(reading, reservoir, t)),
    ...channels.flatMap((channel) => pumpOffers(reading, channel, t)),
    ...plainOffers(reading, t),
    ...deficitOffers(reading, t),
    ...storageOffers(reading, t),
  ];
  return offers.flatMap(({ move, ...offer }) => {
    if (offer.roomMw <= STEP) return [];
    const { cost, isPinned } = reading.charge(offer.name, move, t);
    return isPinned
      ? []
      : { ...offer, ...placeOf(reading, offer, t), costPerMwh: offer.costPerMwh + cost, limitCost: cost };
  });
}

import type { Case, Channel, Reservoir } from "../case.ts";
import { HM3_PER_M3S_HOUR } from "../physics.ts";
import { at } from "../series.ts";
import { transitOf } from "../transit.ts";
import { quote } from "../wording.ts";
import type { Ledger } from "./ledger.ts";
import type { Decisions } from "./match.ts";
import { verifyPlant } from "./plant.ts";

type Entry = Decisions["reservoirs"][number];

/** The water that the future cost counts as a reservoir's, at both ends of the horizon. */
export interface HeldWater {
  initialHm3: number;
  finalHm3: number;
}

interface Account {
  /** By period: arrivals less releases, without the natural inflow. */
  movedM3s: Float64Array;
  travelling: HeldWater;
}

/** Volumes count as the flows give them, not as the schedule states them. Returns them by reservoir. */
export function verifyWater(source: Case, decisions: Decisions, ledger: Ledger): Map<string, HeldWater> {
  const { reservoirs = [], channels = [] } = source;
  const accounts = new Map<string, Account>(
    reservoirs.map(({ name }) => [
      name,
      { movedM3s: ledger.zeros(), travelling: { initialHm3: 0, finalHm3: 0 } },
    ]),
  );

  function move(
    flowM3s: ArrayLike<number>,
    from: string,
    to?: string,
    travelHours?: number,
    pastM3s?: number[],
  ): void {
    const { periods, hours, horizon } = ledger;
    const origin = accounts.get(from)!.movedM3s;
    for (let period = 0; period < periods; period++) origin[period] -= flowM3s[period];
    if (to === undefined) return;
    const { movedM3s, travelling } = accounts.get(to)!;
    const transit = transitOf(horizon, travelHours, pastM3s);
    travelling.initialHm3 += transit.pastHm3;
    travelling.finalHm3 += transit.pastLateHm3;
    for (let sent = 0; sent < periods; sent++) {
      movedM3s[sent] += transit.pastArrivalM3s[sent];
      for (const { period, share } of transit.arrivals[sent])
        movedM3s[period] += share * flowM3s[sent] * (hours[sent] / hours[period]);
      travelling.finalHm3 += transit.lateShares[sent] * HM3_PER_M3S_HOUR * hours[sent] * flowM3s[sent];
    }
  }

  reservoirs.forEach((reservoir, index) => {
    const { name, downstream } = reservoir;
    const outflowM3s = verifyOutflow(reservoir, decisions.reservoirs[index], ledger);
    move(outflowM3s, name, downstream?.reservoir, downstream?.travelHours, downstream?.pastOutflowM3s);
  });
  channels.forEach((channel, index) => {
    const { flowM3s } = decisions.channels[index];
    verifyChannel(channel, flowM3s, decisions, ledger);
    move(flowM3s, channel.from, channel.to, channel.travelHours, channel.pastFlowM3s);
  });

  return new Map(
    reservoirs.map((reservoir, index) => {
      const entry = decisions.reservoirs[index];
      const { movedM3s, travelling } = accounts.get(reservoir.name)!;
      const volumeHm3 = verifyVolumes(reservoir, entry, movedM3s, ledger);
      if (reservoir.plant) verifyPlant(reservoir, reservoir.plant, entry, ledger);
      const held = { initialHm3: reservoir.initialVolumeHm3, finalHm3: volumeHm3[ledger.periods - 1] };
      if (source.valueTravellingWater) {
        held.initialHm3 += travelling.initialHm3;
        held.finalHm3 += travelling.finalHm3;
      }
      return [reservoir.name, held];
    }),
  );
}

function verifyOutflow(reservoir: Reservoir, { unitGroups, spillM3s }: Entry, ledger: Ledger): Float64Array {
  const { judge, periods } = ledger;
  const { name, minOutflowM3s, maxOutflowM3s } = reservoir;
  const turbinedM3s = ledger.zeros();
  for (const { units } of unitGroups)
    for (const { flowM3s } of units)
      for (let period = 0; period < periods; period++) turbinedM3s[period] += flowM3s[period];
  const outflowM3s = turbinedM3s.map((flowM3s, period) => flowM3s + spillM3s[period]);
  for (let period = 0; period < periods; period++) {
    judge.within("SPILL", name, period, spillM3s[period], 0, reservoir.maxSpillM3s ?? Infinity);
    judge.within(
      "OUTFLOW",
      name,
      period,
      outflowM3s[period],
      at(minOutflowM3s, period),
      at(maxOutflowM3s, period, Infinity),
    );
  }
  ledger.record("TURBINED_M3S", name, turbinedM3s);
  ledger.record("SPILL_M3S", name, spillM3s);
  ledger.record("OUTFLOW_M3S", name, outflowM3s);
  return outflowM3s;
}

function verifyChannel(
  { name, maxM3s, pump }: Channel,
  flowM3s: number[],
  decisions: Decisions,
  ledger: Ledger,
): void {
  const { judge, periods } = ledger;
  const machine =
    pump?.reversibleWith && decisions.reservoirs.find((entry) => entry.name === pump.reversibleWith);
  const units = machine ? machine.unitGroups.flatMap((group) => group.units) : [];
  for (let period = 0; period < periods; period++) {
    judge.within("CHANNEL_FLOW", name, period, flowM3s[period], 0, at(maxM3s, period));
    if (pump) ledger.supplyMw.get(pump.subsystem)![period] -= pump.mwPerM3s * flowM3s[period];
    if (machine && units.some(({ on }) => on[period]))
      judge.within("REVERSIBLE_PUMP", name, period, flowM3s[period], 0, 0, {
        measure: `flow while a unit of ${quote(machine.name)} is on`,
      });
  }
  ledger.record("CHANNEL_M3S", name, flowM3s);
}

function verifyVolumes(
  reservoir: Reservoir,
  entry: Entry,
  movedM3s: Float64Array,
  ledger: Ledger,
): Float64Array {
  const { judge, periods, hours } = ledger;
  const { name, minVolumeHm3, maxVolumeHm3 } = reservoir;
  const volumesHm3 = ledger.zeros();
  let volumeHm3 = reservoir.initialVolumeHm3;
  for (let period = 0; period < periods; period++) {
    volumeHm3 += HM3_PER_M3S_HOUR * hours[period] * (at(reservoir.inflowM3s, period) + movedM3s[period]);
    judge.within("VOLUME", name, period, volumeHm3, at(minVolumeHm3, period), at(maxVolumeHm3, period));
    judge.within("WATER_BALANCE", name, period, entry.volumeHm3[period], volumeHm3, volumeHm3);
    volumesHm3[period] = volumeHm3;
  }
  ledger.record("VOLUME_HM3", name, volumesHm3);
  return volumesHm3;
}

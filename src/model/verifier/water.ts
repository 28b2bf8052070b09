import type { Case } from "../case.ts";
import { arrivalM3s, delayOf, HM3_PER_M3S_HOUR } from "../physics.ts";
import { at } from "../series.ts";
import type { Ledger } from "./ledger.ts";
import type { Decisions } from "./match.ts";
import { verifyPlant } from "./plant.ts";

/** Returns the final volumes that the flows lead to, by reservoir. */
export function verifyWater(
  { reservoirs = [], channels = [] }: Case,
  decisions: Decisions,
  ledger: Ledger,
): Map<string, number> {
  const { judge, periods, periodHours } = ledger;
  const netInflowM3s = new Map(reservoirs.map(({ name }) => [name, new Float64Array(periods)]));

  function move(
    flowM3s: ArrayLike<number>,
    from: string,
    to?: string,
    travelHours?: number,
    pastM3s: number[] = [],
  ): void {
    const origin = netInflowM3s.get(from)!;
    for (let period = 0; period < periods; period++) origin[period] -= flowM3s[period];
    if (to === undefined) return;
    const destination = netInflowM3s.get(to)!;
    const delay = delayOf(travelHours, periodHours);
    for (let period = 0; period < periods; period++)
      destination[period] += arrivalM3s(delay, flowM3s, pastM3s, period);
  }

  reservoirs.forEach((reservoir, index) => {
    const { name, plant, downstream } = reservoir;
    const entry = decisions.reservoirs[index];
    const outflowM3s = plant ? verifyPlant(name, plant, entry, ledger) : new Float64Array(periods);
    for (let period = 0; period < periods; period++) {
      outflowM3s[period] += entry.spillM3s[period];
      judge.within("SPILL", name, period, entry.spillM3s[period], 0, reservoir.maxSpillM3s ?? Infinity);
      judge.within(
        "OUTFLOW",
        name,
        period,
        outflowM3s[period],
        at(reservoir.minOutflowM3s, period),
        at(reservoir.maxOutflowM3s, period, Infinity),
      );
    }
    move(outflowM3s, name, downstream?.reservoir, downstream?.travelHours, downstream?.pastOutflowM3s);
  });

  channels.forEach((channel, index) => {
    const { flowM3s } = decisions.channels[index];
    const { pump } = channel;
    for (let period = 0; period < periods; period++) {
      judge.within("CHANNEL_FLOW", channel.name, period, flowM3s[period], 0, at(channel.maxM3s, period));
      if (pump) ledger.supplyMw.get(pump.subsystem)![period] -= pump.mwPerM3s * flowM3s[period];
    }
    move(flowM3s, channel.from, channel.to, channel.travelHours, channel.pastFlowM3s);
  });

  const finalVolumeHm3 = new Map<string, number>();
  reservoirs.forEach((reservoir, index) => {
    const { name } = reservoir;
    const movedM3s = netInflowM3s.get(name)!;
    let volumeHm3 = reservoir.initialVolumeHm3;
    for (let period = 0; period < periods; period++) {
      volumeHm3 += HM3_PER_M3S_HOUR * periodHours * (at(reservoir.inflowM3s, period) + movedM3s[period]);
      judge.within(
        "VOLUME",
        name,
        period,
        volumeHm3,
        at(reservoir.minVolumeHm3, period),
        at(reservoir.maxVolumeHm3, period),
      );
      judge.within(
        "WATER_BALANCE",
        name,
        period,
        decisions.reservoirs[index].volumeHm3[period],
        volumeHm3,
        volumeHm3,
      );
    }
    finalVolumeHm3.set(name, volumeHm3);
  });
  return finalVolumeHm3;
}

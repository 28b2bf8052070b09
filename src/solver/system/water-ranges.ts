import type { Case } from "../../model/case.ts";
import { hoursOf } from "../../model/periods.ts";
import { HM3_PER_M3S_HOUR } from "../../model/physics.ts";
import { at } from "../../model/series.ts";
import type { OwnRanges, Range } from "./own-ranges.ts";
import type { Reach, RiverReservoir, Rivers } from "./rivers.ts";

/** By period: finite ranges that every feasible schedule keeps to. */
export interface WaterRanges {
  outflowM3s: Range[];
  volumeHm3: Range[];
}

/** A limit on outflow this many times the turbines' flow is not worth a frontier of its own. */
const FAR_ABOVE_TURBINES = 4;

function turbinesM3sOf({ source }: RiverReservoir): number {
  return (source.plant?.unitGroups ?? []).reduce((sum, { count, maxFlowM3s }) => sum + count * maxFlowM3s, 0);
}

/** What the reservoir can reach if it does all it can to hold back, or to release. */
function reachable(
  reservoir: RiverReservoir,
  own: OwnRanges[],
  gains: Range[],
  hours: number[],
): WaterRanges {
  const turbinesM3s = turbinesM3sOf(reservoir);
  const ranges: WaterRanges = { outflowM3s: [], volumeHm3: [] };
  let [lowest, highest] = [reservoir.source.initialVolumeHm3, reservoir.source.initialVolumeHm3];
  gains.forEach(([leastGain, mostGain], t) => {
    const { VOLUME_HM3: volume, OUTFLOW_M3S: outflow, SPILL_M3S: spill, TURBINED_M3S: turbined } = own[t];
    const hm3PerM3s = HM3_PER_M3S_HOUR * hours[t];
    const least = Math.max(outflow[0], spill[0] + turbined[0], leastGain + (lowest - volume[1]) / hm3PerM3s);
    const outletsM3s = Math.min(turbinesM3s, turbined[1]) + spill[1];
    const most = Math.min(outletsM3s, outflow[1], mostGain + (highest - volume[0]) / hm3PerM3s);
    lowest = Math.max(volume[0], lowest + (leastGain - most) * hm3PerM3s);
    highest = Math.min(volume[1], highest + (mostGain - least) * hm3PerM3s);
    ranges.outflowM3s.push([least, most]);
    ranges.volumeHm3.push([lowest, highest]);
  });
  // A later limit must be within reach too.
  for (let t = gains.length - 1; t > 0; t--) {
    const [before, after] = [ranges.volumeHm3[t - 1], ranges.volumeHm3[t]];
    const hm3PerM3s = HM3_PER_M3S_HOUR * hours[t];
    before[0] = Math.max(before[0], after[0] - (gains[t][1] - ranges.outflowM3s[t][0]) * hm3PerM3s);
    before[1] = Math.min(before[1], after[1] - (gains[t][0] - ranges.outflowM3s[t][1]) * hm3PerM3s);
  }
  return ranges;
}

/**
 * Widens a range onto a coarse grid, so that periods share frontiers. It always adds a little: a limit that the
 * water already implies must never bind, or it would take over part of the water value.
 */
function coarsen([least, most]: Range, turbinesM3s: number): Range {
  const span = Math.max(most - least, 1e-3 * most, 0.01);
  const step = 2 ** Math.floor(Math.log2(span / (most > turbinesM3s ? 1 : 4)));
  return [
    Math.max(0, (Math.ceil(least / step - 0.01) - 1) * step),
    (Math.floor(most / step + 0.01) + 1) * step,
  ];
}

/** A range that the water leaves empty falls back on the case's own, so that the rows show what conflicts. */
function usable(found: WaterRanges, reservoir: RiverReservoir, tight: boolean): WaterRanges {
  const { maxSpillM3s = Infinity, minVolumeHm3, maxVolumeHm3 } = reservoir.source;
  const turbinesM3s = turbinesM3sOf(reservoir);
  const widestM3s = Math.min(
    turbinesM3s + maxSpillM3s,
    2 * Math.max(1, turbinesM3s, ...found.outflowM3s.flat()),
  );
  const holds = ([least, most]: Range): boolean => tight && least <= most + 1e-6;
  return {
    outflowM3s: found.outflowM3s.map((range) => {
      if (!holds(range)) return [0, widestM3s];
      const [least, most] = coarsen(range, turbinesM3s);
      return [
        least,
        least === 0 && most > FAR_ABOVE_TURBINES * turbinesM3s ? widestM3s : Math.min(most, widestM3s),
      ];
    }),
    volumeHm3: found.volumeHm3.map((range, t) =>
      holds(range) ? [Math.min(...range), Math.max(...range)] : [at(minVolumeHm3, t), at(maxVolumeHm3, t)],
    ),
  };
}

/**
 * By reservoir. The outflows matter most at a plant with no storage: the relaxation could otherwise mix a flood with a
 * dry spell to make its steady flow. The volumes limit the head that the bound must allow for.
 */
export function waterRanges(source: Case, rivers: Rivers, own: OwnRanges[][], tight: boolean): WaterRanges[] {
  const hours = hoursOf(source.horizon);
  const gains = rivers.reservoirs.map(({ inflowM3s }) => inflowM3s.map((inflow): Range => [inflow, inflow]));
  const send = ({ to, transit }: Reach, t: number, [least, most]: Range): void => {
    for (const { period, share } of transit.arrivals[t]) {
      gains[to][period][0] += (Math.max(0, least) * share * hours[t]) / hours[period];
      gains[to][period][1] += (Math.max(0, most) * share * hours[t]) / hours[period];
    }
  };
  rivers.channels.forEach((channel, index) =>
    hours.forEach((_, t) => {
      const maxM3s = at(source.channels![index].maxM3s, t);
      gains[channel.from][t][0] -= maxM3s;
      send(channel, t, [0, maxM3s]);
    }),
  );
  const ranges: WaterRanges[] = [];
  for (const index of rivers.upstreamFirst) {
    const reservoir = rivers.reservoirs[index];
    const found = reachable(reservoir, own[index], gains[index], hours);
    if (reservoir.downstream) found.outflowM3s.forEach((range, t) => send(reservoir.downstream!, t, range));
    ranges[index] = usable(found, reservoir, tight);
  }
  return ranges;
}

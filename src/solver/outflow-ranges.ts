import { arrivalM3s } from "../model/physics.ts";
import { at, expand } from "../model/series.ts";
import type { System, SystemReservoir } from "./system.ts";

type Range = [leastM3s: number, mostM3s: number];

/** The outflow of each period if the reservoir does all it can to hold back, or to release. */
function possibleOutflows(
  { source }: SystemReservoir,
  gains: Range[],
  outletsM3s: number,
  hm3PerM3s: number,
): Range[] {
  let [lowest, highest] = [source.initialVolumeHm3 / hm3PerM3s, source.initialVolumeHm3 / hm3PerM3s];
  return gains.map(([leastGain, mostGain], t) => {
    const [floor, ceiling] = [at(source.minVolumeHm3, t) / hm3PerM3s, at(source.maxVolumeHm3, t) / hm3PerM3s];
    const least = Math.max(at(source.minOutflowM3s, t), lowest + leastGain - ceiling);
    const most = Math.min(outletsM3s, at(source.maxOutflowM3s, t, Infinity), highest + mostGain - floor);
    lowest = Math.max(floor, lowest + leastGain - most);
    highest = Math.min(ceiling, highest + mostGain - least);
    return [least, most];
  });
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

/**
 * Finite limits on each reservoir's outflow in each period, which every feasible schedule meets. They matter most at
 * a plant with no storage: the relaxation could otherwise mix a flood with a dry spell to make its steady flow.
 */
export function outflowRanges(system: System, tight: boolean): Range[][] {
  const { reservoirs, periods, source, hm3PerM3s } = system;
  const gains = reservoirs.map(({ inflowM3s }) => inflowM3s.map((inflow): Range => [inflow, inflow]));
  system.channels.forEach(({ from, to, delay }, index) => {
    const maxM3s = expand(source.channels![index].maxM3s, periods);
    for (let t = 0; t < periods; t++) {
      gains[from][t][0] -= maxM3s[t];
      gains[to][t][1] += arrivalM3s(delay, maxM3s, [], t);
    }
  });
  const ranges: Range[][] = [];
  for (const index of system.upstreamFirst) {
    const reservoir = reservoirs[index];
    const { combinations, maxSpillM3s } = reservoir.plant.powerhouse;
    const turbinesM3s = combinations.at(-1)!.maxFlowM3s;
    const outletsM3s = turbinesM3s + maxSpillM3s;
    const possible = possibleOutflows(reservoir, gains[index], outletsM3s, hm3PerM3s);
    const { downstream } = reservoir;
    for (const side of downstream ? [0, 1] : []) {
      const sentM3s = possible.map((range) => Math.max(0, range[side]));
      gains[downstream!.to].forEach(
        (gain, t) => (gain[side] += arrivalM3s(downstream!.delay, sentM3s, [], t)),
      );
    }
    const widestM3s = Math.min(outletsM3s, 2 * Math.max(1, turbinesM3s, ...possible.flat()));
    ranges[index] = possible.map((range) => {
      if (!tight || range[0] > range[1] + 1e-6) return [0, widestM3s];
      const [least, most] = coarsen(range, turbinesM3s);
      // Far above the turbines' flow, a limit is not worth a frontier of its own.
      return [least, least === 0 && most > 4 * turbinesM3s ? widestM3s : Math.min(most, widestM3s)];
    });
  }
  return ranges;
}

import type { Horizon } from "./case.ts";
import { SAME_TIME_HOURS, startHoursOf } from "./periods.ts";
import { HM3_PER_M3S_HOUR } from "./physics.ts";

export interface Arrival {
  /** Counted from 0. */
  period: number;
  /** Of the volume sent. As a flow it is scaled by the sending period's length over the receiving one's. */
  share: number;
}

/** How water goes down a river reach or a channel. Water is shared among periods by overlap of time. */
export interface Transit {
  /** By sending period: where its volume arrives within the horizon. */
  arrivals: Arrival[][];
  /** By sending period: the share of its volume that is still on its way at the end. */
  lateShares: number[];
  /** By period: what arrives of the flows sent before the horizon. */
  pastArrivalM3s: number[];
  /** On its way at the start. */
  pastHm3: number;
  /** Of that, still on its way at the end. */
  pastLateHm3: number;
}

export function transitOf(horizon: Horizon, travelHours = 0, pastM3s: readonly number[] = []): Transit {
  const { periods } = horizon;
  const startHours = startHoursOf(horizon);
  const lengthOf = (period: number): number => startHours[period + 1] - startHours[period];

  /** The hours of a stretch of time that fall in each period; `periods` stands for all time after the end. */
  function overlaps(fromHours: number, toHours: number): { period: number; hours: number }[] {
    const found = [];
    for (let period = periodAt(startHours, fromHours); startHours[period] < toHours; period++) {
      const hours =
        Math.min(toHours, startHours[period + 1] ?? Infinity) - Math.max(fromHours, startHours[period]);
      if (hours > SAME_TIME_HOURS) found.push({ period, hours });
    }
    return found;
  }

  const arrivals: Arrival[][] = [];
  const lateShares: number[] = [];
  for (let sent = 0; sent < periods; sent++) {
    const parts = overlaps(startHours[sent] + travelHours, startHours[sent + 1] + travelHours);
    const totalHours = parts.reduce((sum, { hours }) => sum + hours, 0);
    const shares = parts.map(({ period, hours }) => ({ period, share: hours / totalHours }));
    lateShares.push(shares.at(-1)?.period === periods ? shares.pop()!.share : 0);
    arrivals.push(shares);
  }

  const pastArrivalM3s = new Array<number>(periods).fill(0);
  let [pastHm3, pastLateHm3] = [0, 0];
  const stepHours = horizon.periodMinutes / 60;
  for (let back = 0; back < pastM3s.length && back * stepHours < travelHours; back++) {
    const flowM3s = pastM3s[pastM3s.length - 1 - back];
    const toHours = travelHours - back * stepHours;
    for (const { period, hours } of overlaps(toHours - stepHours, toHours)) {
      const volumeHm3 = HM3_PER_M3S_HOUR * flowM3s * hours;
      pastHm3 += volumeHm3;
      if (period === periods) pastLateHm3 += volumeHm3;
      else pastArrivalM3s[period] += flowM3s * (hours / lengthOf(period));
    }
  }
  return { arrivals, lateShares, pastArrivalM3s, pastHm3, pastLateHm3 };
}

/** The last period that has begun by a time, or 0 before the horizon. */
function periodAt(startHours: number[], hours: number): number {
  let [low, high] = [0, startHours.length - 1];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (startHours[middle] <= hours) low = middle;
    else high = middle - 1;
  }
  return low;
}

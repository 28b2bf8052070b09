import type { Horizon } from "./case.ts";

/** Times closer than this are the same: it absorbs the rounding in sums of period lengths. */
export const SAME_TIME_HOURS = 1e-9;

/** The length of a period, counted from 0. Past the end of the horizon the last period's length goes on. */
export function minutesIn({ durationsMinutes, periodMinutes }: Horizon, period: number): number {
  return durationsMinutes?.[Math.min(period, durationsMinutes.length - 1)] ?? periodMinutes;
}

/** The time from the start of the horizon to that of a period, counted from 0. */
export function minutesUntil(horizon: Horizon, period: number): number {
  if (!horizon.durationsMinutes || period < 0) return period * horizon.periodMinutes;
  let minutes = 0;
  for (let before = 0; before < period; before++) minutes += minutesIn(horizon, before);
  return minutes;
}

export function hoursOf(horizon: Horizon): number[] {
  return Array.from({ length: horizon.periods }, (_, period) => minutesIn(horizon, period) / 60);
}

/** When each period begins, from 0, and then when the last one ends. */
export function startHoursOf(horizon: Horizon): number[] {
  const startHours = [0];
  let minutes = 0;
  for (let period = 0; period < horizon.periods; period++) {
    minutes += minutesIn(horizon, period);
    startHours.push(minutes / 60);
  }
  return startHours;
}

/**
 * The output in each period that a trajectory occupies if it begins with `firstPeriod`, counted from 0: those that it
 * covers entirely, each at the trajectory's mean over that period.
 */
export function trajectoryFrom(horizon: Horizon, valuesMw: readonly number[], firstPeriod: number): number[] {
  if (!horizon.durationsMinutes) return [...valuesMw];
  const sameStep = (SAME_TIME_HOURS * 60) / horizon.periodMinutes;
  const outputMw: number[] = [];
  // `from` and `to` count the trajectory's own steps.
  for (let period = firstPeriod, from = 0; ; period++) {
    const steps = minutesIn(horizon, period) / horizon.periodMinutes;
    const to = from + steps;
    if (to > valuesMw.length + sameStep) return outputMw;
    let meanMw = 0;
    for (let step = Math.floor(from); step < Math.min(to, valuesMw.length); step++)
      meanMw += valuesMw[step] * ((Math.min(to, step + 1) - Math.max(from, step)) / steps);
    outputMw.push(meanMw);
    from = to;
  }
}

import { counted, figure } from "./numbers.ts";

export interface Horizon {
  periods: number;
  periodMinutes: number;
  /** Empty or absent where all periods are equal. */
  durationsMinutes?: readonly number[];
  start: string | null;
}

export interface Tick {
  at: number;
  label: string;
}

const MINUTE_MS = 60_000;
export const DAY_MINUTES = 1440;
const TICK_MINUTES = [1, 5, 10, 15, 30, 60, 120, 180, 240, 360, 720];

// Times stay on the case's own clock, wherever the browser is: the reading is handled as if it were UTC.
const dayFormat = new Intl.DateTimeFormat("en-GB", { day: "numeric", month: "short", timeZone: "UTC" });

function originOf({ start }: Horizon): number {
  return start ? Date.parse(`${start.slice(0, 10)}T${start.slice(11, 16) || "00:00"}Z`) / MINUTE_MS : 0;
}

const timeOf = (minutes: number): string => new Date(minutes * MINUTE_MS).toISOString().slice(11, 16);

function dayOf({ start }: Horizon, minutes: number): string {
  return start ? dayFormat.format(minutes * MINUTE_MS) : `Day ${Math.floor(minutes / DAY_MINUTES) + 1}`;
}

export function minutesOf({ periods, periodMinutes, durationsMinutes }: Horizon): readonly number[] {
  return durationsMinutes?.length ? durationsMinutes : Array<number>(periods).fill(periodMinutes);
}

const knownEdges = new WeakMap<Horizon, number[]>();

/** The minutes from the start to each period, and then to the end. */
export function edgesOf(horizon: Horizon): number[] {
  if (!knownEdges.has(horizon)) {
    const edges = [0];
    for (const minutes of minutesOf(horizon)) edges.push(edges.at(-1)! + minutes);
    knownEdges.set(horizon, edges);
  }
  return knownEdges.get(horizon)!;
}

export const lengthOf = (horizon: Horizon): number => edgesOf(horizon).at(-1)!;

/** Σ value · hours: MWh from MW. */
export function overTime(values: readonly number[], horizon: Horizon): number {
  return minutesOf(horizon).reduce((sum, minutes, t) => sum + (values[t] * minutes) / 60, 0);
}

export function meanOverTime(values: readonly number[], horizon: Horizon): number {
  return (60 * overTime(values, horizon)) / lengthOf(horizon);
}

/** How many periods begin within the first 24 hours. */
export function periodsInFirstDay(horizon: Horizon): number {
  return edgesOf(horizon)
    .slice(0, -1)
    .filter((minutes) => minutes < DAY_MINUTES).length;
}

/** A single day with no date needs no day's name. */
const namesDays = (horizon: Horizon): boolean => horizon.start !== null || lengthOf(horizon) > DAY_MINUTES;

export function clockName({ start }: Horizon): string {
  if (!start) return "Time from the start";
  const offset = /(?:Z|([+-]\d\d):?(\d\d))$/.exec(start.slice(16));
  if (!offset) return "Time";
  return offset[1] ? `Time (UTC${offset[1].replace("-", "−")}:${offset[2]})` : "Time (UTC)";
}

/** When a period, counted from 0, begins; one past the last gives the end. */
export function edgeLabel(horizon: Horizon, period: number): string {
  const minutes = originOf(horizon) + edgesOf(horizon)[period];
  if (namesDays(horizon)) return `${dayOf(horizon, minutes)} ${timeOf(minutes)}`;
  return minutes === DAY_MINUTES ? "24:00" : timeOf(minutes);
}

/** For a period counted from 0. */
export function periodLabel(horizon: Horizon, period: number): string {
  const isLong = minutesOf(horizon)[period] >= DAY_MINUTES;
  const end = edgeLabel(horizon, period + 1);
  return `${edgeLabel(horizon, period)}–${isLong ? end : end.slice(-5)} · period ${period + 1}`;
}

export function describeHorizon(horizon: Horizon): string {
  const { start, periods } = horizon;
  const from = start ? ` from ${start.slice(0, 10)} ${timeOf(originOf(horizon))}` : "";
  const [first, ...rest] = minutesOf(horizon);
  if (rest.every((minutes) => minutes === first)) return `${periods} × ${figure(first)} min${from}`;
  return `${counted(periods, "period")} over ${figure(lengthOf(horizon) / 60)} h${from}`;
}

/** Round clock times, placed in minutes from the start. The first, and each midnight, has its day on a second line. */
export function clockTicks(horizon: Horizon, maxCount: number): Tick[] {
  const [origin, length] = [originOf(horizon), lengthOf(horizon)];
  const least = Math.max(length / Math.max(maxCount, 1), Math.min(horizon.periodMinutes, 60));
  const step =
    TICK_MINUTES.find((minutes) => minutes >= least) ?? Math.ceil(least / DAY_MINUTES) * DAY_MINUTES;
  const ticks: Tick[] = [];
  for (let minutes = Math.ceil(origin / step) * step; minutes <= origin + length; minutes += step) {
    const hasDay = namesDays(horizon) && (ticks.length === 0 || minutes % DAY_MINUTES === 0);
    const time = !namesDays(horizon) && minutes === DAY_MINUTES ? "24:00" : timeOf(minutes);
    ticks.push({ at: minutes - origin, label: hasDay ? `${time}\n${dayOf(horizon, minutes)}` : time });
  }
  return ticks;
}

import { figure } from "./numbers.ts";

export interface Horizon {
  periods: number;
  periodMinutes: number;
  start: string | null;
}

export interface Tick {
  at: number;
  label: string;
}

const MINUTE_MS = 60_000;
const DAY_MINUTES = 1440;
const TICK_MINUTES = [1, 5, 10, 15, 30, 60, 120, 180, 240, 360, 720];

// Times stay on the case's own clock, wherever the browser is: the reading is handled as if it were UTC.
const dayFormat = new Intl.DateTimeFormat("en-GB", { day: "numeric", month: "short", timeZone: "UTC" });

function startMinutes(start: string): number {
  return Date.parse(`${start.slice(0, 10)}T${start.slice(11, 16) || "00:00"}Z`) / MINUTE_MS;
}

const timeOf = (minutes: number): string => new Date(minutes * MINUTE_MS).toISOString().slice(11, 16);
const dayOf = (minutes: number): string => dayFormat.format(minutes * MINUTE_MS);

function elapsed(minutes: number): string {
  const whole = Math.floor(minutes);
  return [Math.floor(whole / 60), whole % 60].map((part) => String(part).padStart(2, "0")).join(":");
}

export function clockName({ start }: Horizon): string {
  if (!start) return "Time from the start (h:min)";
  const offset = /(?:Z|([+-]\d\d):?(\d\d))$/.exec(start.slice(16));
  if (!offset) return "Time";
  return offset[1] ? `Time (UTC${offset[1].replace("-", "−")}:${offset[2]})` : "Time (UTC)";
}

/** For a period counted from 0. */
export function periodLabel({ start, periodMinutes }: Horizon, period: number): string {
  const origin = start ? startMinutes(start) : 0;
  const [from, to] = [period, period + 1].map((t) => origin + t * periodMinutes);
  const span = start ? `${dayOf(from)} ${timeOf(from)}–${timeOf(to)}` : `${elapsed(from)}–${elapsed(to)}`;
  return `${span} · period ${period + 1}`;
}

export function describeHorizon({ start, periods, periodMinutes }: Horizon): string {
  const from = start ? ` from ${start.slice(0, 10)} ${timeOf(startMinutes(start))}` : "";
  return `${periods} × ${figure(periodMinutes)} min${from}`;
}

/** Round clock times, placed in periods from the start. The first, and each midnight, has its day on a second line. */
export function clockTicks({ start, periods, periodMinutes }: Horizon, maxCount: number): Tick[] {
  const origin = start ? startMinutes(start) : 0;
  const length = periods * periodMinutes;
  const least = Math.max(length / Math.max(maxCount, 1), Math.min(periodMinutes, 60));
  const step =
    TICK_MINUTES.find((minutes) => minutes >= least) ?? Math.ceil(least / DAY_MINUTES) * DAY_MINUTES;
  const ticks: Tick[] = [];
  for (let minutes = Math.ceil(origin / step) * step; minutes <= origin + length; minutes += step) {
    const day = ticks.length === 0 || minutes % DAY_MINUTES === 0 ? `\n${dayOf(minutes)}` : "";
    const label = start ? timeOf(minutes) + day : elapsed(minutes);
    ticks.push({ at: (minutes - origin) / periodMinutes, label });
  }
  return ticks;
}

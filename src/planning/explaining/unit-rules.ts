import type { ThermalUnit } from "../../model/case.ts";
import { SAME_TIME_HOURS } from "../../model/periods.ts";
import { fuelCostPerHour, startCost, TOLERANCE } from "../../model/physics.ts";
import { at } from "../../model/series.ts";
import { figure, grouped, periodRanges } from "../../model/wording.ts";
import { fullOutputMw } from "../figures.ts";
import { holds, indicesOf, type Span, spansWhere } from "../windows.ts";
import type { Reading } from "./reading.ts";
import { whyIrreplaceable } from "./room.ts";

export const UNIT_RULES = {
  FORCED_OUTAGE: "OFF: it has tripped.",
  UNAVAILABLE: "OFF: it is unavailable.",
  MIN_DOWN_TIME: "OFF: it stopped too recently to start.",
  OTHER_CONFIGURATION: "OFF: another configuration of its plant runs.",
  TOO_DEAR: "OFF: at any output its fuel costs more than the price.",
  NO_ROOM_TO_RUN:
    "OFF: its minimum up time does not fit before an outage, or before another configuration runs.",
  START_NOT_REPAID: "OFF: it would gain now, but too little for a start and its minimum up time.",
  WOULD_LOWER_PRICE:
    "OFF: it would gain at this price, which its own output would lower, or the gain is within the gap.",
  TRAJECTORY: "It follows its start-up or shut-down trajectory.",
  MUST_RUN: "ON: it must run.",
  IN_MERIT: "ON: its output at the price pays for its fuel.",
  LIMIT: "The other state would break a limit.",
  MIN_UP_TIME: "ON at a loss: it started too recently to stop.",
  RAMP_DOWN: "ON at a loss: its last output was too high to stop from.",
  SPINNING_RESERVE: "ON at a loss: a spinning reserve would fall short without it.",
  CAPACITY: "ON at a loss: the other running units and the links have no room for its output.",
  LINE_RATING: "ON at a loss: without it a line would pass its rating, whatever the other running units did.",
  BRIDGES: "ON at a loss between periods that need it: a stop would cost more, or be too short.",
  RAMP_UP: "ON at a loss: it is rising toward periods that need it.",
  STOP_COST: "ON at a loss to the end: a stop would cost more.",
  NO_RULE:
    "ON at a loss, and no rule holds it: its replacement would cost as much, or the loss is within the gap.",
};

export interface Ruling {
  rule: keyof typeof UNIT_RULES;
  /** The name of the limit, reserve, line or other unit that the rule is about. */
  by?: string;
  text: string;
}

const hoursText = (hours: number): string => `${figure(Number(hours.toFixed(2)))} h`;
const periodsText = (span: Span): string => periodRanges(indicesOf(span).map((t) => t + 1));

function sumOver(span: Span, of: (t: number) => number): number {
  return indicesOf(span).reduce((sum, t) => sum + of(t), 0);
}

/** What the unit would gain in a period at its best output. */
function bestGain(reading: Reading, unit: ThermalUnit, t: number): number {
  const price = reading.priceFor("THERMAL_MW", unit, t);
  const factor = at(unit.costFactor, t, 1);
  const [, a1 = 0, a2 = 0] = unit.cost.polynomial ?? [];
  const turningMw =
    unit.cost.points?.map(({ mw }) => mw) ?? (factor * a2 > 0 ? [(price / factor - a1) / (2 * a2)] : []);
  const fullMw = fullOutputMw(unit, t);
  const outputs = [unit.minMw, fullMw, ...turningMw.filter((mw) => mw > unit.minMw && mw < fullMw)];
  return reading.hours[t] * Math.max(...outputs.map((mw) => price * mw - factor * fuelCostPerHour(unit, mw)));
}

function runningSibling(reading: Reading, unit: ThermalUnit, t: number): ThermalUnit | undefined {
  if (unit.configurationOf === undefined) return undefined;
  return reading.source.thermalUnits!.find(
    (other) =>
      other !== unit &&
      other.configurationOf === unit.configurationOf &&
      reading.entry("thermalUnits", other).state[t] !== "OFF",
  );
}

/**
 * The best run through a period, within the time in which the unit is OFF and free to run. It lasts the minimum up
 * time, or else reaches the end or the unit's next run. There may be none.
 */
function bestRun(
  reading: Reading,
  unit: ThermalUnit,
  t: number,
): { gain: number; hoursOff: number } | undefined {
  const { state } = reading.entry("thermalUnits", unit);
  const around = (isIn: (period: number) => boolean): Span =>
    spansWhere(state.length, isIn).find((span) => holds(span, t))!;
  const off = around((each) => state[each] === "OFF");
  const free = around(
    (each) =>
      holds(off, each) &&
      at(unit.available, each, 1) === 1 &&
      at(unit.forcedOutage, each) === 0 &&
      !runningSibling(reading, unit, each),
  );
  const gains = state.map((_, each) => (holds(free, each) ? bestGain(reading, unit, each) : 0));
  const wasOffHours = off.start === 0 && !unit.initial.on ? unit.initial.hours : 0;
  let best: { gain: number; hoursOff: number } | undefined;
  let hoursOff = wasOffHours + sumOver({ start: off.start, end: free.start }, (each) => reading.hours[each]);
  for (let start = free.start; start <= t; hoursOff += reading.hours[start++])
    for (let end = start, gain = 0, hours = 0; end < free.end; end++) {
      gain += gains[end];
      hours += reading.hours[end];
      const mayEnd = hours >= (unit.minUpHours ?? 0) - SAME_TIME_HOURS || end === off.end - 1;
      if (end >= t && mayEnd && gain > (best?.gain ?? -Infinity)) best = { gain, hoursOff };
    }
  return best;
}

/** For a unit that is OFF though it could start. */
export function whyOff(reading: Reading, unit: ThermalUnit, t: number): Ruling {
  const { name, configurationOf } = unit;
  if (bestGain(reading, unit, t) <= 0)
    return { rule: "TOO_DEAR", text: "Its fuel costs more than the price pays." };
  const sibling = runningSibling(reading, unit, t);
  if (sibling)
    return {
      rule: "OTHER_CONFIGURATION",
      by: sibling.name,
      text: `${configurationOf} runs as ${sibling.name}.`,
    };
  const limit = reading.opposing(name, { THERMAL_MW: unit.minMw || fullOutputMw(unit, t), THERMAL_ON: 1 }, t);
  if (limit)
    return { rule: "LIMIT", by: limit.name, text: `Running it would break the limit ${limit.name}.` };
  const best = bestRun(reading, unit, t);
  if (!best) {
    const obstacle = configurationOf
      ? "another configuration runs or it is unavailable"
      : "it is unavailable";
    return {
      rule: "NO_ROOM_TO_RUN",
      text: `Its minimum of ${hoursText(unit.minUpHours!)} ON would not end before ${obstacle}.`,
    };
  }
  const { gain, hoursOff } = best;
  const cost = startCost(unit, hoursOff);
  const run = `Its best run through this period would ${gain < 0 ? "lose" : "gain"} ${reading.money(Math.abs(gain))}`;
  return gain <= cost
    ? {
        rule: "START_NOT_REPAID",
        text: `${run}${cost > 0 ? `, and a start costs ${reading.money(cost)}` : ""}.`,
      }
    : {
        rule: "WOULD_LOWER_PRICE",
        text: `${run} at these prices, ramps aside. Its own output would lower them, or the gain is within the gap.`,
      };
}

/** What needs a running unit in this very period, whatever it costs. */
export function whoNeeds(reading: Reading, unit: ThermalUnit, t: number): Ruling | undefined {
  const mw = reading.entry("thermalUnits", unit).mw[t];
  const ownMw = reading.headroomMw(unit)[t];
  const limit = reading.opposing(
    unit.name,
    { THERMAL_MW: -mw, THERMAL_ON: -1, THERMAL_RESERVE_MW: -ownMw },
    t,
  );
  if (limit)
    return { rule: "LIMIT", by: limit.name, text: `Stopping it would break the limit ${limit.name}.` };
  for (const { name, requirementMw, subsystems } of reading.source.spinningReserves ?? []) {
    const counts = ({ subsystem }: ThermalUnit): boolean => subsystems?.includes(subsystem) ?? true;
    if (!counts(unit)) continue;
    const others = reading.source.thermalUnits!.filter((other) => other !== unit && counts(other));
    const shortMw = others.reduce((left, other) => left - reading.headroomMw(other)[t], at(requirementMw, t));
    if (shortMw > TOLERANCE)
      return {
        rule: "SPINNING_RESERVE",
        by: name,
        text: `Without it the reserve ${name} would be ${grouped(shortMw, 1)} MW short.`,
      };
  }
  return whyIrreplaceable(reading, unit, t);
}

/** For a stretch of periods in which the unit is ON at a loss, and nothing in those periods needs it. */
export function whyIdling(reading: Reading, unit: ThermalUnit, span: Span, margins: number[]): Ruling {
  const { state, mw } = reading.entry("thermalUnits", unit);
  const hours = sumOver(span, (t) => reading.hours[t]);
  const loss = -sumOver(span, (t) => margins[t]);
  const loses = `It loses ${reading.money(loss)} in ${periodsText(span)}`;
  const wasOn = span.start > 0 ? state[span.start - 1] === "ON" : unit.initial.on;
  const goesOn = state[span.end] === "ON";
  const { minDownHours = 0, stopCost = 0, startupLimitMw = unit.minMw } = unit;

  if (wasOn && goesOn) {
    const steps = (unit.startupTrajectoryMw?.length ?? 0) + (unit.shutdownTrajectoryMw?.length ?? 0);
    const neededHours = minDownHours + (steps * reading.horizon.periodMinutes) / 60;
    if (hours < neededHours - SAME_TIME_HOURS)
      return {
        rule: "BRIDGES",
        text: `${loses}, but that is too short for a stop, which takes ${hoursText(neededHours)}.`,
      };
    const cost = stopCost + startCost(unit, hours);
    if (cost >= loss)
      return { rule: "BRIDGES", text: `${loses}; a stop and a new start would cost ${reading.money(cost)}.` };
  }
  if (goesOn) {
    const firstMw = Math.min(
      startupLimitMw,
      unit.minMw + (unit.rampUpMwPerHour ?? Infinity) * reading.hours[span.end],
    );
    if (mw[span.end] > firstMw + TOLERANCE)
      return {
        rule: "RAMP_UP",
        text: `${loses}, to give ${grouped(mw[span.end], 1)} MW in period ${span.end + 1}: a start reaches only ${grouped(firstMw, 1)} MW.`,
      };
    const until = spansWhere(state.length, (t) => state[t] === "ON").find((run) =>
      holds(run, span.start),
    )!.end;
    const laterHours = sumOver({ start: span.end, end: until }, (t) => reading.hours[t]);
    if (!wasOn && until < state.length && laterHours < (unit.minUpHours ?? 0) - SAME_TIME_HOURS)
      return {
        rule: "MIN_UP_TIME",
        text: `${loses}, to make up its minimum of ${hoursText(unit.minUpHours!)} ON.`,
      };
  }
  if (span.end === state.length && stopCost >= loss)
    return { rule: "STOP_COST", text: `${loses}; a stop would cost ${reading.money(stopCost)}.` };
  return {
    rule: "NO_RULE",
    text: `${loses}, and no rule holds it. Its replacement would cost as much, or the loss is within the gap.`,
  };
}

import type { Case, ThermalUnit } from "../../model/case.ts";
import type { Schedule, ThermalState } from "../../model/schedule.ts";
import { at } from "../../model/series.ts";
import { fuelCosts, startCosts } from "../../model/verifier/index.ts";
import { figure, grouped } from "../../model/wording.ts";
import { costPerMwh } from "../figures.ts";
import { findNamed } from "../refusal.ts";
import { holds, indicesOf, type Span, spansWhere } from "../windows.ts";
import { type DispatchReason, dispatchReasons } from "./dispatch-reason.ts";
import { Reading } from "./reading.ts";
import { type Ruling, whoNeeds, whyIdling, whyOff } from "./unit-rules.ts";

/** The account of a unit from a start to the next stop, at the marginal cost that it meets. */
export interface UnitRun {
  /** Counted from 1, and both included. */
  fromPeriod: number;
  toPeriod: number;
  energyMwh: number;
  revenue: number;
  fuelCost: number;
  /** Of its start and its stop. */
  startCost: number;
  margin: number;
}

/** Why a thermal unit is in its state in one period. */
export interface UnitExplanation {
  period: number;
  state: ThermalState;
  mw: number;
  /** Fuel for each MWh at its output; when it is OFF, at full output. */
  costPerMwh: number;
  /** At its bus or, with no grid, in its subsystem. */
  marginalCost: number;
  rule: Ruling["rule"];
  /** The name of the limit, reserve, line or other unit that the rule is about. */
  by?: string;
  /** The run that the period belongs to; absent when it is OFF. */
  run?: UnitRun;
  message: string;
}

function ownRuling(
  unit: ThermalUnit,
  reason: DispatchReason,
  t: number,
  previousMw: number,
): Ruling | undefined {
  if (at(unit.forcedOutage, t) === 1) return { rule: "FORCED_OUTAGE", text: "It has tripped." };
  if (reason === "COMMITTED" || reason === "NOT_COMMITTED") return undefined;
  const text = {
    UNAVAILABLE: "It is unavailable.",
    MIN_DOWN_TIME: `It must stay off for ${figure(unit.minDownHours ?? 0)} h after a stop.`,
    TRAJECTORY: "It follows its trajectory.",
    MUST_RUN: "It must run.",
    IN_MERIT: "The price pays for its fuel.",
    MIN_UP_TIME: `It must stay on for ${figure(unit.minUpHours ?? 0)} h after a start.`,
    RAMP_DOWN: `Its last output, ${grouped(previousMw, 1)} MW, was too high to stop from.`,
  }[reason];
  return { rule: reason, text };
}

/** One explanation for each period. They are read from the schedule and its prices: nothing is solved again. */
export function explainUnit(source: Case, schedule: Schedule, name: string): UnitExplanation[] {
  const unit = findNamed(source.thermalUnits, name, "thermal unit");
  const reading = new Reading(source, schedule);
  const { horizon, hours } = reading;
  const entry = reading.entry("thermalUnits", unit);
  const { state, mw } = entry;
  const prices = hours.map((_, t) => reading.priceFor("THERMAL_MW", unit, t));
  const [fuel, starts] = [fuelCosts(unit, entry, horizon), startCosts(unit, entry, horizon)];
  const earned = hours.map((length, t) => prices[t] * mw[t] * length);

  function accountOf(span: Span): UnitRun {
    const sum = (values: number[]): number => indicesOf(span).reduce((total, t) => total + values[t], 0);
    const [revenue, fuelCost] = [sum(earned), sum(fuel)];
    // With no shut-down trajectory, the stop is paid in the first period OFF.
    const startCost = sum(starts) + (starts[span.end] ?? 0);
    const energyMwh = sum(mw.map((output, t) => output * hours[t]));
    const margin = revenue - fuelCost - startCost;
    return {
      fromPeriod: span.start + 1,
      toPeriod: span.end,
      energyMwh,
      revenue,
      fuelCost,
      startCost,
      margin,
    };
  }

  const rulings = dispatchReasons(unit, entry, prices, horizon).map((reason, t) => {
    const own = ownRuling(unit, reason, t, mw[t - 1] ?? unit.initial.mw);
    if (state[t] === "OFF") return own ?? whyOff(reading, unit, t);
    // A limit that holds the unit all day says more than the ramp or the minimum time that also do.
    const mayBeNeeded = !own || reason === "MIN_UP_TIME" || reason === "RAMP_DOWN";
    return (mayBeNeeded ? whoNeeds(reading, unit, t) : undefined) ?? own;
  });
  const fuelMargins = earned.map((revenue, t) => revenue - fuel[t]);
  for (const span of spansWhere(horizon.periods, (t) => !rulings[t]))
    rulings.fill(whyIdling(reading, unit, span, fuelMargins), span.start, span.end);

  const runs = spansWhere(horizon.periods, (t) => state[t] !== "OFF").map((span) => ({
    span,
    run: accountOf(span),
  }));
  return rulings.map((ruling, t) => ({
    period: t + 1,
    state: state[t],
    mw: mw[t],
    costPerMwh: costPerMwh(unit, t, state[t] === "OFF" ? 0 : mw[t]),
    marginalCost: prices[t],
    rule: ruling!.rule,
    by: ruling!.by,
    run: runs.find(({ span }) => holds(span, t))?.run,
    message: ruling!.text,
  }));
}

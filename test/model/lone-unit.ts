import {
  scheduleCost,
  spinningReserveMw,
  startCosts,
  verifySchedule,
} from "../../src/model/verifier/index.ts";
import { thermalCase, thermalUnit } from "../support/cases.ts";
import { thermalSchedule } from "../support/schedules.ts";

export const OFF = { on: false, hours: 10, mw: 0 };

/** One unit over half-hours, with a demand that it meets. "-" is OFF, "/5" STARTING, "\\5" STOPPING, "50" ON. */
export function run(overrides, script: string, extra = {}) {
  const steps = script.split(" ");
  const state = steps.map((step) => ({ "-": "OFF", "/": "STARTING", "\\": "STOPPING" })[step[0]] ?? "ON");
  const mw = steps.map((step) => Number(step.replace(/^[-/\\]/, "")));
  const unit = thermalUnit(overrides);
  const source = {
    ...thermalCase(),
    horizon: { periods: steps.length, periodMinutes: 30 },
    subsystems: [{ name: "South", demandMw: mw }],
    thermalUnits: [unit],
    ...extra,
  };
  const entry = { name: "Coal", state, mw };
  const decisions = {
    ...thermalSchedule(),
    lowerBound: 0,
    subsystems: [{ name: "South", deficitMw: mw.map(() => 0) }],
    thermalUnits: [entry],
  };
  const { cost } = scheduleCost(source, decisions);
  const broken = verifySchedule(source, { ...decisions, cost }).violations.map(
    ({ rule, period }) => `${rule} ${period}`,
  );
  return {
    broken,
    cost,
    reserveMw: spinningReserveMw(unit, entry, source.horizon),
    startCosts: startCosts(unit, entry, source.horizon),
  };
}

import type { Limit } from "../../model/case.ts";
import { at } from "../../model/series.ts";
import type { Conflict } from "../../model/solve-result.ts";
import { quote } from "../../model/wording.ts";
import { commitThermalUnit } from "../subproblems/thermal/commit.ts";
import { ON, type ThermalRules, thermalRules } from "../subproblems/thermal/rules.ts";

function hasPlan(rules: ThermalRules): boolean {
  const nothing = new Float64Array(rules.periods);
  return commitThermalUnit(rules, { energy: nothing, reserve: nothing, costWeight: 0 }) !== undefined;
}

/** Whether the unit can get through its first periods under these limits of its own. */
function lasts({ unit, horizon }: ThermalRules, periods: number, limits: readonly Limit[]): boolean {
  return hasPlan(thermalRules(unit, { horizon: { ...horizon, periods } }, limits));
}

/** Why a unit has no state left in period `t`, the first that it cannot reach. */
function physicalCause(rules: ThermalRules, t: number): string {
  const { unit, minMw } = rules;
  const { initial } = unit;
  const { ceilingMw, highestMw, firstMw } = rules.byPeriod[t];
  let held = "it cannot ramp down to its shut-down limit and stop in time";
  if (unit.mustRun) held = "it must run";
  else if (initial.trajectory) held = "it must finish its trajectory and minimum time";
  else if (t < rules.freeFrom) held = "its minimum up time holds it on";

  const advice = '. If it trips, or must run only while it can, give the outage as "forcedOutage"';
  if (at(unit.available, t, 1) === 0) return `it is unavailable, but ${held}${advice}`;
  if (ceilingMw < minMw) return `it is derated below its minimum output, but ${held}${advice}`;
  if (highestMw < minMw) return `its reserve leaves it less than its minimum output, but ${held}`;
  const starts = t === 0 ? !initial.on : !(rules.allowed[t - 1] & ON);
  if (unit.mustRun && starts) {
    if (t === 0 && !initial.trajectory && rules.freeFrom > 0)
      return "it must run, but its minimum down time holds it off";
    if (firstMw < minMw) return "it must run, but its start-up limit is below its minimum output";
    return "it must run, but it has a trajectory to follow first";
  }
  return `its ramp limits cannot bring it within its output limits, and ${held}`;
}

/** The own limits that together stop the unit by a period, with none to spare. */
function limitConflicts(rules: ThermalRules, period: number): Conflict[] {
  let needed = rules.ownLimits;
  for (const limit of rules.ownLimits) {
    const others = needed.filter((each) => each !== limit);
    if (!lasts(rules, period, others)) needed = others;
  }
  const { unit } = rules;
  let obstacle = "within its own rules";
  if (rules.byPeriod[period - 1].trips) obstacle = "during its forced outage";
  else if (at(unit.available, period - 1, 1) === 0) obstacle = "while it is unavailable";
  return needed.map(({ name }) => {
    const others = needed.filter((limit) => limit.name !== name).map((limit) => quote(limit.name));
    const beside = others.length > 0 ? ` together with ${others.join(" and ")}` : "";
    const message = `Limit ${quote(name)} cannot hold in period ${period}: thermal unit ${quote(unit.name)} cannot keep it${beside} ${obstacle}.`;
    return { kind: "LIMIT", name, periods: [period], message };
  });
}

/** Why a unit has no plan, whatever the rest of the system does; empty if it has one. */
export function unitConflicts(rules: ThermalRules): Conflict[] {
  if (hasPlan(rules)) return [];
  const limits = lasts(rules, rules.periods, []) ? rules.ownLimits : [];
  let period = 1;
  while (lasts(rules, period, limits)) period++;
  if (limits.length > 0) return limitConflicts(rules, period);
  const { name } = rules.unit;
  const message = `Thermal unit ${quote(name)} cannot keep its own rules in period ${period}: ${physicalCause(rules, period - 1)}.`;
  return [{ kind: "THERMAL_UNIT", name, periods: [period], message }];
}

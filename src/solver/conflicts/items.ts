import { at } from "../../model/series.ts";
import type { Conflict } from "../../model/solve-result.ts";
import { periodRanges, quote } from "../../model/wording.ts";
import { commitThermalUnit } from "../subproblems/thermal/commit.ts";
import { type ThermalRules, thermalRules } from "../subproblems/thermal/rules.ts";
import type { System, SystemReservoir } from "../system.ts";

function hasPlan(rules: ThermalRules): boolean {
  const nothing = new Float64Array(rules.periods);
  return commitThermalUnit(rules, { energy: nothing, reserve: nothing, costWeight: 0 }) !== undefined;
}

/** Why a unit has no state left in period `t`, the first that it cannot reach. */
function thermalCause(rules: ThermalRules, t: number): string {
  const { unit } = rules;
  const { initial } = unit;
  const available = at(unit.available, t, 1) === 1;
  const tight = rules.highestMw[t] < rules.minMw;
  let held = "it cannot ramp down to its shut-down limit and stop in time";
  if (unit.mustRun) held = "it must run";
  else if (initial.trajectory) held = "it must finish its trajectory and minimum time";
  else if (t < rules.freeFrom) held = "its minimum up time holds it on";

  if (!available) return `it is unavailable, but ${held}`;
  if (tight) return `its reserve leaves it less than its minimum output, but ${held}`;
  if (!initial.on && t === 0) {
    if (rules.freeFrom > 0) return "it must run, but its minimum down time holds it off";
    if (rules.firstMw < rules.minMw) return "it must run, but its start-up limit is below its minimum output";
    return "it must run, but it has a trajectory to follow first";
  }
  return `its ramp limits cannot bring it within its output limits, and ${held}`;
}

function thermalConflict(rules: ThermalRules, { source }: System): Conflict[] {
  if (hasPlan(rules)) return [];
  let periods = 1;
  while (hasPlan(thermalRules(rules.unit, { horizon: { ...source.horizon, periods } }))) periods++;
  const { name } = rules.unit;
  const message = `Thermal unit ${quote(name)} cannot keep its own rules in period ${periods}: ${thermalCause(rules, periods - 1)}.`;
  return [{ kind: "THERMAL_UNIT", name, periods: [periods], message }];
}

function plantConflict({ source, plant, conditions }: SystemReservoir): Conflict[] {
  const stuck = [...conditions.keys()].filter((t) => plant.frontier(conditions[t]).bands.length === 0);
  if (stuck.length === 0) return [];
  const first = conditions[stuck[0]];
  const { bands } = plant.frontier({ ...first, minOutflowM3s: 0 });
  const mostM3s = Math.max(0, ...bands.map(({ toM3s }) => toM3s));
  let cause = `no choice of its available units keeps ${first.reserveMw} MW of reserve within its zones and outflow limits`;
  if (bands.length > 0) {
    cause = `it must release at least ${+first.minOutflowM3s.toFixed(3)} m³/s, but within its limits its units and spillway can pass only ${+mostM3s.toFixed(3)} m³/s`;
  }
  const periods = stuck.map((t) => t + 1);
  const message = `Reservoir ${quote(source.name)} cannot operate in ${periodRanges(periods)}: ${cause}.`;
  return [{ kind: "PLANT", name: source.name, periods, message }];
}

/** The units and plants whose own rules leave them nothing to do, whatever the rest of the system does. */
export function itemConflicts(system: System): Conflict[] {
  return [
    ...system.units.flatMap(({ rules }) => thermalConflict(rules, system)),
    ...system.reservoirs.flatMap(plantConflict),
  ];
}

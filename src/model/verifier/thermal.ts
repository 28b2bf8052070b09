import type { ThermalUnit } from "../case.ts";
import { fuelCostPerHour } from "../physics.ts";
import type { Schedule } from "../schedule.ts";
import { at } from "../series.ts";
import { quote } from "../wording.ts";
import type { Ledger } from "./ledger.ts";
import { initialState, verifyStates } from "./thermal-states.ts";

type Entry = Schedule["thermalUnits"][number];

export function verifyThermalUnit(unit: ThermalUnit, entry: Entry, ledger: Ledger): void {
  verifyStates(unit, entry, ledger);
  const reserveMw = verifyOutput(unit, entry, ledger);
  const { state, mw } = entry;
  const supplyMw = ledger.supplyMw.get(unit.subsystem)!;
  const headroomMw = ledger.headroomMw.get(unit.subsystem)!;
  for (let period = 0; period < ledger.periods; period++) {
    supplyMw[period] += mw[period];
    headroomMw[period] += reserveMw[period];
    if (state[period] !== "OFF")
      ledger.fuelCosts[period] +=
        at(unit.costFactor, period, 1) * fuelCostPerHour(unit, mw[period]) * ledger.hours[period];
  }
  ledger.record("THERMAL_MW", unit.name, mw);
  ledger.record("THERMAL_RESERVE_MW", unit.name, reserveMw);
  ledger.record(
    "THERMAL_ON",
    unit.name,
    state.map((each) => Number(each === "ON")),
  );
}

/** Returns the unit's spinning reserve. A ramp into a period takes that period's length. */
function verifyOutput(unit: ThermalUnit, { state, mw }: Entry, ledger: Ledger): Float64Array {
  const { judge, periods, hours } = ledger;
  const { name, minMw, maxMw, startupLimitMw = minMw, shutdownLimitMw = minMw } = unit;
  const stopsByChoice = (period: number): boolean =>
    period < periods && state[period] !== "ON" && at(unit.forcedOutage, period) === 0;
  const reserveMw = ledger.zeros();

  for (let period = 0; period < periods; period++) {
    const wasOn = (period > 0 ? state[period - 1] : initialState(unit)) === "ON";
    const previousMw = period > 0 ? mw[period - 1] : unit.initial.mw;
    const outputMw = mw[period];
    const riseMw = (unit.rampUpMwPerHour ?? Infinity) * hours[period];
    const fallMw = (unit.rampDownMwPerHour ?? Infinity) * hours[period];
    if (wasOn && stopsByChoice(period))
      judge.within(
        "SHUTDOWN_LIMIT",
        name,
        period,
        previousMw,
        -Infinity,
        Math.min(shutdownLimitMw, minMw + fallMw),
      );
    if (state[period] === "OFF") judge.within("THERMAL_OUTPUT", name, period, outputMw, 0, 0);
    if (state[period] !== "ON") continue;

    const availableMw = at(unit.availableMw, period, maxMw);
    const reachMw = wasOn ? previousMw + riseMw : Math.min(startupLimitMw, minMw + riseMw);
    judge.within(
      "THERMAL_OUTPUT",
      name,
      period,
      outputMw,
      minMw,
      Math.min(availableMw, maxMw - at(unit.reserveMw, period)),
    );
    if (wasOn) judge.within("RAMP", name, period, outputMw, previousMw - fallMw, reachMw);
    else judge.within("STARTUP_LIMIT", name, period, outputMw, -Infinity, reachMw);
    const topMw = Math.min(
      maxMw,
      availableMw,
      reachMw,
      stopsByChoice(period + 1) ? shutdownLimitMw : Infinity,
    );
    reserveMw[period] = Math.max(0, topMw - outputMw);
  }
  return reserveMw;
}

/** Of the configurations of one plant, at most one is not OFF in a period. */
export function verifyConfigurations(units: ThermalUnit[], entries: Entry[], { judge }: Ledger): void {
  const runningByPlant = new Map<string, string[]>();
  units.forEach(({ name, configurationOf: plant }, index) => {
    if (plant === undefined) return;
    const running = runningByPlant.get(plant) ?? [];
    runningByPlant.set(plant, running);
    entries[index].state.forEach((state, period) => {
      if (state === "OFF") return;
      if (running[period] === undefined) running[period] = name;
      else
        judge.broken(
          "CONFIGURATION",
          name,
          period,
          `it is ${state} while ${quote(running[period])}, another configuration of ${quote(plant)}, is not OFF`,
        );
    });
  });
}

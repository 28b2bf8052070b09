import type { Horizon, ThermalUnit } from "../case.ts";
import type { ThermalState } from "../schedule.ts";
import { Ledger } from "./ledger.ts";
import { verifyThermalUnit } from "./thermal.ts";
import { Judge } from "./violation.ts";

// What the rules make of one thermal unit, for those who show a schedule rather than judge it.

class SilentJudge extends Judge {
  override within(): void {}
  override broken(): void {}
}

interface Dispatch {
  state: ThermalState[];
  mw: number[];
}

/** A horizon, or the length in hours of equal periods. */
type Periods = Horizon | number;

function ledgerOf(unit: ThermalUnit, { state, mw }: Dispatch, periods: Periods): Ledger {
  const horizon =
    typeof periods === "number" ? { periods: state.length, periodMinutes: periods * 60 } : periods;
  const ledger = new Ledger({ horizon, subsystems: [{ name: unit.subsystem }] }, new SilentJudge());
  verifyThermalUnit(unit, { name: unit.name, state, mw }, ledger);
  return ledger;
}

/** The spinning reserve that the unit offers in each period. */
export function spinningReserveMw(unit: ThermalUnit, dispatch: Dispatch, periods: Periods): number[] {
  return [...ledgerOf(unit, dispatch, periods).headroomMw.get(unit.subsystem)!];
}

/** What the unit pays in each period for a start or a stop. */
export function startCosts(
  unit: ThermalUnit,
  { state }: Pick<Dispatch, "state">,
  periods: Periods,
): number[] {
  return [...ledgerOf(unit, { state, mw: state.map(() => 0) }, periods).startCosts];
}

/** What the unit's fuel costs in each period. */
export function fuelCosts(unit: ThermalUnit, dispatch: Dispatch, periods: Periods): number[] {
  return [...ledgerOf(unit, dispatch, periods).fuelCosts];
}

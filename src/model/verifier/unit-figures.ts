import type { ThermalUnit } from "../case.ts";
import type { ThermalState } from "../schedule.ts";
import { type Ledger, openLedger } from "./ledger.ts";
import { verifyThermalUnit } from "./thermal.ts";
import { Judge } from "./violation.ts";

// What the rules make of one thermal unit, for those who show a schedule rather than judge it.

class SilentJudge extends Judge {
  override within(): void {}
  override broken(): void {}
}

function ledgerOf(unit: ThermalUnit, state: ThermalState[], mw: number[], periodHours: number): Ledger {
  const horizon = { periods: state.length, periodMinutes: periodHours * 60 };
  const ledger = openLedger({ horizon, subsystems: [{ name: unit.subsystem }] }, new SilentJudge());
  verifyThermalUnit(unit, { name: unit.name, state, mw }, ledger);
  return ledger;
}

/** The spinning reserve that the unit offers in each period. */
export function spinningReserveMw(
  unit: ThermalUnit,
  { state, mw }: { state: ThermalState[]; mw: number[] },
  periodHours: number,
): number[] {
  return [...ledgerOf(unit, state, mw, periodHours).headroomMw.get(unit.subsystem)!];
}

/** The start cost that the unit pays in each period. */
export function startCosts(
  unit: ThermalUnit,
  { state }: { state: ThermalState[] },
  periodHours: number,
): number[] {
  return [
    ...ledgerOf(
      unit,
      state,
      state.map(() => 0),
      periodHours,
    ).startCosts,
  ];
}

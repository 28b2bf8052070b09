import type { Case } from "../case.ts";
import { periodHours } from "../physics.ts";
import type { Judge } from "./violation.ts";

/** What the rules add up as they go through a schedule. */
export interface Ledger {
  judge: Judge;
  periods: number;
  periodHours: number;
  /** By subsystem, net of exports and pumping. */
  supplyMw: Map<string, Float64Array>;
  /** By subsystem: how far its thermal units could rise. */
  headroomMw: Map<string, Float64Array>;
  /** By period. */
  startCosts: Float64Array;
  cost: { fuel: number; deficit: number };
}

export function openLedger(source: Pick<Case, "horizon" | "subsystems">, judge: Judge): Ledger {
  const { periods } = source.horizon;
  const bySubsystem = (): Map<string, Float64Array> =>
    new Map(source.subsystems.map(({ name }) => [name, new Float64Array(periods)]));
  return {
    judge,
    periods,
    periodHours: periodHours(source),
    supplyMw: bySubsystem(),
    headroomMw: bySubsystem(),
    startCosts: new Float64Array(periods),
    cost: { fuel: 0, deficit: 0 },
  };
}

import type { CostBreakdown, Schedule } from "../../model/schedule.ts";
import type { Transaction } from "../database/index.ts";
import type { Schedule as ScheduleRow } from "../generated/client.ts";
import { dispatchLists, loadDispatch } from "./load-dispatch.ts";

export function costOf(row: ScheduleRow): CostBreakdown {
  return {
    total: row.totalCost,
    fuel: row.fuelCost,
    startup: row.startupCost,
    deficit: row.deficitCost,
    future: row.futureCost,
  };
}

/** Each run's schedule exactly as the solver returned it, in the order of the ids. */
export async function loadSchedules(tx: Transaction, runIds: string[]): Promise<(Schedule | undefined)[]> {
  const rows = await tx.schedule.findMany({ where: { runId: { in: runIds } } });
  const schedules = new Map(
    rows.map((row) => [
      row.runId,
      { formatVersion: 1, cost: costOf(row), lowerBound: row.lowerBound, gap: row.gap } as Schedule,
    ]),
  );
  for (const list of dispatchLists) {
    const items = await loadDispatch(tx, list, [...schedules.keys()]);
    for (const [runId, schedule] of schedules) Object.assign(schedule, { [list]: items.get(runId) });
  }
  return runIds.map((id) => schedules.get(id));
}

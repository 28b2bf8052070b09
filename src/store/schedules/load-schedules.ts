import type { CostBreakdown, Schedule } from "../../model/schedule.ts";
import type { Transaction } from "../database/index.ts";
import { notFound } from "../errors.ts";
import type { Schedule as ScheduleRow } from "../generated/client.ts";
import { prunedAmong } from "../runs/pruned.ts";
import { dispatchLists, loadDispatch, loadGridDispatch, optionalLists } from "./load-dispatch.ts";

export function costOf(row: ScheduleRow): CostBreakdown {
  return {
    total: row.totalCost,
    fuel: row.fuelCost,
    startup: row.startupCost,
    deficit: row.deficitCost,
    ...(row.penaltyCost !== null && { penalty: row.penaltyCost }),
    ...(row.contractsCost !== null && { contracts: row.contractsCost }),
    future: row.futureCost,
  };
}

/** Each run's schedule exactly as the solver returned it, in the order of the ids. Throws for a pruned one. */
export async function loadSchedules(tx: Transaction, runIds: string[]): Promise<(Schedule | undefined)[]> {
  const rows = await tx.schedule.findMany({ where: { runId: { in: runIds } } });
  const schedules = new Map(
    rows.map((row) => [
      row.runId,
      { formatVersion: 1, cost: costOf(row), lowerBound: row.lowerBound, gap: row.gap } as Schedule,
    ]),
  );
  for (const list of dispatchLists) {
    const isOptional = (optionalLists as readonly string[]).includes(list);
    const owners = rows
      .filter((row) => !isOptional || row.optionalLists.includes(list))
      .map(({ runId }) => runId);
    if (owners.length === 0) continue;
    for (const [runId, items] of await loadDispatch(tx, list, owners))
      Object.assign(schedules.get(runId)!, { [list]: items });
  }
  const onGrids = rows.filter((row) => row.optionalLists.includes("grid")).map(({ runId }) => runId);
  for (const [runId, grid] of await loadGridDispatch(tx, onGrids)) schedules.get(runId)!.grid = grid;
  // Asked last, so that a schedule which is pruned meanwhile is not given in part.
  const pruned = await prunedAmong(tx, [...schedules.keys()]);
  for (const refusal of pruned.values()) throw refusal;
  return runIds.map((id) => schedules.get(id));
}

export async function loadSchedule(tx: Transaction, runId: string): Promise<Schedule> {
  const [schedule] = await loadSchedules(tx, [runId]);
  return schedule ?? notFound("schedule", runId);
}

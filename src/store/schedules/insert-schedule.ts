import type { Schedule } from "../../model/schedule.ts";
import type { Transaction } from "../database/index.ts";
import { insertRows } from "../insert-rows.ts";
import { optionalLists } from "./load-dispatch.ts";

export interface SummarisedSchedule {
  schedule: Schedule;
  operatingCost: number;
  contentHash: string;
}

export async function insertSchedule(
  tx: Transaction,
  runId: string,
  { schedule, operatingCost, contentHash }: SummarisedSchedule,
): Promise<void> {
  function rows<T>(items: T[] = []): (T & { runId: string; position: number })[] {
    return items.map((item, position) => ({ runId, position, ...item }));
  }

  const { cost, lowerBound, gap, reservoirs } = schedule;
  await tx.schedule.create({
    data: {
      runId,
      totalCost: cost.total,
      fuelCost: cost.fuel,
      startupCost: cost.startup,
      deficitCost: cost.deficit,
      penaltyCost: cost.penalty,
      contractsCost: cost.contracts,
      futureCost: cost.future,
      operatingCost,
      lowerBound,
      gap,
      contentHash,
      optionalLists: [...optionalLists, "grid" as const].filter((part) => schedule[part]),
    },
  });
  await insertRows(tx, "SubsystemDispatch", rows(schedule.subsystems));
  await insertRows(tx, "InterchangeDispatch", rows(schedule.interchanges));
  await insertRows(tx, "RenewableDispatch", rows(schedule.renewables));
  await insertRows(tx, "StorageDispatch", rows(schedule.storages));
  await insertRows(tx, "ContractDispatch", rows(schedule.contracts));
  await insertRows(tx, "LimitDispatch", rows(schedule.limits));
  await insertRows(tx, "GridDispatch", schedule.grid ? [{ runId, grid: schedule.grid }] : []);
  await insertRows(tx, "ChannelDispatch", rows(schedule.channels));
  await insertRows(tx, "ThermalDispatch", rows(schedule.thermalUnits));
  await insertRows(
    tx,
    "ReservoirDispatch",
    rows(reservoirs.map((item) => ({ ...item, unitGroups: item.unitGroups.map(({ name }) => name) }))),
  );
  await insertRows(
    tx,
    "HydroDispatch",
    reservoirs.flatMap(({ name: reservoir, unitGroups }) =>
      unitGroups.flatMap(({ name: unitGroup, units }) =>
        units.map((unit, i) => ({ runId, reservoir, unitGroup, unit: i + 1, ...unit })),
      ),
    ),
  );
}

import type { Schedule } from "../../model/schedule.ts";
import { contentHash } from "../content-hash.ts";
import type { Transaction } from "../database/index.ts";

export async function insertSchedule(
  tx: Transaction,
  runId: string,
  schedule: Schedule,
  operatingCost: number,
): Promise<void> {
  function rows<T>(items: T[]): { data: (T & { runId: string; position: number })[] } {
    return { data: items.map((item, position) => ({ runId, position, ...item })) };
  }

  const { cost, lowerBound, gap, reservoirs } = schedule;
  await tx.schedule.create({
    data: {
      runId,
      totalCost: cost.total,
      fuelCost: cost.fuel,
      startupCost: cost.startup,
      deficitCost: cost.deficit,
      futureCost: cost.future,
      operatingCost,
      lowerBound,
      gap,
      contentHash: contentHash(schedule),
    },
  });
  await tx.subsystemDispatch.createMany(rows(schedule.subsystems));
  await tx.interchangeDispatch.createMany(rows(schedule.interchanges));
  await tx.renewableDispatch.createMany(rows(schedule.renewables));
  await tx.channelDispatch.createMany(rows(schedule.channels));
  await tx.thermalDispatch.createMany(rows(schedule.thermalUnits));
  await tx.reservoirDispatch.createMany(
    rows(reservoirs.map((item) => ({ ...item, unitGroups: item.unitGroups.map(({ name }) => name) }))),
  );
  await tx.hydroDispatch.createMany({
    data: reservoirs.flatMap(({ name: reservoir, unitGroups }) =>
      unitGroups.flatMap(({ name: unitGroup, units }) =>
        units.map((unit, i) => ({ runId, reservoir, unitGroup, unit: i + 1, ...unit })),
      ),
    ),
  });
}

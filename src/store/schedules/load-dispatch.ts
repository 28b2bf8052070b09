import type { GridSchedule, Schedule, ThermalState } from "../../model/schedule.ts";
import type { Transaction } from "../database/index.ts";
import { groupBy } from "../../model/group-by.ts";

/** A schedule has these only if its case has such items. */
export const optionalLists = ["storages", "contracts", "limits"] as const;
export const dispatchLists = [
  "subsystems",
  "interchanges",
  "renewables",
  "channels",
  "thermalUnits",
  "reservoirs",
  ...optionalLists,
] as const;
export type DispatchList = (typeof dispatchLists)[number];
export type DispatchOf<L extends DispatchList> = NonNullable<Schedule[L]>[number];

interface Query {
  where: { runId: { in: string[] }; name?: { in: string[] } };
  orderBy: { position: "asc" };
  omit: { position: true };
}

type Reader<T> = (tx: Transaction, query: Query) => Promise<(T & { runId: string })[]>;

const readers: { [L in DispatchList]: Reader<DispatchOf<L>> } = {
  subsystems: (tx, query) => tx.subsystemDispatch.findMany(query),
  interchanges: (tx, query) =>
    tx.interchangeDispatch.findMany({ ...query, where: { runId: query.where.runId } }),
  renewables: (tx, query) => tx.renewableDispatch.findMany(query),
  storages: (tx, query) => tx.storageDispatch.findMany(query),
  contracts: (tx, query) => tx.contractDispatch.findMany(query),
  limits: (tx, query) => tx.limitDispatch.findMany(query),
  channels: (tx, query) => tx.channelDispatch.findMany(query),
  thermalUnits: async (tx, query) =>
    (await tx.thermalDispatch.findMany(query)).map((row) => ({ ...row, state: row.state as ThermalState[] })),
  reservoirs: async (tx, query) => {
    const { runId, name } = query.where;
    const [reservoirs, unitRows] = await Promise.all([
      tx.reservoirDispatch.findMany(query),
      tx.hydroDispatch.findMany({ where: { runId, reservoir: name }, orderBy: { unit: "asc" } }),
    ]);
    const units = groupBy(unitRows, (row) => JSON.stringify([row.runId, row.reservoir, row.unitGroup]));
    return reservoirs.map((row) => ({
      ...row,
      unitGroups: row.unitGroups.map((group) => ({
        name: group,
        units: (units.get(JSON.stringify([row.runId, row.name, group])) ?? []).map(({ on, flowM3s, mw }) => ({
          on,
          flowM3s,
          mw,
        })),
      })),
    }));
  },
};

/** One list of each run's schedule, whole or only the named items. Interchanges have no names and come whole. */
export async function loadDispatch<L extends DispatchList>(
  tx: Transaction,
  list: L,
  runIds: string[],
  names?: string[],
): Promise<Map<string, DispatchOf<L>[]>> {
  const rows = await readers[list](tx, {
    where: { runId: { in: runIds }, name: names && { in: names } },
    orderBy: { position: "asc" },
    omit: { position: true },
  });
  const items = new Map(runIds.map((id): [string, DispatchOf<L>[]] => [id, []]));
  for (const { runId, ...item } of rows) items.get(runId)?.push(item as unknown as DispatchOf<L>);
  return items;
}

/** By run, for those whose schedule has a grid. */
export async function loadGridDispatch(
  tx: Transaction,
  runIds: string[],
): Promise<Map<string, GridSchedule>> {
  if (runIds.length === 0) return new Map();
  const rows = await tx.gridDispatch.findMany({ where: { runId: { in: runIds } } });
  return new Map(rows.map(({ runId, grid }) => [runId, grid as GridSchedule]));
}

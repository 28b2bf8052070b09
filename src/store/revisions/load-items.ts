import type { Case, Limit, LimitTerm } from "../../model/case.ts";
import type { Transaction } from "../database/index.ts";
import { groupBy } from "../../model/group-by.ts";
import { listOf, present, seriesOf } from "./array-columns.ts";
import { reservoirFromRows } from "./reservoir-rows.ts";
import { thermalUnitFromRow } from "./thermal-unit-rows.ts";

export const caseLists = [
  "subsystems",
  "interchanges",
  "renewables",
  "storages",
  "contracts",
  "spinningReserves",
  "reservoirs",
  "channels",
  "thermalUnits",
  "futureCost",
  "limits",
] as const;
export type CaseList = (typeof caseLists)[number];
export type ItemOf<L extends CaseList> = NonNullable<Case[L]>[number];

interface Query {
  where: { revisionId: { in: string[] }; name?: { in: string[] } };
  orderBy: { position: "asc" };
}

type Reader<T> = (tx: Transaction, query: Query) => Promise<Map<string, T[]>>;

function byRevision<R extends { revisionId: string }, T>(rows: R[], toItem: (row: R) => T): Map<string, T[]> {
  return new Map([...groupBy(rows, (row) => row.revisionId)].map(([id, own]) => [id, own.map(toItem)]));
}

const readers: { [L in CaseList]: Reader<ItemOf<L>> } = {
  subsystems: async (tx, query) =>
    byRevision(await tx.subsystem.findMany(query), (row) =>
      present({ name: row.name, demandMw: seriesOf(row, "demandMw"), deficitCost: row.deficitCost }),
    ),
  interchanges: async (tx, query) =>
    byRevision(await tx.interchange.findMany(query), (row) => ({
      from: row.from,
      to: row.to,
      maxMw: seriesOf(row, "maxMw"),
    })),
  renewables: async (tx, query) =>
    byRevision(await tx.renewable.findMany(query), (row) =>
      present({
        name: row.name,
        subsystem: row.subsystem,
        bus: row.bus,
        maxMw: seriesOf(row, "maxMw"),
        minMw: seriesOf(row, "minMw"),
      }),
    ),
  storages: async (tx, query) =>
    byRevision(await tx.storage.findMany(query), (row) =>
      present({
        name: row.name,
        subsystem: row.subsystem,
        bus: row.bus,
        maxChargeMw: seriesOf(row, "maxChargeMw"),
        maxDischargeMw: seriesOf(row, "maxDischargeMw"),
        initialMwh: row.initialMwh,
        minMwh: seriesOf(row, "minMwh"),
        maxMwh: seriesOf(row, "maxMwh"),
        chargeEfficiency: row.chargeEfficiency,
        dischargeEfficiency: row.dischargeEfficiency,
      }),
    ),
  contracts: async (tx, query) =>
    byRevision(await tx.contract.findMany(query), (row) =>
      present({
        name: row.name,
        subsystem: row.subsystem,
        bus: row.bus,
        minMw: seriesOf(row, "minMw"),
        maxMw: seriesOf(row, "maxMw"),
        price: seriesOf(row, "price"),
      }),
    ),
  spinningReserves: async (tx, query) =>
    byRevision(await tx.spinningReserve.findMany(query), (row) =>
      present({
        name: row.name,
        requirementMw: seriesOf(row, "requirementMw"),
        subsystems: listOf(row, "subsystems"),
      }),
    ),
  reservoirs: async (tx, query) => {
    const rows = await tx.reservoir.findMany(query);
    const { revisionId, name } = query.where;
    const reservoirPosition = name && { in: [...new Set(rows.map(({ position }) => position))] };
    const groups = groupBy(
      await tx.unitGroup.findMany({ ...query, where: { revisionId, reservoirPosition } }),
      (row) => `${row.revisionId}/${row.reservoirPosition}`,
    );
    return byRevision(rows, (row) =>
      reservoirFromRows(row, groups.get(`${row.revisionId}/${row.position}`) ?? []),
    );
  },
  channels: async (tx, query) =>
    byRevision(await tx.channel.findMany(query), (row) =>
      present({
        name: row.name,
        from: row.from,
        to: row.to,
        maxM3s: seriesOf(row, "maxM3s"),
        travelHours: row.travelHours,
        pastFlowM3s: listOf(row, "pastFlowM3s"),
        pump:
          row.pumpSubsystem === null || row.pumpMwPerM3s === null
            ? null
            : present({
                subsystem: row.pumpSubsystem,
                bus: row.pumpBus,
                mwPerM3s: row.pumpMwPerM3s,
                reversibleWith: row.pumpReversibleWith,
              }),
      }),
    ),
  thermalUnits: async (tx, query) => byRevision(await tx.thermalUnit.findMany(query), thermalUnitFromRow),
  futureCost: async (tx, query) =>
    byRevision(await tx.cut.findMany(query), (row) => ({
      constant: row.constant,
      waterValues: Object.fromEntries(row.reservoirs.map((name, i) => [name, row.waterValues[i]])),
    })),
  limits: async (tx, query) =>
    byRevision(await tx.limit.findMany(query), (row) =>
      present({
        name: row.name,
        // jsonb sorts keys by length.
        terms: (row.terms as LimitTerm[]).map(({ quantity, ...rest }) => ({ quantity, ...rest })),
        min: seriesOf(row, "min"),
        max: seriesOf(row, "max"),
        on: row.on as Limit["on"],
        firstPeriod: row.firstPeriod,
        lastPeriod: row.lastPeriod,
        initial: row.initial,
        penalty: row.penalty,
      }),
    ),
};

/** One list of each revision's case, in the order of the ids: whole, or only the named items if they have names. */
export async function loadItems<L extends CaseList>(
  tx: Transaction,
  list: L,
  revisionIds: string[],
  names?: string[],
): Promise<ItemOf<L>[][]> {
  const hasNames = list !== "interchanges" && list !== "futureCost";
  const items = await readers[list](tx, {
    where: {
      revisionId: { in: [...new Set(revisionIds)] },
      ...(names && hasNames && { name: { in: names } }),
    },
    orderBy: { position: "asc" },
  });
  return revisionIds.map((id) => items.get(id) ?? []);
}

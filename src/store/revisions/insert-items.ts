import type { Case } from "../../model/case.ts";
import type { Transaction } from "../database/index.ts";
import { insertRows } from "../insert-rows.ts";
import { toArrayColumns } from "./array-columns.ts";
import { reservoirToRow, unitGroupToRow } from "./reservoir-rows.ts";
import { thermalUnitToRow } from "./thermal-unit-rows.ts";

export async function insertItems(tx: Transaction, revisionId: string, source: Case): Promise<void> {
  function rows<T, R>(
    items: T[] | undefined,
    toRow: (item: T) => R,
  ): (R & { revisionId: string; position: number })[] {
    return (items ?? []).map((item, position) => ({ revisionId, position, ...toRow(item) }));
  }

  await insertRows(
    tx,
    "Subsystem",
    rows(source.subsystems, ({ demandMw, ...rest }) => ({ ...rest, ...toArrayColumns({ demandMw }) })),
  );
  await insertRows(
    tx,
    "Interchange",
    rows(source.interchanges, ({ maxMw, ...rest }) => ({ ...rest, ...toArrayColumns({ maxMw }) })),
  );
  await insertRows(
    tx,
    "Renewable",
    rows(source.renewables, ({ maxMw, minMw, ...rest }) => ({
      ...rest,
      ...toArrayColumns({ maxMw, minMw }),
    })),
  );
  await insertRows(
    tx,
    "Storage",
    rows(source.storages, ({ maxChargeMw, maxDischargeMw, minMwh, maxMwh, ...rest }) => ({
      ...rest,
      ...toArrayColumns({ maxChargeMw, maxDischargeMw, minMwh, maxMwh }),
    })),
  );
  await insertRows(
    tx,
    "Contract",
    rows(source.contracts, ({ minMw, maxMw, price, ...rest }) => ({
      ...rest,
      ...toArrayColumns({ minMw, maxMw, price }),
    })),
  );
  await insertRows(
    tx,
    "SpinningReserve",
    rows(source.spinningReserves, ({ name, requirementMw, subsystems }) => ({
      name,
      ...toArrayColumns({ requirementMw, subsystems }),
    })),
  );
  await insertRows(tx, "Reservoir", rows(source.reservoirs, reservoirToRow));
  await insertRows(
    tx,
    "UnitGroup",
    (source.reservoirs ?? []).flatMap(({ plant }, reservoirPosition) =>
      rows(plant?.unitGroups, (group) => ({ reservoirPosition, ...unitGroupToRow(group) })),
    ),
  );
  await insertRows(
    tx,
    "Channel",
    rows(source.channels, ({ maxM3s, pastFlowM3s, pump, ...rest }) => ({
      ...rest,
      pumpSubsystem: pump?.subsystem,
      pumpBus: pump?.bus,
      pumpMwPerM3s: pump?.mwPerM3s,
      pumpReversibleWith: pump?.reversibleWith,
      ...toArrayColumns({ maxM3s, pastFlowM3s }),
    })),
  );
  await insertRows(tx, "ThermalUnit", rows(source.thermalUnits, thermalUnitToRow));
  await insertRows(
    tx,
    "Cut",
    rows(source.futureCost, ({ constant, waterValues }) => ({
      constant,
      reservoirs: Object.keys(waterValues),
      waterValues: Object.values(waterValues),
    })),
  );
  await insertRows(
    tx,
    "Limit",
    rows(source.limits, ({ min, max, ...rest }) => ({ ...rest, ...toArrayColumns({ min, max }) })),
  );
}

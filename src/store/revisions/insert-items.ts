import type { Case } from "../../model/case.ts";
import type { Transaction } from "../database/index.ts";
import { toArrayColumns } from "./array-columns.ts";
import { reservoirToRow, unitGroupToRow } from "./reservoir-rows.ts";
import { thermalUnitToRow } from "./thermal-unit-rows.ts";

export async function insertItems(tx: Transaction, revisionId: string, source: Case): Promise<void> {
  function rows<T, R>(
    items: T[] | undefined,
    toRow: (item: T) => R,
  ): { data: (R & { revisionId: string; position: number })[] } {
    return { data: (items ?? []).map((item, position) => ({ revisionId, position, ...toRow(item) })) };
  }

  await tx.subsystem.createMany(
    rows(source.subsystems, ({ demandMw, ...rest }) => ({ ...rest, ...toArrayColumns({ demandMw }) })),
  );
  await tx.interchange.createMany(
    rows(source.interchanges, ({ maxMw, ...rest }) => ({ ...rest, ...toArrayColumns({ maxMw }) })),
  );
  await tx.renewable.createMany(
    rows(source.renewables, ({ maxMw, minMw, ...rest }) => ({
      ...rest,
      ...toArrayColumns({ maxMw, minMw }),
    })),
  );
  await tx.spinningReserve.createMany(
    rows(source.spinningReserves, ({ name, requirementMw, subsystems }) => ({
      name,
      ...toArrayColumns({ requirementMw, subsystems }),
    })),
  );
  await tx.reservoir.createMany(rows(source.reservoirs, reservoirToRow));
  await tx.unitGroup.createMany({
    data: (source.reservoirs ?? []).flatMap(
      ({ plant }, reservoirPosition) =>
        rows(plant?.unitGroups, (group) => ({ reservoirPosition, ...unitGroupToRow(group) })).data,
    ),
  });
  await tx.channel.createMany(
    rows(source.channels, ({ maxM3s, pastFlowM3s, pump, ...rest }) => ({
      ...rest,
      pumpSubsystem: pump?.subsystem,
      pumpMwPerM3s: pump?.mwPerM3s,
      ...toArrayColumns({ maxM3s, pastFlowM3s }),
    })),
  );
  await tx.thermalUnit.createMany(rows(source.thermalUnits, thermalUnitToRow));
  await tx.cut.createMany(
    rows(source.futureCost, ({ constant, waterValues }) => ({
      constant,
      reservoirs: Object.keys(waterValues),
      waterValues: Object.values(waterValues),
    })),
  );
}

import type { Plant, Reservoir, UnitGroup } from "../../model/case.ts";
import type { Prisma, Reservoir as ReservoirRow, UnitGroup as UnitGroupRow } from "../generated/client.ts";
import { listOf, present, seriesOf, toArrayColumns } from "./array-columns.ts";

export function reservoirToRow(
  reservoir: Reservoir,
): Omit<Prisma.ReservoirCreateManyInput, "revisionId" | "position"> {
  const { downstream, plant } = reservoir;
  const arrays = toArrayColumns({
    minVolumeHm3: reservoir.minVolumeHm3,
    maxVolumeHm3: reservoir.maxVolumeHm3,
    inflowM3s: reservoir.inflowM3s,
    minOutflowM3s: reservoir.minOutflowM3s,
    maxOutflowM3s: reservoir.maxOutflowM3s,
    pastOutflowM3s: downstream?.pastOutflowM3s,
    forebayCurveM: plant?.forebayCurveM,
    reserveMw: plant?.reserveMw,
  });
  if (plant?.unitGroups?.length === 0) arrays.listed.push("unitGroups");
  return {
    name: reservoir.name,
    initialVolumeHm3: reservoir.initialVolumeHm3,
    maxSpillM3s: reservoir.maxSpillM3s,
    downstream: downstream?.reservoir,
    travelHours: downstream?.travelHours,
    subsystem: plant?.subsystem,
    buses: plant?.buses,
    forebayM: plant?.forebayM,
    tailraceM: plant?.tailraceM ?? [],
    tailracePieces: plant?.tailracePieces,
    spillRaisesTailrace: plant?.spillRaisesTailrace,
    sharedLoss: plant?.sharedLoss,
    ...arrays,
  };
}

export function unitGroupToRow({
  zonesMw,
  availableCount,
  ...rest
}: UnitGroup): Omit<Prisma.UnitGroupCreateManyInput, "revisionId" | "reservoirPosition" | "position"> {
  return {
    ...rest,
    zoneMinMw: zonesMw.map(([min]) => min),
    zoneMaxMw: zonesMw.map(([, max]) => max),
    ...toArrayColumns({ availableCount }),
  };
}

function unitGroupFromRow(row: UnitGroupRow): UnitGroup {
  return present({
    name: row.name,
    count: row.count,
    availableCount: seriesOf(row, "availableCount"),
    zonesMw: row.zoneMinMw.map((min, zone): [number, number] => [min, row.zoneMaxMw[zone]]),
    minFlowM3s: row.minFlowM3s,
    maxFlowM3s: row.maxFlowM3s,
    penstockLoss: row.penstockLoss,
    efficiency: row.efficiency,
    startCost: row.startCost,
    initialOnCount: row.initialOnCount,
  });
}

export function reservoirFromRows(row: ReservoirRow, groups: UnitGroupRow[]): Reservoir {
  const hasGroups = groups.length > 0 || row.listed.includes("unitGroups");
  return present({
    name: row.name,
    minVolumeHm3: seriesOf(row, "minVolumeHm3"),
    maxVolumeHm3: seriesOf(row, "maxVolumeHm3"),
    initialVolumeHm3: row.initialVolumeHm3,
    inflowM3s: seriesOf(row, "inflowM3s"),
    maxSpillM3s: row.maxSpillM3s,
    minOutflowM3s: seriesOf(row, "minOutflowM3s"),
    maxOutflowM3s: seriesOf(row, "maxOutflowM3s"),
    downstream:
      row.downstream === null
        ? null
        : present({
            reservoir: row.downstream,
            travelHours: row.travelHours,
            pastOutflowM3s: listOf(row, "pastOutflowM3s"),
          }),
    plant:
      row.subsystem === null
        ? null
        : present({
            subsystem: row.subsystem,
            buses: row.buses as NonNullable<Plant["buses"]> | null,
            forebayM: row.forebayM,
            forebayCurveM: listOf(row, "forebayCurveM"),
            tailraceM: row.tailraceM,
            tailracePieces: row.tailracePieces as Plant["tailracePieces"],
            spillRaisesTailrace: row.spillRaisesTailrace,
            sharedLoss: row.sharedLoss,
            reserveMw: seriesOf(row, "reserveMw"),
            unitGroups: hasGroups ? groups.map(unitGroupFromRow) : null,
          }),
  });
}

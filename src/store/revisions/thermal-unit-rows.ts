import type { ThermalUnit } from "../../model/case.ts";
import type { Prisma, ThermalUnit as ThermalUnitRow } from "../generated/client.ts";
import { listOf, present, seriesOf, toArrayColumns } from "./array-columns.ts";

type Trajectory = NonNullable<ThermalUnit["initial"]["trajectory"]>;

export function thermalUnitToRow(
  unit: ThermalUnit,
): Omit<Prisma.ThermalUnitCreateManyInput, "revisionId" | "position"> {
  const {
    cost,
    startCost,
    initial,
    startupTrajectoryMw,
    shutdownTrajectoryMw,
    reserveMw,
    available,
    availableMw,
    costFactor,
    forcedOutage,
    ...rest
  } = unit;
  return {
    ...rest,
    hasStartCost: startCost !== undefined,
    startFixed: startCost?.fixed,
    startCold: startCost?.cold,
    startCoolingHours: startCost?.coolingHours,
    initialOn: initial.on,
    initialHours: initial.hours,
    initialMw: initial.mw,
    initialTrajectory: initial.trajectory?.state,
    initialPeriodsDone: initial.trajectory?.periodsDone,
    ...toArrayColumns({
      costPolynomial: cost.polynomial,
      costPointMw: cost.points?.map((point) => point.mw),
      costPointCost: cost.points?.map((point) => point.cost),
      startStepAfterHours: startCost?.steps?.map((step) => step.afterHours),
      startStepCost: startCost?.steps?.map((step) => step.cost),
      startupTrajectoryMw,
      shutdownTrajectoryMw,
      reserveMw,
      available,
      availableMw,
      costFactor,
      forcedOutage,
    }),
  };
}

export function thermalUnitFromRow(row: ThermalUnitRow): ThermalUnit {
  const points = listOf(row, "costPointMw")?.map((mw, i) => ({ mw, cost: row.costPointCost[i] }));
  const steps = listOf(row, "startStepAfterHours")?.map((afterHours, i) => ({
    afterHours,
    cost: row.startStepCost[i],
  }));
  const trajectory =
    row.initialPeriodsDone === null
      ? null
      : { state: row.initialTrajectory as Trajectory["state"], periodsDone: row.initialPeriodsDone };
  return present({
    name: row.name,
    subsystem: row.subsystem,
    bus: row.bus,
    minMw: row.minMw,
    maxMw: row.maxMw,
    availableMw: seriesOf(row, "availableMw"),
    cost: present({ polynomial: listOf(row, "costPolynomial"), points }),
    costFactor: seriesOf(row, "costFactor"),
    startCost: row.hasStartCost
      ? present({ fixed: row.startFixed, cold: row.startCold, coolingHours: row.startCoolingHours, steps })
      : null,
    stopCost: row.stopCost,
    minUpHours: row.minUpHours,
    minDownHours: row.minDownHours,
    rampUpMwPerHour: row.rampUpMwPerHour,
    rampDownMwPerHour: row.rampDownMwPerHour,
    startupLimitMw: row.startupLimitMw,
    shutdownLimitMw: row.shutdownLimitMw,
    startupTrajectoryMw: listOf(row, "startupTrajectoryMw"),
    shutdownTrajectoryMw: listOf(row, "shutdownTrajectoryMw"),
    reserveMw: seriesOf(row, "reserveMw"),
    available: seriesOf(row, "available"),
    forcedOutage: seriesOf(row, "forcedOutage"),
    mustRun: row.mustRun,
    configurationOf: row.configurationOf,
    initial: present({ on: row.initialOn, hours: row.initialHours, mw: row.initialMw, trajectory }),
  });
}

import type { ThermalUnit } from "../../../../model/case.ts";
import type { ThermalOperation } from "../../files/operut.ts";
import type { Trajectories } from "../../files/rampas.ts";
import type { ThermalRegistry } from "../../files/termdat.ts";
import { numbered } from "../../names.ts";
import { faultIn } from "../../records.ts";
import { compact } from "../numbers.ts";
import type { Study } from "../study.ts";
import { initialOf, movesOf } from "./trajectories.ts";

export interface ThermalPlant {
  name: string;
  subsystem: string;
  hasConfigurations: boolean;
  /** Before the study. */
  isOn: boolean;
  /** Bounds on its total by period, infinite where open. */
  minMw: number[];
  maxMw: number[];
}

export interface UnitRecords {
  registry: ThermalRegistry["CADUNIDT"][number];
  initial: ThermalOperation["INIT"][number];
  operation: ThermalOperation["OPER"];
  points: Trajectories["RAMP"];
  /** By period, for want of machines. */
  isOut: boolean[];
}

export function unitOf(study: Study, plant: ThermalPlant, records: UnitRecords): ThermalUnit {
  const { calendar, report } = study;
  const { registry, operation } = records;
  const { maxMw, hoursOn = 0, hoursOff = 0, rampUp, rampDown, coldStartCost, stopCost } = registry;
  const inForce = calendar.inForce(operation);
  const leastMw = inForce.map((row) => row?.minMw ?? registry.minMw ?? 0);
  const minMw = Math.min(...leastMw);
  if (minMw > maxMw)
    faultIn(report, registry, "minMw", `The unit's least output is above its largest, ${maxMw} MW.`);
  if (leastMw.some((mw) => mw > minMw))
    report.approximated(operation[0].origin, "A unit's least output is its lowest of any period.");
  if (registry.hotStartCost) report.approximated(registry.origin, "Every start costs what a cold one does.");
  if (registry.transitionRamp)
    report.skipped(registry.origin, "The step from one configuration to another is not limited.");

  // A plant that may not stop in the half-hours can only pass straight from one configuration to another. In the long
  // blocks trajectories hardly show.
  const staysOn = plant.isOn && plant.minMw.every((mw, period) => mw > 0 || calendar.hoursIn(period) > 0.5);
  const passesStraight = plant.hasConfigurations && staysOn;
  if (plant.hasConfigurations && !passesStraight)
    report.approximated(
      registry.origin,
      "A configuration of a plant that may stop gives way to another only by its stop and the other's start.",
    );
  const moves = passesStraight ? { startMw: [], stopMw: [] } : movesOf(records.points, minMw);
  // A deck's time on counts both trajectories.
  const minUpHours = Math.max(0, hoursOn - (moves.startMw.length + moves.stopMw.length) / 2);
  const unit: ThermalUnit = {
    name: numbered(plant.name, registry.plant, registry.unit),
    subsystem: plant.subsystem,
    minMw,
    maxMw,
    ...costOf(study, operation),
    ...(coldStartCost ? { startCost: { fixed: coldStartCost } } : {}),
    ...(stopCost ? { stopCost } : {}),
    ...(minUpHours > 0 && { minUpHours }),
    ...(hoursOff > 0 && { minDownHours: hoursOff }),
    ...(rampUp ? { rampUpMwPerHour: rampUp } : {}),
    ...(rampDown ? { rampDownMwPerHour: rampDown } : {}),
    ...(passesStraight && { startupLimitMw: maxMw, shutdownLimitMw: maxMw }),
    ...(moves.startMw.length > 0 && { startupTrajectoryMw: moves.startMw }),
    ...(moves.stopMw.length > 0 && { shutdownTrajectoryMw: moves.stopMw }),
    ...(plant.hasConfigurations && { configurationOf: numbered(plant.name, registry.plant) }),
    initial: initialOf(records.initial, { minMw, maxMw }, moves),
  };
  const capsMw = inForce.map((row, period) =>
    records.isOut[period] ? 0 : Math.min(maxMw, row?.maxMw ?? maxMw, plant.maxMw[period]),
  );
  return { ...unit, ...availabilityOf(study, plant, unit, capsMw) };
}

function costOf(
  { calendar, report }: Study,
  rows: UnitRecords["operation"],
): Pick<ThermalUnit, "cost" | "costFactor"> {
  const prices = calendar.meanOf(rows, ({ price }) => price, NaN);
  if (prices.some(Number.isNaN))
    report.approximated(rows[0].origin, "Where no line gives a unit's price, its last line does.");
  const filled = compact(prices.map((price) => (Number.isNaN(price) ? rows.at(-1)!.price : price)));
  if (!Array.isArray(filled)) return { cost: { polynomial: [0, filled] } };
  const base = filled.find((price) => price > 0)!;
  return { cost: { polynomial: [0, base] }, costFactor: compact(filled.map((price) => price / base)) };
}

/**
 * These fields are hard, so they ask of a running unit only what it can do: it trips where it is out, and is otherwise
 * derated no further than its minimum and its ramp allow. The plant's soft limit asks for the rest.
 */
function availabilityOf(
  { calendar }: Study,
  plant: ThermalPlant,
  { minMw, maxMw, initial, startupTrajectoryMw, rampDownMwPerHour = Infinity }: ThermalUnit,
  capsMw: number[],
): Pick<ThermalUnit, "availableMw" | "available" | "forcedOutage"> {
  const isRunning = initial.on || initial.trajectory !== undefined;
  // A cap under the minimum leaves room only for a trajectory: one that the plant's bounds spell out, or a start.
  const isMoving = (period: number): boolean =>
    (plant.minMw[period] > 0 &&
      !plant.hasConfigurations &&
      (isRunning || startupTrajectoryMw !== undefined)) ||
    (!isRunning && startupTrajectoryMw !== undefined && capsMw.slice(period).some((capMw) => capMw >= minMw));
  const out = capsMw.map((capMw, period) => Number(capMw === 0 || (capMw < minMw && !isMoving(period))));
  const availableMw = capsMw.map((capMw, period) => {
    if (out[period]) return maxMw;
    const reachableMw = initial.mw - (rampDownMwPerHour * calendar.edges[period + 1]) / 2;
    return isRunning ? Math.max(capMw, minMw, reachableMw) : capMw;
  });
  const outage = isRunning
    ? { forcedOutage: compact(out) }
    : { available: compact(out.map((each) => 1 - each)) };
  return {
    ...(availableMw.some((mw) => mw < maxMw) && { availableMw: compact(availableMw) }),
    ...(out.includes(1) && outage),
  };
}

import { z } from "zod";
import type { Case, Renewable, ThermalUnit } from "../model/case.ts";
import { listOf, seriesOf } from "../model/field-types.ts";
import { LIMITS } from "../model/limits.ts";
import { TOLERANCE } from "../model/physics.ts";
import { type CostPoint, firstConcavePoint } from "../model/validation/convexity.ts";
import { Findings, isRecord, type Problem } from "../model/validation/problem.ts";
import { readShape } from "../model/validation/shape.ts";
import { grouped } from "../model/wording.ts";
import { fileError } from "./file-error.ts";

// The IEEE PES Power Grid Lib unit-commitment format. Ranges are left to the validation of the case it maps onto.

const SUBSYSTEM = "System";
const number = z.number();
const flag = z.literal([0, 1, false, true]);

const thermalSchema = z.object({
  must_run: flag,
  power_output_minimum: number,
  power_output_maximum: number,
  ramp_up_limit: number,
  ramp_down_limit: number,
  ramp_startup_limit: number,
  ramp_shutdown_limit: number,
  time_up_minimum: number,
  time_down_minimum: number,
  power_output_t0: number,
  unit_on_t0: flag,
  time_up_t0: number,
  time_down_t0: number,
  startup: listOf(z.object({ lag: number, cost: number }), LIMITS.costPoints),
  piecewise_production: listOf(z.object({ mw: number, cost: number }), LIMITS.costPoints).min(1),
});

const renewableSchema = z.object({
  power_output_minimum: seriesOf(number),
  power_output_maximum: seriesOf(number),
});

const instanceSchema = z.object({
  time_periods: z.int().min(1),
  demand: seriesOf(number),
  reserves: seriesOf(number).optional(),
  thermal_generators: z.record(z.string(), thermalSchema),
  renewable_generators: z.record(z.string(), renewableSchema).optional(),
});

export function isPglib(value: unknown): value is Record<string, unknown> {
  return (
    isRecord(value) &&
    !("formatVersion" in value) &&
    ("time_periods" in value || "thermal_generators" in value)
  );
}

/** The case that an instance stands for, not yet validated. */
export function fromPglib(
  value: Record<string, unknown>,
  name = "pglib-uc instance",
): { case: Case; warnings: Problem[] } {
  const problems = new Findings();
  const periods = instanceSchema.shape.time_periods.safeParse(value.time_periods).data;
  const instance = readShape(instanceSchema, value, problems, {
    periods,
    maxValues: LIMITS.values,
  }) as z.infer<typeof instanceSchema>;
  problems.throwIfAny();
  const generators = Object.entries(instance.thermal_generators);
  if (generators.length > LIMITS.thermalUnits)
    throw fileError(
      "LIMIT_EXCEEDED",
      `The limit is ${grouped(LIMITS.thermalUnits)} thermal units.`,
      "thermal_generators",
    );

  const thermalUnits = generators.map(([unitName, generator]) => toThermalUnit(unitName, generator));
  const warnings = new Findings({ thermalUnits });
  thermalUnits.forEach(({ cost }, index) => {
    if (dropConcavePoints(cost.points!))
      warnings.add(
        "COST_MADE_CONVEX",
        ["thermalUnits", index, "cost", "points"],
        "Points above the curve's convex hull were dropped; the pglib-uc model never uses them.",
      );
  });
  const renewables = Object.entries(instance.renewable_generators ?? {}).map(
    ([unitName, generator]): Renewable => ({
      name: unitName,
      subsystem: SUBSYSTEM,
      maxMw: generator.power_output_maximum,
      minMw: generator.power_output_minimum,
    }),
  );
  const mapped: Case = {
    formatVersion: 1,
    name,
    horizon: { periods: instance.time_periods, periodMinutes: 60 },
    subsystems: [{ name: SUBSYSTEM, demandMw: instance.demand }],
    ...(renewables.length > 0 && { renewables }),
    spinningReserves: [{ name: SUBSYSTEM, requirementMw: instance.reserves ?? 0 }],
    thermalUnits,
  };
  return { case: mapped, warnings: warnings.list };
}

function toThermalUnit(name: string, generator: z.infer<typeof thermalSchema>): ThermalUnit {
  const on = Boolean(generator.unit_on_t0);
  const steps = generator.startup.map(({ lag, cost }) => ({ afterHours: lag, cost }));
  const { power_output_minimum: minMw, power_output_maximum: maxMw } = generator;
  return {
    name,
    subsystem: SUBSYSTEM,
    // The two limits of a fixed-output unit can cross in their last digit.
    minMw: minMw > maxMw && minMw - maxMw < TOLERANCE ** 2 ? maxMw : minMw,
    maxMw,
    cost: { points: withoutRepeats(generator.piecewise_production) },
    ...(steps.length > 0 && { startCost: { steps } }),
    minUpHours: generator.time_up_minimum,
    minDownHours: generator.time_down_minimum,
    rampUpMwPerHour: generator.ramp_up_limit,
    rampDownMwPerHour: generator.ramp_down_limit,
    startupLimitMw: generator.ramp_startup_limit,
    shutdownLimitMw: generator.ramp_shutdown_limit,
    mustRun: Boolean(generator.must_run),
    initial: { on, hours: on ? generator.time_up_t0 : generator.time_down_t0, mw: generator.power_output_t0 },
  };
}

/** Of points at one output, to within rounding, the cheapest counts. */
function withoutRepeats(points: CostPoint[]): CostPoint[] {
  const kept: CostPoint[] = [];
  for (const point of points) {
    const last = kept.at(-1);
    if (last && Math.abs(point.mw - last.mw) < TOLERANCE ** 2) last.cost = Math.min(last.cost, point.cost);
    else kept.push(point);
  }
  return kept;
}

/** The pglib-uc model takes any mix of a unit's points, so its cost is their lower convex hull. */
function dropConcavePoints(points: CostPoint[]): boolean {
  if (points.some((point, index) => index > 0 && point.mw < points[index - 1].mw)) return false;
  const { length } = points;
  for (let bend = firstConcavePoint(points); bend >= 0; bend = firstConcavePoint(points))
    points.splice(bend, 1);
  return points.length < length;
}

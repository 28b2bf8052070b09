import type { Horizon, Limit, ThermalUnit } from "../../../../src/model/case.ts";
import type { Dice } from "../seeds.ts";

export interface UnitOptions {
  /** Every limit and corner of the unit is a multiple of this. */
  stepMw: number;
  /** The most steps between minimum and maximum output. */
  widestSteps: number;
  quadratic?: boolean;
}

function randomCost(random: Dice, min: number, max: number, { stepMw, quadratic }: UnitOptions) {
  const noLoad = random.pick(0, random.real(0, 40)) * stepMw;
  if (quadratic) return { polynomial: [noLoad, random.real(0, 20), random.real(0, 3) / stepMw] };
  if (random.chance(0.3)) return { polynomial: [noLoad, random.pick(0, 10, random.real(0, 30))] };
  let slope = random.real(0, 15);
  const points = [{ mw: min * stepMw, cost: noLoad + slope * min * stepMw }];
  for (let step = min + 1; step <= max; step++) {
    if (step < max && random.chance(0.5)) continue;
    const last = points.at(-1)!;
    points.push({ mw: step * stepMw, cost: last.cost + slope * (step * stepMw - last.mw) });
    slope += random.pick(0, random.real(0, 12));
  }
  return { points };
}

function randomStartCost(random: Dice, scale: number): ThermalUnit["startCost"] {
  const cost = () => random.real(0, 60) * scale;
  let afterHours = 0;
  const steps = Array.from({ length: random.int(1, 3) }, () => ({
    afterHours: (afterHours += random.pick(0.5, 1, 2, 3)),
    cost: cost(),
  }));
  const rising = steps.map(({ cost }) => cost).sort((a, b) => a - b);
  return random.pick<ThermalUnit["startCost"]>(
    undefined,
    { fixed: cost() },
    { fixed: cost(), cold: cost(), coolingHours: random.real(0.3, 4) },
    { steps },
    { steps: steps.map((step, index) => ({ ...step, cost: rising[index] })) },
  );
}

/** A unit of equal periods that never trips. It need not have a feasible plan. */
export function randomUnit(random: Dice, horizon: Horizon, options: UnitOptions): ThermalUnit {
  const { stepMw, widestSteps } = options;
  const { periods } = horizon;
  const hours = horizon.periodMinutes / 60;
  const maybe = <T>(probability: number, value: T) => (random.chance(probability) ? value : undefined);
  const mw = (low: number, high: number) => random.int(low, high) * stepMw;
  const list = (length: number, make: () => number) => Array.from({ length }, make);
  const min = random.int(0, 4);
  const max = Math.max(1, min + random.int(0, widestSteps));
  const ramp = () => mw(random.chance(0.05) ? 0 : 1, Math.ceil(widestSteps / 2)) / hours;
  const limit = () => mw(random.chance(0.05) ? Math.max(0, min - 1) : min, max + 1);
  const duration = () =>
    (random.int(0, random.pick(3, 3, periods + 1)) - random.pick(0, 0, 0.4) + 0.4) * hours;
  const wholeDuration = () => (random.chance(0.5) ? duration() : random.int(0, 3) * hours);
  const on = random.chance(0.5);
  const unit: ThermalUnit = {
    name: "Unit",
    subsystem: "South",
    minMw: min * stepMw,
    maxMw: max * stepMw,
    cost: randomCost(random, min, max, options),
    startCost: randomStartCost(random, stepMw),
    minUpHours: maybe(0.6, wholeDuration()),
    minDownHours: maybe(0.6, wholeDuration()),
    rampUpMwPerHour: maybe(0.7, ramp()),
    rampDownMwPerHour: maybe(0.7, ramp()),
    startupLimitMw: maybe(0.6, limit()),
    shutdownLimitMw: maybe(0.6, limit()),
    startupTrajectoryMw: maybe(
      0.35,
      list(random.int(1, 3), () => mw(0, min)),
    ),
    shutdownTrajectoryMw: maybe(
      0.35,
      list(random.int(1, 3), () => mw(0, min)),
    ),
    reserveMw: maybe(
      0.3,
      list(periods, () => mw(0, Math.min(2, max - min))),
    ),
    available: maybe(
      0.2,
      list(periods, () => Number(random.chance(1 - 1 / (periods + 2)))),
    ),
    mustRun: maybe(0.06, true),
    initial: { on, hours: random.pick(0, 0.25, hours, 2 * hours, 3, 10), mw: on ? mw(min, max) : 0 },
  };
  const state = random.pick("STARTING", "STOPPING") as "STARTING" | "STOPPING";
  const values = state === "STARTING" ? unit.startupTrajectoryMw : unit.shutdownTrajectoryMw;
  if (!on && values && random.chance(0.6)) {
    const periodsDone = random.int(1, values.length);
    unit.initial = { ...unit.initial, mw: values[periodsDone - 1], trajectory: { state, periodsDone } };
  }
  return unit;
}

/** Lengths of half a step to three steps. */
export function randomDurations(random: Dice, { periods, periodMinutes }: Horizon): number[] {
  return Array.from({ length: periods }, () => periodMinutes * random.pick(0.5, 0.5, 1, 1, 1.5, 2, 3));
}

/** Adds deratings, cost factors, stop costs and trips, so that the unit may use any field. */
export function withEvents(
  random: Dice,
  unit: ThermalUnit,
  horizon: Horizon,
  { stepMw }: UnitOptions,
): ThermalUnit {
  const { periods, durationsMinutes } = horizon;
  const series = (chance: number, make: () => number) =>
    random.chance(chance) ? Array.from({ length: periods }, make) : undefined;
  const lostSteps = () => random.int(0, 1 + Math.round((unit.maxMw - unit.minMw) / stepMw));
  // Keeps a ramp over half a period on the grid.
  const ramp = (mwPerHour?: number) => mwPerHour && mwPerHour * (durationsMinutes ? 2 : 1);
  let out = 0;
  const forcedOutage = series(0.5, () => (out = Number(random.chance(out ? 0.4 : 1.5 / (periods + 3)))));
  return {
    ...unit,
    rampUpMwPerHour: ramp(unit.rampUpMwPerHour),
    rampDownMwPerHour: ramp(unit.rampDownMwPerHour),
    availableMw: series(0.4, () => Math.max(0, unit.maxMw - stepMw * random.pick(-1, 0, 0, 0, lostSteps()))),
    costFactor: series(0.4, () => random.pick(0, 1, random.real(0.2, 3))),
    stopCost: random.pick(undefined, random.real(0, 60) * stepMw),
    forcedOutage,
    mustRun: unit.mustRun || (forcedOutage !== undefined && random.chance(0.3)),
  };
}

/** A limit on the unit's output, its being ON or both, whose corners lie on the grid. */
export function randomOwnLimit(
  random: Dice,
  name: string,
  unit: ThermalUnit,
  { periods }: Horizon,
  { stepMw }: UnitOptions,
): Limit {
  const series = (make: (t: number) => number) => Array.from({ length: periods }, (_, t) => make(t));
  const kind = random.pick("output", "output", "state", "both");
  const perMw = series(() => random.pick(1, 1, 1, -1, 2.5, 0));
  const steps = Math.round(unit.maxMw / stepMw);
  const level = (t: number) =>
    kind === "state" ? random.pick(0, 0.5, 1) : perMw[t] * stepMw * random.int(0, steps);
  const terms: Limit["terms"] = [];
  if (kind !== "state") terms.push({ quantity: "THERMAL_MW", name: unit.name, coefficient: perMw });
  if (kind !== "output")
    terms.push({
      quantity: "THERMAL_ON",
      name: unit.name,
      coefficient: kind === "both" ? series((t) => -level(t)) : undefined,
    });
  const ends = Array.from({ length: periods }, (_, t) => [level(t), level(t)].sort((a, b) => a - b));
  const sides = random.pick("min", "max", "both");
  const isSoft = random.chance(0.6);
  const firstPeriod = random.int(1, periods);
  // A hard limit over many periods would leave few units with a plan.
  const lastPeriod = Math.min(periods, firstPeriod + random.int(0, 2));
  return {
    name,
    terms,
    min: sides === "max" ? undefined : series((t) => ends[t][0]),
    max: sides === "min" ? undefined : series((t) => ends[t][1]),
    ...(isSoft && random.chance(0.6) ? {} : { firstPeriod, lastPeriod }),
    penalty: isSoft ? random.pick(0, random.real(0, 40), random.real(0, 400)) : undefined,
  };
}

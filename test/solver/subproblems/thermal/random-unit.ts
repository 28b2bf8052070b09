import type { Horizon, ThermalUnit } from "../../../../src/model/case.ts";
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

/** A unit that may use any field. It need not have a feasible plan. */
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

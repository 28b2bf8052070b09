import { minutesIn, trajectoryFrom } from "../../../src/model/periods.ts";

function drawThermalUnit({ between, whole, chance, maybe, extra, list, pick }, name, subsystem, periods) {
  const minMw = chance(0.2) ? 0 : between(5, 40);
  const maxMw = minMw + (chance(0.1) ? 0 : between(5, 80));
  const noLoad = chance(0.3) ? 0 : between(0, 400);
  const slope = between(0, 90);
  const points = [minMw, (minMw + maxMw) / 2, maxMw].map((mw) => ({
    mw,
    cost: noLoad + slope * mw + 0.2 * mw * mw,
  }));
  const on = chance(0.5);
  return {
    name,
    subsystem,
    minMw,
    maxMw,
    cost: chance(0.5)
      ? { polynomial: [noLoad, slope, between(0, 0.3)] }
      : { points: maxMw > minMw ? points : [points[0]] },
    startCost: maybe(
      0.7,
      chance(0.5)
        ? { fixed: between(0, 500), cold: between(0, 900), coolingHours: between(0.5, 5) }
        : { steps: [1, 3].map((afterHours) => ({ afterHours, cost: afterHours * between(50, 400) })) },
    ),
    minUpHours: maybe(0.6, between(0, periods + 2)),
    minDownHours: maybe(0.6, between(0, 4)),
    rampUpMwPerHour: maybe(0.5, between(4, 60)),
    rampDownMwPerHour: maybe(0.5, between(4, 60)),
    startupLimitMw: maybe(0.6, between(minMw, maxMw + 10)),
    shutdownLimitMw: maybe(0.6, between(minMw, maxMw + 10)),
    startupTrajectoryMw: maybe(
      0.3,
      list(whole(1, 2), () => between(0, minMw)),
    ),
    shutdownTrajectoryMw: maybe(
      0.3,
      list(whole(1, 2), () => between(0, minMw)),
    ),
    initial: { on, hours: between(1, 8), mw: on ? between(minMw, maxMw) : 0 },
    costFactor: extra(
      0.4,
      list(periods, () => pick([0, 1, between(0.5, 2), between(0.5, 2)])),
    ),
    stopCost: extra(0.4, between(0, 600)),
    forcedOutage: extra(
      0.3,
      list(periods, () => Number(chance(0.25))),
    ),
  };
}

/** A random run of the unit. One that must run never stops by choice, and starts as soon as it may. */
function runThermalUnit({ between, chance }, unit, horizon) {
  const { minMw, maxMw, startupLimitMw = minMw, shutdownLimitMw = minMw } = unit;
  const within = (low, high) => Math.max(low, Math.min(high, between(low, high)));
  const entry = { name: unit.name, state: [], mw: [] };
  let [state, spent, mw, dueMw] = [unit.initial.on ? "ON" : "OFF", unit.initial.hours, unit.initial.mw, []];
  for (let t = 0; t < horizon.periods; t++) {
    const hours = minutesIn(horizon, t) / 60;
    const [rise, fall] = [unit.rampUpMwPerHour, unit.rampDownMwPerHour].map(
      (ramp) => (ramp ?? Infinity) * hours,
    );
    const mayStart = spent >= (unit.minDownHours ?? 0);
    const mayStop = spent >= (unit.minUpHours ?? 0) && mw <= Math.min(shutdownLimitMw, minMw + fall);
    const previous = state;
    if (unit.forcedOutage?.[t]) [state, dueMw] = ["OFF", []];
    else if (state === "OFF" && mayStart && (unit.mustRun || chance(0.4)))
      [state, dueMw] = ["STARTING", trajectoryFrom(horizon, unit.startupTrajectoryMw ?? [], t)];
    else if (state === "ON" && mayStop && !unit.mustRun && chance(0.4))
      [state, dueMw] = ["STOPPING", trajectoryFrom(horizon, unit.shutdownTrajectoryMw ?? [], t)];
    if (dueMw.length === 0) state = { STARTING: "ON", STOPPING: "OFF" }[state] ?? state;

    const low = Math.max(minMw, mw - fall);
    if (state !== "ON") mw = dueMw.shift() ?? 0;
    else if (previous !== "ON") mw = within(minMw, Math.min(maxMw, startupLimitMw, minMw + rise));
    else mw = chance(0.3) ? low : within(low, Math.min(maxMw, mw + rise));
    spent = (state === previous ? spent : 0) + hours;
    entry.state.push(state);
    entry.mw.push(mw);
  }
  return entry;
}

/** Gives the unit limits that its run just keeps. */
function fitLimits({ between, chance, maybe, extra, pick }, unit, { state, mw }) {
  const { minMw, maxMw } = unit;
  unit.available = maybe(
    0.3,
    state.map((now) => (now === "OFF" && chance(0.5) ? 0 : 1)),
  );
  unit.reserveMw = maybe(
    0.2,
    mw.map((value) => Math.min(3, Math.max(0, maxMw - Math.max(minMw, value)))),
  );
  unit.availableMw = extra(
    0.4,
    mw.map((value) => Math.min(maxMw, value + pick([0, between(0, 20), maxMw]))),
  );
}

/** Adds thermal units to the case, and their runs to the schedule. */
export function plantThermalUnits(d, source, schedule, count) {
  const { chance, extra, pick } = d;
  const { horizon, subsystems, thermalUnits } = source;
  for (let index = 0; index < count; index++) {
    const unit = drawThermalUnit(d, `Unit ${index + 1}`, pick(subsystems).name, horizon.periods);
    if (unit.initial.on && chance(0.25)) unit.mustRun = true;
    const plant =
      index > 0 ? extra(0.5, thermalUnits[index - 1].configurationOf ?? `Plant ${index}`) : undefined;
    const rivals = schedule.thermalUnits.filter(
      (_, other) => other === index - 1 || thermalUnits[other].configurationOf === plant,
    );
    const clashes = ({ state }) =>
      rivals.some((rival) => state.some((now, t) => now !== "OFF" && rival.state[t] !== "OFF"));
    let entry = runThermalUnit(d, unit, horizon);
    for (let tries = 0; plant && clashes(entry) && tries < 20; tries++)
      entry = runThermalUnit(d, unit, horizon);
    if (plant && !clashes(entry)) unit.configurationOf = thermalUnits[index - 1].configurationOf = plant;
    fitLimits(d, unit, entry);
    thermalUnits.push(unit);
    schedule.thermalUnits.push(entry);
  }
}

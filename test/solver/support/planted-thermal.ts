export function drawThermalUnit({ between, whole, chance, maybe, list }, name, subsystem, periods) {
  const minMw = chance(0.2) ? 0 : between(5, 40);
  const maxMw = minMw + (chance(0.1) ? 0 : between(5, 80));
  const noLoad = chance(0.3) ? 0 : between(0, 400);
  const slope = between(0, 90);
  const points = [minMw, (minMw + maxMw) / 2, maxMw].map((mw) => ({
    mw,
    cost: noLoad + slope * mw + 0.2 * mw * mw,
  }));
  const on = chance(0.5);
  const unit = {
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
  };
  return unit;
}

/** A random run of the unit. It then gives the unit limits that this run just keeps. */
export function runThermalUnit({ between, chance, maybe }, unit, periods, hours) {
  const { minMw, maxMw, startupTrajectoryMw: up = [], shutdownTrajectoryMw: down = [] } = unit;
  const [rise, fall] = [unit.rampUpMwPerHour, unit.rampDownMwPerHour].map(
    (ramp) => (ramp ?? Infinity) * hours,
  );
  const within = (low, high) => Math.max(low, Math.min(high, between(low, high)));
  const steps = [];
  let [on, spent, last] = [unit.initial.on, unit.initial.hours, unit.initial.mw];
  while (steps.length < periods) {
    const mayStop =
      spent >= (unit.minUpHours ?? 0) && last <= Math.min(unit.shutdownLimitMw ?? minMw, minMw + fall);
    if (on && mayStop && chance(0.4)) {
      steps.push(...down.map((mw) => ["STOPPING", mw]), ["OFF", 0]);
      [on, spent] = [false, 0];
    } else if (on) {
      const low = Math.max(minMw, last - fall);
      last = chance(0.3) ? low : within(low, Math.min(maxMw, last + rise));
      steps.push(["ON", last]);
    } else if (spent >= (unit.minDownHours ?? 0) && chance(0.4)) {
      last = within(minMw, Math.min(maxMw, unit.startupLimitMw ?? minMw, minMw + rise));
      steps.push(...up.map((mw) => ["STARTING", mw]), ["ON", last]);
      [on, spent] = [true, 0];
    } else steps.push(["OFF", 0]);
    spent += hours;
  }
  const [state, mw] = [0, 1].map((part) => steps.slice(0, periods).map((step) => step[part]));
  unit.mustRun = maybe(
    0.3,
    state.every((now) => now === "ON"),
  );
  unit.available = maybe(
    0.3,
    state.map((now) => (now === "OFF" && chance(0.5) ? 0 : 1)),
  );
  unit.reserveMw = maybe(
    0.2,
    mw.map((value) => Math.min(3, Math.max(0, maxMw - Math.max(minMw, value)))),
  );
  return { name: unit.name, state, mw };
}

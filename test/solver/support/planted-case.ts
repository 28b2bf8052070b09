import { arrivalM3s, delayOf, plantHeadM, topMw, unitMw } from "../../../src/model/physics.ts";
import { scheduleCost, spinningReserveMw } from "../../../src/model/verifier/index.ts";
import { randomStream } from "../../../src/solver/recovery/random.ts";

// A random schedule comes first, and the case's demand and limits are then drawn around it. So the case is feasible,
// often barely, and the planted cost is one that no true bound passes.

function dice(seed) {
  const random = randomStream(seed);
  const between = (low, high) => Math.round((low + (high - low) * random()) * 100) / 100;
  const whole = (low, high) => low + Math.floor((high - low + 1) * random());
  const chance = (share) => random() < share;
  return {
    between,
    whole,
    chance,
    maybe: (share, value) => (chance(share) ? value : undefined),
    pick: (items) => items[whole(0, items.length - 1)],
    list: (length, make) => Array.from({ length }, (_, index) => make(index)),
  };
}

function drawThermalUnit({ between, whole, chance, maybe, list }, name, subsystem, periods) {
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

function runThermalUnit({ between, chance, maybe }, unit, periods, hours) {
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

function drawPlant({ between, whole, chance, maybe, list }, subsystem) {
  const headM = between(30, 120);
  const unitGroups = list(whole(1, 2), (index) => {
    const maxFlowM3s = between(20, 90);
    const best = maxFlowM3s * between(0.7, 0.9);
    const bend = between(0.2, 0.6) / best ** 2;
    const ratedMw = 0.00981 * 0.88 * headM * maxFlowM3s;
    const zones = chance(0.3)
      ? [
          [0.2, 0.45],
          [0.6, between(0.9, 1.1)],
        ]
      : [[chance(0.2) ? 0 : between(0.2, 0.6), between(0.9, 1.1)]];
    return {
      name: `G${index + 1}`,
      count: whole(1, 3),
      zonesMw: zones.map((zone) => zone.map((share) => share * ratedMw)),
      minFlowM3s: maybe(0.5, maxFlowM3s * between(0.1, 0.6)),
      maxFlowM3s,
      penstockLoss: maybe(0.7, between(0, 3) / maxFlowM3s ** 2),
      efficiency: chance(0.4)
        ? [0.9]
        : [0.88 - bend * best ** 2, 2 * bend * best, 0.08 / headM, 0, -bend, -0.04 / headM ** 2],
    };
  });
  return {
    subsystem,
    forebayM: 200 + headM,
    tailraceM: chance(0.3) ? [200] : [200, between(0, 8) / 1000, -between(0, 1) / 1e6],
    spillRaisesTailrace: maybe(0.4, false),
    sharedLoss: maybe(0.3, between(0, 2) / 1e5),
    unitGroups,
  };
}

function runPlant({ between, chance, list }, plant, spillM3s) {
  for (let tries = 0; ; tries++) {
    const flows = plant.unitGroups.map(({ count, minFlowM3s = 0, maxFlowM3s }) =>
      list(count, () =>
        tries < 30 && chance(0.6) ? Math.min(maxFlowM3s, between(minFlowM3s + 0.01, maxFlowM3s)) : 0,
      ),
    );
    const turbinedM3s = flows.flat().reduce((a, b) => a + b, 0);
    const headM = plantHeadM(plant, turbinedM3s, spillM3s);
    const groups = plant.unitGroups.map((group, g) =>
      flows[g].map((q) => ({ group, q, mw: unitMw(group, q, headM) })),
    );
    const inZone = ({ group, q, mw }) =>
      q === 0 || group.zonesMw.some(([low, high]) => mw >= low && mw <= high);
    if (groups.flat().every(inZone))
      return { groups, turbinedM3s, running: groups.flat().filter(({ q }) => q > 0) };
  }
}

function plantRivers(d, source, schedule, supply) {
  const { between, whole, chance, maybe, list, pick } = d;
  const { periods, periodMinutes } = source.horizon;
  const hours = periodMinutes / 60;
  const names = list(whole(0, 3), (index) => `Lake ${index + 1}`);
  const gain = new Map(names.map((name) => [name, list(periods, () => 0)]));
  const send = (from, to, flows, travelHours, past = []) =>
    flows.forEach((flow, t) => {
      gain.get(from)[t] -= flow;
      if (to) gain.get(to)[t] += arrivalM3s(delayOf(travelHours, hours), flows, past, t);
    });
  names.forEach((name, index) => {
    const plant = maybe(0.85, drawPlant(d, pick(source.subsystems).name));
    const maxSpillM3s = pick([undefined, 0, 30, 400, 400]);
    const spillM3s = list(periods, () => (chance(0.2) ? between(0, maxSpillM3s ?? 100) : 0));
    const runs = plant ? spillM3s.map((spill) => runPlant(d, plant, spill)) : [];
    const outflows = spillM3s.map((spill, t) => spill + (runs[t]?.turbinedM3s ?? 0));
    const way = { reservoir: pick(names.slice(index + 1)), travelHours: pick([0, 1, 0.75, 30]) };
    const downstream =
      way.reservoir &&
      maybe(0.8, {
        ...way,
        pastOutflowM3s: maybe(
          0.5,
          list(whole(1, 3), () => between(0, 80)),
        ),
      });
    send(name, downstream?.reservoir, outflows, downstream?.travelHours, downstream?.pastOutflowM3s);
    const minOutflowM3s = maybe(
      0.3,
      outflows.map((flow) => flow * pick([0, 0.5, 0.9])),
    );
    const maxOutflowM3s = maybe(0.2, Math.max(...outflows) + between(0, 30));
    source.reservoirs.push({
      name,
      initialVolumeHm3: 50,
      maxSpillM3s,
      minOutflowM3s,
      maxOutflowM3s,
      downstream,
      plant,
    });
    runs.forEach(({ running }, t) => running.forEach(({ mw }) => (supply.get(plant.subsystem)[t] += mw)));
    const spareMw = runs.map(({ running }) =>
      running.reduce((sum, { group, mw }) => sum + topMw(group) - mw, 0),
    );
    if (plant)
      plant.reserveMw = maybe(
        0.3,
        spareMw.map((mw) => Math.min(mw / 2, 4)),
      );
    const unitGroups = (plant?.unitGroups ?? []).map((group, g) => {
      group.availableCount = maybe(
        0.3,
        runs.map(({ groups }) => whole(groups[g].filter(({ q }) => q > 0).length, group.count)),
      );
      const series = (unit, read) => runs.map(({ groups }) => read(groups[g][unit]));
      const units = list(group.count, (k) => ({
        on: series(k, ({ q }) => q > 0),
        flowM3s: series(k, ({ q }) => q),
        mw: series(k, ({ mw }) => mw),
      }));
      return { name: group.name, units };
    });
    schedule.reservoirs.push({ name, spillM3s, unitGroups, waterValue: list(periods, () => 0) });
  });
  if (names.length > 1 && chance(0.5)) {
    const pump = maybe(0.5, { subsystem: source.subsystems[0].name, mwPerM3s: between(0.3, 1.2) });
    const [from, to] = pump ? [names[1], names[0]] : names;
    const channel = {
      name: "Canal",
      from,
      to,
      maxM3s: 20,
      travelHours: pick([0, 1.5]),
      pastFlowM3s: maybe(0.5, [5]),
      pump,
    };
    const flowM3s = list(periods, () => (chance(0.4) ? between(0, 20) : 0));
    send(from, to, flowM3s, channel.travelHours, channel.pastFlowM3s);
    if (pump) flowM3s.forEach((flow, t) => (supply.get(pump.subsystem)[t] -= pump.mwPerM3s * flow));
    source.channels.push(channel);
    schedule.channels.push({ name: "Canal", flowM3s });
  }
  source.reservoirs.forEach((reservoir, index) => {
    const runOfRiver = chance(0.15);
    reservoir.inflowM3s = gain.get(reservoir.name).map((net) => (runOfRiver ? -net : between(-5, 120)));
    let volume = reservoir.initialVolumeHm3;
    const volumeHm3 = gain
      .get(reservoir.name)
      .map((net, t) => (volume += 0.0036 * hours * (net + reservoir.inflowM3s[t])));
    const room = () => (runOfRiver ? 0 : pick([0.01, 0.3, 20]));
    reservoir.minVolumeHm3 = Math.min(50, ...volumeHm3) - room();
    reservoir.maxVolumeHm3 = chance(0.2)
      ? volumeHm3.map((value) => Math.max(50, value) + room())
      : Math.max(50, ...volumeHm3) + room();
    schedule.reservoirs[index].volumeHm3 = volumeHm3;
  });
  source.futureCost = list(names.length > 0 ? whole(0, 3) : 0, () => {
    const waterValues = Object.fromEntries(
      names.map((name) => [name, chance(0.15) ? between(-2000, 0) : between(0, 15_000)]),
    );
    return {
      constant: 50 * Object.values(waterValues).reduce((a, b) => a + b, 0) + between(-2000, 50_000),
      waterValues,
    };
  });
}

/** A small case that draws on every field, with a feasible schedule of it. */
export function plantedCase(seed) {
  const d = dice(seed);
  const { between, whole, chance, maybe, list, pick } = d;
  const horizon = { periods: whole(1, 6), periodMinutes: pick([30, 60, 60, 120]) };
  const { periods } = horizon;
  const subsystems = list(whole(1, 2), (index) => ({
    name: `Area ${index + 1}`,
    deficitCost: maybe(0.5, between(300, 3000)),
  }));
  const lists = () => ({ interchanges: [], renewables: [], reservoirs: [], channels: [], thermalUnits: [] });
  const source = { formatVersion: 1, name: `Planted ${seed}`, horizon, subsystems, ...lists() };
  const schedule = { formatVersion: 1, ...lists() };
  const supply = new Map(subsystems.map(({ name }) => [name, list(periods, () => 0)]));
  const deliver = (subsystem, mw, sign = 1) =>
    mw.forEach((value, t) => (supply.get(subsystem)[t] += sign * value));

  plantRivers(d, source, schedule, supply);
  list(whole(source.reservoirs.length > 0 ? 0 : 1, 4), (index) => {
    const unit = drawThermalUnit(d, `Unit ${index + 1}`, pick(subsystems).name, periods);
    source.thermalUnits.push(unit);
    schedule.thermalUnits.push(runThermalUnit(d, unit, periods, horizon.periodMinutes / 60));
    deliver(unit.subsystem, schedule.thermalUnits[index].mw);
  });
  list(whole(0, 2), (index) => {
    const mw = list(periods, () => between(0, 30));
    const [name, subsystem] = [`Wind ${index + 1}`, pick(subsystems).name];
    source.renewables.push({
      name,
      subsystem,
      maxMw: mw.map((value) => value + between(0, 15)),
      minMw: maybe(
        0.4,
        mw.map((value) => value / 2),
      ),
    });
    schedule.renewables.push({ name, mw });
    deliver(subsystem, mw);
  });
  for (const [from, to] of subsystems.length > 1 && chance(0.8)
    ? [
        ["Area 1", "Area 2"],
        ["Area 2", "Area 1"],
      ]
    : []) {
    const maxMw = between(5, 50);
    const mw = supply.get(from).map((own) => Math.max(0, Math.min(own, between(-maxMw, maxMw))));
    source.interchanges.push({ from, to, maxMw });
    schedule.interchanges.push({ from, to, mw });
    deliver(from, mw, -1);
    deliver(to, mw);
  }
  const zeros = list(periods, () => 0);
  for (const subsystem of subsystems) subsystem.demandMw = supply.get(subsystem.name);
  schedule.subsystems = subsystems.map(({ name }) => ({ name, deficitMw: zeros, marginalCost: zeros }));
  if (chance(0.4)) {
    const names = maybe(0.5, ["Area 1"]);
    const spare = source.thermalUnits.map((unit, index) =>
      !names || unit.subsystem === "Area 1"
        ? spinningReserveMw(unit, schedule.thermalUnits[index], horizon.periodMinutes / 60)
        : zeros,
    );
    const requirementMw = zeros.map((_, t) => spare.reduce((sum, mw) => sum + mw[t], 0) * pick([0.3, 0.9]));
    source.spinningReserves = [{ name: "Spinning", requirementMw, subsystems: names }];
  }
  const plain = JSON.parse(JSON.stringify(source));
  const { cost } = scheduleCost(plain, schedule);
  return { source: plain, planted: { ...schedule, cost, lowerBound: cost.total, gap: 0 } };
}

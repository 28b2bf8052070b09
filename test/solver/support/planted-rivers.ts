import { arrivalM3s, delayOf, plantHeadM, topMw, unitMw } from "../../../src/model/physics.ts";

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

/** Adds reservoirs, channels and cuts to the case, their operation to the schedule, and their output to the supply. */
export function plantRivers(d, source, schedule, supply) {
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

import { hoursOf } from "../../../src/model/periods.ts";
import { HM3_PER_M3S_HOUR } from "../../../src/model/physics.ts";
import { transitOf } from "../../../src/model/transit.ts";
import { drawPlant, plantTotal, runPlant } from "./planted-plant.ts";

const INITIAL_HM3 = 50;

/** The volumes come first, since the head follows them. Inflows are fitted to them later. */
function plantReservoir(d, source, name, namesBelow) {
  const { between, whole, chance, maybe, list, pick } = d;
  const hours = hoursOf(source.horizon);
  const runOfRiver = chance(0.15);
  let volume = INITIAL_HM3;
  const volumeHm3 = hours.map(
    (length) => (volume += runOfRiver ? 0 : HM3_PER_M3S_HOUR * length * between(-60, 60)),
  );
  const room = () => (runOfRiver ? 0 : pick([0.01, 0.3, 20]));
  const minVolumeHm3 = Math.min(INITIAL_HM3, ...volumeHm3) - room();
  const maxVolumeHm3 = chance(0.2)
    ? volumeHm3.map((value) => Math.max(INITIAL_HM3, value) + room())
    : Math.max(INITIAL_HM3, ...volumeHm3) + room();
  const spanHm3 = Math.max(2, Math.max(...[maxVolumeHm3].flat()) - minVolumeHm3);

  const plant = maybe(0.85, drawPlant(d, pick(source.subsystems).name, INITIAL_HM3, spanHm3));
  const maxSpillM3s = pick([undefined, 0, 30, 400, 400]);
  const spillM3s = hours.map(() => (chance(0.2) ? between(0, maxSpillM3s ?? 100) : 0));
  const meanHm3 = volumeHm3.map((last, t) => ((volumeHm3[t - 1] ?? INITIAL_HM3) + last) / 2);
  const unitGroups = plant ? runPlant(d, plant, spillM3s, meanHm3) : [];
  const entry = { name, volumeHm3, spillM3s, unitGroups, waterValue: hours.map(() => 0) };

  const outflowM3s = plantTotal(entry, "flowM3s").map((turbined, t) => turbined + spillM3s[t]);
  const downstream = {
    reservoir: pick(namesBelow),
    travelHours: pick([0, 1, 0.75, 30]),
    pastOutflowM3s: maybe(
      0.5,
      list(whole(1, 3), () => between(0, 80)),
    ),
  };
  const reservoir = {
    name,
    initialVolumeHm3: INITIAL_HM3,
    minVolumeHm3,
    maxVolumeHm3,
    inflowM3s: volumeHm3.map(
      (last, t) => (last - (volumeHm3[t - 1] ?? INITIAL_HM3)) / (HM3_PER_M3S_HOUR * hours[t]),
    ),
    maxSpillM3s,
    minOutflowM3s: maybe(
      0.3,
      outflowM3s.map((flow) => flow * pick([0, 0.5, 0.9])),
    ),
    maxOutflowM3s: maybe(0.2, Math.max(...outflowM3s) + between(0, 30)),
    downstream: downstream.reservoir && maybe(0.8, downstream),
    plant,
  };
  return { reservoir, entry, outflowM3s };
}

function plantChannel({ between, chance, maybe, extra, pick }, source, [upper, lower]) {
  const reversibleWith = upper.reservoir.plant && extra(0.8, upper.entry.name);
  const pump = maybe(0.6, {
    subsystem: source.subsystems[0].name,
    mwPerM3s: between(0.3, 1.2),
    reversibleWith,
  });
  const [from, to] = (pump ? [lower, upper] : [upper, lower]).map(({ entry }) => entry.name);
  const flowM3s = plantTotal(upper.entry, "on").map((running) =>
    chance(0.5) && !(pump?.reversibleWith && running > 0) ? between(0, 20) : 0,
  );
  const channel = {
    name: "Canal",
    from,
    to,
    maxM3s: 20,
    travelHours: pick([0, 1.5]),
    pastFlowM3s: maybe(0.5, [5]),
    pump,
  };
  return { channel, flowM3s };
}

/** Makes up for a flow in the inflows at both of its ends. */
function offset({ horizon, reservoirs }, flowM3s, from, to, travelHours, pastM3s) {
  const hours = hoursOf(horizon);
  const [origin, end] = [from, to].map((name) => reservoirs.find((each) => each.name === name)?.inflowM3s);
  const { arrivals, pastArrivalM3s } = transitOf(horizon, travelHours, pastM3s);
  flowM3s.forEach((flow, t) => {
    origin[t] += flow;
    if (!end) return;
    end[t] -= pastArrivalM3s[t];
    for (const { period, share } of arrivals[t]) end[period] -= (share * flow * hours[t]) / hours[period];
  });
}

/** Adds reservoirs, channels and cuts to the case, and their operation to the schedule. */
export function plantRivers(d, source, schedule) {
  const { between, whole, chance, extra, list } = d;
  const names = list(whole(0, 3), (index) => `Lake ${index + 1}`);
  const lakes = names.map((name, index) => plantReservoir(d, source, name, names.slice(index + 1)));
  source.reservoirs = lakes.map(({ reservoir }) => reservoir);
  schedule.reservoirs = lakes.map(({ entry }) => entry);
  for (const { reservoir, outflowM3s } of lakes) {
    const { name, downstream } = reservoir;
    offset(
      source,
      outflowM3s,
      name,
      downstream?.reservoir,
      downstream?.travelHours,
      downstream?.pastOutflowM3s,
    );
  }
  if (lakes.length > 1 && chance(0.5)) {
    const { channel, flowM3s } = plantChannel(d, source, lakes);
    offset(source, flowM3s, channel.from, channel.to, channel.travelHours, channel.pastFlowM3s);
    source.channels.push(channel);
    schedule.channels.push({ name: channel.name, flowM3s });
  }
  source.valueTravellingWater = extra(0.6, true);
  source.futureCost = list(names.length > 0 ? whole(0, 3) : 0, () => {
    const waterValues = Object.fromEntries(
      names.map((name) => [name, chance(0.15) ? between(-2000, 0) : between(0, 15_000)]),
    );
    return {
      constant: INITIAL_HM3 * Object.values(waterValues).reduce((a, b) => a + b, 0) + between(-2000, 50_000),
      waterValues,
    };
  });
}

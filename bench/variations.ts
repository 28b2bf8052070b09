import type { Case, Cut, Reservoir, ThermalUnit } from "../src/model/case.ts";
import { HM3_PER_M3S_HOUR } from "../src/model/physics.ts";
import { at, type Series } from "../src/model/series.ts";
import { randomStream } from "../src/solver/recovery/random.ts";

// Cases derived from a hydrothermal case such as examples/brazil-2009.json. Each leaves its source unchanged.

function scaled(series: Series, factor: number): Series {
  return Array.isArray(series) ? series.map((value) => value * factor) : series * factor;
}

function variation(source: Case, label: string): Case {
  return { ...structuredClone(source), name: `${source.name}, ${label}` };
}

function turbinesM3s({ plant }: Reservoir): number {
  return (plant?.unitGroups ?? []).reduce((sum, group) => sum + group.count * group.maxFlowM3s, 0);
}

function fill(reservoir: Reservoir, share: number): void {
  const [low, high] = [at(reservoir.minVolumeHm3, 0), at(reservoir.maxVolumeHm3, 0)];
  reservoir.initialVolumeHm3 = low + share * (high - low);
}

/** The same system over another horizon. Series are cut, or repeated from their start. */
export function overPeriods(source: Case, periods: number): Case {
  const result = variation(source, `${periods} periods`);
  const seriesKeys =
    /^(demandMw|m(in|ax)Mw|requirementMw|m(in|ax)(VolumeHm3|OutflowM3s)|inflowM3s|maxM3s|reserveMw|available(Count|Mw)?|inService|forcedOutage|costFactor|price|m(in|ax)(Mwh)?|max(Charge|Discharge)Mw|coefficient|durationsMinutes|labels)$/;
  result.horizon.periods = periods;
  return JSON.parse(JSON.stringify(result), (key, value) =>
    seriesKeys.test(key) && Array.isArray(value)
      ? Array.from({ length: periods }, (_, period) => value[period % value.length])
      : value,
  );
}

/** Nearly full reservoirs, and inflows of 60 % of each plant's turbines, so that the cascades must spill. */
export function wet(source: Case): Case {
  const result = variation(source, "wet");
  for (const reservoir of result.reservoirs ?? []) {
    fill(reservoir, 0.995);
    reservoir.inflowM3s = 0.6 * turbinesM3s(reservoir);
  }
  return result;
}

/** No reservoir holds more than its turbines pass in 60 % of the horizon, and load may be shed at a price. */
export function dry(source: Case): Case {
  const result = variation(source, "dry");
  const horizonHours = (source.horizon.periods * source.horizon.periodMinutes) / 60;
  for (const reservoir of result.reservoirs ?? []) {
    const usableHm3 = 0.6 * turbinesM3s(reservoir) * horizonHours * HM3_PER_M3S_HOUR;
    reservoir.initialVolumeHm3 = Math.min(
      reservoir.initialVolumeHm3,
      at(reservoir.minVolumeHm3, 0) + usableHm3,
    );
  }
  for (const subsystem of result.subsystems) subsystem.deficitCost ??= 2000;
  return result;
}

/** Water with no future cost, as on a wet and sunny day. */
export function freeWater(source: Case): Case {
  return { ...variation(source, "free water"), futureCost: undefined };
}

/** The first six periods. */
export function short(source: Case): Case {
  return { ...overPeriods(source, 6), name: `${source.name}, short` };
}

/** The next forecast of the same case: each demand moves by up to 2 %. */
export function similar(source: Case, seed = 1): Case {
  const result = variation(source, "next forecast");
  const random = randomStream(seed);
  for (const subsystem of result.grid?.buses ?? result.subsystems) {
    const level = 0.99 + 0.02 * random();
    subsystem.demandMw = Array.from(
      { length: source.horizon.periods },
      (_, period) => at(subsystem.demandMw, period) * (level + 0.02 * (random() - 0.5)),
    );
  }
  return result;
}

function copyName(name: string, copy: number): string {
  return copy === 0 ? name : `${name} ${copy + 1}`;
}

function copyReservoir(source: Reservoir, copy: number, near: (spread: number) => number): Reservoir {
  const reservoir = { ...structuredClone(source), name: copyName(source.name, copy) };
  if (reservoir.downstream) reservoir.downstream.reservoir = copyName(reservoir.downstream.reservoir, copy);
  for (const group of reservoir.plant?.unitGroups ?? []) {
    const factor = near(0.01);
    group.efficiency = group.efficiency.map((coefficient) => coefficient * factor);
  }
  return reservoir;
}

function copyUnit(source: ThermalUnit, copy: number, factor: number): ThermalUnit {
  const unit = { ...structuredClone(source), name: copyName(source.name, copy) };
  unit.cost = unit.cost.points
    ? { points: unit.cost.points.map(({ mw, cost }) => ({ mw, cost: cost * factor })) }
    : { polynomial: unit.cost.polynomial?.map((coefficient) => coefficient * factor) };
  return unit;
}

/**
 * So many copies of every plant and thermal unit in the same subsystems, with demand, links and cuts to match.
 * Copies differ by up to 1 % in efficiency, 2 % in water value and 5 % in fuel cost, so that none is a twin.
 */
export function multiplied(source: Case, copies: number, seed = 1): Case {
  const result = variation(source, `${copies} times the plants`);
  const random = randomStream(seed);
  const near = (spread: number): number => 1 + spread * (2 * random() - 1);
  const each = <T>(items: T[] = [], make: (item: T, copy: number) => T): T[] =>
    Array.from({ length: copies }, (_, copy) => items.map((item) => make(item, copy))).flat();

  result.reservoirs = each(source.reservoirs, (item, copy) => copyReservoir(item, copy, near));
  result.thermalUnits = each(source.thermalUnits, (item, copy) => copyUnit(item, copy, near(0.05)));
  result.renewables = each(source.renewables, (item, copy) => ({ ...item, name: copyName(item.name, copy) }));
  result.channels = each(source.channels, (item, copy) => ({
    ...item,
    name: copyName(item.name, copy),
    from: copyName(item.from, copy),
    to: copyName(item.to, copy),
  }));
  for (const item of result.subsystems) item.demandMw = scaled(item.demandMw ?? 0, copies);
  for (const item of result.interchanges ?? []) item.maxMw = scaled(item.maxMw, copies);
  for (const item of result.spinningReserves ?? []) item.requirementMw = scaled(item.requirementMw, copies);

  const factors = result.reservoirs.map(() => near(0.02));
  const originals = source.reservoirs ?? [];
  result.futureCost = source.futureCost?.map((cut): Cut => {
    const copied: Cut = { constant: cut.constant * copies, waterValues: {} };
    result.reservoirs!.forEach(({ name, initialVolumeHm3 }, index) => {
      const waterValue = cut.waterValues[originals[index % originals.length].name] ?? 0;
      copied.waterValues[name] = waterValue * factors[index];
      // The cut turns about the initial volumes, so the same one stays active.
      copied.constant += (copied.waterValues[name] - waterValue) * initialVolumeHm3;
    });
    return copied;
  });
  return result;
}

/** By the name that the benchmark prints. */
export function variationsOf(reference: Case): Record<string, Case> {
  return {
    wet: wet(reference),
    dry: dry(reference),
    short: short(reference),
    "ten-times": multiplied(reference, 10),
    "168-hours": overPeriods(reference, Math.round((168 * 60) / reference.horizon.periodMinutes)),
  };
}

import type { Case, Reservoir } from "../../model/case.ts";
import { hoursOf } from "../../model/periods.ts";
import { HM3_PER_M3S_HOUR } from "../../model/physics.ts";
import { at } from "../../model/series.ts";
import { Forebay } from "../subproblems/hydro/forebay.ts";
import { type Conditions, PlantModel } from "../subproblems/hydro/plant.ts";
import { type ThermalRules, thermalRules } from "../subproblems/thermal/rules.ts";
import { gridOf, type SystemGrid } from "./grid.ts";
import { type OwnRanges, ownRanges, type Range } from "./own-ranges.ts";
import { type RiverReservoir, type Rivers, riversOf } from "./rivers.ts";
import { type LimitPlace, thermalPlaces } from "./thermal-places.ts";
import { type WaterRanges, waterRanges } from "./water-ranges.ts";

export interface SystemReservoir extends RiverReservoir {
  model: PlantModel;
  /** By period. */
  conditions: Conditions[];
}

export interface SystemUnit {
  rules: ThermalRules;
  /** Its place in its group, if it is in one of the system's `groups`. */
  rank?: number;
}

/** A case with names resolved to indices, and each item's own rules gathered for its subproblem. */
export interface System extends Rivers {
  source: Case;
  /** See `compileSystem`. */
  tight: boolean;
  periods: number;
  /** By period. */
  hours: number[];
  /** The length of the horizon's step, which is that of every period unless they differ. */
  stepHours: number;
  /** The solver's unit of volume: what 1 m³/s moves in a step. */
  hm3PerUnit: number;
  reservoirs: SystemReservoir[];
  units: SystemUnit[];
  /** Thermal units that rows over a few items tie together. */
  groups: number[][];
  /** By limit of the case. */
  limitPlaces: LimitPlace[];
  grid?: SystemGrid;
}

function forebayOf(
  { plant, initialVolumeHm3 }: Reservoir,
  { volumeHm3 }: WaterRanges,
  hm3PerUnit: number,
): Forebay | undefined {
  if (!plant?.forebayCurveM) return undefined;
  const means = volumeHm3.map(
    (range, t) =>
      range.map(
        (end, side) =>
          ((end + (volumeHm3[t - 1]?.[side] ?? initialVolumeHm3)) / 2 - initialVolumeHm3) / hm3PerUnit,
      ) as Range,
  );
  return new Forebay(plant.forebayCurveM, initialVolumeHm3, hm3PerUnit, means);
}

export function conditionsOf(
  model: PlantModel,
  own: OwnRanges,
  [leastM3s, mostM3s]: Range,
  t: number,
): Conditions {
  return {
    limits: {
      reserveMw: own.HYDRO_RESERVE_MW[0],
      outputMw: own.HYDRO_MW,
      turbinedM3s: own.TURBINED_M3S,
      spillM3s: own.SPILL_M3S,
    },
    minOutflowM3s: Math.max(leastM3s, own.OUTFLOW_M3S[0]),
    maxOutflowM3s: Math.min(mostM3s, own.OUTFLOW_M3S[1]),
    availableUnits: (model.reservoir.plant?.unitGroups ?? []).map((group) =>
      at(group.availableCount, t, group.count),
    ),
    firstCombination: 0,
    lastCombination: model.combinations.length - 1,
  };
}

function withPlants(source: Case, rivers: Rivers, hm3PerUnit: number, tight: boolean): SystemReservoir[] {
  const { limits = [] } = source;
  const own = ownRanges(source, tight ? limits : []);
  const water = waterRanges(source, rivers, own, tight);
  const terms = limits.flatMap((limit) => limit.terms);
  const split = new Set(
    terms.flatMap(({ quantity, name }) =>
      quantity === "SPILL_M3S" || quantity === "TURBINED_M3S" ? name : [],
    ),
  );
  return rivers.reservoirs.map((reservoir, index) => {
    const { outflowM3s } = water[index];
    const model = new PlantModel(reservoir.source, {
      widestM3s: Math.max(...outflowM3s.map(([, most], t) => Math.min(most, own[index][t].OUTFLOW_M3S[1]))),
      spillIsLimited: reservoir.source.maxSpillM3s !== undefined || split.has(reservoir.source.name),
      forebay: forebayOf(reservoir.source, water[index], hm3PerUnit),
    });
    return {
      ...reservoir,
      model,
      conditions: outflowM3s.map((range, t) => conditionsOf(model, own[index][t], range, t)),
    };
  });
}

/**
 * `tight` narrows each item to what its own limits and the water allow: a better bound, but conflicts then show in the
 * wrong place.
 */
export function compileSystem(source: Case, tight = true): System {
  const { horizon } = source;
  const stepHours = horizon.periodMinutes / 60;
  const hm3PerUnit = HM3_PER_M3S_HOUR * stepHours;
  const rivers = riversOf(source);
  const { limitPlaces, groups, ownLimits } = thermalPlaces(source, tight);
  const ranks = new Map(groups.flatMap((group) => group.map((unit, rank) => [unit, rank])));
  return {
    ...rivers,
    source,
    tight,
    periods: horizon.periods,
    hours: hoursOf(horizon),
    stepHours,
    hm3PerUnit,
    reservoirs: withPlants(source, rivers, hm3PerUnit, tight),
    units: (source.thermalUnits ?? []).map((unit, index) => ({
      rules: thermalRules(unit, source, ownLimits[index]),
      rank: ranks.get(index),
    })),
    groups,
    limitPlaces,
    grid: gridOf(source),
  };
}

import type { Combination } from "../subproblems/hydro/combinations.ts";
import type { PlantPrices } from "../subproblems/hydro/operation.ts";
import type { Choice } from "../subproblems/hydro/projection.ts";
import type { ThermalPlan, ThermalPrices } from "../subproblems/thermal/plan.ts";
import { OFF, ON } from "../subproblems/thermal/rules.ts";
import type { Items, PlantQuantities, UnitQuantities } from "./items.ts";

// Between the subproblems and their quantities: what a solution amounts to, and what it is paid.

export type Visit = (quantity: number, amount: number) => void;

export function forEachOfCombination(
  plant: PlantQuantities,
  t: number,
  combination: Combination,
  visit: Visit,
): void {
  visit(plant.top + t, combination.topMw);
  visit(plant.running + t, Math.min(1, combination.members.length));
  for (let group = 0; group < plant.units.length; group++)
    visit(plant.units[group] + t, combination.unitsByGroup[group]);
}

export function forEachOfChoice(
  plant: PlantQuantities,
  t: number,
  choice: Choice & { volume?: number },
  visit: Visit,
): void {
  visit(plant.mw + t, choice.mw);
  visit(plant.outflow + t, choice.outflowM3s);
  visit(plant.turbined + t, choice.turbinedM3s);
  visit(plant.meanVolume + t, choice.volume ?? 0);
  forEachOfCombination(plant, t, choice.combination, visit);
}

export function forEachOfState(unit: UnitQuantities, t: number, state: number, visit: Visit): void {
  if (state === ON) visit(unit.on + t, 1);
  if (state !== OFF) visit(unit.busy + t, 1);
}

export function forEachOfPlan(
  unit: UnitQuantities,
  { state, mw, reserveMw }: ThermalPlan,
  visit: Visit,
): void {
  for (let t = 0; t < state.length; t++) {
    if (state[t] === OFF) continue;
    visit(unit.mw + t, mw[t]);
    visit(unit.reserve + t, reserveMw[t]);
    forEachOfState(unit, t, state[t], visit);
  }
}

export function plantPricesOf(plant: PlantQuantities, t: number, paid: Float64Array): PlantPrices {
  const ofCombination = (combination: Combination): number => {
    let worth =
      paid[plant.top + t] * combination.topMw +
      (combination.members.length > 0 ? paid[plant.running + t] : 0);
    for (let group = 0; group < plant.units.length; group++)
      worth += paid[plant.units[group] + t] * combination.unitsByGroup[group];
    return worth;
  };
  const unitsArePaid =
    paid[plant.top + t] !== 0 ||
    paid[plant.running + t] !== 0 ||
    plant.units.some((units) => paid[units + t] !== 0);
  return {
    mw: paid[plant.mw + t],
    outflow: paid[plant.outflow + t],
    turbined: paid[plant.turbined + t],
    volume: paid[plant.meanVolume + t],
    ofCombination: unitsArePaid ? ofCombination : undefined,
  };
}

export function thermalPricesOf(
  { units, system }: Items,
  index: number,
  paid: Float64Array,
  costWeight = 1,
): ThermalPrices {
  const series = (first: number): Float64Array => paid.subarray(first, first + system.periods);
  const ifAny = (first: number): Float64Array | undefined => {
    for (let t = 0; t < system.periods; t++) if (paid[first + t] !== 0) return series(first);
    return undefined;
  };
  const { mw, reserve, on, busy } = units[index];
  return { energy: series(mw), reserve: series(reserve), on: ifAny(on), busy: ifAny(busy), costWeight };
}

import type { Cut, Plant, Storage, ThermalUnit, UnitGroup } from "./case.ts";

/** Output of one m³/s that falls one metre with no loss. */
export const MW_PER_M3S_M = 0.00981;
/** Volume that one m³/s fills in an hour. */
export const HM3_PER_M3S_HOUR = 0.0036;
/** How far a feasible schedule may stand from a limit, in MW, m³/s or hm³. */
export const TOLERANCE = 1e-3;

/** Coefficients run from the constant term upward. */
export function polynomial(coefficients: readonly number[], x: number): number {
  let value = 0;
  for (let i = coefficients.length - 1; i >= 0; i--) value = value * x + coefficients[i];
  return value;
}

/** The upstream level, at the mean of a period's first and last volume. */
export function forebayM(plant: Plant, meanVolumeHm3: number): number {
  return plant.forebayM ?? polynomial(plant.forebayCurveM!, meanVolumeHm3);
}

/** The downstream level, at the flow that raises it. */
export function tailraceM(plant: Plant, riverM3s: number): number {
  let coefficients = plant.tailraceM;
  if (plant.tailracePieces)
    for (const piece of plant.tailracePieces) if (piece.fromM3s <= riverM3s) coefficients = piece.tailraceM;
  return polynomial(coefficients, riverM3s);
}

/** The head that all units of a plant share, before each one's penstock loss. */
export function plantHeadM(plant: Plant, turbinedM3s: number, spillM3s: number, levelM: number): number {
  const riverM3s = plant.spillRaisesTailrace === false ? turbinedM3s : turbinedM3s + spillM3s;
  return levelM - tailraceM(plant, riverM3s) - (plant.sharedLoss ?? 0) * turbinedM3s ** 2;
}

export function netHeadM(group: UnitGroup, flowM3s: number, sharedHeadM: number): number {
  return sharedHeadM - (group.penstockLoss ?? 0) * flowM3s ** 2;
}

/** The hill curve, at a net head. */
export function efficiency(group: UnitGroup, flowM3s: number, headM: number): number {
  const [e0, e1 = 0, e2 = 0, e3 = 0, e4 = 0, e5 = 0] = group.efficiency;
  return e0 + flowM3s * (e1 + e3 * headM + e4 * flowM3s) + headM * (e2 + e5 * headM);
}

export function unitMw(group: UnitGroup, flowM3s: number, sharedHeadM: number): number {
  const headM = netHeadM(group, flowM3s, sharedHeadM);
  return MW_PER_M3S_M * efficiency(group, flowM3s, headM) * headM * flowM3s;
}

/** The top of a hydro unit's highest zone, from which its spinning reserve is counted. */
export function topMw(group: UnitGroup): number {
  return Math.max(...group.zonesMw.map(([, max]) => max));
}

export function fuelCostPerHour({ cost }: Pick<ThermalUnit, "cost">, mw: number): number {
  const { points } = cost;
  if (!points) return polynomial(cost.polynomial ?? [], mw);
  const [first] = points;
  if (mw < first.mw && first.mw > 0) return first.cost * (mw / first.mw);
  if (points.length === 1) return first.cost;
  let right = 1;
  while (right < points.length - 1 && points[right].mw < mw) right++;
  const from = points[right - 1];
  const to = points[right];
  return from.cost + (to.cost - from.cost) * ((mw - from.mw) / (to.mw - from.mw));
}

export function startCost(unit: Pick<ThermalUnit, "startCost">, hoursOff: number): number {
  const { steps, fixed = 0, cold = 0, coolingHours = 1 } = unit.startCost ?? {};
  if (!steps) return fixed - cold * Math.expm1(-hoursOff / coolingHours);
  let { cost } = steps[0];
  for (const step of steps) if (step.afterHours <= hoursOff + 1e-9) cost = step.cost;
  return cost;
}

/** What a storage gains in a period; `mw` is positive when it discharges. */
export function storedGainMwh(storage: Storage, mw: number, hours: number): number {
  return -hours * (mw > 0 ? mw / (storage.dischargeEfficiency ?? 1) : mw * (storage.chargeEfficiency ?? 1));
}

export function cutValue(cut: Cut, volumeHm3: (reservoir: string) => number): number {
  let value = cut.constant;
  for (const [reservoir, waterValue] of Object.entries(cut.waterValues))
    value -= waterValue * volumeHm3(reservoir);
  return value;
}

export function futureCost(cuts: readonly Cut[], volumeHm3: (reservoir: string) => number): number {
  return cuts.reduce((largest, cut) => Math.max(largest, cutValue(cut, volumeHm3)), 0);
}

import type { UnitGroup } from "../../../model/case.ts";
import { topMw } from "../../../model/physics.ts";
import { UnitCurve } from "./unit-curve.ts";

/** How many units run on each curve. Identical units are counted, never told apart. */
export interface Combination {
  /** Its place in the plant's list, which is ordered by the flow that it can take. */
  index: number;
  members: { curve: UnitCurve; count: number }[];
  unitsByGroup: number[];
  /** Where the spinning reserve is counted from. */
  topMw: number;
  /** The sums of the ends of the units' zones. */
  zonesMw: [number, number];
  minFlowM3s: number;
  maxFlowM3s: number;
}

function curvesOf(group: UnitGroup, groupIndex: number, wastingHeadsM: number[]): UnitCurve[] {
  const rising = group.zonesMw.map((zone) => new UnitCurve(group, groupIndex, zone, false));
  const passesPeak = wastingHeadsM.some((headM) => {
    rising[0].setHead(headM);
    return rising[0].slope(group.maxFlowM3s) < 0;
  });
  if (!passesPeak) return rising;
  return [...rising, ...group.zonesMw.map((zone) => new UnitCurve(group, groupIndex, zone, true))];
}

function spreads(curves: UnitCurve[], units: number): Combination["members"][] {
  if (curves.length === 0) return [[]];
  const [curve, ...rest] = curves;
  return Array.from({ length: units + 1 }, (_, count) =>
    spreads(rest, units - count).map((others) => (count > 0 ? [{ curve, count }, ...others] : others)),
  ).flat();
}

/**
 * Every choice of running units, the empty one first. Running past the peak wastes water, which free spill does as
 * well: it is a choice only at the `wastingHeadsM` of a plant whose spill is limited.
 */
export function combinationsOf(groups: readonly UnitGroup[], wastingHeadsM: number[]): Combination[] {
  let choices: Combination["members"][] = [[]];
  groups.forEach((group, groupIndex) => {
    const own = spreads(curvesOf(group, groupIndex, wastingHeadsM), group.count);
    choices = choices.flatMap((earlier) => own.map((members) => [...earlier, ...members]));
  });
  const combinations = choices.map((members) => {
    const combination: Combination = {
      index: 0,
      members,
      unitsByGroup: groups.map(() => 0),
      topMw: 0,
      zonesMw: [0, 0],
      minFlowM3s: 0,
      maxFlowM3s: 0,
    };
    for (const { curve, count } of members) {
      combination.unitsByGroup[curve.groupIndex] += count;
      combination.topMw += count * topMw(curve.group);
      for (const end of [0, 1]) combination.zonesMw[end] += count * curve.zoneMw[end];
      combination.minFlowM3s += count * (curve.group.minFlowM3s ?? 0);
      combination.maxFlowM3s += count * curve.group.maxFlowM3s;
    }
    return combination;
  });
  combinations.sort((a, b) => a.maxFlowM3s - b.maxFlowM3s);
  combinations.forEach((combination, index) => (combination.index = index));
  return combinations;
}

/** At a constant efficiency output is concave in flow, so equal units share equally and no envelope flatters them. */
export function hasConstantEfficiency({ efficiency }: UnitGroup): boolean {
  return efficiency.every((coefficient, degree) => degree === 0 || coefficient === 0);
}

/** Whether one more running unit never takes a choice away: it can stand at zero flow, and starts for nothing. */
export function idlesFreely(group: UnitGroup): boolean {
  const { zonesMw, minFlowM3s, startCost } = group;
  return (
    zonesMw.length === 1 && zonesMw[0][0] === 0 && !minFlowM3s && !startCost && hasConstantEfficiency(group)
  );
}

import type { Reservoir, UnitGroup } from "../../../model/case.ts";
import { plantHeadM, topMw } from "../../../model/physics.ts";
import { UnitCurve } from "./unit-curve.ts";

/** How many units run on each curve. Identical units are counted, never told apart. */
export interface Combination {
  /** Its place in the plant's list, which is ordered by the flow that it can take. */
  index: number;
  members: { curve: UnitCurve; count: number }[];
  unitsByGroup: number[];
  topMw: number;
  maxFlowM3s: number;
}

/** Running past the peak wastes water, which spill does as well: it is a choice only where spill is limited. */
function mayRunPastPeak(reservoir: Reservoir, curve: UnitCurve): boolean {
  const { plant, maxSpillM3s } = reservoir;
  if (!plant || maxSpillM3s === undefined) return false;
  const fullM3s = (plant.unitGroups ?? []).reduce((sum, group) => sum + group.count * group.maxFlowM3s, 0);
  return [0, 0.5, 1].some((share) => {
    curve.setHead(plantHeadM(plant, share * fullM3s, 0));
    return curve.slope(curve.group.maxFlowM3s) < 0;
  });
}

function curvesOf(reservoir: Reservoir, group: UnitGroup, groupIndex: number): UnitCurve[] {
  const rising = group.zonesMw.map((zone) => new UnitCurve(group, groupIndex, zone, false));
  if (!mayRunPastPeak(reservoir, rising[0])) return rising;
  return [...rising, ...group.zonesMw.map((zone) => new UnitCurve(group, groupIndex, zone, true))];
}

function spreads(curves: UnitCurve[], units: number): Combination["members"][] {
  if (curves.length === 0) return [[]];
  const [curve, ...rest] = curves;
  return Array.from({ length: units + 1 }, (_, count) =>
    spreads(rest, units - count).map((others) => (count > 0 ? [{ curve, count }, ...others] : others)),
  ).flat();
}

/** Every choice of running units, the empty one first. A reservoir with no plant has only that. */
export function combinationsOf(reservoir: Reservoir): Combination[] {
  const groups = reservoir.plant?.unitGroups ?? [];
  let choices: Combination["members"][] = [[]];
  groups.forEach((group, groupIndex) => {
    const own = spreads(curvesOf(reservoir, group, groupIndex), group.count);
    choices = choices.flatMap((earlier) => own.map((members) => [...earlier, ...members]));
  });
  const combinations = choices.map((members) => {
    const combination = { index: 0, members, unitsByGroup: groups.map(() => 0), topMw: 0, maxFlowM3s: 0 };
    for (const { curve, count } of members) {
      combination.unitsByGroup[curve.groupIndex] += count;
      combination.topMw += count * topMw(curve.group);
      combination.maxFlowM3s += count * curve.group.maxFlowM3s;
    }
    return combination;
  });
  combinations.sort((a, b) => a.maxFlowM3s - b.maxFlowM3s);
  combinations.forEach((combination, index) => (combination.index = index));
  return combinations;
}

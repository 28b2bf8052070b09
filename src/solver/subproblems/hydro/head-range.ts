import type { Plant } from "../../../model/case.ts";
import { plantHeadM } from "../../../model/physics.ts";
import type { Combination } from "./combinations.ts";
import { findEdge } from "./root.ts";
import type { UnitCurve } from "./unit-curve.ts";

const SCAN_STEPS = 64;

const known = new WeakMap<UnitCurve, [number, number]>();

/** Going down from the top: the head at which `holds` first changes from `from`, on the side where it is false. */
function firstChange(holds: (headM: number) => boolean, topM: number, from: boolean): number | undefined {
  for (let step = SCAN_STEPS; step > 0; step--) {
    const [aboveM, belowM] = [(topM * step) / SCAN_STEPS, (topM * (step - 1)) / SCAN_STEPS];
    if (holds(aboveM) !== from || holds(belowM) === from) continue;
    return findEdge((headM) => !holds(headM), from ? belowM : aboveM, from ? aboveM : belowM);
  }
  return undefined;
}

function rangeOf(curve: UnitCurve, topM: number): [number, number] {
  const at = (headM: number): UnitCurve => (curve.setHead(headM), curve);
  if (!known.has(curve))
    known.set(curve, [
      firstChange((headM) => at(headM).tooWeak, topM, false) ?? 0,
      firstChange((headM) => at(headM).tooStrong, topM, true) ?? Infinity,
    ]);
  return known.get(curve)!;
}

/** The heads at which every unit of a combination can reach its zone, for a forebay that stays under `highLevelM`. */
export function headRangeM(plant: Plant, { members }: Combination, highLevelM: number): [number, number] {
  // Some tailrace curves dip below their first level.
  const topM = 1.25 * plantHeadM(plant, 0, 0, highLevelM);
  const ranges = members.map(({ curve }) => rangeOf(curve, topM));
  return [Math.max(...ranges.map(([lowM]) => lowM)), Math.min(...ranges.map(([, highM]) => highM))];
}

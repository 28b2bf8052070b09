import type { Plant, UnitGroup } from "../case.ts";
import { plantHeadM, TOLERANCE, topMw, unitMw } from "../physics.ts";
import type { Schedule } from "../schedule.ts";
import { at } from "../series.ts";
import type { Ledger } from "./ledger.ts";

/** Returns the plant's turbined flow. Output counts as the curves give it, not as the schedule states it. */
export function verifyPlant(
  name: string,
  plant: Plant,
  entry: Schedule["reservoirs"][number],
  ledger: Ledger,
): Float64Array {
  const { judge, periods } = ledger;
  const turbinedM3s = new Float64Array(periods);
  for (const { units } of entry.unitGroups)
    for (const { flowM3s } of units)
      for (let period = 0; period < periods; period++) turbinedM3s[period] += flowM3s[period];
  const headM = turbinedM3s.map((flowM3s, period) => plantHeadM(plant, flowM3s, entry.spillM3s[period]));
  const supplyMw = ledger.supplyMw.get(plant.subsystem)!;
  const reserveMw = new Float64Array(periods);

  plant.unitGroups?.forEach((group, groupIndex) => {
    const groupLabel = `${name} / ${group.name}`;
    const groupTopMw = topMw(group);
    const running = new Int32Array(periods);
    entry.unitGroups[groupIndex].units.forEach(({ on, flowM3s, mw }, unitIndex) => {
      const label = `${groupLabel} / ${unitIndex + 1}`;
      for (let period = 0; period < periods; period++) {
        if (!on[period]) {
          judge.within("UNIT_FLOW", label, period, flowM3s[period], 0, 0);
          judge.within("UNIT_OUTPUT", label, period, mw[period], 0, 0);
          continue;
        }
        const outputMw = unitMw(group, flowM3s[period], headM[period]);
        const zone = nearestZone(group, outputMw);
        judge.within("UNIT_FLOW", label, period, flowM3s[period], group.minFlowM3s ?? 0, group.maxFlowM3s);
        judge.within("UNIT_OUTPUT", label, period, mw[period], outputMw, outputMw);
        judge.within("FORBIDDEN_ZONE", label, period, outputMw, zone[0], zone[1]);
        running[period]++;
        supplyMw[period] += outputMw;
        reserveMw[period] += groupTopMw - outputMw;
      }
    });
    for (let period = 0; period < periods; period++)
      judge.within(
        "UNITS_AVAILABLE",
        groupLabel,
        period,
        running[period],
        0,
        at(group.availableCount, period, group.count),
      );
  });
  for (let period = 0; period < periods; period++)
    judge.within("PLANT_RESERVE", name, period, reserveMw[period], at(plant.reserveMw, period), Infinity);
  return turbinedM3s;
}

function nearestZone({ zonesMw }: UnitGroup, mw: number): [number, number] {
  let nearest = zonesMw[0];
  let leastMissMw = Infinity;
  for (const zone of zonesMw) {
    const missMw = Math.max(zone[0] - mw, mw - zone[1]);
    if (missMw < TOLERANCE) return zone;
    if (missMw < leastMissMw) [nearest, leastMissMw] = [zone, missMw];
  }
  return nearest;
}

import type { Plant, Reservoir, UnitGroup } from "../case.ts";
import { forebayM, plantHeadM, TOLERANCE, topMw, unitMw } from "../physics.ts";
import type { Schedule } from "../schedule.ts";
import { at } from "../series.ts";
import type { Ledger } from "./ledger.ts";

/**
 * Runs when the ledger holds the reservoir's flows and volumes. Output counts as the curves give it, not as the
 * schedule states it.
 */
export function verifyPlant(
  { name, initialVolumeHm3 }: Reservoir,
  plant: Plant,
  entry: Schedule["reservoirs"][number],
  ledger: Ledger,
): void {
  const { judge, periods } = ledger;
  const turbinedM3s = ledger.recorded("TURBINED_M3S", name)!;
  const volumeHm3 = ledger.recorded("VOLUME_HM3", name)!;
  const headM = entry.spillM3s.map((spillM3s, period) => {
    const meanHm3 = ((period > 0 ? volumeHm3[period - 1] : initialVolumeHm3) + volumeHm3[period]) / 2;
    return plantHeadM(plant, turbinedM3s[period], spillM3s, forebayM(plant, meanHm3));
  });
  const plantMw = ledger.zeros();
  const reserveMw = ledger.zeros();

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
        const wasOn = period > 0 ? on[period - 1] : unitIndex < (group.initialOnCount ?? Infinity);
        if (!wasOn) ledger.startCosts[period] += group.startCost ?? 0;
        plantMw[period] += outputMw;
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
  const supplyMw = ledger.supplyMw.get(plant.subsystem)!;
  for (let period = 0; period < periods; period++) {
    judge.within("PLANT_RESERVE", name, period, reserveMw[period], at(plant.reserveMw, period), Infinity);
    supplyMw[period] += plantMw[period];
  }
  ledger.record("HYDRO_MW", name, plantMw);
  ledger.record("HYDRO_RESERVE_MW", name, reserveMw);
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

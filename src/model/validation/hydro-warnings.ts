import type { Case, Plant, Reservoir, UnitGroup } from "../case.ts";
import { efficiency, netHeadM, plantHeadM, polynomial, TOLERANCE, topMw, unitMw } from "../physics.ts";
import { at } from "../series.ts";
import { grouped } from "../wording.ts";
import type { Findings, Path } from "./problem.ts";

const SAMPLES = 32;
/** Fitted tailrace curves wobble by a few centimetres. */
const NOTABLE_FALL_M = 0.1;

/** What the rules allow of reservoirs and plants but a planner should know. Curves are judged at samples. */
export function warnOfReservoirs(source: Case, warnings: Findings): void {
  source.reservoirs?.forEach((reservoir, index) => {
    const path = ["reservoirs", index];
    const { initialVolumeHm3, plant } = reservoir;
    const [min, max] = [at(reservoir.minVolumeHm3, 0), at(reservoir.maxVolumeHm3, 0)];
    if (initialVolumeHm3 < min - TOLERANCE || initialVolumeHm3 > max + TOLERANCE)
      warnings.add(
        "INITIAL_OUTSIDE_LIMITS",
        [...path, "initialVolumeHm3"],
        `The volume starts at ${initialVolumeHm3} hm³ and must be within ${min} to ${max} hm³ by the end of period 1.`,
      );
    if (!plant) return;
    warnOfTailrace(reservoir, plant, [...path, "plant", "tailraceM"], warnings);
    plant.unitGroups?.forEach((group, groupIndex) => {
      if (group.count > 0) warnOfGroup(plant, group, [...path, "plant", "unitGroups", groupIndex], warnings);
    });
  });
}

function samples(from: number, to: number): number[] {
  return Array.from({ length: SAMPLES + 1 }, (_, step) => from + ((to - from) * step) / SAMPLES);
}

function warnOfTailrace(reservoir: Reservoir, plant: Plant, path: Path, warnings: Findings): void {
  const turbinedM3s = (plant.unitGroups ?? []).reduce(
    (sum, group) => sum + group.count * group.maxFlowM3s,
    0,
  );
  // With no spill limit, a flood is taken as twice the larger of the turbines' flow and the inflow.
  const floodM3s = 2 * Math.max(turbinedM3s, ...[reservoir.inflowM3s ?? 0].flat());
  const spillM3s = plant.spillRaisesTailrace === false ? 0 : (reservoir.maxSpillM3s ?? floodM3s);
  const largestM3s = Math.min(
    turbinedM3s + spillM3s,
    Math.max(...[reservoir.maxOutflowM3s ?? Infinity].flat()),
  );
  let peak = { flowM3s: 0, levelM: -Infinity };
  let fall = { fromM3s: 0, toM3s: 0, depthM: 0 };
  for (const flowM3s of samples(0, largestM3s)) {
    const levelM = polynomial(plant.tailraceM, flowM3s);
    if (levelM > peak.levelM) peak = { flowM3s, levelM };
    const depthM = peak.levelM - levelM;
    if (depthM > fall.depthM) fall = { fromM3s: peak.flowM3s, toM3s: flowM3s, depthM };
  }
  if (fall.depthM < NOTABLE_FALL_M) return;
  const range = `${grouped(fall.fromM3s)} to ${grouped(fall.toM3s)} m³/s`;
  warnings.add(
    "TAILRACE_FALLS",
    path,
    `The tailrace level falls by ${grouped(fall.depthM, 2)} m as outflow rises from ${range}, so more water gives more head there.`,
  );
}

/** Judged with the unit running alone and no spill, which is its best head where the tailrace rises. */
function warnOfGroup(plant: Plant, group: UnitGroup, path: Path, warnings: Findings): void {
  const outputsMw: number[] = [];
  let bestEfficiency = 0;
  for (const flowM3s of samples(group.minFlowM3s ?? 0, group.maxFlowM3s)) {
    const headM = plantHeadM(plant, flowM3s, 0);
    outputsMw.push(unitMw(group, flowM3s, headM));
    bestEfficiency = Math.max(bestEfficiency, efficiency(group, flowM3s, netHeadM(group, flowM3s, headM)));
  }
  const [leastMw, mostMw] = [Math.min(...outputsMw), Math.max(...outputsMw)];
  const bottomMw = Math.min(...group.zonesMw.map(([min]) => min));
  if (mostMw < bottomMw - TOLERANCE)
    warnings.add(
      "ZONE_UNREACHABLE",
      [...path, "zonesMw"],
      `At this head a unit gives at most ${grouped(mostMw, 2)} MW, below its lowest zone (from ${bottomMw} MW), so it stays off.`,
    );
  else if (leastMw > topMw(group) + TOLERANCE)
    warnings.add(
      "ZONE_UNREACHABLE",
      [...path, "zonesMw"],
      `At this head a unit gives at least ${grouped(leastMw, 2)} MW, above its highest zone (to ${topMw(group)} MW), so it runs only if outflow lowers the head.`,
    );
  if (bestEfficiency > 1 + 1e-9)
    warnings.add(
      "EFFICIENCY_ABOVE_ONE",
      [...path, "efficiency"],
      `The efficiency reaches ${grouped(bestEfficiency, 3)}. It is a share, not a percentage.`,
    );
}

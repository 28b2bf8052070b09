import type { Case, Plant, Reservoir, UnitGroup } from "../case.ts";
import {
  efficiency,
  forebayM,
  netHeadM,
  plantHeadM,
  tailraceM,
  TOLERANCE,
  topMw,
  unitMw,
} from "../physics.ts";
import { at } from "../series.ts";
import { grouped, quote } from "../wording.ts";
import type { Findings, Path } from "./problem.ts";

const SAMPLES = 32;
/** Fitted level curves wobble by a few centimetres. */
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
    if (plant.forebayCurveM) warnOfForebay(reservoir, plant, [...path, "plant", "forebayCurveM"], warnings);
    warnOfTailrace(reservoir, plant, [...path, "plant", "tailraceM"], warnings);
    plant.unitGroups?.forEach((group, groupIndex) => {
      if (group.count > 0)
        warnOfGroup(
          plant,
          forebayM(plant, initialVolumeHm3),
          group,
          [...path, "plant", "unitGroups", groupIndex],
          warnings,
        );
    });
  });
}

/** A pump that lifts back what a plant turbines is often that plant's own machine. */
export function warnOfPumps({ channels = [], reservoirs = [] }: Case, warnings: Findings): void {
  const byName = new Map(reservoirs.map((reservoir) => [reservoir.name, reservoir]));
  channels.forEach(({ from, to, pump }, index) => {
    if (!pump) return;
    const path = ["channels", index, "pump"];
    const { plant, downstream } = byName.get(pump.reversibleWith ?? to)!;
    if (pump.reversibleWith !== undefined && !plant)
      warnings.add("NO_EFFECT", [...path, "reversibleWith"], `${quote(pump.reversibleWith)} has no plant.`);
    if (pump.reversibleWith === undefined && plant && downstream?.reservoir === from)
      warnings.add(
        "PUMPS_WHILE_GENERATING",
        path,
        `It can pump while the plant of ${quote(to)} generates. If they are one machine, set "reversibleWith": ${quote(to)}.`,
      );
  });
}

function samples(from: number, to: number): number[] {
  return Array.from({ length: SAMPLES + 1 }, (_, step) => from + ((to - from) * step) / SAMPLES);
}

/** The deepest fall of a level below an earlier one, over rising arguments; undefined if none is notable. */
function notableFall(
  xs: number[],
  levelAt: (x: number) => number,
): { from: number; to: number; depthM: number } | undefined {
  let peak = { x: 0, levelM: -Infinity };
  let fall = { from: 0, to: 0, depthM: 0 };
  for (const x of xs) {
    const levelM = levelAt(x);
    if (levelM > peak.levelM) peak = { x, levelM };
    const depthM = peak.levelM - levelM;
    if (depthM > fall.depthM) fall = { from: peak.x, to: x, depthM };
  }
  return fall.depthM < NOTABLE_FALL_M ? undefined : fall;
}

function warnOfForebay(reservoir: Reservoir, plant: Plant, path: Path, warnings: Findings): void {
  const reachHm3 = [reservoir.minVolumeHm3, reservoir.maxVolumeHm3, reservoir.initialVolumeHm3].flat();
  const volumesHm3 = samples(Math.min(...reachHm3), Math.max(...reachHm3));
  const fall = notableFall(volumesHm3, (volumeHm3) => forebayM(plant, volumeHm3));
  if (fall)
    warnings.add(
      "FOREBAY_FALLS",
      path,
      `The level falls by ${grouped(fall.depthM, 2)} m as the volume rises from ${grouped(fall.from, 2)} to ${grouped(fall.to, 2)} hm³. The constant term comes first, and volumes are absolute.`,
    );
  const tailM = tailraceM(plant, 0);
  const dryHm3 = volumesHm3.findLast((volumeHm3) => forebayM(plant, volumeHm3) <= tailM);
  if (dryHm3 !== undefined)
    warnings.add(
      "NO_HEAD",
      path,
      `At ${grouped(dryHm3, 2)} hm³ the level is ${grouped(forebayM(plant, dryHm3), 2)} m, not above the tailrace (${grouped(tailM, 2)} m), so the plant gives nothing there.`,
    );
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
  const fall = notableFall(samples(0, largestM3s), (flowM3s) => tailraceM(plant, flowM3s));
  if (!fall) return;
  const range = `${grouped(fall.from)} to ${grouped(fall.to)} m³/s`;
  warnings.add(
    "TAILRACE_FALLS",
    path,
    `The tailrace level falls by ${grouped(fall.depthM, 2)} m as outflow rises from ${range}, so more water gives more head there.`,
  );
}

/** Judged at the initial volume with the unit running alone and no spill, which is its best head where the tailrace rises. */
function warnOfGroup(plant: Plant, levelM: number, group: UnitGroup, path: Path, warnings: Findings): void {
  const outputsMw: number[] = [];
  let bestEfficiency = 0;
  for (const flowM3s of samples(group.minFlowM3s ?? 0, group.maxFlowM3s)) {
    const headM = plantHeadM(plant, flowM3s, 0, levelM);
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

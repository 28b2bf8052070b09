import type { Plant, UnitGroup } from "../../../src/model/case.ts";
import { plantHeadM, unitMw } from "../../../src/model/physics.ts";
import { findEdge } from "../../../src/solver/subproblems/hydro/root.ts";
import { range } from "./program.ts";

const POINTS_ON_A_HILL_CURVE = 6;
const POINTS_AT_CONSTANT_EFFICIENCY = 3;
const POINTS_WHILE_SPILLING = 2;
const COUNTS_SAMPLED = 6;
const SCAN_STEPS = 100;

/** So many units of a group at equal flows, with their totals, beside a spill. */
export interface Sample {
  units: number;
  flowM3s: number;
  mw: number;
  spillM3s: number;
}

/** Flows spread over the first stretch in which a unit's output lies in the zone. */
function flowsInZone(
  group: UnitGroup,
  [lowMw, highMw]: number[],
  mwAt: (flowM3s: number) => number,
  points: number,
): number[] {
  const { minFlowM3s = 0, maxFlowM3s } = group;
  const inZone = (flowM3s: number): boolean => mwAt(flowM3s) >= lowMw && mwAt(flowM3s) <= highMw;
  const scan = range(0, SCAN_STEPS + 1).map(
    (step) => minFlowM3s + ((maxFlowM3s - minFlowM3s) * step) / SCAN_STEPS,
  );
  const first = scan.findIndex(inZone);
  if (first < 0) return [];
  const after = scan.findIndex((flowM3s, step) => step > first && !inZone(flowM3s));
  const fromM3s = first === 0 ? minFlowM3s : findEdge(inZone, scan[first], scan[first - 1]);
  const toM3s = after < 0 ? maxFlowM3s : findEdge(inZone, scan[after - 1], scan[after]);
  return range(0, points).map((i) => fromM3s + ((toM3s - fromM3s) * i) / (points - 1));
}

/**
 * Points of a group's exact curves, by zone, with no spill and with the most up to `mostSpillM3s` that leaves the
 * zone in reach. For the head, other groups are taken to run at the same share of their flow, or else to be off.
 */
export function sampleGroup(plant: Plant, group: UnitGroup, mostSpillM3s: number): Sample[][] {
  const flowOf = ({ count, maxFlowM3s }: UnitGroup): number => count * maxFlowM3s;
  if (flowOf(group) === 0) return [];
  const plantScale = plant.unitGroups!.reduce((sum, each) => sum + flowOf(each), 0) / flowOf(group);
  const counts = new Set([
    1,
    ...range(1, COUNTS_SAMPLED + 1).map((i) => Math.ceil((group.count * i) / COUNTS_SAMPLED)),
  ]);
  const dryPoints = group.efficiency.length > 1 ? POINTS_ON_A_HILL_CURVE : POINTS_AT_CONSTANT_EFFICIENCY;
  const spillsM3s = mostSpillM3s > 0 ? [1, 0.75, 0.5, 0.25, 0.1].map((share) => share * mostSpillM3s) : [];

  const sample = (zone: number[], units: number, scale: number, spillM3s: number): Sample[] => {
    const mwAt = (flowM3s: number): number =>
      unitMw(group, flowM3s, plantHeadM(plant, scale * units * flowM3s, spillM3s, plant.forebayM!));
    return flowsInZone(group, zone, mwAt, spillM3s > 0 ? POINTS_WHILE_SPILLING : dryPoints).map(
      (flowM3s) => ({ units, flowM3s: units * flowM3s, mw: units * mwAt(flowM3s), spillM3s }),
    );
  };
  const firstFound = (settings: number[], samplesAt: (setting: number) => Sample[]): Sample[] =>
    settings.reduce<Sample[]>((found, setting) => (found.length > 0 ? found : samplesAt(setting)), []);
  return group.zonesMw.map((zone) =>
    [...counts].flatMap((units) => [
      ...firstFound([plantScale, 1], (scale) => sample(zone, units, scale, 0)),
      ...firstFound(spillsM3s, (spillM3s) => sample(zone, units, plantScale, spillM3s)),
    ]),
  );
}

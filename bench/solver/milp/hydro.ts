import type { Plant, UnitGroup } from "../../../src/model/case.ts";
import { plantHeadM, topMw, unitMw } from "../../../src/model/physics.ts";
import { at } from "../../../src/model/series.ts";
import { type Program, range, type Term, times } from "./program.ts";

const POINTS_ON_A_HILL_CURVE = 7;
const POINTS_AT_CONSTANT_EFFICIENCY = 3;
const HEAD_PIECES = 6;
const SCAN_STEPS = 4000;

/** Flows spread over those at which a unit is in the zone; none if it cannot reach the zone at this head. */
function flowsInZone(group: UnitGroup, [lowMw, highMw]: [number, number], headM: number): number[] {
  const { minFlowM3s = 0, maxFlowM3s } = group;
  const flowAt = (share: number): number => minFlowM3s + share * (maxFlowM3s - minFlowM3s);
  const inside = range(0, SCAN_STEPS + 1).filter((step) => {
    const mw = unitMw(group, flowAt(step / SCAN_STEPS), headM);
    return mw >= lowMw && mw <= highMw;
  });
  // Past its peak a curve may come back into the zone. Only the first stretch is used.
  const stretch = inside.filter((step, i) => step === inside[0] + i);
  if (stretch.length === 0) return [];
  const points = group.efficiency.length > 1 ? POINTS_ON_A_HILL_CURVE : POINTS_AT_CONSTANT_EFFICIENCY;
  return range(0, points).map((i) =>
    flowAt((stretch[0] + ((stretch.length - 1) * i) / (points - 1)) / SCAN_STEPS),
  );
}

/**
 * A plant's turbined flow and output in each period. Each zone of each group has an integer count of units, shared
 * among points of the unit's curve at the head of full flow. A piecewise-linear term adds what the higher head
 * gives at lower flows. Spill does not raise the tailrace.
 */
export function addPlant(program: Program, plant: Plant, periods: number): { flowM3s: Term[]; mw: Term[] }[] {
  const groups = plant.unitGroups ?? [];
  const total = (of: (group: UnitGroup) => number): number =>
    groups.reduce((sum, group) => sum + group.count * of(group), 0);
  const fullM3s = total(({ maxFlowM3s }) => maxFlowM3s);
  const headM = plantHeadM(plant, fullM3s, 0);
  const zonesOf = groups.map((group) =>
    group.zonesMw
      .map((zone) => {
        const flowsM3s = flowsInZone(group, zone, headM);
        return flowsM3s.length > 0
          ? flowsM3s
          : flowsInZone(group, zone, plantHeadM(plant, group.maxFlowM3s, 0));
      })
      .filter((flowsM3s) => flowsM3s.length > 0),
  );
  // Units are taken to run at 85 % of their largest flow, near the top of most hill curves.
  const mwPerM3s = (atHeadM: number): number =>
    total((group) => unitMw(group, 0.85 * group.maxFlowM3s, atHeadM)) / (0.85 * fullM3s);
  const gainMw = (flowM3s: number): number =>
    flowM3s * (mwPerM3s(plantHeadM(plant, flowM3s, 0)) - mwPerM3s(headM));
  const pieceM3s = fullM3s / HEAD_PIECES;
  const gains = range(0, HEAD_PIECES).map(
    (i) => (gainMw((i + 1) * pieceM3s) - gainMw(i * pieceM3s)) / pieceM3s,
  );

  return range(0, periods).map((t) => {
    const [flowM3s, mw, capacityMw]: Term[][] = [[], [], []];
    groups.forEach((group, index) => {
      const available = at(group.availableCount, t, group.count);
      const counts = zonesOf[index].map((flowsM3s): Term => {
        const count = program.integer(0, available);
        const shares = flowsM3s.map((pointM3s): Term => {
          const share = program.column(0, available);
          flowM3s.push([share, pointM3s]);
          mw.push([share, unitMw(group, pointM3s, headM)]);
          return [share, 1];
        });
        program.equal([...shares, [count, -1]]);
        return [count, 1];
      });
      if (counts.length > 1) program.atMost(counts, available);
      capacityMw.push(...times(topMw(group), counts));
    });
    // One column carries the flow, so that the water rows stay short.
    const turbined: Term[] = [[program.column(0, fullM3s), 1]];
    program.equal([...flowM3s, ...times(-1, turbined)]);
    if (gains.some((gain) => Math.abs(gain) > 1e-9)) {
      const pieces = gains.map((): Term => [program.column(0, pieceM3s), 1]);
      program.equal([...pieces, ...times(-1, turbined)]);
      mw.push(...pieces.map(([column], i): Term => [column, gains[i]]));
    }
    program.atMost([...mw, ...times(-1, capacityMw)], -at(plant.reserveMw, t));
    return { flowM3s: turbined, mw };
  });
}

import type { Plant } from "../../../src/model/case.ts";
import { plantHeadM, topMw } from "../../../src/model/physics.ts";
import { at } from "../../../src/model/series.ts";
import { sampleGroup } from "./plant-samples.ts";
import { type Program, type Term, times } from "./program.ts";

/**
 * A plant's turbined flow and output in each period, beside that period's spill column. Each group runs a convex
 * mix of samples of its exact curves, with a whole number of units in each zone. Spill with no limit cannot be
 * sampled, and leaves the head as it is.
 */
export function addPlant(
  program: Program,
  plant: Plant,
  spills: Term[],
  maxSpillM3s: number,
): { flowM3s: Term[]; mw: Term[] }[] {
  const lowersHead =
    maxSpillM3s < Infinity && plantHeadM(plant, 0, maxSpillM3s, 0) < plantHeadM(plant, 0, 0, 0);
  const groups = (plant.unitGroups ?? []).map((group) => ({
    group,
    zones: sampleGroup(plant, group, lowersHead ? maxSpillM3s : 0),
  }));
  const mostRoomMw = Math.max(
    1e-3,
    ...groups.map(({ group }) => topMw(group) - Math.min(...group.zonesMw.flat())),
  );
  return spills.map((spill, t) => {
    const [flowM3s, mw, capacityMw, running, allCounts]: Term[][] = [[], [], [], [], []];
    for (const { group, zones } of groups) {
      const available = at(group.availableCount, t, group.count);
      const [shares, forgoneSpillM3s]: Term[][] = [[], []];
      const counts = zones.map((samples): Term => {
        const count = program.integer(0, available);
        const units = samples.map((sample): Term => {
          const share = program.column(0, 1);
          shares.push([share, 1]);
          flowM3s.push([share, sample.flowM3s]);
          mw.push([share, sample.mw]);
          forgoneSpillM3s.push([share, maxSpillM3s - sample.spillM3s]);
          return [share, sample.units];
        });
        program.equal([...units, [count, -1]]);
        return [count, 1];
      });
      program.atMost(shares, 1);
      if (lowersHead) program.atMost([spill, ...forgoneSpillM3s], maxSpillM3s);
      if (counts.length > 1 && available < group.count) program.atMost(counts, available);
      running.push(...shares);
      allCounts.push(...counts);
      capacityMw.push(...times(topMw(group), counts));
    }
    if (at(plant.reserveMw, t) > 0) {
      program.atMost([...mw, ...times(-1, capacityMw)], -at(plant.reserveMw, t));
      // The relaxation would otherwise hold the reserve on a fraction of a unit.
      program.between(1, running, Infinity);
      program.between(Math.ceil(at(plant.reserveMw, t) / mostRoomMw - 1e-9), allCounts, Infinity);
    }
    // One column carries the flow, so that the water rows stay short.
    const turbined: Term[] = [[program.column(0, Infinity), 1]];
    program.equal([...flowM3s, ...times(-1, turbined)]);
    return { flowM3s: turbined, mw };
  });
}

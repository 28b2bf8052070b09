import type { Reservoir, UnitGroup } from "../../../../src/model/case.ts";
import { forebayM, plantHeadM, topMw, unitMw } from "../../../../src/model/physics.ts";
import { at } from "../../../../src/model/series.ts";

// A plant's operations in its first period, unit by unit on the exact curves. It shares only the physics with the solver.

const FLOW_STEPS = [0, 60, 20, 8];
const SPILL_STEPS = 4;
const VOLUME_STEPS = 2;

type Range = [least: number, most: number];

/** A reservoir, with what hard limits and its water leave it. */
export interface Site extends Reservoir {
  outputMw?: Range;
  turbinedM3s?: Range;
  spillM3s?: Range;
  /** The mean volume, counted from the initial one. */
  volumeHm3?: Range;
}

export const ANY: Range = [0, Infinity];

export const spillRange = ({ spillM3s = ANY, maxSpillM3s = Infinity }: Site): Range => [
  spillM3s[0],
  Math.min(spillM3s[1], maxSpillM3s),
];

export interface Operation {
  /** The units that are on. */
  groups: UnitGroup[];
  flowsM3s: number[];
  spillM3s: number;
  outflowM3s: number;
  turbinedM3s: number;
  volume: number;
  mw: number;
  /** The first rule that it breaks. */
  fault?: string;
}

export function operate(
  reservoir: Site,
  groups: UnitGroup[],
  flowsM3s: number[],
  spillM3s: number,
  volume = 0,
  slack = 0,
): Operation {
  const plant = reservoir.plant!;
  const within = (value: number, low: number, high: number) => value >= low - slack && value <= high + slack;
  const turbinedM3s = flowsM3s.reduce((sum, flowM3s) => sum + flowM3s, 0);
  const outflowM3s = turbinedM3s + spillM3s;
  const headM = plantHeadM(
    plant,
    turbinedM3s,
    spillM3s,
    forebayM(plant, reservoir.initialVolumeHm3 + volume),
  );
  let [mw, roomMw] = [0, 0];
  let fault: string | undefined;
  groups.forEach((group, unit) => {
    const ownMw = unitMw(group, flowsM3s[unit], headM);
    if (!within(flowsM3s[unit], group.minFlowM3s ?? 0, group.maxFlowM3s)) fault ??= "unit flow";
    if (!group.zonesMw.some(([low, high]) => within(ownMw, low, high))) fault ??= "zone";
    if (groups.lastIndexOf(group) - groups.indexOf(group) >= at(group.availableCount, 0, group.count))
      fault ??= "availability";
    mw += ownMw;
    roomMw += topMw(group) - ownMw;
  });
  if (!within(roomMw, at(plant.reserveMw, 0), Infinity)) fault ??= "reserve";
  if (!within(spillM3s, ...spillRange(reservoir))) fault ??= "spill";
  if (!within(mw, ...(reservoir.outputMw ?? ANY))) fault ??= "output";
  if (!within(turbinedM3s, ...(reservoir.turbinedM3s ?? ANY))) fault ??= "turbined flow";
  if (!within(volume, ...(reservoir.volumeHm3 ?? [0, 0]))) fault ??= "volume";
  if (!within(outflowM3s, at(reservoir.minOutflowM3s, 0), at(reservoir.maxOutflowM3s, 0)))
    fault ??= "outflow";
  return { groups, flowsM3s, spillM3s, outflowM3s, turbinedM3s, volume, mw, fault };
}

function grid(from: number, to: number, steps: number): number[] {
  return to <= from ? [from] : Array.from({ length: steps + 1 }, (_, i) => from + ((to - from) * i) / steps);
}

function product<T>(lists: T[][]): T[][] {
  return lists.reduce<T[][]>((rows, list) => rows.flatMap((row) => list.map((item) => [...row, item])), [[]]);
}

/** The feasible operations on a grid of unit flows, spills and volumes, in one list for each choice of running units. */
export function gridOperations(reservoir: Site): Operation[][] {
  const choices = product(
    reservoir.plant!.unitGroups!.map((group) =>
      Array.from({ length: group.count + 1 }, (_, running) => Array<UnitGroup>(running).fill(group)),
    ),
  ).map((choice) => choice.flat());
  const [leastSpill, mostSpill] = spillRange(reservoir);
  const volumes = grid(...(reservoir.volumeHm3 ?? [0, 0]), VOLUME_STEPS);
  const lists = choices.map((groups) =>
    product(groups.map((group) => grid(group.minFlowM3s ?? 0, group.maxFlowM3s, FLOW_STEPS[groups.length])))
      .flatMap((flowsM3s) => {
        const turbinedM3s = flowsM3s.reduce((sum, flowM3s) => sum + flowM3s, 0);
        const least = Math.max(leastSpill, at(reservoir.minOutflowM3s, 0) - turbinedM3s + 1e-9);
        const most = Math.min(mostSpill, at(reservoir.maxOutflowM3s, 0) - turbinedM3s - 1e-9);
        return grid(least, most, SPILL_STEPS).flatMap((spillM3s) =>
          volumes.map((volume) => operate(reservoir, groups, flowsM3s, spillM3s, volume)),
        );
      })
      .filter(({ fault }) => !fault),
  );
  return lists.filter((list) => list.length > 0);
}

/** Moves one or two of the flows and the volume at a time, in ever smaller steps, so as to reach the limits that lie between grid points. */
function polish(reservoir: Site, start: Operation, score: (operation: Operation) => number): Operation {
  const units = start.flowsM3s.length;
  const directions = product([
    ...Array(units + 1).fill([-1, 0, 1]),
    reservoir.volumeHm3 ? [-0.3, 0, 0.3] : [0],
  ] as number[][]).filter((direction) => [1, 2].includes(direction.filter(Boolean).length));
  let best = start;
  for (let [stepM3s, rounds] = [16, 0]; stepM3s > 1e-5 && rounds < 150; rounds++) {
    const before = best;
    for (const direction of directions) {
      const flowsM3s = best.flowsM3s.map((flowM3s, unit) => flowM3s + stepM3s * direction[unit]);
      const spillM3s = best.spillM3s + stepM3s * direction[units];
      const trial = operate(
        reservoir,
        best.groups,
        flowsM3s,
        spillM3s,
        best.volume + stepM3s * direction[units + 1],
      );
      if (!trial.fault && score(trial) > score(best) + 1e-10) best = trial;
    }
    if (best === before) stepM3s /= 3;
  }
  return best;
}

/** A real operation with the highest score that the grid and a local search find. */
export function bestOperation(
  reservoir: Site,
  operations: Operation[][],
  score: (operation: Operation) => number,
): Operation {
  const highest = (list: Operation[]) => list.reduce((a, b) => (score(b) > score(a) ? b : a));
  return highest(operations.map((list) => polish(reservoir, highest(list), score)));
}

/**
 * The most that one unit's curve strays from a chord of it, on the side that `sense` seeks: 0 for the most output
 * of a concave curve. Sharing flow on convex envelopes overstates a plant by no more (Shapley and Folkman).
 */
export function nonConvexityMw(reservoir: Reservoir, sense: number): number {
  const plant = reservoir.plant!;
  let mostMw = 0;
  for (const group of plant.unitGroups!) {
    const headM = plantHeadM(plant, 0, 0, forebayM(plant, reservoir.initialVolumeHm3));
    const mw = grid(group.minFlowM3s ?? 0, group.maxFlowM3s, 24).map((flowM3s) =>
      unitMw(group, flowM3s, headM),
    );
    for (let from = 0; from < mw.length; from++) {
      for (let to = from + 2; to < mw.length; to++) {
        for (let i = from + 1; i < to; i++) {
          const chordMw = mw[from] + ((mw[to] - mw[from]) * (i - from)) / (to - from);
          mostMw = Math.max(mostMw, sense * (chordMw - mw[i]));
        }
      }
    }
  }
  return mostMw;
}

import type { Reservoir } from "../../../model/case.ts";
import { plantHeadM } from "../../../model/physics.ts";
import { type Combination, combinationsOf } from "./combinations.ts";
import { LoadSharing } from "./load-sharing.ts";
import { findEdge, findFixedPoint, findPeak, findRoot } from "./root.ts";
import type { Sense } from "./unit-curve.ts";

const FLOW_SLACK_M3S = 1e-7;
/** Head and flow settle within so many rounds, unless a unit's zone ends near its peak. */
const SETTLING_ROUNDS = 20;

/** A plant's exact operation in one period. Unit flows run member by member. */
export interface Loading {
  combination: Combination;
  flowsM3s: number[];
  spillM3s: number;
  mw: number;
}

/** The turbined flow with every unit at an end of its range, under the head last set. */
function endFlowM3s({ members }: Combination, sense: Sense, pastPeakSense = sense): number {
  let flowM3s = 0;
  for (const { curve, count } of members)
    flowM3s += count * ((curve.pastPeak ? pastPeakSense : sense) > 0 ? curve.toM3s : curve.fromM3s);
  return flowM3s;
}

/** What a combination of units can produce while the reservoir releases a given outflow, spill included. */
export class Powerhouse {
  readonly combinations: Combination[];
  readonly maxSpillM3s: number;
  private readonly sharing = new LoadSharing();
  /** Whether, at a fixed outflow, the head depends on how much of it is turbined. */
  private readonly headFollowsTurbines: boolean;
  private headM = 0;
  /** The range that `findTurbinedRange` found, and the flow that `extremeMw` chose in it. */
  private leastM3s = 0;
  private mostM3s = 0;
  private chosenM3s = 0;

  constructor(readonly reservoir: Reservoir) {
    const { plant } = reservoir;
    this.combinations = combinationsOf(reservoir);
    this.maxSpillM3s = reservoir.maxSpillM3s ?? Infinity;
    this.headFollowsTurbines = plant?.spillRaisesTailrace === false || (plant?.sharedLoss ?? 0) !== 0;
  }

  /** The least (−1) or most (+1) that the units can turbine beside a fixed spill. */
  turbinedLimitM3s(combination: Combination, sense: Sense, spillM3s: number): number {
    return this.settle(combination, sense, () => spillM3s);
  }

  /** The turbined flow at which every unit gives its least: one past its peak then passes the most water. */
  weakestM3s(combination: Combination, spillOf: (turbinedM3s: number) => number): number {
    return this.settle(combination, -1, spillOf, 1);
  }

  canRelease(combination: Combination, outflowM3s: number): boolean {
    return this.findTurbinedRange(combination, outflowM3s);
  }

  /** No loading passes this output; NaN if the units cannot run at this outflow. */
  limitMw(combination: Combination, outflowM3s: number, sense: Sense): number {
    return this.extremeMw(combination, outflowM3s, sense, false);
  }

  /** The most (or least) output that `load` can give; NaN if the units cannot run at this outflow. */
  reachableMw(combination: Combination, outflowM3s: number, sense: Sense): number {
    return this.extremeMw(combination, outflowM3s, sense, true);
  }

  /** The loading with exactly this outflow whose output is nearest to the target. It spills as little as it can. */
  load(combination: Combination, outflowM3s: number, targetMw: number): Loading | undefined {
    const flowsAt = (turbinedM3s: number, sense: Sense): number[] => {
      const flowsM3s: number[] = [];
      this.setHead(combination, turbinedM3s, outflowM3s - turbinedM3s);
      this.sharing.loadMw(combination, turbinedM3s, sense, flowsM3s);
      return flowsM3s;
    };
    const loading = (turbinedM3s: number, flowsM3s: number[]): Loading => {
      let [unit, mw] = [0, 0];
      for (const { curve, count } of combination.members) {
        for (let k = 0; k < count; k++) mw += curve.mw(flowsM3s[unit++]);
      }
      return { combination, flowsM3s, spillM3s: Math.max(0, outflowM3s - turbinedM3s), mw };
    };
    const mostMw = this.reachableMw(combination, outflowM3s, 1);
    if (Number.isNaN(mostMw)) return undefined;
    const bestM3s = this.chosenM3s;
    if (targetMw >= mostMw) return loading(bestM3s, flowsAt(bestM3s, 1));

    this.reachableMw(combination, outflowM3s, -1);
    const worstM3s = this.chosenM3s;
    const excessMw = (turbinedM3s: number): number =>
      this.mwAt(combination, outflowM3s, turbinedM3s, 1, true) - targetMw;
    if (excessMw(worstM3s) <= 0) {
      const turbinedM3s = findRoot(excessMw, worstM3s, bestM3s, 1e-7);
      return loading(turbinedM3s, flowsAt(turbinedM3s, 1));
    }
    // Spill can take no more, so the rest is shed by sharing the flow badly.
    const [good, bad] = [flowsAt(worstM3s, 1), flowsAt(worstM3s, -1)];
    const blend = (share: number): Loading =>
      loading(
        worstM3s,
        good.map((flowM3s, unit) => flowM3s + share * (bad[unit] - flowM3s)),
      );
    return blend(findRoot((share) => blend(share).mw - targetMw, 0, 1, 1e-7));
  }

  private extremeMw(combination: Combination, outflowM3s: number, sense: Sense, exact: boolean): number {
    if (!this.findTurbinedRange(combination, outflowM3s)) return NaN;
    const { leastM3s, mostM3s } = this;
    this.chosenM3s = sense > 0 ? mostM3s : leastM3s;
    const mw = this.mwAt(combination, outflowM3s, this.chosenM3s, sense, exact);
    if (mostM3s - leastM3s < FLOW_SLACK_M3S || this.surelyRises(combination, outflowM3s)) return mw;

    const signedMw = (turbinedM3s: number): number =>
      sense * this.mwAt(combination, outflowM3s, turbinedM3s, sense, exact);
    const weakestM3s = (): number =>
      Math.max(
        leastM3s,
        Math.min(
          mostM3s,
          this.weakestM3s(combination, (turbinedM3s) => outflowM3s - turbinedM3s),
        ),
      );
    let bestMw = sense * mw;
    for (const other of sense > 0 ? [findPeak(signedMw, leastM3s, mostM3s)] : [mostM3s, weakestM3s()]) {
      const otherMw = signedMw(other);
      if (otherMw > bestMw) [bestMw, this.chosenM3s] = [otherMw, other];
    }
    return sense * bestMw;
  }

  /** Whether output still grows with turbined flow at the top of the range, with room to spare. */
  private surelyRises(combination: Combination, outflowM3s: number): boolean {
    const { plant } = this.reservoir;
    if (!plant) return true;
    const { mostM3s } = this;
    this.setHead(combination, mostM3s, outflowM3s - mostM3s);
    const dropM = this.headFollowsTurbines
      ? this.headM - plantHeadM(plant, mostM3s + 1, outflowM3s - mostM3s - 1)
      : 0;
    let slope = Infinity;
    let mw = 0;
    for (const { curve, count } of combination.members) {
      if (curve.pastPeak) return false;
      slope = Math.min(slope, curve.slope(curve.toM3s));
      mw += count * curve.mw(curve.toM3s);
    }
    return dropM <= 0 || slope > (3 * mw * dropM) / this.headM;
  }

  private mwAt(
    combination: Combination,
    outflowM3s: number,
    turbinedM3s: number,
    sense: Sense,
    exact: boolean,
  ): number {
    this.setHead(combination, turbinedM3s, outflowM3s - turbinedM3s);
    const { sharing } = this;
    return exact
      ? sharing.loadMw(combination, turbinedM3s, sense)
      : sharing.limitMw(combination, turbinedM3s, sense);
  }

  private findTurbinedRange(combination: Combination, outflowM3s: number): boolean {
    const spillOf = (turbinedM3s: number): number => outflowM3s - turbinedM3s;
    const least = Math.max(this.settle(combination, -1, spillOf), outflowM3s - this.maxSpillM3s);
    const most = Math.min(this.settle(combination, 1, spillOf), outflowM3s);
    if (least > most + FLOW_SLACK_M3S) return false;
    this.leastM3s = Math.min(least, most);
    this.mostM3s = most;
    const runs = (turbinedM3s: number): boolean =>
      this.setHead(combination, turbinedM3s, spillOf(turbinedM3s)) &&
      // Near a unit's peak, the head that more flow loses can raise the flow it needs by more still.
      (!this.headFollowsTurbines || endFlowM3s(combination, -1) <= turbinedM3s + 10 * FLOW_SLACK_M3S);
    const [runsAtLeast, runsAtMost] = [runs(this.leastM3s), runs(most)];
    if (runsAtLeast && !runsAtMost) this.mostM3s = findEdge(runs, this.leastM3s, most);
    if (runsAtMost && !runsAtLeast) this.leastM3s = findEdge(runs, most, this.leastM3s);
    return runsAtLeast || runsAtMost;
  }

  /** The turbined flow at which every unit is at an end of its range, under the head that this same flow leaves. */
  private settle(
    combination: Combination,
    sense: Sense,
    spillOf: (turbinedM3s: number) => number,
    pastPeakSense = sense,
  ): number {
    let turbinedM3s = sense > 0 ? combination.maxFlowM3s : 0;
    for (let round = 0; round < SETTLING_ROUNDS; round++) {
      const previousHeadM = this.headM;
      this.setHead(combination, turbinedM3s, spillOf(turbinedM3s));
      if (round > 0 && Math.abs(this.headM - previousHeadM) < 1e-12) return turbinedM3s;
      turbinedM3s = endFlowM3s(combination, sense, pastPeakSense);
    }
    const flowUnder = (flowM3s: number): number => {
      this.setHead(combination, flowM3s, spillOf(flowM3s));
      return endFlowM3s(combination, sense, pastPeakSense);
    };
    return findFixedPoint(flowUnder, turbinedM3s, combination.maxFlowM3s, 1e-10);
  }

  /** True if every running unit can reach its zone. */
  private setHead({ members }: Combination, turbinedM3s: number, spillM3s: number): boolean {
    const { plant } = this.reservoir;
    if (!plant) return true;
    const headM = plantHeadM(plant, turbinedM3s, spillM3s);
    // Rounding in turbined + spill must not make the curves work out their ranges again.
    if (Math.abs(headM - this.headM) > 1e-12) this.headM = headM;
    let runs = true;
    for (const { curve } of members) {
      curve.setHead(this.headM);
      runs &&= curve.reachesZone;
    }
    return runs;
  }
}

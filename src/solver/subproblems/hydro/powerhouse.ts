import type { Plant } from "../../../model/case.ts";
import { plantHeadM } from "../../../model/physics.ts";
import type { Combination } from "./combinations.ts";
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

/** The ranges of the two ways out of a reservoir. */
export interface Outlets {
  turbinedM3s: readonly [number, number];
  spillM3s: readonly [number, number];
}

/** What a combination of units can produce while the reservoir releases a given outflow, spill included. */
export class Powerhouse {
  /** The turbined flows that the last call of `canRelease` found possible. */
  leastM3s = 0;
  mostM3s = 0;
  /** The turbined flow that the last call of `extremeMw` chose. */
  chosenM3s = 0;
  private readonly sharing = new LoadSharing();
  /** Whether, at a fixed outflow, the head depends on how much of it is turbined. */
  private readonly headFollowsTurbines: boolean;
  /** The head less the forebay level. */
  private depthM = 0;
  private levelM = 0;
  private lowLevelM = 0;
  private highLevelM = 0;

  constructor(
    private readonly plant: Plant | undefined,
    readonly outlets: Outlets,
  ) {
    this.headFollowsTurbines = plant?.spillRaisesTailrace === false || (plant?.sharedLoss ?? 0) !== 0;
  }

  /** With a range of levels around it, units may pass any flow that some level in the range allows. */
  setLevel(levelM: number, lowLevelM = levelM, highLevelM = levelM): this {
    [this.levelM, this.lowLevelM, this.highLevelM] = [levelM, lowLevelM, highLevelM];
    return this;
  }

  /** The least (−1) or most (+1) that the units can turbine beside a fixed spill. */
  turbinedLimitM3s(combination: Combination, sense: Sense, spillM3s: number): number {
    return this.settle(combination, sense, () => spillM3s);
  }

  /** The turbined flow at which every unit gives its least: one past its peak then passes the most water. */
  weakestM3s(combination: Combination, spillOf: (turbinedM3s: number) => number): number {
    return this.settle(combination, -1, spillOf, 1);
  }

  /** The loading at these flows whose output is nearest to the target. Less than the most is had by sharing badly. */
  load(combination: Combination, turbinedM3s: number, spillM3s: number, targetMw = Infinity): Loading {
    this.setHead(combination, turbinedM3s, spillM3s);
    const good: number[] = [];
    const mostMw = this.sharing.loadMw(combination, turbinedM3s, 1, good);
    if (targetMw >= mostMw) return { combination, flowsM3s: good, spillM3s, mw: mostMw };
    const bad: number[] = [];
    this.sharing.loadMw(combination, turbinedM3s, -1, bad);
    const blend = (share: number): Loading => {
      const flowsM3s = good.map((flowM3s, unit) => flowM3s + share * (bad[unit] - flowM3s));
      let [unit, mw] = [0, 0];
      for (const { curve, count } of combination.members)
        for (let k = 0; k < count; k++) mw += curve.mw(flowsM3s[unit++]);
      return { combination, flowsM3s, spillM3s, mw };
    };
    return blend(findRoot((share) => blend(share).mw - targetMw, 0, 1, 1e-9));
  }

  /**
   * The most (or least) output at an outflow; NaN if the units cannot run at it. Some loading gives it if `exact`;
   * otherwise it is that of the curves' envelope, which no loading passes.
   */
  extremeMw(combination: Combination, outflowM3s: number, sense: Sense, exact: boolean): number {
    if (!this.canRelease(combination, outflowM3s)) return NaN;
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
    const { plant } = this;
    if (!plant) return true;
    const { mostM3s } = this;
    this.setHead(combination, mostM3s, outflowM3s - mostM3s);
    const dropM = this.headFollowsTurbines
      ? this.depthM - plantHeadM(plant, mostM3s + 1, outflowM3s - mostM3s - 1, 0)
      : 0;
    let slope = Infinity;
    let mw = 0;
    for (const { curve, count } of combination.members) {
      if (curve.pastPeak) return false;
      slope = Math.min(slope, curve.slope(curve.toM3s));
      mw += count * curve.mw(curve.toM3s);
    }
    return dropM <= 0 ? slope > -1e-9 : slope > Math.abs((3 * mw * dropM) / (this.levelM + this.depthM));
  }

  /** As `extremeMw`, at a given turbined flow. */
  mwAt(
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

  canRelease(combination: Combination, outflowM3s: number): boolean {
    const spillOf = (turbinedM3s: number): number => outflowM3s - turbinedM3s;
    const { turbinedM3s: turbined, spillM3s: spill } = this.outlets;
    const least = Math.max(this.settle(combination, -1, spillOf), turbined[0], outflowM3s - spill[1]);
    const most = Math.min(this.settle(combination, 1, spillOf), turbined[1], outflowM3s - spill[0]);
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
      const previousDepthM = this.depthM;
      this.setHead(combination, turbinedM3s, spillOf(turbinedM3s));
      if (round > 0 && Math.abs(this.depthM - previousDepthM) < 1e-12) return turbinedM3s;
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
    const { plant } = this;
    if (!plant) return true;
    const depthM = plantHeadM(plant, turbinedM3s, spillM3s, 0);
    // Rounding in turbined + spill must not make the curves work out their ranges again.
    if (Math.abs(depthM - this.depthM) > 1e-12) this.depthM = depthM;
    let runs = true;
    for (const { curve } of members) {
      curve.setHead(this.levelM + this.depthM, this.lowLevelM + this.depthM, this.highLevelM + this.depthM);
      runs &&= curve.reachesZone;
    }
    return runs;
  }
}

import type { Plant } from "../../../model/case.ts";
import { MW_PER_M3S_M, plantHeadM } from "../../../model/physics.ts";
import type { Combination } from "./combinations.ts";
import { headRangeM } from "./head-range.ts";
import type { Operation } from "./operation.ts";
import { type Outlets, Powerhouse } from "./powerhouse.ts";
import type { Sense } from "./unit-curve.ts";

/** The limits of one period that shape what a combination can do at a given outflow. */
export interface Limits extends Outlets {
  reserveMw: number;
  outputMw: readonly [number, number];
}

/**
 * A plant's powerhouse at the two ends of its forebay's range, with the same flows allowed in both. At any level
 * between, the same flows give an output between the two, in proportion, but for the hill curve's bend with the head.
 */
export class Station {
  readonly low: Powerhouse;
  readonly high: Powerhouse;
  private readonly headRangesM: [number, number][] = [];

  constructor(
    private readonly plant: Plant | undefined,
    readonly limits: Limits,
    private readonly levelsM: readonly [number, number],
  ) {
    const [lowM, highM] = levelsM;
    this.low = new Powerhouse(plant, limits).setLevel(lowM, lowM, highM);
    this.high = highM > lowM ? new Powerhouse(plant, limits).setLevel(highM, lowM, highM) : this.low;
  }

  /** The share of the way from the lowest level to the highest at which these flows leave every unit enough head. */
  leastShare(combination: Combination, outflowM3s: number, turbinedM3s: readonly number[]): number {
    const {
      plant,
      levelsM: [lowM, highM],
    } = this;
    if (lowM === highM || combination.members.length === 0) return -Infinity;
    const headM = Math.max(
      ...turbinedM3s.map((flowM3s) => plantHeadM(plant!, flowM3s, outflowM3s - flowM3s, lowM)),
    );
    return (this.headRangeM(combination)[0] - headM) / (highM - lowM) - 1e-9;
  }

  /** Whether at this share of the way up some unit passes its zone even at its least flow. */
  hasTooMuchHead({ combination, outflowM3s, turbinedM3s }: Operation, share: number): boolean {
    if (combination.members.length === 0) return false;
    const [[lowM, highM], [, mostM]] = [this.levelsM, this.headRangeM(combination)];
    const levelM = lowM + share * (highM - lowM);
    return mostM < Infinity && plantHeadM(this.plant!, turbinedM3s, outflowM3s - turbinedM3s, levelM) > mostM;
  }

  private headRangeM(combination: Combination): [number, number] {
    return (this.headRangesM[combination.index] ??= headRangeM(this.plant!, combination, this.levelsM[1]));
  }

  /** How far output can stand above (+1) or below (−1) that proportion. */
  bendMw({ members }: Combination, turbinedM3s: number, spillM3s: number, sense: Sense): number {
    let most = 0;
    for (const {
      curve: { group },
    } of members) {
      const [, , e2 = 0, e3 = 0, , e5 = 0] = group.efficiency;
      if (e2 === 0 && e3 === 0 && e5 === 0) continue;
      // The second derivative of η·head is linear in flow and in net head, so its extremes are at their ends.
      for (const levelM of this.levelsM) {
        const headM = plantHeadM(this.plant!, turbinedM3s, spillM3s, levelM);
        for (const netM of [headM, headM - (group.penstockLoss ?? 0) * group.maxFlowM3s ** 2])
          for (const flowM3s of [group.minFlowM3s ?? 0, group.maxFlowM3s])
            most = Math.max(most, -sense * (2 * (e2 + e3 * flowM3s) + 6 * e5 * netM));
      }
    }
    return (MW_PER_M3S_M * turbinedM3s * most * (this.levelsM[1] - this.levelsM[0]) ** 2) / 8;
  }
}

/** The most and the least that one combination gives at each outflow. Points are worked out once. */
export class Curves {
  /** The range of output that the zones, the plant's reserve and its limits leave. */
  readonly floorMw: number;
  readonly capMw: number;
  private readonly known = [
    new Map<number, Operation | undefined>(),
    new Map<number, Operation | undefined>(),
  ];

  constructor(
    readonly station: Station,
    readonly combination: Combination,
  ) {
    const { reserveMw, outputMw } = station.limits;
    this.floorMw = Math.max(combination.zonesMw[0], outputMw[0]);
    this.capMw = Math.min(combination.zonesMw[1], combination.topMw - reserveMw, outputMw[1]);
  }

  /** No loading passes this operation's output. Undefined if the units cannot run at the outflow. */
  limit(outflowM3s: number, sense: Sense): Operation | undefined {
    const known = this.known[sense > 0 ? 0 : 1];
    if (!known.has(outflowM3s)) known.set(outflowM3s, this.limitOnce(outflowM3s, sense));
    return known.get(outflowM3s);
  }

  /** As `limit`, for an outflow that will not come up again. */
  limitOnce(outflowM3s: number, sense: Sense): Operation | undefined {
    return this.extreme(outflowM3s, sense, false);
  }

  /** Some loading gives this operation's output, at least at a fixed level. */
  reached(outflowM3s: number, sense: Sense): Operation | undefined {
    return this.extreme(outflowM3s, sense, true);
  }

  /** As `limit`, with the turbined flow `share` of the way from the least that the outflow allows to the most. */
  split(outflowM3s: number, share: number, sense: Sense): Operation | undefined {
    const {
      station: { low, high },
      combination,
    } = this;
    if (!low.canRelease(combination, outflowM3s)) return undefined;
    const turbinedM3s = low.leastM3s + share * (low.mostM3s - low.leastM3s);
    const mwIn = (house: Powerhouse): number =>
      house.mwAt(combination, outflowM3s, turbinedM3s, sense, false);
    const lowMw = mwIn(low);
    return this.operation(outflowM3s, turbinedM3s, lowMw, high === low ? lowMw : mwIn(high), sense, false);
  }

  private extreme(outflowM3s: number, sense: Sense, exact: boolean): Operation | undefined {
    const {
      station: { low, high },
      combination,
    } = this;
    const lowMw = low.extremeMw(combination, outflowM3s, sense, exact);
    const highMw = high === low ? lowMw : high.extremeMw(combination, outflowM3s, sense, exact);
    return Number.isNaN(lowMw + highMw)
      ? undefined
      : this.operation(outflowM3s, high.chosenM3s, lowMw, highMw, sense, exact);
  }

  private operation(
    outflowM3s: number,
    turbinedM3s: number,
    atLowMw: number,
    atHighMw: number,
    sense: Sense,
    exact: boolean,
  ): Operation {
    const { station, combination } = this;
    const still = station.high === station.low;
    const bendMw =
      still || exact ? 0 : station.bendMw(combination, turbinedM3s, outflowM3s - turbinedM3s, sense);
    const mw = Math.max(this.floorMw, Math.min(this.capMw, atLowMw));
    const [lowMw, gainMw] = still ? [mw, 0] : [atLowMw + sense * bendMw, atHighMw - atLowMw];
    const limitMw = sense > 0 ? this.capMw : this.floorMw;
    // The point stands for every split of its outflow, and the least turbined flow can lose less head.
    const leastShare = still
      ? -Infinity
      : station.leastShare(combination, outflowM3s, [turbinedM3s, station.low.leastM3s]);
    return { outflowM3s, mw, combination, turbinedM3s, volume: 0, lowMw, gainMw, sense, limitMw, leastShare };
  }
}

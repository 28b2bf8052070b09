import { plantHeadM } from "../../model/physics.ts";
import { interpolateMw, type Point } from "../subproblems/hydro/chain.ts";
import type { Combination } from "../subproblems/hydro/combinations.ts";
import type { PlantModel } from "../subproblems/hydro/plant.ts";
import { type Loading, Powerhouse } from "../subproblems/hydro/powerhouse.ts";
import { concaveThrough, straightThrough } from "./concave-chain.ts";
import { headRangeM } from "../subproblems/hydro/head-range.ts";
import { knotsAround, type Region } from "./region.ts";

/** Points closer than this would give slopes that are mostly rounding. */
const LEAST_STEP_M3S = 1e-5;
/** The steps by which slopes against the head, and of the head, are measured. */
const [HEAD_STEP_M, FLOW_STEP_M3S] = [1e-5, 1e-2];

/** Spill changes output far less than turbined flow does, so it may move this many times as far. */
const SPILL_RADIUS = 4;
/** At full reach, the tailrace may stray from its tangent by this share of the head. */
const SPILL_HEAD_ERROR = 0.004;
/** Where output earns nothing a wrong head costs nothing, and that is where bursts of spill gather. */
const SPILL_HEAD_ERROR_IN_GLUT = 0.2;

/** In times the plant's flow: enough for one LP to level a burst of spill, where the tailrace is straight enough. */
const SPILL_REACH = 8;
/** Where it is not, the reach is halved up to this many times. */
const SPILL_HALVINGS = 9;

/** Where a plant stands, with its units chosen. */
export interface Stand {
  combination: Combination;
  turbinedM3s: number;
  spillM3s: number;
  meanVolume: number;
  /** From 0 to 1: how far its units share the flow badly, to give less than they could. */
  waste: number;
}

/**
 * Whether output costs money. An LP would then take a curve's worst stretches first, so it gets a straight line. With
 * WASTE the units may also share their flow badly.
 */
export type Glut = "NONE" | "SOME" | "WASTE";

/** A plant's exact curves, made linear around a stand. */
export interface Tangent {
  /** The stand's, brought within the units' range. */
  turbinedM3s: number;
  mw: number;
  /** Output against turbined flow, concave. */
  chain: Point[];
  /**
   * What a metre of head changes while the units keep their place in their range: so a unit at the top of its zone
   * stays there, and saves water.
   */
  perMetre: { turbinedM3s: number; mw: number };
  /** The output that the worst sharing would lose. */
  wasteMw: number;
  headM: number;
  headPerTurbined: number;
  headPerSpill: number;
  /** How far spill may fall, and rise, before that slope misleads. */
  spillReachM3s: [number, number];
}

/** One reservoir's exact curves. Most periods repeat the one before, so the last answer is kept. */
export class PlantCurves {
  /** From 1 down: the share of a narrow region by which its head may move. See `Dispatch.close`. */
  caution = 1;
  private readonly house: Powerhouse;
  private readonly headRangesM: [number, number][] = [];
  private last?: { stand: Stand; region: Region; glut: Glut; tangent: Tangent };

  constructor(readonly model: PlantModel) {
    this.house = new Powerhouse(model.reservoir.plant, {
      turbinedM3s: [0, Infinity],
      spillM3s: [0, Infinity],
    });
  }

  headRangeM(combination: Combination): [number, number] {
    const { reservoir, levelsM } = this.model;
    return (this.headRangesM[combination.index] ??= headRangeM(reservoir.plant!, combination, levelsM[1]));
  }

  /** The stand's exact loading, and how far in MW its head is from one at which the units can run. */
  load(stand: Stand): { loading: Loading; missMw: number } {
    const { combination, spillM3s } = stand;
    if (combination.members.length === 0)
      return { loading: { combination, flowsM3s: [], spillM3s, mw: 0 }, missMw: 0 };
    const [fromM3s, toM3s] = this.ends(stand, this.levelM(stand));
    const turbinedM3s = Math.max(fromM3s, Math.min(toM3s, stand.turbinedM3s));
    const loading = this.house.load(
      combination,
      turbinedM3s,
      spillM3s,
      stand.waste > 0 ? this.mwAt(stand, turbinedM3s) : Infinity,
    );
    let missMw = 0;
    for (const { curve } of combination.members)
      if (!curve.reachesZone)
        missMw = Math.max(
          missMw,
          curve.zoneMw[0] - curve.mw(curve.toM3s),
          curve.mw(curve.fromM3s) - curve.zoneMw[1],
        );
    return { loading, missMw };
  }

  tangent(stand: Stand, region: Region, glut: Glut): Tangent {
    const { last } = this;
    const repeats = last?.region === region && last.glut === glut && this.alike(last.stand, stand);
    if (!repeats) this.last = { stand, region, glut, tangent: this.linearise(stand, region, glut) };
    return this.last!.tangent;
  }

  alike(a: Stand, b: Stand): boolean {
    return (
      a.combination === b.combination &&
      Math.abs(a.turbinedM3s - b.turbinedM3s) + Math.abs(a.spillM3s - b.spillM3s) < 1e-10 &&
      a.waste === b.waste &&
      this.levelM(a) === this.levelM(b)
    );
  }

  private linearise(stand: Stand, region: Region, glut: Glut): Tangent {
    const { plant } = this.model.reservoir;
    const { combination, spillM3s } = stand;
    const levelM = this.levelM(stand);
    const [fromM3s, toM3s] = this.ends(stand, levelM);
    const turbinedM3s = Math.max(fromM3s, Math.min(toM3s, stand.turbinedM3s));
    const radiusM3s = region.radiusMw / this.model.mwPerM3s;
    const knots = knotsAround(
      region,
      Math.max(fromM3s, turbinedM3s - radiusM3s),
      Math.min(toM3s, turbinedM3s + radiusM3s),
      turbinedM3s,
      LEAST_STEP_M3S,
    );
    const points = knots.map((outflowM3s) => ({ outflowM3s, mw: this.mwAt(stand, outflowM3s) }));
    const middle = knots.indexOf(turbinedM3s);
    const whole = glut === "NONE" ? concaveThrough(points, middle) : straightThrough(points, middle);
    const chain = region.straddles
      ? whole.filter((point, i) => point !== points[middle] || i === 0 || i === whole.length - 1)
      : whole;
    const sideMw = (sense: 1 | -1): number =>
      this.house.mwAt(combination, turbinedM3s + spillM3s, turbinedM3s, sense, true);
    const wasteMw = glut === "WASTE" ? sideMw(1) - sideMw(-1) : 0;

    const [raisedFromM3s, raisedToM3s] = this.ends(stand, levelM + HEAD_STEP_M);
    const place = toM3s > fromM3s ? (turbinedM3s - fromM3s) / (toM3s - fromM3s) : 0;
    const raisedM3s = raisedFromM3s + place * (raisedToM3s - raisedFromM3s);
    const perMetre = {
      turbinedM3s: (raisedM3s - turbinedM3s) / HEAD_STEP_M,
      mw: (this.mwAt(stand, raisedM3s) - points[middle].mw) / HEAD_STEP_M,
    };
    const headAt = (moreTurbined: number, moreSpill: number): number =>
      plantHeadM(plant!, turbinedM3s + moreTurbined, spillM3s + moreSpill, levelM);
    const headM = headAt(0, 0);
    // A tailrace in pieces may jump, so the slope is taken on the side where it does not.
    const slope = (turbined: number, spill: number): number => {
      const [ahead, behind] = [1, -1].map(
        (side) => (side * (headAt(side * turbined, side * spill) - headM)) / FLOW_STEP_M3S,
      );
      return Math.abs(ahead - behind) < 1e-6
        ? (ahead + behind) / 2
        : Math.abs(ahead) < Math.abs(behind)
          ? ahead
          : behind;
    };
    const headPerSpill = slope(0, FLOW_STEP_M3S);
    const headError = glut === "NONE" ? SPILL_HEAD_ERROR : SPILL_HEAD_ERROR_IN_GLUT;
    const strays = (moreM3s: number): boolean =>
      Math.abs(headAt(0, moreM3s) - headM - headPerSpill * moreM3s) >
      headError * region.reach ** 2 * Math.abs(headM) + 1e-9;
    const farthestM3s = Math.min(
      SPILL_RADIUS * this.caution * radiusM3s,
      region.reach * SPILL_REACH * (this.model.allUnits.maxFlowM3s + spillM3s),
    );
    const spillReach = (side: 1 | -1): number => {
      if (plant!.spillRaisesTailrace === false) return Infinity;
      let reachM3s = side > 0 ? farthestM3s : Math.min(spillM3s, farthestM3s);
      for (let tries = 0; tries < SPILL_HALVINGS && strays(side * reachM3s); tries++) reachM3s /= 2;
      // However still the head is held, what the units cannot take after all must be free to spill.
      return Math.max(reachM3s, 2 * Math.abs(stand.turbinedM3s - turbinedM3s));
    };
    return {
      turbinedM3s,
      mw: interpolateMw(chain, turbinedM3s),
      chain,
      perMetre,
      wasteMw,
      headM,
      headPerTurbined: slope(FLOW_STEP_M3S, 0),
      headPerSpill,
      spillReachM3s: [spillReach(-1), spillReach(1)],
    };
  }

  private levelM({ meanVolume }: Stand): number {
    const { forebay, levelsM } = this.model;
    return forebay ? forebay.levelM(meanVolume) : levelsM[0];
  }

  /** Sets the level, and returns the range of turbined flow. */
  private ends({ combination, spillM3s }: Stand, levelM: number): [number, number] {
    const house = this.house.setLevel(levelM);
    const toM3s = house.turbinedLimitM3s(combination, 1, spillM3s);
    return [Math.min(toM3s, house.turbinedLimitM3s(combination, -1, spillM3s)), toM3s];
  }

  /** At the level last set. */
  private mwAt({ combination, spillM3s, waste }: Stand, turbinedM3s: number): number {
    const sideMw = (sense: 1 | -1): number =>
      this.house.mwAt(combination, turbinedM3s + spillM3s, turbinedM3s, sense, true);
    return waste > 0 ? (1 - waste) * sideMw(1) + waste * sideMw(-1) : sideMw(1);
  }
}

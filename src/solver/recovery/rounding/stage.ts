import type { Workbench } from "../../dual/workbench.ts";
import type { Solution } from "../../formulation/program.ts";
import { tokenPrice, tokensIn } from "../../rules/calm.ts";
import type { Combination } from "../../subproblems/hydro/combinations.ts";
import type { Choice } from "../../subproblems/hydro/projection.ts";
import type { Setting, Track } from "../../subproblems/hydro/track.ts";
import type { Downstream } from "./downstream.ts";
import { type Market, type Markets, PowerMarket } from "./markets.ts";

/** Of two equal choices the one nearer to the reference is the safer. In typical prices, for a MW's water. */
const INERTIA = 1e-5;
/** Water that is worth less than this, in the same unit, is free: tokens then say what to do with it. */
const FREE_WATER = 1e-3;

/** What all stages of one rounding share. */
export interface Surroundings {
  bench: Workbench;
  reference: Solution;
  markets: Markets;
  downstream: Downstream;
}

/** A row's market, with the coefficient in it of each of a plant-period's quantities. */
interface Exposure {
  market: Market;
  mw: number;
  outflow: number;
  turbined: number;
  top: number;
  running: number;
}

const OFFERED = ["mw", "outflow", "turbined", "top", "running"] as const;

/** One period of a reservoir, around a reference solution: what the rest of the system gains from a change in it. */
export class Stage {
  readonly reference: Setting;
  /** The volume that 1 m³/s moves in this period. */
  readonly weight: number;
  /** How far the volume may end below (a negative number) and above the reference's. */
  readonly roomBelow: number;
  readonly roomAbove: number;
  /** The water value in this period, and that of the water carried into the next. */
  readonly waterPrice: number;
  readonly carriedPrice: number;
  /** The output to aim for, where the plant may have to give less than it can. */
  readonly targetMw: number;
  readonly isSpilling: boolean;
  /** Whether power earns nothing here. */
  readonly isGlut: boolean;
  private readonly top: number;
  private readonly running: number;
  private readonly exposures: Exposure[] = [];
  private readonly volumeExposures: { market: Market; coefficient: number }[] = [];
  /** From the rows that have no market: of a unit of volume held, and of a m³/s let go. */
  private holdingPrice = 0;
  private releasePrice = 0;
  private feedRow?: number;
  /** What a m³/s saves in tokens by being turbined rather than spilled. */
  private readonly turbiningPrice: number;
  private readonly inertia: number;
  private readonly bench: Workbench;
  private readonly solution: Solution;
  private readonly downstream: Downstream;
  /** Where its outflow arrives, and whether no later outflow does so within the horizon. */
  private readonly arrival?: { reservoir: number; period: number; isLast: boolean };

  constructor(
    { bench, reference: solution, markets, downstream }: Surroundings,
    private readonly reservoir: number,
    private readonly period: number,
    readonly tracks: Track[],
    /** Water that arrives beyond the reference's. */
    readonly extraWater: number,
    /** The same, over this period and all before it. */
    readonly extraSoFar: number,
    /** How far that has fallen from its peak. */
    readonly withheld: number,
  ) {
    [this.bench, this.solution, this.downstream] = [bench, solution, downstream];
    const { formulation, priceScale } = bench;
    const { items, system } = formulation;
    const { values, prices } = solution;
    const valueOf = (key: (typeof OFFERED)[number]): number => values[items.plants[reservoir][key] + period];
    this.reference = { outflowM3s: valueOf("outflow"), mw: valueOf("mw"), turbinedM3s: valueOf("turbined") };
    [this.top, this.running] = [valueOf("top"), valueOf("running")];
    this.weight = system.hours[period] / system.stepHours;
    [this.roomBelow, this.roomAbove] = this.roomOf(reservoir, period);
    const { rows } = formulation.setsOf("WATER")[reservoir];
    this.waterPrice = prices[rows[period]];
    this.carriedPrice = prices[rows[period + 1]] ?? 0;
    const { model, downstream: reach } = system.reservoirs[reservoir];
    const [arrival] = reach?.transit.arrivals[period] ?? [];
    if (arrival)
      this.arrival = {
        reservoir: reach!.to,
        period: arrival.period,
        isLast: !reach!.transit.arrivals[period + 1]?.length,
      };
    const isFree =
      model.allUnits.topMw > 0 && Math.abs(this.waterPrice) < FREE_WATER * priceScale * model.mwPerM3s;
    const token = isFree ? tokenPrice(system.periods, priceScale) * model.mwPerM3s * this.weight : 0;
    this.inertia = isFree ? token / 10 : INERTIA * priceScale * model.mwPerM3s;
    const tokens = tokensIn(period, system.periods);
    this.releasePrice = -token * tokens.spill;
    this.turbiningPrice = token * (tokens.spill - tokens.turbined);
    this.findExposures(markets);
    this.findVolumeExposures(markets);

    const power = this.exposures.find(({ market }) => market instanceof PowerMarket)?.market as
      PowerMarket | undefined;
    const heldBack = this.exposures.some(({ market, mw }) => market !== power && market.gain(-1e-3 * mw) > 0);
    const isSpilling = (this.isSpilling = this.reference.outflowM3s > this.reference.turbinedM3s + 1e-6);
    const congestion = this.feedRow === undefined ? 0 : prices[this.feedRow];
    const isFreePower = (this.isGlut = (power?.price ?? Infinity) + congestion < 1e-3 * priceScale);
    const isLocal = Math.abs(congestion) > 1e-3 * priceScale;
    if (power && !isLocal && (isFreePower || power.wantedMw < 0))
      this.targetMw = this.reference.mw + power.wantedMw;
    else
      this.targetMw =
        isFreePower || heldBack || (isSpilling && this.exposures.length > 1) ? this.reference.mw : Infinity;
    for (const exposure of this.feedRow === undefined ? [] : markets.ofFeed(this.feedRow))
      this.exposures.push({ outflow: 0, turbined: 0, top: 0, running: 0, ...exposure });
  }

  /** Everything but its own water and its starts. */
  gain(combination: Combination, setting: Setting): number {
    const released = setting.outflowM3s - this.reference.outflowM3s;
    const { arrival } = this;
    let gain = this.releasePrice * released - this.inertia * Math.abs(released);
    if (arrival)
      gain -= this.downstream.lossOnArrival(arrival.reservoir, arrival.period, this.weight * released);
    gain += this.turbiningPrice * (setting.turbinedM3s - this.reference.turbinedM3s);
    for (const exposure of this.exposures)
      gain += exposure.market.gain(this.changeIn(exposure, combination, setting));
    return gain;
  }

  /** From ending the period with this much more water than the reference. */
  holdingGain(drift: number): number {
    let gain = this.holdingPrice * drift;
    if (this.arrival?.isLast) gain -= this.lossIfKept(drift);
    for (const { market, coefficient } of this.volumeExposures) gain += market.gain(coefficient * drift);
    return gain;
  }

  /** What the reservoirs downstream would lose if this drift were never made good. */
  lossIfKept(drift: number): number {
    return this.arrival ? this.downstream.lossInAll(this.arrival.reservoir, this.extraSoFar - drift) : 0;
  }

  /** What its own limits will cost, if it cannot keep this drift to the end. */
  lossAhead(drift: number): number {
    return this.downstream.lossInAll(this.reservoir, drift, this.period);
  }

  /** Tells the markets of a choice. */
  book(choice: Choice, drift: number): void {
    for (const exposure of this.exposures)
      exposure.market.excess += this.changeIn(exposure, choice.combination, choice);
    for (const { market, coefficient } of this.volumeExposures) market.excess += coefficient * drift;
  }

  private changeIn(
    { mw, outflow, turbined, top, running }: Exposure,
    combination: Combination,
    setting: Setting,
  ): number {
    const { reference } = this;
    return (
      mw * (setting.mw - reference.mw) +
      outflow * (setting.outflowM3s - reference.outflowM3s) +
      turbined * (setting.turbinedM3s - reference.turbinedM3s) +
      top * (combination.topMw - this.top) +
      running * (Math.min(1, combination.members.length) - this.running)
    );
  }

  private roomOf(reservoir: number, period: number): [number, number] {
    const { items } = this.bench.formulation;
    const { quantity, lower, upper } = items.quantities.variable(items.volumes[reservoir] + period)!;
    return [
      Math.min(0, lower - this.solution.values[quantity]),
      Math.max(0, upper - this.solution.values[quantity]),
    ];
  }

  private findExposures(markets: Markets): void {
    const { formulation } = this.bench;
    const own = OFFERED.map((key) => formulation.items.plants[this.reservoir][key] + this.period);
    const byRow = new Map<number, Exposure>();
    OFFERED.forEach((key, index) => {
      const entries = formulation.incidence.of(own[index]);
      entries.rows.forEach((row, k) => {
        const { set, quantities } = formulation.rows[row];
        if (set.kind === "FEED") return void (this.feedRow = row);
        if (set.role === "STOCK" || set.role === "DEFINITION")
          return this.noteRelease(row, entries.coefficients[k]);
        if (!byRow.has(row)) {
          const few = quantities.length <= own.length;
          const whole =
            set.kind !== "BALANCE" && (quantities.includes(own[3]) || quantities.includes(own[4]));
          const market = markets.of(
            row,
            few && quantities.every((quantity) => own.includes(quantity)),
            whole,
          );
          byRow.set(row, { market, mw: 0, outflow: 0, turbined: 0, top: 0, running: 0 });
        }
        byRow.get(row)![key] = entries.coefficients[k];
      });
    });
    this.exposures.push(...byRow.values());
  }

  private noteRelease(row: number, coefficient: number): void {
    const { set } = this.bench.formulation.rows[row];
    if (set.kind !== "WATER" || set.item !== this.reservoir)
      this.releasePrice += coefficient * this.solution.prices[row];
  }

  private findVolumeExposures(markets: Markets): void {
    const { formulation } = this.bench;
    const entries = formulation.incidence.of(formulation.items.volumes[this.reservoir] + this.period);
    entries.rows.forEach((row, k) => {
      const { set, quantities } = formulation.rows[row];
      const coefficient = entries.coefficients[k];
      if (set.kind === "LIMIT")
        this.volumeExposures.push({ market: markets.of(row, quantities.length === 1), coefficient });
      else if (set.kind !== "WATER") this.holdingPrice += coefficient * this.solution.prices[row];
    });
  }
}

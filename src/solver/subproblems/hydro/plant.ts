import type { Reservoir } from "../../../model/case.ts";
import { forebayM, MW_PER_M3S_M, plantHeadM } from "../../../model/physics.ts";
import { type Band, bandsOf } from "./band.ts";
import { type Combination, combinationsOf, idlesFreely } from "./combinations.ts";
import { Curves, type Limits, Station } from "./curves.ts";
import { FIXED_LEVEL, type Forebay, type LevelRange } from "./forebay.ts";
import { Frontier } from "./frontier.ts";

/** What a plant may do in one period. Branching narrows the outflows and the range of combinations. */
export interface Conditions {
  limits: Limits;
  minOutflowM3s: number;
  /** Finite. */
  maxOutflowM3s: number;
  availableUnits: number[];
  firstCombination: number;
  lastCombination: number;
}

export interface PlantSetting {
  /** No period's outflow passes this. */
  widestM3s: number;
  /** Whether anything limits or prices spill apart from turbined flow. */
  spillIsLimited: boolean;
  forebay?: Forebay;
}

/** A reservoir's outlets. Periods with the same conditions share one frontier. */
export class PlantModel {
  readonly combinations: Combination[];
  /** Present if the level moves. */
  readonly forebay?: Forebay;
  /** The lowest and the highest level that any period can have. */
  readonly levelsM: [number, number];
  readonly widestM3s: number;
  readonly spillIsLimited: boolean;
  private readonly stations = new Map<string, { station: Station; bands: Band[][] }>();
  private readonly known = new WeakMap<Conditions, Frontier>();
  private readonly frontiers = new Map<string, Frontier>();

  constructor(
    readonly reservoir: Reservoir,
    { widestM3s, spillIsLimited, forebay }: PlantSetting,
  ) {
    const { plant, initialVolumeHm3 } = reservoir;
    const groups = plant?.unitGroups ?? [];
    this.forebay =
      forebay?.moves && groups.some(({ count, maxFlowM3s }) => count * maxFlowM3s > 0) ? forebay : undefined;
    const stillM = forebay?.lowM ?? (plant ? forebayM(plant, initialVolumeHm3) : 0);
    this.levelsM = [stillM, this.forebay?.highM ?? stillM];
    this.widestM3s = widestM3s;
    this.spillIsLimited = spillIsLimited;
    const fullM3s = groups.reduce((sum, group) => sum + group.count * group.maxFlowM3s, 0);
    const headsM = this.levelsM.flatMap((levelM) =>
      [0, 0.5, 1].flatMap((share) => (plant ? plantHeadM(plant, share * fullM3s, 0, levelM) : [])),
    );
    this.combinations = combinationsOf(groups, spillIsLimited ? headsM : []);
  }

  get allUnits(): Combination {
    return this.combinations[this.combinations.length - 1];
  }

  /** Whether its units may as well always run. */
  get idlesFreely(): boolean {
    return (this.reservoir.plant?.unitGroups ?? []).every(idlesFreely);
  }

  /** About what a m³/s makes here; 1 with no plant. */
  get mwPerM3s(): number {
    const { topMw, maxFlowM3s } = this.allUnits;
    return topMw > 0 && maxFlowM3s > 0 ? topMw / maxFlowM3s : 1;
  }

  /** About what a unit of volume adds to the plant's full output. */
  get mwPerVolume(): number {
    return MW_PER_M3S_M * this.allUnits.maxFlowM3s * (this.forebay?.metresPerVolume ?? 0);
  }

  levelsAround(period: number, meanVolume: number): LevelRange {
    return this.forebay?.around(period, meanVolume) ?? FIXED_LEVEL;
  }

  frontier(conditions: Conditions): Frontier {
    if (!this.known.has(conditions)) this.known.set(conditions, this.sharedFrontier(conditions));
    return this.known.get(conditions)!;
  }

  private sharedFrontier(conditions: Conditions): Frontier {
    const { limits, minOutflowM3s, maxOutflowM3s, availableUnits, firstCombination, lastCombination } =
      conditions;
    const limitsKey = `${limits.reserveMw} ${limits.outputMw} ${limits.turbinedM3s} ${limits.spillM3s}`;
    const key = `${limitsKey} ${minOutflowM3s} ${maxOutflowM3s} ${availableUnits} ${firstCombination} ${lastCombination}`;
    if (!this.frontiers.has(key)) {
      if (!this.stations.has(limitsKey))
        this.stations.set(limitsKey, {
          station: new Station(this.reservoir.plant, limits, this.levelsM),
          bands: [],
        });
      const { station, bands } = this.stations.get(limitsKey)!;
      const open = this.combinations
        .slice(firstCombination, lastCombination + 1)
        .filter((combination) => this.isWorthTrying(combination, availableUnits))
        .flatMap(
          (combination) =>
            (bands[combination.index] ??= bandsOf(new Curves(station, combination), this.widestM3s)),
        )
        .flatMap((band) => band.within(minOutflowM3s, maxOutflowM3s) ?? []);
      this.frontiers.set(key, new Frontier(open));
    }
    return this.frontiers.get(key)!;
  }

  /** Of units that idle freely, all that are available run whenever the plant does. */
  private isWorthTrying({ unitsByGroup, members }: Combination, availableUnits: number[]): boolean {
    const groups = this.reservoir.plant?.unitGroups ?? [];
    return unitsByGroup.every((units, group) =>
      members.length > 0 && idlesFreely(groups[group])
        ? units === availableUnits[group]
        : units <= availableUnits[group],
    );
  }
}

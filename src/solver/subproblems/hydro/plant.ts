import type { Reservoir } from "../../../model/case.ts";
import { at } from "../../../model/series.ts";
import { type Band, bandsOf, type Limits } from "./band.ts";
import { Frontier } from "./frontier.ts";
import { Powerhouse } from "./powerhouse.ts";

/** What a plant may do in one period. Branching narrows the outflows and the range of combinations. */
export interface Conditions extends Limits {
  availableUnits: number[];
  firstCombination: number;
  lastCombination: number;
}

/** A reservoir's outlets. Periods with the same conditions share one frontier. */
export class PlantModel {
  readonly powerhouse: Powerhouse;
  private readonly bands = new Map<string, Band[][]>();
  private readonly frontiers = new Map<string, Frontier>();

  constructor(readonly reservoir: Reservoir) {
    this.powerhouse = new Powerhouse(reservoir);
  }

  /** The case's own limits in a period, with outflow also held within the given range. */
  conditions(period: number, leastM3s: number, mostM3s: number): Conditions {
    const { plant, minOutflowM3s, maxOutflowM3s } = this.reservoir;
    return {
      reserveMw: at(plant?.reserveMw, period),
      minOutflowM3s: Math.max(leastM3s, at(minOutflowM3s, period)),
      maxOutflowM3s: Math.min(mostM3s, at(maxOutflowM3s, period, Infinity)),
      availableUnits: (plant?.unitGroups ?? []).map((group) => at(group.availableCount, period, group.count)),
      firstCombination: 0,
      lastCombination: this.powerhouse.combinations.length - 1,
    };
  }

  frontier(conditions: Conditions): Frontier {
    const { reserveMw, minOutflowM3s, maxOutflowM3s, availableUnits, firstCombination, lastCombination } =
      conditions;
    const limitsKey = `${reserveMw} ${minOutflowM3s} ${maxOutflowM3s}`;
    const key = `${limitsKey} ${availableUnits.join()} ${firstCombination} ${lastCombination}`;
    let frontier = this.frontiers.get(key);
    if (frontier) return frontier;

    const known = this.bands.get(limitsKey) ?? [];
    this.bands.set(limitsKey, known);
    const bands = this.powerhouse.combinations
      .slice(firstCombination, lastCombination + 1)
      .filter(({ unitsByGroup }) => unitsByGroup.every((units, group) => units <= availableUnits[group]))
      .flatMap(
        (combination) => (known[combination.index] ??= bandsOf(this.powerhouse, combination, conditions)),
      );
    frontier = new Frontier(bands);
    this.frontiers.set(key, frontier);
    return frontier;
  }
}

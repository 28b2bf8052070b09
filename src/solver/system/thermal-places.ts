import type { Case, Limit } from "../../model/case.ts";
import { indexByName } from "../../model/index-by-name.ts";
import { QUANTITIES } from "../../model/quantities.ts";
import { isOwnLimit } from "../subproblems/thermal/own-limits.ts";

/** A limit over more thermal units than this is like a reserve: its price moves smoothly, and a box steadies it. */
const MOST_UNITS_IN_A_GROUP = 24;

/**
 * Where the relaxation holds a limit: IN_UNIT, inside its one thermal unit's subproblem; LOCAL, in rows over a few
 * items; WIDE, in rows over many thermal units, or over their whole horizon.
 */
export type LimitPlace = "IN_UNIT" | "LOCAL" | "WIDE";

export interface ThermalPlaces {
  limitPlaces: LimitPlace[];
  /** Thermal units that local rows tie to each other, or to other items. */
  groups: number[][];
  /** By unit: the limits that its subproblem holds. */
  ownLimits: Limit[][];
}

/** The units of each plant that has several configurations. */
export function configurationsOf({ thermalUnits = [] }: Case): Map<string, number[]> {
  const plants = new Map<string, number[]>();
  thermalUnits.forEach(({ configurationOf: plant }, unit) => {
    if (plant !== undefined) plants.set(plant, [...(plants.get(plant) ?? []), unit]);
  });
  return new Map([...plants].filter(([, units]) => units.length > 1));
}

/** Joins the lists that share a member. */
export function joined(lists: number[][]): number[][] {
  const groupOf = new Map<number, number[]>();
  for (const list of lists) {
    if (list.every((unit) => groupOf.has(unit) && groupOf.get(unit) === groupOf.get(list[0]))) continue;
    const group = [...new Set(list.flatMap((unit) => groupOf.get(unit) ?? unit))].sort((a, b) => a - b);
    for (const unit of group) groupOf.set(unit, group);
  }
  return [...new Set(groupOf.values())];
}

/** `tight` puts limits into subproblems where it can: a better bound, but a conflict then shows in the unit. */
export function thermalPlaces(source: Case, tight: boolean): ThermalPlaces {
  const { thermalUnits = [], limits = [] } = source;
  const indexOf = indexByName(thermalUnits);
  const unitsOf = limits.map(({ terms }) => [
    ...new Set(
      terms.flatMap(({ quantity, name }) =>
        QUANTITIES[quantity].list === "thermalUnits" ? indexOf.get(name)! : [],
      ),
    ),
  ]);
  const places = limits.map((limit, index): LimitPlace => {
    const units = unitsOf[index];
    if (tight && units.length === 1 && isOwnLimit(limit, thermalUnits[units[0]])) return "IN_UNIT";
    return units.length > MOST_UNITS_IN_A_GROUP || (units.length > 0 && limit.on === "TOTAL")
      ? "WIDE"
      : "LOCAL";
  });
  const groups = joined([
    ...configurationsOf(source).values(),
    ...unitsOf.filter((_, index) => places[index] === "LOCAL"),
  ]);
  const grouped = new Set(groups.flat());
  const ownLimits = thermalUnits.map((): Limit[] => []);
  const limitPlaces = places.map((place, index) => {
    if (place !== "IN_UNIT") return place;
    // The master sets a grouped unit's output itself, so it needs the rows. A penalty must not be counted twice.
    const [unit] = unitsOf[index];
    if (!grouped.has(unit) || limits[index].penalty === undefined) ownLimits[unit].push(limits[index]);
    return grouped.has(unit) ? "LOCAL" : place;
  });
  return { limitPlaces, groups, ownLimits };
}

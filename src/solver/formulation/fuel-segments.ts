import { fuelCostPerHour } from "../../model/physics.ts";
import type { ThermalRules } from "../subproblems/thermal/rules.ts";

/** Knots closer than this are one. */
const SAME_MW = 1e-7;

export interface FuelSegment {
  fromMw: number;
  toMw: number;
  /** For a MWh. */
  slope: number;
}

/** A unit's fuel curve between two outputs, as chords between its corners and the given knots. */
export function fuelSegments(
  { unit, fuel }: ThermalRules,
  lowMw: number,
  highMw: number,
  knotsMw: Iterable<number>,
): FuelSegment[] {
  const inner = [...fuel.hinges.map(({ mw }) => mw), ...knotsMw]
    .filter((mw) => mw < highMw - SAME_MW)
    .sort((a, b) => a - b);
  const segments: FuelSegment[] = [];
  let fromMw = lowMw;
  for (const toMw of [...inner, highMw]) {
    if (toMw <= fromMw + SAME_MW) continue;
    const slope = unit.cost.points
      ? (fuelCostPerHour(unit, toMw) - fuelCostPerHour(unit, fromMw)) / (toMw - fromMw)
      : fuel.linear + fuel.square * (fromMw + toMw);
    segments.push({ fromMw, toMw, slope });
    fromMw = toMw;
  }
  return segments;
}

import type { ComplexityEstimator } from "graphql-query-complexity";

// What fields count toward an operation's cost limit. A plain field counts 1.

/** An array with one value a period. */
export const SERIES_COST = 5;
/** Reads or writes a whole case or schedule. */
export const WHOLE_CASE_COST = 5_000;
/** Reads and filters all buses or all lines of a grid. */
export const GRID_LIST_COST = 1_000;
/** Packs or unpacks a workbook, or writes many revisions. */
export const FILE_COST = 100_000;

/** About the lengths in a national system's day. */
export const TYPICAL_LENGTH = {
  periods: 48,
  subsystems: 5,
  interchanges: 10,
  renewables: 20,
  storages: 5,
  contracts: 10,
  limits: 300,
  links: 10,
  spinningReserves: 2,
  reservoirs: 150,
  channels: 10,
  thermalUnits: 300,
  futureCost: 20,
  unitsInPlant: 5,
  variations: 10,
} as const;

/** A list of named items: as long as `names` if that is given, else of the typical length. */
export function listCost(typicalLength: number): ComplexityEstimator {
  return ({ args, childComplexity }) =>
    1 + Math.min(args.names?.length ?? Infinity, typicalLength) * childComplexity;
}

/** A page of a list that costs something to read, however small the page. */
export function pageCost(cost: number): ComplexityEstimator {
  return ({ args, childComplexity }) => cost + childComplexity * Math.max(args.last ?? args.first, 1);
}

export function plus(cost: number): ComplexityEstimator {
  return ({ childComplexity }) => cost + childComplexity;
}

import { Appraisal } from "./appraisal.ts";
import type { Band } from "./band.ts";
import type { LevelRange } from "./forebay.ts";
import type { Operation, PlantPrices } from "./operation.ts";
import { Sheet } from "./sheet.ts";

/** The margin that refinement aims for, as a share of what the plant's capacity earns. */
const MARGIN_AT_A_FIXED_LEVEL = 2e-6;
const MARGIN_AT_A_MOVING_LEVEL = 1e-5;
const MARGIN_OF_A_SHEET = 5e-5;
/** A price on turbined flow is often a penalty, thousands of times that of output, so only this much of it counts. */
const TURBINED_SHARE = 0.02;
/** See `bandCeilings`. */
const BEHIND_SHARE = 0.2;
/** A stretch this short, in m³/s, is not split again. */
const SHORTEST_STRETCH_M3S = 1e-6;

/** The best operation found and what it earns. No operation earns more than that and the margin. */
export interface PricedOperation {
  operation: Operation;
  worth: number;
  margin: number;
}

/** The state of one search: the best sample so far. */
interface Search {
  appraisal: Appraisal;
  tolerance: number;
  best?: Operation;
  worth: number;
  /** By band: the most that it could earn. */
  ceilings: Float64Array;
}

/** Searches never overlap, so they share their list. */
let sharedCeilings = new Float64Array(64);

function offer(search: Search, operation: Operation, bonus: number): number {
  const worth = search.appraisal.worth(operation) + bonus;
  if (worth > search.worth) {
    search.worth = worth;
    search.best = operation;
  }
  return worth;
}

/** The most that other output could add to an operation's worth. */
function roomWorth({ appraisal }: Search, { mw, limitMw }: Operation): number {
  return Math.abs(appraisal.prices.mw * (limitMw - mw));
}

/**
 * The most that the stretch from point `i` could earn, given what its points do. A concave curve that stands d from its
 * chord at the middle stands at most 2d from it anywhere, and a convex one lies under its chord.
 */
function stretchCeiling(
  search: Search,
  points: Operation[],
  i: number,
  from: number,
  middle: number,
  to: number,
): number {
  // Where the units cannot run at the middle there is no curve to bend, and only the limit on output holds.
  if (points[i + 1] === points[i + 2])
    return Math.max(from + roomWorth(search, points[i]), to + roomWorth(search, points[i + 2]));
  return (from > to ? from : to) + Math.abs(2 * middle - from - to);
}

/** Offers a band's samples, and returns the most that it could earn. */
function scan(search: Search, band: Band, bonus: number): number {
  const { appraisal } = search;
  const points = band.stretches(appraisal.sense);
  if (points.length === 0) return -Infinity;
  const worths = appraisal.worths(band.figures(appraisal.sense));
  let best = 0;
  for (let i = 1; i < points.length; i++) if (worths[i] > worths[best]) best = i;
  let ceiling = worths[0];
  for (let i = 0; i + 2 < points.length; i += 2) {
    const most = stretchCeiling(search, points, i, worths[i], worths[i + 1], worths[i + 2]);
    if (most > ceiling) ceiling = most;
  }
  if (worths[best] + bonus > search.worth) {
    search.worth = worths[best] + bonus;
    search.best = points[best];
  }
  return ceiling + bonus;
}

/** As `scan`, but each stretch that could still beat the best is halved until it cannot. */
function refine(search: Search, band: Band, bonus: number): number {
  const { sense } = search.appraisal;
  const points = band.stretches(sense);
  if (points.length === 0) return -Infinity;
  let atFrom = offer(search, points[0], bonus);
  let ceiling = atFrom;
  for (let i = 0; i + 2 < points.length;) {
    const atMiddle = offer(search, points[i + 1], bonus);
    const atTo = offer(search, points[i + 2], bonus);
    const most = stretchCeiling(search, points, i, atFrom, atMiddle, atTo);
    if (
      points[i + 1] !== points[i + 2] &&
      most > search.worth + search.tolerance &&
      points[i + 2].outflowM3s - points[i].outflowM3s > SHORTEST_STRETCH_M3S
    ) {
      const [left, right] = [i, i + 1].map((k) =>
        band.curves.limit((points[k].outflowM3s + points[k + 1].outflowM3s) / 2, sense),
      );
      if (left && right) {
        points.splice(i + 1, 1, left, points[i + 1], right);
        continue;
      }
    }
    ceiling = Math.max(ceiling, most);
    atFrom = atTo;
    i += 2;
  }
  return ceiling;
}

function newSearch(
  bands: readonly Band[],
  capacityMw: number,
  prices: PlantPrices,
  range: LevelRange,
  slack: number,
): Search {
  const appraisal = new Appraisal(prices, range);
  const share =
    prices.turbined !== 0
      ? MARGIN_OF_A_SHEET
      : range.slope !== 0
        ? MARGIN_AT_A_MOVING_LEVEL
        : MARGIN_AT_A_FIXED_LEVEL;
  const worthOfCapacity =
    Math.abs(prices.mw) * (capacityMw + 0.5) +
    TURBINED_SHARE * Math.abs(prices.turbined) * bands[bands.length - 1].combination.maxFlowM3s;
  // The second term is rounding, which splitting would chase for ever when output earns nothing.
  const rounding =
    1e-13 *
    (Math.abs(prices.outflow) * bands[bands.length - 1].toM3s +
      Math.abs(prices.volume) * (Math.abs(range.anchor) + range.most - range.least));
  if (sharedCeilings.length < bands.length) sharedCeilings = new Float64Array(bands.length);
  return {
    appraisal,
    best: undefined,
    ceilings: sharedCeilings,
    tolerance: Math.max(share * worthOfCapacity, slack) + 100 * rounding,
    worth: -Infinity,
  };
}

function scanSheet(search: Search, sheet: Sheet, bonus: number, split: boolean): number {
  return sheet.scan(
    (point) => offer(search, point, bonus),
    split ? () => search.worth + search.tolerance : undefined,
  );
}

/**
 * Usually turbined and spilled water earn alike, so the best lies on one of the curves of output against outflow. Where
 * they do not, the band is searched as a sheet.
 */
function visit(search: Search, bands: readonly Band[], k: number, split: boolean): void {
  const band = bands[k];
  const { prices, sense } = search.appraisal;
  const bonus = prices.ofCombination?.(band.combination) ?? 0;
  if (prices.turbined !== 0) search.ceilings[k] = scanSheet(search, Sheet.of(band, sense), bonus, split);
  else search.ceilings[k] = split ? refine(search, band, bonus) : scan(search, band, bonus);
}

/** The ceilings come out close for the bands that could beat the best. */
function visitAll(search: Search, bands: readonly Band[]): void {
  const { ceilings } = search;
  for (let k = 0; k < bands.length; k++) visit(search, bands, k, false);
  for (let k = 0; k < bands.length; k++)
    if (ceilings[k] > search.worth + search.tolerance) visit(search, bands, k, true);
}

/** The hydro unit commitment of one plant and period. A margin as wide as `slack` will do. */
export function bestOperation(
  bands: readonly Band[],
  capacityMw: number,
  prices: PlantPrices,
  range: LevelRange,
  slack: number,
): PricedOperation {
  const search = newSearch(bands, capacityMw, prices, range, slack);
  visitAll(search, bands);
  let ceiling = -Infinity;
  for (let k = 0; k < bands.length; k++) ceiling = Math.max(ceiling, search.ceilings[k]);
  return {
    operation: search.appraisal.settle(search.best!),
    worth: search.worth,
    margin: ceiling - search.worth,
  };
}

/** The most that each band could earn. It is close for those that come within `reach` of the best. */
export function bandCeilings(
  bands: readonly Band[],
  capacityMw: number,
  prices: PlantPrices,
  range: LevelRange,
  reach: number,
  slack: number,
): number[] {
  const search = newSearch(bands, capacityMw, prices, range, slack);
  visitAll(search, bands);
  const { worth } = search;
  return bands.map((_, k) => {
    const ceiling = search.ceilings[k];
    if (ceiling <= worth - reach) return ceiling;
    // A band that is behind by some amount matters less, so a share of that will do as its margin.
    search.worth = -Infinity;
    const tolerance = search.tolerance + BEHIND_SHARE * Math.max(0, worth - ceiling);
    visit(search, bands, k, false);
    if (search.ceilings[k] > search.worth + tolerance) visit({ ...search, tolerance }, bands, k, true);
    return Math.min(ceiling, search.ceilings[k]);
  });
}

/** The best sample of each band. It bounds nothing. */
export function bestSamples(bands: readonly Band[], prices: PlantPrices, range: LevelRange): Operation[] {
  const search = newSearch(bands, 0, prices, range, Infinity);
  return bands.flatMap((_, k) => {
    [search.worth, search.best] = [-Infinity, undefined];
    visit(search, bands, k, false);
    return search.best ? search.appraisal.settle(search.best) : [];
  });
}

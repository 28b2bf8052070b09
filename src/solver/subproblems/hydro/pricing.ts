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
}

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
  return {
    appraisal,
    tolerance: Math.max(share * worthOfCapacity, slack) + 100 * rounding,
    worth: -Infinity,
  };
}

/**
 * Usually turbined and spilled water earn alike, so the best lies on one of the curves of output against outflow. Where
 * they do not, the band is searched as a sheet.
 */
function visit(search: Search, band: Band, split: boolean): number {
  const { prices, sense } = search.appraisal;
  const bonus = prices.ofCombination?.(band.combination) ?? 0;
  if (prices.turbined === 0) return split ? refine(search, band, bonus) : scan(search, band, bonus);
  return Sheet.of(band, sense).scan(
    (point) => offer(search, point, bonus),
    split ? () => search.worth + search.tolerance : undefined,
  );
}

/** The most that each band could earn. It is close for those that could beat the best. */
function ceilingsOf(search: Search, bands: readonly Band[]): number[] {
  const rough = bands.map((band) => visit(search, band, false));
  return rough.map((ceiling, k) =>
    ceiling > search.worth + search.tolerance ? visit(search, bands[k], true) : ceiling,
  );
}

const largestOf = (amounts: number[]): number =>
  amounts.reduce((most, amount) => Math.max(most, amount), -Infinity);

/** The hydro unit commitment of one plant and period. A margin as wide as `slack` will do. */
export function bestOperation(
  bands: readonly Band[],
  capacityMw: number,
  prices: PlantPrices,
  range: LevelRange,
  slack: number,
): PricedOperation {
  const search = newSearch(bands, capacityMw, prices, range, slack);
  const ceiling = largestOf(ceilingsOf(search, bands));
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
  return ceilingsOf(search, bands).map((ceiling, k) =>
    ceiling > search.worth - reach
      ? Math.min(ceiling, visit({ ...search, worth: -Infinity }, bands[k], true))
      : ceiling,
  );
}

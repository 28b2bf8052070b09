import type { Terms } from "../formulation/quantities.ts";
import { EntrySum } from "../lp/entries.ts";
import { balanceRowsIn } from "../rules/balance.ts";
import type { Cover } from "../rules/covers.ts";
import type { Relaxation } from "./relaxation.ts";

// A relaxation meets a peak with a fraction of a large unit. Mixed-integer rounding of "the running units are large
// enough", or "their minima small enough", cuts that off (Marchand and Wolsey, 2001).

/** A share or a remainder this near to a whole number gives no cut, or one with wild coefficients. */
const NEARLY_WHOLE = 0.01;
/** A cut must pass the solution by this distance. */
const LEAST_DEPTH = 0.002;
/** A fractional unit's size is divided by each of these, and units whose share is above each of those count as ON. */
const [DIVISORS, THRESHOLDS] = [
  [1, 2, 4],
  [NEARLY_WHOLE, 0.5, 1 - NEARLY_WHOLE],
];
/** Given up of the right-hand side, so that rounding errors never cut off a schedule. */
const SAFETY_MW = 1e-6;

/** Σ whole + Σ free ≥ lower, where the whole quantities are 0 or 1 and no free term is negative. */
interface Knapsack {
  whole: Terms;
  /** Each counts from its bound. */
  free: { quantity: number; coefficient: number; bound: number }[];
  lower: number;
}

/** The sum of some rows, times a sign, with each unit's output and reserve at the most that its state allows. */
function knapsackOf(
  { bench: { formulation }, slots }: Relaxation,
  rows: number[],
  sign: number,
  values: Float64Array,
): Knapsack {
  const { items, system } = formulation;
  const t = formulation.rows[rows[0]].period;
  const sum = new EntrySum();
  const knapsack: Knapsack = { whole: [], free: [], lower: -SAFETY_MW };
  for (const row of rows) {
    const { quantities, coefficients, lower } = formulation.rows[row];
    sum.add({ rows: quantities, coefficients }, sign);
    knapsack.lower += sign * lower;
  }
  const taken = sum.take(Number.MIN_VALUE);
  const left = new Map(taken.rows.map((quantity, k) => [quantity, taken.coefficients[k]]));
  items.units.forEach(({ mw, reserve, on, busy }, unit) => {
    const { byPeriod, minMw, peakMw, trajectoryPoints } = system.units[unit].rules;
    const counts = [left.delete(mw + t), left.delete(reserve + t)];
    if (sign < 0 && counts[0]) knapsack.whole.push([on + t, -minMw]);
    else if (counts[0] && trajectoryPoints.length > 0) knapsack.whole.push([busy + t, peakMw]);
    else if (counts.includes(true)) knapsack.whole.push([on + t, byPeriod[t].ceilingMw]);
  });
  items.plants.forEach(({ mw }, plant) => {
    if (left.delete(mw + t) && sign > 0)
      knapsack.lower -= slots[plant * system.periods + t].frontier.capacityMw;
  });
  for (const [quantity, coefficient] of left) {
    // The only other quantity of a balance is an island's deficit.
    const { lower, upper } = items.quantities.variable(quantity) ?? { lower: 0, upper: Infinity };
    const [least, most] = coefficient > 0 ? [lower, upper] : [upper, lower];
    const isLow = Math.abs(values[quantity] - least) < Math.abs(values[quantity] - most) || most === Infinity;
    const bound = isLow && Number.isFinite(least) ? least : most;
    knapsack.lower -= coefficient * bound;
    if (bound !== most) knapsack.free.push({ quantity, coefficient, bound });
  }
  return knapsack;
}

/** The rounding of a knapsack in units of `sizeMw`, with the quantities that `isOn` counted down from 1. */
function rounded(
  { whole, free, lower }: Knapsack,
  sizeMw: number,
  isOn: (quantity: number) => boolean,
): Omit<Cover, "period"> | undefined {
  const due = whole.reduce((rest, [quantity, mw]) => rest - (isOn(quantity) ? mw : 0), lower) / sizeMw;
  const remainder = due - Math.floor(due);
  if (remainder < NEARLY_WHOLE || remainder > 1 - NEARLY_WHOLE) return undefined;
  const round = (mw: number): number =>
    Math.floor(mw / sizeMw) + Math.min(1, (mw / sizeMw - Math.floor(mw / sizeMw)) / remainder);
  const cut = { terms: [] as Terms, lower: Math.ceil(due) };
  for (const [quantity, mw] of whole) {
    const coefficient = isOn(quantity) ? -round(-mw) : round(mw);
    cut.terms.push([quantity, coefficient]);
    if (isOn(quantity)) cut.lower += coefficient;
  }
  for (const { quantity, coefficient, bound } of free) {
    cut.terms.push([quantity, coefficient / (sizeMw * remainder)]);
    cut.lower += (coefficient * bound) / (sizeMw * remainder);
  }
  return cut;
}

function deepestCut(knapsack: Knapsack, values: Float64Array): Omit<Cover, "period"> | undefined {
  const fractional = knapsack.whole.filter(
    ([quantity]) => Math.abs(values[quantity] - 0.5) < 0.5 - NEARLY_WHOLE,
  );
  const sizesMw = new Set(
    fractional.flatMap(([, mw]) => (mw ? DIVISORS.map((by) => Math.abs(mw) / by) : [])),
  );
  let [deepest, mostDepth] = [undefined as Omit<Cover, "period"> | undefined, LEAST_DEPTH];
  for (const sizeMw of sizesMw) {
    for (const threshold of THRESHOLDS) {
      const cut = rounded(knapsack, sizeMw, (quantity) => values[quantity] > threshold);
      if (!cut) continue;
      const lack = cut.terms.reduce((rest, [quantity, each]) => rest - each * values[quantity], cut.lower);
      const depth = lack / Math.hypot(...cut.terms.map(([, each]) => each));
      if (depth > mostDepth) [deepest, mostDepth] = [cut, depth];
    }
  }
  return deepest;
}

/** Rows that cut off the master's solution but no schedule. The relaxation must have no restrictions. */
export function coverCuts(relaxation: Relaxation): Cover[] {
  const { formulation } = relaxation.bench;
  const values = relaxation.master.values();
  return formulation.system.hours.flatMap((_, period) => {
    const balances = balanceRowsIn(formulation, period);
    const reserves = formulation.setsOf("RESERVE").map(({ rows }) => [rows[period]]);
    const areas = balances.length > 1 ? [balances, ...balances.map((row) => [row])] : [balances];
    return areas
      .flatMap((rows) => [
        ...[[], ...reserves].map((reserve) => knapsackOf(relaxation, [...rows, ...reserve], 1, values)),
        knapsackOf(relaxation, rows, -1, values),
      ])
      .flatMap((knapsack) => deepestCut(knapsack, values) ?? [])
      .map((cut) => ({ period, ...cut }));
  });
}

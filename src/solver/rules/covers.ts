import type { Rule } from "../formulation/formulation.ts";
import type { Terms } from "../formulation/quantities.ts";

/** Σ terms ≥ lower: a row that every schedule meets, because its thermal units are whole. It can be sent between threads. */
export interface Cover {
  period: number;
  terms: Terms;
  lower: number;
}

/** The rows that `dual/cover-cuts.ts` has found. They span many units, so their prices are boxed like a market's. */
export function covers(found: readonly Cover[]): Rule {
  return (formulation) =>
    found.forEach(({ period, terms, lower }, item) => {
      const set = formulation.addSet({
        kind: "COVER",
        name: `${item + 1}`,
        item,
        role: "MARKET",
        mode: "LAZY",
      });
      formulation.addRow(set, period, { terms, lower, hours: formulation.system.hours[period] });
    });
}

import { feedsOf } from "../formulation/feeds.ts";
import type { Formulation } from "../formulation/formulation.ts";

/**
 * The rows through which the grid's lines, which `grid/` holds, reach the items. Each feed has an idle row, whose price
 * is what congestion adds to that of its island. Each subsystem has an empty one, which carries its mean price.
 */
export function congestion(formulation: Formulation): void {
  const { grid, source, hours } = formulation.system;
  if (!grid) return;
  const idle = { role: "DEFINITION", mode: "IDLE" } as const;
  feedsOf(formulation.items).forEach(({ terms, shares }, item) => {
    const set = formulation.addSet({ kind: "FEED", name: shares[0][0], item, ...idle });
    formulation.addSeries(set, (t) => ({
      terms: terms.map(([series, mwEach]) => [series + t, mwEach]),
      lower: 0,
      upper: 0,
      scale: 1,
    }));
  });
  source.subsystems.forEach(({ name }, item) => {
    const set = formulation.addSet({ kind: "MEAN_PRICE", name, item, multiplier: "ENERGY", ...idle });
    formulation.addSeries(set, (t) => ({ terms: [], lower: 0, upper: 0, hours: hours[t], scale: 1 }));
  });
}

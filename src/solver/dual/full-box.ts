import type { Prices } from "../formulation/rows.ts";
import type { Relaxation } from "./relaxation.ts";
import { TrustRegion } from "./trust-region.ts";

/** Prices are nearly right, so the box is wide and only keeps a dual from running off where columns are still missing. */
const RADIUS = 1;
/** Near a level at which its units cannot run, a plant's head is worth dozens of times its power. So a box grows fast. */
const GROWTH = 8;

/** The box on a full master's prices. Unlike the light master's, it also confines those of the head rows. */
export class FullBox {
  /** By reservoir, and by head row. */
  private readonly radii: number[];
  private readonly reaches = new Map<number, number>();

  constructor(private readonly relaxation: Relaxation) {
    this.radii = relaxation.bench.formulation.system.reservoirs.map(() => RADIUS);
  }

  centreOn(prices: Prices): void {
    const { master, bench } = this.relaxation;
    const { formulation, priceScale } = bench;
    const paid = formulation.quantityPrices(prices);
    // A head row's unit is about a MW, so its price moves with that of the plant's power.
    for (const { item, rows } of formulation.setsOf("HEAD"))
      rows.forEach((row, t) => {
        const price = Math.max(priceScale, Math.abs(paid[formulation.items.plants[item].mw + t]));
        this.reaches.set(row, this.radii[item] * price);
      });
    const others = new TrustRegion(bench, prices, RADIUS).admitCentre().box(master);
    master.setBox((row) => {
      const reach = this.reaches.get(row);
      return reach === undefined ? others(row) : [prices[row] - reach, prices[row] + reach];
    });
  }

  /** Gives more room to the plants whose head rows the last solution left unmet. Returns about what that may gain. */
  widen(): number {
    const { master } = this.relaxation;
    const unmet = [...master.shortfalls()].filter(([row]) => this.reaches.has(row));
    for (const item of new Set(unmet.map(([row]) => master.ruleRow(row)!.set.item)))
      this.radii[item] *= GROWTH;
    return unmet.reduce((gain, [row, lack]) => gain + Math.abs(lack) * this.reaches.get(row)!, 0);
  }
}

import type { Prices } from "../formulation/rows.ts";
import type { Proof } from "./bundle.ts";
import { narrowLevels } from "./narrowing.ts";
import { NO_RESTRICTIONS, type Relaxation } from "./relaxation.ts";
import { startLosses } from "./start-bound.ts";

/** All plants' margins together may take this share of the target gap. */
const MARGIN_SHARE_OF_GAP = 0.01;
/** A schedule may lean on the feasibility tolerance, and so gain this share of the operating cost that no price shows. */
const LEANING = 1e-5;

const total = (amounts: number[]): number => amounts.reduce((sum, amount) => sum + amount, 0);

/** A true bound at fixed prices, with the plants' part apart, so that it can be raised without an LP. */
export class Certificate {
  private readonly paid: Float64Array;
  private readonly operatingCost: number;
  private readonly slack: number;
  /** The dual function without the plants. */
  private readonly rest: number;
  /** By slot, and by reservoir. */
  private ceilings: number[];
  private startLosses: number[] = [];

  private constructor(
    private readonly relaxation: Relaxation,
    { prices, evaluation }: Proof,
    gap: number,
  ) {
    const { formulation } = relaxation.bench;
    // Starts are counted unit by unit here, so their rows are left out.
    const own = prices.slice();
    for (const { rows } of formulation.setsOf("STARTS")) rows.forEach((row) => (own[row] = 0));
    const linear = (some: Prices): number =>
      formulation.lagrangian(some, formulation.quantityPrices(some), 1, NO_RESTRICTIONS.closed);
    this.paid = formulation.quantityPrices(own);
    this.operatingCost = relaxation.master.operatingCost();
    this.slack = (MARGIN_SHARE_OF_GAP * gap * this.operatingCost) / relaxation.slots.length;
    const isSame = own.every((price, row) => price === prices[row]);
    this.ceilings = isSame
      ? evaluation.plantCeilings
      : relaxation.slots.map((slot) => slot.ceiling(this.paid, this.slack));
    this.rest = evaluation.value + total(evaluation.plantCeilings) + linear(own) - linear(prices);
  }

  /** The proof must have had no restrictions. */
  static async of(relaxation: Relaxation, proof: Proof, gap: number): Promise<Certificate> {
    const certificate = new Certificate(relaxation, proof, gap);
    await certificate.priceStarts();
    return certificate;
  }

  get bound(): number {
    return this.rest - total(this.ceilings) + total(this.startLosses);
  }

  /** Rules out the levels that no schedule of at most this cost reaches. The relaxation must have no restrictions. */
  async narrow(cost: number): Promise<void> {
    const { relaxation, paid, slack } = this;
    if (relaxation.bench.formulation.setsOf("HEAD").length === 0) return;
    const budget = Math.max(0, cost - this.bound) + LEANING * this.operatingCost;
    await narrowLevels(relaxation, paid, this.ceilings, (reservoir) => budget + this.startLosses[reservoir]);
    this.ceilings = relaxation.bench.control.timed("HYDRO_UNITS", () =>
      relaxation.slots.map((slot, k) => Math.min(this.ceilings[k], slot.ceiling(paid, slack))),
    );
    await this.priceStarts();
  }

  private async priceStarts(): Promise<void> {
    this.startLosses = await startLosses(this.relaxation, this.paid, this.ceilings, this.slack);
  }
}

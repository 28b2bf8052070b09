import type { Case, Horizon } from "../case.ts";
import { hoursOf } from "../periods.ts";
import type { Quantity } from "../quantities.ts";
import type { Judge } from "./violation.ts";

/** What the rules add up as they go through a schedule. */
export class Ledger {
  readonly judge: Judge;
  readonly horizon: Horizon;
  readonly periods: number;
  /** The length of each period. */
  readonly hours: number[];
  /** By subsystem, net of exports and pumping. */
  readonly supplyMw: Map<string, Float64Array>;
  /** By subsystem: how far its thermal units could rise. */
  readonly headroomMw: Map<string, Float64Array>;
  /** By period; those of starts include stops. */
  readonly startCosts: Float64Array;
  readonly fuelCosts: Float64Array;
  readonly cost = { deficit: 0, penalty: 0, contracts: 0 };
  private readonly quantities = new Map<string, ArrayLike<number>>();

  constructor({ horizon, subsystems }: Pick<Case, "horizon" | "subsystems">, judge: Judge) {
    this.judge = judge;
    this.horizon = horizon;
    this.periods = horizon.periods;
    this.hours = hoursOf(horizon);
    this.supplyMw = new Map(subsystems.map(({ name }) => [name, this.zeros()]));
    this.headroomMw = new Map(subsystems.map(({ name }) => [name, this.zeros()]));
    this.startCosts = this.zeros();
    this.fuelCosts = this.zeros();
  }

  zeros(): Float64Array {
    return new Float64Array(this.periods);
  }

  record(quantity: Quantity, name: string, values: ArrayLike<number>): void {
    this.quantities.set(`${quantity} ${name}`, values);
  }

  /** Undefined for a plant's quantity at a reservoir that has no plant. */
  recorded(quantity: Quantity, name: string): ArrayLike<number> | undefined {
    return this.quantities.get(`${quantity} ${name}`);
  }
}

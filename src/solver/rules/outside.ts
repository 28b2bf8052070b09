import type { Rule } from "../formulation/formulation.ts";
import type { UnitQuantities } from "../formulation/items.ts";

export const OUTSIDE_QUANTITIES = ["mw", "reserve", "on", "busy"] as const;

/** Whether rows elsewhere count a quantity of one of a group's units. */
export type IsPaid = (unit: number, quantity: keyof UnitQuantities, period: number) => boolean;

/** An idle row for each such quantity, whose given price is what those rows pay. A unit has a set for each kind. */
export function outside(isPaid: IsPaid): Rule {
  return (formulation) =>
    formulation.items.units.forEach((quantities, item) => {
      for (const name of OUTSIDE_QUANTITIES) {
        const set = formulation.addSet({ kind: "OUTSIDE", name, item, role: "DEFINITION", mode: "IDLE" });
        for (let t = 0; t < formulation.system.periods; t++)
          if (isPaid(item, name, t))
            formulation.addRow(set, t, { terms: [[quantities[name] + t, 1]], lower: 0, upper: 0, scale: 1 });
      }
    });
}

import type { Formulation } from "../formulation/formulation.ts";
import type { Terms } from "../formulation/quantities.ts";
import type { ConflictWording } from "../formulation/rows.ts";

function conflictOver(periods: number): ConflictWording {
  return {
    // A store is blamed where its limit is met: as late as possible, and only when power would not do.
    blame: (t) => 10 * (2 - t / periods),
    rank: 1,
    addsUp: true,
    under: [
      "STORAGE",
      (name, amount, when) => `Storage ${name} lacks ${amount} MWh in ${when} to keep its minimum.`,
    ],
    over: [
      "STORAGE",
      (name, amount, when) =>
        `Storage ${name} has ${amount} MWh in ${when} that it can neither hold nor discharge.`,
    ],
  };
}

/** A storage's energy follows its charge and discharge. */
export function storage(formulation: Formulation): void {
  const { source, hours, stepHours, periods } = formulation.system;
  source.storages?.forEach(({ name, initialMwh, chargeEfficiency = 1, dischargeEfficiency = 1 }, item) => {
    const { charge, discharge, energy } = formulation.items.storages[item];
    const set = formulation.addSet({
      kind: "STORAGE",
      name,
      item,
      role: "STOCK",
      conflict: conflictOver(periods),
    });
    formulation.addSeries(set, (t) => {
      const terms: Terms = [
        [charge + t, hours[t] * chargeEfficiency],
        [discharge + t, -hours[t] / dischargeEfficiency],
        [energy + t, -1],
      ];
      if (t > 0) terms.push([energy + t - 1, 1]);
      const target = t > 0 ? 0 : -initialMwh;
      return { terms, lower: target, upper: target, scale: 1 / stepHours };
    });
  });
}

import type { Formulation } from "../formulation/formulation.ts";

/**
 * A rise in a group's count of running units costs that many starts. The rows begin idle: starts never cost less than
 * nothing, so a bound that leaves them out is true, and they are held only where they would raise it most.
 */
export function hydroStarts(formulation: Formulation): void {
  const { items, system } = formulation;
  system.reservoirs.forEach(({ source: { name, plant } }, item) =>
    plant?.unitGroups?.forEach(({ startCost: penalty, initialOnCount }, group) => {
      if (!penalty) return;
      const units = items.plants[item].units[group];
      const set = formulation.addSet({ kind: "STARTS", name, item, role: "LIMIT", mode: "IDLE" });
      if (initialOnCount !== undefined)
        formulation.addRow(set, 0, { terms: [[units, 1]], upper: initialOnCount, penalty });
      for (let t = 1; t < system.periods; t++)
        formulation.addRow(set, t, {
          terms: [
            [units + t, 1],
            [units + t - 1, -1],
          ],
          upper: 0,
          penalty,
        });
    }),
  );
}

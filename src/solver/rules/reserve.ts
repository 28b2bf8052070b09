import { at } from "../../model/series.ts";
import type { Formulation } from "../formulation/formulation.ts";
import type { ConflictWording } from "../formulation/rows.ts";

const conflict: ConflictWording = {
  // Of equal misses, reserve is blamed before demand.
  blame: () => 0.5,
  rank: 3,
  under: [
    "RESERVE_SHORT",
    (name, amount, when) => `Spinning reserve ${name} lacks up to ${amount} MW in ${when}.`,
  ],
};

/** The thermal units of some subsystems keep room to rise. */
export function reserve(formulation: Formulation): void {
  const { source, hours } = formulation.system;
  source.spinningReserves?.forEach(({ name, requirementMw, subsystems }, item) => {
    const counted = formulation.items.units.filter(
      (_, unit) => !subsystems || subsystems.includes(source.thermalUnits![unit].subsystem),
    );
    const multiplier = "SPINNING_RESERVE";
    const set = formulation.addSet({ kind: "RESERVE", name, item, role: "MARKET", multiplier, conflict });
    formulation.addSeries(set, (t) => ({
      terms: counted.map((unit) => [unit.reserve + t, 1]),
      lower: at(requirementMw, t),
      hours: hours[t],
    }));
  });
}

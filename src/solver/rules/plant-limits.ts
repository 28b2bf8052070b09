import type { Formulation } from "../formulation/formulation.ts";
import { statedRanges } from "../system/own-ranges.ts";

/** A reservoir's own limits on outflow and reserve, for an LP in which no subproblem keeps them. */
export function plantLimits(formulation: Formulation): void {
  const { items, system } = formulation;
  system.reservoirs.forEach(({ source }, item) => {
    const { outflow, top, mw } = items.plants[item];
    const [outflows, reserves] = [0, 1].map(() =>
      formulation.addSet({ kind: "PLANT", name: source.name, item, role: "LIMIT", mode: "LAZY" }),
    );
    for (let t = 0; t < system.periods; t++) {
      const {
        OUTFLOW_M3S: [leastM3s, mostM3s],
        HYDRO_RESERVE_MW: [reserveMw],
      } = statedRanges(source, t);
      if (leastM3s > 0 || mostM3s < Infinity)
        formulation.addRow(outflows, t, {
          terms: [[outflow + t, 1]],
          lower: leastM3s || -Infinity,
          upper: mostM3s,
        });
      if (reserveMw > 0)
        formulation.addRow(reserves, t, {
          terms: [
            [top + t, 1],
            [mw + t, -1],
          ],
          lower: reserveMw,
        });
    }
  });
}

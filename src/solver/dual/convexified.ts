import type { ConvexifiedSolution } from "../../model/solve-result.ts";
import type { Master } from "../master/master.ts";

export function convexifiedSolution(master: Master): ConvexifiedSolution {
  const { items, system } = master.formulation;
  const values = master.values();
  const series = (first: number): number[] =>
    Array.from(values.subarray(first, first + system.periods), (value) => value + 0);
  return {
    thermalUnits: system.units.map(({ rules }, index) => ({
      name: rules.unit.name,
      onShare: series(items.units[index].on).map((share) => Math.min(1, share)),
      mw: series(items.units[index].mw),
    })),
    reservoirs: system.reservoirs.map(({ source }, index) => {
      const { mw, outflow, turbined } = items.plants[index];
      return {
        name: source.name,
        mw: series(mw),
        turbinedM3s: series(turbined),
        spillM3s: series(outflow).map((outflowM3s, t) => Math.max(0, outflowM3s - values[turbined + t])),
        volumeHm3: series(items.volumes[index]).map(
          (change) => source.initialVolumeHm3 + change * system.hm3PerUnit,
        ),
      };
    }),
  };
}

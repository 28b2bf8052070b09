import type { Conflict } from "../../model/solve-result.ts";
import { periodRanges, quote } from "../../model/wording.ts";
import type { System, SystemReservoir } from "../system/index.ts";
import { unitConflicts } from "./units.ts";

function plantConflict({ source, model, conditions }: SystemReservoir): Conflict[] {
  const stuck = [...conditions.keys()].filter((t) => model.frontier(conditions[t]).bands.length === 0);
  if (stuck.length === 0) return [];
  const first = conditions[stuck[0]];
  const { bands } = model.frontier({ ...first, minOutflowM3s: 0 });
  const mostM3s = Math.max(0, ...bands.map(({ toM3s }) => toM3s));
  let cause = `no choice of its available units keeps ${first.limits.reserveMw} MW of reserve within its zones and outflow limits`;
  if (bands.length > 0) {
    cause = `it must release at least ${+first.minOutflowM3s.toFixed(3)} m³/s, but within its limits its units and spillway can pass only ${+mostM3s.toFixed(3)} m³/s`;
  }
  const periods = stuck.map((t) => t + 1);
  const message = `Reservoir ${quote(source.name)} cannot operate in ${periodRanges(periods)}: ${cause}.`;
  return [{ kind: "PLANT", name: source.name, periods, message }];
}

/** The units and plants whose own rules leave them nothing to do, whatever the rest of the system does. */
export function itemConflicts(system: System): Conflict[] {
  return [
    ...system.units.flatMap(({ rules }) => unitConflicts(rules)),
    ...system.reservoirs.flatMap(plantConflict),
  ];
}

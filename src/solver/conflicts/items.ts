import { limitSpan } from "../../model/limit-checks.ts";
import { QUANTITIES } from "../../model/quantities.ts";
import type { Conflict } from "../../model/solve-result.ts";
import { periodRanges, quote } from "../../model/wording.ts";
import { conditionsOf, type System, type SystemReservoir } from "../system/index.ts";
import { isPlainBound, ownRanges } from "../system/own-ranges.ts";
import { unitConflicts } from "./units.ts";

/** The hard limits on a reservoir that together leave its plant nothing to do in period `t`, with none to spare. */
function limitConflicts({ source, reservoirs }: System, index: number, t: number): Conflict[] {
  const { source: reservoir, model, conditions } = reservoirs[index];
  const inForce = (source.limits ?? []).filter((limit) => {
    const [{ quantity, name }] = limit.terms;
    const { start, end } = limitSpan(limit, source.horizon);
    return (
      isPlainBound(limit) &&
      QUANTITIES[quantity].list === "reservoirs" &&
      name === reservoir.name &&
      start <= t &&
      t < end
    );
  });
  const operates = (limits: typeof inForce): boolean =>
    model.frontier(
      conditionsOf(
        model,
        ownRanges(source, limits)[index][t],
        [0, Math.max(model.widestM3s, conditions[t].maxOutflowM3s)],
        t,
      ),
    ).bands.length > 0;
  if (operates(inForce)) return [];
  let needed = inForce;
  for (const limit of inForce) {
    const others = needed.filter((each) => each !== limit);
    if (!operates(others)) needed = others;
  }
  return needed.map(({ name }) => ({
    kind: "LIMIT",
    name,
    periods: [t + 1],
    message: `Limit ${quote(name)} cannot be kept in period ${t + 1}: no choice of the units of ${quote(reservoir.name)} meets it within their zones and the plant's other limits.`,
  }));
}

function plantConflict(
  { source, model, conditions }: SystemReservoir,
  index: number,
  system: System,
): Conflict[] {
  const stuck = [...conditions.keys()].filter((t) => model.frontier(conditions[t]).bands.length === 0);
  if (stuck.length === 0) return [];
  const ofLimits = limitConflicts(system, index, stuck[0]);
  if (ofLimits.length > 0) return ofLimits;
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
    ...system.reservoirs.flatMap((reservoir, index) => plantConflict(reservoir, index, system)),
  ];
}

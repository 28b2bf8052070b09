import type { UnitGroup } from "../../model/case.ts";
import { topMw } from "../../model/physics.ts";
import type { Formulation } from "../formulation/formulation.ts";
import type { Terms } from "../formulation/quantities.ts";

const least = (groups: UnitGroup[], figureOf: (group: UnitGroup) => number): number =>
  Math.min(...groups.map((group) => figureOf(group) / topMw(group)));

/**
 * A light stand-in for the start rows, which does not see single units. A plant's running capacity is its output plus
 * some headroom. A rise in it pays the cheapest start for each MW, and the headroom is at most what units at the bottom
 * of their zones leave. Every schedule meets these rows at no more than its own start costs, so they give a true bound
 * as long as the start rows are not priced too.
 */
export function spinningCapacity(formulation: Formulation): void {
  const { items, system } = formulation;
  system.reservoirs.forEach(({ source: { name, plant }, model }, item) => {
    const groups = (plant?.unitGroups ?? []).filter((group) => group.count * topMw(group) > 0);
    const penalty = least(groups, ({ startCost = 0 }) => startCost);
    const leastLoad = least(groups, ({ zonesMw }) => Math.min(...zonesMw.flat()));
    if (groups.length === 0 || penalty === 0) return;
    const { mw } = items.plants[item];
    const headroom = items.quantities.addVariables(() => ({ upper: model.allUnits.topMw }));
    const capacity = (t: number, times: number): Terms => [
      [mw + t, times],
      [headroom + t, times],
    ];
    const [rises, floors] = [0, 1].map(() =>
      formulation.addSet({ kind: "CAPACITY", name, item, role: "LIMIT", mode: "IDLE" }),
    );
    const initialMw = groups.reduce(
      (sum, group) => sum + (group.initialOnCount ?? group.count) * topMw(group),
      0,
    );
    formulation.addSeries(rises, (t) =>
      t === 0
        ? { terms: capacity(0, 1), upper: initialMw, penalty }
        : { terms: [...capacity(t, 1), ...capacity(t - 1, -1)], upper: 0, penalty },
    );
    // Headroom saves no more than a start, so this penalty is never paid.
    if (leastLoad > 0)
      formulation.addSeries(floors, (t) => ({
        terms: [...capacity(t, leastLoad), [mw + t, -1]],
        upper: 0,
        penalty: (2 * penalty) / leastLoad,
      }));
  });
}

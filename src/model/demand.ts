import type { Case } from "./case.ts";
import { at, expand } from "./series.ts";

/** By subsystem and period. With a grid, a subsystem's demand is the sum of its buses'. */
export function demandMwOf({
  subsystems,
  grid,
  horizon,
}: Pick<Case, "subsystems" | "grid" | "horizon">): number[][] {
  const demandMw = subsystems.map((subsystem) => expand(subsystem.demandMw, horizon.periods));
  const byName = new Map(subsystems.map(({ name }, index) => [name, demandMw[index]]));
  for (const bus of grid?.buses ?? []) {
    if (bus.demandMw === undefined) continue;
    const sumMw = byName.get(bus.subsystem)!;
    for (let period = 0; period < horizon.periods; period++) sumMw[period] += at(bus.demandMw, period);
  }
  return demandMw;
}

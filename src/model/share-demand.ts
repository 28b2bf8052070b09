import type { Case } from "./case.ts";
import { expand } from "./series.ts";
import { quote } from "./wording.ts";

const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);

/**
 * Gives a subsystem of a grid a new demand in the periods that have one. Its buses' loads keep their proportions: those
 * of the period or, if it has no load, of the whole horizon. A negative demand is a fixed supply, and stays.
 * Changes the buses in place, or else returns why it cannot.
 */
export function shareDemand(
  { grid, horizon: { periods } }: Case,
  subsystem: string,
  totalsMw: (number | undefined)[],
): string | undefined {
  const buses = (grid?.buses ?? []).filter((bus) => bus.subsystem === subsystem);
  const before = buses.map(({ demandMw }) => expand(demandMw, periods));
  const after = before.map((demandMw) => [...demandMw]);
  const usualLoads = before.map((demandMw) => sum(demandMw.map((mw) => Math.max(0, mw))));
  for (let t = 0; t < periods; t++) {
    const nowMw = before.map((demandMw) => demandMw[t]);
    const changeMw = (totalsMw[t] ?? sum(nowMw)) - sum(nowMw);
    // Less is the rounding of the sum.
    if (Math.abs(changeMw) <= 1e-11 * Math.abs(sum(nowMw))) continue;
    const weights = [nowMw.map((mw) => Math.max(0, mw)), usualLoads, buses.length === 1 ? [1] : []].find(
      (each) => sum(each) > 0,
    );
    if (!weights)
      return `No bus of ${quote(subsystem)} has any demand by which to share the subsystem's. Give the demand by bus.`;
    const mwEach = changeMw / sum(weights);
    weights.forEach((weight, bus) => {
      // Without the sum's rounding noise, which would show in every file and difference.
      if (weight > 0) after[bus][t] = Number((nowMw[bus] + weight * mwEach).toFixed(10)) + 0;
    });
  }
  buses.forEach((bus, index) => {
    const demandMw = after[index];
    if (demandMw.every((mw, t) => mw === before[index][t])) return;
    bus.demandMw = demandMw.every((mw) => mw === demandMw[0]) ? demandMw[0] : demandMw;
  });
  return undefined;
}

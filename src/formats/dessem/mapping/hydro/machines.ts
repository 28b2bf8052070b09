import { groupBy } from "../../../../model/group-by.ts";
import { sum } from "../numbers.ts";
import { ofStudy, type Study } from "../study.ts";
import type { Cascade, Site } from "./cascade.ts";

/** One of the registry's groups of like units. */
export interface MachineGroup {
  /** Counted from 1. */
  number: number;
  count: number;
  unitMw: number;
  unitFlowM3s: number;
  ratedHeadM: number;
  /** By period, after outages. */
  availableCount: number[];
}

/** Of the plants that generate. */
export type Machines = Map<Site, MachineGroup[]>;

export function availableMw(groups: MachineGroup[], period: number): number {
  return sum(groups.map(({ unitMw, availableCount }) => unitMw * availableCount[period]));
}

export function machinesOf(study: Study, cascade: Cascade): Machines {
  const { deck, calendar } = study;
  const rows = ofStudy(study, deck.general.MH, ({ plant, group, unit }) => {
    const data = cascade.get(plant)?.data;
    return data !== undefined && group <= data.groupCount && unit >= 1 && unit <= data.unitCounts[group - 1];
  });
  const outages = groupBy(rows, ({ plant, group }) => `${plant}.${group}`);
  const machines: Machines = new Map();
  for (const site of cascade.values()) {
    const { data } = site;
    const groups = data.unitCounts.slice(0, data.groupCount).map((count, index): MachineGroup => {
      const byUnit = groupBy(outages.get(`${site.number}.${index + 1}`) ?? [], ({ unit }) => unit);
      const inForce = [...byUnit.values()].map((each) => calendar.inForce(each));
      return {
        number: index + 1,
        count,
        unitMw: data.unitMw[index],
        unitFlowM3s: data.unitFlowM3s[index],
        ratedHeadM: data.ratedHeadM[index],
        availableCount: calendar.series(
          (period) => count - inForce.filter((unit) => unit[period] && !unit[period].available).length,
        ),
      };
    });
    const working = groups.filter(
      ({ count, unitMw, unitFlowM3s }) => count > 0 && unitMw > 0 && unitFlowM3s > 0,
    );
    if (working.length > 0 && data.productivity > 0) machines.set(site, working);
  }
  return machines;
}
